from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone


def test_the_whole_job(cast, api):
    analyst, manager, customer = map(api, (cast.analyst, cast.manager, cast.customer))
    limits = {"name": "Gas", "characteristics": [{"name": "Methane", "upper": 4.45}]}
    specification = analyst.post("/api/v1/specifications/", limits).json()["id"]
    analyst.post(f"/api/v1/specifications/{specification}/submit/")
    rule = analyst.post("/api/v1/rules/take/", {"key": "non_binary"}).json()
    assert rule["summary"] == "Non-binary statement with the guard band w = U."
    assert api(cast.assessor).get(f"/api/v1/rules/{rule['id']}/").status_code == 404
    terms = {"customer": cast.acme.pk, "specification": specification, "rule": rule["id"]}
    assert "not in use" in analyst.post("/api/v1/agreements/", terms).json()["errors"][0]["message"]
    manager.post(f"/api/v1/specifications/{specification}/approve/", {"revision": 2})
    manager.post(f"/api/v1/rules/{rule['id']}/approve/", {"revision": 2})

    url = f"/api/v1/agreements/{analyst.post('/api/v1/agreements/', terms).json()['id']}/"
    assert api(cast.other_customer).get(url).status_code == 404
    text = customer.get(url).json()["texts"]["en"]
    reply = {"accept": True, "language": "en"}
    assert customer.post(f"{url}answer/", {**reply, "digest": "other"}).status_code == 409
    agreed = customer.post(f"{url}answer/", {**reply, "digest": text["digest"]}).json()
    assert (agreed["status"], agreed["answer"]["text"]) == ("in_force", text["text"])
    ended = analyst.post(f"{url}end/", {"reason": "Over"}).json()
    assert (ended["status"], ended["ending"]["reason"]) == ("ended", "Over")


def test_errors_name_their_place(cast, api):
    for route, body, field in (
        ("specifications", {"characteristics": [{"name": "a"}]}, "characteristics.0.upper"),
        ("rules", {"document": {"guard_band": {"method": "fixed"}}}, "document.guard_band.w"),
    ):
        response = api(cast.analyst).post(f"/api/v1/{route}/", {"name": "x", **body})
        assert [error["field"] for error in response.json()["errors"]] == [field]


def test_recording_with_evidence(cast, api, propose):
    analyst, url = api(cast.analyst), f"/api/v1/agreements/{propose().pk}/"
    body = {"basis": "recorded", "person": "Cora", "day": timezone.localdate()}
    for content, status in ((b"MZ", 400), (b"%PDF-1.7", 200)):
        body["evidence"] = SimpleUploadedFile("order.pdf", content, "text/html")
        assert analyst.post(f"{url}record/", body, format="multipart").status_code == status
    file = analyst.get(f"{url}evidence/")
    assert (file.content, file["Content-Type"]) == (b"%PDF-1.7", "application/pdf")

import json

from django.core.files.uploadedfile import SimpleUploadedFile
from rest_framework.test import APIClient

from apps.accounts.services import tokens
from apps.batches.models import Batch
from apps.jobs.services import run_queued
from tests.batches.bench import GAUGES, RUN, SAMPLES

URL = "/api/v1/batches/"


def uploads(*texts):
    return [SimpleUploadedFile(f"{n}.csv", text.encode()) for n, text in enumerate(texts, 1)]


def test_from_files_to_issued_reports(bench, cast, api):
    analyst, manager = api(cast.analyst), APIClient()
    manager.credentials(
        HTTP_AUTHORIZATION=f"Bearer {tokens.create(cast.manager, name='t', days=1)}"
    )

    def start():
        data = {"procedure": bench.water.pk, "upload": uploads(RUN), "order_number": "PO-1"}
        return analyst.post(URL, data, "multipart", headers={"Idempotency-Key": "k"})

    started = start()
    assert (started.status_code, started.json()["state"]) == (201, "reading")
    assert start().json()["id"] == Batch.objects.get().pk
    url = f"{URL}{started.json()['id']}/"
    added = analyst.post(f"{url}files/", {"upload": uploads(SAMPLES)}, "multipart")
    run_queued()
    batch = analyst.get(url).json()
    assert (added.status_code, batch["state"]) == (202, "draft")
    drafts = [analyst.get(f"/api/v1/reports/{pk}/").json() for pk in batch["reports"]]
    assert [(d["item_identity"], d["order_number"]) for d in drafts] == [
        ("A", "PO-1"),
        ("B", "PO-1"),
    ]
    assert analyst.get(f"{url}files/{batch['files'][0]['id']}/").content == RUN.encode()

    analyst.post(f"{url}submit/")
    run_queued()
    seen = {item["report"]: item["report_revision"] for item in analyst.get(url).json()["items"]}
    assert manager.post(f"{url}issue/", {"reports": seen}, "json").json()["state"] == "issuing"
    run_queued()
    assert api(cast.assessor).get(url).json()["state"] == "issued"
    assert analyst.get(f"{url}pdfs/")["Content-Type"] == "application/zip"


def test_a_question_is_an_error_and_its_answer_a_field(bench, cast, api):
    def start(**more):
        data = {"procedure": bench.gauge.pk, "upload": uploads(GAUGES.replace("200 kPa", "2 bar"))}
        return api(cast.analyst).post(URL, data | more, "multipart")

    [error] = start().json()["errors"]
    assert (error["code"], error["field"]) == ("unknown_point", "upload.0.D3")
    assert start(mapping='{"points": 1}').json()["errors"][0]["field"] == "mapping.points"
    assert not Batch.objects.exists()
    assert start(mapping=json.dumps({"points": {"2 bar": {"point": "200 kPa"}}})).status_code == 201


def test_items_are_named_changed_and_removed(bench, cast, api):
    client, data = api(cast.analyst), {"items": ["1", "2"], "customer": cast.acme.pk}
    batch = client.post(URL, {"procedure": bench.gauge.pk, **data}, "json").json()
    url, [first, second] = f"{URL}{batch['id']}/", batch["items"]
    assert client.post(f"{url}items/", data, "json").json()["errors"][0]["field"] == "items"
    client.patch(f"{url}items/{first['id']}/", {"customer": cast.rival.pk}, "json")
    client.delete(f"{url}items/{second['id']}/")
    client.patch(url, {"conditions": "21 °C"}, "json")
    run_queued()
    [report] = [
        client.get(f"/api/v1/reports/{pk}/").json() for pk in client.get(url).json()["reports"]
    ]
    assert (report["customer"], report["conditions"]) == (cast.rival.pk, "21 °C")

from apps.budgets.starters import starter

BUDGETS = "/api/v1/budgets/"


def test_from_a_document_to_an_approved_method(cast, api):
    analyst, content = api(cast.analyst), {"name": "Methane", "document": starter("one-point")}
    url = f"{BUDGETS}{analyst.post(BUDGETS, content).json()['id']}/"
    assert analyst.get(f"{url}calculation/").json()["result"]["outputs"]["Cx"]["display"] == {
        "value": "4.424",
        "U": "0.068",
    }
    assert api(cast.assessor).get(url).status_code == 404

    content["document"]["coverage"] = {"k": 2}
    assert analyst.patch(url, content | {"revision": 1}).status_code == 200
    assert analyst.patch(url, content | {"revision": 1}).status_code == 409
    revision = analyst.post(f"{url}submit/").json()["revision"]
    api(cast.manager).post(f"{url}approve/", {"revision": revision})

    found = api(cast.assessor).get(url).json()
    assert (found["state"], found["result"]["outputs"]["Cx"]["k"]) == ("approved", 2)
    assert [item["name"] for item in found["sample_inputs"]] == ["Rx", "R1"]


def test_an_input_from_another_budget(cast, api, methane):
    document = {
        "type": "budget",
        "model": ["y = 2 * c"],
        "outputs": [{"name": "y"}],
        "inputs": [{"name": "c"}],
    }
    content = {"name": "Twice", "document": document, "origins": {"c": f"budget:{methane.pk}:Cx"}}
    pk = api(cast.analyst).post(BUDGETS, content).json()["id"]
    found = api(cast.analyst).post(f"{BUDGETS}{pk}/submit/").json()

    assert found["sources"] == [methane.pk]
    assert found["result"]["outputs"]["y"]["display"] == {"value": "8.85", "U": "0.14"}


def test_refusals_name_their_field(cast, api, methane):
    analyst = api(cast.analyst)

    def fields(response):
        assert response.status_code == 400
        return [error["field"] for error in response.json()["errors"]]

    content = {"name": "A", "document": starter("weight")}
    assert fields(analyst.post(BUDGETS, content | {"origins": {"nothing": "x"}})) == ["origins"]
    content["document"]["inputs"][0]["value"] = "heavy"
    assert fields(analyst.post(BUDGETS, content)) == ["inputs.0.value"]
    assert fields(analyst.get(f"{BUDGETS}{methane.pk}/target/", {"vary": "C1.0"})) == ["target"]


def test_copy(cast, api, methane):
    copy = api(cast.analyst).post(f"{BUDGETS}{methane.pk}/copy/", {"name": "Ethane"}).json()
    assert (copy["code"], copy["state"], copy["result"]) == ("UB-0002", "draft", None)


def test_files_and_discarding(cast, api, methane):
    analyst = api(cast.analyst)
    assert analyst.get(f"{BUDGETS}{methane.pk}/xlsx/").content.startswith(b"PK")
    draft = analyst.post(f"{BUDGETS}{methane.pk}/revise/", {"reason": "Trying"}).json()
    assert analyst.delete(f"{BUDGETS}{draft['id']}/").status_code == 204
    assert analyst.delete(f"{BUDGETS}{methane.pk}/").status_code == 409

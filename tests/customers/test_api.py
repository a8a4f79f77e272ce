from apps.customers.models import Customer

URL = "/api/v1/customers/"
NEW = {"name": "New Works", "address": "Here"}


def test_a_customer_sees_only_their_own_organisation(cast, api):
    client = api(cast.customer)
    assert [row["name"] for row in client.get(URL).json()["results"]] == ["Acme Gases"]
    assert client.get(f"{URL}{cast.rival.pk}/").status_code == 404


def test_errors_have_one_shape(cast, api):
    client = api(cast.analyst)
    assert client.post(URL, {**NEW, "adress": "x"}).json() == {
        "errors": [
            {"field": "adress", "code": "invalid_value", "message": "There is no such field."}
        ]
    }
    assert client.get(f"{URL}999999/").json()["errors"][0]["code"] == "not_found"


def test_an_idempotency_key_creates_once(cast, api):
    client, key = api(cast.analyst), {"Idempotency-Key": "k1"}
    first, again = (client.post(URL, NEW, headers=key) for _ in range(2))
    assert (again.status_code, again.json()) == (201, first.json())
    assert client.post(URL, {**NEW, "name": "Other"}, headers=key).status_code == 409
    assert Customer.objects.count() == 3


def test_a_customer_can_be_changed(cast, api):
    answer = api(cast.analyst).patch(f"{URL}{cast.acme.pk}/", {"contact": "000"})
    assert answer.json()["contact"] == Customer.objects.get(pk=cast.acme.pk).contact == "000"

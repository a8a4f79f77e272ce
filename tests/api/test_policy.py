import io

import pytest
from django.core.management import call_command
from rest_framework.throttling import UserRateThrottle

URL = "/api/v1/customers/"


@pytest.mark.parametrize(
    "body", ['{"name": "\\ud800"}', '{"name": 1e999}', "[" * 10_000, '{"name": NaN}', "{", "[]"]
)
def test_json_that_nothing_could_store_is_refused(cast, api, body):
    answer = api(cast.analyst).post(URL, body, content_type="application/json")
    assert (answer.status_code, list(answer.json())) == (400, ["errors"])


def test_an_oversized_body_is_refused(cast, api, settings):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 2**20
    assert "over 1 MB" in api(cast.analyst).post(URL, {"name": "x" * 2**20}).text


def test_calls_are_throttled(cast, api, monkeypatch):
    monkeypatch.setitem(UserRateThrottle.THROTTLE_RATES, "user", "2/minute")
    answers = [api(cast.analyst).get(URL) for _ in range(3)]
    assert [answer.status_code for answer in answers] == [200, 200, 429]
    assert answers[2].json()["errors"][0]["code"] == "throttled"


def test_lists_are_filtered(cast, api):
    found = api(cast.analyst).get(URL, {"name": "Rival Works"}).json()
    assert [row["id"] for row in found["results"]] == [cast.rival.pk]


def test_the_schema_is_valid_and_complete():
    call_command("spectacular", validate=True, fail_on_warn=True, stdout=io.StringIO())

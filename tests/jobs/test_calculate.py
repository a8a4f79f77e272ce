import pytest

from apps.audit.models import Event
from apps.jobs.models import Job
from apps.jobs.services import run_queued
from labunc.metrology import calculate

URL = "/api/v1/calculate/"
BUDGET = {
    "type": "budget",
    "model": ["y = x"],
    "outputs": [{"name": "y"}],
    "inputs": [{"name": "x", "value": 0, "components": [{"kind": "rectangular", "half_width": 1}]}],
}
SIMULATED = BUDGET | {"monte_carlo": {"trials": 100_000}}


def test_a_light_document_is_answered_at_once(cast, api):
    client = api(cast.admin)
    assert client.post(URL, {"type": "readings", "values": [1, 2, 6]}).json()["mean"] == 3
    assert client.post(URL, BUDGET).json()["outputs"]["y"]["u"] == pytest.approx(3**-0.5)
    assert not Job.objects.exists()


def test_monte_carlo_is_a_job_to_poll_whose_seed_is_fixed_beforehand(cast, api):
    client = api(cast.analyst)
    answer = client.post(URL, SIMULATED)
    assert (answer.status_code, answer.json()["state"]) == (202, "queued")
    run_queued()
    result = client.get(answer["Location"]).json()["result"]
    assert result["outputs"]["y"]["monte_carlo"]["half_width"] == pytest.approx(0.95, abs=0.01)
    assert result == calculate(Job.objects.get().payload)


@pytest.mark.parametrize(
    ("document", "field"),
    [
        ([], "type"),
        (SIMULATED | {"model": ["y = z"]}, "model.0"),
        (SIMULATED | {"monte_carlo": {"trials": 10**8 + 1}}, "monte_carlo.trials"),
        (SIMULATED | {"monte_carlo": 5}, "monte_carlo"),
    ],
)
def test_a_faulty_document_is_refused_in_the_request(cast, api, document, field):
    answer = api(cast.analyst).post(URL, document)
    assert (answer.status_code, answer.json()["errors"][0]["field"]) == (400, field)
    assert not Job.objects.exists()


def test_only_its_owner_cancels_a_job(cast, api):
    url = f"{api(cast.analyst).post(URL, SIMULATED)['Location']}cancel/"
    assert api(cast.manager).post(url).status_code == 403
    assert api(cast.analyst).post(url).json()["state"] == "cancelled"
    assert Event.objects.first().action == "job cancelled"

"""Standard deviations in budgets, and what thereby rests on a study."""

import io
import json
import math
import zipfile

import pytest
from django.urls import reverse

from apps.budgets.display.panel import panel
from apps.budgets.figures import figures_of
from apps.budgets.supplier import origin_of as budget_origin
from apps.studies.supplier import origin_of
from apps.suppliers import registry
from apps.versions import services as versions
from tests.crms.materials import approve, draft_budget, output, revised
from tests.reports.job import Job
from tests.studies.records import DAYS, draft, study
from tests.support import refused

BETWEEN = (40 / 3 - 2) / 2
LOGS = math.log(2) ** 2


@pytest.mark.parametrize(
    ("kind", "part", "unit", "value", "variance", "dof"),
    [
        ("precision", "s_r", "mg/L", 0, 2, 4),
        ("precision", "s_r:4", "mg/L", 0, 2 / 4, 4),
        ("precision", "s_r:relative", None, 1, 2 / 100**2, 4),
        ("precision", "s_intermediate", "mg/L", 0, BETWEEN + 2, 529 / (400 / 3 + 9 / 4)),
        ("precision", "s_intermediate:2", "mg/L", 0, BETWEEN + 1, 3),
        ("precision", "s_between", "µg/L", 0, BETWEEN * 1e6, 289 / (400 / 3 + 9 / 4)),
        ("sampling", "s_sampling", "mg/L", 0, 7, 49 / (64 / 3 + 1 / 6)),
        ("sampling", "s_measurement:relative:2", None, 1, 8 / 20**2, 3),
        ("limits_from_line", "s_line", "mg/L", 0, 0.107 / 3 / 1.99**2, 3),
        ("limits_from_blanks", "s_blank", "mg/L", 0, 0.01, 2),
    ],
)
def test_a_budget_takes_s_with_its_dof(cast, kind, part, unit, value, variance, dof):
    taken = output(draft_budget(cast, "y = a", unit, a=origin_of(study(cast, kind), part)))
    assert (taken["value"], taken["u"] ** 2, taken["dof"]) == pytest.approx((value, variance, dof))


def test_on_logarithms_only_a_factor_is_offered(cast):
    rows = [{"s1a1": n, "s1a2": 2 * n, "s2a1": n, "s2a2": 2 * n} for n in (1, 10)]
    logs = study(cast, "sampling", options={"log": True}, rows=rows)
    taken = output(draft_budget(cast, "y = a", None, a=origin_of(logs, "s_analysis:relative")))
    assert (taken["value"], taken["u"] ** 2) == pytest.approx((1, LOGS / 2))
    assert all(origin.endswith(":relative") for origin in registry.choices())


def test_a_scatter_of_temperatures_is_a_difference_and_never_relative(cast):
    celsius = study(cast, "precision", unit="°C")
    taken = output(draft_budget(cast, "y = a", "mK", a=origin_of(celsius, "s_r")))
    assert (taken["value"], taken["u"]) == pytest.approx((0, 1000 * math.sqrt(2)))
    assert not [origin for origin in registry.choices() if "relative" in origin]


def test_two_inputs_with_one_s_are_independent_but_one_reached_twice_is_not(cast):
    s_r = origin_of(study(cast, "precision"), "s_r")
    both = draft_budget(cast, "y = a - b", "mg/L", a=s_r, b=s_r)
    assert output(both)["u"] == pytest.approx(2)
    rows = panel(*figures_of(both), "y", with_working=False)["table"].rows
    assert [(row["name"], row["origin"]) for row in rows] == [(n, "MS-0001 v1") for n in "ab"]
    inner = budget_origin(approve(cast, draft_budget(cast, "y = a", "mg/L", a=s_r)), "y")
    assert output(draft_budget(cast, "y = a - b", "mg/L", a=s_r, b=inner))["u"] == pytest.approx(2)
    assert output(draft_budget(cast, "y = a - b", "mg/L", a=inner, b=inner))["u"] == 0


def test_the_editor_is_offered_single_readings_and_routine_results(cast):
    precision = study(cast, "precision", options={"replicates": 2})
    study(cast, "curve")
    draft(cast, "sampling")
    choices = registry.choices()
    assert len(choices) == 10
    assert choices[origin_of(precision, "s_r:relative:2")] == (
        "MS-0001 v1 Nitrate: Repeatability, mean of 2, as a factor of 1: s = 1 %, ν = 4"
    )


@pytest.mark.parametrize("part", ["s_x", "s_between:2", "s_r:0", "s_r:2:relative"])
def test_a_part_that_is_not_offered_is_refused(cast, part):
    with refused("invalid_value", "no approved study"):
        output(draft_budget(cast, "y = a", "mg/L", a=origin_of(study(cast, "precision"), part)))


def test_a_report_that_rests_on_a_lapsed_study_is_held(cast, api, browse):
    first = study(cast, "precision")
    budget = approve(cast, draft_budget(cast, "y = a", "mg/L", a=origin_of(first, "s_r")))
    report = Job(cast).draft({"budget": budget.pk, "rows": [{"label": "Well"}]}, agreement=None)

    def holds():
        results = api(cast.analyst).get(f"/api/v1/reports/{report.pk}/results/").json()
        return [finding["code"] for finding in results["findings"] if finding["level"] == "hold"]

    assert holds() == []
    second = revised(cast, first, conditions="Typed again")
    assert holds() == ["superseded_study"]
    with refused("not_current"):
        output(draft_budget(cast, "y = a", "mg/L", a=origin_of(first, "s_r")))
    versions.retire(cast.manager, second, "New column")
    assert holds() == ["retired_study"]
    page = browse(cast.analyst).get(second.get_absolute_url()).text
    assert budget.get_absolute_url() in page
    assert report.get_absolute_url() in page


def test_the_evidence_pack_holds_the_study(cast, browse, monkeypatch):
    monkeypatch.setattr("apps.core.pdf._lay_out", lambda markup, **options: (b"%PDF-", []))
    monkeypatch.setattr("apps.core.pdf._LONG", 10**9)
    s_r = origin_of(study(cast, "precision"), "s_r")
    budget, job = approve(cast, draft_budget(cast, "y = a", "mg/L", a=s_r)), Job(cast)
    report = job.issue(
        job.draft({"budget": budget.pk, "rows": [{"label": "Well"}]}, agreement=None)
    )
    answer = browse(cast.assessor).get(reverse("assurance:pack", args=[report.pk]))
    record = zipfile.ZipFile(io.BytesIO(answer.content)).read("studies/MS-0001-v1/record.json")
    assert json.loads(record)["document"]["groups"] == DAYS

"""A check in µg/L against PCB 52, which is certified as 12.9 ± 0.9 µg/kg."""

import math

import pytest
from django.urls import reverse

from apps.budgets.services import create_from_document
from apps.trueness.models import Check
from apps.trueness.services import budgets
from tests.crms.materials import certificate, day, output
from tests.forms import cells, sent_back
from tests.trueness.records import approved_check

# At 1.25 g/mL, that is 14.4 µg/kg with s = 1.6; 2 % of the density is 0.288 µg/kg.
PER_LITRE = {"property": "PCB 52", "mean": 18, "s": 2, "n": 4, "unit": "µg/L"}
DENSITY = {"value": 1.25, "unit": "g/mL", "u": 0.025}


def test_the_page_asks_for_a_density_and_shows_its_working(cast, browse):
    client = browse(cast.analyst)
    url = f"{reverse('checks:create')}?certificate={certificate(cast).pk}"
    typed = {"method": "GC-MS", "measured_on": day(0), "source": "repeatability"}
    typed |= cells("results", PER_LITRE) | {"density_unit": "g/mL"}
    assert "only with the material&#x27;s density" in client.post(url, typed).text
    assert (
        "density_value" in client.post(url, typed | {"density_u": "0.025"}).context["form"].errors
    )
    page = client.post(url, typed | {"density_value": "1.25", "density_u": "0.025"}, follow=True)
    for words in ("18 µg/L / ρ = 14.4 µg/kg", "√(0.800² + 0.450² + 0.288²) = 0.962 µg/kg"):
        assert words in page.text
    edit = Check.objects.get().url("edit")
    assert client.post(edit, sent_back(client.get(edit))).status_code == 302
    assert Check.objects.get().density == DENSITY


def test_the_api_uses_it_only_where_the_units_need_it(cast, api):
    crm = certificate(cast)
    content = {"certificate": crm.pk, "method": "M", "measured_on": day(0), "density": DENSITY}

    def mean(unit):
        entries = {"source": "repeatability", "entries": [PER_LITRE | {"unit": unit}]}
        check = api(cast.analyst).post("/api/v1/trueness-checks/", content | entries).json()
        return check["results"][0]["result"]["measured"]

    assert (mean("µg/L"), mean("ng/g")) == pytest.approx((14.4, 18))


def test_budgets_from_the_check_keep_the_densitys_uncertainty(cast):
    check = approved_check(cast, certificate(cast), PER_LITRE, density=DENSITY)
    value = budgets.CheckedValue(check, "PCB 52")
    draft = budgets.draft_nordtest(cast.analyst, "A", [value], relative=False, s_reproducibility=1)
    assert output(draft)["u"] == pytest.approx(math.hypot(1, 1.5, 0.8, 0.45, 0.288))
    x = {"name": "x", "value": 5, "components": [{"kind": "normal", "u": 0.1}]}
    document = {"type": "budget", "model": ["y = x"], "outputs": [{"name": "y"}], "inputs": [x]}
    draft = create_from_document(cast.analyst, "B", document)
    corrected = output(budgets.add_recovery(cast.analyst, value, draft, "y"), "y_corr")
    relative = math.hypot(0.02, 0.8 / 14.4, 0.45 / 12.9, 0.02)
    assert corrected["u"] / corrected["value"] == pytest.approx(relative)

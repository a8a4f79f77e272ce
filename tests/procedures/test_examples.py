"""The example laboratory's procedures, which use every setting between them."""

import pytest
from django.urls import reverse

from apps.customers.models import Customer
from apps.home.example import equipment, people, procedures
from apps.procedures.blanks import Place
from apps.procedures.exchange.package import pack, package_in
from apps.procedures.exchange.service import unpack
from apps.procedures.models import ProcedureVersion
from apps.procedures.problems import problems_of
from apps.procedures.trial.report import Trial, preview_of
from apps.reports.evaluation import evaluate
from apps.versions import reviews
from apps.versions import services as versions
from tests.forms import sent_back
from tests.procedures import records
from tests.support import pdf_pages

pytestmark = pytest.mark.any_database


@pytest.fixture
def analyst(db):
    """Of a laboratory that has only these procedures, which is quick to load."""
    cast, _sign_ins = people.load()
    procedures.load(cast, equipment.load(cast))
    return cast.analyst


def test_each_survives_its_editors_and_an_exchange_and_can_be_previewed(analyst, browse):
    client, examples = browse(analyst), list(ProcedureVersion.objects.all())
    assert len(examples) == 5
    for procedure in examples:
        draft = versions.revise(analyst, procedure, "To see the pages")
        sections = range(len(draft.planned.sections))
        tables = [reverse("procedures:table", args=[draft.pk, index]) for index in sections]
        for url in (*tables, draft.url("edit"), draft.url("aids")):
            assert client.post(url, sent_back(client.get(url))).url == draft.url("detail")
        draft.refresh_from_db()
        assert reviews.changes(draft) == []

        package = package_in(pack(procedure))
        assert problems_of(unpack(analyst, package, {link: link for link in package.links})) == []

        trial = Trial(procedure)
        assert list(trial.doubts()) == []
        printed = [len(table.rows) for table in trial.snapshot().tables]
        stages = 2 if procedure.planned.has_stages else 1
        assert printed == [len(s.table.rows) for s in procedure.planned.sections] * stages


def test_a_water_report_is_one_page_and_lists_its_limits_once(analyst):
    procedure = ProcedureVersion.objects.get(name="먹는물 수질검사")
    [page] = pdf_pages(preview_of(procedure).content)
    assert page.count("5.8") == 1


def test_the_balance_has_the_uncertainty_of_euramet_cg_18_h1(analyst):
    indications = {
        "0 g": "0.0000",
        "50 g": 50.0004,
        "100 g": 100.0006,
        "150 g": 150.0009,
        "220 g": 220.0014,
    }
    observed = {Place("", point, "I"): value for point, value in indications.items()} | {
        Place("", "Repeatability", "readings"): "100.0006 100.0003 100.0005 100.0004 100.0005",
        Place("", "Eccentricity", "readings"): "100.0006 100.0004 100.0005 100.0007 100.0005",
    }
    procedure = ProcedureVersion.objects.get(name="Balance, 220 g")
    report = records.report(analyst, procedure, Customer.objects.first(), observed)
    evaluation = evaluate(report)
    top = evaluation.snapshot.tables[2].rows[-1]
    assert (top.value, top.u) == pytest.approx((0.0013, 0.000491), abs=5e-7)
    assert evaluation.findings == []

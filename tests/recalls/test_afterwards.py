"""What a recall leaves behind: a certificate in doubt, and a trail for the assessor."""

from datetime import timedelta

from django.utils import timezone

from apps.assurance import checklist
from apps.assurance.records import Dossier
from apps.recalls.subjects import Standard
from apps.rechecks.models import Recheck
from tests.crms.materials import day
from tests.equipment.standards import certificate
from tests.recalls import test_standards
from tests.recalls.test_standards import FOUND, amended, codes, recalled

bench, issued = test_standards.bench, test_standards.issued


def test_work_after_a_recall_is_held_until_there_is_another_certificate(cast, bench):
    recheck = recalled(cast, Standard.of(bench.standard), [FOUND], last_day=day(-2))
    assert codes(bench.calibration()) == []  # It was over before the recall began.
    Recheck.objects.filter(pk=recheck.pk).update(started_at=timezone.now() - timedelta(days=2))
    assert codes(bench.calibration()) == [("hold", "recalled_certificate")]
    certificate(cast, bench.standard, 1)
    assert codes(bench.calibration()) == []


def test_the_assessor_is_led_to_the_recall(cast, bench, issued):
    recheck = recalled(cast, Standard.of(bench.standard), [FOUND])
    [note] = checklist.answer(Dossier(issued.failing)).further_points["recalls"].answer.notes
    assert note == f"{recheck.code} lists this report: A verdict changes. Decision: Undecided."
    amendment = bench.issue(amended(cast, recheck)[0])
    answer = checklist.answer(Dossier(amendment)).further_points["recalls"].answer
    assert answer.facts == [
        f"{recheck.code}: DC voltage, 10 V was certified as −0.000016 ± 0.000020 V, "
        "and the results are computed with −0.00042 ± 0.00002 V."
    ]
    assert [link.url for link in answer.evidence] == [recheck.get_absolute_url()]

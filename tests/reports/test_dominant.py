"""A caliper, whose k comes from its two dominant rectangular terms."""

import pytest

from apps.budgets.starters import starter
from apps.reports.presentation import notes


def test_a_result_is_stated_with_the_k_of_its_trapezoid_and_says_so(job):
    row = {"label": "150 mm", "inputs": {"l_x": "150.01", "l_s": "150"}}
    table = {"budget": job.approve_budget(starter("caliper")).pk, "rows": [row]}
    snapshot = job.evaluate(table, agreement=None).snapshot
    [result] = snapshot.tables[0].rows

    # EA-4/02 S10 has k = 1.83 for two terms in the ratio 2 : 1.
    assert (result.display.k, result.display.U, result.display.level) == ("1.83", "0.012", "95")
    assert result.u == pytest.approx(0.00649, abs=5e-6)
    said = [note.text() for note in notes(snapshot, snapshot.tables[0], result)]
    assert "k is that of a trapezoid, since two rectangular terms dominate." in said

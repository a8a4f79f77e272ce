"""What to improve first, and the Monte Carlo cross-check."""

from statistics import NormalDist
from typing import Any

import numpy as np
from django.utils.safestring import mark_safe
from django.utils.translation import gettext as _

from apps.budgets.display.numbers import grouped
from apps.core.figures import typeset
from labunc.metrology.inventory.gases import UNIT
from labunc.metrology.inventory.parameters import NORMAL_K
from labunc.metrology.inventory.result import shares
from labunc.metrology.rounding import round_result, significant
from labunc.plots.histogram import Curve, Interval, histogram_plot
from labunc.plots.ranked import ranked_bars

Json = dict[str, Any]


def ranking(result: Json) -> Json | None:
    named = [(f"{source}: {name}" if source else name, x) for source, name, x in shares(result)]
    if not named:
        return None
    name, share = max(named, key=lambda pair: pair[1])
    chart = ranked_bars(named, _("Share of the variance"), _("All other parameters"))
    # Halving a U takes away three quarters of its share of the variance.
    gain = 100 * (1 - (1 - 0.75 * share / 100) ** 0.5)
    return {"chart": mark_safe(chart), "first": name, "gain": significant(gain, 2)}


def cross_check(total: Json, found: Json | None) -> Json | None:
    """`found` is a run's result, and `total` the one that it is compared with."""
    if found is None:
        return None
    emission, U = total["emission"], total["U_correlated"]
    ends = [emission - U, emission + U]
    shown = {
        "found": found,
        "trials": grouped(found["trials"]),
        "interval": " – ".join(map(typeset, found["display"]["symmetric"])),
        "by_rules": " – ".join(typeset(round_result(end, U).value) for end in ends),
        "percent": " / ".join(_signed(end) for end in found["percent"] or []),
    }
    if not (found["histogram"] and U):
        return shown
    intervals = [
        Interval(_("Monte Carlo"), *found["symmetric"][:2]),
        Interval(_("Correlated figure"), ends[0], ends[1], is_simulated=False),
    ]
    curve = Curve(_("Correlated figure"), np.vectorize(NormalDist(emission, U / NORMAL_K).pdf))
    plot = histogram_plot(found["histogram"], _("Monte Carlo"), UNIT, intervals, curve)
    return shown | {"chart": mark_safe(plot)}


def _signed(percent: float) -> str:
    return f"{'+' if percent > 0 else ''}{typeset(significant(percent, 2))} %"

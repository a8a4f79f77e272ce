"""What `budgets/monte_carlo/_result.html` shows of one simulated output."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _
from scipy.special import betaln

from apps.budgets.display.names import Names
from apps.budgets.display.numbers import figure, grouped, percent, with_unit
from apps.budgets.display.table import first_order_statement, statement
from apps.core.figures import typeset
from labunc.metrology.rounding import plain, round_like, round_result, significant
from labunc.plots.histogram import Curve, Interval, histogram_plot

Data = Mapping[str, Any]
_NORMAL_DOF = 1e6
OWN_WARNINGS = ("no_finite_variance", "dropped_draws", "not_converged", "few_trials")


def simulation(document: Data, result: Data, output: str) -> dict[str, Any]:
    """`document` is the one that was run."""
    found = result["outputs"][output]
    sample = found["monte_carlo"]
    names = Names(document)
    own = [names.warning(w) for w in result["warnings"] if w["values"].get("name") == output]
    return {
        "output": output,
        "holds": sample["validates_first_order"],
        "is_doubtful": sample["check"]["cause"] == "sampling",
        "failures": [w for w in own if w["code"] == "first_order_not_validated"],
        "findings": _findings(found),
        "warnings": [w for w in own if w["code"] in OWN_WARNINGS],
        "plot": _plot(output, found),
        "rows": _side_by_side(document, found),
        "facts": _facts(sample),
    }


def _findings(found: Data) -> list[str]:
    sample = found["monte_carlo"]
    check, ratio = sample["check"], sample["check"]["half_width_ratio"]
    if sample["validates_first_order"]:
        values = {
            "difference": with_unit(figure(max(check["differences"]), 2), found["unit"]),
            "tolerance": with_unit(figure(check["tolerance"], 1), found["unit"]),
        }
        sentence = _(
            "Its interval differs from the simulated one by %(difference)s at most, where "
            "%(tolerance)s is allowed."
        )
        return [sentence % values]
    if ratio is None:
        return [_("The law of propagation finds no uncertainty, but the simulation does.")]
    if abs(ratio - 1) < 0.005:
        return [_("The two intervals are about as wide as each other.")]
    if ratio > 1:
        sentence = _(
            "The simulated interval is %(percent)s %% wider: the GUM result understates U."
        )
    else:
        sentence = _(
            "The simulated interval is %(percent)s %% narrower: the GUM result overstates U."
        )
    return [sentence % {"percent": significant(100 * abs(ratio - 1), 2)}]


def _plot(output: str, found: Data) -> SafeString:
    sample = found["monte_carlo"]
    if not sample["histogram"]:
        return SafeString()
    level = percent(sample["probability"])
    low, high = sample["check"]["interval"]
    intervals = [
        Interval(_("Law of propagation (GUM)"), low, high, is_simulated=False),
        Interval(f"{_('Monte Carlo')}: {_('Symmetric interval')}, {level}", *sample["symmetric"]),
        Interval(f"{_('Monte Carlo')}: {_('Shortest interval')}, {level}", *sample["shortest"]),
    ]
    curve = Curve(_("Law of propagation (GUM)"), lambda x: _density(found, x))
    across = with_unit(output, found["unit"] and f"({found['unit']})")
    return SafeString(
        histogram_plot(
            sample["histogram"], _("Monte Carlo"), across, intervals, curve if found["u"] else None
        )
    )


def _density(found: Data, x: np.ndarray) -> np.ndarray:
    """The scaled and shifted t distribution that the first-order result stands for (GUM G.4)."""
    dof = min(found["dof_for_k"] or found["dof"] or _NORMAL_DOF, _NORMAL_DOF)
    with np.errstate(over="ignore"):
        shape = -(dof + 1) / 2 * np.log1p(((x - found["value"]) / found["u"]) ** 2 / dof)
    return np.exp(shape - betaln(0.5, dof / 2)) / (np.sqrt(dof) * found["u"])


def _side_by_side(document: Data, found: Data) -> list[tuple[str, str, str]]:
    """(label, by the law of propagation, by Monte Carlo)."""
    shown, check = found["monte_carlo"]["display"], found["monte_carlo"]["check"]
    first = found["display"]
    ends = [round_like(end, first["U"]) if found["U"] else plain(end) for end in check["interval"]]
    first_u = round_result(0, found["u"], up=document.get("rounding") == "up").U
    absent = _("Does not exist")

    def span(pair: list[str]) -> str:
        return f"[{typeset(pair[0])}, {typeset(pair[1])}]"

    return [
        (_("Result"), first_order_statement(found), statement(found, document)),
        (_("Mean"), typeset(first["value"]), typeset(shown["mean"] or absent)),
        (_("Median"), typeset(first["value"]), typeset(shown["median"])),
        (_("Standard uncertainty"), first_u, shown["u"] or absent),
        (_("Symmetric interval"), span(ends), span(shown["symmetric"])),
        (_("Half-width"), first["U"], shown["half_width"]),
        (_("Shortest interval"), span(ends), span(shown["shortest"])),
    ]


def _facts(sample: Data) -> dict[str, str]:
    trials = grouped(sample["trials"])
    if sample["converged"]:
        trials = _("%(trials)s, until the result was stable") % {"trials": trials}
    versions = ", ".join(f"{name} {number}" for name, number in sample["versions"].items())
    return {
        _("Coverage probability"): percent(sample["probability"]),
        _("Trials"): trials,
        _("Seed"): f"{sample['seed']} ({sample['generator']}; {versions})",
    }

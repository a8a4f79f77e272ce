"""The budget table of EA-4/02 (section 4.8), and the statement of its result."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from django.utils.safestring import SafeString
from django.utils.translation import gettext

from apps.budgets.display.names import Names, is_constant
from apps.budgets.display.numbers import (
    calculated,
    estimate,
    figure,
    freedom,
    grouped,
    percent,
    with_unit,
)
from apps.core.figures import typeset
from labunc.metrology.budget.kinds import KINDS
from labunc.metrology.budget.propagation import truncated
from labunc.metrology.distributions import DISTRIBUTIONS
from labunc.metrology.model import name_html
from labunc.metrology.rounding import plain, round_like
from labunc.metrology.stated import Stated
from labunc.notices import Refusal
from labunc.plots.ranked import ranked_bars

_VISIBLE_SHARE = 0.05


@dataclass(frozen=True)
class Table:
    """For `budgets/_table.html`. All is text; `total` is the row of the output itself."""

    output: str
    unit: str
    rows: list[dict[str, str]]
    total: dict[str, str]
    statement: str
    coverage: str
    meaning: str

    @property
    def symbol(self) -> SafeString:
        return SafeString(name_html(self.output))


def budget_table(
    result: Mapping[str, Any], output: str, document: Mapping[str, Any] | None = None
) -> Table:
    """With the `document`, each row also says what its input or component is."""
    found = result["outputs"][output]
    rows = list(_rows(result, found, document))
    if abs(share := found["correlation_share_percent"] or 0) >= _VISIBLE_SHARE:
        rows.append({"name": gettext("Correlations"), "share": typeset(round_like(share, "0.1"))})
    total = {
        "value": calculated(found["value"], found["u"]),
        "dof": freedom(found["dof"]),
        "contribution": figure(found["u"]),
        "share": "100.0" if found["u"] else "",
    }
    if _stated(found):
        words = _simulated_words(found)
    elif found.get("dominant"):
        words = _dominant_words(found, Names(document))
    else:
        words = _coverage(found), _meaning(found)
    return Table(output, found["unit"] or "", rows, total, statement(found, document), *words)


def share_chart(result: Mapping[str, Any], output: str, document: Mapping[str, Any]) -> SafeString:
    """The components ranked by their share of the variance; nothing if there is none."""
    found = result["outputs"][output]
    if not found["u"]:
        return SafeString()
    names = Names(document)
    shares = [
        (names.component(row["input"], row["component"]), row["share_percent"])
        for row in found["rows"]
        if row["contribution"]
    ]
    if abs(found["correlation_share_percent"]) >= _VISIBLE_SHARE:
        shares.append((gettext("Correlations"), found["correlation_share_percent"]))
    return SafeString(ranked_bars(shares, gettext("Share of the variance"), gettext("All others")))


def statement(found: Mapping[str, Any], document: Mapping[str, Any] | None) -> str:
    """By Monte Carlo if the output was simulated, such as "2.8 −1.1 / +1.6 mg"."""
    if (stated := _stated(found)) is None:
        return first_order_statement(found)
    shown = stated.display(up=(document or {}).get("rounding") == "up")
    sides = f"± {shown['U']}" if shown["U"] else f"−{shown['below']} / +{shown['above']}"
    return with_unit(f"{typeset(shown['value'])} {sides}", found["unit"])


def first_order_statement(found: Mapping[str, Any]) -> str:
    """An output's value and expanded uncertainty, such as "4.424 ± 0.068 µmol/mol"."""
    shown = found["display"]
    return with_unit(f"{typeset(shown['value'])} ± {shown['U']}", found["unit"])


def _stated(found: Mapping[str, Any]) -> Stated | None:
    try:
        return Stated.by_monte_carlo(found) if "monte_carlo" in found else None
    except Refusal:  # an exact output, which is the same by both methods
        return None


def _simulated_words(found: Mapping[str, Any]) -> tuple[str, str]:
    sample = found["monte_carlo"]
    meaning = gettext(
        "The probabilistically symmetric interval of %(trials)s trials. The table and the working "
        "follow the law of propagation, which gives %(statement)s."
    ) % {"trials": grouped(sample["trials"]), "statement": first_order_statement(found)}
    return gettext("%(level)s by Monte Carlo") % {"level": percent(sample["probability"])}, meaning


def _dominant_words(found: Mapping[str, Any], names: Names) -> tuple[str, str]:
    dominant = found["dominant"]
    values = {
        "k": round_like(found["k"], "0.01"),
        "names": ", ".join(names.component(t["input"], t["component"]) for t in dominant["terms"]),
        "ratio": round_like(dominant["ratio"], "0.01"),
        "beta": round_like(dominant["beta"], "0.01"),
    }
    if dominant["distribution"] == "rectangular":
        coverage = gettext("k = %(k)s, rectangular distribution")
        reason = gettext("One term dominates (%(names)s): all the rest is %(ratio)s of it.")
    else:
        coverage = gettext("k = %(k)s, trapezoidal distribution, β = %(beta)s")
        reason = gettext("Two terms dominate (%(names)s): all the rest is %(ratio)s of them.")
    return coverage % values, f"{_meaning(found)} {reason % values}"


def _coverage(found: Mapping[str, Any]) -> str:
    if found["probability"]:
        k, dof = round_like(found["k"], "0.01"), found["dof_for_k"]
    else:
        k, dof = plain(found["k"]), found["dof"] and truncated(found["dof"])
    if dof is None:
        return gettext("k = %(k)s, infinite degrees of freedom") % {"k": k}
    if dof == 1:
        return gettext("k = %(k)s, 1 degree of freedom") % {"k": k}
    return gettext("k = %(k)s, %(dof)s degrees of freedom") % {"k": k, "dof": freedom(dof)}


def _meaning(found: Mapping[str, Any]) -> str:
    values = {"u": with_unit(figure(found["u"]), found["unit"])}
    if not found["probability"]:
        return (
            gettext("The figure after ± is k times the combined standard uncertainty, %(u)s.")
            % values
        )
    return gettext(
        "The figure after ± is k times the combined standard uncertainty, %(u)s, for a coverage "
        "probability of %(percent)s %%."
    ) % (values | {"percent": plain(100 * found["probability"])})


def _rows(
    result: Mapping[str, Any], found: Mapping[str, Any], document: Mapping[str, Any] | None
) -> Iterator[dict[str, str]]:
    names, inputs = Names(document), document["inputs"] if document else []
    written, by_input = {item["name"]: item for item in inputs}, defaultdict(list)
    for row in found["rows"]:
        by_input[row["input"]].append(row)
    shapes = {row["distribution"] for row in found["rows"]}
    labels = {shape: gettext(DISTRIBUTIONS[shape].label) for shape in shapes}
    for name, item in result["inputs"].items():
        described = written.get(name, {})
        head = {
            "name": names.parts(name)[0],
            "symbol": SafeString(name_html(names.parts(name)[0])),
            "origin": names.origin(name),
            "unit": item["unit"] or "",
        }
        value = {"value": estimate(item["value"], item["u"])}
        if not (by_input[name] or is_constant(name)):
            title = described.get("title") or ""
            yield head | value | {"title": title, "distribution": gettext("Exact")}
        for row in by_input[name]:
            component = described["components"][row["component"]] if described else {}
            share = row["share_percent"]
            yield (
                head
                | (value if row["component"] == 0 else {})
                | {
                    "title": component.get("title") or described.get("title") or "",
                    "u": figure(row["u"]),
                    "distribution": labels[row["distribution"]],
                    "evaluation": KINDS[row["kind"]].evaluation,
                    "dof": freedom(row["dof"]),
                    "sensitivity": figure(row["sensitivity"]),
                    "contribution": figure(row["contribution"]),
                    "share": "" if share is None else round_like(share, "0.1"),
                }
            )

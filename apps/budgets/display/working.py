"""The working of a result, step by step, for a reader with a calculator (GUM clause 8)."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from apps.budgets.display.derivations import derivation
from apps.budgets.display.names import Names
from apps.budgets.display.numbers import estimate, with_unit, worked
from apps.budgets.display.table import first_order_statement
from labunc.metrology.budget.curves import with_own_curves
from labunc.metrology.budget.dominant import MOST_REST, ends_on_top
from labunc.metrology.model.lexer import canonical, narrowed
from labunc.metrology.model.names import renamed, sides

Data = Mapping[str, Any]
Lines = list[tuple[str, list[str]]]
_SIGNS = str.maketrans("*-", "×−")


@dataclass(frozen=True)
class Step:
    """`lines` are (what they are about, formulas)."""

    heading: str
    explanation: str
    lines: Lines


def working(document: Data, result: Data, output: str) -> list[Step]:
    return list(_Working(document, result, output).steps())


def _factor(text: str) -> str:
    """In brackets, if it would not bind to an operator beside it."""
    return f"({text})" if " " in text or text.startswith("−") else text


def _values(result: Data) -> dict[str, str]:
    """Of each input and equation, by canonical name, with enough digits to calculate with."""
    sizes = [(name, item, item["u"]) for name, item in result["inputs"].items()]
    for item in result["equations"]:
        u = result["outputs"].get(item["name"], {}).get("u")
        sizes.append((item["name"], item, u or abs(item["value"]) / 1e4))
    return {
        canonical(name): with_unit(estimate(item["value"], size / 1000), item["unit"])
        for name, item, size in sizes
    }


class _Working:
    def __init__(self, document: Data, result: Data, output: str) -> None:
        self.document, self.result, self.output = document, result, output
        self.found = result["outputs"][output]
        self.written = {item["name"]: item for item in with_own_curves(document["inputs"])}
        self.rows, self.names = self.found["rows"], Names(document)
        self.known = _values(result)

    def steps(self) -> Iterator[Step]:
        yield Step(
            _("The value"),
            _("Each equation, with its inputs' values. Where units differ, they are converted.")
            if self.document.get("units") != "labels"
            else _("Each equation, with its inputs' values. Units are only labels here."),
            self.values(),
        )
        yield Step(
            _("Standard uncertainties"),
            _("Each stated figure over its divisor, with its degrees of freedom ν (GUM 4.2, 4.3)."),
            [
                (self.name(row), derivation(self.component(row), row, self.spelt_out))
                for row in self.rows
            ],
        )
        yield Step(
            _("Sensitivities and contributions"),
            _(
                "c is the model's derivative at these values (GUM 5.1.3). To check it, raise that "
                "input a little in step 1, and divide the result's change by the input's."
            ),
            [(self.name(row), self.contribution(row)) for row in self.rows],
        )
        yield Step(
            _("Combined standard uncertainty"),
            _("The root of the sum of squares, with a term for each correlated pair (GUM 5.2.2)."),
            self.combination(),
        )
        yield Step(
            _("Effective degrees of freedom"),
            _("By Welch-Satterthwaite (GUM G.4.1). A term with infinite ν adds nothing."),
            self.freedom(),
        )
        yield self.coverage()
        yield self.expansion()
        yield Step(
            _("Check of linearity"),
            _("The same uncertainty with the next Taylor terms (GUM 5.1.2, note)."),
            [("", [self.second_order()])],
        )

    def name(self, row: Data) -> str:
        return self.names.component(row["input"], row["component"])

    def component(self, row: Data) -> Data:
        return self.written[row["input"]]["components"][row["component"]]

    def in_unit(self, number: float) -> str:
        return with_unit(worked(number), self.found["unit"])

    def values(self) -> Lines:
        lines = []
        for text, item in zip(self.document["model"], self.result["equations"], strict=True):
            if not self.names.only_hands_over(item["name"]):
                value = self.known[canonical(item["name"])]
                formulas = dict.fromkeys([*self.spelt_out(sides(text)[1]), value])
                lines.append((self.names.shown(item["name"]), [f"= {text}" for text in formulas]))
        return lines

    def spelt_out(self, expression: str) -> list[str]:
        """With the names that a reader knows, and then with their values."""
        text = narrowed(expression).strip().lstrip("= ").replace("**", "^").translate(_SIGNS)
        numbers = self.known.get(canonical(text)) or renamed(
            text, lambda name: _factor(self.known.get(canonical(name), name))
        )
        return [renamed(text, self.names.shown), numbers]

    def contribution(self, row: Data) -> list[str]:
        c = worked(row["sensitivity"])
        product = f"{_factor(c)} × {_factor(worked(row['u']))}"
        return [
            f"c = ∂{self.output} / ∂{self.names.shown(row['input'])} = {c}",
            f"c·u = {product} = {self.in_unit(row['contribution'])}",
        ]

    def combination(self) -> Lines:
        terms = [
            f"{_factor(worked(row['contribution']))}²" for row in self.rows if row["contribution"]
        ]
        sensitivities = {row["input"]: row["sensitivity"] or 0 for row in self.rows}
        lines = []
        for pair in self.result["input_correlations"]:
            a, b = (
                sensitivities.get(n, 0) * self.result["inputs"][n]["u"] for n in pair["between"]
            )
            if a and b:
                factors = " × ".join(_factor(worked(number)) for number in (pair["r"], a, b))
                terms.append(f"2 × {factors}")
                names = ", ".join(map(self.names.shown, pair["between"]))
                lines.append(
                    (names, [f"r = {worked(pair['r'])}", f"2·r·(c·u)·(c·u) = {terms[-1]}"])
                )
        return [
            *lines,
            (
                f"u({self.output})",
                [f"= √({' + '.join(terms) or 0})", f"= {self.in_unit(self.found['u'])}"],
            ),
        ]

    def freedom(self) -> Lines:
        lines, terms = [], []
        for term in self.found["dof_terms"]:
            if term["dof"] is None or not term["contribution"]:
                continue
            part, dof = worked(term["contribution"]), worked(term["dof"])
            terms.append(f"{_factor(part)}⁴ / {dof}")
            if term["kind"] != "component" and len(term["inputs"]) > 1:
                said = _("These are correlated, and count as one term: %(u)s with ν = %(dof)s.")
                names = ", ".join(map(self.names.shown, term["inputs"]))
                lines.append((names, [said % {"u": part, "dof": dof}]))
        quotient = f"= {_factor(worked(self.found['u']))}⁴ / ({' + '.join(terms)})"
        formulas = [f"= u({self.output})⁴ / Σ((c·u)⁴ / ν)", quotient] if terms else []
        return [*lines, (f"ν({self.output})", [*formulas, f"= {worked(self.found['dof'])}"])]

    def coverage(self) -> Step:
        k, probability = worked(self.found["k"]), self.found["probability"]
        if not probability:
            return Step(_("Coverage factor"), _("This budget fixes k."), [("k", [f"= {k}"])])
        if self.found.get("dominant"):
            return self.dominant_coverage()
        explanation = _("Student's t, two-sided, at the effective degrees of freedom (GUM G.3).")
        if self.document.get("coverage", {}).get("dominant"):
            explanation = _("No rectangular terms dominate.") + " " + explanation
        if self.found["dof_for_k"] != self.found["dof"]:
            explanation += " " + _("They are rounded down to a whole number first.")
        formula = f"= t({worked(100 * probability)} %, {worked(self.found['dof_for_k'])}) = {k}"
        return Step(_("Coverage factor"), explanation, [("k", [formula])])

    def dominant_coverage(self) -> Step:
        dominant, p = self.found["dominant"], self.found["probability"]
        rows = {(row["input"], row["component"]): row for row in self.rows}
        terms = [rows[term["input"], term["component"]] for term in dominant["terms"]]
        sizes = [abs(row["contribution"]) for row in terms]
        rest = worked(dominant["ratio"] * math.hypot(*sizes))
        ratio = f"{rest} / {_factor(worked(math.hypot(*sizes)))} = {worked(dominant['ratio'])}"
        lines = [(", ".join(map(self.name, terms)), [f"{ratio} ≤ {MOST_REST}"])]
        formula, beta = "p × √3", worked(dominant["beta"])
        if len(terms) == 2:
            first, second = map(worked, sizes)
            lines.append(("β", [f"= ({first} − {second}) / ({first} + {second}) = {beta}"]))
            on_top = ends_on_top(p, dominant["beta"])
            reach = "p × (1 + β) / 2" if on_top else "(1 − √((1 − p) × (1 − β²)))"
            formula = f"{reach} / √((1 + β²) / 6)"
        numbers = formula.replace("p", worked(p)).replace("β", beta)
        lines.append(("k", [f"= {formula}", f"= {numbers} = {worked(self.found['k'])}"]))
        explanation = _(
            "All the other contributions together are at most 0.3 of the dominant rectangular "
            "ones, so k is that of their distribution (EA-4/02 S9, S10)."
        )
        return Step(_("Coverage factor"), explanation, lines)

    def expansion(self) -> Step:
        product = f"{worked(self.found['k'])} × {_factor(worked(self.found['u']))}"
        return Step(
            _("Expanded uncertainty"),
            _("U is rounded up to two significant digits, and the value to the same place.")
            if self.document.get("rounding") == "up"
            else _("U is rounded to two significant digits, and the value to the same place."),
            [
                ("U", [f"= k × u({self.output}) = {product} = {self.in_unit(self.found['U'])}"]),
                (self.output, [f"= {first_order_statement(self.found)}"]),
            ],
        )

    def second_order(self) -> str:
        second, first = self.found["u_second_order"], self.found["u"]
        if second is None:
            return _("These terms give no variance here.")
        said = _("%(second)s, against %(first)s to first order.")
        return said % {"second": self.in_unit(second), "first": self.in_unit(first)}

"""A check's stored results in words, steps and a figure, for its page and its PDF."""

import math
from dataclasses import dataclass
from functools import cached_property, partial

from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from apps.core.figures import typeset
from apps.core.pdf import render_export
from apps.crms.properties import Property
from apps.crms.wording import coverage, derivation, with_unit
from apps.laboratory.models import Laboratory
from apps.trueness.evaluation import Json
from apps.trueness.models import Check
from labunc.metrology.crm_check import COVERAGE_FACTOR
from labunc.metrology.density import Density
from labunc.metrology.rounding import plain, round_like, round_result, significant
from labunc.metrology.schema import parse
from labunc.plots.intervals import Interval, intervals_plot


@dataclass(frozen=True)
class Outcome:
    """One analyte. `row` is as `evaluation.evaluate` stored it."""

    row: Json

    @cached_property
    def item(self) -> Property:
        return parse(Property, self.row["certified"])

    @property
    def result(self) -> Json:
        return self.row["result"]

    @property
    def mean(self) -> str:
        shown = round_like(self.result["measured"], self.result["display"]["difference"])
        return with_unit(self.item, shown)

    @property
    def difference(self) -> str:
        return with_unit(self.item, self.result["display"]["difference"])

    @property
    def size(self) -> str:
        return self.difference.removeprefix("−")

    @property
    def limit(self) -> str:
        return with_unit(self.item, self.result["display"]["U_difference"])

    @property
    def sentence(self) -> str:
        if self.result["significant"]:
            words = _(
                "The mean of %(mean)s differs significantly from the certified %(certified)s: the "
                "difference of %(difference)s exceeds its expanded uncertainty of %(limit)s."
            )
        else:
            words = _(
                "The mean of %(mean)s does not differ significantly from the certified "
                "%(certified)s: the difference of %(difference)s is within its expanded "
                "uncertainty of %(limit)s."
            )
        return words % {
            "mean": self.mean,
            "certified": with_unit(self.item, plain(self.item.value)),
            "difference": self.difference,
            "limit": self.limit,
        }

    @property
    def readings(self) -> str:
        unit = self.row["document"]["measured"]["unit"] or ""
        listed = "; ".join(typeset(plain(reading)) for reading in self.row["readings"] or [])
        return listed and f"{listed} {unit}"

    @property
    def working(self) -> list[tuple[str, str, str, str]]:
        """(what, symbol, its subscript, the sum with its numbers)"""
        found, quantity = self.result, partial(with_unit, self.item)
        u_m, u_crm, u = (
            significant(found[f"u_{k}"], 3) for k in ("measured", "certified", "difference")
        )
        place = significant(found["u_difference"], 3)
        mean, delta = (_trimmed(round_like(found[k], place)) for k in ("measured", "difference"))
        value = plain(self.item.value)
        subtrahend = f"({value})" if value.startswith("-") else value
        scatter = f", s = {quantity(significant(self.row['s'], 3))}" if self.row["s"] else ""
        U = quantity(significant(found["U_difference"], 3))
        terms, of_density = [u_m, u_crm], []
        if found.get("u_density"):
            terms.append(significant(found["u_density"], 3))
            share = f"{mean.lstrip('-')} × u(ρ) / ρ = {quantity(terms[-1])}"
            of_density = [(_("Uncertainty from the density"), "u", "ρ", share)]
        squares = " + ".join(f"{term}²" for term in terms)
        measured = f"{self._conversion()}{quantity(mean)} (n = {self.row['n']}{scatter})"
        return [
            *([(_("Density"), "ρ", "", self._density_text)] if self._density else []),
            (_("Measured mean"), "x", "m", measured),
            (_("Difference"), "Δ", "", typeset(f"{mean} − {subtrahend} = ") + quantity(delta)),
            (
                _("Uncertainty of the certified value"),
                "u",
                "CRM",
                f"{derivation(self.item)} ({coverage(self.item)})",
            ),
            (_("Uncertainty of the mean"), "u", "m", self._division() + quantity(u_m)),
            *of_density,
            (_("Uncertainty of the difference"), "u", "Δ", f"√({squares}) = {quantity(u)}"),
            (_("Expanded uncertainty"), "U", "Δ", f"{COVERAGE_FACTOR} × {u} = {U}"),
        ]

    @property
    def figure(self) -> SafeString:
        def interval(label: str, value: float, u: float) -> Interval:
            shown = round_result(value, COVERAGE_FACTOR * u)
            return Interval(
                f"{label}: {typeset(shown.value)} ± {shown.U}", value, COVERAGE_FACTOR * u
            )

        found = self.result
        certified = interval(_("Certified value"), found["certified"], found["u_certified"])
        u_measured = math.hypot(found["u_measured"], found.get("u_density", 0))
        measured = interval(_("Measured mean"), found["measured"], u_measured)
        return mark_safe(intervals_plot(certified, [measured], found["unit"] or ""))

    def _division(self) -> str:
        measured = self.row["document"]["measured"]
        if "s" not in measured:
            return ""
        unit = "" if measured["unit"] == self.item.unit else f" {measured['unit']}"
        s = _trimmed(significant(measured["s"], 4))
        return f"{s}{unit} / √{measured['n']}{self._by_density} = "

    @cached_property
    def _density(self) -> Density | None:
        given = self.row["document"].get("density")
        return parse(Density, given) if given else None

    @property
    def _density_text(self) -> str:
        assert self._density
        value, u, unit = self._density.value, self._density.u, self._density.unit
        known = f"u(ρ) = {plain(u)} {unit}" if u else _("taken as exact")
        return f"{plain(value)} {unit} ({known})"

    @property
    def _by_density(self) -> str:
        given = self.row["document"]["measured"]["unit"]
        conversion = self._density and self._density.conversion(given, self.item.unit)
        return {-1: " / ρ", 1: " × ρ"}[conversion.power] if conversion else ""

    def _conversion(self) -> str:
        if not self._density:
            return ""
        measured = self.row["document"]["measured"]
        mean = typeset(_trimmed(significant(measured["value"], 6)))
        return f"{mean} {measured['unit']}{self._by_density} = "


def outcomes(check: Check) -> list[Outcome]:
    return [Outcome(row) for row in check.results]


def pdf(check: Check) -> bytes:
    context = {
        "record": check,
        "outcomes": outcomes(check),
        "laboratory": Laboratory.get(),
        "is_draft": check.is_editable,
    }
    return render_export("trueness/check_pdf.html", context)


def _trimmed(number: str) -> str:
    return number.rstrip("0").rstrip(".") if "." in number else number

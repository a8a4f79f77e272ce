"""The four steps, each as lines that show their working.

A line is cheap to list and is worded only when it is read, so a page pays for its own lines.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from apps.core.figures import typeset
from apps.inventories.table.rows import CATEGORIES
from labunc.metrology.inventory.result import display
from labunc.metrology.rounding import plain, round_result, significant

Json = dict[str, Any]
MOST_TERMS, MOST_READINGS = 6, 12


def figure(number: float, digits: int = 4) -> str:
    """An intermediate, with a few more digits than the result that it leads to."""
    return typeset(plain(float(significant(number, digits))))


@dataclass(frozen=True)
class ParameterLine:
    """`source` is None for a shared factor."""

    source: Json | None
    given: Json
    found: Json
    up: bool

    @property
    def name(self) -> str:
        return self.given["name"]

    @property
    def keywords(self) -> str:
        source = self.source or {}
        return f"{source.get('facility', '')} {source.get('name', '')} {self.name}"

    @property
    def category(self) -> str:
        return _(CATEGORIES[self.given["category"]]) if "category" in self.given else ""

    @property
    def value(self) -> str:
        value = self.found["value"]
        return plain(float(significant(value, 6)) if "readings" in self.given else value)

    @property
    def percent(self) -> str:
        return round_result(0, self.found["U_percent"], up=self.up).U

    @property
    def basis(self) -> str:
        if "origin" in self.given:
            return _("Approved budget")
        if "certificate" in self.given:
            return _("Calibration certificate")
        return _("Readings") if "readings" in self.given else _("Stated percentage")

    @property
    def readings(self) -> str:
        readings = self.given.get("readings", [])
        more = "; …" if len(readings) > MOST_READINGS else ""
        return "; ".join(typeset(plain(x)) for x in readings[:MOST_READINGS]) + more

    @property
    def working(self) -> str:
        found, size = self.found, figure(abs(self.found["value"]), 6)
        if "readings" in self.given:
            t, s = figure(found["t"]), figure(found["s"])
            return f"100·t·s/(√n·x̄) = 100 × {t} × {s} / (√{found['n']} × {size})"
        if stated := self.given.get("certificate"):
            percent = f"{figure(found['stated_percent'])} %"
            level = f"k = {plain(stated['k'])}" if "k" in stated else ""
            level = level or f"{plain(100 * stated['confidence'])} %"
            if "U" in stated:
                unit = self.given.get("unit", "")
                percent = f"{plain(stated['U'])} {stated['unit']} / {size} {unit}"
            return f"{percent} ({level}) × {figure(found['k'])} / {figure(found['divisor'])}"
        return self.given.get("origin", "")


@dataclass(frozen=True)
class SourceLine:
    given: Json
    found: Json
    factors: dict[str, ParameterLine]
    up: bool

    @property
    def name(self) -> str:
        return self.given["name"]

    @property
    def keywords(self) -> str:
        return f"{self.given['facility']} {self.name}"

    @property
    def emission(self) -> str:
        return round_result(self.found["emission"], self.found["U"], up=self.up).value

    @property
    def percent(self) -> str:
        return round_result(0, self.found["U_percent"], up=self.up).U

    @property
    def parameters(self) -> list[ParameterLine]:
        return [
            self.factors[given["factor"]]
            if "factor" in given
            else ParameterLine(self.given, given, found, self.up)
            for given, found in zip(self.given["parameters"], self.found["parameters"], strict=True)
        ]

    @property
    def product(self) -> str:
        terms = [f"{typeset(p.value)} {p.given.get('unit', '')}".strip() for p in self.parameters]
        if self.found["conversion"] not in (None, 1):
            terms.append(f"{figure(self.found['conversion'], 6)} (→ t)")
        if self.found["gwp"] != 1:
            terms.append(f"{plain(self.found['gwp'])} (GWP {self.found['gas']})")
        return "E = " + " × ".join(terms)

    @property
    def working(self) -> str:
        terms = " + ".join(f"{figure(p.found['U_percent'])}²" for p in self.parameters)
        return f"U = √({terms}) = {figure(self.found['U_percent'])} %"


@dataclass(frozen=True)
class SumLine:
    """A facility, whose `parts` are sources; or the site, whose parts are facilities."""

    name: str
    found: Json
    parts: Sequence[Json]
    up: bool

    @property
    def keywords(self) -> str:
        return self.name

    @property
    def shown(self) -> Json:
        return display(self.found, up=self.up)

    @property
    def working(self) -> str:
        terms = [_term(part) for part in self.parts[:MOST_TERMS]]
        root = f"√({' + '.join(terms + ['…'] * (len(self.parts) > MOST_TERMS))})"
        if not self.found["emission"]:
            return f"U = {root} = {figure(self.found['U'])}"
        size, percent = figure(abs(self.found["emission"]), 6), figure(self.found["U_percent"])
        return f"U = {root} / {size} = {percent} %"


def _term(part: Json) -> str:
    if part["U_percent"] is None:
        return f"{figure(part['U'])}²"
    return f"({figure(part['emission'], 6)} × {figure(part['U_percent'])} %)²"


class Steps:
    def __init__(self, document: Json, result: Json) -> None:
        self.result, self.up = result, document["rounding"] == "up"
        self.factors = {
            given["name"]: ParameterLine(None, given, result["factors"][given["name"]], self.up)
            for given in document["factors"]
        }
        self.sources = [
            SourceLine(given, result["sources"][given["name"]], self.factors, self.up)
            for given in document["sources"]
        ]

    @property
    def parameters(self) -> list[ParameterLine]:
        """Each once: the shared factors, then the sources' own."""
        own = (p for source in self.sources for p in source.parameters if p.source)
        return [*self.factors.values(), *own]

    @property
    def facilities(self) -> list[SumLine]:
        parts = defaultdict(list)
        for source in self.result["sources"].values():
            parts[source["facility"]].append(source)
        sums = self.result["facilities"].items()
        return [SumLine(name, found, parts[name], self.up) for name, found in sums]

    @property
    def site(self) -> SumLine:
        parts = list(self.result["facilities"].values())
        return SumLine(_("Site total"), self.result["total"], parts, self.up)

"""The parts that every study's page and PDF are made of."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from apps.budgets.display.numbers import estimate, figure, freedom, with_unit
from apps.core.figures import aligned
from apps.studies.kinds.base import Design
from apps.studies.offers import deviations
from labunc.plots.scatter import Scatter

# Longer tables are cut short. The workbook has every row.
MOST_PRINTED_ROWS = 300

D = TypeVar("D", bound=Design[Any, Any, Any])


class Fact(NamedTuple):
    label: str
    text: str


class Figure(NamedTuple):
    svg: SafeString
    caption: str

    @classmethod
    def of(cls, plot: Scatter, caption: str) -> "Figure":
        return cls(SafeString(plot.svg()), caption)


class Cell(NamedTuple):
    text: str
    is_number: bool


@dataclass(frozen=True)
class Table:
    """The columns in `words` hold text, and the others figures."""

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    words: Sequence[int] = (0,)
    note: str = ""

    @property
    def left_out(self) -> int:
        return max(0, len(self.rows) - MOST_PRINTED_ROWS)

    def head(self) -> list[Cell]:
        return [
            Cell(_unbroken(text), at not in self.words) for at, text in enumerate(self.headings)
        ]

    def body(self) -> list[tuple[Cell, ...]]:
        columns = []
        for index, texts in enumerate(zip(*self.rows[:MOST_PRINTED_ROWS], strict=True)):
            is_number = index not in self.words
            columns.append([Cell(t, is_number) for t in (aligned(texts) if is_number else texts)])
        return list(zip(*columns, strict=True))


class Display(Generic[D]):
    """`headline`, `figures`, `tables` and `working` need a study without problems."""

    def __init__(self, design: D) -> None:
        self.design, self.study = design, design.study

    def settings(self) -> list[Fact]:
        """The options, in words."""
        raise NotImplementedError

    def headline(self) -> list[Fact]:
        raise NotImplementedError

    def figures(self) -> list[Figure]:
        raise NotImplementedError

    def tables(self) -> list[Table]:
        raise NotImplementedError

    def working(self) -> str:
        """How the figures follow from the data."""
        raise NotImplementedError

    def measured(self) -> list[Fact]:
        return [Fact(_("What was measured"), self.study.quantity), Fact(_("Unit"), self.study.unit)]

    def facts(self) -> list[Fact]:
        study = self.study
        facts = [
            Fact(_("Method"), study.method),
            *self.measured(),
            *self.settings(),
            Fact(_("Completed on"), str(study.performed_on or "")),
            Fact(_("How the data were obtained"), study.conditions),
        ]
        return [fact for fact in facts if fact.text]

    def problems(self) -> Iterator[str]:
        """Each with the row and column that it is about."""
        headings = {column.key: _(column.heading) for column in self.design.columns}
        for text, field in dict.fromkeys((n.text(_), n.field) for n in self.design.problems):
            match field.split("."):
                case ["rows", index, key]:
                    row = _("Row %(row)s") % {"row": int(index) + 1}
                    yield f"{row}, {headings[key]}: {text}"
                case ["rows"]:
                    yield ": ".join([_("Data"), text])
                case _:
                    yield text

    def for_budgets(self) -> Table | None:
        """Each standard deviation on offer, in the study's unit and relative to the mean."""
        sizes: dict[tuple[str, str], list[str]] = {}
        for each in deviations(self.design):
            row = sizes.setdefault((each.title, freedom(each.offer.spread.dof)), ["—", "—"])
            row[each.relative] = figure(100 * each.s if each.relative else each.s)
        if not sizes:
            return None
        return Table(
            _("For budgets"),
            [
                _("Source of variation"),
                titled("s", self.study.unit),
                titled(_("Relative s"), "%"),
                _("Degrees of freedom"),
            ],
            [[title, *row, dof] for (title, dof), row in sizes.items()],
            note=_(
                "A budget's input can be taken from an approved study: as a correction of 0 with "
                "s, or as a factor of 1 with the relative s."
            ),
        )

    def all_tables(self) -> list[Table]:
        return [*self.tables(), *filter(None, [self.for_budgets()])]

    def data(self) -> Table:
        """The rows as they were entered, without the columns that are empty."""
        rows = self.study.rows
        columns = [c for c in self.design.columns if any(c.key in row for row in rows)]
        return Table(
            _("Data"),
            ["#", *(titled(_(c.heading), self.design.unit_of(c)) for c in columns)],
            [
                [str(number), *(_typed(row.get(column.key, "")) for column in columns)]
                for number, row in enumerate(rows, 1)
            ],
            [0, *(at for at, c in enumerate(columns, 1) if c.kind in ("text", "readings"))],
        )

    def row_texts(self) -> list[str]:
        return [" | ".join(map(_typed, row.values())) for row in self.study.rows]

    def amount(self, number: float) -> str:
        return with_unit(figure(number), self.study.unit)

    @property
    def quantity_title(self) -> str:
        return titled(self.study.quantity or _("Result"), self.study.unit)


class PointsDisplay(Display[D]):
    """Of a study whose rows are points, with an x and a y."""

    def measured(self) -> list[Fact]:
        study = self.study
        return [
            Fact("x", ", ".join(filter(None, [study.quantity, study.unit]))),
            Fact("y", ", ".join(filter(None, [study.response, study.response_unit]))),
        ]

    @property
    def x_title(self) -> str:
        return titled(self.study.quantity or "x", self.study.unit)

    @property
    def y_title(self) -> str:
        return titled(self.study.response or "y", self.study.response_unit)


def titled(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


def probability(p: float) -> str:
    return "p < 0.001" if p < 0.001 else f"p = {p:.3f}"


def _unbroken(heading: str) -> str:
    """A narrow column may wrap before its unit, but not within it."""
    name, bracket, unit = heading.partition(" (")
    return format_html('{} <span class="nowrap">({}</span>', name, unit) if bracket else heading


def _typed(cell: str | float | list[float]) -> str:
    if isinstance(cell, list):
        return "; ".join(map(_typed, cell))
    return cell if isinstance(cell, str) else estimate(cell, 0)

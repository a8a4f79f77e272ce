"""One table of a procedure, as text."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from apps.budgets.models import BudgetVersion
from apps.core.figures import typeset
from apps.decisions.characteristics import Characteristic, folded
from apps.decisions.wording.figures import limits_text, range_text
from apps.laboratory.models import ScopeItem
from apps.procedures.budgets import budgets_of, result_unit
from apps.procedures.display import words
from apps.procedures.models import ProcedureVersion
from apps.procedures.plan import Measured, PointNotes, Section
from apps.reports.results import cells
from apps.reports.results.tables import Fit, PrintedColumn, Readings, Row
from labunc.metrology.rounding import plain
from labunc.metrology.units import convert_value
from labunc.notices import Refusal

Facts = dict[str, str]


@dataclass(frozen=True)
class ShownSection:
    index: int
    section: Section
    budget: BudgetVersion | None
    scope: ScopeItem | None
    limits: dict[str, Characteristic]  # by folded name

    @property
    def name(self) -> str:
        number, title = self.index + 1, "" if self.section.is_joined else self.section.table.title
        return ": ".join(filter(None, [_("Table %(number)s") % {"number": number}, title]))

    @property
    def source(self) -> str:
        table = self.section.table
        if table.budget:
            output = f": {table.output}" if self.budget and len(self.budget.outputs) > 1 else ""
            return f"{self.budget}{output}" if self.budget else "—"
        if table.statistic:
            return str(words.STATISTICS[table.statistic])
        if table.without_uncertainty or not any(row.U != "" for row in table.rows):
            return _("Typed, without an uncertainty")
        return _("Typed, with U at %(level)s %% from: %(source)s") % {
            "level": plain(float(table.level_percent)),
            "source": table.uncertainty_source,
        }

    @property
    def facts(self) -> Facts:
        table = self.section.table
        facts = {
            _("What is measured"): "\n".join(map(self._measured, self.section.measured)),
            _("Supplied otherwise"): "\n".join(self._supplied()),
            _("Accredited scope"): str(self.scope or _("Outside the scope")),
            pgettext("origin", "Measured by"): str(table.origin and words.ORIGINS[table.origin]),
            _("The LOQ is multiplied by"): table.dilution,
            _("Fitted curve"): _fit(table.fit) if table.fit else "",
            _("On the certificate"): "\n".join(filter(None, self._printing())),
        }
        return {label: text for label, text in facts.items() if text}

    @cached_property
    def points(self) -> list[Facts]:
        """Each row's cells by their headings, without the columns that are empty."""
        rows = [self._point(row) for row in self.section.table.rows]
        headings = dict.fromkeys(h for row in rows for h, text in row.items() if text)
        ordered = [heading for heading in (rows[0] if rows else []) if heading in headings]
        return [{heading: row[heading] for heading in ordered} for row in rows]

    @cached_property
    def _input_names(self) -> dict[str, str]:
        inputs = self.budget.sample_inputs if self.budget else []
        return {each.name: words.input_name(each) for each in inputs}

    @cached_property
    def _own_inputs(self) -> list[str]:
        section = self.section
        given = dict.fromkeys(name for row in section.table.rows for name in row.inputs)
        return [n for n in given if n != section.nominal_input and n not in section.results_taken]

    @cached_property
    def _parts(self) -> list[str]:
        return list(
            dict.fromkeys(name for row in self.section.table.rows for name in row.part_loqs)
        )

    def _point(self, row: Row) -> Facts:
        table, notes, name = self.section.table, self.section.notes_on(row), words.CELLS
        unit = result_unit(self.budget, table.output) if self.budget else row.unit
        nominal = _text(row.nominal) and f"{_text(row.nominal)} {table.nominal_unit or unit}"
        texts = {
            str(name["label"]): row.label,
            str(name["range"]): row.range,
            str(name["nominal"]): nominal,
        }
        for key in self._own_inputs:
            texts[self._input_names.get(key, key)] = _text(row.inputs.get(key, ""))
        for key in ("members", "unit", "U", "k", "decimals", "method"):
            texts[str(name[key])] = _text(getattr(row, key))
        texts[str(name["loq"])] = _text(row.loq) and f"{_text(row.loq)} {unit}"
        for key in self._parts:
            texts[_("LOQ of %(name)s") % {"name": key}] = _text(row.part_loqs.get(key))
        return texts | {
            _("Tolerance limit"): self._judging(row, table.nominal_unit or unit),
            _("Valid range"): valid_range(notes, unit),
            str(name["aliases"]): "; ".join(notes.aliases),
        }

    def _judging(self, row: Row, nominal_unit: str) -> str:
        chosen = self.section.table.characteristic_of(row)
        item = self.limits.get(folded(chosen or row.label))
        if item is None:
            return chosen or ""
        limits = limits_text(item)
        with suppress(Refusal):  # Without a usable nominal value, the formula stands.
            if item.mpe:
                point = convert_value(cells.number(row.nominal, ""), nominal_unit, item.unit)
                limits = range_text(item.limits(point, point), item.unit)
        return limits if item.name in (row.label, row.range) else f"{limits} ({item.name})"

    def _measured(self, measured: Measured) -> str:
        count = measured.count
        name = (
            self._input_names.get(measured.name, measured.name) if self.section.table.budget else ""
        )
        said = [
            str(words.PER[measured.per]),
            _("%(count)s readings") % {"count": count} if count > 1 else "",
            measured.heading and f"“{measured.heading}”",
            _("against the batch's own standards") if measured.is_calibrated_daily else "",
            valid_range(measured, ""),
        ]
        return ": ".join(filter(None, [name, " · ".join(filter(None, said))]))

    def _supplied(self) -> list[str]:
        section = self.section
        givers = (
            {section.nominal_input: _("The point's nominal value")} if section.nominal_input else {}
        )
        givers |= {
            n: _("The result “%(name)s”") % {"name": t} for n, t in section.results_taken.items()
        }
        return [f"{self._input_names.get(name, name)}: {giver}" for name, giver in givers.items()]

    def _printing(self) -> list[str]:
        table = self.section.table
        line = _("U as a function of the value") if table.with_uncertainty_line else ""
        if self.section.is_joined:
            return [_("Print it as a part of the table above"), line]
        return [
            " · ".join(map(_column, table.columns)),
            " · ".join(filter(None, [table.quantity, table.sign and str(words.SIGNS[table.sign])])),
            _("Give each row the prefix that suits it") if table.fits_prefixes else "",
            table.below_loq and f"{_('Word for a result under the LOQ')}: {table.below_loq}",
            line,
        ]


def sections_of(procedure: ProcedureVersion) -> list[ShownSection]:
    plan, specification = procedure.planned, procedure.specification
    budgets = budgets_of(plan)
    scope = ScopeItem.objects.in_bulk({section.table.scope for section in plan.sections} - {None})
    limits = {folded(item.name): item for item in specification.items} if specification else {}
    return [
        ShownSection(index, s, budgets.get(s.table.budget or 0), scope.get(s.table.scope), limits)
        for index, s in enumerate(plan.sections)
    ]


def valid_range(ranged: Measured | PointNotes, unit: str) -> str:
    if ranged.lowest is None and ranged.highest is None:
        return ""
    return range_text({"lower": ranged.lowest, "upper": ranged.highest}, unit)


def _text(cell: Readings | int | None) -> str:
    if isinstance(cell, list):
        return "; ".join(map(_text, cell))
    return typeset(plain(cell)) if isinstance(cell, float) else "" if cell is None else str(cell)


def _column(column: PrintedColumn) -> str:
    heading = column.heading or (column.key != "quantity" and str(words.PRINTED[column.key]))
    return f"{heading} [{column.name}]" if heading and column.name else heading or column.name


def _fit(fit: Fit) -> str:
    said = [
        _("%(y)s against %(x)s, of degree %(degree)s")
        % {"x": fit.x, "y": fit.y, "degree": fit.degree},
        ", ".join(fit.names),
        _("With the constant taken out as a factor") if fit.is_factored else "",
        f"{_('Step of its table')}: {plain(fit.step)}" if fit.step else "",
    ]
    return " · ".join(filter(None, said))

"""Add the tables to a draft, and their limits to its specification."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from django.utils import translation
from django.utils.translation import gettext

from apps.accounts.models import User
from apps.core.imports import Record, each_row
from apps.core.transactions import exclusive
from apps.decisions.characteristics import Characteristic, checked, folded
from apps.decisions.models import SpecificationVersion
from apps.procedures import sections, services
from apps.procedures.models import ProcedureVersion
from apps.procedures.pasting.columns import INPUT
from apps.procedures.pasting.points import Line, Source, unit_of
from apps.procedures.plan import PointNotes, Section, names_in
from apps.reports.models import Language
from apps.reports.results.tables import Row
from apps.versions import drafts
from apps.versions import services as versions
from labunc.metrology.schema import parse
from labunc.notices import N_, Refusal


@dataclass(frozen=True)
class Choices:
    """What a table of points does not say. The last two are for a new specification."""

    sources: Sequence[Source]
    sign: str
    source_kind: str
    source_reference: str


@dataclass
class _Point:
    row: Row
    limits: dict[str, Any]
    notes: PointNotes


@dataclass
class _Table:
    section: Section
    points: list[_Point] = field(default_factory=list)
    has_names: bool = False


@exclusive()
def add_points(
    actor: User, draft: ProcedureVersion, choices: Choices, records: list[Record]
) -> ProcedureVersion:
    """A table for each source that any line belongs to. A refusal's field is "rows.N"."""
    draft.refresh_from_db()
    tables: dict[Source, _Table] = {}
    each_row(records, lambda record: _add_line(draft, choices, tables, record, records))
    points = [point for table in tables.values() for point in table.points]
    _find_limits(draft, points)
    characteristics = _name_limits(draft, points)
    added: list[Section] = []
    for source, table in tables.items():
        added.append(_finished(table, source, choices.sign, added[-1] if added else None))
    plan = draft.planned
    content: dict[str, Any] = {"plan": plan.with_sections([*plan.sections, *added])}
    if characteristics:
        content["specification"] = _specification(actor, draft, choices, characteristics)
    return services.save(actor, draft, draft.revision, **content)


def _add_line(
    draft: ProcedureVersion,
    choices: Choices,
    tables: dict[Source, _Table],
    record: Record,
    records: list[Record],
) -> None:
    line = Line(record, _source_of(record, choices.sources))
    if not (line["label"] or line["points"]):
        raise Refusal.of("missing", N_("Name the point, or give its nominal value."))
    if line.source not in tables:
        tables[line.source] = _Table(_section(line, records))
    table, limits = tables[line.source], line.limits(is_error=bool(choices.sign))
    if limits:
        parse(Characteristic, limits | {"name": "-"})
    aliases = names_in(line["aliases"]) if len(line["points"]) < 2 else []
    notes = parse(PointNotes, {"aliases": aliases})
    table.points += [_Point(row, limits, notes) for row in line.rows(draft, table.section)]
    table.has_names |= bool(line["label"])


def _source_of(record: Record, sources: Sequence[Source]) -> Source:
    if len(sources) == 1:
        return sources[0]
    suited = [source for source in sources if source.measures(unit_of(record))]
    if len(suited) != 1:
        message = N_(
            "The unit “%(unit)s” must suit exactly one of the chosen budgets, and it suits "
            "%(count)s."
        )
        raise Refusal.of("unit_mismatch", message, unit=unit_of(record), count=len(suited))
    return suited[0]


def _section(line: Line, records: list[Record]) -> Section:
    budget, names = line.source.budget, line.source.input_units
    if budget is None:
        return sections.typed_section()
    supplied = {n for n in names if any(r.values.get(INPUT + n) is not None for r in records)}
    section = sections.budget_section(budget, line.source.output, supplied)
    if line["points"] and not section.nominal_input:
        return section.with_table(nominal_unit=line.record.units["points"] or line.unit)
    return section


def _finished(table: _Table, source: Source, sign: str, above: Section | None) -> Section:
    rows = [point.row for point in table.points]
    names = {row.characteristic for row in rows}
    settings: dict[str, Any] = {"sign": sign, "fits_prefixes": any(row.range for row in rows)}
    is_by_range = all(row.range and row.characteristic == row.range for row in rows)
    if all(row.characteristic == row.label for row in rows):
        settings["characteristic_by_label"] = True
    elif len(names) == 1 and not is_by_range:
        settings["characteristic"] = names.pop()
    if settings.keys() & {"characteristic", "characteristic_by_label"}:
        rows = [row.model_copy(update={"characteristic": ""}) for row in rows]
    section = table.section.with_table(rows=rows, **settings)
    is_joined = False
    if sign and source.budget:
        columns = sections.usual_columns(section, source.budget, shows_labels=table.has_names)
        section = section.with_table(columns=columns)
    if above and source.budget:
        is_joined = above.table.columns == section.table.columns
    notes = {point.row.label: point.notes for point in table.points if point.notes.aliases}
    return section.model_copy(
        update={"notes": notes, "is_joined": is_joined, "is_judged_by_range": is_by_range}
    )


def _find_limits(draft: ProcedureVersion, points: list[_Point]) -> None:
    """A point is judged by the characteristic that has its name, or that of its range."""
    names = draft.specification.characteristic_names if draft.specification else []
    known = {folded(name): name for name in names}
    for point in points:
        name = known.get(folded(point.row.label)) or known.get(folded(point.row.range), "")
        point.row = point.row.model_copy(update={"characteristic": name})


def _name_limits(draft: ProcedureVersion, points: list[_Point]) -> list[dict[str, Any]]:
    """Limits are named after their range, or else after the error, or else after each point.

    Each point's row is given the name of its limits.
    """
    with translation.override("ko" if draft.language == Language.KOREAN else "en"):
        error = gettext("Error of indication")
    groups = defaultdict(list)
    for point in (point for point in points if point.limits):
        groups[point.row.range or (error if point.limits["applies_to"] == "error" else "")].append(
            point
        )
    characteristics: dict[str, dict[str, Any]] = {}
    for shared_name, group in groups.items():
        are_alike = all(point.limits == group[0].limits for point in group)
        for point in group:
            name = shared_name if shared_name and are_alike else point.row.label
            if characteristics.setdefault(name, point.limits) != point.limits:
                message = N_("Another point is called “%(name)s” too. Give each its own name.")
                raise Refusal.of("invalid_value", message, name=name)
            point.row = point.row.model_copy(update={"characteristic": name})
    return [{"name": name, **limits} for name, limits in characteristics.items()]


def _specification(
    actor: User, draft: ProcedureVersion, choices: Choices, characteristics: list[dict[str, Any]]
) -> SpecificationVersion:
    """The draft's own with these added, or a new one. Limits that it has must be the same."""
    wanted, specification = checked(characteristics), draft.specification
    if specification is None:
        new = SpecificationVersion(
            name=draft.name,
            source_kind=choices.source_kind,
            source_reference=choices.source_reference,
            characteristics=wanted,
        )
        return versions.create(actor, new)
    present = {folded(item.name): item for item in specification.items}
    lacking = []
    for item in wanted:
        known = present.get(folded(item["name"]))
        if known is None and specification.is_editable:
            lacking.append(item)
        elif known is None or known != parse(Characteristic, item | {"name": known.name}):
            message = N_(
                "%(label)s does not have these limits for “%(name)s”. Change the specification "
                "first, or leave out the columns of limits."
            )
            raise Refusal.of("conflict", message, label=specification.label, name=item["name"])
    if lacking:
        listed = checked([*specification.characteristics, *lacking])
        drafts.save(actor, specification, specification.revision, characteristics=listed)
    return specification

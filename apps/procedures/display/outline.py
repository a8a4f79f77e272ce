"""What a procedure says besides its tables, and how two versions differ."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from apps.procedures.display.sections import Facts, ShownSection, sections_of
from apps.procedures.models import ProcedureVersion
from apps.procedures.plan import Plan
from apps.reports.models import Report
from apps.suppliers.registry import describe
from apps.trueness.models import Chart
from apps.versions.reviews import Change


def settings_of(procedure: ProcedureVersion) -> Facts:
    def label(name: str) -> str:
        return str(getattr(Report._meta.get_field(name), "verbose_name", name))

    extras = [label(name) for name in ("with_plots", "with_budgets") if getattr(procedure, name)]
    facts = {
        label("kind"): procedure.get_kind_display(),
        label("language"): procedure.get_language_display(),
        _("Adjustment"): _("As found and as left") if procedure.planned.has_stages else "",
        label("verdict_words"): procedure.specification and procedure.get_verdict_words_display(),
        **{label(name): text for name, text in procedure.words},
        _("On the certificate"): "\n".join(extras),
    }
    return {name: text for name, text in facts.items() if text}


def aids_of(plan: Plan) -> Facts:
    """The equipment by its role, and each control's charts."""
    charts = Chart.objects.in_bulk(plan.chart_ids)
    facts = {r.name: describe(r.standard) or _("Chosen for each batch") for r in plan.roles}
    for control in plan.controls:
        lines = (f"{label}: {charts.get(pk, '—')}" for label, pk in control.charts.items())
        facts[f"{_('Control sample')} {control.name}"] = "\n".join(lines)
    return facts


def outline(procedure: ProcedureVersion) -> Facts:
    facts = _apart_from_tables(procedure)
    for shown in sections_of(procedure):
        facts |= _of_the_table(shown)
        facts |= {label: _lines(cells) for label, cells in _points([shown]).items()}
    return facts


def compare(before: ProcedureVersion, after: ProcedureVersion) -> list[Change]:
    """Points are matched by name, and of each only the cells that differ are shown."""
    old, new = sections_of(before), sections_of(after)
    changes = list(_differences(_apart_from_tables(before), _apart_from_tables(after)))
    old_tables, new_tables = (
        {label: text for shown in tables for label, text in _of_the_table(shown).items()}
        for tables in (old, new)
    )
    changes += _differences(old_tables, new_tables)
    old_points, new_points = _points(old), _points(new)
    for label in new_points | old_points:
        if cells := list(_differences(old_points.get(label, {}), new_points.get(label, {}))):
            was, is_now = ({c.label: c.before for c in cells}, {c.label: c.after for c in cells})
            changes.append(Change(label, _lines(was), _lines(is_now)))
    orders = [
        [p for p in points if p in old_points and p in new_points]
        for points in (old_points, new_points)
    ]
    if orders[0] != orders[1]:
        changes.append(Change(_("Order of the points"), *map("\n".join, orders)))
    changes += _differences(_of_the_mapping(before), _of_the_mapping(after))
    return changes


def _apart_from_tables(procedure: ProcedureVersion) -> Facts:
    facts = {_("Name"): procedure.name, _("Specification"): str(procedure.specification or "")}
    return facts | settings_of(procedure) | aids_of(procedure.planned)


def _of_the_mapping(procedure: ProcedureVersion) -> Facts:
    """What each text of a file is taken for."""
    facts: Facts = {}
    for part in procedure.file_mapping.model_dump().values():
        for text, meaning in part.items():
            said = meaning.values() if isinstance(meaning, dict) else [meaning]
            label = f"{_('How files are read')} · “{text}”"
            facts[label] = " · ".join(filter(None, [facts.get(label), *said])) or "—"
    return facts


def _of_the_table(shown: ShownSection) -> Facts:
    table = _("Table %(number)s") % {"number": shown.index + 1}
    facts = {_("Heading"): shown.section.table.title, _("Results"): shown.source, **shown.facts}
    return {f"{table} · {label}": text for label, text in facts.items()}


def _points(sections: list[ShownSection]) -> dict[str, Facts]:
    points = {}
    for shown in sections:
        for row, cells in zip(shown.section.table.rows, shown.points, strict=True):
            own = {
                heading: text for heading, text in cells.items() if heading != _("Point or analyte")
            }
            points[f"“{row.label}”"] = {_("Table"): str(shown.index + 1), **own}
    return points


def _differences(old: Facts, new: Facts) -> Iterator[Change]:
    for label in new | old:
        if old.get(label, "") != new.get(label, ""):
            yield Change(label, old.get(label, ""), new.get(label, ""))


def _lines(cells: Facts) -> str:
    return "\n".join(f"{heading}: {text}" for heading, text in cells.items() if text)

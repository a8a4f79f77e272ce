"""A draft's problems and doubts, as its page lists them."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.procedures.models import ProcedureVersion
from apps.procedures.plan import Plan
from labunc.notices import Notice

_MOST_POINTS_NAMED = 4


@dataclass(frozen=True)
class Remark:
    """`url` is the page on which it can be mended."""

    place: str
    text: str
    url: str


def remarks(procedure: ProcedureVersion, notices: Iterable[Notice]) -> list[Remark]:
    """What is said of many points is said once."""
    plan, points = procedure.planned, defaultdict[Remark, list[str]](list)
    for notice in notices:
        place, url, point = _located(procedure, plan, notice.field)
        points[Remark(place, notice.text(_), url)] += filter(None, [point])
    return [Remark(_with_points(r.place, named), r.text, r.url) for r, named in points.items()]


def _located(procedure: ProcedureVersion, plan: Plan, field: str) -> tuple[str, str, str]:
    match field.split("."):
        case ["plan", "sections", index, *within]:
            table, point = _("Table %(number)s") % {"number": int(index) + 1}, ""
            if within[:2] == ["table", "rows"] and within[2:]:
                row = plan.sections[int(index)].table.rows[int(within[2])]
                point = row.label or f"#{int(within[2]) + 1}"
            return table, reverse("procedures:table", args=[procedure.pk, index]), point
        case ["plan", "sections"]:
            return _("Results"), procedure.url("add_table"), ""
        case ["plan", *_within]:
            return _("Equipment and controls"), procedure.url("aids"), ""
    return _("Particulars"), procedure.url("edit"), ""


def _with_points(place: str, points: list[str]) -> str:
    named = list(dict.fromkeys(points))
    if (more := len(named) - _MOST_POINTS_NAMED) > 0:
        named[_MOST_POINTS_NAMED:] = [_("and %(count)s more") % {"count": more}]
    return f"{place} ({'; '.join(named)})" if named else place

"""The figures of a statement of conformity."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import Any

from django.utils.safestring import SafeString, mark_safe

from apps.decisions.wording.figures import quantity, shown_acceptance
from apps.reports.presentation import STAGES, point_name
from apps.reports.results.rows import Json
from labunc.notices import N_
from labunc.plots import conformity
from labunc.plots.conformity import Legend, Limit, Point

STRIPS_PER_FIGURE = 8


def figures(content: Json, words: Callable[[str], str]) -> list[SafeString]:
    """A series for each characteristic with several points; a strip for each of the others."""
    legend = Legend(*map(words, (N_("Tolerance limit"), N_("Acceptance limit"), N_("Result ± U"))))
    groups = defaultdict(list)
    for table in content["tables"]:
        stage = words(STAGES[table["stage"]]) if table["stage"] else ""
        for row in table["rows"]:
            if row.get("decision") and "display" in row:
                groups[stage, table["title"], row["characteristic"], row["unit"]].append(row)
    drawn, single = [], []
    for (stage, title, name, unit), rows in groups.items():
        label = f"{name} ({unit})" if unit else name
        if len(rows) == 1:
            single.append(_point(rows[0], " · ".join(filter(None, [stage, label]))))
            continue
        # Readings at far-apart points would hide their limits; their deviations do not.
        shifted = len({row["decision"]["specification"]["nominal"] for row in rows}) > 1
        deviation = words(N_("Deviation from nominal")) if shifted else ""
        axis = " · ".join(filter(None, [stage, title != name and title, label, deviation]))
        points = [_point(row, point_name(row), shifted=shifted) for row in rows]
        drawn.append(conformity.series(points, axis, legend))
    for start in range(0, len(single), STRIPS_PER_FIGURE):
        drawn.append(conformity.strips(single[start : start + STRIPS_PER_FIGURE], legend))
    return [mark_safe(svg) for svg in drawn]


def _point(row: Json, label: str, *, shifted: bool = False) -> Point:
    tolerance, acceptance = row["decision"]["specification"], row["decision"]["acceptance"]
    origin = tolerance["nominal"] if shifted else 0

    def limits(exact: Mapping[str, Any], shown: Any) -> tuple[Limit | None, Limit | None]:
        lower, upper = (
            None if exact[side] is None else Limit(exact[side] - origin, quantity(shown[side]))
            for side in ("lower", "upper")
        )
        return lower, upper

    low, high = row["interval"]
    return Point(
        label,
        row["value"] - origin,
        (low - origin, high - origin),
        row["verdict"],
        limits(tolerance, tolerance),
        limits(acceptance, shown_acceptance(row["decision"])) if acceptance else None,
    )

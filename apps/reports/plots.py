"""The figures of a statement of conformity."""

from collections import defaultdict
from collections.abc import Callable

from django.utils.safestring import SafeString, mark_safe

from apps.core.figures import typeset
from apps.reports.columns import limits_of
from apps.reports.presentation import STAGES
from apps.reports.snapshot import Result, Sides, Snapshot
from labunc.notices import N_
from labunc.plots import conformity
from labunc.plots.conformity import Legend, Limit, Point

STRIPS_PER_FIGURE = 8


def figures(snapshot: Snapshot, words: Callable[[str], str]) -> list[SafeString]:
    """A series for each characteristic with several points; a strip for each of the others."""
    if not snapshot.with_plots:
        return []
    legend = Legend(*map(words, (N_("Tolerance limit"), N_("Acceptance limit"), N_("Result ± U"))))
    groups = defaultdict(list)
    for table in snapshot.tables:
        stage = words(STAGES[table.stage]) if table.stage else ""
        for row in table.rows:
            if row.decision and row.display:
                groups[stage, table.title, row.characteristic, row.unit].append(row)
    drawn, single = [], []
    for (stage, title, name, unit), rows in groups.items():
        label = f"{name} ({unit})" if unit else name
        if len(rows) == 1:
            single.append(_point(rows[0], " · ".join(filter(None, [stage, label]))))
            continue
        # Readings at far-apart points would hide their limits. Their deviations do not.
        shifted = len({row.decision and row.decision.specification.nominal for row in rows}) > 1
        deviation = words(N_("Deviation from nominal")) if shifted else ""
        axis = " · ".join(filter(None, [stage, title if title != name else "", label, deviation]))
        is_one_name = len({row.label for row in rows}) == 1 and all(row.nominal for row in rows)
        names = [row.nominal_with_unit if is_one_name else row.name for row in rows]
        points = [_point(*pair, shifted=shifted) for pair in zip(rows, names, strict=True)]
        drawn.append(conformity.series(points, axis, legend))
    for start in range(0, len(single), STRIPS_PER_FIGURE):
        drawn.append(conformity.strips(single[start : start + STRIPS_PER_FIGURE], legend))
    return [mark_safe(svg) for svg in drawn]


def _point(row: Result, label: str, *, shifted: bool = False) -> Point:
    assert row.decision is not None
    assert row.value is not None
    assert row.interval is not None
    tolerance, acceptance = row.decision.specification, row.decision.acceptance
    printed = limits_of(row, row.decision)
    origin = (tolerance.nominal or 0) if shifted else 0

    def limit(at: float | None, text: str | None) -> Limit | None:
        return None if at is None else Limit(at - origin, typeset(text or ""))

    def limits(exact: Sides[float], texts: Sides[str]) -> tuple[Limit | None, Limit | None]:
        return limit(exact.lower, texts.lower), limit(exact.upper, texts.upper)

    return Point(
        label,
        row.value - origin,
        (row.interval[0] - origin, row.interval[1] - origin),
        row.decision.verdict,
        limits(tolerance, printed.tolerance),
        limits(acceptance, printed.acceptance) if acceptance and printed.acceptance else None,
    )

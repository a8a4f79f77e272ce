"""What `budgets/comparisons.html` shows of one sweep by both methods."""

from collections.abc import Mapping
from typing import Any

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from apps.budgets import what_if
from apps.budgets.display.numbers import figure, grouped, percent
from apps.budgets.monte_carlo.models import Comparison
from apps.core.figures import aligned
from apps.jobs.models import Job
from labunc.metrology.rounding import plain, round_like
from labunc.plots.ratio import ratio_plot


def comparison(record: Comparison, document: Mapping[str, Any]) -> dict[str, Any]:
    """`document` is the budget as it is now."""
    question, jobs = record.question, record.points
    across = what_if.levers(record.document)[question["vary"]].caption
    labels = [_label(coverage) for coverage in question["coverages"]]
    points = [job.payload["at"] for job in jobs]
    found: list[list[Any]] = [
        [job.result[n] if job.result else {} for job in jobs] for n in range(len(labels))
    ]
    curves = {
        label: [row.get("ratio") for row in rows] for label, rows in zip(labels, found, strict=True)
    }
    columns = [[figure(point) for point in points]]
    for rows in found:
        columns += map(list, zip(*map(_cells, rows), strict=True))
    up = _("Monte Carlo half-width ÷ first-order U")
    return {
        "title": f"{question['output']}: {across}",
        "job": record.jobs.under_way(),
        "first": jobs[0],
        "is_stale": record.document != document,
        "is_cancelled": any(job.state == Job.State.CANCELLED for job in jobs),
        "errors": [(figure(job.payload["at"]), job.errors[0]) for job in jobs if job.errors],
        "plot": SafeString(ratio_plot(points, curves, across, up, question["logarithmic"])),
        "labels": labels,
        "rows": list(zip(*map(aligned, columns), strict=True)),
        "trials": grouped(question["trials"]),
        "seed": str(question["seed"]),
    }


def _label(coverage: Mapping[str, Any]) -> str:
    level = percent(coverage.get("probability", 0.95))
    return f"{level}, k = {plain(coverage['k'])}" if "k" in coverage else level


def _cells(row: Mapping[str, Any]) -> list[str]:
    if not row:
        return ["—"] * 3
    ratio = "—" if row["ratio"] is None else round_like(row["ratio"], "0.01")
    return [figure(row["U"]), figure(row["half_width"]), ratio]

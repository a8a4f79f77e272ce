"""The scores of the approved rounds over time."""

from collections.abc import Iterator

from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from apps.decisions.characteristics import folded
from apps.laboratory.models import ScopeItem
from apps.proficiency.display import score_text
from apps.proficiency.models import Round
from apps.proficiency.results import SYMBOLS, Outcome, ScoreName
from labunc.plots.scores import ScorePoint, scores_plot

LATEST_ROUNDS = 100


class Trend:
    def __init__(self, analyte: str = "", scope_item: ScopeItem | None = None) -> None:
        rounds = (scope_item.rounds if scope_item else Round.objects).approved().defer("entries")
        rows = [
            (record, outcome)
            for record in reversed(rounds[:LATEST_ROUNDS])
            for outcome in record.outcomes
            if not scope_item or outcome.scope_item == scope_item.pk
        ]
        names = {folded(each.measured.analyte): each.measured.analyte for _record, each in rows}
        self.analytes = sorted(names.values(), key=folded)
        self.rows = [
            row for row in rows if folded(analyte) in ("", folded(row[1].measured.analyte))
        ]

    def figures(self) -> Iterator[SafeString]:
        plots: list[tuple[str, tuple[ScoreName, ...], int | None, int]] = [
            (_("z, or z′ where that counts"), ("z", "z_prime"), 2, 3),
            ("ζ", ("zeta",), 2, 3),
            ("En", ("En",), None, 1),
        ]
        for label, names, warning_line, action_line in plots:
            if points := [point for row in self.rows if (point := _point(*row, names))]:
                yield mark_safe(scores_plot(points, warning_line, action_line, label))


def _point(record: Round, outcome: Outcome, names: tuple[ScoreName, ...]) -> ScorePoint | None:
    for name in names:
        if (score := outcome.scores.get(name)) and score.counts:
            shown = score_text(score)
            title = f"{record.label} · {outcome.measured.name}: {SYMBOLS[name]} = {shown}"
            series = folded(outcome.measured.analyte)
            return ScorePoint(record.measured_on, score.value, score.signal, series, title)
    return None

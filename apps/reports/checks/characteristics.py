"""Checks that each result is judged against the characteristic that it is a result of."""

import re
from collections.abc import Iterator
from difflib import SequenceMatcher
from functools import lru_cache

from apps.decisions.characteristics import Characteristic, folded
from apps.reports.checks.analytes import analyte_of
from apps.reports.results.judging import Judge
from apps.reports.results.rows import ComputedRow
from apps.reports.results.work import ComputedTable, Work
from labunc.findings import Finding, hold, stop, warning
from labunc.notices import N_, Notice, Refusal

# "Sulfur dioxide" is this like "Sulphur dioxide", and "Nitrogen dioxide" is not.
_ALIKE = 0.85


def check(work: Work) -> Iterator[Finding]:
    if (judge := work.judge) is None:
        return
    for table in work.tables:
        yield from _of_the_table(judge, table)
        for row in table.rows:
            if row.result.omitted:
                continue
            if row.characteristic is None:
                yield from _left_out(work, judge, table, row)
            elif table.entered.characteristic_of(row.entered) is not None:
                yield from _named_otherwise(judge, row, row.characteristic)
            else:
                message = N_(
                    "“%(name)s” is in the agreed specification, so it is judged although its "
                    "table is set to no statement."
                )
                yield warning(row.notice("judged_by_name", message, name=row.characteristic.name))


def _named_otherwise(judge: Judge, row: ComputedRow, item: Characteristic) -> Iterator[Finding]:
    label = row.result.label
    named = judge.named(label)
    if named and named is not item:
        message = N_("This row is named “%(label)s”, but is judged against “%(name)s”.")
        yield stop(
            row.notice("other_characteristic", message, "label", label=label, name=item.name)
        )
    elif not named and (other := _only_suggests_another(judge, label, {item.name})):
        message = N_("“%(label)s” reads like “%(other)s”, but is judged against “%(name)s”.")
        values = {"label": label, "other": other, "name": item.name}
        yield warning(row.notice("other_characteristic", message, "label", **values))


def _of_the_table(judge: Judge, table: ComputedTable) -> Iterator[Finding]:
    """Its heading, or its budget's name, may give away that the wrong one was chosen."""
    judged = {row.characteristic.name for row in table.rows if row.characteristic}
    if not judged:
        return
    name, title = ", ".join(sorted(judged)), table.entered.title
    named = judge.named(title)
    if named and table.entered.characteristic and named.name not in judged:
        message = N_("This table is headed “%(label)s”, but is judged against “%(name)s”.")
        notice = Notice.of("other_characteristic", message, field="title", label=title, name=name)
        yield stop(notice).under(table.path)
        return
    for label in (title, table.budget.name if table.budget else ""):
        if other := _only_suggests_another(judge, label, judged):
            message = N_("“%(label)s” reads like “%(other)s”, but is judged against “%(name)s”.")
            notice = Notice.of("other_characteristic", message, label=label, other=other, name=name)
            yield warning(notice).under(table.path)


def _left_out(
    work: Work, judge: Judge, table: ComputedTable, row: ComputedRow
) -> Iterator[Finding]:
    """A result that is not judged, seems to be of a characteristic, and would not pass it."""
    entered = table.entered
    names = {*_suggested(judge, row.result.label), *_suggested(judge, entered.title)}
    names |= {
        other.characteristic
        for other in work.entered
        if entered.budget and (other.budget, other.output) == (entered.budget, entered.output)
    }
    for item in (item for item in judge.characteristics if item.name in names):
        try:
            decision = judge.decide(item, row.measurement, row.nominal)
        except Refusal:  # Its unit shows it to be a result of something else.
            continue
        if decision and decision.verdict not in ("pass", "no_statement"):
            message = N_(
                "“%(point)s” is not judged, but seems to be a result of “%(name)s”, and would not "
                "pass its limits."
            )
            yield hold(row.notice("not_judged", message, point=row.result.name, name=item.name))


def _only_suggests_another(judge: Judge, text: str, own: set[str]) -> str | None:
    suggested = _suggested(judge, text)
    return suggested[0] if suggested and not own & set(suggested) else None


def _suggested(judge: Judge, text: str) -> list[str]:
    return [item.name for item in judge.characteristics if text and _reads_like(text, item.name)]


@lru_cache(maxsize=4096)
def _reads_like(text: str, name: str) -> bool:
    """Whether the text holds the name as whole words, or is another spelling or name of it."""
    if (analyte := analyte_of(text)) and analyte == analyte_of(name):
        return True
    if re.search(rf"(?<!\w){re.escape(name.casefold())}(?!\w)", text.casefold()):
        return len(name) > 1 or not name.isascii()
    # Ranges and points are told apart by a single digit.
    if re.findall(r"\d+", text) != re.findall(r"\d+", name):
        return False
    matcher = SequenceMatcher(None, folded(text), folded(name))
    return matcher.quick_ratio() >= _ALIKE and matcher.ratio() >= _ALIKE

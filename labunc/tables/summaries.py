"""Which rows of a table are statistics of the others.

A row is one if its label is certain. Anything less needs a second witness: the arithmetic, the
company of other statistics, or its place at the foot.
"""

from collections import Counter
from dataclasses import dataclass
from itertools import groupby

from labunc.tables.keys import Keys
from labunc.tables.sheet import Row
from labunc.tables.statistics import (
    MEAN,
    SCATTER,
    SUM,
    Certainty,
    Formula,
    decimals,
    is_statistic_of,
    is_summary,
    label_of,
)

# Cells that the arithmetic may visit in one table, so that a hostile one is still read quickly.
_MOST_WORK = 1_000_000


@dataclass(frozen=True)
class Summaries:
    """By row number. The `doubtful` stay in the table, but deserve a look."""

    labelled: set[int]
    unlabelled: set[int]
    doubtful: set[int]


@dataclass(frozen=True)
class _Claim:
    """What a row's label says of it. A `remark` stands beside a reading of the row's own."""

    text: str
    column: int
    certainty: Certainty
    formulas: tuple[Formula, ...]
    is_remark: bool


def find_summaries(rows: list[Row]) -> Summaries:
    return _Search(rows).run()


class _Search:
    def __init__(self, rows: list[Row]) -> None:
        self.rows, self.keys, self.work = rows, Keys.of(rows), 0
        self.claims = self._claims()
        self.summaries = Summaries(set(), set(), set())
        self.data: list[Row] = []
        self.group: list[Row] = []  # the data that the next statistic would be of
        self.is_after_summary = False
        self.label_column = -1

    def run(self) -> Summaries:
        runs = [list(run) for _, run in groupby(self.rows, lambda r: r.number in self.claims)]
        last = max((r.number for r in self.rows if r.has_values and not self._claim(r)), default=0)
        for run in runs:
            if self._claim(run[0]):
                self._take_labelled(run, is_foot=run[0].number > last)
            else:
                self._take_plain(run)
        self._find_bare_mean()
        return self.summaries

    def _claim(self, row: Row) -> _Claim | None:
        return self.claims.get(row.number)

    def _claims(self) -> dict[int, _Claim]:
        claims: dict[int, _Claim] = {}
        keys_seen: set[str] = set()
        for above, row in zip([None, *self.rows], self.rows, strict=False):
            key = row[self.keys.column].text
            is_new = self.keys.fits(row) and key not in keys_seen
            keys_seen.add(key)
            if claim := self._strongest(row, is_new):
                claims[row.number] = claim
            elif above and (claim := claims.get(above.number)) and _is_label_of(above, row):
                claims[row.number] = _Claim("", -1, claim.certainty, claim.formulas, False)
        return _without_subjects(claims, len(self.rows))

    def _strongest(self, row: Row, has_new_key: bool) -> _Claim | None:
        words = ((i, cell.text) for i, cell in row.cells.items() if not cell.is_value)
        labels = [(label, i, text) for i, text in words if (label := label_of(text))]
        if not labels:
            return None
        label, column, text = max(labels, key=lambda labelled: labelled[0].certainty)
        numbers = [i for i, cell in row.cells.items() if cell.number and not self._is_key(i)]
        follows_a_reading = bool(numbers) and numbers[0] < column
        is_remark = follows_a_reading and (has_new_key or numbers[-1] > column)
        if has_new_key and column != self.keys.column and label.certainty < Certainty.CERTAIN:
            is_remark = True
        is_in_series = has_new_key and self.keys.are_regular
        is_raised = is_summary(text) and not is_in_series
        certainty = max(label.certainty, Certainty.LIKELY) if is_raised else label.certainty
        return _Claim(text, column, certainty, label.formulas, is_remark)

    def _is_key(self, column: int) -> bool:
        return bool(self.keys.shape) and column == self.keys.column

    def _take_labelled(self, run: list[Row], is_foot: bool) -> None:
        """The first row that is surely a statistic takes the labelled rows around it along."""
        for index, row in enumerate(run):
            claim = self.claims[row.number]
            if self._is_sure(row, claim, is_foot):
                self._add_summary(row, self.summaries.labelled)
                self.label_column = claim.column
                for earlier in reversed(run[:index]):
                    if not (self.data and self.data[-1] is earlier and self._is_likely(earlier)):
                        break
                    self.summaries.labelled.add(self.data.pop().number)
                    self.summaries.doubtful.discard(self.group.pop().number)
                self._take_unknown_above(row, claim)
            else:
                self._add_data(row)
                is_wordy = claim.certainty > Certainty.POSSIBLE or len(claim.text.split()) > 1
                if is_wordy and claim.formulas and not claim.is_remark and len(self.data) > 2:
                    self.summaries.doubtful.add(row.number)

    def _take_unknown_above(self, row: Row, claim: _Claim) -> None:
        """The row above a statistic is one too if it adds up, and the statistic leaves it out."""
        if len(self.group) < 3 or self.group[-1].number < row.number - 2:
            return
        *above, last = self.group
        if (
            self._adds_up(last, above, (*MEAN, *SUM, *SCATTER, len))
            and self._adds_up(row, above, claim.formulas, claim.column)
            and not self._adds_up(row, self.group, claim.formulas, claim.column)
        ):
            self.summaries.unlabelled.add(self.group.pop().number)
            self.data.pop()

    def _is_likely(self, row: Row) -> bool:
        claim = self.claims[row.number]
        is_named = claim.certainty > Certainty.POSSIBLE or self.keys.is_odd(row)
        # Among several other words, "min" or "s" is a unit or a name.
        words = sum(not cell.is_value for cell in row.cells.values())
        return is_named and words <= 2 and not claim.is_remark

    def _is_sure(self, row: Row, claim: _Claim, is_foot: bool) -> bool:
        if claim.is_remark:
            # "max" beside the largest reading is true of it, and leaves it a reading.
            return min not in claim.formulas and self._follows(row, claim.formulas, claim.column)
        is_in_line = self.is_after_summary and claim.column in (
            self.label_column,
            min(row.cells),
            -1,
        )
        if claim.certainty is Certainty.CERTAIN or is_in_line:
            return True
        if is_foot and len(self.data) > 1 and self._is_likely(row):
            return True
        return self._follows(row, claim.formulas, claim.column)

    def _take_plain(self, run: list[Row]) -> None:
        """A row whose label is unknown or missing must both look odd and add up."""
        for row in run:
            is_odd = row.has_values and self.keys.is_no_sample(row)
            is_after_sample = bool(self.group) and self.keys.fits(self.group[-1])
            if is_odd and (
                self.is_after_summary or (is_after_sample and self._follows(row, MEAN + SUM))
            ):
                self._add_summary(row, self.summaries.unlabelled)
            else:
                if self.is_after_summary and row.has_values and not self.keys.are_regular:
                    self._doubt_if_last(row, run)
                self._add_data(row)

    def _doubt_if_last(self, row: Row, run: list[Row]) -> None:
        if run[-1] is self.rows[-1] and len(run) < len(self.group):
            self.summaries.doubtful.add(row.number)

    def _find_bare_mean(self) -> None:
        """A last row that is the mean, and is set apart, has more digits or has s below it."""
        if self.is_after_summary or len(self.data) < 4:
            return
        for count in (2, 1):
            above, (row, *rest) = self.data[:-count], self.data[-count:]
            is_sample = self.keys.fits(row) and not rest
            if is_sample or not self._adds_up(row, above, MEAN):
                continue
            is_apart = row.is_apart and not any(other.is_apart for other in above[1:])
            is_longer = any(
                decimals(cell) > 1 + max(decimals(other[i]) for other in above)
                for i, cell in row.cells.items()
            )
            if self._is_scatter(rest[0], above) if rest else is_apart or is_longer:
                self.summaries.unlabelled.update(other.number for other in (row, *rest))
                return

    def _is_scatter(self, row: Row, above: list[Row]) -> bool:
        """Among readings about zero, their s would pass for one of them."""
        column = max(row.cells)
        is_far = all(abs(other[column].size) > 2 * abs(row[column].size) for other in above)
        return is_far and self._adds_up(row, above, SCATTER)

    def _add_data(self, row: Row) -> None:
        if self.is_after_summary:
            self.group, self.is_after_summary = [], False
        self.data.append(row)
        self.group.append(row)

    def _add_summary(self, row: Row, kind: set[int]) -> None:
        kind.add(row.number)
        self.is_after_summary = bool(self.data)

    def _follows(self, row: Row, formulas: tuple[Formula, ...], label: int = -1) -> bool:
        """Whether the row's numbers are such statistics of its group, or of all the data."""
        scopes = [self.group] if len(self.group) == len(self.data) else [self.group, self.data]
        return any(self._adds_up(row, above, formulas, label) for above in scopes)

    def _adds_up(
        self, row: Row, above: list[Row], formulas: tuple[Formula, ...], label: int = -1
    ) -> bool:
        numbers = [i for i, cell in row.cells.items() if cell.number and not self._is_key(i)]
        varies = False
        for index in [i for i in numbers if i > label] or numbers:
            self.work += len(above) * len(formulas)
            if self.work > _MOST_WORK or not formulas:
                return False
            column = [other[index] for other in above if other[index].number]
            if len(column) < 2 or not is_statistic_of(row[index], column, formulas):
                return False
            varies = varies or any(cell.size != row[index].size for cell in column)
        return varies


def _without_subjects(claims: dict[int, _Claim], count: int) -> dict[int, _Claim]:
    """A label says what kind of reading a row has if most rows share it, as N does for "net"."""
    uses = Counter(claim.text for claim in claims.values() if claim.text)
    subjects = {text for text, used in uses.items() if 2 * used > count}
    subjects |= {
        claim.text
        for number, claim in claims.items()
        if claim.certainty is Certainty.POSSIBLE and claim.text and claims.get(number + 1) == claim
    }
    claims = {number: claim for number, claim in claims.items() if claim.text not in subjects}
    # Where every row has one, the table is one of statistics.
    return {} if sum(not claim.is_remark for claim in claims.values()) == count else claims


def _is_label_of(label: Row, row: Row) -> bool:
    """Whether a row of labels has its numbers in the row below it."""
    is_bare = not any(character.isdigit() for character in label.text)
    only_numbers = all(cell.number for cell in row.cells.values())
    return is_bare and only_numbers and row.cells.keys() <= label.cells.keys()

"""Files as they were read, with a choice beside each heading and word."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext as _

from apps.batches.display.words import STAGES, stage_name
from apps.batches.files.contents import FileContents, Word
from apps.batches.files.names import Topic, heading_of
from apps.batches.files.reading import Delivery
from apps.batches.layout import Layout
from apps.batches.uploads import KeptFile, encoded
from apps.procedures.mapping import FileMapping, Role, Use
from labunc.notices import N_

SHOWN_ROWS = 10
ROLES: dict[Role, str] = {
    "identity": N_("Serial or sample number"),
    "customer": N_("Customer"),
    "item": N_("Item"),
    "order_number": N_("Order number"),
    "sampled_on": N_("Sampled on"),
    "received_on": N_("Received on"),
    "point": N_("Point or analyte"),
    "stage": N_("As found or as left"),
    "kind": N_("Kind of row"),
    "amount": N_("A standard's concentration"),
    "unit": N_("Unit"),
    "measured_by": N_("Measured by"),
    "instrument": N_("Measured with"),
    "day": N_("Measured on"),
    "omitted": N_("Left out because"),
    "reading": N_("Reading"),
    "ignored": N_("(leave out)"),
}
_KINDS = {
    "sample": N_("A sample"),
    "standard": N_("A standard"),
    "blank": N_("A blank"),
    "control": N_("A control"),
    "ignored": N_("(leave out)"),
}
_TOPICS = {
    "columns": N_("Column"),
    "points": N_("Point or analyte"),
    "stages": N_("As found or as left"),
    "kinds": N_("Kind of row"),
    "controls": N_("A control"),
}


@dataclass(frozen=True)
class Choice:
    """Meanings are `encoded`. `meant` is empty for a question, where `offered` may still not be."""

    topic: Topic
    text: str
    meant: str
    offered: str
    options: dict[str, str]

    @property
    def about(self) -> str:
        return _(_TOPICS[self.topic])


def describe(layout: Layout, topic: Topic, meaning: Use | str) -> str:
    if isinstance(meaning, str):
        words = {"stages": STAGES, "kinds": _KINDS}.get(topic, {"": ROLES["ignored"]})
        return _(words[meaning]) if meaning in words else meaning
    heading = next((b.heading for p, b in layout.blanks.items() if p.name == meaning.name), "")
    what = heading or meaning.name
    if not what and (meaning.role != "reading" or not meaning.point):
        what = _(ROLES[meaning.role])
    return " · ".join(filter(None, [meaning.point, what, stage_name(meaning.stage)]))


class Preview:
    """`earlier` has what was answered for the procedure's last batch, which is offered again."""

    def __init__(self, delivery: Delivery, kept: list[KeptFile], earlier: FileMapping) -> None:
        self.layout, self.earlier = delivery.layout, earlier
        self.faults = [fault.text(_) for fault in delivery.faults]
        self._asked: set[tuple[Topic, str]] = set()
        self.files = [ShownFile(self, *pair) for pair in zip(delivery.files, kept, strict=True)]
        self.has_open_columns = any(c and not c.meant for f in self.files for _h, c in f.columns)

    def choice(self, word: Word | None) -> Choice | None:
        """Each is offered once, however many files have it."""
        if word is None or (word.topic, word.text) in self._asked:
            return None
        self._asked.add((word.topic, word.text))
        meant, options = encoded(word.meaning), self._options[word.topic]
        if word.meaning is not None and meant not in options:
            options = {meant: describe(self.layout, word.topic, word.meaning)} | options
        offered = meant or encoded(getattr(self.earlier, word.topic).get(word.text))
        return Choice(word.topic, word.text, meant, offered, options)

    @cached_property
    def _options(self) -> dict[Topic, dict[str, str]]:
        ignored = Use(role="ignored")
        meanings: dict[Topic, list[Use] | list[str]] = {
            "columns": [
                ignored,
                *self._readings(),
                *(Use(role=r) for r in ROLES),
                *self._amounts(),
            ],
            "points": [ignored, *self._points(with_inputs=False)],
            "stages": list(STAGES),
            "kinds": list(_KINDS),
            "controls": ["", *(control.name for control in self.layout.plan.controls)],
        }
        return {
            topic: {encoded(each): describe(self.layout, topic, each) for each in listed}
            for topic, listed in meanings.items()
        }

    def _readings(self) -> Iterator[Use]:
        names = {place.name for place, blank in self.layout.blanks.items() if blank.heading}
        uses = [Use(), *(Use(name=name) for name in sorted(names)), *self._points(with_inputs=True)]
        for stage in dict.fromkeys(("", *self.layout.stages)):
            yield from (use.model_copy(update={"stage": stage}) for use in uses)

    def _points(self, with_inputs: bool) -> Iterator[Use]:
        for label, asked in self.layout.asked.items():
            if len(asked.candidates) == 1 or not with_inputs:
                yield Use(point=label)
            if len(asked.candidates) > 1:
                yield from (Use(point=label, name=blank.place.name) for blank in asked.candidates)

    def _amounts(self) -> Iterator[Use]:
        for label, asked in self.layout.asked.items():
            if any(blank.measured.is_calibrated_daily for blank in asked.own):
                yield Use(role="amount", point=label)


class ShownFile:
    def __init__(self, preview: Preview, contents: FileContents, kept: KeptFile) -> None:
        self.contents, self.kept, table = contents, kept, contents.table
        columns = table.columns if table else []
        self.columns = [
            (heading, preview.choice(contents.words.get(("columns", heading))))
            for heading in map(heading_of, columns)
        ]
        self.words = [c for word in contents.words.values() if (c := preview.choice(word))]
        rows = zip(*(column.cells[:SHOWN_ROWS] for column in columns), strict=True)
        self.rows = [(cells[0].row, [cell.text for cell in cells]) for cells in rows]
        self.more_rows = max(len(columns[0].cells) - SHOWN_ROWS, 0) if columns else 0
        self.questions = kept.questions(contents)

    @property
    def has_open_words(self) -> bool:
        return any(not word.meant for word in self.words)

    @property
    def counts(self) -> dict[str, int]:
        contents = self.contents
        counts = {
            _("Items"): len(contents.items),
            _("Calibration lines"): len(contents.lines),
            _("Control samples"): len(contents.controls),
            _("Blanks"): len(contents.blanks),
        }
        return {} if contents.faults else {name: count for name, count in counts.items() if count}

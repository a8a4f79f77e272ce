"""A grid for standards, controls and blanks that no instrument writes to a file."""

import csv
import io
from functools import partial
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from apps.batches.files.reading import Source
from apps.batches.layout import Layout
from apps.core.grid import Column, GridField
from apps.procedures.mapping import FileMapping, Use
from labunc.metrology.rounding import plain
from labunc.tables import read_table


def points_of_a_run(layout: Layout) -> list[str]:
    """Those that have a line for each run, or a control."""
    controlled = {label for control in layout.plan.controls for label in control.charts}
    return [
        label
        for label, asked in layout.asked.items()
        if label in controlled or any(blank.measured.is_calibrated_daily for blank in asked.own)
    ]


class RunForm(forms.Form):
    """What is typed becomes a raw file, and is read like any other."""

    def __init__(self, layout: Layout, **options: Any) -> None:
        super().__init__(**options)
        self.uses = {
            "name": Use(role="identity"),
            "kind": Use(role="kind"),
            "amount": Use(role="amount"),
        }
        self.controls = {f"control{n}": each.name for n, each in enumerate(layout.plan.controls)}
        kinds = {"": _("A standard"), "blank": _("A blank"), **self.controls}
        readings, units = list[Column](), set[str]()
        for label in points_of_a_run(layout):
            blanks = layout.asked[label].candidates
            for blank in blanks:
                key, name = f"reading{len(readings)}", blank.place.name
                heading = f"{label} {blank.heading}" if len(blanks) > 1 else label
                readings.append(Column(key, heading, "number", unit=layout.unit_of(label, blank)))
                self.uses[key] = Use(point=label, name=name, stage=layout.stages[0])
                units |= {axes.amount_unit} if (axes := layout.axes(label, name)) else set()
        # With several units, each concentration is taken in that of its own line.
        unit = ", ".join(sorted(units))
        self.columns = [
            Column("kind", _("Kind of row"), "choice", choices=kinds),
            Column("amount", _("A standard's concentration"), "number", note=unit),
            *readings,
        ]
        self.fields["rows"] = GridField(
            self.columns,
            label=_("Standards and controls"),
            required=True,
            most_rows=200,
            help_text=_("Give each replicate of a control or a blank its own row."),
        )

    @property
    def headings(self) -> dict[str, str]:
        return {"name": _("Name")} | {column.key: column.title for column in self.columns}

    @property
    def mapping(self) -> FileMapping:
        return FileMapping(columns={self.headings[key]: use for key, use in self.uses.items()})

    def source(self) -> Source:
        text = io.StringIO()
        writer = csv.DictWriter(text, list(self.headings))
        writer.writerow(self.headings)
        for row in self.cleaned_data["rows"]:
            kind = row.pop("kind", "standard")
            named = {"name": self.controls.get(kind, kind), "kind": kind.rstrip("0123456789")}
            writer.writerow(named | {key: plain(number) for key, number in row.items()})
        content, rows = text.getvalue().encode("utf-8-sig"), len(self.cleaned_data["rows"])
        read = partial(
            read_table, content, decimal=".", header=[1], keep=range(2, rows + 2), strict=False
        )
        return Source(f"{_('typed')}.csv", content, read)

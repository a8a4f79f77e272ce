"""The one editor for rows: a form field that shows a grid, like a small spreadsheet.

    class PointsForm(forms.Form):
        points = GridField(
            [
                Column("label", _("Point"), required=True),
                Column("readings", _("Readings"), "readings"),
                Column("certificate.U", "U", "number", note=_("from the certificate")),
                Column("unit", _("Unit"), "unit"),
            ],
            label=_("Points"),
        )

    form = PointsForm(**posted(request), initial={"points": record.points})
    {{ form.points }}

The template needs nothing else: the grid brings its script and styles, takes a paste into any
cell, works from the keyboard, and applies the laboratory's decimal mark. For columns that depend
on a record, assign `self.fields["points"] = GridField(...)` in the form's `__init__`.

Rows go in (`initial`) and come out (`cleaned_data`) in the shape in which records keep them,
ready for `parse(Schema, row)`. Empty cells and empty rows are left out, and a dotted key nests:

    [{"label": "10 V", "readings": [9.99, 10.01], "certificate": {"U": 0.02}, "unit": "V"}]

A cell that cannot be read makes the form invalid, and is marked. With `keeps_text=True` each cell
comes out as its text instead, however wrong, for a draft that saves anything; read such text
later with `read_number(text)`, and no mark.

A notice whose field is "points.3" or "points.3.certificate.U" belongs to that row or cell, counted
in the rows as they came out. `show_refusal`, and so `form_page` and `draft_page`, put it there.
For a finding, or where the record's path is not the field's name:

    grid_of(form, "points").show(notices, Level.WARNING, under="tables.0.rows")
"""

from apps.core.grid.columns import Column, Row
from apps.core.grid.field import BoundGrid, GridField, grid_of
from labunc.findings import Level

__all__ = ["BoundGrid", "Column", "GridField", "Level", "Row", "grid_of"]

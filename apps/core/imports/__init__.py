"""The one way in for a table: upload or paste, questions, preview, then all of it or nothing.

    fields = [column("name", N_("Name"), required=True), column("U", "U", "number")]
    return import_page(request, Import(_("Import customers"), fields, save, cancel=url))

`save(records)` gets a `Record` for each row, calls the services and returns where to go. It is
also called for the preview, in a transaction that is rolled back, so that its refusals are seen
beforehand. A refusal whose field is "rows.3" or "rows.3.anything" is told with that record's row
number; `each_row` arranges that.
"""

from apps.core.imports.attempt import Import
from apps.core.imports.page import column, each_row, import_page
from labunc.tables.mapping import Field, Record

__all__ = ["Field", "Import", "Record", "column", "each_row", "import_page"]

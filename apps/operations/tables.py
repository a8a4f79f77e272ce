"""A table in a backup, in a form that both databases read alike.

`tables/TABLE.jsonl` holds a JSON array for each row. A binary column holds only its length
there, and its bytes are in `files/TABLE/COLUMN/KEY`.
"""

import json
from collections.abc import Iterator
from itertools import islice
from typing import Any
from zipfile import ZipFile

from django.db import connection, models
from django.db.models.functions import Cast, Length

from apps.operations import database
from apps.operations.archive import Manifest, Writer
from apps.operations.database import Model

ROWS_AT_ONCE = 100
FILES_AT_ONCE = 4

Field = models.Field[Any, Any]


def save(writer: Writer, model: Model) -> Manifest:
    """Returns what `load` needs to know about the table."""
    fields, rows = model._meta.local_concrete_fields, model._base_manager.order_by("pk")
    for field in filter(_is_binary, fields):
        for key, content in rows.values_list("pk", field.name).iterator(FILES_AT_ONCE):
            if content is not None:
                writer.add_file(_file_entry(field, key), content)
    values = rows.values_list(*map(_selected, fields)).iterator(ROWS_AT_ONCE)
    # `str` writes dates, UUIDs and decimals as their fields read them, microseconds included.
    lines = (f"{json.dumps(row, default=str, ensure_ascii=False)}\n".encode() for row in values)
    return {
        "columns": [field.column for field in fields],
        "rows": writer.add_lines(_table_entry(model), lines),
        "last_id": database.last_id(model),
    }


def load(archive: ZipFile, model: Model, described: Manifest) -> None:
    by_column = {field.column: field for field in model._meta.local_concrete_fields}
    fields = [by_column[column] for column in described["columns"]]
    quoted = connection.ops.quote_name
    insert = (
        f"INSERT INTO {quoted(model._meta.db_table)} "
        f"({', '.join(map(quoted, described['columns']))}) "
        f"VALUES ({', '.join(['%s'] * len(fields))})"
    )
    rows = _rows(archive, model, fields)
    at_once = FILES_AT_ONCE if any(map(_is_binary, fields)) else ROWS_AT_ONCE
    with connection.cursor() as cursor:
        # In parts, because Django holds on to all the rows of one call.
        while part := list(islice(rows, at_once)):
            cursor.executemany(insert, part)
    if described["last_id"]:
        database.set_last_id(model, described["last_id"])


def _rows(archive: ZipFile, model: Model, fields: list[Field]) -> Iterator[list[Any]]:
    key_at = fields.index(model._meta.pk)
    with archive.open(_table_entry(model)) as lines:
        for row in map(json.loads, lines):
            yield [_stored(archive, f, v, row[key_at]) for f, v in zip(fields, row, strict=True)]


def _selected(field: Field) -> Any:
    if _is_binary(field):
        return Length(field.name)
    return Cast(field.name, models.TextField()) if _is_text(field) else field.attname


def _stored(archive: ZipFile, field: Field, value: Any, key: Any) -> Any:
    if value is None or _is_text(field):
        return value
    if _is_binary(field):
        return archive.read(_file_entry(field, key))
    return field.get_db_prep_save(field.to_python(value), connection)


def _is_text(field: Field) -> bool:
    """Such a column is copied unparsed, so that a document stays the same byte for byte."""
    return field.get_internal_type() in ("TextField", "JSONField")


def _is_binary(field: Field) -> bool:
    return field.get_internal_type() == "BinaryField"


def _table_entry(model: Model) -> str:
    return f"tables/{model._meta.db_table}.jsonl"


def _file_entry(field: Field, key: Any) -> str:
    return f"files/{field.model._meta.db_table}/{field.column}/{key}"

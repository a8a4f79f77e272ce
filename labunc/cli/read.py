"""`labunc read`: a table's columns as JSON, or their statistics."""

import argparse
import io
import json
import sys
from datetime import date
from pathlib import Path
from typing import Any

from labunc.metrology import calculate
from labunc.notices import N_, Refusal
from labunc.tables import MAX_BYTES, Censored, Column, Table, read_table
from labunc.tables.dates import ORDERS
from labunc.tables.delimited import DELIMITERS
from labunc.tables.row_numbers import read_rows
from labunc.tables.table import Value

_MARKS = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}
_ANSWERS = {
    "ambiguous_sheet": "--sheet NAME",
    "ambiguous_number": "--decimal point or --decimal comma",
    "ambiguous_date": "--date-order dmy, mdy or ymd",
    "ambiguous_encoding": "--encoding NAME",
    "ambiguous_separator": "--separator space or --separator none",
    "ambiguous_table": "--table NUMBER",
    "overload": "--drop ROWS",
    "possible_overload": "--drop ROWS or --keep ROWS",
}
_STATISTICS = {
    "mean": "mean",
    "median": "median",
    "s": "s",
    "standard_error": "standard error",
    "cv_percent": "CV (%)",
    "range": "range",
}


def main(arguments: list[str]) -> int:
    options = vars(_parser().parse_args(arguments))
    path, as_json = options.pop("file"), options.pop("json")
    options["decimal"] = _MARKS.get(options["decimal"])
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # A console may lack Hangul.
    try:
        table = read_table(_contents(path), **options)
    except Refusal as refusal:
        _report(refusal, as_json)
        return 1
    if as_json:
        print(json.dumps(_document(table)))
    else:
        print("\n\n".join("\n".join(_describe(column)) for column in table.columns))
        for warning in table.warnings:
            print(f"Warning: {warning.text()}", file=sys.stderr)
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="labunc read", description="Read a CSV, TSV, xlsx or xls file as an upload is read."
    )
    parser.add_argument("file", metavar="FILE", help="the file, or - for standard input")
    parser.add_argument("--json", action="store_true", help="print the values, not statistics")
    parser.add_argument("--sheet", help="a sheet's name, or its position from 1")
    parser.add_argument("--decimal", choices=_MARKS, metavar="MARK", help="point (.) or comma (,)")
    parser.add_argument("--date-order", choices=ORDERS, help="how to read 03/04/2026")
    parser.add_argument("--encoding", help="a text file's encoding, such as cp949")
    parser.add_argument("--separator", choices=DELIMITERS, help="what divides a text's columns")
    parser.add_argument("--table", type=int, metavar="NUMBER", help="one of a sheet's, from 1")
    rows: dict[str, Any] = {"type": _rows, "metavar": "ROWS"}
    parser.add_argument("--header", **rows, help="the header's rows, such as 3 or 3-4; 0 for none")
    parser.add_argument("--keep", **rows, default=(), help="rows that are data, such as 5,8-10")
    parser.add_argument("--drop", **rows, default=(), help="rows to leave out")
    return parser


def _rows(text: str) -> frozenset[int]:
    try:
        return read_rows(text)
    except Refusal as refusal:
        raise argparse.ArgumentTypeError(str(refusal)) from None


def _contents(path: str) -> bytes:
    try:
        with sys.stdin.buffer if path == "-" else Path(path).open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except OSError as error:
        raise Refusal.of(
            "unreadable_file",
            N_("The file %(path)s cannot be opened: %(reason)s."),
            path=path,
            reason=error.strerror or "",
        ) from None


def _report(refusal: Refusal, as_json: bool) -> None:
    errors = refusal.errors
    for error in errors:
        if answer := _ANSWERS.get(error["code"]):
            error["message"] += f" Use {answer}."
    if as_json:
        print(json.dumps({"errors": errors}))
    else:
        print(*(error["message"] for error in errors), sep="\n", file=sys.stderr)


def _document(table: Table) -> dict[str, Any]:
    left_out = [
        {"row": row.row, "reason": row.reason.name.lower(), "cells": row.texts}
        for row in table.left_out
    ]
    return {
        "columns": [
            {"name": c.name, "unit": c.unit, "values": [_json_value(v) for v in c.values]}
            for c in table.columns
        ],
        "warnings": [warning.as_warning() for warning in table.warnings],
        **({"left_out": left_out} if left_out else {}),
    }


def _json_value(value: Value) -> float | str | None:
    if isinstance(value, date):
        return value.isoformat()
    return str(value) if isinstance(value, Censored) else value


def _describe(column: Column) -> list[str]:
    values = [value for value in column.values if value is not None]
    facts: dict[str, object] = {"n": len(values)}
    if column.kind == "date":
        days = sorted(str(value) for value in values)
        facts |= {"from": days[0], "to": days[-1]}
    elif column.kind == "text":
        facts["different texts"] = len(set(values))
    elif censored := sum(not isinstance(value, float) for value in values):
        # Leaving them out would bias the mean.
        facts["no statistics"] = f"{censored} known only by a limit"
    elif values:
        facts |= _statistics(values)
    title = f"{column.name} ({column.unit})" if column.unit else column.name
    return [title, *(f"  {label:<16}{fact}" for label, fact in facts.items())]


def _statistics(values: list[Any]) -> dict[str, str]:
    try:
        result = calculate({"type": "readings", "values": values})
    except Refusal as refusal:
        return {"no statistics": refusal.notices[0].text()}
    return {
        label: f"{result[key]:.10g}"
        for key, label in _STATISTICS.items()
        if result[key] is not None
    }

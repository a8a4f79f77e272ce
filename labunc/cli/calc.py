"""`labunc calc`: calculate documents from files, with no database."""

import argparse
import atexit
import gc
import io
import json
import sys
from collections import Counter
from pathlib import Path
from typing import Any

from labunc.cli.calc_text import as_text
from labunc.metrology import calculate
from labunc.notices import N_, Refusal

MOST_MEGABYTES = 20


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="labunc calc", description="Calculate JSON documents.")
    parser.add_argument("--json", action="store_true", help="print one line of JSON for each file")
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
    options = parser.parse_args(arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A console that lacks µ or Hangul must not stop the run.
        sys.stdout.reconfigure(errors="backslashreplace")
    # Searching the libraries for garbage, as they load and at exit, is a quarter of a short run.
    gc.set_threshold(500_000)
    atexit.register(gc.freeze)
    refused = False
    for path in options.files:
        try:
            result = calculate(_read(path))
        except Refusal as refusal:
            result, refused = {"errors": refusal.errors}, True
        print(json.dumps(result, allow_nan=False) if options.json else as_text(str(path), result))
    return int(refused)


def _read(path: Path) -> Any:
    try:
        with path.open("rb") as file:
            data = file.read(MOST_MEGABYTES * 10**6 + 1)
    except OSError as error:
        template = N_("The file cannot be read: %(reason)s.")
        raise Refusal.of("invalid_value", template, reason=str(error.strerror)) from None
    if len(data) > MOST_MEGABYTES * 10**6:
        template = N_("A document may be at most %(most)s MB.")
        raise Refusal.of("invalid_value", template, most=MOST_MEGABYTES)
    try:
        # This reads a byte-order mark. NaN is left to the schema, which names its field.
        return json.loads(data, object_pairs_hook=_object)
    except Refusal:
        raise
    except (ValueError, RecursionError) as error:
        template = N_("The file is not valid JSON in UTF-8: %(reason)s.")
        raise Refusal.of("invalid_value", template, reason=str(error)) from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        [(name, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise Refusal.of("invalid_value", N_("%(name)s is defined twice."), name=name)
    return found

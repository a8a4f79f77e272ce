"""The `labunc` command."""

import gc
import os
import sys

from labunc import __version__


def collect_garbage_less_often() -> None:
    """At Python's own pace, the collector walks the libraries' many objects over and over."""
    gc.set_threshold(20_000)


def main() -> None:
    collect_garbage_less_often()
    arguments = sys.argv[1:]
    if arguments == ["--version"]:
        print(f"labunc {__version__}")
    elif arguments[:1] == ["calc"]:
        # Needs no database, so it does not wait for Django.
        from labunc.cli import calc

        sys.exit(calc.main(arguments[1:]))
    elif arguments[:1] == ["read"]:
        from labunc.cli import read

        sys.exit(read.main(arguments[1:]))
    else:
        os.environ.setdefault("DJANGO_SETTINGS_MODULE", "labunc.settings")
        from django.core.management import execute_from_command_line

        # Python module names cannot hold the hyphen of `export-reports`.
        command = [
            name if name.startswith("-") else name.replace("-", "_") for name in arguments[:1]
        ]
        execute_from_command_line(["labunc", *command, *arguments[1:]])

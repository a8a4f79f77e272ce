"""Time and memory of backup, verify and restore with many stored files.

usage: scripts/with-postgres .venv/bin/python -m benchmarks.backup [FILES [KILOBYTES]]
It needs free disk of six times the files' size.
"""

import os
import re
import subprocess
import sys
import threading
import time
from pathlib import Path

from benchmarks.example import example_laboratory


def measure(*arguments: str, **variables: str) -> None:
    began = time.monotonic()
    command = [Path(sys.executable).with_name("labunc"), *arguments]
    process = subprocess.Popen(command, env=os.environ | variables, stdout=subprocess.DEVNULL)
    most = 0
    while process.poll() is None:
        # Not getrusage, whose figure begins with the parent's.
        if found := re.search(r"VmHWM:\s+(\d+)", Path(f"/proc/{process.pid}/status").read_text()):
            most = int(found[1]) // 1024
        time.sleep(0.1)
    assert process.returncode == 0
    database = "PostgreSQL" if "DATABASE_URL" in variables else "SQLite"
    print(f"{arguments[0]:<8} {database:<10} {time.monotonic() - began:4.0f} s {most:4} MiB")


def main(files: int = 100_000, kilobytes: int = 20) -> None:
    example_laboratory()
    from django.conf import settings

    from apps.core.models import Counter, StoredFile
    from apps.core.transactions import exclusive

    for first in range(0, files, 1000):
        with exclusive():
            for number in range(first, min(first + 1000, files)):
                StoredFile.store(f"{number}.pdf", "application/pdf", os.urandom(kilobytes * 1000))

    file, waits = str(settings.DATA_DIR / "backup.zip"), []
    backup = threading.Thread(target=measure, args=["backup", file])
    backup.start()
    while backup.is_alive():
        began = time.monotonic()
        with exclusive():
            Counter.take("benchmark")
        waits.append(time.monotonic() - began)
        time.sleep(0.1)
    print(f"The slowest of {len(waits)} writes meanwhile took {max(waits):.2f} s")
    measure("verify")
    measure("restore", file, LABUNC_DATA_DIR=str(settings.DATA_DIR / "restored"))
    for arguments in (["restore", file], ["backup", file], ["verify"]):
        measure(*arguments, DATABASE_URL=os.environ["TEST_POSTGRES_URL"])


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

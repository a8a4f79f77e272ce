"""Time and memory of backup, verify and restore with many stored files.

usage: python -m benchmarks.backup [FILES [KILOBYTES]]    on SQLite; needs four times their size
"""

import os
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
    _, status, used = os.wait4(process.pid, 0)
    assert status == 0
    print(
        f"{arguments[0]:<8} {time.monotonic() - began:5.0f} s, of the processor "
        f"{used.ru_utime + used.ru_stime:4.0f} s, {used.ru_maxrss / 1024:4.0f} MiB at most"
    )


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


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

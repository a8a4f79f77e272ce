"""Make misread-0.1.0.zip: python -m tests.rechecks.make_old_backup LABUNC

LABUNC is the `labunc` command of an installation of release 0.1.0.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from tests.processes import environment

BACKUP = Path(__file__).with_name("misread-0.1.0.zip")
RECORDS = Path(__file__).with_name("old_records.py")

if __name__ == "__main__":
    BACKUP.unlink(missing_ok=True)
    with tempfile.TemporaryDirectory() as data:
        env = environment(data, REDIS_URL="", LABUNC_URL="", LABUNC_SIGNING_KEY="")
        for arguments in (
            ["migrate", "--verbosity", "0"],
            ["shell", "--command", f"import runpy; runpy.run_path({str(RECORDS)!r})['main']()"],
            ["backup", str(BACKUP)],
        ):
            subprocess.run([sys.argv[1], *arguments], env=env, cwd=data, check=True)

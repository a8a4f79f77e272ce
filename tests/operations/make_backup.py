"""Keep this release's example laboratory in backups/: python -m tests.operations.make_backup"""

import sys
import tempfile
from pathlib import Path

from labunc import __version__
from tests.processes import labunc

BACKUPS = Path(__file__).with_name("backups")
LOCK_EVERYONE_OUT = """
from apps.accounts.models import Token, User
User.objects.update(password="!")
Token.objects.all().delete()
"""

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as data:
        for arguments in (
            ["demo"],
            ["shell", "--command", LOCK_EVERYONE_OUT],
            ["backup", str(BACKUPS / f"{__version__}.zip")],
        ):
            done = labunc(data, *arguments, REDIS_URL="", LABUNC_URL="", LABUNC_SIGNING_KEY="")
            if done.returncode:
                sys.exit(done.stderr)
    print(done.stdout.splitlines()[0])

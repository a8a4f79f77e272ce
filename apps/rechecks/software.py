"""Tell one state of the software from another, even under the same version number."""

from functools import cache
from hashlib import sha256
from pathlib import Path

import apps
import labunc
from labunc.validation import installation

# Any app may have a hand in a figure, and a needless recheck costs only a worker's time.
_FOLDERS = (
    Path(labunc.__file__).with_name("metrology"),
    Path(labunc.__file__).with_name("tables"),
    Path(apps.__file__).parent,
)


def _digest_of_code() -> str:
    digest = sha256()
    for folder in _FOLDERS:
        for path in sorted(p for p in folder.rglob("*") if p.suffix in (".py", ".toml")):
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


# Read as the process starts: an upgrade may later put code on the disk that it has not loaded.
_CODE = _digest_of_code()


@cache
def fingerprint() -> str:
    """Of labunc's version and code, and of the libraries that it computes with."""
    return sha256(repr((_CODE, installation.versions())).encode()).hexdigest()

"""The backup file: a ZIP archive whose last entry describes it and holds the others' digest."""

import hashlib
import json
import os
import tempfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from django.core.management import CommandError

FORMAT = 1
MANIFEST = "labunc-backup.json"

Manifest = dict[str, Any]

# All that zipfile raises over a wrong byte, depending on where it lies.
_DAMAGE = (BadZipFile, EOFError, KeyError, OSError, RuntimeError, ValueError, zlib.error)


class Writer:
    def __init__(self, archive: ZipFile) -> None:
        self._archive, self._digest = archive, hashlib.sha256()

    def add_lines(self, name: str, lines: Iterable[bytes]) -> int:
        """Returns how many there were."""
        self._digest.update(name.encode())
        count = 0
        with self._archive.open(name, "w", force_zip64=True) as entry:
            for line in lines:
                entry.write(line)
                self._digest.update(line)
                count += 1
        return count

    def add_file(self, name: str, content: bytes) -> None:
        self._digest.update(name.encode() + content)
        self._archive.writestr(name, content, ZIP_STORED)  # PDFs and images are packed already

    def finish(self, manifest: Manifest) -> None:
        manifest = {"format": FORMAT, **manifest}
        self._digest.update(json.dumps(manifest).encode())
        manifest["sha256"] = self._digest.hexdigest()
        self._archive.writestr(MANIFEST, json.dumps(manifest, indent=1))


@contextmanager
def writing(path: Path) -> Iterator[Writer]:
    """`path` appears whole or not at all, readable by its owner only."""
    try:
        if path.exists() and not _is_backup(path):
            raise CommandError(f"{path} exists and is not a backup. Choose another name.")
        with _replacing(path) as file, ZipFile(file, "w", ZIP_DEFLATED, compresslevel=3) as archive:
            yield Writer(archive)
    except OSError as error:
        raise CommandError(f"Cannot write {path}: {error.strerror}. No backup was made.") from None


@contextmanager
def reading(path: Path) -> Iterator[tuple[ZipFile, Manifest]]:
    """Open a backup, once every byte of its content has been found as it was written."""
    try:
        file = path.open("rb")
    except OSError as error:
        raise CommandError(f"Cannot read {path}: {error.strerror}.") from None
    with file:
        try:
            archive = ZipFile(file)
            manifest = _checked_manifest(archive)
        except _DAMAGE as error:
            raise CommandError(f"{path} is damaged, or is not a backup: {error}.") from None
        yield archive, manifest


def _checked_manifest(archive: ZipFile) -> Manifest:
    manifest = json.loads(archive.read(MANIFEST))
    if manifest["format"] != FORMAT:
        raise CommandError(f"This backup has a newer format, from labunc {manifest['version']}.")
    digest, expected = hashlib.sha256(), manifest.pop("sha256")
    for name in archive.namelist():
        if name != MANIFEST:
            digest.update(name.encode())
            with archive.open(name) as entry:
                while block := entry.read(2**20):
                    digest.update(block)
    digest.update(json.dumps(manifest).encode())
    if digest.hexdigest() != expected:
        raise ValueError("its content does not match its SHA-256")
    return manifest


def _is_backup(path: Path) -> bool:
    try:
        with ZipFile(path) as archive:
            return MANIFEST in archive.namelist()
    except BadZipFile:
        return False


@contextmanager
def _replacing(path: Path) -> Iterator[IO[bytes]]:
    descriptor, name = tempfile.mkstemp(".partial", f".{path.name}.", path.parent)
    try:
        with os.fdopen(descriptor, "wb") as file:
            yield file
            file.flush()
            os.fsync(descriptor)
        Path(name).replace(path)
    finally:
        Path(name).unlink(missing_ok=True)

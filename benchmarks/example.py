"""The example laboratory in a scratch folder, for the benchmarks that need records."""

import atexit
import io
import os
import shutil
import tempfile

import django
from django.core.management import call_command


def example_laboratory(database_url: str = "") -> None:
    """On SQLite, or in an empty database. Call this before importing anything from `apps`."""
    os.environ["LABUNC_DATA_DIR"] = folder = tempfile.mkdtemp(prefix="labunc-benchmark-")
    os.environ["DJANGO_SETTINGS_MODULE"] = "labunc.settings"
    os.environ.update(DATABASE_URL=database_url, REDIS_URL="", EMAIL_URL="")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    django.setup()
    call_command("demo", stdout=io.StringIO())

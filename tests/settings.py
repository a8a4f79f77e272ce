"""The product's settings, with a scratch data folder."""

import atexit
import os
import shutil
import tempfile

os.environ["LABUNC_DATA_DIR"] = tempfile.mkdtemp(prefix="labunc-tests-")
# The workers of pytest-xdist inherit this from the process that starts them.
os.environ.setdefault("TEST_SHARED_DIR", os.environ["LABUNC_DATA_DIR"])
os.environ["LABUNC_TIME_ZONE"] = "Asia/Seoul"
for name in ("DATABASE_URL", "REDIS_URL", "EMAIL_URL", "LABUNC_URL"):
    os.environ.pop(name, None)
if os.environ.get("TEST_ON_POSTGRES"):
    os.environ["DATABASE_URL"] = os.environ["TEST_POSTGRES_URL"]
atexit.register(shutil.rmtree, os.environ["LABUNC_DATA_DIR"], ignore_errors=True)

from labunc.settings import *  # noqa: E402, F403
from labunc.settings import DATA_DIR, DATABASES  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # spares each test client a scan of the static files
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, not memory, so that threads meet the real locking.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
else:
    DATABASES["default"]["TEST"] = {"NAME": f"labunc_test_{os.getpid()}"}

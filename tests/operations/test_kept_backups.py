"""Every release must restore and open the backups of all releases before it."""

import hashlib
import re
from zipfile import ZipFile

import lxml.html
import pytest

from apps.accounts.models import Token, User
from apps.jobs.services import run_queued
from apps.operations.restore import restore
from apps.rechecks.models import Case, Recheck
from apps.reports.models import Report
from apps.trueness.models import Failure
from labunc import __version__
from tests.operations.make_backup import BACKUPS
from tests.support import pdf_pages


def test_this_release_has_one():
    assert (BACKUPS / f"{__version__}.zip").exists(), "run python -m tests.operations.make_backup"


@pytest.mark.parametrize("backup", sorted(BACKUPS.glob("*.zip")), ids=lambda path: path.stem)
def test_it_restores_and_its_pages_and_files_open(committing, command, browse, backup):
    restore(backup)
    assert "All is intact" in command("verify")
    run_queued()
    assert Recheck.objects.get().counts["report"] >= 3
    assert not Case.objects.exists(), "the example laboratory's records are sound"
    assert not Token.objects.exists()
    # The example's chart also has an excluded blunder, which needs no action.
    assert [failure.result.value for failure in Failure.objects.unanswered()] == [40.9]
    assert not any(person.has_usable_password() for person in User.objects.all())

    manager = browse(User.objects.get(email="manager@lab.example"))
    waiting, seen = ["/"], {"/"}
    while waiting:
        page = manager.get(url := waiting.pop(0), follow=True)
        assert page.status_code == 200, url
        if page["Content-Type"].startswith("text/html"):
            for link in lxml.html.fromstring(page.content).xpath("//a/@href"):
                # Each record's own page, and one of each other kind that is not rendered anew.
                kind = (
                    link
                    if re.fullmatch(r"/[\w/-]+/\d+/", link)
                    else re.sub(r"\d+|[?#].*", "", link)
                )
                if (
                    re.match(r"/(?!api|account|audit/\d|.*(pdf|pack|xlsx))", link)
                    and kind not in seen
                ):
                    seen.add(kind)
                    waiting.append(link)

    with ZipFile(backup) as content:
        kept = {content.read(name) for name in content.namelist() if name.startswith("files/")}
    assert Report.objects.issued().count() >= 3
    for report in Report.objects.issued():
        assert report.get_absolute_url() in seen
        pdf = manager.get(f"{report.get_absolute_url()}pdf/").content
        assert pdf in kept
        assert hashlib.sha256(pdf).hexdigest() == report.pdf.sha256
        assert report.number in pdf_pages(pdf)[0]

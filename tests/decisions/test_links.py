import hashlib
import re
from datetime import timedelta
from unittest.mock import patch

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.utils import timezone

from apps.audit.models import Event
from apps.decisions import services
from apps.decisions.models import Agreement, AnswerLink
from tests.support import pdf_pages, refused, resubmit

EML = b"From: Cora <cora@acme.example>\r\nSubject: Re: AG-0001\r\n\r\nWe agree.\r\n"
COMPOUND = bytes.fromhex("d0cf11e0a1b11ae1") + bytes(504)


def test_a_person_without_an_account_accepts_once(cast, browse, propose):
    agreement, analyst, guest = propose(), browse(cast.analyst), Client()
    form = {"name": "김예시", "language": "ko"}
    shown = analyst.post(f"{agreement.get_absolute_url()}link/", form, follow=True).text
    path, token = re.search(r"(/agreements/link/([\w-]{43})/)", shown).groups()
    assert token not in analyst.get(agreement.get_absolute_url()).text
    assert AnswerLink.objects.get().token_hash == hashlib.sha256(token.encode()).hexdigest()
    assert token not in str([*AnswerLink.objects.values(), *Event.objects.values()])

    page = guest.get(path)
    assert "no-store" in page["Cache-Control"]
    assert "4.45" in pdf_pages(guest.get(f"{path}pdf/").content)[0]
    for wrong in ({"digest": "other"}, {"person": ""}, {"answer": "decline"}):
        assert resubmit(guest, page, **{"answer": "accept"} | wrong).context["form"].errors
    assert "일회용 링크로 수락했습니다" in resubmit(guest, page, answer="accept").text

    agreement = Agreement.objects.get()
    answer, event = agreement.answer, Event.objects.first()
    assert (agreement.status, answer.person, answer.recorded_by) == ("in_force", "김예시", None)
    assert (answer.language, answer.text) == ("ko", agreement.text("ko"))
    assert (event.action, event.after["sha256"]) == ("accepted", agreement.digest("ko"))
    again = resubmit(guest, page, answer="decline", comment="No")
    assert (again.status_code, "4.45" in again.text) == (410, False)
    assert guest.get(f"{path}pdf/").status_code == 404
    assert "through a one-time link" in analyst.get(agreement.get_absolute_url()).text


def test_a_link_ends_with_time_a_newer_link_or_its_proposal(cast, propose):
    agreement, guest = propose(), Client()
    first, second = (services.make_link(cast.analyst, agreement, name="Cora") for _ in range(2))
    statuses = [guest.get(path).status_code for path in (first, second, f"{second[:-1]}x/")]
    assert statuses == [410, 200, 404]
    reply = {"person": "Cora", "accept": True, "language": "en", "digest": agreement.digest("en")}
    with refused("conflict", "no longer works"):
        services.answer_by_link(AnswerLink.objects.last(), **reply)
    with patch("django.utils.timezone.now", return_value=timezone.now() + timedelta(days=14)):
        assert guest.get(second).status_code == 410
    services.end(cast.analyst, agreement, "Withdrawn")
    assert guest.get(second).status_code == 410


def test_accepting_by_a_link_ends_the_agreement_that_is_replaced(cast, propose, reply):
    old, guest = reply(propose()), Client()
    path = services.make_link(cast.analyst, propose(replaces=old), name="Cora")
    resubmit(guest, guest.get(path), answer="accept")
    assert [agreement.status for agreement in Agreement.objects.all()] == ["in_force", "replaced"]


def test_a_mailed_link_is_shown_to_nobody_else(
    cast, api, propose, settings, mailoutbox, django_capture_on_commit_callbacks
):
    url, body = f"/api/v1/agreements/{propose().pk}/link/", {"name": "Cora"}
    analyst, mailed = api(cast.analyst), {**body, "email": "cora@acme.example"}
    settings.MAIL_ENABLED = False
    assert analyst.post(url, mailed).json()["errors"][0]["field"] == "email"
    assert Client().get(analyst.post(url, body).json()["url"]).status_code == 200
    settings.MAIL_ENABLED = True
    with django_capture_on_commit_callbacks(execute=True):
        assert analyst.post(url, mailed).json()["url"] is None
    [mail] = mailoutbox
    assert (mail.to, "AG-0001" in mail.subject) == (["cora@acme.example"], True)
    assert Client().get(re.search(r"/agreements/link/\S+", mail.body)[0]).status_code == 200


@pytest.mark.parametrize(
    ("name", "content", "kind"),
    [
        ("Re.EML", EML, "message/rfc822"),
        (
            "Re.msg",
            COMPOUND + "__properties_version1.0".encode("utf-16-le"),
            "application/vnd.ms-outlook",
        ),
        ("sheet.msg", COMPOUND + "Workbook".encode("utf-16-le"), None),
        ("note.eml", b"They agreed on the telephone.", None),
        ("Re.html", EML, None),
    ],
)
def test_a_saved_mail_is_evidence(cast, api, propose, name, content, kind):
    analyst, url = api(cast.analyst), f"/api/v1/agreements/{propose().pk}/"
    body = {"basis": "recorded", "person": "Cora", "day": timezone.localdate()}
    body["evidence"] = SimpleUploadedFile(name, content, "text/html")
    answer = analyst.post(f"{url}record/", body, format="multipart")
    if kind is None:
        assert answer.json()["errors"][0]["field"] == "evidence"
        return
    file = analyst.get(f"{url}evidence/")
    assert (file.content, file["Content-Type"]) == (content, kind)
    assert file["Content-Disposition"].startswith("attachment")

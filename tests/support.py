"""Small helpers for the tests."""

import io
from contextlib import contextmanager

import lxml.html
import pytest
from pypdf import PdfReader

from apps.versions import drafts, services
from labunc.notices import Refusal

PASSWORD = "a long test password"


@contextmanager
def refused(code, saying=""):
    """The block must be refused with this code, in words that include `saying`."""
    with pytest.raises(Refusal) as caught:
        yield
    found = [notice.text() for notice in caught.value.notices if notice.code == code]
    assert any(saying in text for text in found), caught.value.errors


def approved(cast, version):
    """Take an unsaved version through drafting, review and approval."""
    drafts.submit(cast.analyst, services.create(cast.analyst, version))
    return services.approve(cast.manager, version, version.revision)


def pdf_pages(content):
    """The text of each page, with runs of white space as one space."""
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(content)).pages]


def resubmit(client, page, **changes):
    """Send the form in the page's <main> as a browser would, with some fields changed."""
    [form] = lxml.html.fromstring(page.text).xpath("//main//form[@method='post']")
    return client.post(page.request["PATH_INFO"], dict(form.form_values()) | changes)

"""The files that are issued."""

import datetime
import hashlib
import importlib.util
import io
import json
from pathlib import Path

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import pkcs12
from django.core.management import call_command
from lxml import etree
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import validate_pdf_signature
from pyhanko_certvalidator import ValidationContext
from pypdf import PdfReader

from apps.laboratory import services as laboratory
from apps.reports import services
from apps.reports.certificate.dcc import NAMESPACES
from apps.versions import drafts
from labunc.metrology.units.dsi import to_dsi
from tests.reports.job import READINGS, stated
from tests.support import pdf_pages

MARKUP = '<b>&amp; "x" {{ 7 }} </td><img src=a>'


def test_the_report_says_all_that_it_must(job, tmp_path):
    report = job.issue(
        job.draft(job.computed(), item=MARKUP, opinions="Looks fine", with_budgets=True)
    )
    call_command("export_reports", tmp_path, stdout=io.StringIO())
    content = (tmp_path / f"{report.number}.pdf").read_bytes()
    pages = pdf_pages(content)
    for said in [
        *("Test Laboratory", "Acme Gases", MARKUP, "No. 17", "Sealed", "GC-FID", "22 °C"),
        *("Methane 4.424 0.068 2.11", "about 95 %", "at most 4.45 µmol/mol", "w = U"),
        *("Conditional pass", "21 %", "Accepted by Cora Customer", "Ann Analyst", "Max Manager"),
        *("only to the item", "Looks fine", "Annex: uncertainty budget", report.verification_token),
    ]:
        assert said in " ".join(pages)
    assert "End of the document." in pages[-1]
    assert "DRAFT" not in pages[0]
    for index, page in enumerate(pages, 1):
        assert report.number in page
        assert f"Page {index} of {len(pages)}" in page
    reader = PdfReader(io.BytesIO(content))
    assert (reader.xmp_metadata.pdfaid_part, reader.xmp_metadata.pdfaid_conformance) == ("3", "B")
    attached = json.loads(reader.attachments["results.json"][0])
    assert attached["tables"][0]["rows"][0]["value"] == pytest.approx(4.423672)
    assert hashlib.sha256(content).hexdigest() == report.pdf.sha256


def test_the_preview_is_marked_and_a_long_table_repeats_its_header(job, browse):
    report = job.draft(stated(*[4.0] * 45), language="both")
    pages = pdf_pages(browse(job.cast.analyst).get(report.url("preview")).content)
    assert all("DRAFT" in page for page in pages)
    with_rows = [page for page in pages if "4.00 0.10" in page]
    assert len(with_rows) > 1
    assert all("확장불확도" in page and "Point or analyte" in page for page in with_rows)
    assert "끝." in pages[-1]


def test_a_character_that_no_font_has_stops_the_issue(job):
    report = job.issue(job.draft(item="Sample \U0010fffd"))
    assert (report.state, report.pdf) == ("in_review", None)
    assert "U+10FFFD" in report.job.errors[0]["message"]


@pytest.fixture
def signing_key(tmp_path, settings):
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.datetime.now(datetime.UTC)
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, "Test Laboratory")])
    day = datetime.timedelta(days=1)
    usage = x509.KeyUsage(True, True, *[False] * 7)
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, now - day, now + day)
    certificate = builder.add_extension(usage, critical=True).sign(key, hashes.SHA256())
    locked = serialization.BestAvailableEncryption(b"secret")
    path = tmp_path / "key.p12"
    path.write_bytes(pkcs12.serialize_key_and_certificates(b"", key, certificate, None, locked))
    settings.SIGNING_KEY, settings.SIGNING_PASSWORD = str(path), "secret"


def test_a_configured_key_signs_the_whole_file(job, signing_key):
    content = bytes(job.issue(job.draft()).pdf.content)
    [signature] = PdfFileReader(io.BytesIO(content)).embedded_signatures
    status = validate_pdf_signature(
        signature, ValidationContext(trust_roots=[signature.signer_cert])
    )
    assert (status.bottom_line, status.coverage.name) == (True, "ENTIRE_FILE")
    assert signature.sig_object["/SubFilter"] == "/ETSI.CAdES.detached"
    assert "results.json" in PdfReader(io.BytesIO(content)).attachments


def test_a_key_that_cannot_be_opened_stops_the_issue(job, signing_key, settings, no_rendering):
    settings.SIGNING_PASSWORD = "wrong"
    assert job.issue(job.draft()).job.errors[0]["code"] == "signing_key"


def test_the_digital_certificate_follows_the_schema(job, cast, no_rendering):
    folder = Path(importlib.util.find_spec("dcclib").origin).parent
    schema = etree.XMLSchema(file=str(folder / "validation/schema/dcc/v3.3.0.xsd"))
    laboratory.update(cast.admin, country="KR", accreditation_number="EX-1")
    before = stated(5.0, "< 1", "'3 spots", stage="before", title=MARKUP)
    after = job.computed(
        {"label": "P1", "inputs": READINGS}, {"label": "P3", "value": "none"}, stage="after"
    )
    report = job.draft(before, after, kind="calibration", language="both")
    amendment = services.amend(cast.analyst, job.issue(report), "Why\x0b")
    job.issue(drafts.save(cast.analyst, amendment, amendment.revision, amendment_changes="What"))
    for issued in (report, amendment):
        root = etree.fromstring(bytes(issued.dcc.content))
        schema.assertValid(root)

    def texts(path):
        return root.xpath(f"{path}/text()", namespaces=NAMESPACES)

    assert texts("//dcc:replacedUniqueIdentifier") == [report.number]
    assert texts("//dcc:measurementResult[1]/dcc:name/*") == [MARKUP]
    assert texts("//si:real[.//si:expandedMU]/si:value") == ["5.00", "4.424"]
    assert texts("//si:valueExpandedMU") == ["0.10", "0.068"]
    assert texts("//dcc:result//dcc:conformity") == ["fail", "pass", "conditionalPass"]


@pytest.mark.parametrize(
    ("unit", "written"),
    [
        ("µmol/mol", r"\micro\mole\mole\tothe{-1}"),
        ("℃", r"\degreecelsius"),
        ("kg/m³", r"\kilogram\metre\tothe{-3}"),
        ("W/(m·K)", r"\watt\metre\tothe{-1}\kelvin\tothe{-1}"),
        ("", r"\one"),
        ("W/m·K", "|W/m·K"),
        ("NTU", "|NTU"),
    ],
)
def test_units_are_written_as_the_digital_si_does(unit, written):
    assert to_dsi(unit) == written

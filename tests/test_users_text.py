"""Markup, quotes and a formula in every text of the example laboratory must stay text."""

import io
import zipfile

import lxml.html
import pytest
from django.apps import apps
from django.db import connection, models
from openpyxl import load_workbook

from apps.core.downloads import XLSX
from apps.core.fields import DocumentField
from apps.core.triggers import frozen_models
from tests.crawling import crawl

MARK = "=1+1\"'><x-mark/>&amp;"
# What people do not type as free text.
NOT_TEXT = ("email", "password", "hash", "sha256", "digest", "token", "content_type", "pattern")
NOT_TEXT += ("subject_type", "subject_id", "action", "kind", "verdict", "prefix", "unit", "origin")
NOT_TEXT += ("language",)
KEYS = {"title", "description", "source", "label", "uncertainty_source", "facility", "text"}
KEYS |= {"point", "by", "file"}


def marked(document):
    if isinstance(document, list):
        return [marked(item) for item in document]
    if isinstance(document, dict):
        return {
            key: MARK + item if key in KEYS and item and isinstance(item, str) else marked(item)
            for key, item in document.items()
        }
    return document


def is_free_text(field):
    is_text = isinstance(field, models.CharField | models.TextField) and not field.primary_key
    return is_text and not field.choices and not any(word in field.name for word in NOT_TEXT)


@pytest.fixture
def people(example_laboratory):
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SET LOCAL session_replication_role = replica")
        for model in frozen_models() if connection.vendor == "sqlite" else []:
            cursor.execute(f"DROP TRIGGER {model._meta.db_table}_frozen_update")
    for model in apps.get_models():
        if not model.__module__.startswith("apps.") or model._meta.app_label == "jobs":
            continue
        for row in model._base_manager.all():
            changes = {}
            for field in model._meta.concrete_fields:
                value = getattr(row, field.attname)
                if is_free_text(field) and (value or (field.editable and field.blank)):
                    changes[field.name] = (MARK + (value or ""))[: field.max_length]
                elif isinstance(field, DocumentField):
                    changes[field.name] = marked(value)
            model._base_manager.filter(pk=row.pk).update(**changes)
    return example_laboratory


def formulas(workbook):
    cells = (c for sheet in load_workbook(io.BytesIO(workbook)) for row in sheet for c in row)
    return [cell.value for cell in cells if cell.data_type == "f"]


@pytest.mark.any_database
def test_no_page_figure_pdf_or_workbook_takes_text_for_code(people, browse, monkeypatch):
    pages, workbooks = {}, {}

    def lay_out(markup, **options):
        pages[f"PDF {len(pages)}"] = markup
        return b"%PDF-", []

    monkeypatch.setattr("apps.core.pdf._lay_out", lay_out)
    monkeypatch.setattr("apps.core.pdf._LONG", 10**9)
    for role in ("manager", "administrator", "customer"):
        for url, response in crawl(browse(people[role]), 3 if role == "manager" else 1):
            kind = response["Content-Type"]
            assert response.status_code == 200, url
            assert not set("<>\r\n") & set(response.get("Content-Disposition", "")), url
            if kind.startswith("text/html"):
                pages[url] = response.text
            elif kind == XLSX:
                workbooks[url] = response.content
            elif kind == "application/zip":
                pack = zipfile.ZipFile(io.BytesIO(response.content))
                assert not [name for name in pack.namelist() if set('<>"') & set(name)]
    assert [
        url for url, text in pages.items() if lxml.html.fromstring(text).xpath("//x-mark")
    ] == []
    assert [url for url, content in workbooks.items() if formulas(content)] == []
    shown = [
        url for url, text in pages.items() if MARK in lxml.html.fromstring(text).text_content()
    ]
    assert len([url for url in shown if url.startswith("PDF")]) > 4
    assert len(shown) > 100
    assert len(workbooks) > 3

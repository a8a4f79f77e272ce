"""The database itself refuses to change what is frozen, in every table that holds such records."""

import pytest
from django.db import IntegrityError, connection, transaction

from apps.accounts.services import authorisations
from apps.assurance.models import OwnCase
from apps.assurance.validation import own_cases
from apps.assurance.validation import services as validation
from apps.core.triggers import frozen_models
from apps.decisions import services as decisions
from apps.decisions.models import Agreement, RuleVersion
from apps.reports import services as reports
from apps.reports.models import Report
from apps.trueness.models import Failure
from apps.trueness.services import charts
from apps.versions import services as versions


@pytest.fixture
def every_kind_of_record(example_laboratory):
    report = Report.objects.issued().last()
    manager, administrator = report.approver, report.authorisation.granted_by
    reports.withdraw(manager, report, "Test")
    decisions.end(manager, Agreement.objects.first(), reason="Test")
    versions.retire(manager, RuleVersion.objects.current().first(), "Test")
    authorisations.revoke(administrator, report.authorisation, "Test")
    validated = validation.sign_off(manager, validation.record(None, []))
    validation.store_pdf(validated, "en", b"%PDF-")
    own_cases.retire(manager, OwnCase.objects.first(), "Test")
    failed = Failure.objects.first().result
    charts.record_action(manager, failed.chart, [failed.pk], "Test")


def is_refused(sql, pk):
    try:
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute(sql, [pk] if "%s" in sql else None)
            transaction.set_rollback(True)
    except IntegrityError as error:
        return "frozen record" in str(error)
    return False


def test_sql_cannot_touch_a_frozen_record_but_can_a_draft(every_kind_of_record):
    if connection.vendor == "sqlite":
        third_way = "INSERT OR REPLACE INTO {0} SELECT * FROM {0} WHERE id = %s"
    else:
        third_way = "SET CONSTRAINTS ALL IMMEDIATE; TRUNCATE {0} CASCADE"
    update = "UPDATE {0} SET id = id WHERE id = %s"
    for model in frozen_models():
        table, state = model._meta.db_table, model.frozen_in_state
        frozen = model.objects.filter(**{"state": state} if state else {}).first()
        assert frozen, f"add a frozen {model.__name__} to the fixture"
        for sql in (update, "DELETE FROM {0} WHERE id = %s", third_way):
            assert is_refused(sql.format(table), frozen.pk), sql.format(table)
    draft = Report.objects.exclude(state="issued").first()
    assert not is_refused(update.format(Report._meta.db_table), draft.pk)

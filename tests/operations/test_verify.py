import hashlib

import pytest
from django.core.management import CommandError, call_command
from django.db import connection

from apps.audit import services as audit
from apps.audit.models import Event
from apps.core.models import StoredFile
from apps.core.triggers import frozen_models, install_triggers, unguarded_tables
from apps.decisions.models import Answer
from apps.inventories.models import Issue
from apps.laboratory.services import set_image
from apps.operations.restore import restore
from apps.reports.models import Report


@pytest.fixture
def tamper(sql):
    """Run SQL as someone who takes the triggers away, and puts them back afterwards."""

    def run(statement, *values):
        for table in (model._meta.db_table for model in frozen_models()):
            if connection.vendor == "sqlite":
                sql(f"DROP TRIGGER {table}_frozen_update")
                sql(f"DROP TRIGGER {table}_frozen_delete")
            else:
                sql(f"DROP TRIGGER frozen_row ON {table}")
        sql(statement, *values)
        install_triggers()

    return run


def findings(capsys, *arguments):
    with pytest.raises(CommandError, match="Signs of tampering"):
        call_command("verify", *arguments)
    return capsys.readouterr().out.splitlines()[:-2]


def test_each_change_to_the_trail_is_named(committing, cast, tamper, command, capsys):
    last = Event.objects.first()
    assert f"of event {last.id}: {last.hash}" in command("verify", "--expect", last.hash)

    tamper("UPDATE audit_event SET actor_name = 'Someone else' WHERE id = 2")
    tamper("""UPDATE audit_event SET "after" = 'no JSON' WHERE id = 3""")
    tamper("DELETE FROM audit_event WHERE id IN (5, 6, %s)", last.id)
    forged = Event.objects.get(id=8)
    forged.reason = "Forged"
    tamper(
        "UPDATE audit_event SET reason = 'Forged', hash = %s WHERE id = 8", forged.expected_hash()
    )
    assert findings(capsys, "--expect", last.hash) == [
        "Audit event 2 (Ada Admin: password set) was altered.",
        "Audit event 3 (Test Laboratory: created) was altered.",
        "Audit events 5 to 6 were removed.",
        f"Audit event 9 ({Event.objects.get(id=9)}) does not follow event 8: "
        "one of them was rewritten.",
        f"No audit event has the hash {last.hash}: the trail was cut or rewritten.",
    ]


def test_each_changed_file_is_named(committing, example_backup, tamper, capsys):
    restore(example_backup)
    changed, replaced, removed = Report.objects.issued().order_by("pk")[:3]
    answer, issue = Answer.objects.get(evidence__name__endswith=".pdf"), Issue.objects.first()
    record = StoredFile.store("one-of-several.pdf", "application/pdf", b"%PDF-1")
    audit.record(None, "PDF stored", changed, after=audit.values_of(record, ["name", "sha256"]))
    tamper("UPDATE core_storedfile SET content = %s WHERE id = %s", b"%PDF-", changed.pdf_id)
    calibrated = Report.objects.exclude(dcc=None).first()
    for file in (replaced.pdf, calibrated.dcc, answer.evidence, issue.pdf, record):
        statement = "UPDATE core_storedfile SET content = %s, sha256 = %s WHERE id = %s"
        tamper(statement, b"%PDF-", hashlib.sha256(b"%PDF-").hexdigest(), file.pk)
    tamper("UPDATE reports_report SET pdf_id = NULL WHERE id = %s", removed.pk)
    other = "is not the one in the audit trail."
    assert set(findings(capsys)) == {
        f"Stored file {changed.pdf_id} ({changed.number}.pdf) does not match its SHA-256.",
        f"The file {replaced.number}.pdf of report {replaced.pk} {other}",
        f"The file {calibrated.number}.xml of report {calibrated.pk} {other}",
        f"The file {answer.evidence.name} of agreement {answer.agreement_id} {other}",
        f"The file {issue.pdf.name} of inventoryversion {issue.inventory_id} {other}",
        f"The file {record.name} was replaced or removed; the audit trail has {record.sha256}.",
        f"The file of report {removed.pk} is gone; the audit trail has its SHA-256, "
        f"{removed.pdf.sha256}.",
    }


def test_a_logo_may_be_removed_but_not_replaced_unseen(committing, cast, tamper, command, capsys):
    set_image(cast.admin, "logo", b"first")
    set_image(cast.admin, "logo", None)
    command("verify")
    laboratory = set_image(cast.admin, "logo", b"second")
    statement = "UPDATE core_storedfile SET content = %s, sha256 = %s WHERE id = %s"
    tamper(statement, b"third", hashlib.sha256(b"third").hexdigest(), laboratory.logo_id)
    assert findings(capsys) == [
        f"The file logo.png of laboratory {laboratory.pk} is not the one in the audit trail."
    ]


def test_a_trigger_that_is_gone_or_does_nothing_is_named(committing, sql, capsys):
    if connection.vendor == "sqlite":
        sql("DROP TRIGGER audit_event_frozen_delete")
        sql("DROP TRIGGER reports_report_frozen_update")
        sql(
            "CREATE TRIGGER reports_report_frozen_update UPDATE ON reports_report "
            "BEGIN SELECT 1; END"
        )
    else:
        sql("ALTER TABLE audit_event DISABLE TRIGGER frozen_row")
        sql(
            "CREATE OR REPLACE TRIGGER frozen_row BEFORE UPDATE OR DELETE ON reports_report "
            "FOR EACH ROW WHEN (FALSE) EXECUTE FUNCTION labunc_refuse()"
        )
    found = findings(capsys)
    install_triggers()
    assert found == [
        f"A trigger that guards the table {table} is missing, disabled or altered."
        for table in ("audit_event", "reports_report")
    ]
    assert list(unguarded_tables()) == []

"""Each step of `steps.py`, through its service, its page and the API."""

import copy
from contextlib import contextmanager

import pytest
from django.apps import apps
from django.contrib.messages import get_messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.test import Client
from django.urls import reverse

from apps.accounts.services import tokens
from apps.audit.models import Event
from apps.decisions import services as agreements
from apps.inventories import services as inventories
from apps.jobs.services import run_queued
from apps.reports import services as reports
from apps.versions import drafts
from apps.versions.models import Reviewable
from tests.reports.job import LIMIT, Job
from tests.state_changes.records import KINDS, PEOPLE, REPORT
from tests.state_changes.steps import STEPS, WHY, issued
from tests.support import PASSWORD

pytestmark = pytest.mark.any_database


def events_since(last):
    events = Event.objects.filter(pk__gt=last.pk).reverse()
    return list(events.values_list("actor_id", "action", "subject_type", "subject_id", "reason"))


def event(actor, action, subject, reason=""):
    return (actor.pk, action, subject._meta.label_lower, str(subject.pk), reason)


class Trial:
    """One record before one step, which can be tried on it any number of times."""

    def __init__(self, step, cast):
        self.step, self.record = step, step.start(cast)
        self.data = step.data(self.record)

    def stored(self):
        return type(self.record).objects.filter(pk=self.record.pk).first()

    def by_service(self, actor):
        self.step.service(actor, self.stored(), **self.data)

    def on_page(self, client, **more):
        url = reverse(self.step.page, args=[self.record.pk])
        return client.post(url, self.step.form(self.data) | more)

    def by_api(self, client):
        method, name = self.step.call.split()
        url = reverse(f"api:{name}", args=[self.record.pk])
        return getattr(client, method)(url, self.data, content_type="application/json")

    @contextmanager
    def done_by(self, actor):
        """The block must make the step and its one event. Both are then taken back."""
        step, last = self.step, Event.objects.first()
        with transaction.atomic():
            yield
            assert step.is_done(self.stored())
            subject = step.subject(self.stored() or self.record)
            assert events_since(last) == [event(actor, step.action, subject, step.reason)]
            transaction.set_rollback(True)

    @contextmanager
    def not_done(self):
        last = Event.objects.first()
        yield
        assert not self.step.is_done(self.stored())
        assert events_since(last) == []


def with_token(person):
    secret = tokens.create(person, name="LIMS", days=1)
    return Client(headers={"Authorization": f"Bearer {secret}"})


@pytest.mark.parametrize("step", STEPS, ids=lambda step: f"{step.page} {step.action}")
def test_its_permission_signature_and_event(cast, browse, step):
    trial, actor = Trial(step, cast), getattr(cast, step.allowed[0])
    departed = copy.copy(actor)
    departed.is_active = False
    for person in (departed, *(getattr(cast, n) for n in PEOPLE if n not in step.allowed)):
        with trial.not_done(), pytest.raises(PermissionDenied):
            trial.by_service(person)
    for person in (getattr(cast, name) for name in step.allowed):
        with trial.done_by(person):
            trial.by_service(person)

    session, program = browse(actor), with_token(actor)
    if step.is_signed:
        for password in ({}, {"password": "a wrong password"}):
            with trial.not_done():
                request = trial.on_page(session, **password).wsgi_request
            assert str(list(get_messages(request))[-1]) == "The password is wrong."
        with trial.not_done():
            assert trial.by_api(session).json()["errors"][0]["code"] == "token_required"
    if step.form:
        with trial.done_by(actor):
            password = {"password": PASSWORD} if step.is_signed else {}
            assert trial.on_page(session, **password).status_code == 302
    with trial.done_by(actor):
        assert trial.by_api(program).status_code in (200, 202, 204)


def test_every_reviewable_record_has_its_line():
    reviewable = {model for model in apps.get_models() if issubclass(model, Reviewable)}
    assert {kind.model for kind in KINDS} == reviewable, "add it to KINDS in records.py"


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.resource)
def test_a_new_draft_is_audited_with_its_content(cast, kind):
    record = kind.draft(cast)
    [drafted] = Event.objects.about(record)
    assert (drafted.actor_id, drafted.action) == (cast.analyst.pk, "drafted")
    assert drafted.after[kind.text] == getattr(record, kind.text)


def test_a_proposal_needs_a_drafter_and_is_audited_with_the_one_that_it_replaces(cast):
    last = Event.objects.first()
    old = Job(cast).propose(LIMIT)
    assert events_since(last)[-1] == event(cast.analyst, "proposed", old)
    terms = {name: getattr(old, name) for name in ("customer", "specification", "rule")}
    for name in ("admin", "assessor", "customer"):
        with pytest.raises(PermissionDenied):
            agreements.propose(getattr(cast, name), **terms)
    last = Event.objects.first()
    new = agreements.propose(cast.manager, replaces=old, **terms)
    assert events_since(last) == [
        event(cast.manager, "proposed", new),
        event(cast.manager, "replaced", old),
    ]


def test_a_worker_audits_an_issue_and_what_it_supersedes_in_the_approvers_name(cast):
    report = issued(cast)
    amendment = reports.amend(cast.analyst, report, WHY)
    drafts.save(cast.analyst, amendment, amendment.revision, amendment_changes="The item")
    drafts.submit(cast.analyst, amendment)
    REPORT.approve(cast.manager, amendment, amendment.revision)
    last = Event.objects.first()
    run_queued()
    assert events_since(last) == [
        event(cast.manager, "issued", amendment),
        event(cast.manager, "superseded", report),
    ]


def test_an_inventory_is_issued_in_its_approvers_name_and_again_only_by_a_manager(
    cast, monkeypatch
):
    kind = next(kind for kind in KINDS if kind.resource == "inventory")
    inventory = kind.in_state(cast, "approved")
    with monkeypatch.context() as broken:
        broken.setattr("apps.inventories.exports.render", lambda inventory: 1 / 0)
        run_queued()
    for name in set(PEOPLE) - {"manager"}:
        with pytest.raises(PermissionDenied):
            inventories.retry_issue(getattr(cast, name), inventory)
    last = Event.objects.first()
    inventories.retry_issue(cast.unauthorised_manager, inventory)
    run_queued()
    assert events_since(last) == [
        event(cast.unauthorised_manager, "issue tried again", inventory),
        event(cast.manager, "issued", inventory),
    ]

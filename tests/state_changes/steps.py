"""Each state change: who may make it, whether it is signed, what it does and how it is audited."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from apps.assurance.validation import services as validations
from apps.decisions import services as agreements
from apps.jobs.services import run_queued
from apps.proficiency import services as rounds
from apps.reports import services as reports
from apps.trueness.services import charts, checks
from apps.versions import drafts
from apps.versions import services as versions
from apps.versions.models import Version
from tests.crms.materials import certificate, day
from tests.proficiency.rounds import BAD, approved_round
from tests.reports.job import LIMIT, Job
from tests.state_changes.records import KINDS, REPORT
from tests.trueness.records import ERM, approved_check, chart_with_limits

# People of the `cast`.
DRAFTERS, MANAGER, CUSTOMER = ("analyst", "manager"), ("manager",), ("customer",)
WHY = "For a good reason"


@dataclass(frozen=True)
class Step:
    """`service(actor, record, **data(record))` makes it, on the record that `start(cast)` gives.

    `page` names its route, and `call` its method and route in the API. Both take the same data,
    unless `form` changes it for the page. `is_done(record)` is asked of the record as it then is.
    """

    page: str
    call: str
    start: Callable
    allowed: tuple[str, ...]
    service: Callable
    action: str
    is_done: Callable
    data: Callable = lambda record: {}
    form: Callable | None = dict  # None where the page is a whole editor, with tests of its own
    is_signed: bool = False
    reason: str = ""
    subject: Callable = lambda record: record  # of the event


def with_reason(service):
    """Services name their reason as they like."""
    return {
        "service": lambda actor, record, reason: service(actor, record, reason),
        "data": lambda record: {"reason": WHY},
        "reason": WHY,
    }


def signed(service):
    return {"service": service, "data": lambda r: {"revision": r.revision}, "is_signed": True}


def is_in(state):
    return lambda record: record.state == state


def steps_of(kind):
    def step(name, state, allowed, call="", **more):
        call = call or f"post {kind.resource}-{name.replace('_', '-')}"
        start = partial(kind.in_state, state=state)
        return Step(f"{kind.model.namespace}:{name}", call, start, allowed, **more)

    # fmt: off
    yield step("edit", "in_review", DRAFTERS, f"patch {kind.resource}-detail", form=None,
               service=drafts.save, data=lambda r: {"revision": r.revision, kind.text: "New"},
               action="edited",
               is_done=lambda r: (r.state, getattr(r, kind.text)) == ("draft", "New"))
    yield step("submit", "draft", DRAFTERS, service=drafts.submit,
               action="submitted for review", is_done=is_in("in_review"))
    yield step("send_back", "in_review", MANAGER, **with_reason(drafts.send_back),
               action="returned", is_done=lambda r: (r.state, r.review_comment) == ("draft", WHY))
    yield step("discard", "draft", DRAFTERS, f"delete {kind.resource}-detail",
               service=drafts.discard, action="discarded", is_done=lambda record: record is None)
    name, state = ("issue", "issuing") if kind is REPORT else ("approve", "approved")
    yield step(name, "in_review", MANAGER, **signed(kind.approve),
               action="approved", is_done=is_in(state))
    if issubclass(kind.model, Version):
        yield step("revise", "approved", DRAFTERS, **with_reason(versions.revise),
                   action="drafted", subject=lambda record: record.siblings.get(number=2),
                   is_done=lambda r: [each.state for each in r.siblings] == ["approved", "draft"])
        yield step("retire", "approved", MANAGER, **with_reason(versions.retire),
                   action="retired", is_done=lambda record: not record.is_current)
    # fmt: on


def issued(cast):
    report = REPORT.in_state(cast, "approved")
    run_queued()
    report.refresh_from_db()
    return report


def proposal(cast):
    return Job(cast).propose(LIMIT)


def biased_check(cast):
    return approved_check(cast, certificate(cast), ERM | {"mean": 30})


def validation(cast):
    return validations.record(None, [])


def answer(accept):
    def data(agreement):
        return {
            "accept": accept,
            "language": "en",
            "digest": agreement.digest("en"),
            "comment": WHY,
        }

    def form(given):
        return given | {"answer": "accept" if accept else "decline"}

    return {"service": agreements.answer, "data": data, "form": form, "reason": WHY}


def has_status(status):
    return lambda agreement: agreement.status == status


# fmt: off
STEPS = [
    *(step for kind in KINDS for step in steps_of(kind)),
    Step("reports:amend", "post report-amend", issued, DRAFTERS, **with_reason(reports.amend),
         action="drafted", subject=lambda report: report.amendment,
         is_done=lambda report: hasattr(report, "amendment") and report.standing == "valid"),
    Step("reports:withdraw", "post report-withdraw", issued, MANAGER,
         **with_reason(reports.withdraw),
         action="withdrawn", is_done=lambda report: report.standing == "withdrawn"),
    Step("checks:action", "post check-action", biased_check, DRAFTERS, checks.record_action,
         data=lambda check: {"text": WHY}, reason=WHY,
         action="action recorded", is_done=lambda check: check.actions.exists()),
    Step("rounds:action", "post round-action", lambda cast: approved_round(cast, BAD), DRAFTERS,
         rounds.record_action, data=lambda record: {"rows": [0], "text": WHY}, reason=WHY,
         action="action recorded", is_done=lambda record: not record.open_rows),
    Step("charts:target", "post chart-target", chart_with_limits, DRAFTERS, charts.set_target,
         data=lambda chart: {"centre": 10, "s": 2, "reason": WHY}, reason=WHY,
         action="target set", is_done=lambda chart: chart.baseline.limits == (10, 2)),
    Step("agreements:answer", "post agreement-answer", proposal, CUSTOMER, **answer(accept=True),
         action="accepted", is_done=has_status("in_force")),
    Step("agreements:answer", "post agreement-answer", proposal, CUSTOMER, **answer(accept=False),
         action="declined", is_done=has_status("declined")),
    Step("agreements:record", "post agreement-record", proposal, DRAFTERS, agreements.record,
         data=lambda _: {"basis": "regulation", "reference": "Ordinance 1", "language": "en"},
         action="basis recorded", is_done=has_status("in_force")),
    Step("agreements:end", "post agreement-end", lambda cast: Job(cast).agreement, DRAFTERS,
         agreements.end, data=lambda agreement: {"reason": WHY, "day": day(0)}, reason=WHY,
         action="ended", is_done=has_status("ended")),
    Step("assurance:sign_off", "post validation-sign-off", validation, MANAGER,
         validations.sign_off, is_signed=True,
         action="signed off", is_done=lambda validation: hasattr(validation, "sign_off")),
]
# fmt: on

"""Agreements are proposed, answered and ended. Versions use the services of `apps.versions`."""

from datetime import date
from typing import Any

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import UploadedFile
from django.utils import timezone, translation

from apps.accounts.models import User
from apps.audit import services as audit
from apps.core.access import CUSTOMERS, DRAFTERS, require
from apps.core.mail import send_mail
from apps.core.models import Counter, StoredFile
from apps.core.transactions import exclusive
from apps.decisions import library, links
from apps.decisions.models import Agreement, Answer, AnswerLink, Basis, Ending, RuleVersion, Status
from apps.decisions.terms import check_terms
from apps.decisions.wording.explanation import explain
from apps.versions import drafts
from apps.versions import services as versions
from labunc.notices import N_, Notice, Refusal

_TERMS = (
    *("customer", "extent", "specification", "source_name", "listed_ids", "rule"),
    *("valid_from", "valid_until", "purpose", "replaces"),
)
_ANSWER = ("basis", "day", "in_force_from", "person", "reference", "language")
_REQUIRED = N_("This is required.")


@exclusive()
def take_rule(actor: User, key: str, guided_choice: str = "") -> RuleVersion:
    """Draft an entry of the standard library and submit it, unless the laboratory has it."""
    require(actor, DRAFTERS)
    if existing := library.taken().get(key):
        return existing
    rule = library.LIBRARY[key].draft()
    rule.guided_choice = guided_choice
    return drafts.submit(actor, versions.create(actor, rule))


@exclusive()
def propose(actor: User, *, basis: dict[str, Any] | None = None, **terms: Any) -> Agreement:
    """`terms` are as for `Agreement.of`. One that it `replaces` stays in force until this is.

    With `basis`, the arguments of `record`, the customer is not asked.
    """
    require(actor, DRAFTERS)
    agreement = Agreement.of(**terms, proposed_by=actor, texts={})
    check_terms(agreement)
    _check_replaceable(agreement)
    agreement.number = Counter.take("AG")
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            agreement.texts[language] = explain(agreement)
    agreement.save()
    digests = {f"sha256_{language}": agreement.digest(language) for language in agreement.texts}
    after = audit.values_of(agreement, _TERMS) | digests
    audit.record(actor, N_("proposed"), agreement, after=after)
    if (old := agreement.replaces) and not old.is_agreed:
        _end(actor, old, timezone.localdate(), "", agreement)
    if basis:
        return record(actor, agreement, **basis)
    _tell(actor, agreement, "proposed")
    return agreement


@exclusive()
def answer(
    actor: User,
    agreement: Agreement,
    *,
    accept: bool,
    language: str,
    digest: str,
    comment: str = "",
) -> Agreement:
    """The customer's answer to the text whose SHA-256 is `digest`."""
    require(actor, CUSTOMERS)
    if actor not in agreement.customer.people:
        raise PermissionDenied
    given = _own_answer(agreement, actor.name, accept, language, digest, comment)
    return _conclude(actor, agreement, given, language)


@exclusive()
def make_link(
    actor: User, agreement: Agreement, *, name: str, email: str = "", language: str = ""
) -> str | None:
    """Let a person without an account answer. The link is mailed, or else its path is returned."""
    require(actor, DRAFTERS)
    _expect_unanswered(agreement, timezone.localdate())
    if email and not settings.MAIL_ENABLED:
        message = N_("No mail server is set. Leave this empty, and pass the link on yourself.")
        raise Refusal.of("invalid_value", message, field="email")
    link = AnswerLink(
        agreement=agreement,
        name=name,
        email=email,
        language=language or actor.language,
        made_by=actor,
    )
    path = links.store(link)
    after = audit.values_of(link, ("name", "email", "expires_at"))
    audit.record(actor, N_("answer link made"), agreement, after=after)
    if not email:
        return path
    send_mail([link], "decisions/mail/link.txt", path, agreement=agreement)
    return None


@exclusive()
def answer_by_link(
    link: AnswerLink, *, person: str, accept: bool, language: str, digest: str, comment: str = ""
) -> Agreement:
    agreement = link.agreement
    given = _own_answer(agreement, person, accept, language, digest, comment)
    if link != agreement.open_link:
        message = N_("This link no longer works. Ask the laboratory for a new one.")
        raise Refusal.of("conflict", message)
    given.link = link
    return _conclude(None, agreement, given, language)


@exclusive()
def record(
    actor: User,
    agreement: Agreement,
    *,
    basis: str,
    day: date | None = None,
    person: str = "",
    reference: str = "",
    comment: str = "",
    evidence: "UploadedFile[Any] | None" = None,
    language: str = "",
) -> Agreement:
    """Record an agreement made outside on `day`, or the regulation or standard that sets it."""
    require(actor, DRAFTERS)
    today = timezone.localdate()
    if basis == Basis.RECORDED:
        needed, reference = {"day": day, "person": person, "evidence": evidence}, ""
    elif basis in (Basis.REGULATION, Basis.STANDARD):
        needed, day, person = {"reference": reference}, min(agreement.valid_from, today), ""
    else:
        raise PermissionDenied  # only the customer answers in the portal
    missing = [name for name, value in needed.items() if not value]
    if missing or day is None:
        raise Refusal(Notice.of("invalid_value", _REQUIRED, field=name) for name in missing)
    if day > today:
        raise Refusal.of("invalid_value", N_("This day has not come yet."), field="day")
    _expect_unanswered(agreement, day)
    given = Answer(basis=basis, day=day, person=person, reference=reference, comment=comment)
    if evidence:
        kind = evidence.content_type or "application/octet-stream"
        given.evidence = StoredFile.store(evidence.name or "evidence", kind, evidence.read())
    return _conclude(actor, agreement, given, language or actor.language)


@exclusive()
def end(actor: User, agreement: Agreement, reason: str, day: date | None = None) -> Agreement:
    """End an agreement from `day`, today at the earliest, or withdraw a proposal now."""
    require(actor, DRAFTERS)
    today = timezone.localdate()
    _expect_open(agreement)
    if day and day < today:
        message = N_("An agreement cannot be ended in the past, since reports may rest on it.")
        raise Refusal.of("invalid_value", message, field="day")
    _end(actor, agreement, day if day and agreement.is_agreed else today, reason, None)
    _tell(actor, agreement, "ended")
    return agreement


def _check_replaceable(agreement: Agreement) -> None:
    if old := agreement.replaces:
        if old.customer_id != agreement.customer_id:
            message = N_("An agreement can replace only one with the same customer.")
            raise Refusal.of("invalid_value", message, field="customer")
        _expect_open(old)
        if pending := old.replacements.awaiting_answer().first():
            message = N_("%(code)s is proposed in its place already. Replace or end that one.")
            raise Refusal.of("conflict", message, code=pending.code)


def _expect_open(agreement: Agreement) -> None:
    agreement.refresh_from_db()
    if hasattr(agreement, "ending"):
        message = N_("%(code)s has been ended or replaced. A new agreement is needed.")
        raise Refusal.of("conflict", message, code=agreement.code)


def _expect_unanswered(agreement: Agreement, day: date) -> None:
    _expect_open(agreement)
    if hasattr(agreement, "answer"):
        message = N_("%(code)s has been answered already.")
        raise Refusal.of("conflict", message, code=agreement.code)
    if agreement.status_on(day) == Status.EXPIRED:
        message = N_("The period of %(code)s was over by then. A new agreement is needed.")
        raise Refusal.of("conflict", message, code=agreement.code)


def _own_answer(
    agreement: Agreement, person: str, accept: bool, language: str, digest: str, comment: str
) -> Answer:
    _expect_unanswered(agreement, timezone.localdate())
    if language not in agreement.texts or digest != agreement.digest(language):
        message = N_("The text that you saw is not the one on record. Read it again, then answer.")
        raise Refusal.of("conflict", message)
    if not (accept or comment.strip()):
        message = N_("Say why you decline, so that the laboratory can propose something else.")
        raise Refusal.of("invalid_value", message, field="comment")
    basis = Basis.ACCEPTED if accept else Basis.DECLINED
    return Answer(basis=basis, day=timezone.localdate(), person=person, comment=comment)


def _conclude(actor: User | None, agreement: Agreement, given: Answer, language: str) -> Agreement:
    given.agreement, given.recorded_by = agreement, actor
    given.language, given.text = language, agreement.text(language)
    if given.basis != Basis.DECLINED:
        given.in_force_from = max(agreement.valid_from, given.day)
    given.save()
    after = audit.values_of(given, _ANSWER) | {"sha256": agreement.digest(language)}
    if given.link:
        after["link"] = str(given.link)
    if given.evidence:
        after["evidence_sha256"] = given.evidence.sha256
    actions: dict[str, str] = {Basis.ACCEPTED: N_("accepted"), Basis.DECLINED: N_("declined")}
    action = actions.get(given.basis, N_("basis recorded"))
    audit.record(actor, action, agreement, after=after, reason=given.comment)
    # Proposals that came to nothing may stand between this and the agreement in force.
    old = agreement.replaces
    while old and given.in_force_from:
        old.refresh_from_db()
        if not hasattr(old, "ending"):
            _end(actor, old, max(given.in_force_from, timezone.localdate()), "", agreement)
        old = old.replaces
    _tell(actor, agreement, "answered")
    return agreement


def _end(
    actor: User | None, agreement: Agreement, day: date, reason: str, successor: Agreement | None
) -> None:
    # An answer through a link has no actor. The ending is then the proposer's doing.
    ended_by = actor or (successor or agreement).proposed_by
    Ending.objects.create(
        agreement=agreement, day=day, reason=reason, successor=successor, ended_by=ended_by
    )
    after = {"day": day, "successor": successor.code} if successor else {"day": day}
    action = N_("replaced") if successor else N_("ended")
    audit.record(actor, action, agreement, after=after, reason=reason)


def _tell(actor: User | None, agreement: Agreement, news: str) -> None:
    concerned = {*agreement.customer.people, agreement.proposed_by} - {actor}
    people = [person for person in concerned if person.has_access]
    link = agreement.get_absolute_url()
    send_mail(people, f"decisions/mail/{news}.txt", link, agreement=agreement)

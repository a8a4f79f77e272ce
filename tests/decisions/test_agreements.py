from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import DatabaseError, transaction
from django.utils import timezone, translation

from apps.audit.models import Event
from apps.customers import services as customers
from apps.decisions import services
from apps.decisions.conformity import assess, require_in_force
from apps.decisions.models import Agreement, Answer, Ending
from apps.versions import drafts
from apps.versions import services as versions
from tests.support import refused


def day(offset=0):
    return timezone.localdate() + timedelta(days=offset)


def days_in_force(agreement):
    """Among the days about today; the queryset and the record must agree on them."""
    agreement = Agreement.objects.get(pk=agreement.pk)
    found = [n for n in range(-4, 5) if agreement in Agreement.objects.in_force_on(day(n))]
    assert found == [n for n in range(-4, 5) if agreement.status_on(day(n)) == "in_force"]
    return found


def outside(on):
    evidence = SimpleUploadedFile("order.pdf", b"%PDF-1.7 signed", "application/pdf")
    return {"basis": "recorded", "day": on, "person": "Cora", "evidence": evidence}


def test_it_is_in_force_from_acceptance_to_the_end_of_its_period(cast, propose, reply):
    agreement = propose(valid_from=day(-30), valid_until=day(2))
    assert (days_in_force(agreement), Agreement.objects.concluded().count()) == ([], 0)
    assert list(Agreement.objects.awaiting_answer()) == [agreement]
    with refused("no_agreement", "Wait for their answer"):
        require_in_force(agreement, cast.acme, day())
    reply(agreement)
    assert days_in_force(agreement) == [0, 1, 2]
    assert agreement.basis == f"Accepted by Cora Customer on {day()} in the portal."
    require_in_force(agreement, cast.acme, day())
    with refused("no_agreement", f"came into force on {day()}, after the work began"):
        require_in_force(agreement, cast.acme, day(-1))
    with refused("no_agreement", "was not in force"):
        require_in_force(agreement, cast.acme, day(3))
    for missing in (agreement, None):
        with refused("no_agreement", "needs an agreement with Rival Works"):
            require_in_force(missing, cast.rival, day())
    actions = Event.objects.about(agreement).values_list("action", flat=True)
    assert sorted(actions) == ["accepted", "proposed"]


def test_the_text_that_was_shown_is_the_text_that_is_kept(cast, propose):
    agreement = propose()
    shown = agreement.text("ko")
    assert "4.45 µmol/mol − U 이하" in shown
    customers.update(cast.admin, cast.acme, name="Renamed")
    with refused("conflict", "not the one on record"):
        services.answer(
            cast.customer, agreement, accept=True, language="ko", digest=agreement.digest("en")
        )
    services.answer(
        cast.customer, agreement, accept=True, language="ko", digest=agreement.digest("ko")
    )
    answer = Answer.objects.get()
    assert (answer.language, answer.text) == ("ko", shown)
    assert "Acme Gases" in answer.text
    with translation.override("ko"):
        assert "포털에서 수락" in agreement.basis


def test_only_the_customer_answers_and_only_once(cast, propose, reply):
    agreement = propose()
    shown = {"accept": True, "language": "en", "digest": agreement.digest("en")}
    for person in (cast.other_customer, cast.manager):
        with pytest.raises(PermissionDenied):
            services.answer(person, agreement, **shown)
    with pytest.raises(PermissionDenied):
        services.record(cast.manager, agreement, basis="accepted")
    with refused("invalid_value", "Say why"):
        reply(agreement, accept=False)
    reply(agreement, accept=False, comment="Too strict")
    with refused("conflict", "answered already"):
        reply(agreement)
    with refused("no_agreement", "Propose another rule"):
        require_in_force(agreement, cast.acme, day())
    assert (days_in_force(agreement), list(Agreement.objects.declined())) == ([], [agreement])


def test_an_agreement_made_outside_needs_its_day_person_and_evidence(cast, propose):
    agreement = propose(valid_from=day(-30))
    for name in ("day", "person", "evidence"):
        with refused("invalid_value", "required"):
            services.record(cast.analyst, agreement, **{**outside(day()), name: None})
    with refused("invalid_value", "not come yet"):
        services.record(cast.analyst, agreement, **outside(day(1)))
    services.record(cast.analyst, agreement, **outside(day(-2)))
    assert days_in_force(agreement) == [-2, -1, 0, 1, 2, 3, 4]
    assert bytes(agreement.evidence.content) == b"%PDF-1.7 signed"


def test_a_regulation_stands_in_place_of_an_answer(propose):
    with refused("invalid_value", "required"):
        propose(basis={"basis": "regulation"})
    assert not Agreement.objects.exists()
    agreement = propose(valid_from=day(-1), basis={"basis": "regulation", "reference": "Act 5"})
    assert (agreement.code, agreement.basis) == ("AG-0001", "Set by regulation: Act 5.")
    assert days_in_force(agreement)[0] == -1


def test_a_proposal_whose_period_is_over_cannot_be_accepted(propose, reply):
    agreement = propose(valid_from=day(-9), valid_until=day(-1))
    assert not Agreement.objects.awaiting_answer().exists()
    with refused("conflict", "was over"):
        reply(agreement)


def test_ending_leaves_earlier_work_covered(cast, propose):
    agreement = propose(valid_from=day(-2), basis=outside(day(-2)))
    stale = Agreement.objects.with_records().get()
    with refused("invalid_value", "in the past"):
        services.end(cast.analyst, agreement, "Contract over", day(-1))
    services.end(cast.analyst, agreement, "Contract over")
    assert days_in_force(agreement) == [-2, -1]
    assert list(Agreement.objects.concluded()) == [agreement]
    with refused("no_agreement", "was not in force"):
        require_in_force(stale, cast.acme, day())
    with refused("conflict", "ended or replaced"):
        services.end(cast.analyst, agreement, "Again")


def test_what_ended_before_it_began_was_never_concluded(cast, propose, reply):
    withdrawn, upcoming = propose(), reply(propose(valid_from=day(2)))
    for agreement in (withdrawn, upcoming):
        services.end(cast.analyst, agreement, "Mistake")
    with refused("conflict", "ended or replaced"):
        reply(withdrawn)
    assert (days_in_force(upcoming), Agreement.objects.concluded().count()) == ([], 0)


def test_a_replacement_takes_over_only_once_it_is_in_force(cast, propose, reply):
    first = reply(propose())
    second = propose(replaces=first)
    with refused("conflict", "AG-0002 is proposed in its place"):
        propose(replaces=first)
    with refused("invalid_value", "same customer"):
        propose(replaces=second, customer=cast.rival)
    reply(second, accept=False, comment="No")
    third = propose(replaces=second, valid_from=day(2))
    assert not Agreement.objects.declined().exists()
    assert days_in_force(first) == [0, 1, 2, 3, 4]
    reply(third)
    assert (days_in_force(first), days_in_force(third)) == ([0, 1], [2, 3, 4])
    assert Ending.objects.get(agreement=first).successor == third


def test_a_new_rule_version_changes_no_agreement(cast, propose, reply):
    agreement = reply(propose())
    text, old = agreement.text("en"), agreement.rule
    new = versions.revise(cast.analyst, old, "Less strict")
    drafts.save(cast.analyst, new, new.revision, document={"guard_band": {"method": "none"}})
    with refused("invalid_value", "DR-0001 v2 is not in use"):
        propose(rule=new)
    versions.approve(cast.manager, drafts.submit(cast.analyst, new), new.revision)
    agreement = Agreement.objects.get()
    require_in_force(agreement, cast.acme, day())
    (methane,) = agreement.specification.items
    outcome = assess(agreement.rule, methane, {"value": 4.424, "u": 0.032}, "µmol/mol")
    assert (outcome["verdict"], agreement.text("en")) == ("conditional_pass", text)
    with refused("invalid_value", "DR-0001 v1 is not in use"):
        propose(rule=old)


@pytest.mark.parametrize(
    ("rule", "unit", "cause"),
    [
        ({"guard_band": {"method": "rss"}}, "", "both a lower and an upper"),
        ({"guard_band": {"method": "global_risk", "risk": 0.02}}, "", "needs a prior"),
        ({"guard_band": {"method": "fixed", "w": 1}}, "mm", "cannot be converted"),
    ],
)
def test_a_rule_that_cannot_apply_is_not_proposed(cast, terms, rule, unit, cause):
    with refused("unit_mismatch" if unit else "rule_not_applicable", cause):
        services.propose(cast.analyst, **terms(rule=rule, unit=unit))


def test_the_database_refuses_changes(cast, propose, reply):
    services.end(cast.analyst, reply(propose()), "Over")
    for model, field in ((Agreement, "purpose"), (Answer, "text"), (Ending, "reason")):
        with pytest.raises(DatabaseError), transaction.atomic():
            model.objects.update(**{field: "altered"})


def test_those_concerned_get_mail_in_their_language(
    cast, propose, reply, settings, mailoutbox, django_capture_on_commit_callbacks
):
    settings.MAIL_ENABLED = True
    cast.customer.language = "ko"
    cast.customer.save()
    with django_capture_on_commit_callbacks(execute=True):
        agreement = reply(propose(), comment="Fine & dandy")
        services.end(cast.analyst, agreement, "Over")
    assert [(mail.to[0], mail.subject) for mail in mailoutbox] == [
        (cast.customer.email, "의사결정 규칙 합의 요청(AG-0001)"),
        (cast.analyst.email, "Agreement AG-0001: Accepted in the portal"),
        (cast.customer.email, "합의 AG-0001: 종료됨"),
    ]
    assert "Fine & dandy" in mailoutbox[1].body
    assert all(agreement.get_absolute_url() in mail.body for mail in mailoutbox)

"""Which records each register holds for a period and a customer."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import Count, OuterRef, Prefetch, Q, QuerySet, Subquery
from django.db.models.functions import TruncDate

from apps.accounts.models import Authorisation, User
from apps.assurance.scope_evidence import evidence_for
from apps.customers.models import Customer
from apps.decisions.models import Agreement, Basis, RuleVersion, SpecificationVersion
from apps.laboratory.models import ScopeItem
from apps.reports.models import Report
from apps.versions.models import Retirement, State
from labunc.notices import N_

MOST_MATCHES = 20


@dataclass(frozen=True)
class Scope:
    """Both days belong to the period."""

    since: date = date.min
    until: date = date.max
    customer: Customer | None = None

    @property
    def of_customer(self) -> Q:
        return Q(customer=self.customer) if self.customer else Q()


@dataclass(frozen=True)
class Register:
    """`select` and `load` are apart, so that counting and paging never read a report's row."""

    key: str
    title: str
    explanation: str
    select: Callable[[Scope], QuerySet[Any]]
    load: Callable[[User], QuerySet[Any]]
    used_as: str = ""  # the path from a report to the register's record
    has_customers: bool = True
    # Makes the rows, where they are more than the records themselves.
    describe: Callable[[list[Any], date, date], list[Any]] | None = None

    def ids(self, scope: Scope) -> QuerySet[Any]:
        return self.select(scope).values_list("pk", flat=True)

    def records(self, user: User, scope: Scope, ids: Iterable[int]) -> list[Any]:
        """In the order of `ids`; with `used_as`, each has its number of `statements` in `scope`."""
        ids = list(ids)
        found = self.load(user).in_bulk(ids)
        if self.used_as and found:
            uses = _statements(scope).order_by().values_list(self.used_as)
            counts = dict(uses.annotate(count=Count("*")))
            for record in found.values():
                record.statements = counts.get(record.pk, 0)
        records = [found[pk] for pk in ids]
        return self.describe(records, scope.since, scope.until) if self.describe else records


def find_reports(user: User, text: str) -> list[Report]:
    """The issued report with this number, or else some whose numbers contain it."""
    reports = Report.objects.visible_to(user).for_list()
    # `icontains` is what the search index serves, so it narrows `iexact` too.
    containing = Q(number__icontains=text)
    for match in (Q(number=text), containing & Q(number__iexact=text), containing):
        numbered = Report.objects.filter(match).order_by("-number")
        if ids := list(numbered.values_list("pk", flat=True)[:MOST_MATCHES]):
            return list(reports.filter(pk__in=ids))
    return []


def _statements(scope: Scope) -> QuerySet[Report]:
    return (
        Report.objects.issued()
        .filter(scope.of_customer, issued_on__range=(scope.since, scope.until))
        .exclude(agreement=None)
        .order_by("-issued_on", "-pk")
    )


def _agreements(scope: Scope) -> QuerySet[Agreement]:
    begun = Q(proposed_at__date__lte=scope.until) | Q(answer__in_force_from__lte=scope.until)
    over = (
        Q(valid_until__lt=scope.since)
        | Q(ending__day__lt=scope.since)
        | Q(answer__basis=Basis.DECLINED, answer__day__lt=scope.since)
    )
    wanted = begun & ~over
    if scope.since > date.min:
        # A report may be issued after the end of the agreement under which its work began.
        wanted |= Q(pk__in=_statements(scope).values("agreement"))
    return Agreement.objects.filter(scope.of_customer, wanted)


def _rules(scope: Scope) -> QuerySet[RuleVersion]:
    agreed = _agreements(scope).exclude(answer=None).exclude(answer__basis=Basis.DECLINED)
    wanted = Q(pk__in=agreed.values("rule"))
    if not scope.customer:
        wanted |= Q(
            Q(superseded_on=None) | Q(superseded_on__gte=scope.since),
            Q(retired_on=None) | Q(retired_on__gte=scope.since),
            approved_at__date__lte=scope.until,
        )
    return _with_ends(RuleVersion.objects.filter(state=State.APPROVED)).filter(wanted)


def _with_ends(rules: QuerySet[RuleVersion]) -> QuerySet[Any]:
    series = Q(series=OuterRef("series"))
    later = RuleVersion.objects.filter(series, state=State.APPROVED, number__gt=OuterRef("number"))
    retirement = Retirement.objects.filter(series, prefix=RuleVersion.prefix)
    return rules.annotate(
        superseded_on=Subquery(later.values(day=TruncDate("approved_at"))[:1]),
        retired_on=Subquery(retirement.values(day=TruncDate("retired_at"))),
    )


def _authorisations(scope: Scope) -> QuerySet[Authorisation]:
    if scope.customer:
        return Authorisation.objects.filter(pk__in=_statements(scope).values("authorisation"))
    return (
        Authorisation.objects.filter(valid_from__lte=scope.until)
        .exclude(valid_until__lt=scope.since)
        .exclude(revocation__day__lt=scope.since)
    )


def _load_statements(user: User) -> QuerySet[Report]:
    reports = Report.objects.visible_to(user).for_list()
    return reports.select_related("approver").prefetch_related(
        Prefetch("agreement", _load_agreements(user)),
        Prefetch("specification", SpecificationVersion.objects.defer("characteristics")),
    )


def _load_agreements(user: User) -> QuerySet[Agreement]:
    large = ("texts", "answer__text", "specification__characteristics")
    return Agreement.objects.visible_to(user).with_records().defer(*large)


def _load_rules(user: User) -> QuerySet[Any]:
    return _with_ends(RuleVersion.objects.visible_to(user).select_related("author", "approver"))


def load_authorisations(user: User) -> QuerySet[Authorisation]:
    related = ("person", "granted_by", "revocation__revoked_by")
    return Authorisation.objects.visible_to(user).select_related(*related)


STATEMENTS = Register(
    "statements",
    N_("Statements"),
    N_("The reports with a statement of conformity that were issued in the period."),
    _statements,
    _load_statements,
)
AGREEMENTS = Register(
    "agreements",
    N_("Agreements"),
    N_("The agreements that were on offer, in force or used in the period."),
    _agreements,
    _load_agreements,
    "agreement",
)
RULES = Register(
    "rules",
    N_("Decision rules"),
    N_("The versions that were current or agreed in the period; for a customer, those agreed."),
    _rules,
    _load_rules,
    "agreement__rule",
)
AUTHORISATIONS = Register(
    "authorisations",
    N_("Authorisations"),
    N_("Who could state conformity in the period; for a customer, who did so."),
    _authorisations,
    load_authorisations,
    "authorisation",
)
ACCREDITED_SCOPE = Register(
    "scope",
    N_("Accredited scope"),
    N_(
        "For each entry, its last approved proficiency test and trueness check in the period, and "
        "its control charts. Failures without an action are today's, from any period."
    ),
    lambda scope: ScopeItem.objects.all(),
    ScopeItem.objects.visible_to,
    has_customers=False,
    describe=evidence_for,
)
REGISTERS = (STATEMENTS, AGREEMENTS, RULES, AUTHORISATIONS, ACCREDITED_SCOPE)

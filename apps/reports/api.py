from typing import Any

from django.http import HttpResponse
from django.utils.translation import gettext
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from apps.accounts.signing import require_token
from apps.core.access import CUSTOMERS, EVERYONE, MANAGERS, READERS
from apps.core.api import ModelSerializer, ReasonSerializer
from apps.core.downloads import PDF, XLSX
from apps.reports import checks, findings, services
from apps.reports.agreeing import agreement_found
from apps.reports.certificate import workbook
from apps.reports.evaluation import evaluate
from apps.reports.models import Report
from apps.reports.results.tables import stored
from apps.reports.results.work import Work
from apps.suppliers.api import RestsOnField
from apps.versions.api import REVIEW_FIELDS, ReviewViewSet, RevisionSerializer
from apps.versions.models import State

ISSUE_FIELDS = [
    "number",
    "issued_on",
    "verdict",
    "verdict_as_found",
    "assessed",
    "specified",
    "standing",
    "amends",
]


class SummarySerializer(ModelSerializer):
    """A line of a list, and all that a customer is given besides `results/` and the files."""

    standing = serializers.CharField(read_only=True, allow_null=True)

    class Meta:
        model = Report
        fields = [
            "id",
            "state",
            "kind",
            "customer",
            "equipment",
            "item",
            "item_identity",
            "verdict_words",
            *ISSUE_FIELDS,
        ]


class ReportSerializer(SummarySerializer):
    certificates = RestsOnField("crm")

    class Meta:
        model = Report
        read_only_fields = [*REVIEW_FIELDS, *ISSUE_FIELDS, "certificates", "expiry_reason", "job"]
        fields = [*read_only_fields, *Report.content_fields]


class IssueSerializer(RevisionSerializer):
    expiry_reason = serializers.CharField(
        max_length=5000,
        default="",
        allow_blank=True,
        help_text="The reason for each hold on an expired CRM that `reasons` does not answer.",
    )
    reasons = serializers.DictField(
        child=serializers.CharField(max_length=5000, allow_blank=True),
        default=dict,
        help_text="A reason for each hold, under the `id` that `results/` gives it.",
    )


class ReportViewSet(ReviewViewSet):
    queryset = Report.objects.all()
    serializer_class = ReportSerializer
    read_roles = EVERYONE
    filterset_fields = {
        **{
            name: ["exact"]
            for name in (
                "number",
                "state",
                "kind",
                "customer",
                "equipment",
                "agreement",
                "verdict",
                "item_identity",
            )
        },
        "issued_on": ["gte", "lte"],
    }

    def get_queryset(self) -> Any:
        found = super().get_queryset()
        return found.for_list() if self.action == "list" else found

    def get_serializer_class(self) -> type[ModelSerializer]:
        is_customer = not getattr(self, "swagger_fake_view", False) and self.actor.has_role(
            CUSTOMERS
        )
        return SummarySerializer if self.action == "list" or is_customer else ReportSerializer

    def content(self, **options: Any) -> dict[str, Any]:
        content = super().content(**options)
        if "agreement" not in content:
            content |= agreement_found(options.get("instance") or Report(), content)
        return content | ({"tables": stored(content["tables"])} if "tables" in content else {})

    def create_record(self) -> Report:
        return services.create(self.actor, **self.content())

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(["get"], detail=True)
    def results(self, request: Request, pk: str) -> Response:
        """What the report says, with the verdicts, and for the laboratory its findings."""
        report = self.get_object()
        lists: dict[str, list[Any]] = {"problems": [], "findings": []}
        if not report.is_editable:
            kept = _issued_findings(report) if self.actor.has_role(READERS) else {}
            return Response(report.snapshot.published() | lists | kept)
        evaluation = evaluate(report)
        lists["findings"] = [*map(findings.as_data, evaluation.findings)]
        if report.state == State.IN_REVIEW:
            return Response(report.snapshot.published() | lists)
        lists["problems"] = [stop.as_error(gettext) for stop in evaluation.stops]
        return Response(evaluation.snapshot.published() | lists)

    @extend_schema(request=None, responses={202: ReportSerializer})
    @action(["post"], detail=True)
    def simulate(self, request: Request, pk: str) -> Response:
        return self.answer(services.simulate(self.actor, self.get_object()), 202)

    @extend_schema(request=IssueSerializer, responses={202: ReportSerializer})
    @action(["post"], detail=True, write_roles=MANAGERS)
    def issue(self, request: Request, pk: str) -> Response:
        report = self.get_object()
        require_token(request)
        return self.answer(services.issue(self.actor, report, **self.valid(IssueSerializer)), 202)

    @extend_schema(request=None, responses={201: ReportSerializer})
    @action(["post"], detail=True)
    def copy(self, request: Request, pk: str) -> Response:
        return self.answer(services.copy(self.actor, self.get_object()), 201)

    @extend_schema(request=ReasonSerializer)
    @action(["post"], detail=True)
    def amend(self, request: Request, pk: str) -> Response:
        return self.with_reason(services.amend)

    @extend_schema(request=ReasonSerializer)
    @action(["post"], detail=True, write_roles=MANAGERS)
    def withdraw(self, request: Request, pk: str) -> Response:
        return self.with_reason(services.withdraw)

    @extend_schema(responses={(200, PDF): OpenApiTypes.BINARY})
    @action(["get"], detail=True)
    def pdf(self, request: Request, pk: str) -> HttpResponse:
        return self.get_object().download("pdf")

    @extend_schema(responses={(200, "application/xml"): OpenApiTypes.BINARY})
    @action(["get"], detail=True)
    def dcc(self, request: Request, pk: str) -> HttpResponse:
        return self.get_object().download("dcc")

    @extend_schema(responses={(200, XLSX): OpenApiTypes.BINARY})
    @action(["get"], detail=True)
    def xlsx(self, request: Request, pk: str) -> HttpResponse:
        return workbook.download(self.get_object())


def _issued_findings(report: Report) -> dict[str, Any]:
    """Its results cannot change, but the records that it rests on may since have lapsed."""
    kept = findings.kept_by(report)
    return {
        "findings": [*map(findings.as_data, checks.records.check(Work(report)))],
        "findings_at_issue": [findings.as_data(k.finding) | {"reason": k.reason} for k in kept],
    }


router = SimpleRouter()
router.register("reports", ReportViewSet, "report")
urlpatterns = router.urls

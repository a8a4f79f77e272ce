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
from apps.core.access import CUSTOMERS, EVERYONE, MANAGERS
from apps.core.api import ModelSerializer, ReasonSerializer
from apps.core.downloads import PDF
from apps.reports import services, snapshot
from apps.reports.models import Report
from apps.reports.results.tables import stored
from apps.suppliers.api import RestsOnField
from apps.versions.api import REVIEW_FIELDS, ReviewViewSet, RevisionSerializer
from apps.versions.models import State

ISSUE_FIELDS = ["number", "issued_on", "verdict", "standing", "amends"]


class SummarySerializer(ModelSerializer):
    """A line of a list, and all that a customer is given besides `results/` and the files."""

    standing = serializers.CharField(read_only=True, allow_null=True)

    class Meta:
        model = Report
        fields = ["id", "state", "kind", "customer", "item", "item_identity", *ISSUE_FIELDS]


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
        help_text="Needed if a CRM certificate had expired on a day of the work.",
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
        return content | ({"tables": stored(content["tables"])} if "tables" in content else {})

    def create_record(self) -> Report:
        return services.create(self.actor, **self.content())

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(["get"], detail=True)
    def results(self, request: Request, pk: str) -> Response:
        """What the report says, with the verdicts; for a draft, also what it still lacks."""
        report = self.get_object()
        if report.state != State.DRAFT:
            return Response(snapshot.published(report.content) | {"problems": []})
        taken = snapshot.take(report)
        problems = [problem.as_error(gettext) for problem in taken.problems]
        return Response(snapshot.published(taken.content) | {"problems": problems})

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


router = SimpleRouter()
router.register("reports", ReportViewSet, "report")
urlpatterns = router.urls

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from apps.accounts.signing import require_token
from apps.budgets.api import BudgetSerializer
from apps.core.access import DRAFTERS, MANAGERS, READERS
from apps.core.api import CreateMixin
from apps.core.downloads import PDF, download
from apps.trueness import presentation
from apps.trueness import serializers as shapes
from apps.trueness.models import Chart, Check
from apps.trueness.series import Series
from apps.trueness.services import budgets, charts, checks
from apps.versions.api import ReviewViewSet, RevisionSerializer


class CheckViewSet(ReviewViewSet):
    queryset = Check.objects.prefetch_related("actions", "scope_items")
    serializer_class = shapes.CheckSerializer
    filterset_fields = ["state", "certificate", "method", "is_significant"]

    def create_record(self) -> Check:
        return checks.create(self.actor, **self.content())

    @extend_schema(request=RevisionSerializer)
    @action(["post"], detail=True, write_roles=MANAGERS)
    def approve(self, request: Request, pk: str) -> Response:
        check = self.get_object()
        require_token(request)
        return self.answer(checks.approve(self.actor, check, **self.valid(RevisionSerializer)))

    @extend_schema(request=shapes.ActionSerializer)
    @action(["post"], detail=True, url_path="action", url_name="action")
    def record_action(self, request: Request, pk: str) -> Response:
        check = self.get_object()
        return self.answer(
            checks.record_action(self.actor, check, **self.valid(shapes.ActionSerializer))
        )

    @extend_schema(request=shapes.ScopeLinksSerializer)
    @action(["post"], detail=True)
    def scope(self, request: Request, pk: str) -> Response:
        check, given = self.get_object(), self.valid(shapes.ScopeLinksSerializer)
        return self.answer(checks.link_to_scope(self.actor, check, **given))

    @extend_schema(responses={(200, PDF): OpenApiTypes.BINARY})
    @action(["get"], detail=True)
    def pdf(self, request: Request, pk: str) -> HttpResponse:
        check = self.get_object()
        return download(presentation.pdf(check), f"{check.label}.pdf", PDF)

    @extend_schema(request=shapes.NordtestSerializer, responses={201: BudgetSerializer})
    @action(["post"], detail=False)
    def nordtest(self, request: Request) -> Response:
        """Draft a budget from the within-laboratory reproducibility and the bias on CRMs."""
        draft = budgets.draft_nordtest(self.actor, **self.valid(shapes.NordtestSerializer))
        return Response(BudgetSerializer(draft).data, 201)

    @extend_schema(request=shapes.RecoverySerializer, responses=BudgetSerializer)
    @action(["post"], detail=True)
    def recovery(self, request: Request, pk: str) -> Response:
        """Add a correction for the recovery to a draft budget."""
        check, given = self.get_object(), self.valid(shapes.RecoverySerializer)
        finding = budgets.CheckedValue(check, given["property"])
        draft = budgets.add_recovery(self.actor, finding, given["budget"], given["output"])
        return Response(BudgetSerializer(draft).data)


class ChartViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, CreateMixin):
    queryset = Chart.objects.prefetch_related("baselines")
    serializer_class = shapes.ChartSerializer
    filterset_fields = [*charts.NAMES, "scope_item"]
    read_roles, write_roles = READERS, DRAFTERS

    def create_record(self) -> Chart:
        if not self.detail:
            return charts.create(self.actor, **self.valid(shapes.ChartSerializer))
        chart = self.get_object()
        are_new = charts.add_new_results(self.actor, chart, **self.valid(shapes.RowsSerializer))
        chart.left_out = [index for index, is_new in enumerate(are_new) if not is_new]
        return chart

    def answer(self, record: Chart, status: int = 200) -> Response:
        if self.action == "add_results":
            return Response(shapes.AddedSerializer(record).data, status)
        return super().answer(record, status)

    def partial_update(self, request: Request, pk: str) -> Response:
        chart, content = self.get_object(), self.valid(shapes.ChartSerializer, partial=True)
        return self.answer(charts.update(self.actor, chart, **content))

    @extend_schema(responses=shapes.ControlResultSerializer(many=True))
    @action(["get"], detail=True)
    def results(self, request: Request, pk: str) -> Response:
        """The newest first, each with the rules that flag it."""
        chart = self.get_object()
        results = chart.results.select_related("exclusion", "failure__action")
        page = self.paginate_queryset(results.reverse())
        context = {"flags": Series(chart).rules_by_id()}
        return self.get_paginated_response(
            shapes.ControlResultSerializer(page, many=True, context=context).data
        )

    @extend_schema(request=shapes.RowsSerializer, responses={201: shapes.AddedSerializer})
    @results.mapping.post
    def add_results(self, request: Request, pk: str) -> Response:
        """Add all the rows that the chart does not have yet, or none."""
        return self.create(request)

    @extend_schema(request=shapes.PeriodSerializer)
    @action(["post"], detail=True)
    def limits(self, request: Request, pk: str) -> Response:
        chart = self.get_object()
        charts.fix_limits(self.actor, chart, **self.valid(shapes.PeriodSerializer))
        return self.answer(self.get_object())

    @extend_schema(request=shapes.TargetSerializer)
    @action(["post"], detail=True)
    def target(self, request: Request, pk: str) -> Response:
        charts.set_target(self.actor, self.get_object(), **self.valid(shapes.TargetSerializer))
        return self.answer(self.get_object())

    @extend_schema(request=shapes.ControlActionSerializer)
    @action(["post"], detail=True, url_path="action", url_name="action")
    def record_action(self, request: Request, pk: str) -> Response:
        chart, given = self.get_object(), self.valid(shapes.ControlActionSerializer)
        return self.answer(charts.record_action(self.actor, chart, **given))

    @extend_schema(request=shapes.ExclusionSerializer)
    @action(["post"], detail=True)
    def exclude(self, request: Request, pk: str) -> Response:
        chart, given = self.get_object(), self.valid(shapes.ExclusionSerializer)
        result = get_object_or_404(chart.results, pk=given["result"])
        return self.answer(charts.exclude(self.actor, result, given["reason"]))


router = SimpleRouter()
router.register("trueness-checks", CheckViewSet, "check")
router.register("control-charts", ChartViewSet, "chart")
urlpatterns = router.urls

from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import exceptions, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from apps.budgets import exports, services
from apps.budgets.calculation import calculate
from apps.budgets.figures import figures_of
from apps.budgets.forms import ComparisonForm, SweepForm, TargetForm
from apps.budgets.models import BudgetVersion
from apps.budgets.monte_carlo import services as simulations
from apps.budgets.monte_carlo.serializers import (
    ComparisonSerializer,
    QuestionSerializer,
    RunSerializer,
)
from apps.budgets.worksheet.from_document import from_document
from apps.core.api import ModelSerializer
from apps.core.fields import digest_of
from apps.suppliers.api import RestsOnField
from apps.versions.api import VERSION_FIELDS, VersionViewSet
from labunc.notices import N_, Refusal


class SampleInputSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    description = serializers.CharField()
    unit = serializers.CharField()
    takes_readings = serializers.BooleanField()


class BudgetSerializer(ModelSerializer):
    document = serializers.JSONField(help_text="A budget document. It reads as null in a draft.")
    origins = serializers.DictField(
        child=serializers.CharField(),
        write_only=True,
        required=False,
        help_text='With `document`: {"c0": "budget:<id>:<output>", "c1": "crm:<id>:<property>"}.',
    )
    certificates = RestsOnField("crm")
    outputs = serializers.ListField(child=serializers.CharField(), read_only=True)
    sample_inputs = SampleInputSerializer(many=True, read_only=True)

    class Meta:
        model = BudgetVersion
        read_only_fields = [*VERSION_FIELDS, "result", "sources", "certificates"]
        fields = [
            *read_only_fields,
            "name",
            "method",
            "document",
            "origins",
            "outputs",
            "sample_inputs",
        ]


class CopySerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=200)


def _query(form: type[SweepForm] | type[TargetForm]) -> list[OpenApiParameter]:
    return [OpenApiParameter(name, required=f.required) for name, f in form.base_fields.items()]


class BudgetViewSet(VersionViewSet):
    queryset = BudgetVersion.objects.prefetch_related("sources", "reliances")
    serializer_class = BudgetSerializer

    def content(self, **options: Any) -> dict[str, Any]:
        content = super().content(**options)
        origins = content.pop("origins", None)
        if "document" in content:
            content["worksheet"] = from_document(content.pop("document"), origins).stored()
        elif origins is not None:
            raise Refusal.of("invalid_value", N_("This is required."), field="document")
        return content

    @extend_schema(request=CopySerializer)
    @action(["post"], detail=True)
    def copy(self, request: Request, pk: str) -> Response:
        name = self.valid(CopySerializer)["name"]
        return self.answer(services.copy(self.actor, self.get_object(), name), 201)

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(["get"], detail=True)
    def calculation(self, request: Request, pk: str) -> Response:
        document, result = figures_of(self.get_object())
        return Response({"document": document, "result": result})

    @extend_schema(parameters=_query(SweepForm), responses=OpenApiTypes.OBJECT)
    @action(["get"], detail=True)
    def sweep(self, request: Request, pk: str) -> Response:
        return Response({"points": self.ask(SweepForm)})

    @extend_schema(parameters=_query(TargetForm), responses=OpenApiTypes.OBJECT)
    @action(["get"], detail=True)
    def target(self, request: Request, pk: str) -> Response:
        return Response(self.ask(TargetForm))

    @extend_schema(responses=OpenApiTypes.BINARY)
    @action(["get"], detail=True)
    def pdf(self, request: Request, pk: str) -> HttpResponse:
        return exports.export(self.get_object(), "pdf")

    @extend_schema(responses=OpenApiTypes.BINARY)
    @action(["get"], detail=True)
    def xlsx(self, request: Request, pk: str) -> HttpResponse:
        return exports.export(self.get_object(), "xlsx")

    @extend_schema(responses=RunSerializer(many=True))
    @action(["get"], detail=True)
    def runs(self, request: Request, pk: str) -> Response:
        version = self.get_object()
        return self.listed(version, version.simulations.select_related("job"), RunSerializer)

    @extend_schema(request=None, responses={202: RunSerializer})
    @runs.mapping.post
    def start_run(self, request: Request, pk: str) -> Response:
        run = simulations.start(self.actor, self.get_object())
        return Response(RunSerializer(run, context={"digest": run.digest}).data, 202)

    @extend_schema(responses=ComparisonSerializer(many=True))
    @action(["get"], detail=True)
    def comparisons(self, request: Request, pk: str) -> Response:
        version = self.get_object()
        return self.listed(version, version.comparisons.all(), ComparisonSerializer)

    @extend_schema(request=QuestionSerializer, responses={202: ComparisonSerializer})
    @comparisons.mapping.post
    def compare(self, request: Request, pk: str) -> Response:
        version = self.get_object()
        form = self.checked(
            ComparisonForm(figures_of(version).document, self.valid(QuestionSerializer))
        )
        made = simulations.compare(self.actor, version, **form.question())
        context = {"digest": digest_of(made.document)}
        return Response(ComparisonSerializer(made, context=context).data, 202)

    def listed(self, version: BudgetVersion, rows: Any, serializer: Any) -> Response:
        """The latest first. On a draft that is unfinished again, all are stale."""
        digest = digest_of(version.document or calculate(version.sheet).document)
        page = self.paginate_queryset(rows.reverse())
        data = serializer(page, many=True, context={"digest": digest}).data
        return self.get_paginated_response(data)

    def ask(self, question: type[SweepForm] | type[TargetForm]) -> Any:
        document = figures_of(self.get_object()).document
        return self.checked(question(document, self.request.query_params)).answer()

    def checked(self, form: Any) -> Any:
        if not form.is_valid():
            raise exceptions.ValidationError({k: list(map(str, v)) for k, v in form.errors.items()})
        return form


router = SimpleRouter()
router.register("budgets", BudgetViewSet, "budget")
urlpatterns = router.urls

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

from apps.core.api import ModelSerializer
from apps.core.downloads import PDF, XLSX
from apps.studies import exports, services
from apps.studies.curves import Reading, curve_of
from apps.studies.kinds import design_of
from apps.studies.models import StudyVersion
from apps.studies.offers import deviations
from apps.studies.supplier import StudySupplier, origin_of
from apps.suppliers.api import DependantsMixin
from apps.versions.api import VERSION_FIELDS, RevisionSerializer, VersionViewSet
from labunc.metrology.curve import document
from labunc.metrology.schema import parse


class StudySerializer(ModelSerializer):
    class Meta:
        model = StudyVersion
        read_only_fields = VERSION_FIELDS
        fields = [*VERSION_FIELDS, *model.content_fields]


class StandardDeviationSerializer(serializers.Serializer[Any]):
    origin = serializers.CharField(help_text="For a budget's input, once the study is approved.")
    s = serializers.FloatField()
    dof = serializers.FloatField()
    unit = serializers.CharField(allow_blank=True)
    relative = serializers.BooleanField()


class StudyCalculationSerializer(serializers.Serializer[Any]):
    document = serializers.JSONField()
    result = serializers.JSONField()
    standard_deviations = StandardDeviationSerializer(many=True)


class CurveQuerySerializer(serializers.Serializer[Any]):
    given = serializers.ChoiceField(["x", "y"], help_text="The variable that `value` is.")
    value = serializers.FloatField()
    u = serializers.FloatField(required=False)
    n = serializers.IntegerField(required=False, help_text="The readings that a y is the mean of.")


class CurveReadingSerializer(serializers.Serializer[Any]):
    variable = serializers.CharField()
    value = serializers.FloatField()
    u = serializers.FloatField()
    dof = serializers.IntegerField(allow_null=True)
    k = serializers.FloatField()
    U = serializers.FloatField()
    unit = serializers.CharField(allow_blank=True)
    warnings = serializers.SerializerMethodField()

    def get_warnings(self, reading: Reading) -> list[dict[str, str]]:
        return [{"code": n.code, "message": n.text(gettext)} for n in reading.warnings]


class StudyViewSet(DependantsMixin, VersionViewSet):
    supplier = StudySupplier.key
    queryset = StudyVersion.objects.all()
    serializer_class = StudySerializer
    filterset_fields = [*VersionViewSet.filterset_fields, "kind", "method"]

    def create_record(self) -> StudyVersion:
        return services.create(self.actor, **self.content())

    def partial_update(self, request: Request, pk: str) -> Response:
        draft, revision = self.get_object(), self.valid(RevisionSerializer)["revision"]
        content = self.content(instance=draft, partial=True)
        return self.answer(services.save(self.actor, draft, revision, **content))

    @extend_schema(responses=StudyCalculationSerializer)
    @action(["get"], detail=True)
    def calculation(self, request: Request, pk: str) -> Response:
        design = design_of(self.get_object())
        outcome = design.outcome
        offered = [
            {
                "origin": origin_of(design.study, each.part),
                "s": each.s,
                "dof": each.offer.spread.dof,
                "unit": each.unit,
                "relative": each.relative,
            }
            for each in deviations(design)
        ]
        return Response(
            {"document": outcome.document, "result": outcome.stored, "standard_deviations": offered}
        )

    @extend_schema(parameters=[CurveQuerySerializer], responses=CurveReadingSerializer)
    @action(["get"], detail=True)
    def read(self, request: Request, pk: str) -> Response:
        study, query = self.get_object(), CurveQuerySerializer(data=request.query_params)
        query.is_valid(raise_exception=True)
        given = dict(query.validated_data)
        schema = document.Response if given.pop("given") == "y" else document.Stimulus
        return Response(CurveReadingSerializer(curve_of(study).read(parse(schema, given))).data)

    @extend_schema(responses={(200, PDF): OpenApiTypes.BINARY})
    @action(["get"], detail=True)
    def pdf(self, request: Request, pk: str) -> HttpResponse:
        return exports.pdf(self.get_object())

    @extend_schema(responses={(200, XLSX): OpenApiTypes.BINARY})
    @action(["get"], detail=True)
    def xlsx(self, request: Request, pk: str) -> HttpResponse:
        return exports.workbook(self.get_object())


router = SimpleRouter()
router.register("studies", StudyViewSet, "study")
urlpatterns = router.urls

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from apps.core.api import ModelSerializer
from apps.core.downloads import PDF
from apps.procedures import from_report, services
from apps.procedures.exchange.package import pack, package_in
from apps.procedures.exchange.service import unpack
from apps.procedures.models import ProcedureVersion
from apps.procedures.trial.report import preview_of
from apps.reports.models import Report
from apps.versions.api import VERSION_FIELDS, RevisionSerializer, VersionViewSet


class ProcedureSerializer(ModelSerializer):
    class Meta:
        model = ProcedureVersion
        read_only_fields = VERSION_FIELDS
        fields = [*VERSION_FIELDS, *model.content_fields]


class ProcedureNameSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=200)


class ProcedureFromReportSerializer(ProcedureNameSerializer):
    report = serializers.IntegerField(min_value=1, max_value=2**63 - 1)
    kept = serializers.ListField(
        child=serializers.CharField(),
        default=list,
        help_text="The inputs that belong to the points, each as “budget id:name”.",
    )


class ProcedureImportSerializer(serializers.Serializer[Any]):
    file = serializers.JSONField(help_text="What `export` gave.")
    answers = serializers.DictField(
        child=serializers.CharField(),
        default=dict,
        help_text="For keys of the file's `names`, the records here, such as “equipment:7”.",
    )


class ProcedureViewSet(VersionViewSet):
    queryset = ProcedureVersion.objects.all()
    serializer_class = ProcedureSerializer

    def create_record(self) -> ProcedureVersion:
        return services.create(self.actor, **self.content())

    def partial_update(self, request: Request, pk: str) -> Response:
        draft, revision = self.get_object(), self.valid(RevisionSerializer)["revision"]
        content = self.content(instance=draft, partial=True)
        return self.answer(services.save(self.actor, draft, revision, **content))

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def submit(self, request: Request, pk: str) -> Response:
        return self.answer(services.submit(self.actor, self.get_object()))

    @extend_schema(request=ProcedureNameSerializer, responses={201: ProcedureSerializer})
    @action(["post"], detail=True)
    def copy(self, request: Request, pk: str) -> Response:
        version, name = self.get_object(), self.valid(ProcedureNameSerializer)["name"]
        return self.answer(services.copy(self.actor, version, name), 201)

    @extend_schema(responses={(200, PDF): OpenApiTypes.BINARY})
    @action(["get"], detail=True)
    def preview(self, request: Request, pk: str) -> HttpResponse:
        return preview_of(self.get_object())

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(["get"], detail=True)
    def export(self, request: Request, pk: str) -> Response:
        return Response(pack(self.get_object()))

    @extend_schema(request=ProcedureImportSerializer, responses={201: ProcedureSerializer})
    @action(["post"], detail=False, url_path="import", url_name="import")
    def import_file(self, request: Request) -> Response:
        given = self.valid(ProcedureImportSerializer)
        return self.answer(unpack(self.actor, package_in(given["file"]), given["answers"]), 201)

    @extend_schema(request=ProcedureFromReportSerializer, responses={201: ProcedureSerializer})
    @action(["post"], detail=False, url_path="from-report", url_name="from-report")
    def of_report(self, request: Request) -> Response:
        given = self.valid(ProcedureFromReportSerializer)
        report = get_object_or_404(Report.objects.visible_to(self.actor), pk=given["report"])
        return self.answer(
            from_report.create(self.actor, report, given["name"], given["kept"]), 201
        )


router = SimpleRouter()
router.register("procedures", ProcedureViewSet, "procedure")
urlpatterns = router.urls

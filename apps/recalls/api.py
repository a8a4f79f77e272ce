from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from apps.core.access import DRAFTERS, MANAGERS
from apps.core.api import CreateMixin, ModelSerializer, ReasonSerializer
from apps.core.downloads import XLSX
from apps.crms.models import CertificateVersion
from apps.equipment.models import Certificate, Item
from apps.recalls import services
from apps.recalls.models import Recall
from apps.recalls.overview import Overview
from apps.recalls.subjects import Material, Standard
from apps.rechecks import workbook
from apps.rechecks.api import SHOW, CommonViewSet, RecheckSerializer
from apps.rechecks.models import Purpose, Recheck
from apps.reports.models import Report
from labunc.notices import N_, Refusal

_SUBJECTS: dict[str, Any] = {
    "equipment": Standard.of,
    "certificate": Standard.found_by,
    "crm": Material.of,
}


def _record(records: Any, **options: Any) -> serializers.PrimaryKeyRelatedField[Any]:
    key = serializers.IntegerField(min_value=1, max_value=10**18)
    return serializers.PrimaryKeyRelatedField(queryset=records, pk_field=key, **options)


class FindingSerializer(ModelSerializer):
    class Meta:
        model = Recall
        fields = ["supplier", "series", "relied_on", "later", "first_day", "last_day"]
        fields += ["reason", "figures"]


class RecallSerializer(RecheckSerializer):
    finding = FindingSerializer(source="recall", read_only=True)

    class Meta(RecheckSerializer.Meta):
        fields = [*RecheckSerializer.Meta.fields, "subject", "finding", "void_reason"]


class StartSerializer(ModelSerializer):
    """Name one of `equipment`, `certificate` and `crm`."""

    equipment = _record(Item.objects.own(), required=False)
    certificate = _record(
        Certificate.objects.current().filter(item__owner=None),
        required=False,
        help_text="The standard's certificate that says what was found on arrival.",
    )
    crm = _record(CertificateVersion.objects.all(), required=False)

    class Meta:
        model = Recall
        fields = [*_SUBJECTS, "first_day", "last_day", "reason", "figures"]
        extra_kwargs = {name: {"required": False} for name in ("first_day", "last_day", "figures")}


class CorrectSerializer(serializers.Serializer[Any]):
    report = _record(Report.objects.all())


class RecallViewSet(CommonViewSet, CreateMixin):
    queryset = Recheck.objects.filter(purpose=Purpose.RECALL).select_related("job", "recall")
    serializer_class = RecallSerializer
    write_roles = DRAFTERS

    @extend_schema(request=StartSerializer)
    def create(self, request: Request) -> Response:
        return super().create(request)

    def create_record(self) -> Recheck:
        data = self.valid(StartSerializer)
        subjects = [subject(data.pop(name)) for name, subject in _SUBJECTS.items() if name in data]
        if len(subjects) != 1:
            message = N_("This must be one of: %(expected)s.")
            raise Refusal.of("invalid_value", message, expected=", ".join(_SUBJECTS))
        return services.start(self.actor, subjects[0], **data)

    @extend_schema(request=CorrectSerializer)
    @action(["post"], detail=True, write_roles=DRAFTERS)
    def correct(self, request: Request, pk: str) -> Response:
        """Have a report that is not issued yet computed with the figures found."""
        recheck = self.get_object()
        services.correct(self.actor, recheck.recall, self.valid(CorrectSerializer)["report"])
        return self.answer(recheck)

    @extend_schema(request=ReasonSerializer)
    @action(["post"], detail=True, write_roles=MANAGERS)
    def void(self, request: Request, pk: str) -> Response:
        return self.with_reason(services.void)

    @extend_schema(parameters=[SHOW], responses={(200, XLSX): OpenApiTypes.BINARY})
    @action(["get"], detail=True)
    def xlsx(self, request: Request, pk: str) -> HttpResponse:
        recheck = self.get_object()
        facts = [*Overview(recheck.recall).facts()]
        return workbook.download(recheck, request.query_params.get("show", ""), facts)


router = SimpleRouter()
router.register("recalls", RecallViewSet, "recall")
urlpatterns = router.urls

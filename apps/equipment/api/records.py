from typing import Any

from django.http import HttpResponse
from django.utils.translation import gettext
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import parsers, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.core.api import ModelSerializer
from apps.core.downloads import PDF
from apps.crms.api import AttachmentSerializer
from apps.equipment.models import Certificate, Item, MakersSpecification
from apps.equipment.models.records import Meaning
from apps.equipment.services import records as services
from apps.reports.models import Report
from apps.versions.api import VERSION_FIELDS, RevisionSerializer, VersionViewSet
from labunc.notices import Notice


class _RecordSerializer(ModelSerializer):
    def validate_item(self, item: Item) -> Item:
        if self.instance and self.instance.item != item:
            raise serializers.ValidationError(gettext("A record cannot move to another item."))
        return item


class EquipmentCertificateSerializer(_RecordSerializer):
    class Meta:
        model = Certificate
        read_only_fields = [*VERSION_FIELDS, "file", "dcc", "report"]
        fields = [*VERSION_FIELDS, *model.content_fields]


class EquipmentSpecificationSerializer(_RecordSerializer):
    class Meta:
        model = MakersSpecification
        read_only_fields = [*VERSION_FIELDS, "file"]
        fields = [*VERSION_FIELDS, *model.content_fields]


class DccSerializer(serializers.Serializer[Any]):
    item = serializers.PrimaryKeyRelatedField[Item](queryset=Item.objects.all())
    upload = serializers.FileField()
    meaning = serializers.ChoiceField(Meaning.choices, default=None)
    is_set = serializers.BooleanField(default=False)


class AdoptionSerializer(serializers.Serializer[Any]):
    report = serializers.PrimaryKeyRelatedField[Report](queryset=Report.objects.all())
    meaning = serializers.ChoiceField(Meaning.choices)
    is_set = serializers.BooleanField(default=False)


class TranscribedSerializer(serializers.Serializer[Any]):
    certificate = EquipmentCertificateSerializer()
    notes = serializers.ListField(child=serializers.CharField(), help_text="What was left out.")


def _transcribed(draft: Certificate, notes: list[Notice]) -> Response:
    answer = {"certificate": draft, "notes": [note.text(gettext) for note in notes]}
    return Response(TranscribedSerializer(answer).data, 201)


class _RecordViewSet(VersionViewSet):
    filterset_fields = [*VersionViewSet.filterset_fields, "item"]

    def partial_update(self, request: Request, pk: str) -> Response:
        draft, revision = self.get_object(), self.valid(RevisionSerializer)["revision"]
        content = self.content(instance=draft, partial=True)
        return self.answer(services.save(self.actor, draft, revision, **content))

    @extend_schema(request=AttachmentSerializer)
    @action(["post"], detail=True, parser_classes=[parsers.MultiPartParser])
    def attach(self, request: Request, pk: str) -> Response:
        draft = self.get_object()
        return self.answer(services.save(self.actor, draft, **self.valid(AttachmentSerializer)))

    @extend_schema(responses={(200, PDF): OpenApiTypes.BINARY})
    @action(["get"], detail=True)
    def file(self, request: Request, pk: str) -> HttpResponse:
        return self.get_object().download()


class CertificateViewSet(_RecordViewSet):
    queryset = Certificate.objects.all()
    serializer_class = EquipmentCertificateSerializer

    def create_record(self) -> Certificate:
        return services.create_certificate(self.actor, **self.content())

    @extend_schema(request=DccSerializer, responses={201: TranscribedSerializer})
    @action(["post"], detail=False, url_path="read-dcc", parser_classes=[parsers.MultiPartParser])
    def read_dcc(self, request: Request) -> Response:
        return _transcribed(*services.draft_from_dcc(self.actor, **self.valid(DccSerializer)))

    @extend_schema(request=AdoptionSerializer, responses={201: TranscribedSerializer})
    @action(["post"], detail=False, url_path="from-report")
    def from_report(self, request: Request) -> Response:
        return _transcribed(*services.adopt(self.actor, **self.valid(AdoptionSerializer)))


class SpecificationViewSet(_RecordViewSet):
    queryset = MakersSpecification.objects.all()
    serializer_class = EquipmentSpecificationSerializer

    def create_record(self) -> MakersSpecification:
        return services.create_specification(self.actor, **self.content())

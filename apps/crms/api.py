import io
import json
import re
from contextlib import suppress
from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import parsers, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from apps.core.api import ModelSerializer
from apps.core.api_policy import JSONParser
from apps.core.downloads import PDF
from apps.crms import services
from apps.crms.forms import pdf_field
from apps.crms.models import CertificateVersion
from apps.crms.properties import checked
from apps.crms.supplier import CrmSupplier
from apps.suppliers.api import DependantsMixin
from apps.versions.api import VERSION_FIELDS, RevisionSerializer, VersionViewSet

_ZEROS = re.compile(r"-?\d+\.\d+0")


class CertificateSerializer(ModelSerializer):
    standard_uncertainties = serializers.SerializerMethodField()

    class Meta:
        model = CertificateVersion
        read_only_fields = [*VERSION_FIELDS, "file"]
        fields = [*VERSION_FIELDS, *model.content_fields, "standard_uncertainties"]

    def validate_properties(self, properties: Any) -> Any:
        return checked(properties)

    def get_standard_uncertainties(self, certificate: CertificateVersion) -> dict[str, float]:
        return {item.name: item.u for item in certificate.items if item.has_uncertainty}


class AttachmentSerializer(RevisionSerializer):
    upload = serializers.FileField()

    def validate_upload(self, file: Any) -> Any:
        return pdf_field().clean(file)


class ZeroKeepingParser(JSONParser):
    """Hands 0.30 on as text, so that its zero is kept. Programs write 141.0 for 141."""

    def parse(self, stream: Any, media_type: Any = None, parser_context: Any = None) -> Any:
        body = stream.read()
        data = super().parse(io.BytesIO(body), media_type, parser_context)
        with suppress(ValueError):  # not UTF-8
            return json.loads(body, parse_float=lambda n: n if _ZEROS.fullmatch(n) else float(n))
        return data


class CertificateViewSet(DependantsMixin, VersionViewSet):
    parser_classes = [ZeroKeepingParser]
    supplier = CrmSupplier.key
    queryset = CertificateVersion.objects.all()
    serializer_class = CertificateSerializer
    filterset_fields = [*VersionViewSet.filterset_fields, "product_code", "lot"]

    @extend_schema(request=AttachmentSerializer)
    @action(["post"], detail=True, parser_classes=[parsers.MultiPartParser])
    def attach(self, request: Request, pk: str) -> Response:
        draft = self.get_object()
        return self.answer(services.save(self.actor, draft, **self.valid(AttachmentSerializer)))

    @extend_schema(responses={(200, PDF): OpenApiTypes.BINARY})
    @action(["get"], detail=True)
    def file(self, request: Request, pk: str) -> HttpResponse:
        return self.get_object().download()


router = SimpleRouter()
router.register("crms", CertificateViewSet, "crm")
urlpatterns = router.urls

from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from apps.core.access import EVERYONE, MANAGERS, READERS
from apps.core.api import ModelSerializer
from apps.inventories import exports, services
from apps.inventories.display.outline import figures_of
from apps.inventories.forms import checked_gwps
from apps.inventories.models import InventoryVersion
from apps.inventories.table import rows as table
from apps.versions.api import VERSION_FIELDS, VersionViewSet

_DETAILS = [name for name in InventoryVersion.content_fields if name != "rows"]


class IssuedInventorySerializer(ModelSerializer):
    """What a customer sees."""

    sha256 = serializers.CharField(source="issue.pdf.sha256", read_only=True, allow_null=True)
    is_current = serializers.BooleanField(read_only=True)

    class Meta:
        model = InventoryVersion
        fields = ["id", "code", "number", "is_current", *_DETAILS, "total", "sha256"]


class InventorySerializer(IssuedInventorySerializer):
    rows = serializers.ListField(
        child=serializers.DictField(),
        max_length=table.MOST_ROWS,
        write_only=True,
        required=False,
        help_text=f"The table. A row may have: {', '.join(table.BY_KEY)}.",
    )
    questions = serializers.ListField(
        child=serializers.DictField(),
        read_only=True,
        allow_null=True,
        help_text="The warnings that the approval's note must answer, each with its cells.",
    )
    run = serializers.UUIDField(source="run.pk", read_only=True, allow_null=True)

    class Meta:
        model = InventoryVersion
        read_only_fields = [*VERSION_FIELDS, "total", "run"]
        fields = [*read_only_fields, "is_current", *_DETAILS, "rows", "questions", "sha256"]


class NextPeriodSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=200)
    period_start = serializers.DateField()
    period_end = serializers.DateField()
    keep_activity = serializers.BooleanField(default=False)


class InventoryViewSet(VersionViewSet):
    queryset = InventoryVersion.objects.prefetch_related("simulations__job")
    serializer_class = InventorySerializer
    read_roles = EVERYONE
    filterset_fields = [*VersionViewSet.filterset_fields, "customer"]

    def get_serializer_class(self) -> Any:
        is_customer = self.actor.is_authenticated and not self.actor.has_role(READERS)
        return IssuedInventorySerializer if is_customer else InventorySerializer

    def content(self, **options: Any) -> dict[str, Any]:
        content = super().content(**options)
        for name, check in (("rows", table.stored), ("gwps", checked_gwps)):
            if name in content:
                content[name] = check(content[name])
        return content

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(["get"], detail=True)
    def rows(self, request: Request, pk: str) -> Response:
        """The table, as it is written."""
        return Response({"rows": self.get_object().rows})

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(["get"], detail=True)
    def calculation(self, request: Request, pk: str) -> Response:
        """The document, its result and the Monte Carlo cross-check; or a draft's problems."""
        return Response(figures_of(self.get_object()))

    @extend_schema(request=NextPeriodSerializer)
    @action(["post"], detail=True)
    def copy(self, request: Request, pk: str) -> Response:
        inventory, period = self.get_object(), self.valid(NextPeriodSerializer)
        return self.answer(services.copy(self.actor, inventory, **period), 201)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def simulate(self, request: Request, pk: str) -> Response:
        """Start Monte Carlo. `run` is its job."""
        return self.answer(services.simulate(self.actor, self.get_object()), 202)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def cancel(self, request: Request, pk: str) -> Response:
        return self.answer(services.cancel(self.actor, self.get_object()))

    @extend_schema(request=None)
    @action(["post"], detail=True, write_roles=MANAGERS)
    def issue(self, request: Request, pk: str) -> Response:
        """Try again, where the issue that follows approval has failed."""
        return self.answer(services.retry_issue(self.actor, self.get_object()), 202)

    @extend_schema(responses=OpenApiTypes.BINARY)
    @action(["get"], detail=True)
    def pdf(self, request: Request, pk: str) -> HttpResponse:
        return exports.pdf(self.get_object())

    @extend_schema(responses=OpenApiTypes.BINARY)
    @action(["get"], detail=True)
    def xlsx(self, request: Request, pk: str) -> HttpResponse:
        return exports.xlsx(self.get_object())


router = SimpleRouter()
router.register("inventories", InventoryViewSet, "inventory")
urlpatterns = router.urls

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.core.access import DRAFTERS, EVERYONE, READERS
from apps.core.api import CreateMixin, ModelSerializer
from apps.equipment.models import Item, LogEntry
from apps.equipment.origins import KEY
from apps.equipment.services import items
from apps.reports.api import SummarySerializer
from apps.suppliers import reliances


class EquipmentSerializer(ModelSerializer):
    class Meta:
        model = Item
        read_only_fields = ["id", "status", "calibrated_on"]
        fields = [*read_only_fields, *Item.details]

    def to_representation(self, item: Item) -> dict[str, Any]:
        """A customer is told a due date only if they have agreed to one."""
        shown = super().to_representation(item)
        if item.due_is_agreed or self.context["request"].user.has_role(READERS):
            return shown
        return shown | {"due_on": None, "interval_months": None}


class LogEntrySerializer(ModelSerializer):
    class Meta:
        model = LogEntry
        read_only_fields = ["id", "recorded_by", "recorded_at"]
        fields = [*read_only_fields, "kind", "day", "text"]


class ItemViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, CreateMixin):
    queryset = Item.objects.all()
    serializer_class = EquipmentSerializer
    read_roles, write_roles = EVERYONE, DRAFTERS
    filterset_fields = ["code", "serial", "owner", "status"]

    def create_record(self) -> Item:
        return items.create(self.actor, **self.valid(EquipmentSerializer))

    def partial_update(self, request: Request, pk: str) -> Response:
        item = self.get_object()
        details = self.valid(EquipmentSerializer, instance=item, partial=True)
        return self.answer(items.update(self.actor, item, **details))

    @extend_schema(responses=SummarySerializer(many=True))
    @action(["get"], detail=True, read_roles=READERS, filterset_fields=[])
    def reports(self, request: Request, pk: str) -> Response:
        """The reports that used it as a standard, the newest first."""
        used: Any = reliances.resting_on(KEY, self.get_object().pk, "reports", self.actor)
        page = self.paginate_queryset(used.for_list())
        return self.get_paginated_response(SummarySerializer(page, many=True).data)

    @extend_schema(responses=LogEntrySerializer(many=True))
    @action(["get"], detail=True, read_roles=READERS, filterset_fields=[])
    def log(self, request: Request, pk: str) -> Response:
        page = self.paginate_queryset(self.get_object().log.all())
        return self.get_paginated_response(LogEntrySerializer(page, many=True).data)

    @extend_schema(request=LogEntrySerializer)
    @log.mapping.post
    def add_to_log(self, request: Request, pk: str) -> Response:
        item = self.get_object()
        return self.answer(items.log(self.actor, item, **self.valid(LogEntrySerializer)))

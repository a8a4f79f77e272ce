from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.core.api import ViewSet
from apps.suppliers import reliances


class UseSerializer(serializers.Serializer[Any]):
    """A budget or a report that rests on a record."""

    id = serializers.IntegerField()
    name = serializers.CharField(source="__str__")
    state = serializers.CharField()


class RestsOnField(serializers.ListField):
    """The ids of one supplier's records that a budget or a report rests on."""

    child = serializers.IntegerField()

    def __init__(self, supplier: str) -> None:
        super().__init__(source="*", read_only=True)
        self.supplier = supplier

    def to_representation(self, dependant: Any) -> list[int]:
        return sorted(reliances.record_ids(dependant)[self.supplier])


class DependantsMixin(ViewSet):
    """Adds `budgets/` and `reports/` to the routes of a supplier's versions."""

    supplier: str

    @extend_schema(responses=UseSerializer(many=True))
    @action(["get"], detail=True)
    def budgets(self, request: Request, pk: str) -> Response:
        return self._dependants("budgets")

    @extend_schema(responses=UseSerializer(many=True))
    @action(["get"], detail=True)
    def reports(self, request: Request, pk: str) -> Response:
        return self._dependants("reports")

    def _dependants(self, kind: str) -> Response:
        records = reliances.resting_on(self.supplier, self.get_object().series, kind, self.actor)
        page = self.paginate_queryset(records)
        return self.get_paginated_response(UseSerializer(page, many=True).data)

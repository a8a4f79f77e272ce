"""The shapes of trueness checks and control charts in the API."""

from typing import Any

from rest_framework import serializers

from apps.budgets.models import BudgetVersion
from apps.core.api import ModelSerializer, ReasonSerializer
from apps.laboratory.models import ScopeItem
from apps.trueness.models import Action, Baseline, Chart, Check, ControlAction, ControlResult
from apps.trueness.services.budgets import MOST_MATERIALS, CheckedValue
from apps.trueness.services.charts import MOST_AT_ONCE, NAMES
from apps.versions.api import REVIEW_FIELDS


class ActionSerializer(ModelSerializer):
    class Meta:
        model = Action
        read_only_fields = ["recorded_by", "recorded_at"]
        fields = ["text", *read_only_fields]


class CheckSerializer(ModelSerializer):
    actions = ActionSerializer(many=True, read_only=True)

    class Meta:
        model = Check
        read_only_fields = [*REVIEW_FIELDS, "results", "is_significant", "scope_items"]
        fields = [*read_only_fields, *model.content_fields, "label", "actions"]


class ScopeLinksSerializer(serializers.Serializer[Any]):
    scope_items = serializers.PrimaryKeyRelatedField(queryset=ScopeItem.objects.all(), many=True)


class FindingSerializer(serializers.Serializer[Any]):
    check = serializers.PrimaryKeyRelatedField(queryset=Check.objects.all())
    property = serializers.CharField()

    def validate(self, attrs: dict[str, Any]) -> CheckedValue:
        return CheckedValue(**attrs)


class NordtestSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=200)
    findings = serializers.ListField(
        child=FindingSerializer(), min_length=1, max_length=MOST_MATERIALS
    )
    relative = serializers.BooleanField(default=True)
    chart = serializers.PrimaryKeyRelatedField(queryset=Chart.objects.all(), required=False)
    s_reproducibility = serializers.FloatField(required=False, max_value=1e150)


class RecoverySerializer(serializers.Serializer[Any]):
    property = serializers.CharField()
    budget = serializers.PrimaryKeyRelatedField(queryset=BudgetVersion.objects.all())
    output = serializers.CharField()


class BaselineSerializer(ModelSerializer):
    class Meta:
        model = Baseline
        read_only_fields = ["centre", "s", "n", "fixed_by", "fixed_at"]
        fields = ["first_day", "last_day", "reason", *read_only_fields]


class PeriodSerializer(BaselineSerializer):
    first_day = serializers.DateField()
    last_day = serializers.DateField()


class TargetSerializer(ReasonSerializer):
    centre = serializers.FloatField()
    s = serializers.FloatField()


class ChartSerializer(ModelSerializer):
    baseline = BaselineSerializer(read_only=True, allow_null=True)

    class Meta:
        model = Chart
        fields = ["id", *NAMES, "unit", "scope_item", "baseline"]


class AddedSerializer(ChartSerializer):
    left_out = serializers.ListField(
        child=serializers.IntegerField(),
        read_only=True,
        help_text="The rows that the chart had already from their source, counted from 0.",
    )

    class Meta(ChartSerializer.Meta):
        fields = [*ChartSerializer.Meta.fields, "left_out"]


class ControlActionSerializer(ModelSerializer):
    results = serializers.ListField(
        child=serializers.IntegerField(), min_length=1, max_length=MOST_AT_ONCE, write_only=True
    )

    class Meta(ActionSerializer.Meta):
        model: Any = ControlAction
        fields = [*ActionSerializer.Meta.fields, "results"]


class ControlResultSerializer(ModelSerializer):
    excluded_because = serializers.CharField(
        source="exclusion.reason", read_only=True, allow_null=True
    )
    flags = serializers.SerializerMethodField()
    is_out = serializers.SerializerMethodField()
    action = ControlActionSerializer(source="failure.action", read_only=True, allow_null=True)

    class Meta:
        model = ControlResult
        read_only_fields = ["id", "recorded_by"]
        fields = [
            *read_only_fields,
            "day",
            "value",
            "note",
            "source",
            "excluded_because",
            "flags",
            "is_out",
            "action",
        ]

    def get_is_out(self, result: ControlResult) -> bool:
        return hasattr(result, "failure")

    def get_flags(self, result: ControlResult) -> list[str]:
        return self.context["flags"].get(result.pk, [])


class RowsSerializer(serializers.Serializer[Any]):
    rows = serializers.ListField(
        child=ControlResultSerializer(), min_length=1, max_length=MOST_AT_ONCE
    )


class ExclusionSerializer(ReasonSerializer):
    result = serializers.IntegerField()

"""For the API. The context holds the `digest` of the budget's present document."""

from typing import Any

from rest_framework import serializers

from apps.budgets.monte_carlo.models import Comparison, MonteCarloRun
from apps.core.api import ModelSerializer
from apps.core.fields import digest_of
from apps.jobs.api import JobSerializer


class RunSerializer(ModelSerializer):
    job = JobSerializer()
    stale = serializers.SerializerMethodField()

    class Meta:
        model = MonteCarloRun
        fields = ["id", "digest", "stale", "job"]

    def get_stale(self, run: MonteCarloRun) -> bool:
        return run.digest != self.context["digest"]


class PointSerializer(serializers.Serializer[Any]):
    at = serializers.FloatField(source="payload.at")
    job = JobSerializer(source="*")


class ComparisonSerializer(ModelSerializer):
    points = PointSerializer(many=True)
    stale = serializers.SerializerMethodField()

    class Meta:
        model = Comparison
        fields = ["id", "question", "stale", "points"]

    def get_stale(self, comparison: Comparison) -> bool:
        return digest_of(comparison.document) != self.context["digest"]


class QuestionSerializer(ModelSerializer):
    """Only the types: `ComparisonForm` judges the values."""

    output = serializers.CharField(required=False)
    vary = serializers.CharField()
    start = serializers.FloatField()
    end = serializers.FloatField()
    points = serializers.IntegerField()
    logarithmic = serializers.BooleanField(default=False)
    trials = serializers.IntegerField(default=10**6)
    second_percent = serializers.FloatField(required=False)

    class Meta:
        model = Comparison
        fields = [
            *("output", "vary", "start", "end", "points"),
            *("logarithmic", "trials", "second_percent"),
        ]

from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from apps.accounts.signing import require_token
from apps.core.access import MANAGERS
from apps.core.api import ModelSerializer
from apps.core.downloads import PDF, download
from apps.core.forms import MOST_TEXT
from apps.proficiency import display, services
from apps.proficiency.models import Action, Round
from apps.proficiency.results import MOST_ROWS
from apps.versions.api import REVIEW_FIELDS, ReviewViewSet, RevisionSerializer


class ScoreActionSerializer(ModelSerializer):
    class Meta:
        model = Action
        fields = ["row", "text", "recorded_by", "recorded_at"]


class NewScoreActionSerializer(serializers.Serializer[Any]):
    rows = serializers.ListField(
        child=serializers.IntegerField(), max_length=MOST_ROWS, help_text="Counted from 0."
    )
    text = serializers.CharField(max_length=MOST_TEXT)


class RoundSerializer(ModelSerializer):
    actions = ScoreActionSerializer(many=True, read_only=True)
    signal = serializers.CharField(read_only=True, allow_null=True)
    open_rows = serializers.SerializerMethodField()

    class Meta:
        model = Round
        read_only_fields = [*REVIEW_FIELDS, "results"]
        fields = [
            *read_only_fields,
            *model.content_fields,
            "label",
            "signal",
            "actions",
            "open_rows",
        ]

    def get_open_rows(self, record: Round) -> list[int]:
        return list(record.open_rows)


class RoundViewSet(ReviewViewSet):
    queryset = Round.objects.prefetch_related("actions")
    serializer_class = RoundSerializer
    filterset_fields = ["state", "provider", "covers"]

    def create_record(self) -> Round:
        return services.create(self.actor, **self.content())

    @extend_schema(request=RevisionSerializer)
    @action(["post"], detail=True, write_roles=MANAGERS)
    def approve(self, request: Request, pk: str) -> Response:
        record = self.get_object()
        require_token(request)
        return self.answer(services.approve(self.actor, record, **self.valid(RevisionSerializer)))

    @extend_schema(request=NewScoreActionSerializer)
    @action(["post"], detail=True, url_path="action", url_name="action")
    def record_action(self, request: Request, pk: str) -> Response:
        record, given = self.get_object(), self.valid(NewScoreActionSerializer)
        return self.answer(services.record_action(self.actor, record, **given))

    @extend_schema(responses={(200, PDF): OpenApiTypes.BINARY})
    @action(["get"], detail=True)
    def pdf(self, request: Request, pk: str) -> HttpResponse:
        record = self.get_object()
        return download(display.pdf(record), f"{record.label}.pdf", PDF)


router = SimpleRouter()
router.register("proficiency-tests", RoundViewSet, "round")
urlpatterns = router.urls

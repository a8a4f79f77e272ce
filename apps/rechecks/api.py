from typing import Any

from django.http import HttpResponse
from django.utils.translation import gettext
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from apps.accounts.models import User
from apps.accounts.signing import require_token
from apps.core.access import DRAFTERS, MANAGERS, READERS, STAFF
from apps.core.api import ModelSerializer, ReasonSerializer, ViewSet
from apps.core.downloads import XLSX
from apps.rechecks import amending, listing, services, workbook
from apps.rechecks.models import Case, Choice, Decision, Recheck
from labunc.notices import N_, Refusal

SHOW = OpenApiParameter("show", enum=[str(name) for name in listing.FILTERS])


class RecheckSerializer(ModelSerializer):
    state = serializers.SerializerMethodField(help_text="`running`, `stopped` or `finished`.")
    progress = serializers.FloatField(read_only=True)
    effects = serializers.SerializerMethodField(help_text="The number of cases, by their effect.")
    to_amend = serializers.SerializerMethodField(help_text="Amendments still to be drafted.")

    class Meta:
        model = Recheck
        fields = ["id", "code", "state", "progress", "started_by", "started_at", "finished_at"]
        fields += ["versions", "counts", "effects", "to_amend", "job"]
        read_only_fields = fields

    def get_state(self, recheck: Recheck) -> str:
        return (
            "finished" if recheck.finished_at else "running" if recheck.is_under_way else "stopped"
        )

    def get_to_amend(self, recheck: Recheck) -> int:
        return amending.waiting(recheck).count()

    def get_effects(self, recheck: Recheck) -> dict[str, int]:
        return {str(effect): n for effect, n in listing.effect_counts(recheck).items()}


class DecisionSerializer(ModelSerializer):
    class Meta:
        model = Decision
        fields = ["id", "choice", "reason", "decided_by", "decided_at"]


class CaseSerializer(ModelSerializer):
    record = serializers.IntegerField(source="record_id")
    effect = serializers.CharField()
    comparison = serializers.SerializerMethodField()
    decision = DecisionSerializer(allow_null=True)

    class Meta:
        model = Case
        fields = ["id", "kind", "record", "title", "effect", "comparison", "decision"]

    def get_comparison(self, case: Case) -> dict[str, Any]:
        comparison = case.comparison
        changes = [c.model_dump(mode="json") | {"shift": c.shift} for c in comparison.changes]
        findings = {
            name: [
                f.notice.as_error(gettext) | {"place": f.place} for f in getattr(comparison, name)
            ]
            for name in ("refusals", "questions")
        }
        plain = comparison.model_dump(
            include={"compared", "changed", "left_out", "verdict_was", "verdict_now"}
        )
        return plain | {"changes": changes} | findings


class DecideSerializer(ReasonSerializer):
    cases = serializers.ListField(
        child=serializers.IntegerField(min_value=1, max_value=10**18),
        min_length=1,
        max_length=10_000,
    )
    choice = serializers.ChoiceField(Choice.choices)


class AmendSerializer(serializers.Serializer[Any]):
    author = serializers.PrimaryKeyRelatedField(
        queryset=User.objects.all(),
        pk_field=serializers.IntegerField(min_value=1, max_value=10**18),
        required=False,
        help_text="By default, you.",
    )
    submit = serializers.BooleanField(default=False, help_text="Only if you are their author.")


class CommonViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, ViewSet):
    """What rechecks and recalls both do."""

    read_roles, write_roles = READERS, STAFF

    @extend_schema(parameters=[SHOW], responses=CaseSerializer(many=True))
    @action(["get"], detail=True)
    def cases(self, request: Request, pk: str) -> Response:
        cases = listing.with_decisions(listing.chosen(self.get_object(), request.query_params))
        page = self.paginate_queryset(cases)
        return self.get_paginated_response(CaseSerializer(page, many=True).data)

    @extend_schema(request=DecideSerializer, responses=DecisionSerializer)
    @action(["post"], detail=True, write_roles=MANAGERS)
    def decide(self, request: Request, pk: str) -> Response:
        recheck, data = self.get_object(), self.valid(DecideSerializer)
        require_token(request)
        cases = recheck.cases.filter(pk__in=data["cases"])
        if unknown := set(data["cases"]) - set(cases.values_list("pk", flat=True)):
            message = N_("%(code)s has no case %(id)s.")
            raise Refusal.of(
                "invalid_value", message, field="cases", code=recheck.code, id=min(unknown)
            )
        decision = services.decide(self.actor, recheck, cases, data["choice"], data["reason"])
        return Response(DecisionSerializer(decision).data)

    @extend_schema(request=AmendSerializer)
    @action(["post"], detail=True, write_roles=DRAFTERS)
    def amend(self, request: Request, pk: str) -> Response:
        """Have a worker draft an amendment of each report that is to be corrected."""
        recheck, options = self.get_object(), self.valid(AmendSerializer)
        amending.start(self.actor, recheck, **{"author": self.actor} | options)
        return self.answer(recheck, 202)

    @extend_schema(request=None)
    @action(["post"], detail=True, write_roles=STAFF)
    def pause(self, request: Request, pk: str) -> Response:
        return self.answer(services.pause(self.actor, self.get_object()))

    @extend_schema(request=None)
    @action(["post"], detail=True, write_roles=STAFF)
    def resume(self, request: Request, pk: str) -> Response:
        return self.answer(services.resume(self.actor, self.get_object()))


class RecheckViewSet(CommonViewSet):
    queryset = Recheck.objects.of_software().select_related("job")
    serializer_class = RecheckSerializer

    @extend_schema(request=None, responses={202: RecheckSerializer})
    def create(self, request: Request) -> Response:
        return self.answer(services.start(self.actor), 202)

    @extend_schema(parameters=[SHOW], responses={(200, XLSX): OpenApiTypes.BINARY})
    @action(["get"], detail=True)
    def xlsx(self, request: Request, pk: str) -> HttpResponse:
        return workbook.download(self.get_object(), request.query_params.get("show", ""))


router = SimpleRouter()
router.register("rechecks", RecheckViewSet, "recheck")
urlpatterns = router.urls

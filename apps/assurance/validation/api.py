import math
from typing import Any

from django.http import HttpResponse
from django.utils.translation import gettext
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.signing import require_token
from apps.assurance.models import OwnCase, SignOff, Standing, Validation
from apps.assurance.validation import own_cases, pdf, services
from apps.budgets.models import BudgetVersion, Method
from apps.core.access import DRAFTERS, MANAGERS, READERS, STAFF
from apps.core.api import CreateMixin, ModelSerializer, ReasonSerializer, ViewSet
from apps.jobs.api import JobSerializer


class SignOffSerializer(ModelSerializer):
    class Meta:
        model = SignOff
        fields = ["name", "position", "at"]


class ValidationSerializer(ModelSerializer):
    number = serializers.CharField(source="__str__")
    validity = serializers.ChoiceField(Standing.choices, source="standing")
    sign_off = SignOffSerializer(allow_null=True)

    class Meta:
        model = Validation
        fields = ["id", "number", "validity", "at", "run_by", "versions", "database", "platform"]
        fields += ["case_count", "figure_count", "failed_count", "sign_off"]


class ValidationViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, ViewSet):
    queryset = Validation.objects.with_standing()
    serializer_class = ValidationSerializer
    read_roles, write_roles = READERS, STAFF

    @extend_schema(request=None, responses={202: JobSerializer})
    @action(["post"], detail=False)
    def run(self, request: Request) -> Response:
        """Start a validation. The job's result holds the id of its record."""
        return Response(JobSerializer(services.start(self.actor)).data, 202)

    @extend_schema(responses=OpenApiTypes.ANY)
    @action(["get"], detail=True)
    def outcomes(self, request: Request, pk: str) -> Response:
        """Each case with its figures, unrounded."""
        return Response(self.get_object().outcomes)

    @extend_schema(request=None)
    @action(["post"], detail=True, write_roles=MANAGERS, url_path="sign-off")
    def sign_off(self, request: Request, pk: str) -> Response:
        validation = self.get_object()
        require_token(request)
        return self.answer(services.sign_off(self.actor, validation))

    @extend_schema(parameters=[OpenApiParameter("language")], responses=OpenApiTypes.BINARY)
    @action(["get"], detail=True)
    def pdf(self, request: Request, pk: str) -> HttpResponse:
        return pdf.download(self.get_object(), request.query_params.get("language"))

    @extend_schema(request=None, responses={202: ValidationSerializer})
    @action(["post"], detail=True, url_path="request-pdfs")
    def request_pdfs(self, request: Request, pk: str) -> Response:
        """Try again to make the PDFs that a signed record lacks."""
        validation = self.get_object()
        services.request_pdfs(self.actor, validation)
        return self.answer(validation, 202)


def _finite(number: float) -> None:
    if not math.isfinite(number):
        raise serializers.ValidationError(gettext("This must be a finite number."))


def _number(min_value: float | None = 0) -> serializers.FloatField:
    return serializers.FloatField(
        write_only=True, required=False, min_value=min_value, validators=[_finite]
    )


class OwnCaseSerializer(ModelSerializer):
    budget: Any = serializers.PrimaryKeyRelatedField(
        queryset=BudgetVersion.objects.filter(state="approved"),
        pk_field=serializers.IntegerField(min_value=1, max_value=10**18),
        required=False,
        allow_null=True,
    )
    output = serializers.CharField(write_only=True, required=False)
    value, u, U = _number(min_value=None), _number(), _number()
    value_tolerance, u_tolerance, U_tolerance = _number(), _number(), _number()
    is_retired = serializers.BooleanField(read_only=True)

    class Meta:
        model = OwnCase
        read_only_fields = ["figures", "added_at"]
        fields = ["id", "title", "source", "budget", "document", "method", "output", "is_retired"]
        fields += ["value", "value_tolerance", "u", "u_tolerance", "U", "U_tolerance"]
        fields += read_only_fields
        extra_kwargs = {"document": {"required": False}, "method": {"default": Method.FIRST_ORDER}}


class OwnCaseViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, CreateMixin):
    queryset = OwnCase.objects.select_related("retirement")
    serializer_class = OwnCaseSerializer
    read_roles, write_roles = READERS, DRAFTERS

    def create_record(self) -> OwnCase:
        return own_cases.add(self.actor, **self.valid(OwnCaseSerializer))

    @extend_schema(request=ReasonSerializer)
    @action(["post"], detail=True, write_roles=MANAGERS)
    def retire(self, request: Request, pk: str) -> Response:
        return self.with_reason(own_cases.retire)

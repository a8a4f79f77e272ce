from typing import Any, ClassVar

from django.http import HttpResponse
from django.utils.translation import gettext
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework.decorators import action
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from apps.assurance import checklist, pack, records, registers, serializers, workbooks
from apps.assurance.forms import ScopeForm
from apps.assurance.validation.api import OwnCaseViewSet, ValidationViewSet
from apps.core.access import READERS
from apps.core.api import ViewSet
from apps.reports.models import Report

SCOPE = [
    OpenApiParameter("since", OpenApiTypes.DATE),
    OpenApiParameter("until", OpenApiTypes.DATE),
    OpenApiParameter("customer", OpenApiTypes.INT),
]
_NO_CUSTOMER = [OpenApiParameter("customer", exclude=True)]


class RegisterViewSet(ViewSet):
    register: ClassVar[registers.Register]
    read_roles = READERS

    def get_queryset(self) -> Any:
        return self.register.select(registers.Scope()).none()  # names the model for the schema

    def scope(self) -> registers.Scope:
        given = self.request.query_params
        form = ScopeForm(self.register, given)
        # A misspelt filter must not pass the whole register off as a part of it.
        unknown = sorted(given.keys() - {*form.fields, "page"})
        errors = {name: [gettext("There is no such field.")] for name in unknown}
        errors |= {name: [str(text) for text in texts] for name, texts in form.errors.items()}
        if errors:
            raise ValidationError(errors)
        return form.scope

    @extend_schema(parameters=SCOPE)
    def list(self, request: Request) -> Response:
        scope = self.scope()
        ids = self.paginate_queryset(self.register.ids(scope)) or []
        found = self.register.records(self.actor, scope, ids)
        return self.get_paginated_response(self.get_serializer(found, many=True).data)

    @extend_schema(parameters=SCOPE, responses=OpenApiTypes.BINARY)
    @action(["get"], detail=False)
    def xlsx(self, request: Request) -> HttpResponse:
        return workbooks.export(self.actor, self.register, self.scope())


class StatementRegisterViewSet(RegisterViewSet):
    register = registers.STATEMENTS
    serializer_class = serializers.RegisteredStatementSerializer


class AgreementRegisterViewSet(RegisterViewSet):
    register = registers.AGREEMENTS
    serializer_class = serializers.RegisteredAgreementSerializer


class RuleRegisterViewSet(RegisterViewSet):
    register = registers.RULES
    serializer_class = serializers.RegisteredRuleSerializer


class AuthorisationRegisterViewSet(RegisterViewSet):
    register = registers.AUTHORISATIONS
    serializer_class = serializers.RegisteredAuthorisationSerializer


@extend_schema_view(
    list=extend_schema(parameters=_NO_CUSTOMER), xlsx=extend_schema(parameters=_NO_CUSTOMER)
)
class ScopeRegisterViewSet(RegisterViewSet):
    register = registers.ACCREDITED_SCOPE
    serializer_class = serializers.ScopeEvidenceSerializer


class EvidenceViewSet(ViewSet):
    queryset = Report.objects.none()  # for the schema
    serializer_class = serializers.ChecklistSerializer
    read_roles = READERS

    def get_queryset(self) -> Any:
        return records.issued_reports(self.actor)

    @action(["get"], detail=True)
    def checklist(self, request: Request, pk: str) -> Response:
        return self.answer(checklist.answer(records.Dossier(self.get_object())))

    @extend_schema(responses=OpenApiTypes.BINARY)
    @action(["get"], detail=True)
    def pack(self, request: Request, pk: str) -> HttpResponse:
        return pack.export(self.actor, self.get_object())


router = SimpleRouter()
for view in RegisterViewSet.__subclasses__():
    router.register(f"registers/{view.register.key}", view, f"register-{view.register.key}")
router.register("reports", EvidenceViewSet, "report-evidence")
router.register("validations", ValidationViewSet, "validation")
router.register("validation-cases", OwnCaseViewSet, "validation-case")
urlpatterns = router.urls

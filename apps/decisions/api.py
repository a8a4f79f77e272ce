from typing import Any

from django.http import Http404, HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, parsers, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from apps.core.access import CUSTOMERS, DRAFTERS, EVERYONE
from apps.core.api import CreateMixin
from apps.core.api_policy import JSONParser
from apps.core.downloads import PDF, download
from apps.decisions import serializers as shapes
from apps.decisions import services
from apps.decisions.models import Agreement, RuleVersion, SpecificationVersion
from apps.decisions.pdf import agreement_pdf, rule_pdf
from apps.versions.api import VersionViewSet

_file = extend_schema(responses={(200, "application/octet-stream"): bytes})


class SpecificationViewSet(VersionViewSet):
    queryset = SpecificationVersion.objects.all()
    serializer_class = shapes.SpecificationSerializer


class RuleViewSet(VersionViewSet):
    queryset = RuleVersion.objects.all()
    serializer_class = shapes.RuleSerializer

    @extend_schema(request=shapes.LibraryKeySerializer)
    @action(["post"], detail=False)
    def take(self, request: Request) -> Response:
        """Take a rule from the standard library and submit it for review."""
        return self.answer(
            services.take_rule(self.actor, **self.valid(shapes.LibraryKeySerializer))
        )

    @_file
    @action(["get"], detail=True)
    def pdf(self, request: Request, pk: str) -> HttpResponse:
        rule = self.get_object()
        return download(rule_pdf(rule), f"{rule.label}.pdf", PDF)


class AgreementViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, CreateMixin):
    queryset = Agreement.objects.with_records()
    serializer_class = shapes.AgreementSerializer
    read_roles, write_roles = EVERYONE, DRAFTERS
    filterset_fields = ["number", "customer", "extent", "specification", "rule"]

    def create_record(self) -> Agreement:
        return services.propose(self.actor, **self.valid(shapes.AgreementSerializer))

    @extend_schema(request=shapes.ReplySerializer)
    @action(["post"], detail=True, url_path="answer", url_name="answer", write_roles=CUSTOMERS)
    def reply(self, request: Request, pk: str) -> Response:
        return self._step(services.answer, shapes.ReplySerializer)

    @extend_schema(request=shapes.BasisSerializer)
    @action(["post"], detail=True, parser_classes=[JSONParser, parsers.MultiPartParser])
    def record(self, request: Request, pk: str) -> Response:
        return self._step(services.record, shapes.BasisSerializer)

    @extend_schema(request=shapes.AnswerLinkSerializer, responses=shapes.AnswerLinkSerializer)
    @action(["post"], detail=True)
    def link(self, request: Request, pk: str) -> Response:
        """Make a one-time link, through which a person without an account answers."""
        agreement = self.get_object()
        path = services.make_link(self.actor, agreement, **self.valid(shapes.AnswerLinkSerializer))
        url = path and request.build_absolute_uri(path)
        made = {"url": url, "expires_at": agreement.open_link.expires_at}
        return Response(shapes.AnswerLinkSerializer(made).data)

    @extend_schema(request=shapes.EndSerializer)
    @action(["post"], detail=True)
    def end(self, request: Request, pk: str) -> Response:
        return self._step(services.end, shapes.EndSerializer)

    @_file
    @action(["get"], detail=True)
    def pdf(self, request: Request, pk: str) -> HttpResponse:
        agreement = self.get_object()
        return download(agreement_pdf(agreement, self.actor.language), f"{agreement.code}.pdf", PDF)

    @_file
    @action(["get"], detail=True)
    def evidence(self, request: Request, pk: str) -> HttpResponse:
        agreement: Agreement = self.get_object()
        if agreement.evidence is None:
            raise Http404
        return agreement.evidence.download()

    def _step(self, service: Any, shape: type[serializers.Serializer[Any]]) -> Response:
        return self.answer(service(self.actor, self.get_object(), **self.valid(shape)))


router = SimpleRouter()
router.register("specifications", SpecificationViewSet, "specification")
router.register("rules", RuleViewSet, "rule")
router.register("agreements", AgreementViewSet, "agreement")
urlpatterns = router.urls

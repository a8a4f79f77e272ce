"""API bases for reviewable records. Each step calls the same service as its page."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.signing import require_token
from apps.core.access import DRAFTERS, MANAGERS, READERS
from apps.core.api import CreateMixin, ReasonSerializer
from apps.versions import drafts, services

REVIEW_FIELDS = [
    "id",
    "state",
    "revision",
    "author",
    "review_comment",
    "approver",
    "approved_at",
    "self_approved",
    "software_version",
]
VERSION_FIELDS = [*REVIEW_FIELDS, "code", "number", "reason", "approval_note"]


class RevisionSerializer(serializers.Serializer[Any]):
    revision = serializers.IntegerField(help_text="The revision that you have read.")


class ApprovalSerializer(RevisionSerializer):
    note = serializers.CharField(max_length=5000, default="", allow_blank=True)


class ReviewViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, CreateMixin):
    """Its serializer lists `REVIEW_FIELDS` as read-only, and the content as writable."""

    read_roles, write_roles = READERS, DRAFTERS

    def content(self, **options: Any) -> dict[str, Any]:
        """The record's content fields, from the request."""
        return dict(self.valid(self.get_serializer_class(), **options))

    def partial_update(self, request: Request, pk: str) -> Response:
        record, revision = self.get_object(), self.valid(RevisionSerializer)["revision"]
        content = self.content(instance=record, partial=True)
        return self.answer(drafts.save(self.actor, record, revision, **content))

    def destroy(self, request: Request, pk: str) -> Response:
        drafts.discard(self.actor, self.get_object())
        return Response(status=204)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def submit(self, request: Request, pk: str) -> Response:
        return self.answer(drafts.submit(self.actor, self.get_object()))

    @extend_schema(request=ReasonSerializer)
    @action(["post"], detail=True, url_path="send-back", write_roles=MANAGERS)
    def send_back(self, request: Request, pk: str) -> Response:
        return self.with_reason(drafts.send_back)


class VersionViewSet(ReviewViewSet):
    """Its serializer lists `VERSION_FIELDS` as read-only, and the content as writable."""

    filterset_fields: Any = ["state", "series", "name"]

    def create_record(self) -> Any:
        return services.create(self.actor, self.get_queryset().model(**self.content()))

    @extend_schema(request=ApprovalSerializer)
    @action(["post"], detail=True, write_roles=MANAGERS)
    def approve(self, request: Request, pk: str) -> Response:
        version = self.get_object()
        require_token(request)
        return self.answer(services.approve(self.actor, version, **self.valid(ApprovalSerializer)))

    @extend_schema(request=ReasonSerializer)
    @action(["post"], detail=True)
    def revise(self, request: Request, pk: str) -> Response:
        return self.with_reason(services.revise)

    @extend_schema(request=ReasonSerializer)
    @action(["post"], detail=True, write_roles=MANAGERS)
    def retire(self, request: Request, pk: str) -> Response:
        return self.with_reason(services.retire)

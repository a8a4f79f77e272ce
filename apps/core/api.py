"""The base of every API route, and the one error shape."""

from collections.abc import Callable, Collection, Iterator
from typing import TYPE_CHECKING, Any, cast

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from django.http import Http404
from django.utils.translation import gettext
from rest_framework import exceptions, serializers, views, viewsets
from rest_framework.request import Request
from rest_framework.response import Response

from apps.core import submissions
from apps.core.access import Role
from apps.core.fields import DocumentField
from apps.core.transactions import exclusive
from labunc.notices import N_, Refusal

if TYPE_CHECKING:
    from apps.accounts.models import User


class ModelSerializer(serializers.ModelSerializer[Any]):
    """Refuses unknown fields, since a misspelt one must not be ignored."""

    serializer_field_mapping = {
        **serializers.ModelSerializer.serializer_field_mapping,
        DocumentField: serializers.JSONField,
    }

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, dict) and (unknown := data.keys() - self.fields.keys()):
            raise exceptions.ValidationError(
                {name: [gettext("There is no such field.")] for name in sorted(unknown)}
            )
        return super().to_internal_value(data)


class ReasonSerializer(serializers.Serializer[Any]):
    reason = serializers.CharField(max_length=5000)


class ViewSet(viewsets.GenericViewSet[Any]):
    """Reads through `queryset.visible_to(user)`. An `@action` may set its own roles."""

    read_roles: Collection[Role] = ()
    write_roles: Collection[Role] = ()
    lookup_value_regex = r"\d{1,18}"

    @property
    def actor(self) -> "User":
        return cast("User", self.request.user)

    def get_queryset(self) -> Any:
        return cast(Any, super().get_queryset()).visible_to(self.actor)

    def valid(self, serializer: type[serializers.BaseSerializer[Any]], **options: Any) -> Any:
        """The request's data, as validated by `serializer`."""
        bound = serializer(data=self.request.data, context=self.get_serializer_context(), **options)
        bound.is_valid(raise_exception=True)
        return bound.validated_data

    def answer(self, record: Any, status: int = 200) -> Response:
        context = self.get_serializer_context()
        return Response(type(self).serializer_class(record, context=context).data, status)  # type: ignore[misc]

    def with_reason(self, service: Callable[..., Any]) -> Response:
        """Answer with what `service(actor, record, reason)` returns."""
        record = self.get_object()
        return self.answer(service(self.actor, record, self.valid(ReasonSerializer)["reason"]))


class CreateMixin(ViewSet):
    """POST calls `create_record`, once for each Idempotency-Key."""

    def create_record(self) -> Any:
        raise NotImplementedError

    def create(self, request: Request) -> Response:
        header = request.headers.get("Idempotency-Key")
        if not header:
            return self.answer(self.create_record(), 201)
        key = submissions.fingerprint(request.user.pk, request.path, header)
        body = submissions.fingerprint(repr(request.data))
        with exclusive():
            earlier = submissions.earlier_answer(key)
            if earlier is None:
                earlier = {"body": body, "record": self.answer(self.create_record()).data}
                submissions.remember(key, earlier)
        if earlier["body"] != body:
            raise Refusal.of("conflict", N_("This Idempotency-Key came with another request."))
        return Response(earlier["record"], 201)


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, RequestDataTooBig):
        most = settings.DATA_UPLOAD_MAX_MEMORY_SIZE >> 20
        error = Refusal.of("too_large", N_("The request is over %(n)s MB."), n=most)
    if isinstance(error, Http404):
        error = exceptions.NotFound()  # Django's own text is in English only, and names the model
    if isinstance(error, Refusal):
        conflict = any(notice.code == "conflict" for notice in error.notices)
        errors = [notice.as_error(gettext) for notice in error.notices]
        return Response({"errors": errors}, 409 if conflict else 400)
    response = views.exception_handler(error, context)
    if response is not None and isinstance(error, exceptions.ValidationError):
        response.data = {"errors": list(_flatten(error.detail, []))}
    elif response is not None:
        detail = response.data["detail"]
        response.data = {"errors": [{"field": "", "code": detail.code, "message": detail}]}
    return response


def _flatten(detail: Any, path: list[str]) -> Iterator[dict[str, str]]:
    if isinstance(detail, dict):
        for name, inner in detail.items():
            yield from _flatten(inner, path if name == "non_field_errors" else [*path, str(name)])
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            yield from _flatten(inner, path if isinstance(inner, str) else [*path, str(index)])
    else:
        yield {"field": ".".join(path), "code": "invalid_value", "message": str(detail)}

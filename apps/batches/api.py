from functools import partial
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.parsers import JSONParser, MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from apps.accounts.signing import require_token
from apps.batches import exports, serializers
from apps.batches.files.contents import Occasion
from apps.batches.files.reading import Delivery, Source, read_files
from apps.batches.layout import Layout
from apps.batches.models import Batch, BatchItem
from apps.batches.services import batches, deliveries, review, simulating
from apps.core import decimal_mark, submissions
from apps.core.access import DRAFTERS, MANAGERS, READERS
from apps.core.api import ReasonSerializer, ViewSet
from apps.core.transactions import exclusive
from apps.procedures.mapping import FileMapping
from apps.procedures.models import ProcedureVersion
from labunc.metrology.schema import parse
from labunc.notices import N_, Refusal
from labunc.tables import MAX_BYTES, read_table

_READ = {202: serializers.BatchSerializer}


class BatchViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, ViewSet):
    queryset = Batch.objects.counted()
    serializer_class = serializers.BatchSerializer
    parser_classes = [JSONParser, MultiPartParser]
    read_roles, write_roles = READERS, DRAFTERS
    filterset_fields = ["procedure", "order_number"]

    def get_serializer_class(self) -> Any:
        return (
            serializers.BatchSummarySerializer if self.action == "list" else self.serializer_class
        )

    def answer(self, record: Any, status: int = 200) -> Response:
        return super().answer(self.queryset.get(pk=record.pk), status)

    @extend_schema(request=serializers.NewBatchSerializer, responses={201: serializer_class})
    def create(self, request: Request) -> Response:
        """Start a batch from files, from a list of items, or from both."""
        data = self.valid(serializers.NewBatchSerializer)
        procedure, details = data["procedure"], {n: data[n] for n in Batch.details if n in data}
        delivery = self._read(procedure, FileMapping(), data) if data.get("upload") else None
        files = (
            [submissions.fingerprint(f.content.hex()) for f in delivery.files] if delivery else []
        )
        body = submissions.fingerprint(repr(request.data), files)
        header = request.headers.get("Idempotency-Key")
        key = submissions.fingerprint(self.actor.pk, request.path, header)
        with exclusive():
            if earlier := header and submissions.earlier_answer(key):
                if earlier["body"] != body:
                    raise Refusal.of(
                        "conflict", N_("This Idempotency-Key came with another request.")
                    )
                return self.answer(Batch(pk=earlier["batch"]), 201)
            batch = batches.start(self.actor, procedure, **details)
            if data.get("items"):
                batches.add_items(self.actor, batch, data["items"], data.get("customer"))
            if delivery:
                deliveries.deliver(
                    self.actor, batch, delivery, data["reason"], data.get("customer")
                )
            if header:
                submissions.remember(key, {"body": body, "batch": batch.pk})
        return self.answer(batch, 201)

    @extend_schema(request=serializers.BatchDetailsSerializer)
    def partial_update(self, request: Request, pk: str) -> Response:
        batch, details = (
            self.get_object(),
            self.valid(serializers.BatchDetailsSerializer, partial=True),
        )
        return self.answer(batches.update(self.actor, batch, **details))

    @extend_schema(request=serializers.BatchFilesSerializer, responses=_READ)
    @action(["post"], detail=True)
    def files(self, request: Request, pk: str) -> Response:
        """Add files. Readings that replace others need a `reason`."""
        batch, data = self.get_object(), self.valid(serializers.BatchFilesSerializer)
        delivery = self._read(batch.procedure, batch.answers, data)
        deliveries.deliver(self.actor, batch, delivery, data["reason"], data.get("customer"))
        return self.answer(batch, 202)

    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    @action(["get"], detail=True, url_path=r"files/(?P<file>\d{1,18})")
    def file(self, request: Request, pk: str, file: str) -> HttpResponse:
        return get_object_or_404(self.get_object().files, pk=file).file.download()

    @extend_schema(request=serializers.NewBatchItemsSerializer, responses=_READ)
    @action(["post"], detail=True)
    def items(self, request: Request, pk: str) -> Response:
        batch, data = self.get_object(), self.valid(serializers.NewBatchItemsSerializer)
        batches.add_items(self.actor, batch, data["items"], data.get("customer"))
        return self.answer(batch, 202)

    @extend_schema(request=serializers.BatchItemChangeSerializer)
    @action(["patch", "delete"], detail=True, url_path=r"items/(?P<item>\d{1,18})")
    def item(self, request: Request, pk: str, item: str) -> Response:
        """Change or remove an item. This also answers a question about it."""
        chosen: BatchItem = get_object_or_404(self.get_object().items, pk=item)
        if request.method == "DELETE":
            return self.answer(batches.remove_item(self.actor, chosen))
        details = self.valid(serializers.BatchItemChangeSerializer, partial=True)
        return self.answer(batches.update_item(self.actor, chosen, **details).batch)

    @extend_schema(request=None, responses=_READ)
    @action(["post"], detail=True)
    def check(self, request: Request, pk: str) -> Response:
        return self.answer(batches.check_again(self.actor, self.get_object()), 202)

    @extend_schema(request=None, responses=_READ)
    @action(["post"], detail=True)
    def simulate(self, request: Request, pk: str) -> Response:
        return self.answer(simulating.simulate(self.actor, self.get_object()), 202)

    @extend_schema(request=None, responses=_READ)
    @action(["post"], detail=True)
    def submit(self, request: Request, pk: str) -> Response:
        return self.answer(review.submit(self.actor, self.get_object()), 202)

    @extend_schema(request=ReasonSerializer)
    @action(["post"], detail=True, url_path="send-back", write_roles=MANAGERS)
    def send_back(self, request: Request, pk: str) -> Response:
        return self.with_reason(review.send_back)

    @extend_schema(request=serializers.BatchSignatureSerializer, responses=_READ)
    @action(["post"], detail=True, write_roles=MANAGERS)
    def issue(self, request: Request, pk: str) -> Response:
        batch = self.get_object()
        require_token(request)
        data = self.valid(serializers.BatchSignatureSerializer)
        return self.answer(review.sign(self.actor, batch, data["reports"], data["reasons"]), 202)

    @extend_schema(request=ReasonSerializer)
    @action(["post"], detail=True)
    def discard(self, request: Request, pk: str) -> Response:
        return self.with_reason(batches.discard)

    @extend_schema(responses={(200, exports.ZIP): OpenApiTypes.BINARY})
    @action(["get"], detail=True)
    def pdfs(self, request: Request, pk: str) -> HttpResponse:
        return exports.pdfs_of(self.get_object())

    def _read(
        self, procedure: ProcedureVersion, said: FileMapping, data: dict[str, Any]
    ) -> Delivery:
        try:
            answers = said.overlaid(parse(FileMapping, data.get("mapping") or {}))
        except Refusal as refusal:
            raise refusal.under("mapping") from None
        options = {name: data[name] for name in serializers.READER_OPTIONS if data.get(name)}
        occasion = Occasion(
            data.get("measured_by") or self.actor.name,
            data.get("measured_on") or timezone.localdate(),
            data.get("instrument", ""),
            data.get("identity", ""),
        )
        sources = [_source(upload, options) for upload in data["upload"]]
        return read_files(Layout(procedure), sources, answers, occasion)


def _source(upload: "UploadedFile[bytes]", options: dict[str, Any]) -> Source:
    content = upload.read(MAX_BYTES + 1)
    read = partial(read_table, content, usual_mark=decimal_mark.current(), strict=False, **options)
    return Source(upload.name or "", content, read)


router = SimpleRouter()
router.register("batches", BatchViewSet, "batch")
urlpatterns = router.urls

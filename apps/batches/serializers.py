from typing import Any

from django.utils import timezone
from django.utils.translation import gettext
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from apps.batches.models import MOST_ITEMS, Batch, BatchItem, BatchState, RawFile
from apps.core.api import ModelSerializer
from apps.customers.models import Customer
from apps.procedures.models import ProcedureVersion
from labunc.notices import Notice

READER_OPTIONS = ("sheet", "decimal", "date_order", "encoding", "separator", "table")


class _Origins(serializers.DictField):
    child = serializers.RegexField(r"^[a-z]+:[0-9]{1,18}$")


class BatchDetailsSerializer(ModelSerializer):
    chosen_standards = _Origins(required=False)
    role_standards = _Origins(required=False, help_text="By the name of the procedure's role.")

    class Meta:
        model = Batch
        fields = list(Batch.details)


class NewBatchItemsSerializer(serializers.Serializer[Any]):
    items = serializers.ListField(
        child=serializers.CharField(max_length=100),
        allow_empty=False,
        max_length=MOST_ITEMS,
        help_text="Serial or sample numbers, or codes in the equipment register.",
    )
    customer = serializers.PrimaryKeyRelatedField(queryset=Customer.objects.all(), required=False)


class BatchFilesSerializer(serializers.Serializer[Any]):
    upload = serializers.ListField(child=serializers.FileField(), allow_empty=False)
    customer = serializers.PrimaryKeyRelatedField(
        queryset=Customer.objects.all(), required=False, help_text="Where no file names one."
    )
    identity = serializers.CharField(
        max_length=100, required=False, help_text="The item of a file that names none."
    )
    measured_by = serializers.CharField(max_length=300, required=False)
    measured_on = serializers.DateField(required=False)
    instrument = serializers.CharField(max_length=300, required=False)
    reason = serializers.CharField(
        max_length=5000, default="", allow_blank=True, help_text="Why points were measured again."
    )
    mapping = serializers.JSONField(
        required=False, help_text="Answers about headings and words, as in a procedure's mapping."
    )
    sheet = serializers.CharField(max_length=100, required=False)
    decimal = serializers.ChoiceField([".", ","], required=False)
    date_order = serializers.ChoiceField(["dmy", "mdy", "ymd"], required=False)
    encoding = serializers.CharField(max_length=30, required=False)
    separator = serializers.ChoiceField(["space", "tab", "comma", "semicolon"], required=False)
    table = serializers.IntegerField(min_value=1, required=False)

    def validate_measured_on(self, day: Any) -> Any:
        if day > timezone.localdate():
            raise serializers.ValidationError(gettext("This date is in the future."))
        return day


class NewBatchSerializer(BatchFilesSerializer, BatchDetailsSerializer):
    procedure = serializers.PrimaryKeyRelatedField(queryset=ProcedureVersion.objects.all())
    upload = serializers.ListField(child=serializers.FileField(), required=False)
    items = serializers.ListField(
        child=serializers.CharField(max_length=100), required=False, max_length=MOST_ITEMS
    )

    class Meta:
        model = Batch
        fields = ["procedure", "items", *Batch.details, *BatchFilesSerializer().fields]

    def validate(self, data: dict[str, Any]) -> dict[str, Any]:
        if not (data.get("upload") or data.get("items")):
            raise serializers.ValidationError(
                {"upload": gettext("Give a file, or name the items.")}
            )
        return data


class BatchItemChangeSerializer(ModelSerializer):
    class Meta:
        model = BatchItem
        fields = [*BatchItem.details, "agreement", "is_unjudged", "equipment"]
        extra_kwargs = {"customer": {"allow_null": False}}


class BatchItemSerializer(ModelSerializer):
    state = serializers.CharField(source="report.state", allow_null=True)
    report_revision = serializers.IntegerField(source="report.revision", allow_null=True)

    class Meta:
        model = BatchItem
        fields = [
            *("id", *BatchItemChangeSerializer.Meta.fields, "named_customer"),
            *("report", "state", "report_revision"),
        ]


class RawFileSerializer(ModelSerializer):
    name = serializers.CharField(source="file.name")
    sha256 = serializers.CharField(source="file.sha256")

    class Meta:
        model = RawFile
        fields = ["id", "name", "sha256", "added_by", "added_at", "remarks", "lines", "blanks"]


class BatchSummarySerializer(ModelSerializer):
    code = serializers.CharField()
    state = serializers.ChoiceField(BatchState.choices)

    class Meta:
        model = Batch
        fields = ["id", "code", "state", "procedure", "author", "started_on", "order_number", "job"]


class BatchSerializer(BatchSummarySerializer):
    reports = serializers.SerializerMethodField()
    items = serializers.SerializerMethodField()
    files = serializers.SerializerMethodField()
    left = serializers.SerializerMethodField(
        help_text="The items that the latest step could not take along, each with its cause."
    )

    class Meta:
        model = Batch
        fields = [
            *dict.fromkeys([*BatchSummarySerializer.Meta.fields, *Batch.details]),
            *("reports", "items", "files", "left"),
        ]

    def get_reports(self, batch: Batch) -> list[int]:
        return list(batch.items.exclude(report=None).values_list("report", flat=True))

    @extend_schema_field(BatchItemSerializer(many=True))
    def get_items(self, batch: Batch) -> Any:
        items = batch.items.with_report_states().defer("observed", "summary")
        return BatchItemSerializer(items, many=True).data

    @extend_schema_field(RawFileSerializer(many=True))
    def get_files(self, batch: Batch) -> Any:
        files = batch.files.select_related("file").defer("file__content")
        return RawFileSerializer(files, many=True).data

    def get_left(self, batch: Batch) -> list[dict[str, str]]:
        return [
            {"identity": each["identity"], **Notice.from_warning(each).as_error(gettext)}
            for each in (batch.job and batch.job.result) or []
        ]


class BatchSignatureSerializer(serializers.Serializer[Any]):
    reports = serializers.DictField(
        child=serializers.IntegerField(min_value=0, max_value=2**31),
        help_text="The revision that you have read of each report, under its id.",
    )
    reasons = serializers.DictField(
        child=serializers.CharField(max_length=5000, allow_blank=True),
        default=dict,
        help_text="A reason for each hold, under the `id` that a report's `results/` gives it.",
    )

    def validate_reports(self, revisions: dict[str, int]) -> dict[int, int]:
        if not all(key.isascii() and key.isdigit() and len(key) < 19 for key in revisions):
            raise serializers.ValidationError(gettext("This must be a whole number."))
        return {int(key): revision for key, revision in revisions.items()}

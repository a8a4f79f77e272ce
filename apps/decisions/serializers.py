"""The shapes of specifications, rules and agreements in the API."""

from typing import Any

from django.conf import settings
from rest_framework import serializers

from apps.core.api import ModelSerializer, ReasonSerializer
from apps.decisions.characteristics import checked
from apps.decisions.forms.agreements import OUTSIDE
from apps.decisions.forms.evidence import EvidenceField
from apps.decisions.library import LIBRARY
from apps.decisions.models import (
    GUIDED_CHOICES,
    Agreement,
    Answer,
    Ending,
    RuleVersion,
    SpecificationVersion,
)
from apps.decisions.models.versions import checked_rule
from apps.decisions.wording.rules import documentation, summary
from apps.versions.api import VERSION_FIELDS


class SpecificationSerializer(ModelSerializer):
    class Meta:
        model = SpecificationVersion
        fields = [*VERSION_FIELDS, *model.content_fields]
        read_only_fields = VERSION_FIELDS

    def validate_characteristics(self, characteristics: Any) -> Any:
        return checked(characteristics)


class RuleSerializer(ModelSerializer):
    summary = serializers.SerializerMethodField()
    documentation = serializers.SerializerMethodField()

    class Meta:
        model = RuleVersion
        fields = [*VERSION_FIELDS, *model.content_fields, "summary", "documentation"]
        read_only_fields = VERSION_FIELDS

    def validate_document(self, document: Any) -> Any:
        return checked_rule(document)

    def get_summary(self, rule: RuleVersion) -> str:
        return summary(rule)

    def get_documentation(self, rule: RuleVersion) -> dict[str, str]:
        return {key: part.text for key, part in documentation(rule).items()}


class LibraryKeySerializer(serializers.Serializer[Any]):
    key = serializers.ChoiceField(list(LIBRARY))
    guided_choice = serializers.ChoiceField(GUIDED_CHOICES, required=False, allow_blank=True)


class AnswerSerializer(ModelSerializer):
    class Meta:
        model = Answer
        exclude = ["id", "agreement"]


class EndingSerializer(ModelSerializer):
    class Meta:
        model = Ending
        exclude = ["id", "agreement"]


class AgreementSerializer(ModelSerializer):
    status = serializers.CharField(read_only=True)
    specifications = serializers.PrimaryKeyRelatedField(
        queryset=SpecificationVersion.objects.all(),
        many=True,
        required=False,
        help_text="Those of the extent `list`.",
    )
    texts = serializers.SerializerMethodField()
    answer = AnswerSerializer(read_only=True, allow_null=True)
    ending = EndingSerializer(read_only=True, allow_null=True)

    class Meta:
        model = Agreement
        fields = [
            *("id", "code", "status", "customer", "specification", "rule", "valid_from"),
            *("valid_until", "purpose", "guided_choice", "replaces", "texts", "proposed_by"),
            *("proposed_at", "answer", "ending", "extent", "source_name", "specifications"),
        ]
        read_only_fields = ["proposed_by", "proposed_at"]

    def get_texts(self, agreement: Agreement) -> dict[str, dict[str, str]]:
        return {
            language: {"text": agreement.text(language), "digest": agreement.digest(language)}
            for language in agreement.texts
        }


class ReplySerializer(serializers.Serializer[Any]):
    accept = serializers.BooleanField()
    language = serializers.ChoiceField(settings.LANGUAGES)
    digest = serializers.CharField(help_text="The digest of the text that you have read.")
    comment = serializers.CharField(max_length=5000, required=False, allow_blank=True)


class BasisSerializer(serializers.Serializer[Any]):
    basis = serializers.ChoiceField(list(OUTSIDE))
    day = serializers.DateField(required=False)
    person = serializers.CharField(max_length=200, required=False)
    evidence = serializers.FileField(required=False)
    language = serializers.ChoiceField(settings.LANGUAGES, required=False)
    reference = serializers.CharField(max_length=300, required=False)
    comment = serializers.CharField(max_length=5000, required=False, allow_blank=True)

    def validate_evidence(self, file: Any) -> Any:
        return EvidenceField().clean(file)


class AnswerLinkSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=200, write_only=True)
    email = serializers.EmailField(max_length=254, required=False, write_only=True)
    language = serializers.ChoiceField(settings.LANGUAGES, required=False, write_only=True)
    url = serializers.CharField(read_only=True, allow_null=True, help_text="Null if it was mailed.")
    expires_at = serializers.DateTimeField(read_only=True)


class EndSerializer(ReasonSerializer):
    day = serializers.DateField(required=False)

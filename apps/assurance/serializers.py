"""The registers and the checklist as data."""

from typing import Any

from rest_framework import serializers

from apps.accounts.models import Authorisation
from apps.assurance.checklist.answers import Outcome
from apps.core.api import ModelSerializer
from apps.decisions.models import Agreement, RuleVersion
from apps.decisions.wording.rules import summary
from apps.proficiency.models import Round
from apps.reports.models import Report
from apps.trueness.models import Check


class RegisteredStatementSerializer(ModelSerializer):
    standing = serializers.CharField()
    specification = serializers.IntegerField(source="applied_specification.pk")
    rule = serializers.IntegerField(source="agreement.rule_id")
    stated_by = serializers.CharField(source="approver.name")

    class Meta:
        model = Report
        fields = [
            *("id", "number", "issued_on", "standing", "verdict", "assessed", "specified"),
            *("customer", "item"),
            *("item_identity", "agreement", "specification", "rule", "authorisation", "stated_by"),
        ]


class RegisteredAgreementSerializer(ModelSerializer):
    status = serializers.CharField()
    basis = serializers.CharField(source="answer.basis", allow_null=True)
    in_force_from = serializers.DateField(source="answer.in_force_from", allow_null=True)
    ended_on = serializers.DateField(source="ending.day", allow_null=True)
    statements = serializers.IntegerField()

    class Meta:
        model = Agreement
        fields = [
            *("id", "code", "customer", "specification", "rule", "status", "basis"),
            *("in_force_from", "valid_until", "ended_on", "statements"),
        ]


class RegisteredRuleSerializer(ModelSerializer):
    summary = serializers.SerializerMethodField()
    approved_by = serializers.CharField(source="approver.name")
    superseded_on = serializers.DateField(allow_null=True)
    retired_on = serializers.DateField(allow_null=True)
    statements = serializers.IntegerField()

    class Meta:
        model = RuleVersion
        fields = [
            *("id", "label", "name", "summary", "source", "approved_by", "approved_at"),
            *("superseded_on", "retired_on", "statements"),
        ]

    def get_summary(self, rule: RuleVersion) -> str:
        return summary(rule)


class RegisteredAuthorisationSerializer(ModelSerializer):
    person = serializers.CharField(source="person.name")
    granted_by = serializers.CharField(source="granted_by.name")
    revoked_on = serializers.DateField(source="revocation.day", allow_null=True)
    statements = serializers.IntegerField()

    class Meta:
        model = Authorisation
        fields = [
            *("id", "person", "valid_from", "valid_until", "basis", "granted_by", "granted_at"),
            *("revoked_on", "statements"),
        ]


class EvidenceLinkSerializer(serializers.Serializer[Any]):
    title = serializers.CharField()
    url = serializers.CharField()


class LastRoundSerializer(ModelSerializer):
    class Meta:
        model = Round
        fields = ["id", "label", "provider", "name", "measured_on"]


class LastCheckSerializer(ModelSerializer):
    class Meta:
        model = Check
        fields = ["id", "label", "method", "certificate", "measured_on", "is_significant"]


class ChartStateSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(source="chart.pk")
    name = serializers.CharField(source="chart")
    latest = serializers.DateField(allow_null=True)
    has_limits = serializers.BooleanField()


class ScopeEvidenceSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(source="item.pk")
    name = serializers.CharField(source="item.name")
    is_accredited = serializers.BooleanField(source="item.is_accredited")
    last_round = LastRoundSerializer(allow_null=True)
    signal = serializers.CharField(allow_null=True)
    last_check = LastCheckSerializer(allow_null=True)
    charts = ChartStateSerializer(many=True)
    unanswered = EvidenceLinkSerializer(many=True)


class ChecklistPointSerializer(serializers.Serializer[Any]):
    number = serializers.IntegerField(allow_null=True)
    title = serializers.CharField()
    clause = serializers.CharField()
    outcome = serializers.ChoiceField(Outcome.values, source="answer.outcome")
    facts = serializers.ListField(child=serializers.CharField(), source="answer.facts")
    gaps = serializers.ListField(child=serializers.CharField(), source="answer.gaps")
    notes = serializers.ListField(child=serializers.CharField(), source="answer.notes")
    evidence = EvidenceLinkSerializer(many=True, source="answer.evidence")


class ChecklistSerializer(serializers.Serializer[Any]):
    number = serializers.CharField(source="report.number")
    standing = serializers.CharField(source="report.standing")
    has_statement = serializers.BooleanField()
    points = ChecklistPointSerializer(many=True)
    reference_materials = ChecklistPointSerializer(allow_null=True)
    further_points = serializers.DictField(child=ChecklistPointSerializer())

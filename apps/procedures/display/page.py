"""All that a procedure's page shows."""

from dataclasses import dataclass
from functools import cached_property

from apps.procedures import needs
from apps.procedures.display.outline import aids_of, settings_of
from apps.procedures.display.remarks import Remark, remarks
from apps.procedures.display.sections import Facts, ShownSection, sections_of
from apps.procedures.models import ProcedureVersion
from apps.procedures.problems import problems_of
from apps.procedures.trial.report import Trial
from apps.versions.models import Version


@dataclass(frozen=True)
class ProcedurePage:
    procedure: ProcedureVersion

    @cached_property
    def problems(self) -> list[Remark]:
        return (
            remarks(self.procedure, problems_of(self.procedure))
            if self.procedure.is_editable
            else []
        )

    @cached_property
    def doubts(self) -> list[Remark]:
        if self.problems or not self.procedure.is_editable:
            return []
        return remarks(self.procedure, Trial(self.procedure).doubts())

    @cached_property
    def unapproved(self) -> list[Version]:
        return needs.unapproved(self.procedure)

    @cached_property
    def lapsed(self) -> list[Version]:
        """A draft lists these among its problems, and an old version needs no revising."""
        return needs.lapsed(self.procedure) if self.procedure.is_current else []

    @cached_property
    def sections(self) -> list[ShownSection]:
        return sections_of(self.procedure)

    @cached_property
    def settings(self) -> Facts:
        return settings_of(self.procedure)

    @cached_property
    def aids(self) -> Facts:
        return aids_of(self.procedure.planned)

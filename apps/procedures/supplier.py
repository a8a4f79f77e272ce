"""A procedure as a basis of its reports. Its origin is `procedure:<version id>:plan`."""

from apps.procedures.models import ProcedureVersion
from apps.suppliers.registry import register
from apps.suppliers.versioned import VersionSupplier
from labunc.notices import N_


@register
class ProcedureSupplier(VersionSupplier[ProcedureVersion]):
    key, noun, model = "procedure", "procedure", ProcedureVersion
    heading = N_("Procedures")

    def choices(self) -> dict[str, str]:
        return {}  # No budget takes an input from one.

    def parts(self, version: ProcedureVersion) -> dict[str, str]:
        return {}

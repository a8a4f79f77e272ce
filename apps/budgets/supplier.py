"""A budget's result as another budget's input. Its origin is `budget:<version id>:<output>`."""

from collections.abc import Iterable, Iterator

from apps.budgets import origins
from apps.budgets.models import BudgetVersion
from apps.budgets.monte_carlo.models import MonteCarloRun
from apps.budgets.worksheet.rows import arrange
from apps.suppliers.interface import Basis, Need, Occasion, Supply
from apps.suppliers.registry import register
from apps.suppliers.versioned import VersionSupplier, source_key
from labunc.findings import Finding, warning
from labunc.metrology.budget import Source
from labunc.notices import N_, Notice


@register
class BudgetSupplier(VersionSupplier[BudgetVersion]):
    key, noun, model = "budget", "budget", BudgetVersion
    heading = N_("Uncertainty budgets")
    unknown = N_("There is no approved budget with this result.")

    @classmethod
    def find(cls, origin: str) -> tuple[BudgetVersion, str] | None:
        named = super().find(origin)
        return named if named and named[1] in named[0].outputs else None

    def offered(self) -> Iterable[BudgetVersion]:
        return BudgetVersion.objects.current().defer("worksheet", "own_document", "result")

    def parts(self, version: BudgetVersion) -> dict[str, str]:
        return {output: f"{version}: {output}" for output in version.outputs}

    def supply_part(self, basis: Basis[BudgetVersion], part: str, need: Need) -> Supply:
        budget = basis.record
        taken = {
            row.name: row.origin for row in arrange(budget.sheet).inputs.values() if row.origin
        }
        return Supply(Source(source_key(budget), budget.own_document, part), basis, taken)

    def origins(self, basis: Basis[BudgetVersion]) -> list[str]:
        return origins.named_in(basis.record.sheet)

    def findings(self, basis: Basis[BudgetVersion], occasion: Occasion) -> Iterator[Finding]:
        budget = basis.record
        yield from super().findings(basis, occasion)
        # The check may have been run only after the approval.
        if not budget.is_simulated and MonteCarloRun.objects.standing_failure(
            budget.series, budget.document
        ):
            message = N_(
                "Monte Carlo did not confirm the uncertainty of %(label)s, so U may be wrong. "
                "See that budget's Monte Carlo page."
            )
            notice = Notice.of("unconfirmed_budget", message, label=budget.label)
            yield warning(notice, budget.url("monte_carlo"))


origin_of = BudgetSupplier.origin_of

"""A measurement against a characteristic of the agreed specification."""

from dataclasses import dataclass
from functools import cached_property

from apps.decisions.characteristics import Characteristic, folded
from apps.decisions.conformity import assess, assess_finding
from apps.decisions.models import Agreement, SpecificationVersion
from apps.reports.results import cells
from apps.reports.results.measurement import Figure, Measurement
from apps.reports.results.tables import Row, Table
from apps.reports.snapshot import Decision
from labunc.metrology.units import convert_value
from labunc.notices import N_, Notice


@dataclass(frozen=True)
class Nominal:
    value: float
    unit: str


@dataclass(frozen=True)
class Judge:
    agreement: Agreement
    specification: SpecificationVersion
    rounding: str
    verdict_words: str

    @cached_property
    def characteristics(self) -> list[Characteristic]:
        return self.specification.items

    def named(self, name: str) -> Characteristic | None:
        exact = (item for item in self.characteristics if item.name == name)
        return next(exact, None) or self._by_folded_name.get(folded(name))

    @property
    def decides_on(self) -> str:
        return self.agreement.rule.document.get("decides_on", "unrounded")

    def characteristic_for(self, table: Table, row: Row) -> Characteristic | None:
        """A result that bears a characteristic's name is judged, whatever its table says."""
        if (name := table.characteristic_of(row)) is None:
            return self.named(row.label) or self.named(table.title)
        return self.named(name) or self.specification.characteristic(name)

    def decide(
        self, item: Characteristic, measurement: Measurement, nominal: Nominal | None
    ) -> Decision | None:
        """A word cannot be judged against limits."""
        outcome, unit, applied = measurement.outcome, measurement.unit, measurement.applied
        if item.is_qualitative:
            return Decision.model_validate(assess_finding(item, outcome, unit))
        if isinstance(outcome, str):
            return None
        if isinstance(outcome, Figure):
            raise cells.fault("", N_("A number that is judged needs an uncertainty."))
        if applied and applied.is_temperature_difference:
            item.check_difference_in(unit)
        point = None
        if item.needs_nominal and nominal:
            with cells.at("nominal"):
                item.check_nominal_in(nominal.unit)
                point = convert_value(nominal.value, nominal.unit, unit)
        if isinstance(outcome, cells.Bound):
            result = {"bound": outcome.relation, "value": outcome.limit}
        else:
            result = outcome.for_decision()
        decision = assess(self.agreement.rule, item, result, unit, point, self.rounding)
        if not applied and item.shifts_into(unit):
            # A typed result does not say whether it is a temperature or a rise in one.
            message = N_(
                "The limits were converted from %(unit)s as temperatures, not differences."
            )
            decision["warnings"].append(Notice.of("shifted", message, unit=item.unit).as_warning())
        return Decision.model_validate(decision)

    @cached_property
    def _by_folded_name(self) -> dict[str, Characteristic]:
        return {folded(item.name): item for item in self.characteristics}

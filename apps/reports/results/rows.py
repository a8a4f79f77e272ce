"""One row, from its cells to its printed figures and its verdict."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from apps.budgets.models import BudgetVersion, Method
from apps.core.fields import to_json
from apps.decisions.conformity import assess
from apps.decisions.models import Agreement
from apps.laboratory.models import Laboratory, ScopeItem
from apps.reports.results import cells
from apps.reports.results.tables import Row, Table
from labunc.metrology import calculate
from labunc.metrology.budget import for_sample
from labunc.metrology.capability import Capability
from labunc.metrology.schema import parse
from labunc.metrology.stated import Stated
from labunc.metrology.units import convert_value
from labunc.notices import N_, Notice, Refusal

Json = dict[str, Any]
TRIALS = 10**6


def digest_of(document: Json) -> str:
    return hashlib.sha256(to_json(document).encode()).hexdigest()


@dataclass(frozen=True)
class Outcome:
    """`printed` goes into the report; `document` and `result` are the row's own budget."""

    printed: Json
    document: Json | None = None
    result: Json | None = None


@dataclass(frozen=True)
class Rows:
    """What the rows of one table share. `simulated` gives a document's Monte Carlo result."""

    table: Table
    laboratory: Laboratory
    is_calibration: bool
    budget: BudgetVersion | None
    scope: ScopeItem | None
    agreement: Agreement | None
    simulated: Callable[[Json], Json]

    def evaluate(self, row: Row) -> Outcome:
        """A refusal's field is relative to the row."""
        if not row.label and row.nominal == "":
            raise _fault("label", N_("Name the point, or give its nominal value."))
        nominal = None if row.nominal == "" else cells.number(row.nominal, "nominal")
        unit = self._output["unit"] or "" if self.budget else row.unit
        printed: Json = {
            "label": row.label,
            "nominal": "" if nominal is None else cells.as_typed(row.nominal, nominal),
            "nominal_unit": "" if nominal is None else self.table.nominal_unit or unit,
            "unit": unit,
        }
        found, outcome = self._measured(row, printed)
        if isinstance(found, Stated):
            found = self._within_scope(found, printed, nominal)
            printed |= {
                "value": found.value,
                "interval": [found.value - found.below, found.value + found.above],
                "probability": found.probability,
                "u": found.u,
                "k": found.k,
                "display": found.display(up=self.laboratory.rounds_up),
            }
        else:
            printed["text"] = str(row.value).removeprefix("'")
            printed["in_scope"] = self._cmc(None, printed, nominal) is not None
        if self.agreement and self.table.is_judged:
            printed |= self._judged(self.agreement, found, printed, nominal)
        return outcome

    def _measured(self, row: Row, printed: Json) -> tuple[Stated | cells.Bound | str, Outcome]:
        given = {name: cell for name, cell in row.inputs.items() if cell != ""}
        if self.budget and row.value == "":
            return self._by_budget(self.budget, row, given, printed)
        found = cells.result(row.value)
        if self.budget and isinstance(found, float):
            raise _fault("value", N_("The budget computes the number. Leave this empty."))
        if given and not self.budget:
            raise _fault("inputs", N_("Readings need a budget."))
        if isinstance(found, float):
            U, k = cells.number(row.U, "U"), cells.number(row.k, "k")
            if U <= 0:
                raise _fault("U", N_("A result needs an uncertainty above zero."))
            return Stated.as_given(found, U, k, self.table.level_percent / 100), Outcome(printed)
        if row.U != "":
            raise _fault("U", N_("A result that is not a number carries no uncertainty."))
        return found, Outcome(printed)

    def _by_budget(
        self, budget: BudgetVersion, row: Row, given: Json, printed: Json
    ) -> tuple[Stated, Outcome]:
        if (row.U, row.k, row.unit) != ("", "", ""):
            raise _fault("U", N_("The budget gives U, k and the unit. Leave them empty."))
        with cells.at("inputs"):
            measured = {name: cells.readings(cell, name) for name, cell in given.items()}
            document = for_sample(budget.document, measured)
        settings = document.pop("monte_carlo", None) or {}
        try:
            if budget.method == Method.MONTE_CARLO:
                # A seed of the row's own, so that the same readings always give the same figures.
                seed = int(digest_of(document)[:12], 16)
                document["monte_carlo"] = {"trials": TRIALS, **settings, "seed": seed}
                result = self.simulated(document)
                stated = Stated.by_monte_carlo(result["outputs"][self._output_name])
            else:
                result = calculate(document)
                stated = Stated.by_first_order(result["outputs"][self._output_name])
        except Refusal as refusal:
            raise Refusal(replace(notice, field="") for notice in refusal.notices) from None
        return stated, Outcome(printed, document, result)

    def _within_scope(self, stated: Stated, printed: Json, nominal: float | None) -> Stated:
        cmc = self._cmc(stated.value, printed, nominal)
        raised = stated
        if cmc and self.is_calibration:
            raised = stated.at_least(cmc, up=self.laboratory.rounds_up)
        printed |= {"in_scope": cmc is not None, "raised_to_cmc": raised is not stated}
        return raised

    def _cmc(self, value: float | None, printed: Json, nominal: float | None) -> float | None:
        """None outside the scope."""
        if self.scope is None or not self.scope.is_accredited or self.table.origin:
            return None
        if nominal is not None:
            with cells.at("nominal" if self.budget or self.table.nominal_unit else "unit"):
                return self._capability.cmc(nominal, printed["nominal_unit"], printed["unit"])
        if value is None:
            return 0
        if self.is_calibration and self.scope.ranges:
            # An error of indication does not say where in the range it was found.
            raise _fault("nominal", N_("The CMC depends on the point. Give its nominal value."))
        return self._capability.cmc(value, printed["unit"], printed["unit"])

    def _judged(
        self,
        agreement: Agreement,
        found: Stated | cells.Bound | str,
        printed: Json,
        nominal: float | None,
    ) -> Json:
        name, unit = self.table.characteristic or printed["label"], printed["unit"]
        item = agreement.specification.characteristic(name)
        if isinstance(found, str):
            return {"characteristic": name, "verdict": "no_statement", "decision": None}
        if isinstance(found, cells.Bound):
            result: Json = {"bound": found.relation, "value": found.limit}
        else:
            result = found.for_decision()
        point = None
        if self._output.get("temperature") == "difference":
            item.check_difference_in(unit)
        if item.needs_nominal and nominal is not None:
            with cells.at("nominal"):
                item.check_nominal_in(printed["nominal_unit"])
                point = convert_value(nominal, printed["nominal_unit"], unit)
        decision = assess(agreement, name, result, unit, point, self.laboratory.rounding)
        if not self.budget and item.shifts_into(unit):
            # A typed result does not say whether it is a temperature or a rise in one.
            message = N_(
                "The limits were converted from %(unit)s as temperatures, not differences."
            )
            decision["warnings"].append(Notice.of("shifted", message, unit=item.unit).as_warning())
        return {"characteristic": name, "verdict": decision["verdict"], "decision": decision}

    @cached_property
    def _output_name(self) -> str:
        return self.table.output or (self.budget.outputs[0] if self.budget else "")

    @property
    def _output(self) -> Json:
        return self.budget.result["outputs"][self._output_name] if self.budget else {}

    @cached_property
    def _capability(self) -> Capability:
        return parse(
            Capability, {name: getattr(self.scope, name) for name in Capability.model_fields}
        )


def _fault(field: str, message: str) -> Refusal:
    return Refusal.of("invalid_value", message, field=field)

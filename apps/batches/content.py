"""What the report of each item of a batch is to say."""

from datetime import date
from functools import cached_property
from typing import Any

from apps.batches.filling import Filler
from apps.batches.layout import Layout
from apps.batches.models import Batch, BatchItem
from apps.batches.observed import Observed
from apps.customers.models import Customer
from apps.decisions.conformity import agreements_for
from apps.decisions.models import Agreement
from apps.procedures.filling import Observations, report_content
from apps.reports.models import Report
from apps.reports.results.tables import Table


class Composer:
    """Keeps what the items share, so that it is looked up once."""

    def __init__(self, batch: Batch, layout: Layout | None = None) -> None:
        self.batch, self.layout = batch, layout or Layout(batch.procedure)
        self._agreements: dict[tuple[int, date], list[Agreement]] = {}

    @cached_property
    def filler(self) -> Filler:
        files = self.batch.files.only("lines", "batch") if self.batch.pk else []
        lines = [line for file in files for line in file.day_lines]
        return Filler(self.layout, self.batch.shared, lines)

    def particulars(self, item: BatchItem, observed: Observed) -> dict[str, Any]:
        """The report's content, except its tables."""
        batch, days = self.batch, self.days(observed)
        own = {
            "item": item.item,
            "order_number": item.order_number or batch.order_number,
            **{name: getattr(batch, name) for name in ("item_condition", "conditions", "location")},
        }
        content = self._of_the_procedure | {name: text for name, text in own.items() if text}
        fitting = self.agreements(item, observed)
        # Two that fit are a question, which the report asks.
        agreement = fitting[0] if len(fitting) == 1 else None
        return (
            {"order_number": ""}
            | content
            | {
                "item": content["item"] or batch.procedure.name,
                "item_identity": item.identity,
                "customer": item.customer,
                "equipment": item.equipment,
                "specification": None if item.is_unjudged else content["specification"],
                "agreement": next(
                    (each for each in fitting if each.pk == item.agreement_id), agreement
                ),
                "sampled_on": item.sampled_on,
                "received_on": item.received_on or batch.received_on or days[0],
                "work_began_on": days[0],
                "work_ended_on": days[-1],
                "chosen_standards": batch.chosen_standards,
                "other_standards": self._other_standards,
            }
        )

    def tables(self, item: BatchItem, observed: Observed) -> list[Table]:
        tables = self.filler.tables(observed)
        return [*map(unjudged, tables)] if item.is_unjudged else tables

    def unsaved_report(self, item: BatchItem, observed: Observed) -> Report:
        content = self.particulars(item, observed)
        return Report(**content | {"customer": item.customer or Customer()})

    def days(self, observed: Observed) -> list[date]:
        return sorted({reading.day for reading in observed.readings}) or [self.batch.started_on]

    def agreements(self, item: BatchItem, observed: Observed) -> list[Agreement]:
        """Those under which its results could be judged."""
        specification, day = self.batch.procedure.specification, self.days(observed)[0]
        if not (specification and item.customer) or item.is_unjudged:
            return []
        if (key := (item.customer.pk, day)) not in self._agreements:
            self._agreements[key] = agreements_for(item.customer, specification, day)
        return self._agreements[key]

    @cached_property
    def _of_the_procedure(self) -> dict[str, Any]:
        content = report_content(self.batch.procedure, Observations())
        return {name: value for name, value in content.items() if name != "tables"}

    @cached_property
    def _other_standards(self) -> list[str]:
        chosen = self.batch.role_standards
        origins = (chosen.get(role.name) or role.standard for role in self.layout.plan.roles)
        return list(dict.fromkeys(filter(None, origins)))


def unjudged(table: Table) -> Table:
    rows = [row.model_copy(update={"characteristic": ""}) for row in table.rows]
    plain = {"characteristic": "", "characteristic_by_label": False}
    return table.model_copy(update={"rows": rows, **plain})

from typing import Any

from apps.inventories import exports, services
from apps.inventories.models import ISSUE, InventorySimulation, InventoryVersion
from apps.jobs import simulations
from apps.jobs.models import Queue
from apps.jobs.runs import Run, job_kind
from apps.reports.certificate.signature import sign
from labunc.metrology import inventory as engine


@job_kind(ISSUE, Queue.DOCUMENTS)
def issue(run: Run) -> None:
    inventory = InventoryVersion.objects.get(pk=run.job.payload["inventory"])
    pdf = sign(exports.render(inventory))
    with run.finishing():
        services.record_issue(inventory, pdf)


@job_kind(InventorySimulation.job_kind, Queue.SIMULATIONS)
def simulate(run: Run) -> dict[str, Any] | None:
    results = simulations.calculate(
        run, InventorySimulation, lambda *given: engine.calculate(*given)["total"]["monte_carlo"]
    )
    return results[0] if results else None  # the draft may have been discarded

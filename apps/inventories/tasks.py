from typing import Any

from apps.inventories import exports, services
from apps.inventories.models import ISSUE, SIMULATE, InventoryVersion
from apps.jobs.models import Queue
from apps.jobs.runs import Run, job_kind
from apps.reports.certificate.signature import sign
from labunc.metrology import inventory as engine
from labunc.notices import N_, Refusal


@job_kind(ISSUE, Queue.DOCUMENTS)
def issue(run: Run) -> None:
    inventory = InventoryVersion.objects.get(pk=run.job.payload["inventory"])
    pdf = sign(exports.render(inventory))
    with run.finishing():
        services.record_issue(inventory, pdf)


@job_kind(SIMULATE, Queue.SIMULATIONS)
def simulate(run: Run) -> dict[str, Any]:
    payload = run.job.payload
    unchanged = InventoryVersion.objects.filter(pk=payload["inventory"], digest=payload["digest"])
    document = unchanged.values_list("document", flat=True).first()
    if document is None:
        raise Refusal.of("conflict", N_("The inventory was changed before the run began."))
    result = engine.calculate(document | {"monte_carlo": payload["monte_carlo"]}, run.progress)
    return result["total"]["monte_carlo"]

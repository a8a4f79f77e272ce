"""Certificates, and the records that rest on them."""

from datetime import timedelta

from django.utils import timezone

from apps.budgets.figures import figures_of
from apps.budgets.services import create_from_document
from apps.crms import services
from apps.versions import drafts
from apps.versions import services as versions

PCB_52 = {"name": "PCB 52", "value": 12.9, "unit": "µg/kg", "U": 0.9, "k": 2}
PCB_28 = {"name": "PCB 28", "value": 20, "unit": "µg/kg", "U": 0.05, "k": 2, "relative": True}
PCB_77 = {"name": "PCB 77", "value": 3, "unit": "µg/kg", "indicative": True}
PARTICULARS = {"name": "Pork fat", "producer": "Test Producer", "product_code": "T-445"}


def day(offset):
    return timezone.localdate() + timedelta(days=offset)


def approve(cast, draft):
    drafts.submit(cast.analyst, draft)
    return versions.approve(cast.manager, draft, draft.revision)


def draft_certificate(cast, *properties, **changes):
    return services.create(cast.analyst, properties=list(properties), **PARTICULARS | changes)


def certificate(cast, *properties, **changes):
    return approve(
        cast, draft_certificate(cast, *properties or (PCB_52, PCB_28, PCB_77), **changes)
    )


def revised(cast, version, **changes):
    draft = versions.revise(cast.analyst, version, "Corrected")
    return approve(cast, drafts.save(cast.analyst, draft, draft.revision, **changes))


def draft_budget(cast, equation, unit="µg/kg", **origins):
    document = {
        "type": "budget",
        "model": [equation],
        "outputs": [{"name": "y", "unit": unit}],
        "inputs": [{"name": name} for name in origins],
    }
    return create_from_document(cast.analyst, equation, document, origins)


def output(budget, name="y"):
    return figures_of(budget).result["outputs"][name]


def confirm_import(client, url, paste):
    """(the preview, the answer to confirming it)"""
    preview = client.post(url, {"paste": paste})
    attempt = preview.context["attempt"]
    return preview, client.post(url, {"paste": paste, "once": attempt.once, "shown": attempt.shown})

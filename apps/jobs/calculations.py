"""Calculation documents that belong to no record."""

import secrets
from typing import Any

from apps.accounts.models import User
from apps.core.access import STAFF, require
from apps.jobs import services
from apps.jobs.models import Job
from labunc.metrology import budget, calculate, inventory

CALCULATE = "calculate"
SEEDS = 10**15  # few enough for JavaScript and spreadsheets to keep every digit
Json = dict[str, Any]


def seeded(document: Json) -> Json:
    """With a seed, so that every attempt at a job gives the same bits."""
    settings = document.get("monte_carlo") or {}
    seed = secrets.randbelow(SEEDS) if settings.get("seed") is None else settings["seed"]
    return document | {"monte_carlo": settings | {"seed": seed}}


def answer(actor: User, document: Any) -> Json | Job:
    """The result; or, for a sound document that asks for Monte Carlo, the job that will have it."""
    require(actor, STAFF)
    can_simulate = isinstance(document, dict) and document.get("type") in ("budget", "inventory")
    if not can_simulate or document.get("monte_carlo") is None:
        return calculate(document)
    engine: Any = budget if document["type"] == "budget" else inventory
    engine.evaluate(engine.prepare(document))
    return services.enqueue(actor, CALCULATE, seeded(document))

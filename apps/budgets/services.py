"""Ways to start a budget. Editing, review and revision are in `apps.versions`."""

from collections.abc import Mapping
from typing import Any

from apps.accounts.models import User
from apps.audit import services as audit
from apps.budgets.models import BudgetVersion
from apps.budgets.worksheet.from_document import from_document
from apps.core.transactions import exclusive
from apps.versions import services as versions
from labunc.notices import N_


def create(actor: User, **content: Any) -> BudgetVersion:
    return versions.create(actor, BudgetVersion(**content))


def create_from_document(
    actor: User, name: str, document: Any, origins: Mapping[str, str] | None = None
) -> BudgetVersion:
    """A draft. `origins` says, by an input's name, where that is taken from (see `origins`)."""
    return create(actor, name=name, worksheet=from_document(document, origins).stored())


@exclusive()
def copy(actor: User, version: BudgetVersion, name: str) -> BudgetVersion:
    """The first draft of a new series, with this version's content."""
    content = {field: getattr(version, field) for field in version.content_fields}
    draft = create(actor, **content | {"name": name})
    audit.record(actor, N_("copied"), draft, after={"from": version.label})
    return draft

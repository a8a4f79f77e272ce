"""Changes to a draft procedure. Review and revision are in `apps.versions`."""

from typing import Any

from apps.accounts.models import User
from apps.procedures.mapping import FileMapping
from apps.procedures.models import ProcedureVersion
from apps.procedures.plan import Plan, Wording
from apps.versions import drafts
from apps.versions import services as versions
from labunc.metrology.schema import Schema, parse
from labunc.notices import Refusal

_DOCUMENTS: dict[str, type[Schema]] = {"wording": Wording, "plan": Plan, "mapping": FileMapping}


def create(actor: User, **content: Any) -> ProcedureVersion:
    return versions.create(actor, ProcedureVersion(**_checked(content)))


def save(actor: User, draft: ProcedureVersion, revision: int, **content: Any) -> ProcedureVersion:
    return drafts.save(actor, draft, revision, **_checked(content))


def _checked(content: dict[str, Any]) -> dict[str, Any]:
    """Each document, typed or not, in the one form in which it is stored."""
    stored = dict(content)
    for name in _DOCUMENTS.keys() & content.keys():
        try:
            stored[name] = parse(_DOCUMENTS[name], content[name]).model_dump(exclude_defaults=True)
        except Refusal as refusal:
            raise refusal.under(name) from None
    return stored

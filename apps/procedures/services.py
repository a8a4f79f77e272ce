"""Changes to a draft procedure. Approval and revision are in `apps.versions`."""

from typing import Any

from apps.accounts.models import User
from apps.audit import services as audit
from apps.core.access import DRAFTERS, require
from apps.core.transactions import exclusive
from apps.procedures import needs
from apps.procedures.mapping import FileMapping
from apps.procedures.models import ProcedureVersion
from apps.procedures.plan import Plan, Wording
from apps.versions import drafts
from apps.versions import services as versions
from apps.versions.models import State
from labunc.metrology.schema import Schema, parse
from labunc.notices import N_, Refusal

_DOCUMENTS: dict[str, type[Schema]] = {"wording": Wording, "plan": Plan, "mapping": FileMapping}


def create(actor: User, **content: Any) -> ProcedureVersion:
    return versions.create(actor, ProcedureVersion(**_checked(content)))


def save(actor: User, draft: ProcedureVersion, revision: int, **content: Any) -> ProcedureVersion:
    return drafts.save(actor, draft, revision, **_checked(content))


@exclusive()
def copy(actor: User, version: ProcedureVersion, name: str) -> ProcedureVersion:
    """The first draft of a new series, with this version's content."""
    content = {field: getattr(version, field) for field in version.content_fields}
    draft = create(actor, **content | {"name": name})
    audit.record(actor, N_("copied"), draft, after={"from": version.label})
    return draft


@exclusive()
def submit(actor: User, draft: ProcedureVersion) -> ProcedureVersion:
    """With the drafts that it needs, so that one signature can approve them all."""
    require(actor, DRAFTERS)
    drafts.expect(draft, State.DRAFT)
    for version in needs.unapproved(draft):
        if version.state == State.DRAFT:
            with needs.blamed(version):
                drafts.submit(actor, version)
    return drafts.submit(actor, draft)


def _checked(content: dict[str, Any]) -> dict[str, Any]:
    """Each document, typed or not, in the one form in which it is stored."""
    stored = dict(content)
    for name in _DOCUMENTS.keys() & content.keys():
        given = content[name]
        try:
            # A typed one may have been copied with changes, which nothing has validated yet.
            document = parse(
                _DOCUMENTS[name], given.model_dump() if isinstance(given, Schema) else given
            )
        except Refusal as refusal:
            raise refusal.under(name) from None
        if isinstance(document, Plan):
            document = document.written_out()
        stored[name] = document.model_dump(exclude_defaults=True)
    return stored

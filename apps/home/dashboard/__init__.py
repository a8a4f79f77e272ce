"""What waits for each role."""

from apps.accounts.models import User
from apps.core.access import ADMINISTRATORS, CUSTOMERS, DRAFTERS, MANAGERS, STAFF
from apps.home.dashboard import batches, crms, equipment, panels, quality, rechecks, validation
from apps.home.dashboard.panels import Panel

# Who sees each, the most pressing first.
_PANELS = [
    (MANAGERS, batches.to_review),
    (STAFF, validation.unvalidated),
    (STAFF, rechecks.unfinished_business),
    (CUSTOMERS, panels.to_answer),
    (MANAGERS, panels.to_review),
    (DRAFTERS, panels.returned),
    (DRAFTERS, panels.declined),
    (DRAFTERS, quality.failed_controls),
    (DRAFTERS, batches.under_way),
    (DRAFTERS, quality.bad_scores),
    (DRAFTERS, crms.significant),
    (DRAFTERS, equipment.standards_due),
    (DRAFTERS, crms.expiring),
    (ADMINISTRATORS, panels.people),
    (DRAFTERS, panels.own_drafts),
    (STAFF, panels.with_others),
    (DRAFTERS | CUSTOMERS, equipment.instruments_due),
    (CUSTOMERS, panels.inventories),
]


def panels_for(user: User) -> list[Panel]:
    found = (panel(user) for roles, panel in _PANELS if user.has_role(roles))
    return [panel for panel in found if panel.entries]

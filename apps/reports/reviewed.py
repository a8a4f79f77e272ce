"""Whether a report still says what its reviewer saw."""

import math
from typing import Any

from apps.reports.snapshot import Snapshot

# These follow from the figures and the frozen records beside them, and an upgrade may reword them.
_DERIVED = {
    "annex",
    "display",
    "warnings",
    "limits",
    "basis",
    "source",
    "summary",
    "verdicts",
    "risk",
}


def says_the_same(fresh: Snapshot, reviewed: Snapshot) -> bool:
    """What an upgrade has added or reworded since the review is no change."""
    return _holds(fresh.model_dump(mode="json"), reviewed.stored())


def _holds(fresh: Any, reviewed: Any) -> bool:
    if isinstance(reviewed, dict) and isinstance(fresh, dict):
        return all(_holds(fresh.get(key), reviewed[key]) for key in reviewed.keys() - _DERIVED)
    if isinstance(reviewed, list) and isinstance(fresh, list):
        return len(fresh) == len(reviewed) and all(map(_holds, fresh, reviewed))
    if isinstance(reviewed, float) and isinstance(fresh, float):
        return math.isclose(fresh, reviewed, rel_tol=1e-9)
    return bool(fresh == reviewed)

"""The standard library of rules."""

from dataclasses import dataclass
from typing import Any

from django.db.models import Q

from apps.decisions.guide import say
from apps.decisions.models import RuleVersion
from apps.decisions.models.versions import checked_rule
from apps.versions.models import State, VersionQuerySet
from labunc.notices import N_


@dataclass(frozen=True)
class Entry:
    name: str
    source: str
    document: dict[str, Any]
    unit: str = ""

    def draft(self) -> RuleVersion:
        """An unsaved rule, named in the active language."""
        document = checked_rule(self.document)
        return RuleVersion(
            name=say(self.name), source=self.source, document=document, unit=self.unit
        )


def _multiple(r: float, **more: Any) -> dict[str, Any]:
    return {"guard_band": {"method": "multiple_of_U", "r": r}, **more}


def _simple(min_tur: float) -> dict[str, Any]:
    return {"guard_band": {"method": "none"}, "min_tur": min_tur, "when_tur_unmet": "no_statement"}


_G8 = "ILAC G8:09/2019"
_TABLE = f"{_G8}, Table 1"
# The first three are the options of the guided choice, under the keys of its outcomes.
LIBRARY = {
    "non_binary": Entry(N_("Non-binary, w = U"), _G8, _multiple(1, statement="non_binary")),
    "simple": Entry(N_("Simple acceptance, TUR at least 3"), f"{_G8}; OIML R 76", _simple(3)),
    "global": Entry(N_("Global risk of about 2 %% (RSS)"), _G8, {"guard_band": {"method": "rss"}}),
    "six_sigma": Entry(N_("Six sigma, w = 3 U"), _TABLE, _multiple(3)),
    "three_sigma": Entry(N_("Three sigma, w = 1.5 U"), _TABLE, _multiple(1.5)),
    "g8_2009": Entry(N_("Guarded acceptance, w = U"), f"{_TABLE}; ILAC G8:2009", _multiple(1)),
    "iso_14253": Entry(
        N_("ISO 14253-1, w = 0.83 U"), f"{_TABLE}; ISO 14253-1:2017", _multiple(0.83)
    ),
    "shared_risk": Entry(N_("Simple acceptance"), _TABLE, {"guard_band": {"method": "none"}}),
    "non_critical": Entry(N_("Non-critical, w = −U"), _TABLE, _multiple(-1)),
    "oiml_5": Entry(N_("Simple acceptance, TUR at least 5"), "OIML R 117", _simple(5)),
    "dobbert": Entry(
        N_("Dobbert's managed guard band"),
        "ANSI/NCSL Z540.3 Handbook, Method 6",
        {"guard_band": {"method": "dobbert"}},
    ),
    "wada": Entry(
        N_("WADA decision limit, for a greatest u of 0.1 µg/mL"),
        "WADA TD DL: DL = T + 1.645·u_max",
        {"guard_band": {"method": "fixed", "w": -0.1645}},
        "µg/mL",
    ),
}


def in_use_or_coming() -> VersionQuerySet[RuleVersion]:
    """The rules in use first, then the drafts."""
    in_use = Q(pk__in=RuleVersion.objects.current())
    return RuleVersion.objects.filter(in_use | ~Q(state=State.APPROVED)).order_by("state", "series")


def taken() -> dict[str, RuleVersion]:
    """By key, the laboratory's rule that has the same parameters as an entry of the library."""
    own = list(in_use_or_coming())
    found = {}
    for key, entry in LIBRARY.items():
        wanted = (checked_rule(entry.document), entry.unit)
        if same := [rule for rule in own if (rule.document, rule.unit) == wanted]:
            found[key] = same[0]
    return found

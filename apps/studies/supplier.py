"""A study's standard deviation or curve in a budget. Its origin is `study:<version id>:<part>`."""

import hashlib
from collections.abc import Iterable
from typing import Any

from apps.audit.services import values_of
from apps.studies.kinds import design_of
from apps.studies.models import Kind, StudyVersion
from apps.studies.offers import Deviation, deviation_named, deviations
from apps.suppliers.curves import CurveSupplier, SuppliedCurve
from apps.suppliers.interface import Basis, Evidence, Need, Supply
from apps.suppliers.registry import register
from apps.suppliers.versioned import VersionSupplier, source_key
from labunc.metrology.budget import Source
from labunc.metrology.units.reader import read_unit
from labunc.notices import N_, Refusal

_OUTPUT, _CURVE = "taken", "curve"


@register
class StudySupplier(VersionSupplier[StudyVersion], CurveSupplier):
    key, noun, model = "study", "study", StudyVersion
    heading = N_("Method studies")
    unknown = N_("There is no approved study with this standard deviation.")

    def offered(self) -> Iterable[StudyVersion]:
        return StudyVersion.objects.current().exclude(kind=Kind.CURVE).defer("rows", "document")

    def parts(self, version: StudyVersion) -> dict[str, str]:
        return {each.part: _described(version, each) for each in deviations(design_of(version))}

    def describe(self, origin: str) -> str | None:
        named = self.find(origin)
        if named and named[0].kind == Kind.CURVE:
            return str(named[0])
        deviation = named and deviation_named(*named)
        return _described(named[0], deviation) if named and deviation else None

    def supply_part(self, basis: Basis[StudyVersion], part: str, need: Need) -> Supply:
        """Each input is a scatter of its own, so each gets its own key and stays independent."""
        study = basis.record
        if (deviation := deviation_named(study, part)) is None:
            raise Refusal.of("invalid_value", self.unknown)
        own = int.from_bytes(hashlib.sha256(need.name.encode()).digest()[:5])
        source = Source(f"{source_key(study)}p{own}", _budget_of(study, deviation), _OUTPUT)
        return Supply(source, basis)

    def curve_choices(self) -> dict[str, str]:
        curves = StudyVersion.objects.current().filter(kind=Kind.CURVE)
        return {self.origin_of(c, _CURVE): str(c) for c in curves.defer(*StudyVersion.documents())}

    def supply_curve(self, origin: str) -> SuppliedCurve | None:
        named = self.find(origin)
        if not named or named[0].kind != Kind.CURVE:
            return None
        study = named[0]
        return SuppliedCurve(study.document, study.unit, study.response_unit, self._basis(*named))

    def evidence(self, basis: Basis[StudyVersion]) -> Evidence:
        study = basis.record
        return Evidence("studies", values_of(study, (*study.content_fields, "document", "result")))


origin_of = StudySupplier.origin_of


def _described(study: StudyVersion, deviation: Deviation) -> str:
    return f"{study}: {deviation.description}"


def _budget_of(study: StudyVersion, deviation: Deviation) -> dict[str, Any]:
    """A correction of 0 or a factor of 1. Nothing in it depends on the reader's language."""
    offer = deviation.offer
    title = f"{offer.key}, n = {offer.n}" if offer.n > 1 else offer.key
    component = {"kind": "summary", "s": deviation.s, "n": 1, "dof": offer.spread.dof}
    component |= {"title": title, "source": str(study)}
    if offer.is_log:
        name, value, equation = "ln_f", 0, "exp(ln_f)"
    else:
        name, value = ("f", 1) if deviation.relative else ("delta", 0)
        equation = name
    measure: dict[str, Any] = {"unit": deviation.unit or None}
    if read_unit(deviation.unit).is_temperature:
        measure["temperature"] = "difference"
    return {
        "type": "budget",
        "model": [f"{_OUTPUT} = {equation}"],
        "outputs": [{"name": _OUTPUT, **measure}],
        "inputs": [{"name": name, "value": value, "components": [component], **measure}],
    }

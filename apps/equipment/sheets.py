"""The rows of a certificate or a specification as text, laid out as the issuer prints them."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from apps.core.figures import aligned, typeset
from apps.equipment.models import Certificate, MakersSpecification
from labunc.metrology.rounding import plain
from labunc.metrology.standards import CertifiedPoint, Member
from labunc.notices import N_

RESULTS = {"correction": N_("Correction"), "error": N_("Error"), "value": N_("Value")}

Cell = tuple[float | str | None, str]  # a number or a text, and its unit


@dataclass(frozen=True)
class Sheet:
    title: str
    columns: dict[str, list[str]]

    @classmethod
    def of(cls, title: str, columns: dict[str, list[Cell]]) -> "Sheet":
        """An empty column is left out. A unit that all its cells share goes into its heading."""
        shown = {}
        for heading, cells in columns.items():
            units = {unit for content, unit in cells if content is not None}
            shared = units.copy().pop() if len(units) == 1 else ""
            if units:
                texts = [_text(content, "" if shared else unit) for content, unit in cells]
                shown[f"{heading} ({shared})" if shared else heading] = texts
        return cls(title, shown)

    @property
    def headings(self) -> list[str]:
        return list(self.columns)

    @property
    def rows(self) -> list[tuple[SafeString, ...]]:
        return list(zip(*map(aligned, self.columns.values()), strict=True))


def of_certificate(certificate: Certificate) -> list[Sheet]:
    by_quantity = defaultdict(list)
    for row in certificate.points:
        by_quantity[row["quantity"]].append(CertifiedPoint(**row))
    result = _(RESULTS[certificate.meaning])
    sheets = [_points(name, result, rows) for name, rows in by_quantity.items()]
    members = [Member(**row) for row in certificate.members]
    return [*sheets, _members(members)] if members else sheets


def of_specification(specification: MakersSpecification) -> Sheet:
    bands = specification.limits.bands
    columns: dict[str, list[Cell]] = {
        _("Up to"): [(band.up_to, band.unit) for band in bands],
        _("Calibrated quantity"): [(band.quantity or None, "") for band in bands],
        _("ppm of the value"): [(band.ppm or None, "") for band in bands],
        _("% of the value"): [(band.percent or None, "") for band in bands],
        _("Plus"): [(band.plus or None, band.unit) for band in bands],
    }
    return Sheet.of(_("Bands"), columns)


def outline(sheets: Iterable[Sheet]) -> dict[str, str]:
    """A line for each row, by which two versions are compared."""
    lines: dict[str, str] = {}
    for sheet in sheets:
        for cells in zip(*sheet.columns.values(), strict=True):
            first, *rest = (
                f"{h}: {cell}" for h, cell in zip(sheet.headings, cells, strict=True) if cell
            )
            label = f"{sheet.title}, {first}"
            lines[label] = "\n".join(filter(None, [lines.get(label), *rest]))
    return lines


def _points(quantity: str, result: str, rows: list[CertifiedPoint]) -> Sheet:
    columns: dict[str, list[Cell]] = {
        _("Calibration point"): [(row.point, row.unit) for row in rows],
        result: [(row.result, row.result_unit or row.unit) for row in rows],
        "U": [(row.U, row.U_unit or row.result_unit or row.unit) for row in rows],
        "k": [(row.k, "") for row in rows],
        _("As found"): [(row.as_found, row.result_unit or row.unit) for row in rows],
    }
    return Sheet.of(quantity, columns)


def _members(rows: list[Member]) -> Sheet:
    columns: dict[str, list[Cell]] = {
        _("Member"): [(row.name, "") for row in rows],
        _("Nominal value"): [(row.nominal, row.unit) for row in rows],
        _("Value"): [(row.value, row.unit) for row in rows],
        "U": [(row.U, row.U_unit or row.unit) for row in rows],
        "k": [(row.k, "") for row in rows],
        "MPE": [(row.mpe, row.U_unit or row.unit) for row in rows],
        _("As found"): [(row.as_found, row.unit) for row in rows],
    }
    return Sheet.of(_("Members of the set"), columns)


def _text(content: float | str | None, unit: str) -> str:
    if content is None or isinstance(content, str):
        return content or ""
    return f"{typeset(plain(content))} {unit}" if unit else plain(content)

"""A calibration certificate as a Digital Calibration Certificate (PTB DCC 3.3.0)."""

import re
from collections.abc import Callable, Iterator
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from django.utils import translation
from django.utils.translation import gettext

from apps.reports import presentation
from apps.reports.columns import COLUMNS, columns_of
from apps.reports.presentation import traceability
from apps.reports.snapshot import Display, Issue, Result, ResultTable, Signatory, Snapshot, Worded
from labunc.metrology.rounding import plain, round_like
from labunc.metrology.units.dsi import to_dsi
from labunc.notices import N_, Notice

NAMESPACES = {"dcc": "https://ptb.de/dcc", "si": "https://ptb.de/si"}
_CONFORMITY = {
    "pass": "pass",
    "conditional_pass": "conditionalPass",
    "conditional_fail": "conditionalFail",
    "fail": "fail",
}
_STATEMENTS = {
    "item_condition": N_("Condition of the item"),
    "location": N_("Place of the work"),
    "deviations": N_("Deviations from the method"),
    "sampling": N_("Sampling"),
    "traceability": N_("Traceability"),
    "customer_data": N_("Data from the customer"),
    "opinions": N_("Opinions and interpretations"),
}
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def node(tag: str, *children: Any, **attributes: str) -> Element:
    """A string or a date is the element's text; an empty child is left out."""
    element = Element(tag if ":" in tag else f"dcc:{tag}", attributes)
    for child in children:
        if isinstance(child, Element):
            element.append(child)
        elif child:
            element.text = _NOT_XML.sub(" ", str(child))
    return element


def text(tag: str, words: str) -> Element:
    """Users' text, whose language is not known."""
    return node(tag, node("content", words))


def export(snapshot: Snapshot, issue: Issue) -> bytes:
    writer = _Writer(snapshot, issue)
    root = node(
        "digitalCalibrationCertificate",
        writer.administrative_data(),
        writer.measurement_results(),
        schemaVersion="3.3.0",
        **{f"xmlns:{prefix}": uri for prefix, uri in NAMESPACES.items()},
    )
    ElementTree.indent(root)
    return ElementTree.tostring(root, "utf-8", xml_declaration=True)


class _Writer:
    def __init__(self, snapshot: Snapshot, issue: Issue) -> None:
        self.snapshot, self.issue, self.languages = snapshot, issue, snapshot.languages

    def worded(self, tag: str, words: Callable[[], str]) -> Element:
        texts = {lang: translation.override(lang)(words)() for lang in self.languages}
        return node(tag, *(node("content", words, lang=lang) for lang, words in texts.items()))

    def name(self, message: str) -> Element:
        return self.worded("name", lambda: gettext(message))

    def local(self, tag: str, texts: Worded[str]) -> Element:
        return node(tag, *(node("content", texts[lang], lang=lang) for lang in self.languages))

    def administrative_data(self) -> Element:
        snapshot, laboratory = self.snapshot, self.snapshot.laboratory
        release = node("release", self.issue.software_version)
        identity = node(
            "identification", node("issuer", "other"), node("value", snapshot.item_identity)
        )
        place = (
            node("countryCode", laboratory.country),
            self.local("further", laboratory.address),
        )
        code = snapshot.claims_accreditation and laboratory.accreditation_number
        return node(
            "administrativeData",
            node("dccSoftware", node("software", text("name", "labunc"), release)),
            self.core_data(),
            node(
                "items",
                node("item", text("name", snapshot.item), node("identifications", identity)),
            ),
            node(
                "calibrationLaboratory",
                code and node("calibrationLaboratoryCode", code),
                node("contact", self.local("name", laboratory.name), node("location", *place)),
            ),
            node(
                "respPersons",
                _person(self.issue.authorised_by, "true"),
                _person(snapshot.prepared_by, "false"),
            ),
            node(
                "customer",
                text("name", snapshot.customer.name),
                node("location", text("further", snapshot.customer.address)),
            ),
            node("statements", *self.statements()),
        )

    def core_data(self) -> Element:
        snapshot, amendment = self.snapshot, self.snapshot.amendment
        return node(
            "coreData",
            node("countryCodeISO3166_1", snapshot.laboratory.country),
            *(node("usedLangCodeISO639_1", language) for language in self.languages),
            node("mandatoryLangCodeISO639_1", self.languages[0]),
            node("uniqueIdentifier", self.issue.number),
            snapshot.received_on and node("receiptDate", snapshot.received_on),
            node("beginPerformanceDate", snapshot.work_began_on),
            node("endPerformanceDate", snapshot.work_ended_on),
            node("performanceLocation", "other" if snapshot.location else "laboratory"),
            node("issueDate", self.issue.issued_on),
            amendment
            and node(
                "reportAmendedSubstituted",
                node("typeOfChange", "substituted"),
                node("replacedUniqueIdentifier", amendment.number),
            ),
        )

    def statements(self) -> Iterator[Element]:
        snapshot = self.snapshot
        texts = {label: getattr(snapshot, field) for field, label in _STATEMENTS.items()}
        texts[_STATEMENTS["traceability"]] = traceability(snapshot)
        if amendment := snapshot.amendment:
            texts[N_("What has changed")] = amendment.changes
            texts[N_("Reason for the amendment")] = amendment.reason
        for label, words in texts.items():
            if words:
                yield node("statement", self.name(label), text("declaration", words))
        if statement := snapshot.statement:
            yield node(
                "statement",
                self.name(N_("Statement of conformity")),
                *(
                    node("reference", f"{part.label} {part.name}")
                    for part in (statement.specification, statement.rule)
                ),
                self.local("declaration", statement.rule.summary),
                _conformity(statement.verdict),
                refType="basic_conformity",
            )

    def measurement_results(self) -> Element:
        conditions = node("data", text("text", self.snapshot.conditions))
        return node(
            "measurementResults",
            node("usedMethods", node("usedMethod", text("name", self.snapshot.method))),
            node(
                "influenceConditions",
                node("influenceCondition", self.name(N_("Environmental conditions")), conditions),
            ),
            *map(self.table, self.snapshot.tables),
        )

    def table(self, table: ResultTable) -> Element:
        adjustment = None
        if stage := table.stage:
            label = presentation.STAGES[stage]
            status = stage != "both" and node("status", f"{stage}Adjustment")
            data = node("data", self.worded("text", lambda: gettext(label)))
            condition = node("influenceCondition", self.name(label), status, data)
            adjustment = node("influenceConditions", condition)
        return node(
            "measurementResult",
            text("name", table.title) if table.title else self.name(N_("Results")),
            adjustment,
            node("results", *(self.result(table, row) for row in table.rows)),
        )

    def result(self, table: ResultTable, row: Result) -> Element:
        columns = {c.key: c for c in (COLUMNS["nominal"], *columns_of(table, [row], True))}
        cells = [(c.cell(row), c.dcc_type) for c in columns.values() if c.dcc_type]
        quantities = [
            _quantity(cell.figure, cell.note, kind) for cell, kind in cells if cell.figure
        ]
        metadata = [
            *(self.note(note) for note in presentation.notes(self.snapshot, table, row)),
            *([self.conformity(row)] if row.verdict else []),
        ]
        measured = node(
            "quantity",
            _value(row),
            metadata and node("measurementMetaData", *metadata),
            refType="basic_measuredValue",
        )
        name = text("name", row.name)
        return node("result", name, node("data", *quantities, measured))

    def note(self, note: Notice) -> Element:
        return node("metaData", self.worded("declaration", lambda: note.text(gettext)))

    def conformity(self, row: Result) -> Element:
        decision = row.decision
        kinds = (
            {"tolerance": decision.specification, "acceptance": decision.acceptance}
            if decision
            else {}
        )
        limits = [
            _quantity(plain(limit), row.unit, f"basic_{kind}Limit{side}")
            for kind, sides in kinds.items()
            if sides
            for side, limit in (("Lower", sides.lower), ("Upper", sides.upper))
            if limit is not None
        ]
        return node(
            "metaData",
            text("name", row.characteristic),
            _conformity(row.verdict),
            limits and node("data", *limits),
            refType="basic_conformity",
        )


def _person(person: Signatory, signs: str) -> Element:
    role = person.position and node("role", person.position)
    name = node("person", text("name", person.name))
    return node("respPerson", name, role, node("mainSigner", signs))


def _conformity(verdict: str | None) -> Element | None:
    return node("conformity", _CONFORMITY[verdict]) if verdict and verdict in _CONFORMITY else None


def _real(value: str, unit: str, *more: Element) -> Element:
    return node("si:real", node("si:value", value), node("si:unit", to_dsi(unit)), *more)


def _quantity(value: str, unit: str, kind: str) -> Element:
    return node("quantity", _real(value, unit), refType=kind)


def _value(row: Result) -> Element:
    if row.display:
        return _measured(row, row.display)
    if row.figure:
        return _real(row.figure, row.unit)
    return text("noQuantity", row.omitted or f"{row.text} {row.unit}".strip())


def _measured(row: Result, shown: Display) -> Element:
    """With the figures that the PDF prints."""
    probability = node("si:coverageProbability", plain(float(shown.level) / 100))
    if shown.k:
        U, k = node("si:valueExpandedMU", shown.U), node("si:coverageFactor", shown.k)
        uncertainty = node("si:expandedMU", U, k, probability)
    else:
        value, below, above = map(float, (shown.value, shown.below, shown.above))
        uncertainty = node(
            "si:coverageIntervalMU",
            node("si:valueStandardMU", plain(row.u or 0)),
            node("si:intervalMin", round_like(value - below, shown.value)),
            node("si:intervalMax", round_like(value + above, shown.value)),
            probability,
        )
    return _real(shown.value, row.unit, node("si:measurementUncertaintyUnivariate", uncertainty))

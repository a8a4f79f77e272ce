"""A DCC's XML: parsed safely, and its D-SI numbers read."""

import math
from dataclasses import dataclass
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from labunc.metrology.standards.calibration import MOST_POINTS
from labunc.metrology.units.dsi_reader import from_dsi
from labunc.notices import N_, Refusal

DCC, SI = "{https://ptb.de/dcc}", "{https://ptb.de/si}"
MOST_BYTES = 10 << 20
_MOST_ELEMENTS, _MOST_DEPTH = 200_000, 60


@dataclass(frozen=True)
class Real:
    value: float
    unit: str
    U: float | None
    k: float | None


class _Tree(TreeBuilder):
    """Takes expat's events, within limits."""

    elements = depth = 0

    def opened(self, name: str, attributes: dict[str, str]) -> None:
        self.elements, self.depth = self.elements + 1, self.depth + 1
        if self.elements > _MOST_ELEMENTS or self.depth > _MOST_DEPTH:
            raise Refusal.of("too_large", N_("The file has too many elements."))
        self.start(f"{{{name}", attributes)

    def closed(self, name: str) -> None:
        self.depth -= 1
        self.end(f"{{{name}")


def parse(xml: bytes) -> Element:
    """A document type is refused at its start, so no entity is ever expanded or fetched."""

    def refuse_document_type(*_declaration: Any) -> None:
        raise Refusal.of("invalid_value", N_("A DCC has no DOCTYPE, so this file was not read."))

    if len(xml) > MOST_BYTES:
        raise Refusal.of("too_large", N_("The file is over %(n)s MB."), n=MOST_BYTES >> 20)
    tree, parser = _Tree(), expat.ParserCreate(namespace_separator="}")
    parser.StartDoctypeDeclHandler = refuse_document_type
    parser.StartElementHandler, parser.EndElementHandler = tree.opened, tree.closed
    parser.CharacterDataHandler, parser.buffer_text = tree.data, True
    try:
        parser.Parse(xml, True)
    except Refusal:
        raise
    except (expat.ExpatError, LookupError, ValueError):  # The last two: an unknown encoding.
        message = N_("This is not well-formed XML. The fault is in line %(line)s.")
        raise Refusal.of("invalid_value", message, line=parser.ErrorLineNumber) from None
    root = tree.close()
    if root.tag != f"{DCC}digitalCalibrationCertificate":
        raise Refusal.of("invalid_value", N_("This is not a Digital Calibration Certificate."))
    return root


def text_of(element: Element | None) -> str:
    """Its own text, or that of its `content`, in English if it has several."""
    if element is None:
        return ""
    contents = element.findall(f"{DCC}content")
    chosen = min(contents, key=lambda content: content.get("lang") != "en", default=element)
    return " ".join((chosen.text or "").split())


def states_failure(group: Element) -> bool:
    verdicts = (*group.iter(f"{DCC}conformity"), *group.iter(f"{DCC}conformityXMLList"))
    return any({"fail", "conditionalFail"} & set(text_of(each).split()) for each in verdicts)


def reals(quantity: Element) -> list[Real]:
    """A quantity's numbers. Of a hybrid's forms, the last that can be read is the customary one."""
    hybrid = quantity.find(f"{SI}hybrid")
    forms = [
        form
        for form in (quantity if hybrid is None else hybrid)
        if form.tag in (f"{SI}real", f"{SI}realListXMLList")
    ]
    readable: list[list[Real]] = []
    for form in reversed(forms):
        try:
            readable.append(_reals(form))
        except Refusal:
            if form is forms[0] and not readable:
                raise
    return max(readable, key=lambda numbers: any(real.U for real in numbers), default=[])


def _reals(form: Element) -> list[Real]:
    suffix = "XMLList" if form.tag.endswith("XMLList") else ""
    values = text_of(form.find(f"{SI}value{suffix}")).split()
    if len(values) > MOST_POINTS:
        raise Refusal.of(
            "invalid_value", N_("At most %(max_length)s are allowed."), max_length=MOST_POINTS
        )

    def beside(*paths: tuple[str, ...]) -> list[str]:
        """One word for each value, from the first path that exists. One may stand for all."""
        elements = (form.find(".//" + "/".join(SI + s + suffix for s in path)) for path in paths)
        text = text_of(next((each for each in elements if each is not None), None))
        words = (text.split() if suffix else [text]) or [""]
        if len(words) not in (1, len(values)):
            raise Refusal.of("invalid_value", N_("Its lists differ in length."))
        return words * len(values) if len(words) == 1 else words

    units = beside(("unit",))
    sizes = beside(("expandedUnc", "uncertainty"), ("expandedMU", "valueExpandedMU"))
    factors = beside(("expandedUnc", "coverageFactor"), ("expandedMU", "coverageFactor"))
    return [
        Real(_number(value), from_dsi(unit), _number(U) if U else None, _number(k) if k else None)
        for value, unit, U, k in zip(values, units, sizes, factors, strict=True)
    ]


def _number(text: str) -> float:
    try:
        if math.isfinite(number := float(text)):
            return number
    except ValueError:
        pass
    raise Refusal.of("not_a_number", N_("“%(text)s” is not a number."), text=text[:30])

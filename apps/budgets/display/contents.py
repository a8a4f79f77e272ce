"""What a worksheet says, in words: for its page, its PDF and the comparison of versions."""

from dataclasses import dataclass
from hashlib import sha256

from django.utils.translation import gettext

from apps.budgets.display.numbers import with_unit
from apps.budgets.worksheet import schema
from apps.budgets.worksheet.numbers import as_text, from_text
from apps.budgets.worksheet.rows import Rows, arrange
from apps.core.figures import typeset
from apps.suppliers import registry as suppliers
from labunc.metrology.budget.kinds import KINDS, Entry
from labunc.metrology.model.names import variables
from labunc.notices import N_, Refusal

TEMPERATURES = {
    "absolute": N_("A temperature"),
    "difference": N_("A difference of temperatures"),
}
SIMULATION = {"trials": N_("Trials"), "seed": N_("Seed"), "digits": N_("Significant digits")}
_RANGES: dict[tuple[str, ...], str] = {
    ("low", "high"): N_("Valid from %(low)s to %(high)s"),
    ("low",): N_("Valid from %(low)s"),
    ("high",): N_("Valid up to %(high)s"),
}
_MOST_LISTED = 200


@dataclass(frozen=True)
class ComponentText:
    title: str
    kind: str
    figures: dict[str, str]
    source: str


@dataclass(frozen=True)
class InputText:
    """`remarks` holds all that has no place of its own."""

    name: str
    title: str
    value: str
    origin: str
    remarks: list[str]
    components: list[ComponentText]


@dataclass(frozen=True)
class Contents:
    inputs: list[InputText]
    settings: dict[str, str]


def contents(sheet: schema.Worksheet) -> Contents:
    try:
        rows = arrange(sheet)
    except Refusal:
        rows = Rows(sheet, dict(enumerate(sheet.inputs)), {}, {})
    return Contents([_input(row) for row in rows.inputs.values()], _settings(rows))


def outline(sheet: schema.Worksheet) -> dict[str, str]:
    found = contents(sheet)
    lines = {gettext("Measurement model"): "\n".join(text.strip() for _, text in sheet.equations)}
    for item in found.inputs:
        lines[f"{item.name}: {gettext('Value')}"] = _joined(item.origin, item.value)
        lines[f"{item.name}: {gettext('Description')}"] = _joined(item.title, *item.remarks)
        for number, part in enumerate(item.components, 1):
            label = gettext("%(name)s: component %(number)s") % {
                "name": item.name,
                "number": number,
            }
            lines[label] = _joined(part.title, part.kind)
            details = part.figures | {gettext("Source or justification"): part.source}
            lines |= {f"{label}, {what}": text for what, text in details.items()}
    return lines | found.settings


def _joined(*texts: str, by: str = "\n") -> str:
    return by.join(filter(None, texts))


def _remarks(row: schema.Quantity) -> list[str]:
    remarks = [
        row.temperature and gettext(TEMPERATURES[row.temperature]),
        gettext("The unit is only a label") if row.unit_is_label else "",
        _valid_range(row),
        row.description,
    ]
    return list(filter(None, remarks))


def _valid_range(row: schema.Quantity) -> str:
    ends = {
        end: with_unit(typeset(text.strip()), row.unit)
        for end, text in row.valid or ()
        if text.strip()
    }
    return gettext(_RANGES[tuple(ends)]) % ends if ends else ""


def _input(row: schema.Input) -> InputText:
    if row.origin:
        origin = suppliers.describe(row.origin)
        if row.point:
            origin = gettext("%(origin)s, at %(name)s") % {"origin": origin, "name": row.point}
        return InputText(row.name, row.title, row.unit, origin, _remarks(row), [])
    anew = [gettext("Measured anew for each sample")] if row.per_sample else []
    components = [_component(component, row.unit) for component in row.components]
    value = _joined(typeset(row.value.strip()), row.unit, by=" ")
    return InputText(row.name, row.title, value, "", anew + _remarks(row), components)


def _component(row: schema.Component, input_unit: str) -> ComponentText:
    kind = KINDS[row.kind]
    scale = row.scale if kind.is_scalable else ""
    unit = row.unit or input_unit
    if scale == "percent":
        unit = gettext("percent of the value")
    elif scale:
        unit = _joined(row.unit, gettext("times the value"), by=" ")
    figures = {
        entry.name: with_unit(_entry(entry, text), unit if entry.has_unit else "")
        for entry in row.entries
        if (text := getattr(row, entry.name).strip())
    }
    for field, formula in row.formulas.items():
        # A formula of inputs has its unit from them.
        figures[field] = (
            f"{formula} ({unit})" if unit and (scale or not variables(formula)) else formula
        )
    labels = {entry.name: gettext(entry.label) for entry in kind.all_entries}
    figures = {labels[field]: text for field, text in figures.items()}
    if row.recorded_curve:
        figures = {gettext("Curve"): suppliers.describe(row.recorded_curve)} | figures
    return ComponentText(row.title, gettext(kind.label), figures, row.source)


def _entry(entry: Entry, text: str) -> str:
    if entry.choices:
        return gettext(dict(entry.choices)[text]) if text in dict(entry.choices) else text
    if entry.form in ("text", "pairs"):
        return text
    if entry.form != "list":
        return typeset(text.removeprefix("±"))
    try:
        numbers = [typeset(as_text(number)) for number in from_text(text, "list")]
    except Refusal:
        numbers = text.split()
    if len(numbers) <= _MOST_LISTED:
        return ", ".join(numbers)
    # The checksum tells two long lists apart wherever they differ.
    digest = sha256(" ".join(numbers).encode()).hexdigest()[:8]
    rest = gettext("%(count)s in all, checksum %(digest)s") % {
        "count": len(numbers),
        "digest": digest,
    }
    return f"{', '.join(numbers[:10])}, … ({rest})"


def _settings(rows: Rows) -> dict[str, str]:
    sheet = rows.sheet

    def quantities(found: dict[int, schema.Result]) -> str:
        return _joined(
            *(_joined(r.name, r.title, r.unit, *_remarks(r), by=" · ") for r in found.values())
        )

    coverage = f"k = {sheet.k}" if sheet.coverage else f"{sheet.probability.strip() or 95} %"
    fractional = gettext("Do not round the degrees of freedom down") if sheet.fractional_dof else ""
    is_dominant = sheet.dominant and not sheet.coverage
    dominant = gettext("Let dominant rectangular terms set k") if is_dominant else ""
    pairs = (f"r({p.a}, {p.b}) = {typeset(p.r)}" for p in sheet.correlations if not p.is_blank())
    simulation = (
        f"{gettext(SIMULATION[name])}: {text}" for name, text in sheet.monte_carlo or () if text
    )
    settings = {
        gettext("Results"): quantities(rows.outputs),
        gettext("Intermediate results"): quantities(rows.intermediates),
        gettext("Correlations"): _joined(*pairs),
        gettext("Simultaneous readings"): _joined(*(group.names for group in sheet.simultaneous)),
        gettext("Coverage"): _joined(coverage, fractional, dominant),
        gettext("Units"): gettext("Only labels")
        if sheet.units
        else gettext("Checked and converted"),
        gettext("Monte Carlo"): _joined(*simulation),
        gettext("Title of the document"): sheet.title,
        gettext("Scope and notes"): sheet.description,
    }
    return {label: text for label, text in settings.items() if text}

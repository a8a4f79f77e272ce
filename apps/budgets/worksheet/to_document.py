"""Read a worksheet as a calculation document, and note every fault beside its field."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from apps.budgets.worksheet import schema
from apps.budgets.worksheet.numbers import form_of, from_text
from apps.budgets.worksheet.rows import Rows
from apps.suppliers.curves import SuppliedCurve
from labunc.metrology.budget import document, inputs
from labunc.metrology.budget.curves import curve_of, with_own_curve
from labunc.metrology.budget.formulas import Estimates, names_in
from labunc.metrology.budget.kinds import KINDS, Form
from labunc.metrology.budget.kinds.curve import DEFINITION
from labunc.metrology.finite import finite_result
from labunc.metrology.model.lexer import canonical, narrowed
from labunc.metrology.model.parser import parse_equation, parse_formula
from labunc.metrology.schema import parse
from labunc.metrology.units.reader import read_unit
from labunc.notices import N_, Notice, Refusal

# The code of a field that is merely still empty.
MISSING = "missing"
_TEXTS = ("title", "description", "unit", "temperature")
_value_of, _resolve = finite_result(inputs.value_of), finite_result(inputs.resolve)


class Reading:
    """`document` is whole only if there are no `errors`, whose fields are the worksheet's.

    Each input is judged alone: `written` has it as far as it could be read, and `resolved` once
    it is complete, so that a row shows its figures while the others are unfinished.
    """

    def __init__(self, rows: Rows, curves: Mapping[str, SuppliedCurve] | None = None) -> None:
        """`curves` are the recorded ones that components name, by origin."""
        self.rows, self.sheet, self.curves = rows, rows.sheet, curves or {}
        self.errors: list[Notice] = []
        self.resolved: dict[int, inputs.Input] = {}
        self._valued: dict[int, tuple[document.Input, float]] = {}
        self._borrowers: list[int] = []
        self.pairs = {i: r for i, r in enumerate(self.sheet.correlations) if not r.is_blank()}
        self.groups = {i: r for i, r in enumerate(self.sheet.simultaneous) if r.names.strip()}
        model = self._model()
        self.written = {index: self._input(index, row) for index, row in rows.inputs.items()}
        self._lend_curves()
        self._resolve_inputs()
        optional = {
            "intermediates": [
                self._quantity(f"results.{index}", row)
                for index, row in rows.intermediates.items()
                if not row.is_blank("name", "role")
            ],
            "coverage": self._coverage(),
            "correlations": [self._pair(index, row) for index, row in self.pairs.items()],
            "simultaneous": [re.findall(r"[^\s,;]+", row.names) for row in self.groups.values()],
            "units": self.sheet.units,
        }
        self.document: dict[str, Any] = {
            "type": "budget",
            **_filled(self.sheet, "title", "description"),
            "model": model,
            "outputs": [self._quantity(f"results.{i}", row) for i, row in rows.outputs.items()],
            "inputs": list(self.written.values()),
            **{key: part for key, part in optional.items() if part},
        }
        if self.sheet.monte_carlo:
            self.document["monte_carlo"] = {
                name: self._number(f"monte_carlo.{name}", text, "count")
                for name, text in self.sheet.monte_carlo
                if text.strip()
            }
        if not (rows.outputs or self.errors):
            template = N_("Choose at least one result to report.")
            self.errors.append(Notice.of(MISSING, template, field="results.0.role"))

    def converts(self, row: schema.Quantity) -> bool:
        return not (self.sheet.units or row.unit_is_label)

    def placed(self, refusal: Refusal, refused: dict[str, Any]) -> list[Notice]:
        """The engine's refusal of the document, or of its flat form, at the worksheet's fields."""
        return [self._placed(notice, refused) for notice in refusal.notices]

    def _placed(self, notice: Notice, refused: dict[str, Any]) -> Notice:
        part, number, rest = [*notice.field.split(".", 2), "", ""][:3]
        if part == "coverage":
            return replace(notice, field="k" if self.sheet.coverage else "probability")
        if part == "monte_carlo":
            return notice
        if not number.isdigit():
            return replace(notice, field="results" if part == "outputs" else part)
        # Flattening puts what comes from other budgets first.
        own = int(number) - len(refused[part]) + len(self.document.get(part, []))
        if part == "model" and own >= 0:
            position = self.sheet.equations[own][0] + (notice.position or 0)
            return replace(notice, field="model", position=position)
        places: list[int] = []
        if part in ("correlations", "simultaneous") and own >= 0:
            places = [list(self.pairs if part == "correlations" else self.groups)[own]]
            rest = rest if rest == "r" else ""
        elif part in ("inputs", "outputs", "intermediates"):
            name = canonical(refused[part][int(number)]["name"])
            places = [
                i for i, row in getattr(self.rows, part).items() if canonical(row.name) == name
            ]
            part = part if part == "inputs" else "results"
        field = f"{part}.{places[-1]}.{rest}".rstrip(".") if places else ""
        return replace(notice, field=field, position=None)

    @contextmanager
    def _at(self, path: str) -> Iterator[None]:
        try:
            yield
        except Refusal as refusal:
            self.errors += refusal.under(path).notices

    def _number(self, path: str, text: str, form: Form = "number", required: bool = True) -> Any:
        if text.strip():
            with self._at(path):
                return from_text(text, form)
        elif required:
            self.errors.append(Notice.of(MISSING, N_("This is required."), field=path))
        return None

    def _model(self) -> list[str]:
        equations = self.sheet.equations
        if not equations:
            self.errors.append(Notice.of(MISSING, N_("Type an equation."), field="model"))
        for start, text in equations:
            try:
                parse_equation(text)
            except Refusal as refusal:
                self.errors += [
                    replace(notice, field="model", position=start + (notice.position or 0))
                    for notice in refusal.notices
                ]
        return [text for _, text in equations]

    def _quantity(self, path: str, row: schema.Quantity) -> dict[str, Any]:
        if row.unit.strip() and self.converts(row):
            with self._at(f"{path}.unit"):
                read_unit(row.unit)
        item: dict[str, Any] = {"name": row.name, **_filled(row, *_TEXTS)}
        if ends := {end: text for end, text in row.valid or () if text.strip()}:
            item["valid"] = {end: self._number(f"{path}.valid.{end}", ends[end]) for end in ends}
        return item | ({"unit_is_label": True} if row.unit_is_label else {})

    def _input(self, index: int, row: schema.Input) -> dict[str, Any]:
        path, faults = f"inputs.{index}", len(self.errors)
        item = self._quantity(path, row)
        if row.origin:
            return item | ({"at": row.point} if row.point else {})
        if row.value.strip():
            item["value"] = self._number(f"{path}.value", row.value)
        elif not any(KINDS[c.kind].gives_value for c in row.components):
            template = N_("Type a value, or paste its readings.")
            self.errors.append(Notice.of(MISSING, template, field=f"{path}.value"))
        if row.per_sample:
            item["per_sample"] = True
        item["components"] = [
            self._component(f"{path}.components.{number}", component, self.converts(row))
            for number, component in enumerate(row.components)
        ]
        recorded = [c.recorded_curve for c in row.components if c.recorded_curve]
        curve = curve_of(item) or {}
        if recorded and curve.get("unit"):
            item.setdefault("unit", curve["unit"])
        if len(self.errors) == faults and self.curves.keys() >= set(recorded):
            if curve.get("same_as"):
                self._borrowers.append(index)
            else:
                self._value(index, item)
        return item

    def _value(self, index: int, item: Mapping[str, Any]) -> None:
        with self._at(f"inputs.{index}"):
            given = parse(document.Input, item)
            self._valued[index] = given, _value_of(given, self.converts(self.rows.inputs[index]))

    def _lend_curves(self) -> None:
        """A fault in a curve is shown once, at the input that holds it."""
        places = {canonical(item["name"]): index for index, item in self.written.items()}
        items = {name: self.written[index] for name, index in places.items()}
        for index in self._borrowers:
            with self._at(f"inputs.{index}"):
                whole = with_own_curve(self.written[index], items)
                owner = (curve_of(self.written[index]) or {})["same_as"]
                if places[canonical(owner)] in self._valued:
                    self._value(index, whole)

    def _resolve_inputs(self) -> None:
        """One whose formulas need an equation, or an unfinished input, waits for the result."""
        valued = [
            (i, *pair, self.converts(self.rows.inputs[i])) for i, pair in self._valued.items()
        ]
        quantities = {}
        if any(given.formulas for _, given, _, _ in valued):
            quantities = {
                canonical(given.name): inputs.quantity_of(given, convert, value).quantity(slot)
                for slot, (_, given, value, convert) in enumerate(valued)
            }
        estimates = Estimates(quantities, [value for _, _, value, _ in valued])
        for index, given, value, convert in valued:
            if all(names_in(text) <= quantities.keys() for text in given.formulas):
                with self._at(f"inputs.{index}"):
                    self.resolved[index] = _resolve(given, convert, value, estimates)

    def _component(self, path: str, row: schema.Component, convert: bool) -> dict[str, Any]:
        kind, formulas = KINDS[row.kind], row.formulas
        scale = row.scale if kind.is_scalable else ""
        if formulas and scale == "percent" and convert:
            row, scale = row.model_copy(update={"unit": "%"}), "fraction"
        item: dict[str, Any] = {"kind": row.kind}
        for entry in row.entries:
            text, form = getattr(row, entry.name), form_of(entry, scale)
            if formula := formulas.get(entry.name):
                with self._at(f"{path}.{entry.name}"):
                    parse_formula(formula)
                in_percent = f"({narrowed(formula).lstrip('= ')}) / 100"
                item[entry.name] = in_percent if form == "percent" else formula
                continue
            number = self._number(f"{path}.{entry.name}", text, form, entry.required)
            if number is not None:
                item[entry.name] = number
        if scale:
            item["relative"] = True
        if curve := self.curves.get(row.recorded_curve):
            item |= _recorded(curve, row)
        elif scale != "percent":
            item |= _filled(row, "unit")
        return item | _filled(row, "title", "source")

    def _pair(self, index: int, row: schema.Correlation) -> dict[str, Any]:
        r = self._number(f"correlations.{index}.r", row.r)
        return {"between": [row.a.strip(), row.b.strip()], "r": r}

    def _coverage(self) -> dict[str, Any]:
        coverage: dict[str, Any] = {}
        if self.sheet.coverage:
            coverage["k"] = self._number("k", self.sheet.k)
        elif self.sheet.probability.strip():
            coverage["probability"] = self._number("probability", self.sheet.probability, "level")
        if self.sheet.dominant and not self.sheet.coverage:
            coverage["dominant"] = True
        return coverage | ({"truncate_dof": False} if self.sheet.fractional_dof else {})


def _recorded(curve: SuppliedCurve, row: schema.Component) -> dict[str, Any]:
    units = [curve.y_unit, curve.x_unit] if row.read == "y" else [curve.x_unit, curve.y_unit]
    named = {"unit": units[0], "response_unit": units[1], "source": str(curve.basis.record)}
    fitted = {field: curve.document[field] for field in DEFINITION if field in curve.document}
    return fitted | {field: text for field, text in named.items() if text}


def _filled(part: schema.Part, *fields: str) -> dict[str, str]:
    return {field: getattr(part, field) for field in fields if getattr(part, field).strip()}

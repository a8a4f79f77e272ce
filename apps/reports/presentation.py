"""A snapshot's results as the page and the PDF lay them out. Nothing is computed here."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby
from string import ascii_lowercase
from typing import Any

from apps.core.figures import aligned, typeset
from apps.decisions.wording.figures import acceptance_text, range_text
from apps.reports.results.rows import Json
from labunc.notices import N_, Notice

STAGES = {"before": N_("Before adjustment"), "after": N_("After adjustment")}
_ORIGINS = {
    "customer": N_("Supplied by the customer. The laboratory is not responsible for it."),
    "external": N_("From an external provider."),
}
_LONG_WORD = re.compile(r"\S{13}")
_ALIGNED = ("nominal", "value", "U", "k", "tolerance", "acceptance")


@dataclass
class Section:
    """One printed table. A unit or level that all its rows share is given once, else ""."""

    title: str
    stage: str
    rows: list[Json]
    sources: list[str]
    notes: list[tuple[str, Notice]] = field(default_factory=list)
    unit: str = ""
    nominal_unit: str = ""
    level: str = ""
    shows: set[str] = field(default_factory=set)


def sections(content: Json) -> list[Section]:
    """Tables that follow each other under one heading, as single analytes do, are joined."""
    found = []
    for (title, stage), group in groupby(content["tables"], lambda t: (t["title"], t["stage"])):
        tables = [table for table in group if table["rows"]]
        rows = [
            {**_cells(row), "notes": list(notes(content, table, row))}
            for table in tables
            for row in table["rows"]
        ]
        sources = dict.fromkeys(filter(None, map(_source, tables)))
        if rows:
            found.append(_arranged(Section(title, STAGES.get(stage, ""), rows, list(sources))))
    return found


def particulars(content: Json) -> list[tuple[str, Any]]:
    """(label, text) of what is said besides the results. `otherwise` stands in for no text."""
    customer, began, ended = content["customer"], content["work_began_on"], content["work_ended_on"]
    always = [
        (N_("Customer"), "\n".join(filter(None, customer.values()))),
        (N_("Item"), content["item"]),
        (N_("Identification"), content["item_identity"]),
        (N_("Condition of the item"), content["item_condition"]),
    ]
    dated = [
        (N_("Sampled on"), content["sampled_on"]),
        (N_("Sampling"), content["sampling"]),
        (N_("Received on"), content["received_on"]),
    ]
    work = [
        (N_("Date of the work"), began if began == ended else f"{began or ''} – {ended or ''}"),
        (N_("Place of the work"), content["location"] or {"otherwise": N_("At the laboratory")}),
        (N_("Method"), content["method"]),
        (
            N_("Deviations from the method"),
            content["deviations"] or {"otherwise": N_("No deviations")},
        ),
        (N_("Environmental conditions"), content["conditions"]),
    ]
    further = [
        (N_("Traceability"), traceability(content)),
        (N_("Data from the customer"), content["customer_data"]),
    ]
    return [*always, *(f for f in dated if f[1]), *work, *(f for f in further if f[1])]


def traceability(content: Json) -> str:
    """What was typed, then each reference material that the budgets rest on."""
    materials = (material["text"] for material in content.get("reference_materials", []))
    return "\n".join(filter(None, [content["traceability"], *materials]))


def point_name(row: Json) -> str:
    return row["label"] or f"{typeset(row['nominal'])} {row['nominal_unit']}".strip()


def _cells(row: Json) -> Json:
    shown, decision = row.get("display", {}), row.get("decision")
    return {
        **row,
        # Letting every label break anywhere would have the PDF measure each letter by itself.
        "has_long_word": _LONG_WORD.search(f"{row['label']} {row.get('characteristic', '')}"),
        "value": shown.get("value", ""),
        "U": (shown["U"] or f"−{shown['below']} / +{shown['above']}") if shown else "—",
        "k": shown.get("k") or "—",
        "level": shown.get("level", ""),
        "tolerance": range_text(decision["specification"]) if decision else "—",
        "acceptance": acceptance_text(decision) if decision else "—",
        "risk": decision and decision["risk"],
    }


def notes(content: Json, table: Json, row: Json) -> Iterator[Notice]:
    """What has to be said about one result, wherever it is shown."""
    if content["laboratory"]["accreditation_number"] and not row["in_scope"]:
        yield Notice.of("outside_scope", N_("Outside the accredited scope."))
    if table["origin"]:
        yield Notice.of(table["origin"], _ORIGINS[table["origin"]])
    if row.get("raised_to_cmc"):
        message = N_("U is the accredited CMC, since the calculated uncertainty was less.")
        yield Notice.of("raised_to_cmc", message)
    if "display" in row and row["k"] is None:
        message = N_(
            "The interval is the probabilistically symmetric one by Monte Carlo (JCGM 101)."
        )
        yield Notice.of("monte_carlo", message)
    yield from map(Notice.from_warning, (row.get("decision") or {}).get("warnings", []))


def _source(table: Json) -> str:
    budget = table["budget"]
    return f"{budget['label']} {budget['name']}" if budget else table["uncertainty_source"]


def _arranged(section: Section) -> Section:
    rows = section.rows
    section.shows = {
        name for name in ("label", "nominal", "verdict") if any(r.get(name) for r in rows)
    }
    for name, among in (
        ("unit", [row for row in rows if "display" in row or row["unit"]]),
        ("nominal_unit", [row for row in rows if row["nominal"]]),
        ("level", [row for row in rows if row["level"]]),
    ):
        values = {row[name] for row in among}
        if len(values) > 1:
            section.shows.add(name)
        elif values:
            setattr(section, name, values.pop())
    judged = {(row["characteristic"], row["label"]) for row in rows if "verdict" in row}
    if len(dict(judged)) > 1 and any(name != label for name, label in judged):
        section.shows.add("characteristic")
    for name in _ALIGNED:
        for row, cell in zip(rows, aligned([row[name] for row in rows]), strict=True):
            row[name] = cell
    marks: dict[str, str] = {}
    for row in rows:
        for note in row["notes"]:
            if note.text() not in marks:
                marks[note.text()] = _mark(len(marks))
                section.notes.append((marks[note.text()], note))
        row["marks"] = ", ".join(marks[note.text()] for note in row["notes"])
    return section


def _mark(index: int) -> str:
    turn, place = divmod(index, len(ascii_lowercase))
    return f"{ascii_lowercase[place]}{turn or ''}"

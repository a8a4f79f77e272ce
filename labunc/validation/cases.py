"""What a validation case is, and those that ship with labunc (one file a subject in examples/)."""

import tomllib
from dataclasses import dataclass
from importlib.resources import files
from typing import Any

SUBJECTS = (
    "propagation",
    "budgets",
    "models",
    "units",
    "formulas",
    "statistics",
    "curves",
    "studies",
    "monte_carlo",
    "heavy_tails",
    "reference_materials",
    "decisions",
    "risks",
    "inventories",
)
CONSTRUCTED = "constructed"  # the source of a case whose title is the rule that it checks
WARNING, REFUSAL = "warning", "refusal"  # paths that expect a code
NONE = "none"  # stands for a result's null, which TOML cannot write

Title = dict[str, str]  # by language


@dataclass(frozen=True)
class Figure:
    """What is expected at a dotted path into the result. Without a tolerance it is exact."""

    path: str
    expected: float | str | bool
    tolerance: float | None = None
    published: float | str | None = None


@dataclass(frozen=True)
class Case:
    id: str
    subject: Title
    title: Title
    source: str
    document: dict[str, Any]
    figures: list[Figure]
    also_published: str = ""  # figures of the source that are not compared


def shipped() -> list[Case]:
    """A case that `extends` an earlier one adds to that one's document."""
    cases: dict[str, Case] = {}
    for name in SUBJECTS:
        file = files(__package__).joinpath("examples", f"{name}.toml")
        subject = tomllib.loads(file.read_text(encoding="utf-8"))
        for entry in subject["case"]:
            if base := entry.pop("extends", None):
                entry["document"] = cases[base].document | entry["document"]
            entry["figures"] = [Figure(**figure) for figure in entry["figures"]]
            cases[entry["id"]] = Case(subject=subject["title"], **entry)
    return list(cases.values())

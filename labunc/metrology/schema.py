"""What all calculation documents share: strict fields, and errors that name the place."""

from collections.abc import Mapping
from difflib import get_close_matches
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, ConfigDict, Field, StrictBool, StrictInt, ValidationError
from pydantic_core import ErrorDetails

from labunc.notices import N_, Notice, Refusal

Number = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Positive = Annotated[Number, Field(gt=0)]
NonNegative = Annotated[Number, Field(ge=0)]
Probability = Annotated[Number, Field(gt=0, lt=1)]
Count = StrictInt
Flag = StrictBool

MOST_ERRORS = 50

_MESSAGES = {
    "missing": N_("This is required."),
    "extra_forbidden": N_("There is no such field."),
    "float_type": N_("This must be a number."),
    "finite_number": N_("This must be a finite number."),
    "int_type": N_("This must be a whole number."),
    "bool_type": N_("This must be true or false."),
    "string_type": N_("This must be text."),
    "list_type": N_("This must be a list."),
    "tuple_type": N_("This must be a list."),
    "greater_than": N_("This must be greater than %(gt)s."),
    "greater_than_equal": N_("This must be at least %(ge)s."),
    "less_than": N_("This must be less than %(lt)s."),
    "less_than_equal": N_("This must be at most %(le)s."),
    "too_short": N_("At least %(min_length)s are needed."),
    "too_long": N_("At most %(max_length)s are allowed."),
    "string_too_short": N_("This is required."),
    "string_too_long": N_("At most %(max_length)s characters are allowed."),
    "literal_error": N_("This must be one of: %(expected)s."),
    "union_tag_invalid": N_("%(discriminator)s must be one of: %(expected_tags)s."),
    "union_tag_not_found": N_("%(discriminator)s is required."),
}
_OTHERWISE = N_("This value does not have the right form.")


class Schema(BaseModel):
    """A part of a document. A validator may raise `Refusal`, with fields relative to its part."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


S = TypeVar("S", bound=Schema)


def parse(schema: type[S], document: Any) -> S:
    """Validate `document`, or raise a `Refusal` with a dotted path for each fault."""
    try:
        return schema.model_validate(document)
    except ValidationError as invalid:
        errors = invalid.errors(include_url=False)[:MOST_ERRORS]
        raise Refusal(n for error in errors for n in _notices(error, document)) from None


def did_you_mean(name: str, known: list[str]) -> str | None:
    """The known name nearest to a misspelt one, if any is near."""
    folded = {candidate.casefold(): candidate for candidate in known}
    matches = get_close_matches(name.casefold(), folded, n=1, cutoff=0.5)
    return folded[matches[0]] if matches else None


def _notices(error: ErrorDetails, document: Any) -> list[Notice]:
    path = _path(error, document)
    context = error.get("ctx", {})
    if isinstance(context.get("error"), Refusal):
        return context["error"].under(path).notices
    values = {k: f"{v:g}" if isinstance(v, float) else str(v) for k, v in context.items()}
    return [Notice("invalid_value", _MESSAGES.get(error["type"], _OTHERWISE), values, path)]


def _path(error: ErrorDetails, document: Any) -> str:
    """The error's place in the document, less the union tags that pydantic puts between keys."""
    steps, here = [], document
    for index, step in enumerate(error["loc"], 1):
        listed = isinstance(here, list | tuple) and isinstance(step, int) and step < len(here)
        if listed or (isinstance(here, Mapping) and step in here):
            here = here[step]
        elif not (error["type"] == "missing" and index == len(error["loc"])):
            continue
        steps.append(str(step))
    return ".".join(steps)

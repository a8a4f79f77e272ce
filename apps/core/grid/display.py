"""What the grid's template shows. A cell writes its own input, since there may be thousands."""

from dataclasses import dataclass

from django.forms.utils import flatatt
from django.utils.html import format_html, format_html_join
from django.utils.translation import pgettext_lazy

from apps.core.grid.columns import Column
from labunc.findings import Level

_LEVELS = {
    Level.STOP: pgettext_lazy("a finding", "Stop"),
    Level.HOLD: pgettext_lazy("a finding", "Hold"),
    Level.WARNING: pgettext_lazy("a finding", "Warning"),
}


@dataclass(frozen=True)
class Message:
    level: Level
    text: str
    column: Column | None

    @property
    def title(self) -> str:
        level = str(_LEVELS[self.level])
        return f"{level} · {self.column.heading}" if self.column else level


@dataclass(frozen=True)
class ShownCell:
    column: Column
    text: str
    level: Level | None
    name: str
    messages_id: str

    def control(self) -> str:
        column, text = self.column, self.text
        if column.kind == "label":
            return format_html('{0}<input type="hidden" name="{1}" value="{0}">', text, self.name)
        attributes: dict[str, str | bool] = {
            "name": self.name,
            "aria-label": column.title,
            "aria-describedby": bool(self.level) and self.messages_id,
            "aria-invalid": self.level is Level.STOP and "true",
            "data-unit": column.kind == "unit",
            "spellcheck": column.kind != "text" and "false",
        }
        if column.kind != "choice":
            attributes["list"] = bool(column.choices) and f"of-{self.name}"
            return format_html('<input{} value="{}" autocomplete="off">', flatatt(attributes), text)
        # A pasted word that is no choice stays in sight, beside the message about it.
        choices = {"": "", **column.choices}
        choices.setdefault(text, text)
        options = ((key, " selected" * (key == text), label) for key, label in choices.items())
        listed = format_html_join("", '<option value="{}"{}>{}</option>', options)
        return format_html("<select{}>{}</select>", flatatt(attributes), listed)


@dataclass(frozen=True)
class ShownRow:
    id: str
    number: int
    cells: list[ShownCell]
    messages: list[Message]

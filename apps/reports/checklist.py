"""A report's problems and remarks, each with its place and the page that mends it."""

from dataclasses import dataclass, field

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.reports.models import Report
from apps.reports.results.evaluation import NOT_SIMULATED
from labunc.notices import Notice

MOST_PLACES = 6


@dataclass
class Entry:
    text: str
    url: str
    places: list[str] = field(default_factory=list)

    @property
    def where(self) -> str:
        return "; ".join(self.places[:MOST_PLACES]) + ("; …" if self.places[MOST_PLACES:] else "")


def entries(report: Report, notices: list[Notice]) -> list[Entry]:
    """One entry for each message and page, however many rows it concerns."""
    found: dict[tuple[str, str], Entry] = {}
    for notice in notices:
        if notice.code != NOT_SIMULATED:  # these have a card of their own
            text, (url, place) = notice.text(_), _locate(report, notice.field)
            found.setdefault((text, url), Entry(text, url)).places.extend(filter(None, [place]))
    return list(found.values())


def _locate(report: Report, path: str) -> tuple[str, str]:
    match path.split("."):
        case ["tables"]:
            return "#add-results", ""
        case ["tables", table, "rows", row, *_cell]:
            place = _("Table %(table)s, row %(row)s") % {
                "table": int(table) + 1,
                "row": int(row) + 1,
            }
        case ["tables", table, *_setting]:
            place = _("Table %(table)s") % {"table": int(table) + 1}
        case _:
            return f"{report.url('edit')}#id_{path}", ""
    return reverse("reports:table", args=[report.pk, table]), place

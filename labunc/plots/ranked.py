"""Shares as horizontal bars, the largest first."""

import unicodedata
from collections.abc import Sequence

from labunc.metrology.rounding import round_like
from labunc.plots.svg import ACCENT, MUTED, SECOND, element, figure, text

MOST_BARS = 10
_BAR, _SHARE, _ROW = 240, 64, 22
# In the width of a Latin letter, of which Hangul takes two.
_LONGEST_NAME, _LETTER = 40, 7


def ranked_bars(shares: Sequence[tuple[str, float]], label: str, others: str) -> str:
    """`shares` are (name, percent). Those beyond the first few are added up as `others`."""
    bars = sorted(shares, key=lambda share: -abs(share[1]))
    if len(bars) > MOST_BARS:
        bars[MOST_BARS - 1 :] = [(others, sum(percent for _, percent in bars[MOST_BARS - 1 :]))]
    longest = max((abs(percent) for _, percent in bars), default=0) or 1
    left = 16 + _LETTER * max((_width(_shortened(name)) for name, _ in bars), default=0)
    parts = []
    for row, (name, percent) in enumerate(bars):
        top, length = row * _ROW, abs(percent) / longest * _BAR
        shown = round_like(percent, "0.1").replace("-", "−")
        colour = SECOND if percent < 0 else ACCENT
        parts += [
            text(left - 8, top + 15, _shortened(name), text_anchor="end"),
            element("rect", x=left, y=top + 4, width=max(length, 1), height=14, fill=colour),
            text(left + length + 6, top + 15, f"{shown} %", fill=MUTED),
        ]
    return figure(left + _BAR + _SHARE, len(bars) * _ROW, label, *parts)


def _width(name: str) -> int:
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in name)


def _shortened(name: str) -> str:
    kept = name[:_LONGEST_NAME]
    while _width(kept) > _LONGEST_NAME:
        kept = kept[:-1]
    return name if kept == name else kept + "…"

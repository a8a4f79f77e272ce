"""Axes with round ticks, for figures of data."""

from labunc.plots.svg import GRID, MUTED, Scale, line, text


def spanning(values: list[float], start: float, end: float) -> Scale:
    """A scale around the values, which holds even where they differ by float error alone."""
    low, high = min(values), max(values)
    if high - low <= 1e-13 * max(abs(low), abs(high)) or high - low < 1e-290:
        return Scale.around([low if abs(low) > 1e-280 else 0.0], start, end)
    return Scale.around([max(low, -1e307), min(high, 1e307)], start, end)


def horizontal(ticks: list[tuple[float, str]], scale: Scale, y: float) -> list[str]:
    parts = [line(scale.start, y, scale.end, y, stroke=MUTED)]
    for x, label in ticks:
        parts.append(line(x, y, x, y + 3, stroke=MUTED))
        parts.append(text(x, y + 14, label, text_anchor="middle", fill=MUTED, font_size=10))
    return parts


def vertical(ticks: list[tuple[float, str]], left: float, right: float) -> list[str]:
    """Labels to the left, and a grid line across."""
    parts = []
    for y, label in ticks:
        parts.append(line(left, y, right, y, stroke=GRID))
        parts.append(text(left - 5, y + 3.5, label, text_anchor="end", fill=MUTED, font_size=10))
    return parts

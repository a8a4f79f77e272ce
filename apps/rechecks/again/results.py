"""What differs between a table of an issued report and the same table computed again."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from apps.core.figures import typeset
from apps.decisions.wording.figures import percent, quantity, range_text
from apps.rechecks.comparison import Amount, Change, Limit, Printed
from apps.reports.columns import COLUMNS, limits_of
from apps.reports.snapshot import Decision, Result, ResultTable, Sides


def changes_between(issued: ResultTable, fresh: ResultTable) -> Iterator[Change]:
    """Rows are matched by name, since one that cannot be computed is left out."""

    def change(name: str, was: Printed, now: Printed | None, **more: object) -> Change:
        return Change(name=name, was=was, now=now, table=issued.title, stage=issued.stage, **more)

    namesakes = defaultdict(list)
    for row in reversed(fresh.rows):
        namesakes[row.label, row.nominal].append(row)
    for was in issued.rows:
        name = ", ".join(filter(None, ["" if was.label else was.range, was.name]))
        rest = namesakes[was.label, was.nominal]
        now = rest.pop() if rest else None
        if now is None:
            yield change(name, _printed(was), None)
        elif not _is_identical(was, now):
            candidate = change(name, _printed(was), _printed(now))
            if _shows(candidate, was, now):
                yield candidate
        if now is not None and was.quantities != now.quantities:
            for column, before, after in _differing(_beside(was, issued), _beside(now, issued)):
                yield change(name, before, after, is_result=False, column=column)
    for name, before, after in _differing(_functions(issued), _functions(fresh)):
        yield change(name, before, after, is_result=False)


def _is_identical(was: Result, now: Result) -> bool:
    """As nearly all are, and then nothing has to be worded."""
    figures = ("value", "interval", "text", "unit", "verdict", "in_scope")
    is_same = all(getattr(was, name) == getattr(now, name) for name in figures)
    return is_same and _decided_alike(was.decision, now.decision)


def _shows(change: Change, was: Result, now: Result) -> bool:
    """Whether a reader of the report would see a difference that means something."""
    before, after = change.was, change.now or change.was
    if change.is_of_verdict or was.in_scope != now.in_scope or not before.has_figure_of(after):
        return True
    is_printed_alike = (before.limits, before.risk) == (after.limits, after.risk)
    return was.unit == now.unit and not (
        is_printed_alike or _decided_alike(was.decision, now.decision)
    )


def _decided_alike(was: Decision | None, now: Decision | None) -> bool:
    def figures(decision: Decision) -> list[float | None]:
        tolerance, acceptance = decision.specification, decision.acceptance
        limits = [acceptance.lower, acceptance.upper] if acceptance else [None, None]
        return [tolerance.lower, tolerance.upper, *limits, decision.p_nonconform]

    return not (was and now) or all(
        old == new or (old is not None and new is not None and abs(new - old) <= 1e-6 * abs(old))
        for old, new in zip(figures(was), figures(now), strict=True)
    )


def _differing(
    was: Mapping[str, Printed], now: Mapping[str, Printed]
) -> Iterator[tuple[str, Printed, Printed]]:
    for name, printed in was.items():
        if name in now and not printed.has_figure_of(now[name]):
            yield name, printed, now[name]


def _beside(row: Result, table: ResultTable) -> dict[str, Printed]:
    """The figures in other columns, such as the applied value."""
    headings = {
        column.slot: column.heading or column.slot.partition(".")[2] or COLUMNS[column.key].heading
        for column in table.columns
    }
    return {
        headings.get(slot, slot): _plain(figure.value, figure.text, figure.unit)
        for slot, figure in row.quantities.items()
    }


def _functions(table: ResultTable) -> dict[str, Printed]:
    """Of a fitted curve, and of the line that bounds U."""
    coefficients = table.curve.coefficients if table.curve else []
    figures = {each.name: _plain(each.value, each.text, each.unit) for each in coefficients}
    if line := table.uncertainty_line:
        figures["U(x)"] = Printed(text=f"{quantity(line.constant, line.unit)} + {line.slope}·|x|")
    return figures


def _plain(value: float, text: str, unit: str) -> Printed:
    amount = Amount(value=value, below=0, above=0, unit=unit)
    return Printed(text=f"{typeset(text)} {unit}".strip(), amount=amount)


def _printed(row: Result) -> Printed:
    printed = Printed(text=f"{row.text} {row.unit}".strip())
    if row.display and row.interval and row.value is not None:
        shown, value, (low, high) = row.display, row.value, row.interval
        sides = f"± {shown.U}" if shown.U else f"−{shown.below} / +{shown.above}"
        printed = Printed(
            text=f"{typeset(shown.value)} {sides} {row.unit}".strip(),
            amount=Amount(value=value, below=value - low, above=high - value, unit=row.unit),
        )
    elif row.figure and row.value is not None:
        printed = _plain(row.value, row.figure, row.unit)
    judged = _judged(row, row.decision) if row.decision else {}
    return printed.model_copy(
        update={"verdict": row.verdict or "", "in_scope": row.in_scope, **judged}
    )


def _judged(row: Result, decision: Decision) -> dict[str, object]:
    printed = limits_of(row, decision)
    if printed.findings:
        return {"limits": printed.findings}
    tolerance, acceptance = (
        range_text(dict(decision.specification) | dict(sides), row.unit) if sides else "—"
        for sides in (printed.tolerance, printed.acceptance)
    )
    return {
        "limits": tolerance if acceptance == tolerance else f"{tolerance} ({acceptance})",
        "tolerance": _limits(decision.specification, printed.tolerance),
        "acceptance": _limits(decision.acceptance, printed.acceptance),
        "risk": percent(row.risk.probability, row.risk.is_upper_bound) if row.risk else "",
        "risk_kind": row.risk.kind if row.risk else "",
    }


def _limits(exact: Sides[float] | None, texts: Sides[str] | None) -> Sides[Limit] | None:
    if not (exact and texts):
        return None
    lower, upper = (
        None if at is None else Limit(at=at, text=typeset(text or ""))
        for at, text in ((exact.lower, texts.lower), (exact.upper, texts.upper))
    )
    return Sides[Limit](lower=lower, upper=upper)

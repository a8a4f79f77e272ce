"""A result or a refusal as plain text for a terminal."""

import unicodedata
from collections.abc import Iterator, Sequence
from typing import Any

from labunc.metrology.budget.kinds import KINDS

_COLUMNS = {
    "input": "input",
    "kind": "component",
    "evaluation": "type",
    "value": "value",
    "unit": "unit",
    "u": "u",
    "distribution": "distribution",
    "dof": "dof",
    "sensitivity": "sensitivity",
    "contribution": "contribution",
    "share_percent": "share %",
}


def as_text(title: str, result: dict[str, Any]) -> str:
    lines = []
    if "errors" in result:
        lines += [_error(error) for error in result["errors"]]
    elif "outputs" in result:
        for name, output in result["outputs"].items():
            lines += _output(name, output)
        lines += _table(list(_pairs("r", result.get("output_correlations", {}))))
    elif "parameters" in result and "at_y" in result:
        lines += _curve(result)
    elif "ms_within" in result:
        lines += _precision(result)
    elif "ms_analysis" in result:
        lines += _sampling(result)
    elif "quantification" in result:
        lines += _figures(result, *(key for key in result if key != "warnings"))
    elif "results" in result and "En" in result["results"][0]:
        lines += _scores(result["results"])
    else:
        lines += _table(list(_pairs("", {k: v for k, v in result.items() if k != "warnings"})))
    lines += [f"warning ({w['code']}): {w['message']}" for w in result.get("warnings", [])]
    return "\n".join([_printable(title), *(f"  {_printable(line)}".rstrip() for line in lines), ""])


def _error(error: dict[str, Any]) -> str:
    place = error["field"]
    if "position" in error:
        place += f", character {error['position'] + 1}"
    return ": ".join(filter(None, (f"refused ({error['code']})", place, error["message"])))


def _output(name: str, output: dict[str, Any]) -> Iterator[str]:
    typed = (row | {"evaluation": KINDS[row["kind"]].evaluation} for row in output["rows"])
    rows = [[_cell(key, row[key]) for key in _COLUMNS] for row in typed]
    if share := output["correlation_share_percent"]:
        rows.append(["correlations", *[""] * (len(_COLUMNS) - 2), _cell("share_percent", share)])
    yield from _table([list(_COLUMNS.values()), *rows])
    shown, unit = output["display"], f" {output['unit']}" if output["unit"] else ""
    level = f", {100 * output['probability']:g} %" if output["probability"] else ""
    if dominant := output["dominant"]:
        names = " and ".join(dict.fromkeys(term["input"] for term in dominant["terms"]))
        level += f", {dominant['distribution']} distribution from {names}"
    yield ""
    yield f"u = {_cell('u', output['u'])}{unit}, effective dof = {_cell('dof', output['dof'])}"
    yield f"{name} = ({shown['value']} ± {shown['U']}){unit}, k = {output['k']:.3g}{level}"
    if "monte_carlo" in output:
        yield from _monte_carlo(output["monte_carlo"], unit)
    yield ""


def _monte_carlo(found: dict[str, Any], unit: str) -> Iterator[str]:
    shown, level = found["display"], f"{100 * found['probability']:g} %"
    rows = [[key, shown[key] + unit if shown[key] else "-"] for key in ("mean", "median", "u")]
    for key in ("symmetric", "shortest"):
        rows.append([f"{key} {level} interval", f"[{', '.join(shown[key])}]{unit}"])
    rows.append(["half-width", shown["half_width"] + unit])
    rows.append(["first-order interval", "holds" if found["validates_first_order"] else "fails"])
    yield ""
    yield f"Monte Carlo, {found['trials']} trials, seed {found['seed']}"
    yield from _table(rows)


def _curve(result: dict[str, Any]) -> Iterator[str]:
    names = list(result["parameters"])
    rows = [
        [name, _cell("value", parameter["value"]), _cell("u", parameter["u"])]
        + [f"{r:z6.3f}" for r in result["correlations"][name].values()]
        for name, parameter in result["parameters"].items()
    ]
    yield from _table([["parameter", "value", "u", *(f"r({name})" for name in names)], *rows])
    yield ""
    tests = ("chi_squared", "chi_squared_test", "lack_of_fit", "r_squared")
    yield from _figures(result, "n", "dof", "residual_sd", *tests)
    for key, variable in (("at_x", "y"), ("at_y", "x")):
        rows = [[key, variable, "u", ""]]
        for number, read in enumerate(result[key], 1):
            note = "extrapolated" if read["extrapolated"] else ""
            rows.append([str(number), _cell("value", read["value"]), _cell("u", read["u"]), note])
        if result[key]:
            yield ""
            yield from _table(rows)


def _precision(result: dict[str, Any]) -> Iterator[str]:
    rows = [
        ("between groups", result["dof_between"], result["ms_between"], result["s_between"]),
        ("within groups", result["dof_within"], result["ms_within"], result["s_r"]),
    ]
    yield from _variances(rows)
    yield from _figures(result, "F", "p_value", "s_intermediate", "dof_intermediate")
    yield ""
    yield f"mean = {_cell('value', result['mean'])}, u = {_cell('u', result['u_mean'])}"


def _sampling(result: dict[str, Any]) -> Iterator[str]:
    targets = result["n_targets"]
    dofs = {"target": targets - 1, "sampling": targets, "analysis": 2 * targets}
    rows = [(key, dof, result[f"ms_{key}"], result[f"s_{key}"]) for key, dof in dofs.items()]
    yield from _variances(rows)
    yield from _figures(result, "mean", "s_measurement", "dof_measurement", "U_percent", "factor_U")


def _variances(rows: Sequence[Sequence[Any]]) -> Iterator[str]:
    cells = [[_cell("", cell) for cell in row] for row in rows]
    yield from _table([["source", "dof", "mean square", "s"], *cells])
    yield ""


def _scores(results: list[dict[str, Any]]) -> Iterator[str]:
    names = ("z", "z_prime", "zeta", "En")
    rows = [["result", "difference", *names, "signals"]]
    for number, result in enumerate(results, 1):
        scores = ["-" if result[name] is None else f"{result[name]:z6.2f}" for name in names]
        signals = [f"{k}: {v}" for k, v in result["signals"].items() if v != "satisfactory"]
        rows.append([str(number), _cell("", result["difference"]), *scores, ", ".join(signals)])
    return _table(rows)


def _figures(result: dict[str, Any], *keys: str) -> Iterator[str]:
    """Those of the figures that exist, to eight digits."""
    given = {key: result[key] for key in keys if result[key] is not None or key == "dof"}
    return _table(list(_pairs("", given, "figure")))


def _pairs(path: str, value: Any, style: str = "value") -> Iterator[list[str]]:
    if isinstance(value, list) and any(isinstance(item, dict | list) for item in value):
        value = dict(enumerate(value))
    if isinstance(value, dict):
        for key, item in value.items():
            yield from _pairs(f"{path}.{key}" if path else key, item, style)
    elif isinstance(value, list):
        more = f", ... ({len(value)} in all)" if len(value) > 12 else ""
        yield [path, ", ".join(_cell("", item) for item in value[:12]) + more]
    else:
        yield [path, _cell("dof" if path.endswith("dof") else style, value)]


def _cell(key: str, value: Any) -> str:
    if value is None:
        return "∞" if key == "dof" else "-"
    if isinstance(value, float):
        return format(
            value, {"value": ".10g", "figure": ".8g", "share_percent": ".1f"}.get(key, ".5g")
        )
    return str(value).lower() if isinstance(value, bool) else str(value)


def _table(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = zip(row, widths, strict=True)
        yield "  ".join(cell + " " * (width - _width(cell)) for cell, width in cells)


def _width(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)


def _printable(text: str) -> str:
    """A document's text must not steer the terminal."""
    return "".join("?" if unicodedata.category(c) == "Cc" else c for c in text)

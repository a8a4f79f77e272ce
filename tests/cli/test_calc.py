import json
import subprocess
import sys

import pytest

from labunc.cli.calc import main

BUDGET = {
    "type": "budget",
    "model": ["y = 2 * 질량"],
    "outputs": [{"name": "y", "unit": "g"}],
    "inputs": [
        {"name": "질량", "value": 500, "unit": "mg", "components": [{"kind": "normal", "u": 3}]}
    ],
    "coverage": {"k": 2},
}


@pytest.fixture
def file(tmp_path):
    def write(content, encoding="utf-8"):
        path = tmp_path / f"{len(list(tmp_path.iterdir()))}.json"
        text = content if isinstance(content, str) else json.dumps(content, ensure_ascii=False)
        path.write_text(text, encoding=encoding)
        return str(path)

    return write


def test_a_budget_as_a_table(file, capsys):
    assert main([file(BUDGET, "utf-8-sig")]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert " ".join(lines[2].split()) == "질량 normal B 500 mg 3 normal ∞ 0.002 0.006 100.0"
    assert "  y = (1.000 ± 0.012) g, k = 2" in lines


def test_other_results_as_keys_and_values(file, capsys):
    assert main([file({"type": "readings", "values": [1, 2]})]) == 0
    assert ["mean", "1.5"] in [line.split() for line in capsys.readouterr().out.splitlines()]


def test_a_refusal_names_its_place_and_prints_no_control_codes(file, capsys):
    assert main([file(BUDGET | {"model": ["y = 2\x1b"]})]) == 1
    assert "refused (syntax): model.0, character 6: “?”" in capsys.readouterr().out


def test_json_gives_one_line_for_each_file(file, tmp_path, capsys):
    bad = [
        str(tmp_path / "missing.json"),
        file("{"),
        file("[]"),
        file("[" * 100_000),
        file(BUDGET, "cp949"),
        file('{"type": "readings", "values": [1, 2], "values": [3, 4]}'),
        file('{"type": "readings", "values": [1, NaN]}'),
    ]
    assert main(["--json", *bad, file(BUDGET)]) == 1
    *refusals, result = map(json.loads, capsys.readouterr().out.splitlines())
    assert [refusal["errors"][0]["code"] for refusal in refusals] == ["invalid_value"] * len(bad)
    assert refusals[-1]["errors"][0]["field"] == "values.1"
    assert result["outputs"]["y"]["U"] == pytest.approx(0.012)


def test_a_plain_budget_loads_no_slow_library(file):
    code = (
        "import sys; from labunc.cli.calc import main; main(sys.argv[1:]);"
        "sys.exit(sorted({'django', 'pint', 'scipy'} & set(sys.modules)) or 0)"
    )
    read = {"name": "질량", "unit": "mg", "components": [{"kind": "readings", "values": [1, 2, 4]}]}
    with_t = file(BUDGET | {"coverage": {"probability": 0.95}, "inputs": [read]})
    subprocess.run([sys.executable, "-c", code, file(BUDGET), with_t], check=True)


def test_the_usual_units_of_a_laboratory_do_not_load_pint():
    code = (
        "import sys; from labunc.metrology.units.reader import read_unit;"
        "list(map(read_unit, sys.argv[1:])); sys.exit('pint' in sys.modules)"
    )
    units = ["a.u.", "NTU", "CFU/mL", "mbar", "psi", "pF", "kWh", "mM", "GJ/t"]
    subprocess.run([sys.executable, "-c", code, *units], check=True)

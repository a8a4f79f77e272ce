import json
import subprocess
import sys

import pytest

from labunc.cli import read


@pytest.fixture
def run(tmp_path, capsys):
    def run(text, *options):
        path = tmp_path / "table.csv"
        path.write_text(text, encoding="utf-8")
        return read.main([str(path), *options]), capsys.readouterr()

    return run


def test_json(run):
    status, output = run("Date,Pb (mg/L)\n2026-03-14,<0.002\n,0.5\n", "--json")
    assert status == 0
    assert json.loads(output.out) == {
        "columns": [
            {"name": "Date", "unit": None, "values": ["2026-03-14", None]},
            {"name": "Pb", "unit": "mg/L", "values": ["<0.002", 0.5]},
        ],
        "warnings": [],
    }


def test_an_ambiguity_names_the_option_that_settles_it(run):
    status, output = run("x\n1,234\n", "--json")
    (error,) = json.loads(output.out)["errors"]
    assert (status, error["field"]) == (1, "A2")
    assert "--decimal" in error["message"]
    _, output = run("x\n1,234\n", "--json", "--decimal", "comma")
    assert json.loads(output.out)["columns"][0]["values"] == [1.234]


def test_statistics_leave_out_the_mean_row(run):
    status, output = run("Item,x (g)\nA,1\nB,3\nC,5\nMean,3\n")
    lines = [line.split() for line in output.out.split("x (g)\n")[1].splitlines()]
    assert status == 0
    assert lines[:4] == [["n", "3"], ["mean", "3"], ["median", "3"], ["s", "2"]]
    assert "Row 5" in output.err


def test_no_mean_is_given_of_censored_results(run):
    _, output = run("x\n1\n2\n<0.5\n")
    assert "mean" not in output.out
    assert "1 known only by a limit" in output.out


def test_a_missing_file(tmp_path, capsys):
    assert read.main([str(tmp_path / "none.csv")]) == 1
    assert "none.csv cannot be opened" in capsys.readouterr().err


def test_the_command_loads_neither_django_nor_a_workbook_library():
    python = [sys.executable, "-X", "importtime", "-c", "from labunc.cli import main; main()"]
    done = subprocess.run([*python, "read", "-", "--json"], input=b"x\n1\n", capture_output=True)
    assert json.loads(done.stdout)["columns"][0]["values"] == [1]
    assert not any(name in done.stderr for name in (b"django", b"openpyxl", b"xlrd"))


def test_tables_and_rows_are_chosen_as_in_the_preview(run):
    text = "Item,x\nA,5.1\nB,5.2\nMax,9\n\nRun,y (g)\n1,7"
    status, output = run(text)
    assert status == 1
    assert "(2) A6:B7 Run y (g). Use --table NUMBER." in output.err
    _, output = run(text, "--json", "--table", "1", "--keep", "4", "--drop", "2")
    document = json.loads(output.out)
    assert document["columns"][1]["values"] == [5.2, 9]
    assert document["left_out"][0] == {"row": 2, "reason": "choice", "cells": ["A", "5.1"]}
    _, output = run(text, "--json", "--header", "6")
    assert json.loads(output.out)["columns"][1] == {"name": "y", "unit": "g", "values": [7]}

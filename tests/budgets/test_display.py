import io
import math
import re

import pytest
from django.utils import translation
from openpyxl import load_workbook

from apps.budgets import exports
from apps.budgets.display.numbers import estimate, figure, freedom
from apps.budgets.display.table import budget_table
from apps.budgets.display.working import working
from apps.budgets.figures import figures_of
from apps.budgets.starters import starter
from labunc.metrology import calculate
from tests.support import pdf_pages, refused


def on_a_calculator(text):
    """The number that a stretch of the working comes to, or None if it holds a symbol."""
    text = re.sub(r" × 10([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)", lambda m: "e" + m[1].translate(LOWERED), text)
    text = re.sub(r"√(\d+)", r"√(\1)", re.sub(r"\|([^|]+)\|", r"abs(\1)", text))
    for sign, code in {"√": "sqrt", "²": "**2", "⁴": "**4", "×": "*", "−": "-", "½": "0.5"}.items():
        text = text.replace(sign, code)
    if re.fullmatch(r"(?:sqrt|abs|[-+*/(). e\d])+", text):
        return eval(text, {"sqrt": math.sqrt})
    return None


LOWERED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")


def test_the_working_can_be_followed_with_a_calculator(everything):
    for item in [*everything["inputs"], *everything["outputs"], *everything.pop("intermediates")]:
        for part in (item, *item.get("components", [])):
            part.pop("unit", None)
            part.pop("temperature", None)
    everything["inputs"][1]["components"][4]["U"] = 0.01
    steps, checked = working(everything, calculate(everything), "z"), []
    for step in steps:
        for _, formulas in step.lines:
            chains = [" ".join(formulas)] if formulas[0].startswith("=") else formulas
            for chain in (chain for chain in chains if ", " not in chain):
                numbers = [n for n in map(on_a_calculator, chain.split("=")[1:]) if n is not None]
                if len(numbers) > 1:
                    assert numbers[0] == pytest.approx(numbers[-1], rel=1e-4), chain
                    checked.append(step.heading)

    assert len(checked) > 40
    assert {"Combined standard uncertainty", "Effective degrees of freedom"} < set(checked)


def test_the_working_ends_with_the_t_factor_and_the_rounding(methane):
    lines = {step.heading: step.lines for step in working(*figures_of(methane), "Cx")}
    assert lines["Coverage factor"] == [("k", ["= t(95 %, 17) = 2.10982"])]
    assert lines["Expanded uncertainty"][1] == ("Cx", ["= 4.424 ± 0.068 µmol/mol"])


def test_the_table_is_in_the_readers_language_and_lists_constants():
    document = starter("gauge-block")
    with translation.override("ko"):
        table = budget_table(calculate(document), "l_x", document)
    kinds = {row["name"]: row["distribution"] for row in table.rows}
    assert (kinds["l_s"], kinds["L"], kinds["dt"]) == ("정규", "상수", "직사각형")
    assert "자유도" in table.coverage


def test_shares_add_up_with_the_correlations(everything):
    rows = budget_table(calculate(everything), "z").rows
    shares = [row.get("share", "").replace("−", "-") for row in rows]
    assert rows[-1]["name"] == "Correlations"
    assert sum(float(share) for share in shares if share) == pytest.approx(100, abs=0.5)


def test_figures():
    assert [figure(x) for x in (2.0, 0.04041, -1.154e-5, 1234567.0, 0.0, None)] == [
        *("2", "0.0404", "−1.15 × 10⁻⁵", "1.23 × 10⁶", "0", "∞")
    ]
    assert (estimate(50.00002, 5), estimate(6950 / 6, 5.8)) == ("50.00002", "1158.33")
    assert [freedom(x) for x in (17.96, 3.9999999999999, 5.0, 844.9)] == ["17.9", "4", "5", "844"]


def test_the_pdf_holds_the_result_the_sources_and_the_working(cast, browse, methane):
    text = " ".join(pdf_pages(browse(cast.assessor).get(methane.url("pdf")).content))
    for part in ("4.424 ± 0.068", "17 degrees", "Certificate of the standard", "2.10982"):
        assert part in text
    assert "DRAFT" not in text


def test_the_workbook_holds_numbers_and_no_formulas(cast, browse, approve):
    document = starter("one-point")
    document["inputs"][2]["components"][0]["source"] = "=1+1"
    book = load_workbook(
        io.BytesIO(browse(cast.analyst).get(approve(document).url("xlsx")).content)
    )

    standard = next(row for row in book["Cx"].rows if row[0].value == "C1")
    assert standard[6].value == pytest.approx(0.07 / math.sqrt(3))
    assert (standard[11].value, standard[11].data_type, standard[12].value) == ("=1+1", "s", "B")
    assert [cell.value for cell in book["Readings"]["B"]][1:5] == [2543, 2570, 2582, 2559]


def test_an_unfinished_draft_has_no_files(editor):
    url = editor.save("/budgets/new/", {"model": "y = mass"}).url
    assert "mass, Value" in editor.client.get(f"{url}pdf/", follow=True, HTTP_REFERER=url).text


def test_a_budget_too_large_to_print_is_refused_at_once(methane, monkeypatch):
    monkeypatch.setattr(exports, "MOST_PDF_ROWS", 2)
    with refused("too_large", "at most 2 rows"):
        exports.export(methane, "pdf")

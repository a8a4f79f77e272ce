"""From typed, pasted and imported rows to the figures."""

import base64
import math

import lxml.html
import pytest

from apps.budgets.services import create_from_document
from apps.inventories.models import InventoryVersion
from apps.laboratory import services as laboratory
from apps.versions import drafts
from apps.versions import services as versions
from tests.forms import cells
from tests.support import refused, resubmit

HEADER = "Facility\tSource\tParameter\tValue\tUnit\tU (%)\n"


def stored(inventory):
    return InventoryVersion.objects.get(pk=inventory.pk)


def imported(client, url, **source):
    """The preview's faults; with none, the import is confirmed."""
    preview = lxml.html.fromstring(client.post(url, source).text)
    if faults := preview.xpath("//main//*[@role='alert']//li/text()"):
        return faults
    [form] = preview.xpath("//main//form")
    assert client.post(url, dict(form.form_values()) | {"once": "1"}).status_code == 302
    return []


def test_merged_cells_and_a_shared_factor_give_both_figures(draft):
    total = draft().total
    assert total["emission"] == pytest.approx(8280)
    assert total["U"] == pytest.approx(math.hypot(40, 100, 180, 300, 28, 112))
    assert total["U_correlated"] == pytest.approx(math.hypot(40, 180, 400, 28, 112))


def test_rows_without_a_gas_are_common_to_the_gases_of_their_source(draft):
    inventory = draft(
        "A|boiler||fuel||10|TJ|2\n||CO2|factor||50|t/TJ|0\n||CH₄|factor||1000|kg/TJ|0\n"
        "B|boiler||release||1|t|0",
        gwp_set="SAR",
    )
    emissions = {name: found["emission"] for name, found in inventory.result["sources"].items()}
    assert emissions == pytest.approx(
        {"A / boiler (CO2)": 500, "A / boiler (CH₄)": 210, "B / boiler": 1}
    )
    assert inventory.total["U_correlated"] == pytest.approx(0.02 * 710)


@pytest.mark.parametrize(
    ("cells", "percent"),
    [
        ("5,1; 5,1; 5,2; 4,9; 5,0|t", 2.797855),
        ("20|t|± 1,5 %", 1.5),
        ("20|t|60 kg|k=3", 0.2),
        ("20|t|0.7|95 %", 0.7),
    ],
)
def test_each_basis_of_a_parameter(draft, cells, percent):
    assert draft(f"A|s||fuel||{cells}").total["U_percent"] == pytest.approx(percent)


@pytest.mark.parametrize(
    ("row", "cell"),
    [
        ("|||x||5", "1.value"),  # a missing U is not zero
        ("|||x||12 500", "1.value"),
        ("|||x||five||1", "1.value"),
        ("|||x||1; 2||1", "1.value"),
        ("|||x||5||-1", "1.uncertainty"),
        ("|||x||5||2 kg", "1.uncertainty"),
        ("|||x||5||2 kg|2", "1.uncertainty"),
        ("|||x||5||2|0.95", "1.coverage"),
        ("|||x||5||UB-0099", "1.uncertainty"),
        ("|||x|fuel|5||1", "1.category"),
        ("|||x", "1.value"),
        ("|||fuel||5||1", "1.parameter"),
        ("|||x||5|tCO2/TJ|1", "1.unit"),
        ("||SF6|x||5||1", "1.gas"),
        ("|||x||5|tC/t|1", "1.unit"),
        ("|||f\n|*||f||5|tCO2/tt|1", "2.unit"),
        ("|||f\n|*||f||5|tCO2/TJ|1", "1.parameter"),
        ("B|||x||5||1", "1.source"),
    ],
)
def test_a_fault_is_saved_with_its_cell_and_stops_the_review(cast, draft, row, cell):
    inventory = draft(f"A|s||fuel||10|t|2\n{row}")
    assert ([p["field"] for p in inventory.problems], inventory.total) == ([f"rows.{cell}"], None)
    with refused(inventory.problems[0]["code"], f"Row {int(cell[0]) + 1}"):
        drafts.submit(cast.analyst, inventory)


def test_a_budget_gives_its_percentage_while_it_is_current(cast, draft):
    mass = {"name": "m", "value": 50, "components": [{"kind": "normal", "u": 0.5}]}
    document = {"type": "budget", "model": ["y = m"], "outputs": [{"name": "y"}], "inputs": [mass]}
    budget = create_from_document(cast.analyst, "Weighing", document | {"coverage": {"k": 3}})
    versions.approve(cast.manager, budget, drafts.submit(cast.analyst, budget).revision)
    inventory = drafts.submit(cast.analyst, draft(f"A|s||fuel||900|t|{budget.code}"))
    assert inventory.total["U_percent"] == pytest.approx(1.959964)

    revised = versions.revise(cast.analyst, budget, "New balance")
    versions.approve(cast.manager, revised, drafts.submit(cast.analyst, revised).revision)
    with refused("conflict", "has changed since it was submitted"):
        versions.approve(cast.manager, inventory, inventory.revision)


def test_the_editor_replaces_only_its_own_page(cast, draft, browse):
    inventory = draft("\n".join(f"A|s{n}||x||1|t|1" for n in range(201)))
    client, url = browse(cast.analyst), inventory.url("edit") + "?page=2"
    typed = {"cell.source": ["new"], "cell.parameter": ["x"], "cell.value": ["7 t"]}
    form = {"revision": inventory.revision, "count": 100, "cell.uncertainty": ["1"], **typed}
    page = client.post(url, form, follow=True)
    sources = [row["source"] for row in stored(inventory).rows]
    assert sources == [*(f"s{n}" for n in range(100)), "new", "s200"]
    invalid = lxml.html.fromstring(page.text).xpath("//input[@aria-invalid]/@value")
    assert (invalid, "Row 101" in page.text) == (["7 t"], True)

    stale = client.post(url, form | {"cell.value": ["8"]})
    assert ("saved this draft after you" in stale.text, 'value="8"' in stale.text) == (True, True)


def test_the_settings_take_other_warming_potentials(cast, draft, browse):
    inventory, client = draft("A|switch|SF6|leak||2|kg|10"), browse(cast.analyst)
    page = client.get(inventory.url("details"))
    assert "Write each line" in resubmit(client, page, gwps="SF6").text
    assert "ends before" in resubmit(client, page, period_end="2024-01-01").text
    resubmit(client, page, gwps="SF₆ = 23 500")
    assert stored(inventory).total["emission"] == pytest.approx(47)


@pytest.mark.parametrize("bad", ["B\tt\tx\tmany\tt\t1", "B\tt\tx\t1\tMWh\t1", "B\tt\tx\t1\tt\t"])
def test_an_import_names_the_bad_row_and_adds_nothing(cast, draft, browse, bad):
    inventory = draft()
    paste = f"{HEADER}B\ts\tx\t1\tt\t1\n{bad}\nB\tu\tx\t1\tt\t1"
    [fault] = imported(browse(cast.analyst), inventory.url("import"), paste=paste)
    assert fault.startswith("Row 3")
    assert stored(inventory).rows == inventory.rows


def test_an_import_appends_and_takes_readings_from_columns(cast, draft, browse):
    inventory = draft()
    paste = "배출시설\t배출원\t매개변수\t측정값 1 (kg)\t측정값 2 (kg)\nC\t저울\t질량\t1900\t2100"
    assert imported(browse(cast.analyst), inventory.url("import"), paste=paste) == []
    assert stored(inventory).total["emission"] == pytest.approx(8282)


@pytest.mark.parametrize(
    ("language", "sheet"), [("en", "Table of parameters"), ("ko", "매개변수 표")]
)
def test_the_workbook_can_be_imported_again(cast, draft, browse, language, sheet):
    cast.analyst.language = language
    cast.analyst.save()
    client = browse(cast.analyst)
    table = "|*||f|other|2.125||60 %|95 %|lognormal|=1+1\n"
    table += "A|s|CH4|m||5.125; 5.250|t\n|||f\n|t||m||9|t|3 kg|2"
    original, target = draft(table), draft()
    kept = base64.b64encode(client.get(original.url("xlsx")).content).decode()
    assert imported(client, target.url("import") + "?replace", kept=kept, sheet=sheet) == []
    assert stored(target).document == original.document


def test_the_laboratorys_decimal_mark_settles_typed_and_imported_thousands(cast, draft, browse):
    laboratory.update(cast.admin, decimal_mark=".")
    inventory, client = draft(""), browse(cast.analyst)
    row = {"facility": "A", "source": "kiln", "parameter": "coal"}
    row |= {"value": "73,200", "uncertainty": "1,000 kg"}
    client.post(inventory.url("edit"), cells("cell", row) | {"revision": 1, "count": 0})
    paste = "Facility\tSource\tParameter\tValue\tU\nA\tb\tlime\t1,175; 1,180\n\t\tore\t12,500\t1"
    assert imported(client, inventory.url("import"), paste=paste) == []
    assert [row["value"] for row in stored(inventory).rows] == ["73200", "1175; 1180", "12500"]
    assert stored(inventory).rows[0]["uncertainty"] == "1000 kg"

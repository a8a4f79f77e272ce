from playwright.sync_api import expect

from tests.browser.actions import paste


def test_the_grid_takes_keys_and_pastes_and_can_undo(signed_in):
    page = signed_in("manager")
    page.goto("/laboratory/scope/new/")
    low, high = (page.locator(f'[name="ranges.{key}"]') for key in ("low", "high"))

    def cells():
        return page.locator(".sheet tbody input").evaluate_all(
            "all => all.map(c => c.value).join()"
        )

    paste(low.first, "From\tTo\r\n0\t10\r\n10\t1,000\r\n")
    expect(page.get_by_role("alert")).to_contain_text("Rows pasted: 2. Left out: “From To”.")
    page.get_by_role("button", name="Undo").click()
    assert cells() == ",,,"

    low.first.focus()
    for key in ("5", "ArrowRight", "9", "Enter", "Control+d", "Control+Enter", "7", "ArrowUp"):
        page.keyboard.press(key)
    assert cells() == "5,9,,,,7,,,,9,,,,,,"
    page.keyboard.press("Alt+Delete")
    assert cells() == ",7,,,,9,,,,,,"
    expect(page.locator("td.row-number")).to_have_text(["1", "2", "3"])

    paste(low.first, "0\t1,000\r\n10\t2\r\n")
    page.get_by_label("Test or calibration").fill("Length")
    page.get_by_role("button", name="Save").click()
    expect(page.locator("#id_ranges-2")).to_contain_text("ends before it starts")
    expect(high.first).to_have_value("1,000")


def test_a_pasted_certificate_keeps_the_units_of_its_header(signed_in):
    page = signed_in("analyst")
    page.goto("/equipment/1/new-certificate/")
    point, unit, result_unit = (
        page.locator(f'[name="points.{key}"]').first for key in ("point", "unit", "result_unit")
    )
    paste(point, "Point (V)\tError (µV)\tU (µV)\tk\n10\t16\t15\t2\n")
    expect(unit).to_have_value("V")
    expect(result_unit).to_have_value("µV")
    expect(result_unit).to_be_visible()
    page.get_by_role("button", name="Undo").click()
    expect(result_unit).to_have_value("")

    page.goto("/equipment/3/new-specification/")
    paste(page.locator('[name="bands.up_to"]').first, "Up to\tUnit\t% of reading\n10\tK\t0.03\n")
    expect(page.get_by_role("alert")).to_contain_text("is in %, but this column is in ppm")

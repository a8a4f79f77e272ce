import pytest
from django.db import IntegrityError
from django.urls import reverse

from apps.equipment.doubts import doubts
from apps.equipment.models import Certificate
from apps.equipment.services import records
from apps.versions import drafts, reviews
from labunc.metrology.standards import Point
from tests.crms.materials import approve, confirm_import, day, revised
from tests.equipment.standards import (
    VOLTS,
    certificate,
    draft_certificate,
    item,
    points,
    specification,
)
from tests.support import refused, resubmit


def imported(cast, browse, draft, page, paste):
    """The faults of the preview. The draft is read again."""
    preview, _ = confirm_import(browse(cast.analyst), draft.url(page), paste)
    draft.refresh_from_db()
    return preview.context["attempt"].faults


def test_a_certificate_is_typed_reviewed_and_frozen(cast, browse):
    standard, client = item(cast), browse(cast.analyst)
    page = client.get(reverse("equipment:new_certificate", args=[standard.pk]))
    typed = {
        "name": "K-7",
        "issuer": "Institute",
        "calibrated_on": "2024-03-31",
        "meaning": "error",
    }
    cells = {"unit": ["V", ""], "result": ["3e-6", "−0.00002"], "U": ["1e-5"] * 2, "k": ["2"] * 2}
    typed |= {f"points.{key}": column for key, column in cells.items()}
    twice = resubmit(client, page, **typed, **{"points.point": ["1", "1.0"]})
    assert "1 V is listed twice" in twice.text
    unsaid = resubmit(client, page, **typed | {"meaning": "", "points.point": ["1", "10"]})
    assert list(unsaid.context["form"].errors) == ["meaning"]
    assert not Certificate.objects.exists()

    resubmit(client, page, **typed, **{"points.point": ["1", "10"]})
    record = approve(cast, Certificate.objects.get())
    assert str(record.due_on) == "2025-03-31"
    assert record.calibration.table("V").correction(Point(10, "V")).value == 2e-5
    assert "Error (V)" in client.get(record.get_absolute_url()).text
    with pytest.raises(IntegrityError):
        Certificate.objects.update(points=[])


def test_imported_points_keep_their_units_and_take_last_year_s_names(cast, browse):
    standard = item(cast)
    certificate(cast, standard, 400)
    draft = draft_certificate(cast, standard, points=[])
    volts = "Point (mV),Error (µV),U (µV),k,As found (mV)\n100,-0.2,0.6,2,0.004\n1000,1.2,2,2,\n"
    ohms = "Point (Ω),Error (Ω),U (Ω),k\n100,0.0003,0.0005,2\n"
    for paste in (volts, ohms):
        assert imported(cast, browse, draft, "import_points", paste) == []
    assert (draft.meaning, list(draft.quantities)) == ("error", ["DC voltage", "Ω"])
    found = draft.calibration.as_found.table("DC voltage").correction(Point(0.1, "V"))
    assert (found.value, found.U, found.unit) == (-4, 0.6, "µV")

    [fault] = imported(cast, browse, draft, "import_points", ohms)
    assert fault.startswith("Row 2: 100 Ω is listed twice")
    corrections = "Point (A),Correction (A),U (A),k\n1,0.001,0.001,2\n"
    [fault] = imported(cast, browse, draft, "import_points", corrections)
    assert "another kind of result" in fault
    assert len(draft.points) == 3


def test_a_set_is_imported_with_the_nominal_values_that_its_names_give(cast, browse):
    draft = draft_certificate(cast, item(cast), points=[])
    paste = (
        "Weight,Conventional mass (g),U (mg),k,MPE (g)\n"
        "500 mg,0.500003,0.008,2,0.000025\n20 g*,20.00001,0.024,2,0.00008\n"
    )
    assert imported(cast, browse, draft, "import_members", paste) == []
    weights = draft.calibration.table("")
    load = weights.settled(Point(20.5, "g"))
    figure = weights.value(load)
    assert load.label == "20 g* + 500 mg"
    assert (figure.value, figure.U, weights.mpe(load)) == pytest.approx((20.500013, 32e-6, 105e-6))


def test_a_pasted_set_needs_no_more_than_its_certificate_prints(cast, browse):
    client = browse(cast.analyst)
    page = client.get(reverse("equipment:new_certificate", args=[item(cast).pk]))
    typed = {"name": "K-8", "issuer": "Institute", "calibrated_on": "2024-03-31"}
    typed |= {"members.value": "20.00001", "members.U": "0.00002", "members.k": "2"}
    unnamed = resubmit(client, page, **typed, **{"members.name": "A"})
    assert "Nominal value</b> This is required." in unnamed.text
    resubmit(client, page, **typed, **{"members.name": "20 g*"})
    [member] = Certificate.objects.get().calibration.members
    assert (member.nominal, member.unit) == (20, "g")


def test_a_specification_is_imported_and_an_item_has_only_one(cast, browse):
    standard = item(cast)
    draft = records.create_specification(cast.analyst, standard, name="Data sheet")
    with refused("missing"):
        drafts.submit(cast.analyst, draft)
    paste = "Up to,Unit,ppm of value,Plus\n0.33,V,8,5e-07\n1100,Ω,12,0.0004\n"
    assert imported(cast, browse, draft, "import_bands", paste) == []
    assert approve(cast, draft).limits.limit("", Point(1, "kΩ")) == (pytest.approx(0.0124), "Ω")
    with refused("conflict", "Revise that"):
        specification(cast, standard)


def test_dates_must_make_sense_and_one_day_has_one_certificate(cast):
    standard = item(cast, interval_months=None)
    with refused("invalid_value", "in the future"):
        draft_certificate(cast, standard, -1)
    with refused("invalid_value", "must follow"):
        draft_certificate(cast, standard, due_on=day(-30))
    with refused("missing", "due date"):
        certificate(cast, standard)
    first = certificate(cast, standard, due_on=day(9))
    with refused("conflict", first.label):
        certificate(cast, standard, due_on=day(9))


def test_the_reviewer_is_told_of_likely_slips(cast):
    standard = item(cast)
    specification(cast, standard)
    certificate(cast, standard, 400)

    def doubted(**content):
        return [doubt.code for doubt in doubts(draft_certificate(cast, standard, **content))]

    assert doubted() == []
    assert doubted(meaning="value", out_of_tolerance=True) == ["implausible_correction"]
    assert doubted(points=points((1, 0, 1e-6), quantity="DCV")) == ["dropped_quantity"]
    in_millivolts = points((10, 1.8, 0.8))
    assert doubted(points=in_millivolts, out_of_tolerance=True) == ["implausible_correction"]
    adjusted = points((10, 0, 1e-6, -420e-6))
    assert doubted(points=adjusted) == ["beyond_tolerance"]
    assert doubted(points=adjusted, out_of_tolerance=True) == []


def test_a_revision_shows_the_row_that_changed(cast):
    mended = revised(cast, certificate(cast, item(cast)), points=[VOLTS[0], VOLTS[1] | {"k": 2.2}])
    [change] = reviews.changes(mended)
    assert change.label == "DC voltage, Calibration point (V): 10"
    assert (change.before.splitlines()[-1], change.after.splitlines()[-1]) == ("k: 2", "k: 2.2")


def test_the_api_takes_a_certificate_and_names_a_faulty_cell(cast, api):
    client, url = api(cast.analyst), "/api/v1/equipment-certificates/"
    content = {"item": item(cast).pk, "name": "K-1", "issuer": "Institute"}
    content |= {"calibrated_on": str(day(-1)), "points": VOLTS}
    faulty = client.post(url, content | {"points": [VOLTS[0] | {"U": 0}]}, format="json")
    assert [error["field"] for error in faulty.json()["errors"]] == ["points.0.U"]
    made = client.post(url, content, format="json").json()
    moved = {"revision": made["revision"], "item": item(cast, "CAL-2").pk}
    assert client.patch(f"{url}{made['id']}/", moved, format="json").status_code == 400
    assert client.post(f"{url}{made['id']}/submit/").json()["state"] == "in_review"

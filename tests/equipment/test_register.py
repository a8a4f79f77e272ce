from datetime import date

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from apps.audit.models import Event
from apps.equipment.models import Item
from apps.equipment.services import items
from apps.versions import services as versions
from tests.crms.materials import confirm_import, day, revised
from tests.equipment.standards import certificate, draft_certificate, item, points, specification
from tests.support import refused, resubmit


def test_an_item_is_added_and_changed_on_its_pages(cast, browse):
    client = browse(cast.analyst)
    item(cast, "eq-00001")
    resubmit(client, client.get(reverse("equipment:create")), name="Caliper", serial="0007")
    added = Item.objects.get(serial="0007")
    assert (added.code, added.owner, added.status) == ("EQ-00002", None, "in_service")

    page = client.get(reverse("equipment:edit", args=[added.pk]))
    taken = resubmit(client, page, code="EQ-00001")
    assert taken.context["form"].errors == {"code": ["An item has this code already."]}
    resubmit(client, page, location="Room 2")
    event = Event.objects.about(added).first()
    assert (event.action, event.before, event.after) == (
        "changed",
        {"location": ""},
        {"location": "Room 2"},
    )


def test_an_assessor_changes_nothing(cast):
    standard = item(cast)
    for change in (
        lambda: items.create(cast.assessor, name="Other"),
        lambda: items.update(cast.assessor, standard, name="Other"),
        lambda: items.log(cast.assessor, standard, "note", day(0), "Seen"),
    ):
        with pytest.raises(PermissionDenied):
            change()


def test_a_register_is_imported_whole_or_not_at_all(cast, browse):
    client, url = browse(cast.analyst), reverse("equipment:import")
    table = (
        "Code\tName\tSerial number\tOwner\tInterval\tDue date\tStatus\n"
        "A-1\tCaliper\t0012\tacme gases\t12\t2031-03-04\t\n"
        "A-2\tMeter\t7\t\t\t\tout of service\n"
    )
    faulty = table + f"a-1\tGauge\t\t\t\t\t\nA-4\tGauge\t\tAcme\t\t\t\nA-5\t{'x' * 201}\t\t\t\t\t\n"
    preview, _ = confirm_import(client, url, faulty)
    assert [fault[:37] for fault in preview.context["attempt"].faults] == [
        "Row 4: An item has this code already.",
        "Row 5: There is no customer “Acme”.",
        "Row 6: Name: Ensure this value has at",
    ]
    assert not Item.objects.exists()
    confirm_import(client, url, table)
    assert list(
        Item.objects.values_list("serial", "owner", "interval_months", "due_on", "status")
    ) == [
        ("0012", cast.acme.pk, 12, date(2031, 3, 4), "in_service"),
        ("7", None, None, None, "out_of_service"),
    ]


def test_only_a_manager_puts_a_standard_back_into_service(cast):
    standard = items.log(cast.analyst, item(cast), "out_of_service", day(-3), "Dropped")
    with refused("not_authorised"):
        items.log(cast.analyst, standard, "in_service", day(0), "Looks fine")
    with refused("invalid_value", "cannot be earlier"):
        items.log(cast.manager, standard, "in_service", day(-4), "Checked")
    assert items.log(cast.manager, standard, "in_service", day(0), "Checked").status == "in_service"
    event = Event.objects.about(standard).first()
    assert (event.before, event.reason) == ({"status": "out_of_service"}, "Checked")


@pytest.mark.parametrize(
    ("calibrated", "months", "due"),
    [
        ("2024-02-29", 12, "2025-02-28"),
        ("2025-10-31", 4, "2026-02-28"),
        ("2025-06-15", 6, "2025-12-15"),
    ],
)
def test_an_interval_is_counted_in_calendar_months(calibrated, months, due):
    assert str(Item(interval_months=months).due_after(date.fromisoformat(calibrated))) == due


def test_the_due_date_follows_the_latest_approved_certificate(cast):
    standard = item(cast, due_on=day(5))

    def dates():
        standard.refresh_from_db()
        return standard.calibrated_on, standard.due_on

    draft_certificate(cast, standard, 1)
    assert dates() == (None, day(5))
    latest = certificate(cast, standard, 30, due_on=day(100))
    certificate(cast, standard, 400, due_on=day(-35))
    assert dates() == (day(-30), day(100))
    latest = revised(cast, latest, due_on=day(200))
    assert dates() == (day(-30), day(200))
    with refused("invalid_value", "cannot be typed"):
        items.update(cast.analyst, standard, due_on=day(999))
    versions.retire(cast.manager, latest, "Another item's")
    assert dates() == (day(-400), day(-35))
    assert list(Item.objects.falling_due()) == [standard]


def test_the_page_says_when_the_trend_would_reach_the_limit(cast, browse):
    standard = item(cast)
    specification(cast, standard)  # 50 µV at 10 V
    for year, correction in ((2021, -10e-6), (2022, -20e-6), (2023, -30e-6)):
        rows = points((10, correction, 5e-6))
        certificate(cast, standard, calibrated_on=date(year, 6, 15), points=rows)
    [chart] = browse(cast.assessor).get(standard.get_absolute_url()).context["charts"]
    assert (chart.title, chart.unit, chart.is_pressing) == ("DC voltage, 10 V", "µV", True)
    assert chart.outlook == "It moves by 10 µV a year. That would reach the limit in 2025-06."
    assert chart.plot.count("<circle") == 3


def test_a_customer_sees_their_own_instruments_and_only_an_agreed_due_date(cast, browse, api):
    theirs = item(cast, "A-1", owner=cast.acme)
    pdf = SimpleUploadedFile("c.pdf", b"%PDF-theirs")
    approved = certificate(cast, theirs, due_on=date(2099, 1, 2), upload=pdf)
    draft = draft_certificate(cast, theirs, 2, upload=SimpleUploadedFile("d.pdf", b"%PDF-"))
    items.log(cast.analyst, theirs, "note", day(0), "An internal remark")
    own, client = item(cast), browse(cast.customer)

    def shown():
        pages = (reverse("equipment:list"), theirs.get_absolute_url(), "/")
        return "".join(client.get(url).text for url in pages)

    def file(record):
        return reverse("equipment:owners_file", args=[theirs.pk, record.pk])

    assert approved.name in shown()
    assert [
        text for text in ("2099", "internal", own.code, f">{draft.name}<") if text in shown()
    ] == []
    assert [
        row["due_on"] for row in api(cast.customer).get("/api/v1/equipment/").json()["results"]
    ] == [None]
    assert client.get(file(approved)).content == b"%PDF-theirs"
    items.update(cast.analyst, theirs, due_is_agreed=True)
    assert shown().count("2099-01-02") == 2

    other = browse(cast.other_customer)
    answers = [
        client.get(own.get_absolute_url()),
        client.get(file(draft)),
        other.get(theirs.get_absolute_url()),
        other.get(file(approved)),
        api(cast.other_customer).get(f"/api/v1/equipment/{theirs.pk}/"),
    ]
    assert [answer.status_code for answer in answers] == [404] * 5


def test_the_api_keeps_the_register(cast, api):
    client, url = api(cast.analyst), "/api/v1/equipment/"
    item(cast, "OTHER")
    made = client.post(url, {"code": "T-1", "name": "Thermometer"}, format="json").json()
    client.patch(f"{url}{made['id']}/", {"maker": "Imaginary"}, format="json")
    entry = {"kind": "out_of_service", "day": str(day(0)), "text": "Cracked"}
    client.post(f"{url}{made['id']}/log/", entry, format="json")
    [listed] = client.get(url, {"code": "T-1"}).json()["results"]
    assert (listed["maker"], listed["status"]) == ("Imaginary", "out_of_service")
    assert client.get(f"{url}{made['id']}/log/").json()["results"][0]["text"] == "Cracked"

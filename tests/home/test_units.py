"""The route that says how a typed unit is read."""

from django.urls import reverse


def readings(client, *units, **query):
    return client.get(reverse("home:units"), {"unit": units, **query}).json()["readings"]


def test_each_unit_is_answered_in_order(cast, browse):
    plain, torque, grain, long = readings(browse(cast.analyst), "mg/L", "cNm", "gr", "m" * 101)
    assert plain == {"text": "", "caution": False}
    assert torque == {"text": "Read as cN·m.", "caution": False}
    assert grain["caution"]
    assert "64.79891 mg" in grain["text"]
    assert long == {"text": "At most 100 characters are allowed.", "caution": True}


def test_an_inventory_has_its_own_meanings(cast, browse):
    gram, kilotonne = readings(browse(cast.analyst), "gr/km", "kt", of="inventory")
    assert "read as 1 g" in gram["text"]
    assert kilotonne["text"] == "Read as Gg."

"""Standards, and their approved records."""

from apps.budgets.services import create_from_document
from apps.equipment.origins import origin_of
from apps.equipment.services import items, records
from tests.crms.materials import approve, day


def points(*rows, quantity="DC voltage", unit="V"):
    """Each row is (point, result, U), and perhaps the result as found."""
    names = ("point", "result", "U", "as_found")
    shared = {"quantity": quantity, "unit": unit, "k": 2}
    return [shared | dict(zip(names, row, strict=False)) for row in rows]


VOLTS = points((1, 2e-6, 4e-6), (10, -16e-6, 20e-6))
BANDS = [{"up_to": 3.3, "unit": "V", "ppm": 6, "plus": 1e-6}, {"up_to": 33, "unit": "V", "ppm": 5}]
WEIGHTS = [
    {"name": name, "nominal": nominal, "unit": "g", "value": value, "U": U, "k": 2, "mpe": mpe}
    for name, nominal, value, U, mpe in [
        ("20 g", 20, 20.00001, 24e-6, 8e-5),
        ("20 g*", 20, 19.99997, 24e-6, 8e-5),
        ("50 g", 50, 50.00002, 30e-6, 10e-5),
        ("100 g", 100, 99.9999, 50e-6, 16e-5),
    ]
]


def item(cast, code="CAL-1", **details):
    details = {"name": "Calibrator", "interval_months": 12} | details
    return items.create(cast.analyst, code=code, **details)


def draft_certificate(cast, of, days_ago=30, **content):
    particulars = {"name": f"N-{days_ago}", "issuer": "Test Institute"}
    figures = {} if "members" in content else {"points": VOLTS}
    content = particulars | figures | {"calibrated_on": day(-days_ago)} | content
    return records.create_certificate(cast.analyst, of, **content)


def certificate(cast, of, days_ago=30, **content):
    return approve(cast, draft_certificate(cast, of, days_ago, **content))


def specification(cast, of, bands=BANDS):
    draft = records.create_specification(cast.analyst, of, name="Data sheet", bands=bands)
    return approve(cast, draft)


def calibrator(cast, code="CAL-1", **details):
    standard = item(cast, code, **details)
    certificate(cast, standard)
    specification(cast, standard)
    return standard


def taken(name, origin, at, **more):
    return {"name": name, "origin": origin, "at": at or None, **more}


def document(equation, *inputs, unit="V"):
    """A budget's document and its origins."""
    origins = {each["name"]: each["origin"] for each in inputs if "origin" in each}
    written = [{key: each[key] for key in each if key != "origin"} for each in inputs]
    outputs = [{"name": "y", "unit": unit}]
    return {"type": "budget", "model": [equation], "outputs": outputs, "inputs": written}, origins


def budget(cast, equation, *inputs, unit="V"):
    return create_from_document(cast.analyst, equation, *document(equation, *inputs, unit=unit))


def voltmeter_budget(cast, standard):
    draft = budget(
        cast,
        "y = reading - (setpoint + c + s)",
        {"name": "reading", "value": 4.0001, "unit": "V", "per_sample": True},
        {"name": "setpoint", "value": 4, "unit": "V", "per_sample": True},
        taken("c", origin_of(standard, "correction", "DC voltage"), "setpoint", unit="µV"),
        taken("s", origin_of(standard, "specification"), "setpoint"),
    )
    return approve(cast, draft)

import json
from types import SimpleNamespace

import pytest

from apps.budgets.services import create_from_document
from apps.budgets.starters import starter
from apps.versions import drafts
from apps.versions import services as versions


@pytest.fixture
def approve(cast):
    """`approve(document or draft, **origins)` is an approved version."""

    def approved(content, **origins):
        if isinstance(content, dict):
            content = create_from_document(cast.analyst, "A budget", content, origins)
        drafts.submit(cast.analyst, content)
        return versions.approve(cast.manager, content, content.revision)

    return approved


@pytest.fixture
def methane(approve):
    return approve(starter("one-point"))


@pytest.fixture
def editor(cast, browse):
    """What the editor's script sends, as the analyst."""
    client = browse(cast.analyst)

    def preview(sheet, **shown):
        return client.post("/budgets/preview/", {"worksheet": json.dumps(sheet), **shown}).json()

    def save(url, sheet, **fields):
        return client.post(url, {"worksheet": json.dumps(sheet), **fields})

    def opened(url):
        return json.loads(client.get(url).context["form"]["worksheet"].value())

    return SimpleNamespace(client=client, preview=preview, save=save, opened=opened)


@pytest.fixture
def everything():
    """A document that uses every field of the format, less the laboratory's `rounding`."""
    components = [
        {"kind": "summary", "s": 0.2, "n": 1, "dof": 12, "title": "Pooled", "source": "A\nB"},
        {"kind": "normal", "u": 0.07, "relative": True, "reliability_percent": 25},
        {"kind": "student_t", "u": 50, "dof": 4, "unit": "µg"},
        {"kind": "certificate", "U": 0.3, "confidence": 0.9973, "n": 11},
        {"kind": "certificate", "U": 120, "k": 2, "relative": True, "unit": "ppm"},
        {"kind": "rectangular", "half_width": 0.1 + 0.2},
        {"kind": "triangular", "half_width": 1e-9},
        {"kind": "arcsine", "half_width": 0.01},
        {"kind": "trapezoidal", "half_width": 0.4, "beta": 0.0},
        {"kind": "curvilinear_trapezoid", "half_width": 0.02, "d": 0.003, "relative": True},
        {"kind": "resolution", "step": 0.01},
        {"kind": "resolution", "step": "=MAX(d, m / 1e4)"},
        {"kind": "normal", "u": "0.001 * x", "relative": True},
        {
            "kind": "instrument_spec",
            "percent_of_reading": 0.1,
            "percent_of_range": 0.02,
            "range": 200,
            "offset": 0.03,
        },
    ]
    line = {"kind": "calibration_line", "x": [1, 2, 3], "y": [2.1, 3.9, 6.0], "readings": [4.125]}
    line["response_unit"] = "counts/s"
    curve = {"kind": "curve", "x": [1, 2, 3, 4], "y": [2.7, 7.5, 20, 55], "readings": [9, 9.5]}
    curve |= {"u_x": [0.01] * 4, "u_y": [0.2] * 4, "weights": "relative", "scatter": "points"}
    curve |= {"equation": "a * exp(b*x)", "start": {"a": 1.5, "b": 1}}
    borrowed = {"kind": "curve", "same_as": "c", "readings": [4], "u_reading": 0.1}
    kelvins = {"unit": "K", "temperature": "difference"}
    return {
        "type": "budget",
        "title": "All <of> it",
        "description": "Two\nlines",
        "model": ["p = V * I", "질량 = m * pi * x", "  z = p / 질량 * dt", "spare = 2 * x"],
        "outputs": [
            {"name": "z", "title": "Z"},
            {"name": "질량", "unit": "g", "valid": {"low": 0}},
            {"name": "x"},
        ],
        "inputs": [
            {"name": "x", "components": [line], "per_sample": True, "description": "Read back"}
            | {"valid": {"low": -1.5, "high": 3}},
            {"name": "m", "value": 100.28, "unit": "mg", "components": components},
            {
                "name": "V",
                "unit": "V",
                "components": [{"kind": "readings", "values": [1.125, 1.25, 1.5]}],
            },
            {
                "name": "I",
                "unit": "A",
                "components": [{"kind": "readings", "values": [100, 101, 105]}],
            },
            {"name": "pi", "value": 3, "unit": "slices", "unit_is_label": True, "components": []},
            {"name": "dt", "value": -2, **kelvins, "components": [{"kind": "normal", "u": 0.1}]},
            {"name": "d", "value": 20, "unit": "µg", "components": []},
            {"name": "c", "unit": "mg/L", "components": [curve]},
            {"name": "c0", "unit": "µg/L", "components": [borrowed]},
            {"name": "unused", "value": 1e22, "components": []},
        ],
        "intermediates": [{"name": "p", "unit": "mW"}],
        "coverage": {"probability": 0.9545, "truncate_dof": False, "dominant": True},
        "correlations": [{"between": ["m", "dt"], "r": -0.3}],
        "simultaneous": [["V", "I"]],
        "monte_carlo": {"trials": 1000, "seed": 2**64 - 1},
    }

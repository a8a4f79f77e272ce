"""Templates for calibration. The weight takes its figures from EA-4/02 S2."""

from django.utils.translation import gettext as _

from apps.budgets.starters.parts import Part, budget, certificate, limits, part, quantity, readings


def gauge_block() -> Part:
    return budget(
        ["l_x = l_s + dl_drift + dl - L * alpha * dt"],
        {"name": "l_x", "title": _("Length at 20 °C"), "unit": "mm"},
        _reference("l_s", 50.00002, "mm", 30, unit="nm"),
        _drift("dl_drift", "nm", 30),
        quantity(
            "dl",
            _("Observed difference"),
            None,
            "nm",
            readings([-100, -90, -85, -95, -100], title=_("Repeatability")),
            limits(32, title=_("Comparator")),
            per_sample=True,
        ),
        quantity("L", _("Nominal length"), 50, "mm"),
        quantity("alpha", _("Expansion coefficient"), 11.5e-6, "1/K", limits(1e-6)),
        quantity(
            "dt", _("Difference in temperature"), 0, "K", limits(0.05), temperature="difference"
        ),
    )


def weight() -> Part:
    scatter = part("summary", s=25, n=3, dof=50, title=_("Repeatability"))
    return budget(
        ["m_x = m_s + dm_drift + dm + dm_c + dm_b"],
        {"name": "m_x", "title": _("Conventional mass"), "unit": "g"},
        _reference("m_s", 10000.005, "g", 0.045),
        _drift("dm_drift", "mg", 15),
        quantity("dm", _("Observed difference"), 20, "mg", scatter, per_sample=True),
        quantity("dm_c", _("Eccentricity and magnetism"), 0, "mg", limits(10)),
        quantity("dm_b", _("Air buoyancy"), 0, "mg", limits(10)),
    )


def thermometer() -> Part:
    return budget(
        ["E = t_x - (t_s + dt_drift + dt_bath)"],
        {"name": "E", "title": _("Error of indication"), "unit": "°C"},
        _indication("t_x", "°C", [25.08, 25.06, 25.09, 25.07, 25.08], 0.01),
        _reference("t_s", 25.01, "°C", 0.02) | {"per_sample": True},
        _drift("dt_drift", "°C", 0.01),
        quantity(
            "dt_bath",
            _("Difference in temperature"),
            0,
            "°C",
            limits(0.02, title=_("Uniformity of the bath")),
            limits(0.01, "arcsine", title=_("Stability of the bath")),
        ),
    )


def multimeter() -> Part:
    calibrator = _reference("V_s", 100, "V", 0.00002, relative=True)
    calibrator["components"].append(
        part("instrument_spec", percent_of_reading=0.01, offset=0.001, title=_("Data sheet"))
    )
    return budget(
        ["E = V_x - V_s"],
        {"name": "E", "title": _("Error of indication"), "unit": "V"},
        _indication("V_x", "V", [100.02, 100.03, 100.02, 100.01, 100.02], 0.01),
        calibrator | {"per_sample": True},
    )


def _reference(name: str, value: float, in_unit: str, U: float, **more: object) -> Part:
    stated = certificate(U, source=_("Certificate of the standard"), **more)
    return quantity(name, _("Reference standard"), value, in_unit, stated)


def _drift(name: str, unit: str, half_width: float) -> Part:
    stated = limits(half_width, source=_("History of its calibrations"))
    return quantity(name, _("Drift of the standard"), 0, unit, stated)


def _indication(name: str, unit: str, values: list[float], step: float) -> Part:
    return quantity(
        name,
        _("Indication of the instrument"),
        None,
        unit,
        readings(values, title=_("Repeatability")),
        part("resolution", step=step, title=_("Resolution of a display")),
        per_sample=True,
    )

"""Templates that serve every point of a calibration, through formulas and reference functions.

The balance follows EURAMET cg-18 H1, and the flask EURAMET cg-19.
"""

from django.utils.translation import gettext as _

from apps.budgets.starters.parts import Part, budget, certificate, limits, part, quantity, readings


def multimeter_ranges() -> Part:
    return budget(
        ["E = V_x - V_s"],
        {"name": "E", "title": _("Error of indication"), "unit": "V"},
        quantity(
            "V_x",
            _("Indication of the instrument"),
            None,
            "V",
            readings([5.00012, 5.00011, 5.00014, 5.00012], title=_("Repeatability")),
            part("resolution", step="d", title=_("Resolution of a display")),
            per_sample=True,
        ),
        quantity(
            "V_s",
            _("Reference standard"),
            5,
            "V",
            certificate("4e-6*abs(V_s) + 0.2e-6*R", source=_("Certificate of the standard")),
            limits("12e-6*abs(V_s) + 2e-6*R", title=_("Data sheet")),
            per_sample=True,
            valid={"low": -1000, "high": 1000},
        ),
        quantity("d", _("Smallest step"), 10, "µV", per_sample=True),
        quantity("R", _("Measuring range"), 10, "V", per_sample=True),
    )


def balance() -> Part:
    buoyancy = "L * sqrt(1.07e-4 + 1.33e-6 * 5^2) * 1.2/8000 + mpe / (4*sqrt(3))"
    document = budget(
        ["E = I - m_ref"],
        {"name": "E", "title": _("Error of indication"), "unit": "g"},
        quantity(
            "I",
            _("Indication of the instrument"),
            220.0014,
            "g",
            part("resolution", step="d", title=_("Rounding at zero")),
            part("resolution", step="d * sign(L)", title=_("Rounding under load")),
            part("summary", s="s", n=1, dof=4, title=_("Repeatability")),
            limits("D_ecc * L / (2 * L_ecc)", title=_("Eccentricity")),
            per_sample=True,
        ),
        quantity(
            "m_ref",
            _("Conventional mass"),
            220.0001,
            "g",
            certificate("U_ref", title=_("Reference standard")),
            limits("1.25 * U_ref", title=_("Drift of the standard")),
            part("normal", u=buoyancy, title=_("Air buoyancy")),
            per_sample=True,
        ),
        quantity("d", _("Smallest step"), 0.1, "mg"),
        quantity("L", _("Nominal load"), 220, "g", per_sample=True, valid={"low": 0, "high": 220}),
        quantity("s", _("Standard deviation s"), 0.114, "mg", per_sample=True),
        quantity("D_ecc", _("Largest difference off centre"), 0.2, "mg", per_sample=True),
        quantity("L_ecc", _("Load of the eccentricity test"), 100, "g"),
        quantity("U_ref", _("Sum of the weights' U"), 0.124, "mg", per_sample=True),
        quantity("mpe", _("Sum of the weights' permissible errors"), 0.38, "mg", per_sample=True),
    )
    return document | {"coverage": {"probability": 0.9545}}


def caliper() -> Part:
    document = budget(
        ["E = l_x - l_s"],
        {"name": "E", "title": _("Error of indication"), "unit": "mm"},
        quantity(
            "l_x",
            _("Indication of the instrument"),
            150.01,
            "mm",
            part("resolution", step=0.01, title=_("Resolution of a display")),
            limits(0.01, title=_("Mechanical effects")),
            per_sample=True,
        ),
        quantity(
            "l_s",
            _("Gauge block"),
            150,
            "mm",
            limits(0.8, unit="µm", title=_("Reference standard")),
            limits("dt * alpha * l_s", title=_("Difference in temperature")),
            per_sample=True,
        ),
        quantity("dt", _("Difference in temperature"), 0.5, "K"),
        quantity("alpha", _("Expansion coefficient"), 11.5e-6, "1/K"),
    )
    return document | {"coverage": {"probability": 0.95, "dominant": True}}


def platinum_thermometer() -> Part:
    return budget(
        ["E = pt_temperature(R / R0) - t_s"],
        {"name": "E", "title": _("Error of indication"), "unit": "K", "temperature": "difference"},
        quantity(
            "R",
            _("Resistance"),
            None,
            "Ω",
            readings([138.584, 138.586, 138.583, 138.585], title=_("Repeatability")),
            limits(0.002, title=_("Data sheet")),
            per_sample=True,
        ),
        quantity("R0", _("Nominal resistance at 0 °C"), 100, "Ω"),
        quantity(
            "t_s",
            _("Reference standard"),
            100.012,
            "°C",
            certificate(0.02, source=_("Certificate of the standard")),
            limits(0.02, title=_("Uniformity of the bath")),
            per_sample=True,
        ),
    )


def flask() -> Part:
    scatter = part("summary", s=0.044, n=10, title=_("Repeatability"))
    return budget(
        [
            "rho_a = air_density(t_a, p, h)",
            "rho_w = water_density(t)",
            "V = m / (rho_w - rho_a) * (1 - rho_a / rho_b) * (1 - gamma * (t - t_0)) + dV",
        ],
        {"name": "V", "title": _("Volume at 20 °C"), "unit": "mL"},
        quantity("t_a", _("Temperature of the air"), 20.4, "°C", limits(0.3), per_sample=True),
        quantity("p", _("Pressure of the air"), 1008, "hPa", limits(2), per_sample=True),
        quantity("h", _("Relative humidity"), 52, "%", limits(5), per_sample=True),
        quantity("t", _("Temperature of the water"), 19.11, "°C", limits(0.03), per_sample=True),
        quantity("m", _("Mass of the water"), 996.9505, "g", certificate(0.0025), per_sample=True),
        quantity("rho_b", _("Density of the weights"), 8, "g/mL", limits(0.06)),
        quantity("gamma", _("Expansion coefficient"), 1e-5, "1/K", limits(5e-7)),
        quantity("t_0", _("Reference temperature"), 20, "°C"),
        quantity("dV", _("Filling to the mark"), 0, "mL", limits(0.015), scatter),
    )

"""Templates for testing. All but the first take their figures from Eurachem QUAM A1, A2 and A5."""

from django.utils.translation import gettext as _

from apps.budgets.starters.parts import Part, budget, limits, part, quantity, readings


def one_point() -> Part:
    sample, standard = [1175, 1155, 1160, 1174, 1142, 1144], [2543, 2570, 2582, 2559]
    return budget(
        ["Cx = Rx / R1 * C1"],
        {"name": "Cx", "title": _("Amount fraction in the sample"), "unit": "µmol/mol"},
        quantity("Rx", _("Response to the sample"), None, None, readings(sample), per_sample=True),
        quantity(
            "R1", _("Response to the standard"), None, None, readings(standard), per_sample=True
        ),
        quantity(
            "C1",
            _("Amount fraction in the standard"),
            9.79,
            "µmol/mol",
            limits(0.07, source=_("Certificate of the standard")),
        ),
    )


def calibration_line() -> Part:
    responses = {
        0.1: (0.028, 0.029, 0.029),
        0.3: (0.084, 0.083, 0.081),
        0.5: (0.135, 0.131, 0.133),
        0.7: (0.18, 0.181, 0.183),
        0.9: (0.215, 0.23, 0.216),
    }
    line = part(
        "calibration_line",
        x=[x for x, ys in responses.items() for _y in ys],
        y=[y for ys in responses.values() for y in ys],
        readings=[0.0712, 0.0716],
    )
    standards = limits(0.005, relative=True, source=_("Certificate of the standard"))
    return budget(
        ["c = c0 * f_std"],
        {"name": "c", "title": _("Concentration"), "unit": "mg/L"},
        quantity("c0", _("Read from a calibration line"), None, "mg/L", line, per_sample=True),
        quantity("f_std", _("Factor for the standards"), 1, None, standards),
    )


def standard_solution() -> Part:
    return budget(
        ["c = m * P / V"],
        {"name": "c", "title": _("Concentration"), "unit": "mg/L"},
        quantity("m", _("Mass weighed"), 100.28, "mg", part("normal", u=0.05)),
        _purity(0.9999, 0.0001),
        quantity(
            "V",
            _("Volume of the flask"),
            100,
            "mL",
            limits(0.1, "triangular", title=_("Tolerance of the glassware")),
            part("normal", u=0.02, title=_("Repeatability")),
            limits(0.084, title=_("Effect of temperature")),
        ),
    )


def titration() -> Part:
    return budget(
        ["c = m * P / (M * V) * f_rep"],
        {"name": "c", "title": _("Concentration"), "unit": "mol/L"},
        quantity(
            "m",
            _("Mass weighed"),
            0.3888,
            "g",
            limits(0.15, unit="mg", title=_("Linearity of the balance, tare")),
            limits(0.15, unit="mg", title=_("Linearity of the balance, gross")),
            per_sample=True,
        ),
        _purity(1, 0.0005),
        quantity("M", _("Molar mass"), 204.2212, "g/mol", part("normal", u=0.0038)),
        quantity(
            "V",
            _("Volume of titrant"),
            18.64,
            "mL",
            limits(0.03, "triangular", title=_("Tolerance of the glassware")),
            part("normal", u=0.006, title=_("Effect of temperature")),
            per_sample=True,
        ),
        quantity("f_rep", _("Repeatability"), 1, None, part("normal", u=0.0005)),
    )


def _purity(value: float, half_width: float) -> Part:
    source = _("Certificate of the standard")
    return quantity("P", _("Purity"), value, None, limits(half_width, source=source))

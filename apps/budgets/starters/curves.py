"""Templates that read a curve. The gas analysis has the points of ISO 6143 annex B, example 2."""

from django.utils.translation import gettext as _

from apps.budgets.starters.parts import Part, budget, limits, part, quantity


def weighted_quadratic() -> Part:
    curve = part(
        "curve",
        x=[0.5, 1, 2, 5, 10, 20, 50],
        y=[262, 507, 1031, 2519, 5010, 9705, 22840],
        degree=2,
        weights="1/x^2",
        readings=[6115, 6172],
        response_unit="mV·s",
    )
    blank = part("curve", same_as="c_s", readings=[297, 305])
    return budget(
        ["c = (c_s - c_b) * f_std"],
        {"name": "c", "title": _("Concentration"), "unit": "µg/L"},
        quantity("c_s", _("In the sample"), None, "µg/L", curve, per_sample=True),
        quantity("c_b", _("In the blank"), None, "µg/L", blank, per_sample=True),
        quantity("f_std", _("Factor for the standards"), 1, None, limits(0.01, relative=True)),
    )


def gas_analysis() -> Part:
    analysis_function = part(
        "curve",
        x=[60, 7786, 81700, 156200, 233300, 293000, 380600, 449700],
        u_x=[35, 135.7, 36.7, 223.2, 137.2, 245.5, 125.1, 321.8],
        y=[0.0015, 0.1888, 1.99, 3.796, 5.677, 7.118, 9.21, 10.9],
        u_y=[0.0009, 0.00045, 0.004, 0.039, 0.0125, 0.0125, 0.02, 0.025],
        degree=2,
        read="y",
        readings=[69943, 70113, 70000, 69887, 70057],
    )
    title = _("Amount fraction in the sample")
    return budget(
        ["x = x_0"],
        {"name": "x", "title": title, "unit": "mmol/mol"},
        quantity("x_0", title, None, "mmol/mol", analysis_function, per_sample=True),
    )

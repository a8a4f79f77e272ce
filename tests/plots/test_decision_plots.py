from itertools import combinations
from xml.etree import ElementTree

import pytest

from labunc.plots import conformity
from labunc.plots.risk import Point, trade_off
from labunc.plots.svg import VERDICT_COLOURS
from labunc.plots.zones import Boundary, zone_diagram, zones_between

NAMES = {verdict: verdict for verdict in VERDICT_COLOURS}


def non_binary(w, label="limit"):
    steps = {-w: "conditional_pass", 0: "conditional_fail", w: "fail"}
    return [
        Boundary(side * (1 + step), label, step == 0, side, beyond)
        for side in (-1, 1)
        for step, beyond in steps.items()
    ]


def drawn(svg, tag):
    return ElementTree.fromstring(svg).findall(f".//{{*}}{tag}")


def test_zones_in_order():
    assert zones_between(non_binary(0.5), (-2, 2))[3:] == [
        (-0.5, 0.5, "pass"),
        (0.5, 1, "conditional_pass"),
        (1, 1.5, "conditional_fail"),
        (1.5, 2, "fail"),
    ]


def test_nothing_passes_where_the_guard_bands_cross():
    assert zones_between(non_binary(1.5), (-3, 3))[2] == (-1, 1, "conditional_pass")


def test_crowded_labels_take_rows_and_stay_text():
    svg = zone_diagram(non_binary(0.01, "<b>&"), (-2, 2), NAMES, "<i>")
    assert len({label.get("y") for label in drawn(svg, "text") if label.text == "<b>&"}) == 3


def test_the_result_is_drawn_on_the_scale_of_the_limits():
    svg = zone_diagram(non_binary(0.5), (-2, 2), NAMES, "x", result=(1, 0.5))
    assert drawn(svg, "circle")[0].get("cx") == drawn(svg, "rect")[5].get("x")


@pytest.mark.parametrize("risk", [0, 0.02])
def test_equal_marks_do_not_hide_each_other(risk):
    marks = [Point(risk, risk, str(n)) for n in range(4)]
    discs = drawn(trade_off([Point(0, 2 * risk), Point(9 * risk, 0)], marks, "x", "y"), "circle")
    centres = [complex(float(disc.get("cx")), float(disc.get("cy"))) for disc in discs]
    assert min(abs(a - b) for a, b in combinations(centres, 2)) >= 18


def test_a_strip_wraps_a_bilingual_name():
    label = "조정 전 / Before adjustment · Insulation resistance (MΩ)"
    point = conformity.Point(label, 1, (0.9, 1.1), "pass", (None, conformity.Limit(2, "2")), None)
    drawn = conformity.strips([point], conformity.Legend("T", "A", "R"))
    assert ">조정 전 / Before adjustment<" in drawn
    assert ">· Insulation resistance (MΩ)<" in drawn

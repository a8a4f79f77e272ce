from xml.etree import ElementTree

import pytest

from labunc.metrology.distributions import distribution
from labunc.plots.dots import dot_plot, line_plot
from labunc.plots.ranked import ranked_bars
from labunc.plots.svg import SECOND
from labunc.plots.sweep import sweep_plot


def drawn(svg, tag):
    return ElementTree.fromstring(svg).findall(f".//{{*}}{tag}")


def test_bars_are_ranked_and_in_proportion():
    svg = ranked_bars([("small", 20), ("<large>", 120), ("negative", -40)], "Shares", "Others")
    widths = [float(bar.get("width")) for bar in drawn(svg, "rect")]
    assert [text.text for text in drawn(svg, "text")][::2] == ["<large>", "negative", "small"]
    assert [width / widths[-1] for width in widths] == pytest.approx([6, 2, 1], rel=1e-3)


def test_the_smallest_of_many_shares_are_added_up():
    texts = drawn(ranked_bars([(f"x{n}", 5) for n in range(20)], "Shares", "Others"), "text")
    assert [text.text for text in texts[-2:]] == ["Others", "55.0 %"]


def test_equal_readings_stack_and_an_outlier_stands_out():
    dots = drawn(dot_plot([5, 5, 5, 9], 6, "Dots", outlier=9), "circle")
    assert len({dot.get("cx") for dot in dots[:3]}) == 1
    assert len({dot.get("cy") for dot in dots[:3]}) == 3
    assert [dot.get("fill") == SECOND for dot in dots] == [False, False, False, True]


@pytest.mark.parametrize(
    "values", [[0, 0], [1, 1 + 2e-16], [1e-320, 0], [1e150, -1e150], list(range(10_000))]
)
def test_any_readings_stay_within_a_small_figure(values):
    dots = drawn(dot_plot(values, values[0], "Dots"), "circle")
    assert 2 <= len(dots) < 250
    assert all(0 < float(dot.get("cx")) < 260 and float(dot.get("cy")) > 0 for dot in dots)


def test_the_sample_lies_on_its_line():
    *standards, sample = drawn(line_plot([1, 2, 3], [2, 4, 6], lambda x: 2 * x, 2, "L"), "circle")
    for axis in ("cx", "cy"):
        assert float(sample.get(axis)) == pytest.approx(float(standards[1].get(axis)), abs=0.5)


def test_sketches_have_their_shapes():
    assert distribution("trapezoidal", ratio=0.25).outline() == [(-0.25, 1), (0.25, 1)]
    bell, u_shape = (dict(distribution(name).outline()) for name in ("normal", "arcsine"))
    assert bell[0] > bell[0.5] > bell[1]
    assert u_shape[0] < u_shape[0.5] < u_shape[1]


@pytest.mark.parametrize("xs", [(1, 10, 100), (1.1, 1.21, 1.331), (1e-90, 1, 1e90)])
def test_a_logarithmic_sweep_spaces_equal_ratios_evenly(xs):
    dots = drawn(sweep_plot([(x, 1.0) for x in xs], "x", "U", logarithmic=True), "circle")
    first, middle, last = (float(dot.get("cx")) for dot in dots)
    assert middle - first == pytest.approx(last - middle, abs=0.05)

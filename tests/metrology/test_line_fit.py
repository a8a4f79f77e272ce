import pytest
from GTC import type_a

from labunc.metrology import Refusal, calculate

# The thermometer of GUM H.3.
X = [21.521, 22.012, 22.512, 23.003, 23.507, 23.999, 24.513, 25.002, 25.503, 26.010, 26.511]
Y = [-0.171, -0.169, -0.166, -0.159, -0.164, -0.165, -0.156, -0.157, -0.159, -0.161, -0.160]


def run(**fields):
    return calculate({"type": "line_fit", "x": X, "y": Y, **fields})


def test_gum_h3():
    result = run(x_offset=20, predict_y_at_x=30)
    published = {"intercept": -0.1712, "u_intercept": 0.0029, "residual_sd": 0.0035}
    published |= {"y_predicted": -0.1494, "u_y_predicted": 0.0041}
    assert {key: result[key] for key in published} == pytest.approx(published, abs=5e-5)
    assert (result["slope"], result["u_slope"]) == pytest.approx((0.00218, 0.00067), abs=5e-6)
    assert result["r_intercept_slope"] == pytest.approx(-0.930, abs=5e-4)
    assert [warning["code"] for warning in result["warnings"]] == ["extrapolation"]


def test_reading_back_agrees_with_gtc_whatever_the_offset():
    result = run(x_offset=20, predict_x_from_y_readings=[-0.16, -0.162])
    x = type_a.line_fit(X, Y).x_from_y([-0.16, -0.162])
    assert (result["x_predicted"], result["u_x_predicted"]) == pytest.approx((x.x, x.u))
    assert (result["dof"], result["warnings"]) == (9, [])


@pytest.mark.parametrize(
    ("fields", "field"),
    [
        ({"x": X[:5]}, "y"),
        ({"x": [0.1] * 11}, "x"),
        ({"x": [1, 2], "y": [1, 2]}, "x"),
        ({"y": [1] * 11, "predict_x_from_y_readings": [1]}, "y"),
    ],
)
def test_refusals(fields, field):
    with pytest.raises(Refusal) as caught:
        run(**fields)
    assert caught.value.errors[0]["field"] == field

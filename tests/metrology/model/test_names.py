from labunc.metrology.model import names


def test_a_half_typed_model():
    found = names(["A = pi * r^2 * 1e3", "c = sqrt(질량 / A + $ r * (", "V *"])
    assert found == (["r", "질량", "V"], ["A", "c"], ["c"])


def test_pi_is_an_input_once_declared():
    assert names(["y = pi"], declared=["pi"]).inputs == ["pi"]

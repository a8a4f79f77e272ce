import pytest


@pytest.fixture(scope="session")
def document():
    """Build a decision document: u = 0.1 within ±1, simple acceptance, unless told otherwise."""

    def build(value=0, band=None, *, limits=None, rule=None, prior=None, **result):
        if "u_relative" not in result:
            result.setdefault("u", 0.1)
        return {
            "type": "decision",
            "result": {"value": value, **result},
            "specification": {"lower": -1, "upper": 1} if limits is None else limits,
            "rule": {"guard_band": band or {"method": "none"}, **(rule or {})},
            "prior": prior,
        }

    return build

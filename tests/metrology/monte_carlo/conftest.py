import pytest

from labunc.metrology import calculate


@pytest.fixture(scope="session")
def budget():
    """Each equation is an output. An input is (value, component, ...), or its readings."""

    def item(name, given):
        if isinstance(given, list):
            return {"name": name, "components": [{"kind": "readings", "values": given}]}
        value, *parts = given
        components = [p if isinstance(p, dict) else {"kind": "normal", "u": p} for p in parts]
        return {"name": name, "value": value, "components": components}

    def build(model, inputs, trials=10**6, seed=7, digits=2, **fields):
        equations = model.split("; ")
        return {
            "type": "budget",
            "model": equations,
            "outputs": [{"name": equation.split(" =")[0]} for equation in equations],
            "inputs": [item(name, given) for name, given in inputs.items()],
            "monte_carlo": {"trials": trials, "seed": seed, "digits": digits},
            **fields,
        }

    return build


@pytest.fixture(scope="session")
def simulated(budget):
    """The `monte_carlo` of y, with the messages of the warnings by code."""

    def run(*arguments, **fields):
        result = calculate(budget(*arguments, **fields))
        warnings = {warning["code"]: warning["message"] for warning in result["warnings"]}
        return result["outputs"]["y"]["monte_carlo"] | {"warnings": warnings}

    return run

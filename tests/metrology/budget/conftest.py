import pytest

from labunc.metrology import Refusal, calculate


def _input(name, given):
    if isinstance(given, dict):
        return {"name": name, **given}
    value, u, *unit = given
    item = {"name": name, "value": value, "components": [{"kind": "normal", "u": u}] if u else []}
    return item | dict(zip(("unit", "temperature"), unit, strict=False))


@pytest.fixture(scope="session")
def budget():
    """A document whose last equation is the output. An input is its fields, or (value, u, unit)."""

    def build(model, inputs, unit=None, **fields):
        equations = model.split("; ")
        return {
            "type": "budget",
            "model": equations,
            "outputs": [{"name": equations[-1].split(" =")[0], "unit": unit}],
            "inputs": [_input(name, given) for name, given in inputs.items()],
            **fields,
        }

    return build


@pytest.fixture(scope="session")
def output():
    """The first output's result, with the codes of the warnings."""

    def run(document):
        result = calculate(document)
        codes = {warning["code"] for warning in result["warnings"]}
        return next(iter(result["outputs"].values())) | {"warnings": codes}

    return run


@pytest.fixture(scope="session")
def refused():
    """The code and field of the first cause of a refusal."""

    def run(*arguments, by=calculate):
        with pytest.raises(Refusal) as caught:
            by(*arguments)
        return caught.value.errors[0]["code"], caught.value.errors[0]["field"]

    return run

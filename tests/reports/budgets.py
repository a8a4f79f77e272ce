"""Small budget documents, for the tests of reports."""


def budget(model, unit, *inputs):
    name = model.partition(" ")[0]
    outputs = [{"name": name, "unit": unit}]
    return {"type": "budget", "model": [model], "outputs": outputs, "inputs": list(inputs)}


def read(name, unit, values, step):
    parts = [{"kind": "readings", "values": values}, {"kind": "resolution", "step": step}]
    return {"name": name, "unit": unit, "per_sample": True, "components": parts}


def set_to(name, unit, value, u):
    parts = [{"kind": "normal", "u": u}]
    return {"name": name, "unit": unit, "value": value, "per_sample": True, "components": parts}

"""What holds for any text at all, on seeded random ones."""

import random

import pytest

from labunc.metrology import Refusal, calculate
from labunc.metrology.units import conversion_warnings, convert_value
from labunc.metrology.units.dsi import to_dsi
from labunc.metrology.units.explanation import explain
from labunc.metrology.units.reader import read_unit
from labunc.metrology.units.spellings import SYNONYMS
from labunc.metrology.units.vocabulary import SYMBOLS

COMMON = ["mg", "kg", "L", "mL", "m", "mm", "K", "°C", "%", "ppm", "Pa", "N", "s", "min", "dBm"]
ODD = ["10", "100", "0", "1e999", "N2", "dry", "as", "at 20 °C", "(g)", "HV", "deg", "√", "천", "@"]
JOINTS = ["/", "/", " ", " ", "·", ".", "*", "-", "", "^2 ", "-1 ", "³/", "(", ")", "^", "\n"]
UNKNOWN = ["zork", "Blivet", "시료분", "qq"]


def texts(seed, count):
    chance = random.Random(seed)
    pools = [COMMON, COMMON, ODD, sorted(SYMBOLS), sorted(SYNONYMS)]
    for _ in range(count):
        words = [chance.choice(chance.choice(pools)) for _ in range(chance.randint(1, 4))]
        yield words[0] + "".join(chance.choice(JOINTS) + word for word in words[1:])


def converted(given, wanted):
    try:
        return convert_value(200, given, wanted)
    except Refusal:
        return None


def times_one(unit):
    inputs = [{"name": "x", "value": 200, "unit": unit, "temperature": "difference"}]
    document = {"model": ["y = x * f"], "outputs": [{"name": "y"}]}
    inputs.append({"name": "f", "value": 1})
    return calculate({"type": "budget", "inputs": inputs, **document})["outputs"]["y"]


def test_converting_to_itself_is_the_identity():
    for text in texts(1, 2000):
        # The space keeps the two texts apart, so that both are read.
        assert convert_value(200, text, f"{text} ") == 200, text
        assert conversion_warnings(text, f"{text} ") == [], text
        assert to_dsi(text)
        assert all(notice.text() for notice in explain(text))


def test_a_product_with_one_keeps_the_number_and_the_typed_unit():
    for number, text in enumerate(texts(2, 300)):
        for unit in (text, f"{text} {UNKNOWN[number % len(UNKNOWN)]}"):
            output = times_one(unit)
            assert output["value"] == 200, unit
            assert output["unit"] == (unit.strip() if read_unit(unit).powers else None)


def test_an_unknown_word_never_changes_a_number():
    by_dimension, compared = {}, 0
    for number, given in enumerate(texts(3, 2000)):
        wanted = by_dimension.setdefault(read_unit(given).dimension, given)
        word = UNKNOWN[number % len(UNKNOWN)]
        assert converted(f"{given} {word}", given) is None, given
        with_word = converted(f"{given} {word}", f"{wanted} {word}")
        if with_word is not None and given != wanted:
            assert with_word == pytest.approx(converted(given, wanted)), (given, wanted)
            assert with_word == 200 or conversion_warnings(f"{given} {word}", f"{wanted} {word}")
            compared += 1
    assert compared > 300

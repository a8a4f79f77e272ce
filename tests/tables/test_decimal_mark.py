"""The laboratory's decimal mark settles what is typed, and never what has been kept."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from labunc.notices import Refusal
from labunc.tables import read_number, read_numbers, read_table, to_edit, to_keep

ASKED = "asked"


def outcome(read, *arguments, **options):
    try:
        return read(*arguments, **options)
    except Refusal as refusal:
        return ASKED if refusal.notices[0].code.startswith("ambiguous_") else refusal


def under_each_mark(read, text):
    return [outcome(read, text, mark) for mark in (None, ".", ",")]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("73,200", [ASKED, 73200, 73.2]),
        ("1.175", [1.175, 1.175, ASKED]),
        ("1,5", [1.5, 1.5, 1.5]),
        ("1.5", [1.5, 1.5, 1.5]),
        ("0,175", [0.175, 0.175, 0.175]),
        ("1.234,5", [1234.5, 1234.5, 1234.5]),
    ],
)
def test_one_number(text, expected):
    assert under_each_mark(read_number, text) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1,175\n1,155", [ASKED, [1175, 1155], [1.175, 1.155]]),
        ("1.175 1.155", [[1.175, 1.155], [1.175, 1.155], ASKED]),
        ("1,175; 980", [ASKED, [1175, 980], ASKED]),
        ("5; 5,120", [ASKED, ASKED, [5, 5.12]]),
        ("5.123; 5,120", [ASKED, ASKED, ASKED]),
        ("1,175; 1,15", [[1.175, 1.15]] * 3),
        ("73,200", [ASKED, [73200], [73.2]]),
        ("175,155", [ASKED, ASKED, [175.155]]),
        ("5,1", [ASKED, ASKED, [5.1]]),
    ],
)
def test_readings(text, expected):
    assert under_each_mark(read_numbers, text) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("n\tx\n1\t73,200", [ASKED, [73200], [73.2]]),
        ("n\tx\n1\t1.175", [[1.175], [1.175], ASKED]),
        ('n,x\n1,"73,200"', [ASKED, [73200], ASKED]),
        ("n,x\n1,1.175", [[1.175]] * 3),
        ("n;x\n1;73,200", [ASKED, ASKED, [73.2]]),
        ("n\tx\n1,5\t73,200", [[73.2]] * 3),
    ],
)
def test_a_file_that_speaks_against_the_mark_is_followed_or_asked_about(text, expected):
    def last_column(text, mark):
        return read_table(text, usual_mark=mark).columns[-1].values

    assert under_each_mark(last_column, text) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("73,200", ["73,200", "73200", "73.200"]),
        ("< 1,000", ["< 1,000", "< 1000", "< 1.000"]),
        ("±1,250 kg", ["±1,250 kg", "±1250 kg", "±1.250 kg"]),
        ("1.175", ["1.175", "1.175", ASKED]),
        ("1,175; 1,180", ["1,175; 1,180", "1175; 1180", "1.175; 1.180"]),
        ("1.175; 1.180", ["1.175; 1.180", "1.175; 1.180", ASKED]),
        ("20,0", ["20,0"] * 3),
        ("1,234.5", ["1,234.5"] * 3),
        ("1,175e3", ["1,175e3"] * 3),
        ("max(1,200)", ["max(1,200)"] * 3),
    ],
)
def test_what_is_kept(text, expected):
    assert under_each_mark(to_keep, text) == expected


NUMBERS = st.from_regex(r"-?[1-9][0-9]{0,3}([.,][0-9]{1,4})?", fullmatch=True)


@settings(derandomize=True, deadline=None, max_examples=200)
@given(
    st.lists(NUMBERS | st.sampled_from(["1,175", "1.175", "980"]), min_size=1, max_size=4),
    st.sampled_from(["; ", " ", ", ", "\n"]),
    st.sampled_from([".", ","]),
    st.sampled_from([None, ".", ","]),
)
def test_kept_readings_mean_what_was_typed_under_any_later_mark(numbers, between, mark, later):
    typed = between.join(numbers)
    try:
        meant = read_numbers(typed, mark)
    except Refusal:
        return
    kept = to_keep(typed, mark, is_list=True)
    assert read_numbers(kept) == meant
    saved_again = to_keep(to_edit(kept, later, is_list=True), later, is_list=True)
    assert read_numbers(saved_again) == meant

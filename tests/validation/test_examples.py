"""The shipped examples, on the real engine."""

import tomllib
from pathlib import Path

from labunc.validation import cases, comparison

FOLDER = Path(cases.__file__).with_name("examples")


def test_every_shipped_case_passes():
    fractions = []
    outcomes = comparison.run(cases.shipped(), fractions.append)
    failures = [(o["id"], f) for o in outcomes for f in o["figures"] if not f["passed"]]
    assert failures == []
    assert all(outcome["passed"] for outcome in outcomes)
    assert fractions == sorted(fractions)
    assert fractions[-1] == 1


def test_no_file_or_case_is_left_out():
    written = [
        entry["id"]
        for file in FOLDER.iterdir()
        for entry in tomllib.loads(file.read_text(encoding="utf-8"))["case"]
    ]
    assert sorted(written) == sorted(case.id for case in cases.shipped())


def test_each_case_has_a_source_and_titles_in_both_languages():
    for case in cases.shipped():
        assert case.source, case.id
        assert set(case.title) == set(case.subject) == {"en", "ko"}, case.id
        assert case.title["en"] != case.title["ko"], case.id

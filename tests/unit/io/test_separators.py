"""One detector serves tables and records, and differs only where their headers and cells do."""

import pytest

from isobase._io.separators import decimal_mark_of, separator_of
from isobase.errors import InputError


@pytest.mark.parametrize("is_record", [False, True])
@pytest.mark.parametrize("separator", [",", ";", "\t", "|", "，", " "])
def test_both_kinds_of_file_have_the_same_separators(separator, is_record):
    number = "1.5" if separator in ",，" else "1,5"
    assert separator_of([f"{row}{separator}{number}" for row in range(9)], is_record=is_record) == separator


def test_whole_pairs_are_refused_in_a_table_and_judged_by_their_counting_in_a_record():
    counting = [f"{row},5" for row in range(9)]
    with pytest.raises(InputError, match="add a header row"):
        separator_of(counting)
    assert separator_of(["n,Z", *counting]) == ","
    assert separator_of(counting, is_record=True) == ","
    assert separator_of([f"{row % 4},5" for row in range(9)], is_record=True) == " "


def test_a_note_in_a_table_may_hold_a_full_width_comma():
    assert separator_of(["A1,2.5,角部，已更换"] * 3) == ","
    assert separator_of(["0,02，2,5"] * 3, is_record=True) == "，"


@pytest.mark.parametrize(
    ("texts", "in_table", "in_record"),
    [(["1,500", "0,5"], ",", ","), (["1,500", "0.5"], ".", "."), (["1,500", "2,250"], None, ",")],
)
def test_other_numbers_settle_the_decimal_mark(texts, in_table, in_record):
    assert decimal_mark_of(texts, "\t") == in_table
    assert decimal_mark_of(texts, "\t", is_record=True) == in_record

import csv
import dataclasses
import io
import math
from typing import Annotated

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sample_result import sample_result

from isobase import report
from isobase._core.fields import table
from isobase._core.number_writing import number
from isobase._core.quantities import Dimension, Displacement, Force, Length, Positive
from isobase._core.spec import Spec
from isobase._core.unit_text import si_factor, si_unit
from isobase.analyses import Result
from isobase.models import Bearing
from isobase.motions import Record
from isobase.report.csv_files import as_csv
from isobase.report.formatting import cell, column, symbol
from isobase.report.tabulating import input_sheets, key_figure_sheets, table_sheet


def read_csv(frame):
    return list(csv.reader(io.StringIO(as_csv(frame).decode("utf-8-sig"), newline="")))


@pytest.mark.parametrize(
    ("value", "unit", "text"),
    [
        (0.123456, "mm", "123.5"),
        (1, "mm", "1,000"),
        (2.312e9, "kN/m", "2,312,000"),
        (3.92266, "g", "0.4"),
        (0.05, "%", "5"),
        (-1.1e-16, "m", "0"),
        (1e-15, "%", "1e-13"),
        (0.99999, "", "1"),
        (1.234e-12, "", "1.23e-12"),
        (20240101, "", "20240101"),
        (None, "mm", "–"),
        (math.nan, "mm", "–"),
        (pd.NA, "", "–"),
        (-math.inf, "", "-∞"),
        (True, "", "yes"),
    ],
)
def test_values_are_shown_in_their_unit(value, unit, text):
    assert cell(value, unit) == text


@given(st.floats(-1e300, 1e300))
def test_a_shown_number_keeps_three_figures(value):
    assert float(number(value).replace(",", "")) == pytest.approx(value, rel=5e-3, abs=1e-300)


@pytest.mark.parametrize("unit", ["mm", "kN*m", "kN/mm", "t*m^2", "g", "g^2*s", "kN*s/m", "deg", "MPa", "kJ"])
def test_the_si_unit_has_the_same_dimension_and_no_factor(unit):
    assert si_factor(si_unit(unit), like=unit) == pytest.approx(1)


def test_a_column_lines_up_but_keeps_small_values():
    assert column([1.5e3, -67.3e3, math.nan], "kN") == ["1.5", "-67.3", "–"]
    assert column([0.5, 2e-7]) == ["0.5", "2e-07"]


def test_a_wide_table_is_cut_into_blocks_that_repeat_the_rows_names():
    sheet = table_sheet("wide", pd.DataFrame([["x" * 14] * 13]), 60, "")
    assert sheet.blocks() == [[0, 1, 2, 3, 4, 5, 6], [0, 7, 8, 9, 10, 11, 12]]
    sheet = table_sheet("wide", pd.DataFrame([["both", n, *["x" * 14] * 7] for n in (1, 2)]), 60, "")
    assert sheet.blocks() == [[0, 1, 2, 3, 4, 5, 6, 7], [0, 1, 8]]


def test_a_value_in_an_unknown_unit_is_not_labelled_with_it():
    assert (cell(2.0, "furlong"), symbol("furlong"), si_unit("furlong")) == ("2", "SI", "SI")


def test_csv_is_si_with_every_digit():
    frame = table({"drop": [-0.1 / 3], "pga": [4.0], "damping": [0.05]}, drop="mm", pga="g", damping="%")
    assert read_csv(frame) == [["drop [m]", "pga [m/s^2]", "damping"], [repr(-0.1 / 3), "4.0", "0.05"]]
    frame.attrs["plain_headers"] = True
    assert read_csv(frame)[0] == ["drop", "pga", "damping"]


@pytest.mark.parametrize("kind", [object, "string", "category"])
@pytest.mark.parametrize("text", ["=1+1", "+A1", "-A1", "@SUM(A1)", "\t=1", " =1", "-1+1"])
def test_text_never_becomes_a_formula(text, kind):
    frame = pd.DataFrame({text: pd.Series([text], dtype=kind)})
    assert read_csv(frame) == [[f"'{text}"], [f"'{text}"]]
    assert frame.iloc[0, 0] == text


def test_negative_numbers_among_text_stay_numbers():
    assert read_csv(pd.DataFrame({"value": [-1.5, "-2e3", "B2"]}))[1:] == [["-1.5"], ["-2e3"], ["B2"]]


def test_excel_is_told_of_utf8_only_when_it_matters():
    assert as_csv(pd.DataFrame({"name": ["支座"]})).startswith(b"\xef\xbb\xbf")
    assert as_csv(pd.DataFrame({"name": ["A1"]})) == b"name\r\nA1\r\n"


def test_a_named_index_is_kept():
    frame = table({"name": ["A1"], "shear": [2e3]}, shear="kN").set_index("name")
    assert read_csv(frame) == [["name", "shear [N]"], ["A1", "2000.0"]]
    assert table_sheet("bearings", frame, 60, "").rows == [("A1", "2")]


def test_groups_of_one_kind_stand_side_by_side():
    single, groups = key_figure_sheets(sample_result())
    assert single.rows[:2] == [("peak drop", "123.5", "mm"), ("peak shear", "–", "kN")]
    assert [column.heading for column in groups.columns] == ["", "intact", "damaged"]
    assert groups.rows == [
        ("mean (kN)", "2.5", "–"),
        ("interval (kN)", "2 to 3", "1 to 1.5"),
        ("samples", "20", "18"),
    ]


def test_inputs_take_their_units_from_the_field_types():
    class Parts(Spec):
        gaps: tuple[Positive[Displacement], ...] | None
        inertia: Annotated[float, Dimension("t*m^2")]
        mixed: tuple[Length, Force]
        bearing: Bearing

    parts = Parts(gaps=[0.1, 0.25], inertia=5e3, mixed=(1, "2 kN"), bearing=Bearing(k1="9262.5 kN/m"))
    assert input_sheets("", parts)[0].rows == [
        ("gaps", "100, 250", "mm"),
        ("inertia", "5", "t·m²"),
        ("mixed", "1; 2,000", "SI"),
        ("bearing.k1", "9,262.5", "kN/m"),
    ]


def test_the_text_summary_has_the_answer_figures_and_warnings_but_no_table():
    result = sample_result(problem="2 samples failed")
    for text in (str(result), repr(result)):
        for expected in ("INCOMPLETE: 2 samples failed", "drops 123 mm", "123.5 mm", "A1 is in tension"):
            assert expected in text
        assert "1500.25" not in text
        assert len(text.splitlines()) < 25


def test_a_name_cannot_send_codes_to_the_terminal():
    text = report.as_text(Record([0.0, 4.903325], 0.01, name="a\x1b[2Jb"))
    assert "a\\x1b[2Jb" in text
    assert "0.5 g" in text


def test_a_notebook_gets_small_tables_and_escaped_text():
    page = sample_result()._repr_html_()
    assert ">-1.5<" in page
    assert "101 rows" in page
    assert "&lt;script&gt;" in page
    assert "<script" not in page


def test_the_text_summary_repeats_no_sentence_and_has_no_interval_without_its_value():
    @dataclasses.dataclass(frozen=True, kw_only=True, eq=False)
    class Indexed(Result):
        index: float | None
        index_interval: tuple[float, float] = (1.5, 7.5)
        reason: str = "There is no index."

        def answer(self):
            return [self.reason]

    assert str(Indexed(index=None)).count("There is no index.") == 1
    assert "7.5" not in str(Indexed(index=None))
    assert "1.5 to 7.5" in str(Indexed(index=2.0))

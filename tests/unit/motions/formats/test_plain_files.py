"""Plain text, CSV and workbooks, laid out in the many ways that people have them."""

import numpy as np
import pytest
from record_samples import (
    DT,
    EAST,
    NORTH,
    ONE_COLUMN,
    PAIRS,
    ROWS,
    TIMES,
    UP,
    columns,
    peak,
    peer,
    saved,
    workbook,
    wrapped,
)

from isobase.analyses import TimeHistory
from isobase.errors import InputError
from isobase.motions import read_components, read_record

VELOCITY = np.r_[0, np.cumsum(NORTH[1:] + NORTH[:-1]) * DT / 2]
SPACED = PAIRS.replace(",", " ")

STATE_THE_STEP = {
    "semicolons and decimal commas": PAIRS.replace(",", ";").replace(".", ","),
    "blanks and decimal commas": SPACED.replace(".", ","),
    "times from one step on": columns("%.2f %.1f", TIMES + DT, NORTH),
    "times in single precision": columns("%.7f %.1f", np.float32(TIMES + 100), NORTH),
    "times in milliseconds": "Time (ms),a\n" + columns("%.0f,%.1f", 1000 * TIMES, NORTH),
    "row numbers": columns("%d,%.2f,%.1f", range(43), TIMES, NORTH),
    "time last": columns("%.1f,%.2f", NORTH, TIMES),
    "several pairs a line": wrapped(np.c_[TIMES, NORTH].ravel(), "%9.2f", 6),
    "touching numbers": columns("%.2f%+.1f", TIMES, NORTH),
    "Fortran exponents": columns("%.3E %.4E", TIMES, NORTH).replace("E", "D"),
    "count and step above times": "43 0.02\n" + SPACED,
    "step and wrong count above times": "0.02 50\n" + SPACED,
    "count above times": "43\n" + SPACED,
    "count and step above a column": "43 0.02\n" + ONE_COLUMN,
    "count and step on two lines": "43\n0.02\n" + ONE_COLUMN,
    "step and count on two lines": "0.02\n43\n" + ONE_COLUMN,
    "count and step above rows": "43, 0.02\n" + wrapped(NORTH, "%8.1f", 5),
    "RspMatch": "  Time history matched to spectrum:a.tgt\n   43      0.0200      10\n"
    + wrapped(NORTH, "%14.5E", 5),
    "RspMatch in one column": "Seed\n43 0.02 0\n" + ONE_COLUMN,
    "RspMatch with three a line": "Seed\n43 0.02 10\n" + wrapped(NORTH, "%14.5E", 3),
    "an exponent without its E": "43 0.02 5\n"
    + wrapped(NORTH, "%14.5E", 5).replace("0.00000E+00", "0.12345-101"),
    "samples a second": "Recorded at 50 samples/sec\n" + ONE_COLUMN,
    "a step beside the recorder's rate": "Recorded at 200 sps, dt = 0.02\n" + ONE_COLUMN,
    "a Spanish step": "Intervalo de muestreo (s): 0.02\n" + ONE_COLUMN,
    "a Spanish rate": "Frecuencia de muestreo: 50 muestras/s\n" + ONE_COLUMN,
    "seconds in the cells": "time,acc\n" + columns("%.2f s,%.1f", TIMES, NORTH),
    "milliseconds in the cells": columns("%.0fms\t%.1f", 1000 * TIMES, NORTH),
    "two units of time": "".join(f"{t:g} s;{a}\n" if t > 0.5 else f"{1000 * t:g} ms;{a}\n" for t, a in ROWS),
    "negatives in brackets": "".join(
        f"{t:.2f},({-a})\n" if a < 0 else f"{t:.2f},{abs(a)}\n" for t, a in ROWS
    ),
    "columns numbered in brackets": "(1),(2)\n" + PAIRS,
    "a rate": "Sampling rate: 50 Hz\n" + ONE_COLUMN,
    "a step in milliseconds": "% time step = 20 ms\n" + ONE_COLUMN,
    "a step with a decimal comma": "dt=0,02\n" + ONE_COLUMN.replace(".", ","),
    "one column with decimal commas": "0,02\n43\n" + ONE_COLUMN.replace(".", ","),
    "an open quote in the title": 'A 5" gauge,"El Centro\n' + PAIRS,
    "tabs that line numbers up": "".join(f"{t:.2f}\t{chr(9) * (a > 0)}{a}\n" for t, a in ROWS),
    "one long line": "dt 0.02\n" + wrapped(NORTH, "%.1f,", 43),
    "two values a line": "dt=0.02\n" + wrapped(NORTH, "%8.1f", 2),
    "fields that touch without a sign": "dt=0.02\n" + wrapped(NORTH, "%7.3f", 10),
    "velocity beside it": columns("%.2f %.1f %.4f", TIMES, NORTH, VELOCITY),
    "velocity labelled v": "t,a,v\n" + columns("%.2f,%.1f,%.4f", TIMES, NORTH, VELOCITY),
    "a Chinese header": "$时间间隔为0.02s 特征周期0.35s 剪切波速度 250m/s\n" + ONE_COLUMN,
    "a rule and a footer": "Magnitude: N/A\n*****\n" + SPACED + "-----\nEnd of data\n",
    "a title that starts with a number": "1940 El Centro\n" + SPACED,
    "matched to a spectrum": "Matched to the design spectrum\n" + SPACED,
    "numbers stored as text": workbook(Sheet1=[map(str, row) for row in ROWS]),
    "away from the corner": workbook(Sheet1=[["Title"], [], *((None, t, None, a) for t, a in ROWS)]),
    "in rows": workbook(Sheet1=[TIMES.tolist(), NORTH.tolist()]),
    "on a later sheet": workbook(Notes=[["From the site report"]], Data=ROWS),
    "a note beside it": workbook(Sheet1=[(NORTH[0], None, "dt", DT), *([a] for a in NORTH[1:])]),
}
STATE_THE_UNIT = {
    "in the cells": columns("%.2f s,%.1f gal", TIMES, NORTH),
    "in cells between blanks": "Time Acc\n" + columns("%.2f s  %.3f m/s^2", TIMES, NORTH / 100),
    "in cells with decimal commas": columns("%.2f s %.1f cm/s²", TIMES, NORTH).replace(".", ","),
    "in one column of cells": "dt = 0,02 s\n" + wrapped(NORTH, "%.1f gal", 1).replace(".", ","),
    "in cells along the lines": "dt = 0.02 s\n" + wrapped(NORTH, " %.1fgal", 5),
    "in the cells and the label": "t (s),a (cm/s2)\n" + columns("%.2f s,%.1f Gal", TIMES, NORTH),
    "in cells of two units": "".join(
        f"{t:.2f},{a} gal\n" if a > 0 else f"{t:.2f},{a / 100} m/s2\n" for t, a in ROWS
    ),
    "in cells beside a velocity": columns("%.2f s,%.1f cm/s,%.1f gal", TIMES, EAST, NORTH),
    "in a workbook's cells": workbook(Sheet1=[(f"{t:.2f} s", f"{a} gal") for t, a in ROWS]),
    "in a label": "time,acc_gal\n" + PAIRS,
    "after a slash": "时间/s,加速度/(cm/s²)\n" + PAIRS,
    "in a row of units": "Time,Acceleration\ns,cm/s2\n" + PAIRS,
    "in a comment": "# Units: cm·s⁻²\n# g = 9.81 m/s2\n" + PAIRS,
    "in a title of two words": "Acceleration(gal) record\n" + SPACED,
    "in prose": "Time in sec, acceleration in gal\n" + SPACED,
    "by a peak that is the data's": f"PGA = {peak(NORTH)} gal\n" + PAIRS,
    "not by a peak in another unit": f"PGA = {peak(NORTH) / 981:.3f} g\nTime (s),Acc (cm/s^2)\n" + PAIRS,
    "beside other quantities": "Time [sec]\tAcceleration [cm/sec2]\tTime [sec]\tVelocity [cm/sec]\n"
    + columns("%.2f\t%.1f\t%.2f\t%.1f", TIMES, NORTH, TIMES, EAST),
    "a network's header above times": "".join(peer().splitlines(True)[:4]).replace("OF G", "OF GAL") + SPACED,
}


def assert_is_north(record):
    assert record.dt == DT
    assert record.acceleration == pytest.approx(NORTH / 100)


@pytest.mark.parametrize("layout", STATE_THE_STEP)
def test_a_layout_that_states_its_step(tmp_path, layout):
    assert_is_north(read_record(saved(tmp_path, STATE_THE_STEP[layout]), units="gal"))


@pytest.mark.parametrize("layout", STATE_THE_UNIT)
def test_a_layout_that_states_its_unit(tmp_path, layout):
    assert_is_north(read_record(saved(tmp_path, STATE_THE_UNIT[layout])))


@pytest.mark.parametrize(
    "header",
    [
        "",
        "Digitised by G. Smith",
        "PGA = 0.32 g",
        "Time,Acc (0.1 gal)",
        "Units: g\nUnits: gal",
        "Gain 1.25 V/g",
        "ElCentro 0.4g",
        "Peak (g),0.32",
    ],
)
def test_a_unit_is_never_guessed(tmp_path, header):
    with pytest.raises(InputError, match=r"states no unit \(give units"):
        read_record(saved(tmp_path, f"{header}\n{PAIRS}"))


@pytest.mark.parametrize(
    "content", [ONE_COLUMN, columns("%d %.1f", range(43), NORTH), "Step 1\n" + ONE_COLUMN]
)
def test_a_step_is_never_guessed(tmp_path, content):
    with pytest.raises(InputError, match=r"states no time step \(give dt"):
        read_record(saved(tmp_path, content), units="gal")
    assert_is_north(read_record(saved(tmp_path, content), units="gal", dt="20 ms"))


def test_what_the_file_states_outranks_the_options(tmp_path):
    record = read_record(saved(tmp_path, "t,a (gal)\n" + PAIRS), units="g", dt=0.01)
    assert_is_north(record)
    assert len(record.warnings) == 2


def test_columns_without_times_are_components_and_not_successive_samples(tmp_path):
    records = read_components(saved(tmp_path, columns("%.1f %.1f %.1f", NORTH, EAST, UP)), units="gal", dt=DT)
    assert np.array([each.acceleration for each in records]) == pytest.approx(
        np.array([NORTH, EAST, UP]) / 100
    )


def test_times_printed_with_too_few_digits_are_still_even(tmp_path):
    record = read_record(saved(tmp_path, columns("%.2f %.1f", TIMES / 4, NORTH)), units="gal")
    assert (record.dt, record.samples, record.warnings) == (0.005, 43, ())


def test_a_missing_row_keeps_the_step_and_is_told(tmp_path):
    rows = PAIRS.splitlines(True)
    record = read_record(saved(tmp_path, "".join(rows[:21] + rows[22:])), units="gal")
    assert (record.dt, record.samples) == (DT, 43)
    assert "the longest after 0.4 s" in record.warnings[0]


@pytest.mark.parametrize(
    ("line", "text", "message"),
    [
        (1, "0.00,abc", "line 1: 'abc' is not a number"),
        (1, "0.00,", "line 1 has 1 values"),
        (9, "0.16,NaN", "line 9: 'NaN' is not a number"),
        (9, "0.16,", "line 9 has 1 values"),
        (9, "0.16,1,5", "line 9 has 3 values"),
        (9, "0.06,1.5", "time does not advance from 0.14 to 0.06"),
        (43, "0.84,#DIV/0!", "line 43: '#DIV/0!' is not a number"),
    ],
)
def test_a_faulty_row_is_named_and_never_skipped(tmp_path, line, text, message):
    rows = PAIRS.splitlines()
    rows[line - 1] = text
    with pytest.raises(InputError, match=message):
        read_record(saved(tmp_path, "\n".join(rows)), units="gal")


@pytest.mark.parametrize(("units", "scale", "size"), [("g", 1, "large"), ("gal", 1e-3, "small")])
def test_a_peak_that_is_implausible_for_its_unit_is_a_warning(tmp_path, units, scale, size):
    record = read_record(saved(tmp_path, columns("%.2f %.4f", TIMES, scale * NORTH)), units=units)
    assert f"implausibly {size}" in record.warnings[0]


@pytest.mark.parametrize(
    ("name", "header", "is_vertical"),
    [
        *(
            (name, "", True)
            for name in (
                "RSN6_ELC-UP.csv",
                "kobe_UD.txt",
                "a.UD2",
                "竖向.txt",
                "RSN8_SJCDWN_1.txt",
                "1_V.cor.acc",
            )
        ),
        *((name, "", False) for name in ("Upland.txt", "mud_creek.txt", "kobe_v2.txt", "GROUP.txt", "a.V2")),
        *(
            ("a.txt", header, True)
            for header in ("Station: TOLMEZZO(UP)", "$竖向", "Vertical component", "t,az")
        ),
        *(("a.txt", header, False) for header in ("Scaled up to the code level", "Comp: NS, vertical array")),
    ],
)
def test_a_vertical_is_known_by_its_name_or_its_words(tmp_path, name, header, is_vertical):
    record = read_record(saved(tmp_path, f"{header}\n{PAIRS}", name), units="gal")
    assert (record.direction == "vertical") == is_vertical


@pytest.mark.parametrize(
    ("header", "direction"),
    [
        *((f"Orientation : {label}", "vertical") for label in ("UP", "Z", "U/D", "DOWN", "verticale")),
        *((f"t,{label}", "vertical") for label in ("AccU", "Zacc", "CNZ", "U/D", "Düşey")),
        *((text, "vertical") for text in ("Componente: V", "channel = HNZ", "Axis,Z", "成分：UD")),
        ("Orientation: 0\nChannel: HNZ", "vertical"),
        ("Orientation: 0\nThe vertical sensor", "vertical"),
        *(
            (text, "horizontal")
            for text in ("Orientation: WE", "# SID: XX_MADE_00_HNE", "XX.MADE..HN1", "t,Norte")
        ),
        *(
            (text, "unknown")
            for text in ("Channel: 3", "Component 1", "Orientation: 500", "Sampled at 1 MHz")
        ),
    ],
)
def test_a_header_or_a_label_gives_the_direction(tmp_path, header, direction):
    assert read_record(saved(tmp_path, f"{header}\n{PAIRS}"), units="gal").direction == direction


@pytest.mark.parametrize("labels", ["1,2,3", "0,1,2", "HN1,HN2,HN3"])
def test_numbered_channels_are_not_taken_for_horizontals(tmp_path, labels):
    content = f"time,{labels}\n" + columns("%.2f,%.1f,%.1f,%.1f", TIMES, UP, NORTH, EAST)
    assert [each.direction for each in read_components(saved(tmp_path, content), units="gal")] == [
        "unknown"
    ] * 3


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("t,a (g)\n" + columns("%.2f,%.1f gal", TIMES, NORTH), r"'a \(g\)' has cells in gal"),
        ("t (ms),a\n" + columns("%.2f s,%.1f", TIMES, NORTH), "has cells in s"),
        (columns("%.2f s,%.1f cm/s", TIMES, NORTH), "holds velocity"),
        (columns("%.2f,%.1f gal", TIMES, NORTH) + "0.86,1 cm/s\n", "line 44: '1 cm/s' is not a number"),
        (columns("%.2f,%.1f gal", TIMES, NORTH) + "0.86,0.1 g\n0.88,2\n", "line 45: 2 has no unit"),
        (wrapped(NORTH[:5], "%.1f gal", 1) + ONE_COLUMN, "units up to line 5 only"),
    ],
    ids=range(6),
)
def test_units_in_cells_that_do_not_fit_are_refused(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read_record(saved(tmp_path, content), units="gal")


def test_labels_are_found_above_later_remarks(tmp_path):
    content = "# time(sec) N-S(cm/s/s) U-D(cm/s/s)\n# Site factors were applied later\n"
    records = read_components(saved(tmp_path, content + columns("%.2f %.1f %.1f", TIMES, NORTH, UP)))
    assert_is_north(records[0])
    assert [each.direction for each in records] == ["horizontal", "vertical"]


def test_one_row_under_labels_is_not_a_history(tmp_path):
    with pytest.raises(InputError, match="fewer than two samples"):
        read_record(saved(tmp_path, "time,NS,EW,UD\n0,61.6,218.2,-90.8\n"), units="gal", dt=DT)


def test_a_step_that_rspmatch_may_have_rounded_is_a_warning(tmp_path):
    record = read_record(saved(tmp_path, "Seed\n43 0.0012 10\n" + ONE_COLUMN), units="gal")
    assert "0.0012 s may have been rounded" in record.warnings[0]


def test_sheets_are_components_named_after_them(tmp_path):
    records = read_components(saved(tmp_path, workbook(NS=ROWS, UD=ROWS)), units="gal")
    assert [(each.component, each.direction) for each in records] == [
        ("NS", "horizontal"),
        ("UD", "vertical"),
    ]


@pytest.mark.parametrize("first", ["0.5x", "O.5", "ï»¿0.5", "0.5 g", "0.5 # start", "-", "43"])
def test_a_first_line_that_may_be_a_sample_is_never_dropped_in_silence(tmp_path, first):
    record = read_record(saved(tmp_path, f"{first}\n{ONE_COLUMN}"), units="gal", dt=DT)
    assert_is_north(record)
    assert any("not for a sample" in text for text in record.warnings)


def test_a_first_row_that_fits_the_times_is_a_sample_though_it_looks_like_a_step_and_a_count(tmp_path):
    text = columns("%.2f,%.1f", DT * np.arange(1, 45), np.r_[43, NORTH])
    assert read_record(saved(tmp_path, text), units="gal").samples == 44


def test_a_garbled_header_is_among_the_records_warnings(tmp_path):
    record = read_record(saved(tmp_path, f"# Спитак 1988 г.\n{PAIRS}".encode("cp1251")), units="gal")
    assert any("may be garbled" in text for text in record.warnings)


def test_the_user_overrules_a_name_that_suggests_a_vertical_but_not_a_header(tmp_path):
    table = {"file": saved(tmp_path, PAIRS, "scaled-up.csv"), "units": "gal"}
    with pytest.raises(InputError, match='direction = "horizontal"'):
        TimeHistory(x=table)
    assert_is_north(TimeHistory(x={**table, "direction": "horizontal"}).x)
    with pytest.raises(InputError, match="vertical by its own header"):
        read_record(saved(tmp_path, "time,UD (gal)\n" + PAIRS), direction="horizontal")

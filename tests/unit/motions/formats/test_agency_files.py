"""ASA, BHRC and RENADIC files as their agencies deliver them, against the motion written in them."""

import numpy as np
import pytest
from record_samples import DT, EAST, NORTH, TIMES, UP, asa, bhrc, peak, renadic, saved

from isobase.errors import InputError
from isobase.motions import read_components

NINE = [
    (label, gals / level)
    for level in (1, 2, 4)
    for label, gals in (("N00E", NORTH), ("V", UP), ("S90W", EAST))
]


@pytest.mark.parametrize(
    ("channels", "options"),
    [
        ([("N90E;", EAST), ("N00E;", NORTH), ("V;+", UP)], {}),
        ([("120", NORTH)], {}),
        (NINE, {"form": "%10.4f"}),
        ([("V", UP), ("N00E", NORTH[:30]), ("N90E", EAST)], {}),
        ([("N00E", NORTH), ("N90E", EAST)], {"form": "%10.5f"}),
        ([("V", UP)], {"decimation": 2, "rate": 100}),
        ([("V", UP)], {"decimation": 2}),
    ],
    ids=["signs", "one", "nine", "one ends early", "touching", "recorder's rate", "file's rate"],
)
def test_asa_channels(tmp_path, channels, options):
    records = read_components(saved(tmp_path, asa(channels, **options).encode("cp1252")))
    for record, (label, gals) in zip(records, channels, strict=True):
        assert record.acceleration == pytest.approx(gals / 100)
        assert (record.dt, record.warnings) == (DT, ())
        assert record.direction == ("vertical" if label[0] == "V" else "horizontal")


def test_asa_takes_the_rate_where_the_interval_is_rounded(tmp_path):
    assert read_components(saved(tmp_path, asa(rate=80)))[0].dt == 0.0125


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        (asa() + "      0.00      0.00      0.00\n", "states 43 samples, but 44"),
        (asa().replace(f"/{-peak(UP)}", "/50.0"), "states a peak of 50"),
        (asa().replace("BUENA", "REGISTRO NO CONFIABLE"), "doubts its quality"),
        (renadic().replace("G/10", "G"), "states a peak of"),
        (bhrc().replace("=     43", "=     42").replace("0.860", "0.840"), "states 42 samples, but 43"),
        (bhrc().partition("/&")[0], "has 3 channels, but the file holds only 1"),
    ],
    ids=range(6),
)
def test_what_the_header_claims_is_checked(tmp_path, content, warning):
    assert any(warning in text for text in read_components(saved(tmp_path, content))[0].warnings)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (asa().replace("/V/N90E", "/N90E/V"), "its columns are headed V/N90E/N00E"),
        (asa().replace("/0.020", "/0.010"), "50 samples a second, but a step of 0.010"),
        (asa().replace("Gal (cm/s/s)", "cm/s"), "holds velocity"),
        (asa(decimation=5, rate=100), "states no time step"),
        (bhrc(rate=200), "states no time step"),
        (renadic().replace("--\nUNCORRECTED", "--\n#NCORRECTED", 1), "lacks the title of the channel"),
        (renadic().replace("     0.000     0.000\n ", " ", 1), "lacks some of the 100 integers and 50 reals"),
    ],
    ids=range(7),
)
def test_a_header_that_cannot_be_trusted_is_an_error(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read_components(saved(tmp_path, content))


@pytest.mark.parametrize("content", [asa(), bhrc(), renadic()], ids=["asa", "bhrc", "renadic"])
@pytest.mark.parametrize("part", [0.2, 0.5, 0.75, 0.95])
def test_a_file_that_is_cut_short_is_an_error(tmp_path, content, part):
    with pytest.raises(InputError, match="cut short"):
        read_components(saved(tmp_path, content[: int(part * len(content))]), units="g", dt=DT)


def test_bhrc_without_a_rate_takes_the_step_from_its_duration(tmp_path):
    assert [each.dt for each in read_components(saved(tmp_path, bhrc(rate=0)))] == [DT] * 3


def test_renadic_times_from_100_seconds_touch_the_samples(tmp_path):
    record = read_components(saved(tmp_path, renadic(times=TIMES + 99.6, form="%7.3f")))[0]
    assert record.dt == DT
    assert record.acceleration == pytest.approx(EAST / 100, abs=5e-4)


def test_a_misprinted_third_axis_is_horizontal_and_a_clock_channel_is_not(tmp_path):
    axes = [("EW", EAST), ("NZ", NORTH), ("Z", UP)]
    with_clock = [("L", EAST), ("T", NORTH), ("V", UP), ("INTC", 0 * UP)]
    for channels, last in ((axes, []), (with_clock, ["unknown"])):
        records = read_components(saved(tmp_path, renadic(channels)))
        assert [each.direction for each in records] == ["horizontal", "horizontal", "vertical", *last]


def test_uneven_pairs_are_interpolated_and_their_count_is_no_fault(tmp_path):
    times = np.cumsum(np.r_[0, np.tile([0.011, 0.027, 0.02], 14)])
    record = read_components(saved(tmp_path, renadic(times=times)))[0]
    assert record.acceleration == pytest.approx(np.interp(record.times, times, EAST / 100), abs=1e-6)
    assert ["uneven" in text for text in record.warnings] == [False, True]

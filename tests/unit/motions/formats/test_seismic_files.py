"""SAC, SLIST and TSPAIR files, against the motion written in them, and the advice on other binary files."""

import gzip

import numpy as np
import pytest
from record_samples import DT, EAST, NORTH, TIMES, UP, peak, sac, saved, timeseries

from isobase.errors import InputError
from isobase.motions import read_components, read_record

SAC_FORMS = pytest.mark.parametrize("form", ["<", ">", "text"])
LAYOUTS = pytest.mark.parametrize("layout", ["SLIST", "TSPAIR"])


@SAC_FORMS
@pytest.mark.parametrize(
    "fields",
    [
        {"depmax": peak(NORTH)},
        {"delta": 0.020000001},
        {"nvhdr": 7, "data": np.r_[NORTH, np.zeros(22)]},
        {"leven": 0, "delta": -12345, "data": np.r_[NORTH, TIMES]},
    ],
    ids=["usual", "rounded step", "footer", "with times"],
)
def test_sac_gives_its_motion(tmp_path, form, fields):
    footer = bytes(88) if form != "text" and "nvhdr" in fields else sac(form)[:0]
    record = read_record(saved(tmp_path, sac(form, **fields) + footer), units="gal")
    assert record.acceleration == pytest.approx(NORTH / 100)
    assert (record.dt, record.component, record.warnings) == (DT, "HNN", ())


@SAC_FORMS
@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({}, r"states no unit \(give units.*nm/s\^2.*peaks at 310"),
        ({"idep": 6}, "holds displacement"),
        ({"idep": 7}, "holds velocity"),
        ({"idep": 50}, r"raw output \(volts\)"),
        ({"iftype": 3}, "holds a spectrum"),
        ({"npts": 50}, "cut short: it has 43 of its 50"),
        ({"data": np.r_[NORTH[:-1], np.nan]}, "is not a number"),
    ],
)
def test_sac_is_refused_or_its_unit_is_asked_for(tmp_path, form, fields, message):
    with pytest.raises(InputError, match=message):
        read_record(saved(tmp_path, sac(form, **fields)))


@pytest.mark.parametrize(
    ("fields", "units", "warning"),
    [
        ({"idep": 5}, "gal", "does not say that it is acceleration"),
        ({"idep": 5, "channel": "BHE"}, "gal", "a seismometer's channel"),
        ({"idep": -12345, "data": NORTH.round()}, "gal", "raw counts"),
        ({"channel": "HN3"}, "gal", "does not tell whether it is horizontal"),
        ({"scale": 0.5}, "gal", "SCALE of 0.5 was not applied"),
        ({"npts": 40}, "gal", "3 numbers beyond"),
        ({"depmax": peak(NORTH)}, "nm/s^2", "implausibly small"),
    ],
)
def test_a_doubt_about_sac_is_a_warning(tmp_path, fields, units, warning):
    assert any(warning in text for text in read_record(saved(tmp_path, sac(**fields)), units=units).warnings)


@pytest.mark.parametrize(
    ("channel", "cmpinc", "direction"),
    [
        ("HNZ", -12345, "vertical"),
        ("HN1", 0, "vertical"),
        ("HN3", 90, "horizontal"),
        ("-12345", 180, "vertical"),
        ("HNE", 0, "horizontal"),
        ("-12345", -12345, "unknown"),
    ],
)
def test_sac_direction(tmp_path, channel, cmpinc, direction):
    assert (
        read_record(saved(tmp_path, sac(channel=channel, cmpinc=cmpinc)), units="gal").direction == direction
    )


@LAYOUTS
@pytest.mark.parametrize(
    ("unit", "message"),
    [
        ("Counts", "raw output.*change Counts to M/S"),
        ("M/S", "velocity"),
        ("NM", "displacement"),
        ("PA", "'PA'"),
    ],
)
def test_a_timeseries_of_another_quantity_is_refused_even_with_a_unit_given(tmp_path, layout, unit, message):
    with pytest.raises(InputError, match=message):
        read_record(saved(tmp_path, timeseries(layout, unit=unit)), units="g")


@LAYOUTS
def test_a_timeseries_without_a_unit_asks_for_it(tmp_path, layout):
    path = saved(tmp_path, timeseries(layout, values=NORTH, unit=""))
    with pytest.raises(InputError, match=r"states no unit \(give units, [^(]*$"):
        read_record(path)
    assert read_record(path, units="gal").acceleration == pytest.approx(NORTH / 100)


@LAYOUTS
def test_traces_that_are_left_out_or_in_parts_are_told(tmp_path, layout):
    content = (
        timeseries(layout) + timeseries(layout, "HHZ", UP, "M/S") + timeseries(layout, values=EAST / 100)
    )
    first, second = read_components(saved(tmp_path, content))
    assert second.acceleration == pytest.approx(EAST / 100)
    assert "left out XX_MADE__HHZ_D: it holds velocity" in first.warnings[0]
    assert "comes in 2 parts" in first.warnings[1]


@LAYOUTS
def test_a_timeseries_that_is_cut_short_is_an_error(tmp_path, layout):
    with pytest.raises(InputError, match=r"cut short: XX_MADE__HNN_D has \d+ of its 43"):
        read_record(saved(tmp_path, "".join(timeseries(layout).splitlines(True)[:-2])))


@pytest.mark.parametrize(
    ("channels", "directions"),
    [(("HNZ", "HN2", "HN3"), ["vertical", "horizontal", "horizontal"]), ("012", ["unknown"] * 3)],
)
def test_numbered_channels_are_horizontal_only_beside_a_vertical(tmp_path, channels, directions):
    content = "".join(timeseries("SLIST", channel) for channel in channels)
    assert [each.direction for each in read_components(saved(tmp_path, content))] == directions


@LAYOUTS
def test_a_trace_with_a_damaged_header_is_not_lost(tmp_path, layout):
    with pytest.raises(InputError, match="lacks the source, the count or the rate on line 1"):
        read_components(saved(tmp_path, timeseries(layout)[3:] + timeseries(layout, "HNZ")))


def test_tspair_times_must_agree_with_the_rate(tmp_path):
    with pytest.raises(InputError, match="line 3: its time does not follow"):
        read_record(saved(tmp_path, timeseries("TSPAIR").replace("50 sps", "100 sps")))


@pytest.mark.parametrize(
    ("content", "advice"),
    [
        (b"000001D MADE   HNZXX\x07\xd3" + bytes(490), "miniSEED.*remove_response"),
        (b"000001D MADE   HNZXX\xd3\x07" + bytes(490), "miniSEED.*remove_response"),
        (b"000001V 010" + b" " * 500, "SEED volume.*remove_response"),
        (b"K\x01\x01\x14\0\0\0\x01" + bytes(8) + b"KMI", "Kinemetrics.*apply_calib"),
        (gzip.compress(b"0.1\n0.2\n"), "archive.*unpack it"),
        (bytes(range(256)) * 4, "not text, a workbook or a SAC file.*ObsPy"),
    ],
    ids=range(6),
)
def test_other_binary_files_get_advice_for_their_kind(tmp_path, content, advice):
    with pytest.raises(InputError, match=advice):
        read_record(saved(tmp_path, content))

"""Every format gives back the motion that was written in it."""

import re

import numpy as np
import pytest
import record_samples as samples
from hypothesis import given, settings
from hypothesis import strategies as st
from record_samples import DT, NORTH, SAMPLES, TIMES, UP, saved

from isobase.errors import InputError
from isobase.motions import read_components, read_record


@pytest.mark.parametrize("name", SAMPLES)
def test_a_format_gives_its_components_with_no_option_and_no_warning(tmp_path, name):
    content, expected = SAMPLES[name]
    records = read_components(saved(tmp_path, content, "any.AT2"))
    for record, gals in zip(records, expected, strict=True):
        assert record.acceleration == pytest.approx(gals / 100, abs=1e-6)
        assert record.dt == DT
        assert ["uncorrected" in text for text in record.warnings] == [True] * (name in ("bhrc", "renadic"))
        assert (record.direction == "vertical") == (gals is UP)


@pytest.mark.parametrize("name", [name for name, (content, _) in SAMPLES.items() if isinstance(content, str)])
@pytest.mark.parametrize(
    "resaved",
    [
        lambda text: text.replace("\n", "\r"),
        lambda text: text.replace("\n", "  \r\n").encode("utf-16"),
        lambda text: re.sub(r"(?<=[a-z]) (?=[a-z])", "\xa0", text, flags=re.IGNORECASE),
        lambda text: ("\n" + text.rstrip()).encode("utf-8-sig"),
    ],
)
def test_encoding_and_line_ends_change_nothing(tmp_path, name, resaved):
    content = SAMPLES[name][0]
    assert read_components(saved(tmp_path, resaved(content))) == read_components(saved(tmp_path, content))


@pytest.mark.parametrize(
    "content",
    [
        *(
            samples.peer(component=label)
            for label in ("UP", "DWN", "V", "Z", "V1", "HNZ", "UP (USGS 117)", "V, (CWB)")
        ),
        samples.knet("U-D"),
        samples.knet("6"),
        samples.esm("HGZ"),
        samples.smc(inclination=0),
        samples.cosmos(azimuth=400),
        samples.csmnc("UD"),
        samples.esm("HNU"),
        samples.peer().replace("Madeup-01, 1/2/2003, Upper Dam, 180", "Upper Dam vertical"),
        samples.itaca("UP"),
        samples.asa([("+V", UP)]),
        samples.renadic([("Z", UP)]),
        samples.timeseries("SLIST", "CNZ"),
        samples.timeseries("SLIST", "H_N_Z").replace("_D,", ","),
    ],
    ids=lambda content: content[:8],
)
def test_a_vertical_is_known_by_its_header(tmp_path, content):
    assert read_record(saved(tmp_path, content)).direction == "vertical"


@pytest.mark.parametrize(
    ("content", "what"),
    [
        (samples.peer(quantity="VELOCITY"), "velocity"),
        (samples.peer(quantity="DISPLACEMENT"), "displacement"),
        (samples.esm(data_type="VELOCITY", units="cm/s"), "velocity"),
        (samples.esm(data_type="ACCELERATION RESPONSE SPECTRUM"), "a spectrum"),
        (samples.smc("4 DISPLACEMENT"), "displacement"),
        (samples.cosmos("Velocity data"), "velocity"),
        (samples.csmnc(quantity="CORRECTED VELOCITY   UNIT: CM/SEC"), "velocity"),
        ("Response and Fourier amplitude spectra (78 periods)\n1 2\n3 4\n", "a spectrum"),
        ("Time (s),Velocity (cm/s)\n" + samples.PAIRS, "velocity"),
        ("时间,位移\n" + samples.PAIRS, "displacement"),
        ("Velocity (cm/s)\n" + samples.ONE_COLUMN, "velocity"),
        ("Period [sec],Acc (g)\n" + samples.PAIRS, "a spectrum"),
        (samples.columns("%.2f %.4f", 5 * TIMES, 1 / (1 + 5 * TIMES)), "a spectrum"),
        (samples.columns("%.2f", TIMES), "only a column of times"),
    ],
    ids=lambda text: text[:12],
)
def test_other_quantities_are_refused_as_such_even_with_a_unit_given(tmp_path, content, what):
    with pytest.raises(InputError, match=f"holds {what}, not an acceleration"):
        read_components(saved(tmp_path, content), units="g", dt=DT)


@pytest.mark.parametrize(
    "content", [samples.peer(sizes="NPTS= 30, DT= .02 SEC"), samples.geonet(count=30)], ids=["peer", "geonet"]
)
def test_a_wrong_count_is_a_warning_and_all_samples_are_read(tmp_path, content):
    record = read_record(saved(tmp_path, content), component=1)
    assert record.acceleration == pytest.approx(NORTH / 100, abs=1e-6)
    assert "states 30 samples, but 43" in record.warnings[0]


def test_a_file_cut_inside_an_exponent_has_no_spike(tmp_path):
    content = samples.peer(NORTH / 100)
    record = read_record(saved(tmp_path, content[: content.rindex("E", 0, -100)]))
    assert record.pga == pytest.approx(samples.peak(NORTH) / 1e4, rel=1e-6)
    assert "stops inside its last number" in record.warnings[0]


def test_a_peak_that_disagrees_with_the_header_is_a_warning(tmp_path):
    record = read_record(saved(tmp_path, samples.esm(units="mm/s^2")))
    assert "the header states a peak of" in record.warnings[0]


def test_unevenly_sampled_pairs_are_interpolated(tmp_path):
    times = np.cumsum(np.r_[0, np.tile([0.011, 0.027, 0.02], 14)])
    content = samples.smc("1 UNCORRECTED ACCELEROGRAM", data=np.c_[times, NORTH].ravel(), rate=1.7e38)
    record = read_record(saved(tmp_path, content))
    assert record.acceleration == pytest.approx(np.interp(record.times, times, NORTH / 100), abs=1e-9)
    assert record.pga == pytest.approx(samples.peak(NORTH) / 100, rel=0.01)
    assert any("uneven" in text for text in record.warnings)


def test_cosmos_channels_of_velocity_are_passed_over(tmp_path):
    content = samples.cosmos() + samples.cosmos("Velocity data") + samples.cosmos(azimuth=401)
    assert [each.direction for each in read_components(saved(tmp_path, content))] == [
        "horizontal",
        "vertical",
    ]


def test_a_csmip_channel_whose_opening_line_is_damaged_is_not_lost(tmp_path):
    with pytest.raises(InputError, match="lacks the line that opens"):
        read_components(saved(tmp_path, samples.csmip().replace("points of accel", "poi#ts of accel", 1)))


_GARBLED = {name: content for name, (content, _) in SAMPLES.items()}
_GARBLED |= {"sac": samples.sac(), "sac-text": samples.sac("text")}
_JUNK = [
    b"",
    b"\n",
    b" ",
    b",",
    b"-",
    b".",
    b"0",
    b"1e999",
    b"9" * 400,
    b"1e308",
    b"nan",
    b'"',
    b"\x00",
    b"\xff",
    b"(",
]
_EDITS = st.tuples(st.integers(0, 9999), st.integers(0, 40), st.sampled_from(_JUNK) | st.binary(max_size=4))


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("name", _GARBLED)
@settings(max_examples=80)
@given(edits=st.lists(_EDITS, max_size=4), end=st.none() | st.integers(0, 9999))
def test_a_cut_or_garbled_file_ends_in_a_record_or_our_own_error(tmp_path_factory, name, edits, end):
    content = _GARBLED[name]
    content = content if isinstance(content, bytes) else content.encode()
    for place, length, junk in edits:
        at = place % (len(content) + 1)
        content = content[:at] + junk + content[at + length :]
    path = saved(
        tmp_path_factory.getbasetemp(), content if end is None else content[: end % (len(content) + 1)]
    )
    try:
        outcome = all(
            np.isfinite(each.pgv) and each.dt > 0 for each in read_components(path, units="g", dt=DT)
        )
    except InputError as error:
        outcome = path.name in str(error)
    assert outcome

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from isobase import analyses, motions
from isobase._core import collecting
from isobase.errors import InputError

TARGET = motions.Eurocode8(ag="0.3 g", ground="C")
RECORD = motions.generated_record(1, duration=4)
PERIODS = [0, 0.03, 0.4, 2.0, 9.0]


def write(folder, *names, labels=None):
    """A file with a label is in PEER's format, and any other is one column."""
    for index, name in enumerate(names):
        values = "\n".join(map(str, 0.1 * np.random.default_rng(index).normal(size=20)))
        header = ""
        if label := labels and labels[index]:
            header = f"PEER\nEvent, 1/1/2000, Station, {label}\nACCELERATION TIME SERIES IN UNITS OF G\n"
            header += "NPTS= 20, DT= .0100 SEC\n"
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(header + values + "\n")


def read(folder):
    return motions.read_pairs(folder, units="g", dt=0.01)


def files_of(pair):
    return tuple(each.name for each in pair.components().values())


@pytest.mark.parametrize(
    "names",
    [
        ("RSN6_IMPVALL.I_I-ELC180.AT2", "RSN6_IMPVALL.I_I-ELC270.AT2", "RSN6_IMPVALL.I_I-ELC-UP.AT2"),
        ("H1/RSN143_TAB-L1.AT2", "H2/RSN143_TAB-T1.AT2", "V/RSN143_TAB-V1.AT2"),
        ("FOR000.AT2", "FOR090.AT2", "FOR-UP.AT2"),
        ("H-E11140.AT2", "H-E11230.AT2", "H-E11DWN.AT2"),
        ("AOM0081801241951.EW", "AOM0081801241951.NS", "AOM0081801241951.UD"),
        ("AICH040010061330.EW2", "AICH040010061330.NS2", "AICH040010061330.UD2"),
        ("HI.ARS1..HNE.D.20190728.ASC", "HI.ARS1..HNN.D.20190728.ASC", "HI.ARS1..HNZ.D.20190728.ASC"),
        ("CI.CLC.HN1.txt", "CI.CLC.HN2.txt", "CI.CLC.HNZ.txt"),
        ("1401_RawAcc_E.asc", "1401_RawAcc_N.asc", "1401_RawAcc_U.asc"),
        ("eq1_H1.txt", "eq1_H2.txt", "eq1_V.txt"),
        ("kobe_0.txt", "kobe_90.txt", "kobe_vertical.txt"),
        ("AQV__NSC.DAT", "AQV__WEC.DAT"),
        ("IT.A..HN2.ASC", "IT.A..HN3.ASC", "IT.A..HNZ.ASC"),
        ("Taft_N21E.txt", "Taft_S69E.txt"),
        ("x/kobe.txt", "y/kobe.txt"),
        ("天津南北.txt", "天津东西.txt", "天津竖向.txt"),
    ],
)
def test_the_usual_names_are_paired_with_the_first_along_x(tmp_path, names):
    write(tmp_path, *names)
    [pair] = read(tmp_path)
    assert (files_of(pair), pair.unpaired) == ((*sorted(names[:2]), *names[2:]), ())


@pytest.mark.parametrize("name", ["CHAN00{}.V2", "051BXD13042008020{}.dat"])
def test_three_numbered_channels_are_paired_by_their_headers_with_a_warning(tmp_path, name):
    write(tmp_path, *map(name.format, "123"), labels=["90", "UP", "360"])
    with collecting() as said:
        assert files_of(read(tmp_path)[0]) == tuple(map(name.format, "132"))
    assert "check that they are of one sensor" in said[0]


def test_a_stations_number_is_no_azimuth(tmp_path):
    write(tmp_path, "TCU052-E.txt", "TCU052-N.txt", "TCU142-E.txt", "TCU142-N.txt")
    assert [pair.name for pair in read(tmp_path)] == ["TCU052", "TCU142"]


@pytest.mark.parametrize(
    ("names", "labels", "reason"),
    [
        (("record1.txt", "record2.txt"), None, "no other file"),
        (("record1.txt", "record2.txt"), ("0", "90"), "no other file"),
        (("eq001.txt", "eq091.txt", "eq002.txt"), None, "no other file"),
        (("TCU052.AT2", "TCU142.AT2"), ("90", "180"), "no other file"),
        (("GM001.txt", "GM091.txt"), None, "no other file"),
        (("CHAN001.V2", "CHAN003.V2"), ("90", "360"), "no other file"),
        (("kobe_ns.txt", "duzce_ew.txt"), None, "no other file"),
        (("A1.NS1", "A1.EW2"), None, "no other file"),
        (("RSN1_A000.AT2", "RSN1_A000.csv"), None, "the same component"),
        (("RSN1_A000.AT2", "RSN1_A090.AT2", "RSN1_A045.AT2"), None, "3 horizontals"),
        (("RSN1_A.AT2", "RSN1_B.AT2"), ("10", "190"), "not at right angles"),
        (("a_x_n.txt", "a_y_n.txt", "a_x_e.txt"), None, "more than one way"),
        (("lone-UP.AT2",), None, "is a vertical"),
    ],
)
def test_what_the_names_do_not_prove_is_reported_and_not_guessed(tmp_path, names, labels, reason):
    write(tmp_path, *names, "good_x.txt", "good_y.txt", labels=labels and [*labels, None, None])
    with collecting() as said:
        [pair] = read(tmp_path)
    assert pair.name == "good"
    assert sorted(name for name, _ in pair.unpaired) == sorted(names)
    assert all(reason in why for _, why in pair.unpaired)
    assert all(any(name in text for text in said) for name in names)


def test_a_file_of_three_components_is_one_recording(tmp_path):
    rows = "\n".join(f"{0.01 * at},{math.sin(at)},{math.cos(at)},{math.sin(2 * at)}" for at in range(20))
    (tmp_path / "site.csv").write_text(f"time (s),NS (g),EW (g),UD (g)\n{rows}\n")
    [pair] = motions.read_pairs(tmp_path)
    assert (pair.name, [each.component for each in pair.components().values()]) == (
        "site.csv",
        ["NS", "EW", "UD"],
    )


def test_peers_folder_is_paired_whole(shared):
    pairs = motions.read_pairs(shared / "records" / "pairs")
    assert (len(pairs), pairs[0].unpaired) == (7, ())
    assert all(
        {name.partition("_")[0] for name in files_of(each)} == {each.name.partition("_")[0]} for each in pairs
    )
    assert all(each.z for each in pairs)


def test_a_table_or_a_list_names_what_cannot_be_paired(tmp_path):
    write(tmp_path, "1.txt", "2.txt", "3.txt")
    options = {"target": TARGET, "record_units": "g", "record_dt": 0.01}
    with pytest.raises(InputError, match=r"records: .*no pair of horizontal components.*x = "):
        analyses.Suite(records=tmp_path, **options)
    (tmp_path / "pairs.csv").write_text("name,x,y,z\nA,2.txt,1.txt,3.txt\nA,1.txt,3.txt,\n")
    listed = {"x": tmp_path / "3.txt", "y": tmp_path / "2.txt", "name": "B"}
    suite = analyses.Suite(records=[{"table": tmp_path / "pairs.csv"}, listed], **options)
    assert {each.name: files_of(each) for each in suite.records} == {
        "A (1)": ("2.txt", "1.txt", "3.txt"),
        "A (2)": ("1.txt", "3.txt"),
        "B": ("3.txt", "2.txt"),
    }


def test_a_motion_along_one_line_has_the_closed_form_rotd():
    pair = motions.RecordPair(x=RECORD.scaled(factor=math.cos(math.pi / 6)), y=RECORD.scaled(factor=0.5))
    whole = motions.response_spectrum(RECORD, PERIODS)
    assert pair.spectrum(PERIODS, "srss") == pytest.approx(whole)
    assert pair.spectrum(PERIODS, "rotd100") == pytest.approx(whole, rel=1e-3)
    assert pair.spectrum(PERIODS, "rotd50") == pytest.approx(whole * math.sqrt(0.5), rel=1e-3)


@settings(max_examples=8)
@given(st.integers(1, 179))
def test_rotd_does_not_depend_on_how_the_instrument_is_turned(degrees):
    x, y = RECORD.acceleration, motions.generated_record(2, duration=4).acceleration
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    first, turned = (
        motions.RecordPair(x=motions.Record(a, RECORD.dt), y=motions.Record(b, RECORD.dt))
        for a, b in ((x, y), (cos * x + sin * y, cos * y - sin * x))
    )
    for measure in ("rotd50", "rotd100"):
        assert turned.spectrum(PERIODS, measure) == pytest.approx(first.spectrum(PERIODS, measure))


def test_a_finer_step_and_trailing_zeros_leave_the_rotd():
    other = motions.generated_record(2, duration=3)
    finer = motions.Record(np.append(other.resampled(other.dt / 2).acceleration, np.zeros(900)), other.dt / 2)
    plain, mixed = (
        motions.RecordPair(x=RECORD, y=each).spectrum(PERIODS, "rotd50") for each in (other, finer)
    )
    assert mixed == pytest.approx(plain, rel=2e-3)

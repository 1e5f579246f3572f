"""Folders, globs and zips, and records as the fields of an analysis."""

import io
import pickle
import zipfile

import pytest
import record_samples as samples
from record_samples import EAST, NORTH, PAIRS, UP, peak, peer, saved

from isobase._core.spec import paths_relative_to
from isobase.errors import InputError, IsobaseWarning
from isobase.motions import read_record, read_records
from isobase.motions.inputs import HorizontalRecordInput, RecordOptions, RecordSuiteInput
from isobase.motions.record_limits import MAX_FILE_BYTES
from isobase.units import g

FILES = {
    "b.AT2": peer(EAST),
    "a.AT2": peer(NORTH),
    "up.AT2": peer(UP, "UP"),
    "a.VT2": peer(quantity="VELOCITY"),
    "notes.txt": "Downloaded in 2003.",
    "__MACOSX/._a.AT2": b"\x00\x05",
}


class Shaking(RecordOptions):
    x: HorizontalRecordInput | None = None
    records: RecordSuiteInput | None = None
    seed: int = 1


def zipped(files):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return content.getvalue()


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "地震 波 [1]"
    for name, content in FILES.items():
        saved(folder, content, name)
    return folder


@pytest.mark.parametrize("form", ["folder", "glob", "zip"])
def test_a_suite_is_the_sorted_horizontals_and_names_the_rest(folder, form):
    source = {"folder": folder, "glob": folder / "*.*", "zip": saved(folder.parent, zipped(FILES))}[form]
    with pytest.warns(IsobaseWarning, match="Left out"):
        suite = read_records(source)
    assert [each.name for each in suite] == ["a.AT2", "b.AT2"]
    assert [text.split(":")[0] for text in suite[1].warnings] == [
        f"Left out {name}" for name in ("a.VT2", "notes.txt", "up.AT2")
    ]


def test_zips_and_workbooks_within_a_zip_are_read(tmp_path):
    files = {
        "inner.zip": zipped({"a.AT2": peer(EAST)}),
        "b.xlsx": samples.SAMPLES["excel"][0],
        "c.zip": b"PK",
    }
    suite = read_records(saved(tmp_path, zipped(files)))
    assert [each.name for each in suite] == ["b.xlsx", "inner.zip/a.AT2"]
    assert "c.zip: it cannot be read (a damaged zip)" in suite[0].warnings[0]


def test_unlabelled_columns_are_never_taken_for_horizontals(tmp_path):
    path = saved(tmp_path, samples.columns("%.2f %.1f %.1f %.1f", samples.TIMES, UP, NORTH, EAST))
    with pytest.raises(InputError, match="may be the vertical"):
        read_records(path, units="gal")
    chosen = Shaking(records=[{"file": path, "units": "gal", "component": 2}])
    assert chosen.records[0].pga == pytest.approx(peak(NORTH) / 100)


def test_a_suite_leaves_out_the_vertical_of_every_format(tmp_path):
    for name, (content, _) in samples.SAMPLES.items():
        saved(tmp_path, content, f"{name}.dat")
    written = [gals for _, components in samples.SAMPLES.values() for gals in components]
    suite = read_records(tmp_path)
    assert sorted(each.pga for each in suite) == pytest.approx(
        sorted(peak(gals) / 100 for gals in written if gals is not UP), rel=1e-5
    )
    told = [text for text in suite[0].warnings if text.endswith("it is a vertical component")]
    assert len(told) == sum(gals is UP for gals in written)


def test_a_component_is_chosen_by_label_or_number(tmp_path):
    path = saved(tmp_path, samples.afad())
    assert read_record(path, component="ew") == read_record(path, component=2)
    assert read_record(path, component=2).pga == pytest.approx(peak(EAST) / 100)
    with pytest.raises(InputError, match=r"set component .* 3 for sample.dat \(U-D\)"):
        read_record(path)


def test_a_motion_that_comes_twice_is_a_warning(folder):
    assert "counts twice" in read_records([folder / "a.AT2", folder / "a.AT2"])[1].warnings[0]


def test_a_file_over_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "huge.txt").open("wb") as sparse:
        sparse.truncate(MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="over the limit of 100,000,000"):
        read_record(tmp_path / "huge.txt")


def test_record_units_serve_only_the_files_that_state_none(folder):
    saved(folder, samples.columns("%.2f,%.2f", samples.TIMES, NORTH / 2), "c.csv")
    with pytest.raises(InputError, match=r"c.csv: it states no unit \(give record_units"):
        Shaking(records=folder)
    peaks = [each.pga for each in Shaking(records=folder, record_units="gal").records]
    assert peaks == pytest.approx([peak(NORTH) / 100, peak(EAST) / 100, peak(NORTH) / 200])


def test_a_table_is_trimmed_resampled_and_then_scaled(tmp_path):
    saved(tmp_path, PAIRS, "a.csv")
    table = {"file": "a.csv", "units": "gal", "end": "0.4 s", "resample": 0.01, "pga": "0.4 g"}
    with paths_relative_to(tmp_path):
        record = Shaking(x=table).x
    assert (record.samples, record.dt, record.pga) == (41, 0.01, pytest.approx(0.4 * g))


def test_generated_suites_take_successive_seeds():
    suite = Shaking(records={"generated": 2, "seed": 7, "duration": 5, "pga": "0.3 g"}).records
    assert suite[1] == Shaking(x={"generated": 8, "duration": 5, "pga": "0.3 g"}).x != suite[0]
    assert suite[0].generated


def test_fields_survive_replace_and_pickle_and_are_described_by_digest(folder):
    analysis = Shaking(x=folder / "a.AT2", records=folder)
    copy = pickle.loads(pickle.dumps(analysis.replace(seed=2)))
    assert (copy.x, copy.records) == (analysis.x, analysis.records)
    assert copy.records[0].warnings == analysis.records[0].warnings != ()
    assert not copy.x.acceleration.flags.writeable
    described = {"name": "a.AT2", "dt": 0.02, "samples": 43, "pga": copy.x.pga, "digest": copy.x.digest}
    assert copy.inputs()["x"] == copy.inputs()["records"][0] == described


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"x": "up.AT2"}, "x: up.AT2 is a vertical component"),
        ({"records": ["a.AT2", "up.AT2"]}, "up.AT2: it is a vertical component"),
        ({"x": "."}, "one record is needed"),
        ({"x": "absent.AT2"}, "no such file"),
        ({"x": 3}, "expected a record"),
        ({"records": []}, "at least one record"),
        ({"x": {"file": "a.AT2", "generated": 1}}, "either file or generated"),
        ({"x": {"generated": 1, "units": "g"}}, "units cannot be given with generated"),
        ({"x": {"file": "a.AT2", "pga": 1, "pgv": 1}}, "exactly one of"),
        ({"x": {"file": "a.AT2", "pga": "1 m"}}, "x.pga"),
        ({"x": {"file": "a.AT2", "unit": "g"}}, "x.unit: .*did you mean 'units'"),
        ({"record_units": "cm/s"}, "record_units"),
    ],
)
def test_a_bad_field_names_its_key_and_cause(folder, fields, message):
    with paths_relative_to(folder), pytest.raises(InputError, match=message):
        Shaking(**fields)

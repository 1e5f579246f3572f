"""Folders that were damaged, saved again by other programs, or saved by version 0.1."""

import csv
import io
import json
import math
import shutil

import matplotlib.figure
import pytest
from sample_result import sample_result
from stored_results import STORED, assert_same

from isobase.analyses import Result
from isobase.errors import InputError, IsobaseWarning

SOURCE = STORED / "format-1" / "cyclic-load"


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(SOURCE, tmp_path / "结果")


@pytest.fixture
def old_folder(folder):
    """As versions without result.npz wrote it."""
    ledger = json.loads((folder / ".isobase-files.json").read_bytes())
    del ledger["result.npz"]
    (folder / ".isobase-files.json").write_text(json.dumps(ledger))
    (folder / "result.npz").unlink()
    return folder


@pytest.fixture(params=["folder", "old_folder"])
def either(request):
    return request.getfixturevalue(request.param)


def change(path, how):
    before = path.read_bytes()
    path.write_bytes(how(before))
    assert path.read_bytes() != before


def cut(content):
    return content[: len(content) // 2]


def as_a_spreadsheet_saves(content):
    def cell(text):
        try:
            return f"{float(text):.6G}".replace(".", ",")
        except ValueError:
            return text

    rows = csv.reader(io.StringIO(content.decode()))
    csv.writer(text := io.StringIO(), delimiter=";").writerows([map(cell, row) for row in rows])
    return text.getvalue().encode("utf-8-sig")


def test_it_takes_text_or_a_file_of_the_folder_and_writes_nothing(either):
    before = {path: path.stat().st_mtime_ns for path in (either, *either.iterdir())}
    (expected,) = {
        Result.load(each).peak_rotation
        for each in (str(either), either / "summary.json", either / "report.html")
    }
    assert expected == json.loads((either / "summary.json").read_bytes())["peak_rotation"]
    assert {path: path.stat().st_mtime_ns for path in (either, *either.iterdir())} == before


@pytest.mark.parametrize(
    ("name", "how", "cause"),
    [
        ("summary.json", cut, "damaged or cut short"),
        ("summary.json", lambda text: b"", "damaged or cut short"),
        ("summary.json", lambda text: b"[1]", "not a result of isobase"),
        ("summary.json", lambda text: text.replace(b'"A3"', b'"A1"', 1), "edited"),
        ("summary.json", lambda text: text.replace(b'version": 1', b'version": 2'), "format 2.*Upgrade"),
        ("summary.json", lambda text: text.replace(b'"isobase": "', b'"isobase": "9'), "newer.*Upgrade"),
        ("history.csv", cut, "cut short"),
        ("history.csv", lambda text: b"".join(text.splitlines(keepends=True)[:-1]), "cut short"),
        ("bearings.csv", lambda text: text.replace(b"-7.0", b"-7.01", 1), "edited"),
        ("bearings.csv", lambda text: text.replace(b"[N]", b"[kN]"), "edited"),
    ],
)
def test_damage_is_named(either, name, how, cause):
    change(either / name, how)
    with pytest.raises(InputError, match=f"{name}: .*{cause}"):
        Result.load(either)


def test_a_missing_table_is_named(either):
    (either / "comparison.csv").unlink()
    with pytest.raises(InputError, match=r"comparison\.csv: .*missing\. Restore"):
        Result.load(either)


@pytest.mark.parametrize("how", [cut, lambda data: b"", lambda data: data[:200] + bytes(8) + data[208:]])
def test_a_damaged_archive_is_named_with_the_way_round_it(folder, how):
    change(folder / "result.npz", how)
    with pytest.raises(InputError, match=r"result\.npz: it is damaged.*delete result\.npz"):
        Result.load(folder)


@pytest.mark.parametrize("name", ["summary.json", "history.csv", "result.npz"])
def test_a_file_from_another_run_is_named(folder, name):
    shutil.copy(STORED / "format-1" / "time-history" / name, folder)
    with pytest.raises(InputError, match=f"{name}: .*from another run"):
        Result.load(folder)


def test_what_is_no_result_is_told_so(folder):
    with pytest.raises(InputError, match=r"no summary\.json.*such as .*结果"):
        Result.load(folder.parent)
    with pytest.raises(InputError, match="no such folder"):
        Result.load(folder / "nothing")
    with pytest.raises(InputError, match="Name the folder"):
        Result.load(folder / "history.csv")


@pytest.mark.parametrize(
    "how",
    [
        lambda text: text.replace(b"\r\n", b"\n") if b"\r" in text else text.replace(b"\n", b"\r\n"),
        lambda text: text.decode().encode("utf-8-sig"),
        lambda text: text.decode().encode("utf-16"),
    ],
)
def test_other_line_ends_and_encodings_do_no_harm(either, how):
    for name in ("summary.json", "bearings.csv"):
        change(either / name, how)
    assert_same(Result.load(either).bearings, Result.load(SOURCE).bearings, from_text=True)


def test_a_table_that_a_spreadsheet_rounded_does_no_harm_beside_the_archive(folder):
    change(folder / "history.csv", as_a_spreadsheet_saves)
    assert_same(Result.load(folder).history, Result.load(SOURCE).history)


def test_without_the_archive_rounded_numbers_are_opened_only_on_request(old_folder):
    change(old_folder / "history.csv", as_a_spreadsheet_saves)
    with pytest.raises(InputError, match=r"spreadsheet has rounded.*delete \.isobase-files\.json"):
        Result.load(old_folder)
    (old_folder / ".isobase-files.json").unlink()
    with pytest.warns(IsobaseWarning, match="could not be checked"):
        found = Result.load(old_folder)
    assert found.history.to_numpy() == pytest.approx(Result.load(SOURCE).history.to_numpy(), rel=1e-5)


@pytest.mark.parametrize(
    ("name", "how", "cause"),
    [
        ("history.csv", lambda text: text[:-5], "cut short"),
        ("history.csv", lambda text: text + b"1,2\r\n", "has 2 cells"),
        ("history.csv", lambda text: b"Block A\r\n" + text, "cells in place of 1"),
        (
            "bearings.csv",
            lambda text: text.replace(b"-7.0", b"seven"),
            "'seven' under 'x .m.' is not a number",
        ),
        ("bearings.csv", lambda text: text.replace(b"[N]", b"[kN]"), "not in SI"),
        ("summary.json", lambda text: text.replace(b'"solver"', b'"other"'), "do not make up a result"),
    ],
)
def test_without_checksums_damage_that_shows_is_still_named(old_folder, name, how, cause):
    (old_folder / ".isobase-files.json").unlink()
    change(old_folder / name, how)
    with pytest.raises(InputError, match=f"{name}.*{cause}"):
        Result.load(old_folder)


def test_a_users_file_with_the_name_of_a_table_is_not_taken_for_it(tmp_path, no_drawing):
    (tmp_path / "bearings.csv").write_text("my schedule")
    sample_result().save(tmp_path)
    assert_same(Result.load(tmp_path).bearings, sample_result().bearings)
    (tmp_path / "result.npz").unlink()
    assert_same(Result.load(tmp_path).bearings, sample_result().bearings, from_text=True)


def released(shared, name):
    with pytest.warns(IsobaseWarning, match=r"earlier versions wrote none.*lacks"):
        return Result.load(shared / "released" / "0.1.0" / "stored" / name)


def draws(result, figure):
    return result.plot(figure, ax=matplotlib.figure.Figure().add_subplot()).has_data()


def test_a_cyclic_load_from_the_first_release(shared):
    found = released(shared, "cyclic-load")
    assert (found.worst_bearing, found.stiffness_centre.eccentricity_x, found.log.steps) == ("A3", -1, 1250)
    assert found.provenance.model.named_bearings()["A2"].k1 == 1.1e6
    assert found.history.attrs["units"]["force"] == "N"
    history = found.bearing_history()
    assert max(map(math.hypot, history["shear_x"], history["shear_y"])) == pytest.approx(
        found.peak_bearing_shear
    )
    assert "Bearing A3 moves furthest, 176.4 mm" in str(found)
    assert all(draws(found, name) for name in ("orbits", "layer-loop", "loops", "history", "eccentricity"))
    assert "buckling_ratio" in found.lacks
    with pytest.raises(InputError, match=r"lacks buckling_ratio.*Run the analysis again"):
        _ = found.buckling_ratio


def test_a_robustness_study_from_the_first_release(shared):
    found = released(shared, "robustness")
    assert (found.samples.total, found.lost, len(found.sample_table)) == (16, ("B3",), 16)
    assert found.index_interval == tuple(found.scenario_table.loc[0, ["index_low", "index_high"]])
    assert found.scenarios[0].damaged.beta == found.scenario_table.loc[0, "beta_damaged"]
    assert "The robustness index is 5.44" in str(found)
    assert all(draws(found, name) for name in ("ida", "density", "bearings"))
    assert {"shape", "limit_states", "provenance.analysis.records"} <= set(found.lacks)
    with pytest.raises(InputError, match="lacks bearing_utilisation"):
        draws(found, "utilisation")


def test_a_sweep_from_the_first_release(shared):
    found = released(shared, "sweep")
    assert (found.cases.done, found.failure(), found.swept[0]) == (8, None, "analysis.x.pga")
    for column, first, unit in (
        ("analysis.x.pga", 0.2, "g"),
        ("model.bearing.yield_force", 45, "kN"),
        ("peak_bearing_displacement", 85.325, "mm"),
        ("energy.input", 211.692, "kJ"),
    ):
        values, shown_in = found.in_shown_unit(column)
        assert (values[0], shown_in) == (pytest.approx(first, rel=1e-5), unit)
    assert draws(found, "sweep-1")

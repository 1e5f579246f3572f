"""`isobase records`."""

import json

import pytest
import record_samples as samples
from record_samples import saved


def test_json_lists_every_component_and_a_folder_names_what_it_cannot_use(cli, tmp_path):
    saved(tmp_path, samples.cwb(), "set/a.dat")
    saved(tmp_path, samples.peer(quantity="VELOCITY"), "set/b.VT2")
    run = cli("records", "set", "--json")
    assert run.returncode == 0
    assert [(each["component"], each["pga"]) for each in json.loads(run.stdout)] == [
        (label, pytest.approx(samples.peak(gals) / 100))
        for label, gals in zip("UNE", (samples.UP, samples.NORTH, samples.EAST), strict=True)
    ]
    assert [each["direction"] for each in json.loads(run.stdout)] == ["vertical", "horizontal", "horizontal"]
    assert "warning: Left out b.VT2: it holds velocity" in run.stderr


def test_all_faults_come_at_once_and_name_the_options(cli, tmp_path):
    saved(tmp_path, samples.ONE_COLUMN, "a.txt")
    run = cli("records", "a.txt", "absent.txt")
    assert (run.returncode, run.stdout) == (2, "")
    assert all(
        text in run.stderr for text in ("give --units", "give --dt", "absent.txt: there is no such file")
    )


def test_the_table_and_the_picture_keep_a_name_as_text(cli, tmp_path):
    name = "[red] $x^$.txt"
    saved(tmp_path, samples.ONE_COLUMN, name)
    run = cli("records", name, "--units", "gal", "--dt", "0.02", "--plot")
    assert run.stdout.splitlines()[1].endswith(name)
    assert f"{samples.peak(samples.NORTH) / samples.GAL_IN_G:.4f}" in run.stdout
    assert (tmp_path / "records.png").read_bytes().startswith(b"\x89PNG")

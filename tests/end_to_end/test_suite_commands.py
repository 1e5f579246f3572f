"""Suites and IDAs from study files: killed and resumed, and in a sweep."""

import json
import sqlite3
from contextlib import closing, suppress

import pandas as pd
import pytest
from batch_helpers import posix_only, python_running, wait_until

pytestmark = pytest.mark.slow

LAYER = """
[model]
kind = "isolation-layer"
x = [-9, 9]
y = [-6, 6]
mass = "800 t"
bearing = { k1 = "9262 kN/m", k2 = "926 kN/m", characteristic_strength = "81.4 kN" }
"""
IDA = """
[analysis]
kind = "ida"
records = { generated = 40, duration = "20 s" }
limit_states.moat = { peak_bearing_displacement = "350 mm" }
"""
SWEPT_SUITE = """
[analysis]
kind = "suite"
records = { generated = 2, duration = "4 s" }
target = { kind = "asce-7", sds = "1 g", sd1 = "0.6 g", tl = 8 }
periods = [2, 3]

[sweep]
"analysis.target.level" = ["design", "mce"]
"""


def stored_count(path):
    with suppress(sqlite3.Error), closing(sqlite3.connect(f"file:{path}?mode=ro", uri=True)) as store:
        return store.execute("SELECT count(*) FROM cases").fetchone()[0]
    return 0


@posix_only
def test_a_killed_ida_goes_on_from_its_finished_records(cli, tmp_path):
    (tmp_path / "study.toml").write_text(LAYER + IDA)
    with python_running(tmp_path, "-m", "isobase", "run", "study.toml", "--out", "out") as process:
        wait_until(lambda: stored_count(tmp_path / "out" / "cases.sqlite"))
        process.kill()
    assert not (tmp_path / "out" / "summary.json").exists()
    resumed, whole = (cli("run", "study.toml", "--out", folder) for folder in ("out", "whole"))
    assert (resumed.returncode, whole.returncode) == (0, 0)
    assert "of 40 are in the store already" in resumed.stderr
    first, second = (json.loads((tmp_path / each / "summary.json").read_text()) for each in ("out", "whole"))
    assert first["fragility"] == second["fragility"]


def test_a_sweep_of_suites_tabulates_their_means(cli, tmp_path):
    (tmp_path / "study.toml").write_text(LAYER + SWEPT_SUITE)
    done = cli("run", "study.toml", "--out", "out")
    assert done.returncode == 0, done.stderr
    cases = pd.read_csv(tmp_path / "out" / "cases.csv")
    assert cases["largest_factor"][1] == pytest.approx(1.5 * cases["largest_factor"][0])
    assert cases["mean.peak_bearing_displacement"].is_monotonic_increasing

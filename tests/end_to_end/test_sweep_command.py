"""Sweeps from study file to cases.csv and the report."""

import csv
import json
import re
import subprocess
import sys

import pandas as pd
import pytest
from batch_helpers import LAYER, LOADED_LAYER
from example_files import EXAMPLES

from isobase import analyses, batch, models, study
from isobase.errors import AnalysisError


def counts(folder):
    return json.loads((folder / "summary.json").read_text(encoding="utf-8"))["cases"]


def test_a_sweep_writes_a_row_for_each_case_and_the_second_run_reuses_them(cli, tmp_path):
    (tmp_path / "rows.csv").write_text("name,model.bearing.k1 (kN/m)\n=1+1,1000\n<b>stiff</b>,2000\n")
    sweep = '[sweep]\ntable = "rows.csv"\n"analysis.amplitude" = ["100 kN", "200 kN"]'
    (tmp_path / "layer.toml").write_text(LOADED_LAYER + sweep)
    out = tmp_path / "layer-results"

    done = cli("run", "layer.toml", "--workers", 1)
    assert done.returncode == 0, done.stderr
    assert "4 of 4 cases are done" in done.stdout
    assert counts(out) == {"total": 4, "done": 4, "failed": 0, "reused": 0}
    written = (out / "cases.csv").read_text()
    rows = list(csv.DictReader(written.splitlines()))
    assert list(rows[0])[:7] == [
        "case",
        "name",
        "model.bearing.k1",
        "analysis.amplitude",
        "status",
        "error",
        "seconds",
    ]
    assert [row["name"] for row in rows] == ["'=1+1"] * 2 + ["<b>stiff</b>"] * 2
    # Four linear bearings: amplitude / (4 k1).
    assert [float(row["peak_bearing_displacement"]) for row in rows] == pytest.approx(
        [0.025, 0.05, 0.0125, 0.025]
    )
    assert "<b>stiff" not in (out / "report.html").read_text(encoding="utf-8")
    assert sorted(path.name for path in out.glob("*.png")) == ["sweep-1.png", "sweep-2.png"]

    again = study.load(tmp_path / "layer.toml").run(runner=batch.Runner(store=out / "cases.sqlite"))
    assert again.cases.reused == 4
    pd.testing.assert_frame_equal(
        batch.load_results(out).drop(columns="batch"), again.table.drop(columns="case")
    )
    [line, _] = again.plot("sweep-2").lines
    assert line.get_xydata().ravel() == pytest.approx([100, 25, 200, 50])  # kN and mm


def test_a_failed_case_is_reported_and_the_status_is_1(cli, tmp_path):
    (tmp_path / "layer.toml").write_text(LOADED_LAYER + '[sweep]\n"analysis.steps_per_cycle" = [50_000]')
    done = cli("run", "layer.toml", "--out", "out", "--timeout", 0.01)
    assert done.returncode == 1
    assert "Case 1: timed out" in done.stderr
    assert "--retry-failed" in done.stderr
    assert counts(tmp_path / "out") == {"total": 1, "done": 0, "failed": 1, "reused": 0}
    assert "timed out" in (tmp_path / "out" / "failed_cases.csv").read_text()


class FragileLayer(models.IsolationLayer):
    def build(self):
        if self.mass > 5e5:
            raise AnalysisError("too heavy")
        return super().build()


def test_a_users_own_model_sweeps_and_its_failure_spares_the_rest():
    layer = FragileLayer.grid(models.Bearing(k1=1e6), x=[-3, 3], y=[-3, 3])
    load = analyses.CyclicLoad(amplitude=1e5, steps_per_cycle=40)
    keys = {"model.mass": [6e5, 4e5], "responses": ["peak_bearing_sheer"]}
    result = study.sweep(layer, load, keys).run(runner=batch.Runner(workers=1))
    assert result.table["status"].tolist() == ["failed", "done"]
    assert result.table["peak_bearing_shear"][1] == pytest.approx(1e5 / 4)
    assert result.failure() == "1 of 2 cases failed. Case 1: too heavy."
    assert "did you mean 'peak_bearing_shear'" in result.warnings[-1]
    assert result.responses == ("peak_bearing_displacement",)
    assert result.plot().get_legend_handles_labels()[1] == ["failed"]


def test_a_changed_record_is_not_answered_from_the_store(tmp_path):
    analysis = '[analysis]\nkind = "time-history"\nx = { file = "a.txt", units = "g", dt = 0.01 }\n'
    (tmp_path / "layer.toml").write_text(f'{LAYER}{analysis}[sweep]\n"model.mass" = ["400 t"]')

    def run(peak):
        (tmp_path / "a.txt").write_text("\n".join(str(peak * (step % 2)) for step in range(30)))
        result = study.load(tmp_path / "layer.toml").run(runner=batch.Runner(store=tmp_path / "store"))
        return result.cases.reused, result.table["peak_bearing_displacement"][0]

    _, first = run(0.1)
    assert run(0.2) == (0, pytest.approx(2 * first))  # the layer is linear
    assert run(0.1) == (1, first)


@pytest.mark.parametrize(
    ("sweep", "options", "message"),
    [
        ('"model.mass" = [1e5, -1]', (), "layer.toml: model.mass"),
        ('"model.mass" = [1e5]', ("--out", "layer.toml"), "it is a file"),
        ('"model.mass" = [1e5]', ("--workers", 0), "workers: "),
    ],
)
def test_bad_input_has_status_2_and_leaves_nothing(cli, tmp_path, sweep, options, message):
    (tmp_path / "layer.toml").write_text(f"{LOADED_LAYER}[sweep]\n{sweep}")
    done = cli("run", "layer.toml", *options)
    assert done.returncode == 2
    assert message in done.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["layer.toml"]


def test_the_example_of_a_users_function_meets_the_shock_spectrum(tmp_path):
    """A rectangular pulse of length t gives a peak of 2 sin(π t/T), and 2 from t = T/2 on."""
    done = subprocess.run(
        [sys.executable, EXAMPLES / "sweep_own_function.py"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        check=True,
    )
    peaks = [float(peak) for peak in re.findall(r"done +(\S+)", done.stdout)]
    assert peaks == pytest.approx([0.6180, 1.4142, 2, 2], abs=1e-4)


@pytest.mark.slow
def test_the_example_study_follows_each_bearings_skeleton_curve(cli, tmp_path):
    """In one direction a bilinear bearing's peak shear is Fy + k2 (peak displacement - Fy/k1)."""
    assert cli("run", EXAMPLES / "sweep_bearing_strength.toml", "--out", "out").returncode == 0
    table = pd.read_csv(tmp_path / "out" / "cases.csv")
    strength = table["model.bearing.yield_force"]
    expected = strength + 926e3 * (table["peak_bearing_displacement"] - strength / 9262e3)
    assert len(table) == 8
    assert table["peak_bearing_shear"].tolist() == pytest.approx(expected.tolist(), rel=1e-6)

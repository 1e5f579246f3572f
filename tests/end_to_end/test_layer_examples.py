import json
import runpy
from pathlib import Path

import matplotlib.pyplot as plt
import pandas as pd
import pytest

from isobase import study
from isobase.report._registry import figures_of

ROOT = Path(__file__).resolve().parents[2]


def run(name):
    return runpy.run_path(str(ROOT / "examples" / name), run_name="__main__")


def test_the_papers_tables_are_printed_beside_ours(capsys):
    table = run("layer_paper_tables.py")["table"]
    assert "20.34      20.98" in capsys.readouterr().out
    assert ((table["v, cm"] / table["paper's v"] - 1).abs() < 0.01).tolist() == [True] * 6 + [False]


def test_a_closed_form_holds_until_a_bearing_yields():
    differences = run("layer_own_closed_form.py")["differences"]
    assert differences[800] == pytest.approx(0, abs=1e-9)
    assert differences[1200] < -0.5


def test_the_earthquake_example_agrees_with_the_direct_solver():
    result = run("layer_earthquake.py")["result"]
    assert result.peak_bearing_displacement == pytest.approx(
        result.comparison["peak_bearing_displacement"][1], rel=5e-3
    )


@pytest.mark.slow
def test_the_study_of_a_building_on_a_schedule(cli, tmp_path):
    done = cli("run", ROOT / "examples/layer_building.toml", "--out", "out")
    assert done.returncode == 0, done.stderr
    summary = json.loads((tmp_path / "out/summary.json").read_text(encoding="utf-8"))
    direct = pd.read_csv(tmp_path / "out/comparison.csv", encoding="utf-8-sig").iloc[1, 1]
    assert summary["peak_bearing_displacement"] == pytest.approx(direct, rel=5e-3)
    assert summary["energy"]["error"] < 0.01


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["cyclic-load", "displacement-path", "loop-fit", "time-history"])
def test_each_template_runs_without_warnings_and_draws_its_figures(kind):
    loaded = study.load(ROOT / "isobase/templates" / f"{kind}.toml")
    result = loaded.run()
    assert result.warnings == ()
    for subject in (loaded.model, result):
        assert figures_of(subject)
        for each in figures_of(subject):
            assert subject.plot(each.name).has_data()
            plt.close()

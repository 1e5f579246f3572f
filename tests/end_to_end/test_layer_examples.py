import json

import pandas as pd
import pytest
from example_files import EXAMPLES, assert_every_figure_draws, load_template, run_example


def test_the_papers_tables_are_printed_beside_ours(capsys):
    table = run_example("layer_paper_tables.py")["table"]
    assert "20.34        20.98" in capsys.readouterr().out
    assert ((table["v, cm"] / table["published v"] - 1).abs() < 0.01).tolist() == [True] * 6 + [False]


def test_a_closed_form_holds_until_a_bearing_yields():
    differences = run_example("layer_own_closed_form.py")["differences"]
    assert differences[800] == pytest.approx(0, abs=1e-9)
    assert differences[1200] < -0.5


def test_the_earthquake_example_agrees_with_the_direct_solver():
    result = run_example("layer_earthquake.py")["result"]
    assert result.peak_bearing_displacement == pytest.approx(
        result.comparison["peak_bearing_displacement"][1], rel=5e-3
    )


@pytest.mark.slow
def test_the_study_of_a_building_on_a_schedule(cli, tmp_path):
    done = cli("run", EXAMPLES / "layer_building.toml", "--out", "out")
    assert done.returncode == 0, done.stderr
    summary = json.loads((tmp_path / "out/summary.json").read_text(encoding="utf-8"))
    direct = pd.read_csv(tmp_path / "out/comparison.csv", encoding="utf-8-sig").iloc[1, 1]
    assert summary["peak_bearing_displacement"] == pytest.approx(direct, rel=5e-3)
    assert summary["energy"]["error"] < 0.01


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["cyclic-load", "displacement-path", "loop-fit", "time-history"])
def test_each_template_runs_without_warnings_and_draws_its_figures(kind):
    loaded = load_template(kind)
    result = loaded.run()
    assert result.warnings == ()
    assert_every_figure_draws(loaded.model, result)


def test_each_warning_goes_once_to_standard_error_and_into_the_report(cli, tmp_path):
    rows = [f"{x},{y},1000,7" for x, y in ((0, 0), (6, 0), (0, 6))]
    (tmp_path / "bearings.csv").write_text("\n".join(["x (m),y (m),k1 (kN/m),price", *rows]))
    (tmp_path / "study.toml").write_text(
        """[model]
kind = "shear-building"
layer = { bearings = "bearings.csv", mass = "100 t" }
storeys = [{ mass = "100 t", height = 3, stiffness = "100 kN/mm" }]
[analysis]
kind = "modes"
"""
    )
    done = cli("run", "study.toml", "--out", "out")
    page = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    for told in ("is not a key of a bearing", "beyond the edge of the layout"):  # in reading, and in running
        assert (done.stderr.count(told), done.stdout.count(told), page.count(told)) == (1, 0, 1)
    assert "shear-building: layer.bearings" in page
    assert "layer.bearings.0" not in page

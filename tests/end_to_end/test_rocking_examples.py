import json

import pytest
from example_files import EXAMPLES, assert_every_figure_draws, load_template, run_example
from rocking_cases import free_block

from isobase import analyses
from isobase.units import g


def test_the_tower_example():
    found = run_example("rocking_tower.py")
    # The equation of Ren et al., integrated by scipy, in test_rocking_solvers.py.
    assert found["result"].peak_rotation == pytest.approx(0.907e-3, rel=0.01)
    assert found["spectrum"].boundaries["uplift"].is_monotonic_increasing


@pytest.mark.slow
def test_the_shake_table_example_prints_twelve_cases_beside_the_measurements(capsys):
    rotations = run_example("rocking_shake_table.py")["comparison"]["rotation, mrad"]
    assert capsys.readouterr().out.count(" ms ") == 12
    assert rotations["measured"].iloc[[0, -1]].tolist() == pytest.approx([2.0, 13.0])  # tables 4 and 5
    # Linear springs answer a short pulse in proportion to its impulse: 7.5 times from first to last.
    assert rotations["springs"].iloc[-1] / rotations["springs"].iloc[0] == pytest.approx(7.5, rel=0.02)


@pytest.mark.slow
def test_the_study_of_real_bearings(cli, tmp_path):
    done = cli("run", EXAMPLES / "rocking_real_bearings.toml", "--out", "out")
    assert done.returncode == 0, done.stderr
    summary = json.loads((tmp_path / "out" / "summary.json").read_text(encoding="utf-8"))
    assert summary["uplift_angle"] == pytest.approx(6e6 * g / (6 * 4.9e9 + 6 * 4.2e9) / 7.5)
    assert summary["state"] == "rocking"
    assert (tmp_path / "out" / "history.csv").exists()


@pytest.mark.parametrize("kind", ["pulse", "boundary-spectrum", "rocking-sensitivity"])
def test_each_template_runs_and_draws(kind):
    loaded = load_template(kind)
    result = loaded.run()
    own = result.case if kind == "boundary-spectrum" else result
    assert (own.state, own.peak_rotation) == ("rocking", pytest.approx(0.907e-3, rel=0.01))
    assert not result.warnings
    assert_every_figure_draws(loaded.model, result)


def test_a_spectrum_that_reaches_nothing_still_answers_and_draws():
    spectrum = analyses.BoundarySpectrum(frequency_ratios=[50], shape="ricker", max_amplitude_coefficient=0.1)
    result = spectrum.run(free_block(width=15))
    assert result.summary()["least_amplitude_coefficient"] == dict.fromkeys(
        ("uplift", "rocking", "overturning")
    )
    assert "not reached up to μ = 0.1" in result.answer()[0]
    assert_every_figure_draws(result)

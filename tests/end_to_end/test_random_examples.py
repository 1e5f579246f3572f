import json
import math

import pytest
from example_files import EXAMPLES, run_example
from random_cases import PAIR, PAPER, RISE_AND_FALL

from isobase import analyses, study


def test_the_papers_building():
    """The frequencies are published. The levels were computed by an independent solver of the continuum."""
    result = run_example("frame_wall_paper.py")["result"]
    assert result.circular_frequencies[:3] == pytest.approx([7.474, 28.787, 63.849], rel=5e-4)
    assert result.roof_displacement.level == pytest.approx(0.12131, rel=1e-3)
    assert result.base_wall_moment.level == pytest.approx(32.79e6, rel=1e-3)
    shaped = analyses.RandomResponse(spectrum=PAIR, envelope=RISE_AND_FALL, duration=20, reliability=0.991)
    assert shaped.run(PAPER).roof_displacement.level == pytest.approx(0.106603, rel=1e-3)


@pytest.mark.slow
def test_the_isolated_building_moves_nearly_as_a_rigid_mass(cli, tmp_path):
    done = cli("run", EXAMPLES / "frame_wall_isolated.toml", "--out", "out")
    assert done.returncode == 0, done.stderr
    summary = json.loads((tmp_path / "out/summary.json").read_text(encoding="utf-8"))
    mass = 600e3 + 4.5 * 110e3 + 3.3 * (4 * 130e3 + 115e3)
    assert summary["circular_frequencies"][0] == pytest.approx(math.sqrt(22e6 / mass), rel=0.015)
    loaded = study.load(EXAMPLES / "frame_wall_isolated.toml")
    rigid = loaded.analysis.run(loaded.model.replace({"members.modulus": "3000 GPa"}))
    assert summary["isolator_displacement"]["level"] == pytest.approx(
        rigid.isolator_displacement.level, rel=0.02
    )

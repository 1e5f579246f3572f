"""The time history on structures other than rigid floors on bearings."""

import numpy as np
import pytest
from layer_cases import grid

from isobase import analyses, models, motions
from isobase.analyses.response.floor_motion import FloorGauge
from isobase.engine import ops


def test_a_block_that_overturns_ends_the_run():
    """A steady 4 m/s² is three times g·b/h, so the block cannot stay up."""
    block = models.RigidBlock(height=4, width=0.5, mass=1e3, free_standing=True)
    result = analyses.TimeHistory(x=motions.Record(np.full(400, 4.0), 0.01)).run(block)
    assert result.fell
    assert result.duration < 2
    assert result.floors["peak_tilt"][0] > np.arctan(0.5 / 4)
    assert "overturned" in result.answer()[0]


def test_a_floor_of_many_nodes_gives_back_a_rigid_motion():
    structure = grid().build()
    masses = {each.top: mass for each, mass in zip(structure.bearings, (1, 2, 3, 4), strict=True)}
    structure.floors = (models.Floor("floor", 0, masses),)
    gauge = FloorGauge(structure)
    x, y, _ = np.array([ops.nodeCoord(node) for node in gauge.nodes]).T
    motion = np.column_stack([0.1 - 0.02 * y, 0.3 + 0.02 * x, np.zeros((4, 4))])
    assert gauge.mass_centre == pytest.approx([1.2, 1.6])
    assert gauge.rotation(motion) == pytest.approx([0.02])
    assert gauge.translation(motion)[0] == pytest.approx([0.1 - 0.02 * 1.6, 0.3 + 0.02 * 1.2, 0])

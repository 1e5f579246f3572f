"""The buckling load of a bearing, and its ratio in every result that gives a compression."""

import math

import numpy as np
import pytest
from frame_cases import TINY
from hypothesis import given
from hypothesis import strategies as st
from layer_cases import LEAD_RUBBER, SPRUNG, grid
from rocking_cases import on_bearings

from isobase import analyses, models, motions
from isobase.units import g


def ratio_by_hand(compression, displacement, at_rest, diameter):
    """The lens of two equal circles, by its two segments."""
    radius, half = diameter / 2, np.minimum(np.abs(displacement), diameter) / 2
    lens = 2 * (radius**2 * np.arccos(half / radius) - half * np.sqrt(radius**2 - half**2))
    return np.max(compression / (at_rest * np.maximum(lens / (math.pi * radius**2), 0.2)))


@given(st.floats(-1, 1))
def test_the_buckling_load_of_the_lrb600_follows_the_overlap(displacement):
    expected = 1 / ratio_by_hand(1.0, displacement, 12_588.7e3, 0.6)  # Haringx's load, by hand
    assert SPRUNG.critical_load(displacement) == pytest.approx(expected, rel=1e-4)


def test_the_softer_direction_decides_and_a_bearing_without_the_data_has_no_load():
    assert SPRUNG.replace(k1_y=9262e3, k2_y=926e3 / 4).critical_load() == pytest.approx(
        12_588.7e3 / 2, rel=1e-4
    )
    linear = SPRUNG.replace(k1=926e3, k2=None, yield_force=None)
    assert linear.critical_load() == pytest.approx(12_588.7e3, rel=1e-4)
    assert [each.critical_load() for each in (LEAD_RUBBER, SPRUNG.replace(k2=0))] == [None, None]


BUILDING = models.ShearBuilding(
    layer=grid(SPRUNG, mass=200e3), storeys=[{"count": 3, "mass": 200e3, "height": 3.3, "stiffness": 4e8}]
)
X, Y = (motions.generated_record(seed, pga=0.5 * g, duration=4) for seed in (1, 2))


@pytest.mark.parametrize("model", [BUILDING, TINY], ids=lambda model: model.kind)
def test_a_time_history_takes_compression_and_displacement_at_the_same_instant(model):
    result = analyses.TimeHistory(x=X, y=Y).run(model)
    for (name, bearing), found in zip(
        model.named_bearings().items(), result.bearings["buckling_ratio"], strict=True
    ):
        steps = result.bearing_history(name)
        at_rest = math.pi * bearing.diameter / 4 * math.sqrt(bearing.compression_stiffness * bearing.k2 / 3)
        moved = np.hypot(steps["displacement_x"], steps["displacement_y"])
        assert found == pytest.approx(ratio_by_hand(-steps["axial_force"], moved, at_rest, bearing.diameter))
    assert result.summary()["buckling_ratio"] == result.bearings["buckling_ratio"].max()


def test_a_bearing_that_buckles_in_a_time_history_is_beyond_its_limits():
    result = analyses.TimeHistory(x=X).run(grid(SPRUNG.replace(buckling_load=1e6), mass=420e3))
    assert result.buckling_ratio > 420e3 * g / 4 / 1e6 > 1
    assert result.within_limits is False
    assert any("buckling load is exceeded by 4 bearings" in text for text in result.warnings)


def test_a_time_history_says_where_buckling_is_not_checked():
    result = analyses.TimeHistory(x=X).run(grid(SPRUNG.replace(diameter=None), mass=400e3))
    assert result.buckling_ratio is None
    assert "Buckling is not checked in 4 of the 4 bearings: give their diameter." in result.answer()


def test_a_schedule_takes_the_buckling_load(tmp_path):
    rows = "".join(
        f"{x},{y},1000,2000,600,{load}\n" for x, y, load in [(-3, -3, 4000), (3, -3, ""), (0, 6, "")]
    )
    (tmp_path / "b.csv").write_text(
        f"x (m),y (m),k1 (kN/m),kv (kN/mm),diameter (mm),Buckling load (kN)\n{rows}"
    )
    limits = analyses.Gravity().run(models.IsolationLayer(bearings=tmp_path / "b.csv", mass=3e6 / g)).limits
    assert limits["buckling_ratio"][:2].tolist() == pytest.approx([0.25, 1e6 / 12_167e3], rel=1e-3)


@pytest.mark.parametrize("solver", ["direct", "opensees"])
def test_a_rocking_block_gives_the_ratio_of_each_row(solver):
    block = on_bearings([-2.5, 2.5], {"diameter": 1.0, "buckling_load": 4e7})
    result = analyses.Pulse(shape="sine", amplitude="0.2 g", duration=1, solver=solver).run(block)
    steps = result.history
    expected = [
        ratio_by_hand(-steps[f"{side}_axial_force"], steps["base_displacement"], 4e7, 1.0)
        for side in ("left", "right")
    ]
    assert result.rows["buckling_ratio"].tolist() == pytest.approx(expected, rel=1e-3)
    assert result.buckling_ratio == pytest.approx(max(expected), rel=1e-3)

import pickle

import numpy as np
import pytest
from frame_cases import THREE_STOREYS, TINY
from hypothesis import given
from hypothesis import strategies as st

from isobase import analyses, models
from isobase.errors import InputError, IsobaseWarning
from isobase.models.frame.layout import FrameLayout
from isobase.models.frame.plan import Grid
from isobase.models.frame.reduced import fit_backbone
from isobase.models.frame.sections import plastic_moment
from isobase.postproc import DamageIndex

BAYS = st.lists(st.floats(4, 9), min_size=1, max_size=4)


@given(BAYS, BAYS)
def test_the_beams_share_out_the_whole_floor_and_each_joint_gets_a_quarter_of_its_panels(bays_x, bays_y):
    bare = {"concrete.unit_weight": 0, "live_load": 0, "dead_load": 1000.0}
    layout = FrameLayout(TINY.replace(bare, bays_x=bays_x, bays_y=bays_y))
    assert layout.weight == pytest.approx(2 * 1000 * sum(bays_x) * sum(bays_y))
    assert layout.joint_weights["A1", 1] == pytest.approx(1000 * bays_x[0] * bays_y[0] / 4)


def test_grid_names_run_with_letters_along_y_and_past_z():
    grid = Grid([4, 5], [3] * 27)
    assert (grid.points["B3"].x, grid.points["B3"].y) == (9, 3)
    assert grid.point(" aa1", "bearing").y == 78
    assert grid.spans_beside(grid.points["A3"]) == [5, 3]


def test_sections_loads_and_bearings_differ_by_storey_and_position():
    big, deep = THREE_STOREYS.column.replace(width=0.7), THREE_STOREYS.beam.replace(depth=0.8)
    frame = THREE_STOREYS.replace(
        column=[big, THREE_STOREYS.column, THREE_STOREYS.column],
        columns=[{"at": ["B2"], "levels": [3], "section": big}],
        beams=[{"at": ["A1", "A2"], "section": deep}],
        dead_load=["6 kPa", "6 kPa", "6 kPa", "4 kPa"],
        bearings={"b2": {"characteristic_strength": "90 kN"}},
    )
    columns, beams = (12 * 3.6 + 3.3) * 0.2 * 0.5, 6 * (3 * 0.3 * 0.25 + 0.3 * 0.8 - 0.35 * 0.7)
    assert frame.weight - THREE_STOREYS.weight == pytest.approx(25e3 * (columns + beams) - 2e3 * 180)
    assert frame.named_bearings()["B2"].yield_radius == pytest.approx(100e3)
    assert frame.named_bearings()["B3"] == THREE_STOREYS.bearing
    assert not FrameLayout(frame).is_symmetric(0)
    assert FrameLayout(THREE_STOREYS).is_symmetric(0)
    assert pickle.loads(pickle.dumps(frame)) == frame

    reactions = analyses.Gravity().run(frame).reactions
    layout = FrameLayout(frame)
    moment = sum(weight * layout.grid.points[name].x for (name, _), weight in layout.joint_weights.items())
    assert reactions["reaction"].sum() == pytest.approx(frame.weight, rel=1e-6)
    assert reactions["reaction"] @ reactions["x"] == pytest.approx(moment, rel=1e-4)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"bearing.k2": "6000 kN/m"}, "k2 .* must be less than k1"),
        ({"beam.top_bars": 14}, "top_bars: .* does not fit"),
        ({"column.side_bars": 3}, "must be even"),
        ({"bearings": {"F9": {"k2": 1e5}}}, "'F9' is not on the grid, which runs from A1 to C4"),
        ({"bearing": {"k1": 1e6}}, "compression_stiffness"),
        ({"dead_load": [5e3, 5e3]}, "dead_load: give one value, or 4"),
        ({"dead_load": [5e3, "5 kg", 5e3, 5e3]}, r"dead_load\.1: "),
        ({"bays_x": [6000, 6000]}, 'bays_x: 6000 has no unit.*"6000 mm"'),
        ({"dead_load": [7, 6, 6, 4.5]}, 'mean "7 kPa"'),
        ({"concrete.unit_weight": 25}, "unit_weight: 25 has no unit"),
        ({"beam.cover": 40}, "cover: 40 m does not fit"),
        ({"bays_x": [1.0, 6]}, "hinge_length"),
        ({"steel.yield_strength": 450}, 'mean "450 MPa"'),
        ({"bays_x": [6] * 100, "bays_y": [6] * 100}, "limit"),
        ({"beams": [{"at": ["A1", "C3"], "section": THREE_STOREYS.beam}]}, "no member lies there"),
    ],
)
def test_a_bad_frame_is_refused_with_its_cause(changes, message):
    with pytest.raises(InputError, match=message):
        THREE_STOREYS.replace(changes)


@pytest.mark.parametrize(
    "analysis", [analyses.Gravity(), analyses.VerticalIDA(), analyses.BearingRemoval(bearing="B2")]
)
@pytest.mark.parametrize("dead_load", ["700 kPa", "62 kPa"])
def test_a_frame_that_cannot_carry_its_own_weight_is_bad_input(analysis, dead_load):
    with pytest.raises(InputError, match="cannot carry its own weight"):
        analysis.run(TINY.replace(dead_load=dead_load))


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"bearing.compression_stiffness": 1.6e6}, "compression_stiffness"),
        ({"bearing.k1": 5000, "bearing.k2": 500}, "k1"),
        ({"bearing.yield_force": 45}, "yield_force"),
    ],
)
def test_bearings_in_the_wrong_unit_are_warned_of(changes, named):
    with pytest.warns(IsobaseWarning, match=f"model.bearing.{named}: .* has no unit"):
        TINY.replace(changes).build()


@pytest.mark.parametrize("key", ["diameter", "rubber_thickness"])
def test_a_size_that_would_make_a_bearing_look_safe_is_warned_of(key):
    with pytest.warns(IsobaseWarning, match=f'{key}: 100 has no unit.*"100 mm"'):
        TINY.replace({f"bearing.{key}": 100, "bearing.height": None}).build()


def test_values_by_position_are_refused():
    with pytest.raises(InputError, match="by name"):
        analyses.BearingRemoval("A1")


def test_the_plastic_moment_is_whitneys_where_the_compression_bars_play_no_part():
    # So little steel that the block is thinner than the cover, and both rows yield in tension.
    section = models.Section(width=1.0, depth=0.6, bar_diameter=0.016, top_bars=2, bottom_bars=4)
    bar = np.pi * 0.008**2 * TINY.steel.yield_strength
    block = 6 * bar / (0.85 * TINY.concrete.cover_strength)
    expected = 4 * bar * (0.55 - block / 2) + 2 * bar * (0.05 - block / 2)
    assert plastic_moment(section, TINY.concrete, TINY.steel, sagging=True) == pytest.approx(
        expected, rel=0.01
    )


def test_the_backbone_fit_finds_the_corners_of_a_trilinear_curve():
    fitted = fit_backbone(np.array([0, 0.002, 0.01, 0.05]), np.array([0, 400.0, 900.0, 1200.0]))
    assert fitted == pytest.approx(np.array([[400, 0.002], [900, 0.01], [1200, 0.05]]), rel=1e-5)


def test_the_damage_index_is_its_three_terms_with_the_worse_stress():
    sizes = {"yield_force": 1e5, "rubber_thickness": 0.1, "area": 0.25}
    found = DamageIndex().of(displacement=0.2, energy=2e5, compression=3.75e6, tension=[0, 2e5], **sizes)
    assert found == pytest.approx([0.5 + 0.1 + 0.2 * 0.5, 0.5 + 0.1 + 0.2 * 0.8])

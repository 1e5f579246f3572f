"""Floor loads on the beams, and the bearings' moments."""

import numpy as np
import pytest
from frame_cases import THREE_STOREYS, TINY
from hypothesis import given
from hypothesis import strategies as st

from isobase import analyses
from isobase.analyses.collapse.stages.preload import load_frame
from isobase.analyses.collapse.stages.push import Target
from isobase.engine import ops
from isobase.engine.log import recording
from isobase.models.frame.beam_load import BeamLoad
from isobase.models.frame.build import build_frame
from isobase.models.frame.fidelity import FULL, QUICK, Fidelity


@given(st.floats(3, 12), st.lists(st.floats(0.05, 0.5), min_size=1, max_size=2))
def test_a_beams_load_has_the_moments_of_its_integrated_shape(span, shares):
    load = BeamLoad(span, 0.0, 5e3, tuple(share * span for share in shares))
    x = np.linspace(0, span, 20_001)
    intensity = 5e3 * sum(np.minimum(np.minimum(x, span - x), rise) for rise in load.rises)
    forces, places = np.transpose(load.panel_points())
    # Influence lines: of the whole load, the free moment at mid-span, and a clamped end's moment.
    for formula, influence in (
        (load.total, np.ones_like),
        (load.free_moment, lambda at: np.minimum(at, span - at) / 2),
        (load.equivalent_even * span**2 / 12, lambda at: at * (1 - at / span) ** 2),
    ):
        expected = np.trapezoid(intensity * influence(x), x)
        assert formula == pytest.approx(expected, rel=1e-5)
        assert forces @ influence(places * span) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("elastic", [True, False])
def test_equivalent_loads_put_the_true_ones_forces_on_the_joints(elastic):
    """Trapezoidal element loads would fail this: an elastic member takes them wrongly."""
    found = []
    for fidelity in (FULL, Fidelity(equivalent_loads=True)):
        with recording():
            structure = build_frame(TINY.replace(bays_x=[4, 7], elastic=elastic), fidelity)
            structure.apply_gravity()
        found.append(np.array([ops.basicForce(tag) for tag in structure.members]))
    assert found[1] == pytest.approx(found[0], abs=0.01 * np.abs(found[0][:, 1:]).max())


def test_triangular_loads_lower_the_capacity_of_a_frame_whose_beams_govern():
    """3.82 is the capacity with each panel as point loads, where even loads give 4.80."""
    result = analyses.VerticalIDA(criteria="basic").run(THREE_STOREYS.replace(bearing_moments=False))
    assert (result.load_factor, result.limit_state) == (pytest.approx(3.82, rel=0.01), "beam mechanism")


@pytest.mark.parametrize("height", [None, 0.3])
@pytest.mark.parametrize(("direction", "axis"), [("x", 0), ("-y", 1)])
def test_a_bearing_puts_half_of_each_moment_on_its_joint(height, direction, axis):
    with recording():
        frame = TINY.replace({"bearing.height": height})
        options = analyses.VerticalIDA(direction=direction, shortcuts=False)
        structure = load_frame(frame, options, Target("isolator", 0.05)).structure
    bearing = structure.bearings[4]
    shear, compression, moved = bearing.force()[axis], -bearing.force()[2], bearing.displacement()[axis]
    about = 4 - axis
    in_members = sum(
        ops.eleForce(tag)[6 * member.joints.index((bearing.name, 0)) + about]
        for tag, member in structure.members.items()
        if (bearing.name, 0) in member.joints
    )
    expected = compression * moved / 2 + shear * (height or 0) / 2
    assert in_members == pytest.approx(expected * (1, -1)[axis], rel=0.005)


def test_without_moments_a_bearing_is_one_element_and_with_them_it_is_removed_whole():
    plain, parts = (build_frame(TINY.replace(bearing_moments=on), QUICK).elements for on in (False, True))
    assert [name for name in plain if name.startswith("bearing B2")] == ["bearing B2"]
    assert parts.keys() - plain.keys() >= {"bearing B2/axial", "bearing B2/link"}
    result = analyses.BearingRemoval(bearing="B2", isolator_displacement=0.2, shortcuts=False).run(TINY)
    assert result.replacement_shift < 1e-6


def test_the_moments_leave_the_periods_as_the_dense_unsymmetric_solver_has_them():
    periods = analyses.Modes(count=6).run(THREE_STOREYS).periods
    with recording():
        THREE_STOREYS.build().apply_gravity()
        ops.wipeAnalysis()
        expected = 2 * np.pi / np.sqrt(ops.eigen("-fullGenLapack", 6))
    assert periods == pytest.approx(expected, rel=1e-3)

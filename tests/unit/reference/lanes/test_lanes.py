import math

import numpy as np
import pytest
from example_files import load_template
from hypothesis import given, settings
from hypothesis import strategies as st

from isobase import analyses, models, motions
from isobase.engine import Domain, ops
from isobase.models.bearings.direct_laws import direct_laws
from isobase.reference.lanes.histories import Histories
from isobase.reference.lanes.intensity_search import least_intensities
from isobase.reference.lanes.kernel import peak_oriented
from isobase.reference.lanes.state import spring_laws, springs_at_rest
from isobase.reference.lanes.system import LumpedSystem, Springs
from isobase.reference.layer import Bearings

RECORDS = [motions.generated_record(seed, duration=6 + 2 * seed) for seed in range(2)]
FIRST = np.zeros(1, dtype=np.intp)


def oscillator(period, damping=0.0, yield_force=math.inf):
    omega = 2 * math.pi / period
    k1 = np.array([[omega**2]])
    return LumpedSystem(
        mass=np.eye(1),
        damping=np.array([[2 * damping * omega]]),
        stiffness=np.zeros((1, 1)),
        influence={"x": np.ones(1)},
        bearings=Bearings(k1, k1 if math.isinf(yield_force) else k1 / 10, np.array([yield_force])),
        bearing_motion=np.ones((1, 1, 1)),
    )


def sizes(state):
    return np.abs(state.displacement)


def test_linear_lanes_give_the_exact_response_spectrum():
    periods = np.array([0.3, 1.0, 3.0])
    histories = Histories([oscillator(each, 0.05) for each in periods], [{"x": RECORDS[1]}], sizes)
    found = histories.peaks(np.arange(3), FIRST.repeat(3), np.ones(3))[0]
    exact = motions.response_spectrum(RECORDS[1], periods) * (periods / 2 / math.pi) ** 2
    assert found == pytest.approx(exact, rel=0.01)


def test_a_peak_after_a_short_pulse_is_that_of_the_closed_form():
    pulse = motions.Record(np.ones(201), 0.001)
    found = Histories([oscillator(4.0)], [{"x": pulse}], sizes).peaks(FIRST, FIRST, np.ones(1))
    assert found[0, 0] == pytest.approx(2 * math.sin(math.pi * 0.2 / 4) / (math.pi / 2) ** 2, rel=1e-3)


def test_a_lane_does_not_depend_on_the_others():
    systems = [oscillator(1.0, 0.02, 0.3), oscillator(1.4, 0.1, 0.5)]
    histories = Histories(systems, [{"x": each} for each in RECORDS], sizes)
    system, motion, scale = np.array([0, 1, 0, 1]), np.array([0, 0, 1, 1]), np.array([1.0, 2.0, 40.0, 0.5])
    together = histories.peaks(system, motion, scale, np.array([[9.0, 9.0, 0.05, 9.0]]))[0]
    for lane in (0, 1, 3):
        alone = Histories([systems[system[lane]]], [{"x": RECORDS[motion[lane]]}], sizes)
        assert together[lane] == pytest.approx(alone.peaks(FIRST, FIRST, scale[[lane]])[0, 0], rel=1e-9)
    assert together[2] > 0.05


def test_a_shear_building_under_two_components_agrees_with_opensees():
    building = load_template("time-history").model
    assert isinstance(building, models.ShearBuilding)
    x, y = (each.scaled(pga="0.3 g") for each in RECORDS)
    system = LumpedSystem.of(building.linear_matrices(), direct_laws(building.placements(), "the lanes"))

    def read(state):
        return np.array(
            [np.hypot(*each).max(axis=0) for each in (state.bearing_displacement, state.bearing_force)]
        )

    found = Histories([system], [{"x": x, "y": y}], read).peaks(FIRST, FIRST, np.ones(1))[:, 0]
    result = analyses.TimeHistory(x=x, y=y).run(building)
    assert found == pytest.approx([result.peak_bearing_displacement, result.peak_bearing_shear], rel=0.01)


@settings(derandomize=True, max_examples=15, deadline=None)
@given(st.lists(st.floats(-6, 6), min_size=2, max_size=7))
def test_the_peak_oriented_spring_follows_opensees_along_any_path(turns):
    backbones = np.array([[[[1.0, 1.0], [1.6, 2.5], [1.8, 5.0]], [[0.8, 0.8], [1.2, 2.0], [1.5, 4.0]]]])
    material = Domain().add(
        "uniaxialMaterial",
        "Hysteretic",
        *backbones[0, 0].ravel(),
        *-backbones[0, 1].ravel(),
        1.0,
        1.0,
        0.0,
        0.0,
    )
    ops.testUniaxialMaterial(material)
    spring = Springs(np.ones((1, 1)), backbones, 0.0)
    laws, states = spring_laws(spring), springs_at_rest(spring)
    for moved in np.interp(np.linspace(0, len(turns), 40 * len(turns)), range(len(turns) + 1), [0, *turns]):
        ops.setStrain(moved)
        assert peak_oriented(laws, states, 0, moved, 0.01) == pytest.approx(ops.getStress(), abs=1e-9)


def test_the_search_finds_the_first_crossing_and_censors_what_is_never_reached():
    def peaks(case, intensity, enough):
        """It reaches 1 at an intensity of 1, falls below it again, and returns at 7."""
        weaving = np.interp(intensity, [0, 1.5, 3, 7, 10], [0, 1.5, 0.5, 1, 2])
        return np.array([weaving, np.where(case == 1, intensity**2, 0)])

    limits = np.array([[[1, np.inf], [3, np.inf], [np.nan] * 2], [[1, 0.25], [0.001, 9], [1.9, 1e3]]])
    found = least_intensities(peaks, limits, highest=10)
    expected = [[1, np.inf, np.nan], [0.5, 0.001, 9.7]]
    assert found == pytest.approx(np.array(expected), rel=1e-3, nan_ok=True)

import itertools
import json
import math

import numpy as np
import pytest
from layer_cases import LEAD_RUBBER, SPRUNG, grid

from isobase import analyses, models, motions, postproc
from isobase.errors import InputError
from isobase.units import g, kN

SHORT = motions.generated_record(1, pga=0.4 * g, duration=3)
PERFECT = LEAD_RUBBER.replace(k2=0)
ONE_STOREY = [{"mass": 1e6, "height": 3, "stiffness": 1e6 * (2 * math.pi / 0.5) ** 2}]


def steady(acceleration, duration, dt):
    return motions.Record(np.full(round(duration / dt) + 1, acceleration), dt)


def oscillator(period=1.0):
    return grid(models.Bearing(k1=1e6 * (2 * math.pi / period) ** 2 / 4), mass=1e6)


def test_components_of_different_lengths_and_steps():
    """Closed form: a sudden steady acceleration a moves an undamped oscillator by -a/ω²·(1 - cos ωt)."""
    result = analyses.TimeHistory(x=steady(1, 2, 0.02), y=steady(2, 0.995, 0.0025), duration=2).run(
        oscillator()
    )
    time, omega = result.history["time"].to_numpy(), 2 * math.pi
    sudden = (np.cos(omega * time) - 1) / omega**2
    assert (result.dt, result.duration) == pytest.approx((0.0025, 2))
    assert result.history["displacement_x"].to_numpy() == pytest.approx(sudden, abs=2e-5)
    # The second record ends after one period, which leaves the oscillator at rest.
    assert result.history["displacement_y"].to_numpy() == pytest.approx(2 * sudden * (time < 1), abs=1.5e-3)
    assert result.peak_floor_acceleration == pytest.approx(2 * math.sqrt(5), rel=1e-4)
    assert result.peak_base_shear == pytest.approx(4 * result.peak_bearing_shear)


def test_a_vertical_component_changes_the_axial_forces():
    layer = grid(SPRUNG, mass=1e6, vertical_damping=0)
    result = analyses.TimeHistory(z=steady(0.6 * g, 0.2, 0.01)).run(layer)
    assert result.bearings["peak_compression"].to_numpy() == pytest.approx(2.2e6 * g / 4, rel=2e-3)
    assert result.limits["gravity_compression"].to_numpy() == pytest.approx(1e6 * g / 4 / SPRUNG.area)
    assert result.energy.error < 1e-6


def test_the_error_falls_with_the_step():
    layer, analysis = (
        grid(mass=8e5, mass_centre=(1.5, 0)),
        analyses.TimeHistory(x=SHORT, y=steady(1, 1, 0.01), duration=SHORT.duration),
    )
    runs = [
        analysis.replace(dt=SHORT.dt / n).run(layer).history["rotation"].to_numpy()[::n] for n in (1, 2, 4)
    ]
    coarse, fine = (np.abs(a - b).max() for a, b in itertools.pairwise(runs))
    assert coarse / fine > 1.8  # first order, as a return mapping is where the force turns


def test_the_fixed_base_twin_is_an_oscillator():
    building = models.ShearBuilding(layer=grid(SPRUNG, mass=1e5), storeys=ONE_STOREY, damping=0.05)
    result = analyses.TimeHistory(x=SHORT, z=SHORT, duration=4, compare_fixed_base=True).run(building)
    exact = motions.response_spectrum(SHORT, 0.5, 0.05) / (2 * math.pi / 0.5) ** 2
    assert result.fixed_base["peak_drift_ratio"][0] == pytest.approx(exact / 3, rel=0.01)
    assert math.isnan(result.floors["peak_drift"][0])
    alone = analyses.TimeHistory(x=SHORT, duration=4).run(building.fixed_base_twin())
    assert alone.peak_bearing_displacement is None
    assert alone.peak_roof_displacement == pytest.approx(exact, rel=0.01)
    assert json.loads(json.dumps(alone.summary()))["worst_bearing"] is None


def test_the_energy_balance_fails_when_the_domain_has_damping_that_the_model_does_not_know_of(monkeypatch):
    from isobase.engine import ops

    build = models.IsolationLayer.build
    monkeypatch.setattr(
        models.IsolationLayer, "build", lambda self: (build(self), ops.rayleigh(0.5, 0, 0, 0))[0]
    )
    result = analyses.TimeHistory(x=SHORT).run(grid(mass=8e5))
    assert result.energy.error > 0.05
    assert any("energy balance is out" in text for text in result.warnings)


def test_a_structure_that_does_not_give_its_damping_gets_no_closure(monkeypatch):
    layer, analysis = grid(mass=8e5, damping=0.1), analyses.TimeHistory(x=SHORT)
    known = analysis.run(layer)
    monkeypatch.setattr(models.IsolationLayer, "linear_system", lambda layer: None)
    monkeypatch.setattr(models.IsolationLayer, "longest_step", lambda layer, directions: known.dt)
    unknown = analysis.run(layer)
    assert unknown.energy.error is None
    assert unknown.energy.remainder == pytest.approx(known.energy.damping)
    assert any("no check" in line for line in unknown.assumptions())


@pytest.mark.parametrize(
    ("fields", "model", "message"),
    [
        ({}, grid(mass=1e6), "give a record"),
        ({"x": SHORT}, grid(), "needs a mass"),
        ({"z": SHORT}, grid(mass=1e6), "compression_stiffness"),
        ({"x": SHORT}, models.SingleBearing(bearing=LEAD_RUBBER), "in no direction"),
        ({"x": SHORT, "dt": 1e-9}, grid(mass=1e6), "limit"),
        ({"x": SHORT, "dt": 5}, grid(mass=1e6), "longer than the whole run"),
        ({"x": SHORT, "compare_fixed_base": True}, grid(mass=1e6), "shear building"),
    ],
)
def test_bad_time_histories_are_refused(fields, model, message):
    with pytest.raises(InputError, match=message):
        analyses.TimeHistory(**fields).run(model)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"dt": 0.1}, "skip samples"),
        ({"duration": 0.2}, "Only the first"),
        ({"duration": 0.2}, "still growing"),
    ],
)
def test_doubtful_time_histories_are_warned_of(fields, message):
    result = analyses.TimeHistory(x=steady(1, 1, 0.01), **fields).run(oscillator())
    assert any(message in text for text in result.warnings)


def test_the_equivalent_linear_estimate_of_a_linear_layer_is_exact():
    result = analyses.TimeHistory(y=SHORT, duration=5, cross_check=True).run(
        oscillator().replace(damping=0.1)
    )
    (row,) = result.equivalent_linear.itertuples()
    assert (row.direction, row.period, row.damping) == ("y", pytest.approx(1), pytest.approx(0.1))
    assert abs(row.difference) < 0.005


def test_bearings_without_hardening_carry_up_to_the_collapse_load_and_no_more():
    """Two bearings 4 m apart, loaded across their line 1 m from one: it takes 3/4, so P = 4/3·Fy."""
    layer = models.IsolationLayer(bearings=[(-1, 0, PERFECT), (3, 0, PERFECT)])
    load = analyses.CyclicLoad(amplitude=1.33 * PERFECT.yield_force, direction="90 deg", steps_per_cycle=40)
    assert load.run(layer).peak_bearing_shear == pytest.approx(0.75 * load.amplitude)
    with pytest.raises(InputError, match=r"without hardening cannot carry .* at 120\.5"):
        load.replace(amplitude=1.34 * PERFECT.yield_force).run(layer)


def test_the_course_of_the_stiffness_centre():
    """Once the left bearing has yielded along y, k2 stands for its k1."""
    layer = models.IsolationLayer(bearings=[(-1, 0, LEAD_RUBBER), (1, 0, models.Bearing(k1=LEAD_RUBBER.k1))])
    result = analyses.CyclicLoad(amplitude=400 * kN, direction="90 deg", cycles=0.3, steps_per_cycle=40).run(
        layer
    )
    course = result.stiffness_history.iloc[[0, 10, 12]]
    assert course["yielding_bearings"].tolist() == [0, 1, 0]
    assert course["eccentricity_x"].tolist() == pytest.approx([0, (9262 - 926) / (9262 + 926), 0])
    assert result.energy_per_cycle is None


def test_each_bearing_dissipates_fy_times_its_plastic_travel():
    result = analyses.CyclicLoad(amplitude=800 * kN, cycles=0.5).run(grid())
    plastic = result.peak_bearing_displacement - 200 * kN / LEAD_RUBBER.k1
    back = plastic * (200 - 2 * 90.4) / (200 - 90.4)
    assert result.bearings["energy"].to_numpy() == pytest.approx(90.4 * kN * (plastic + back), rel=1e-3)
    assert result.bearings["peak_tension"].isna().all()


def test_degrees_given_for_radians_are_refused():
    with pytest.raises(InputError, match=r"direction: .*radians"):
        analyses.CyclicLoad(amplitude=1, direction=60)


def test_limits_are_editable_and_warn():
    load, layer = analyses.CyclicLoad(amplitude=1000 * kN, steps_per_cycle=40), grid(SPRUNG, mass=1e6)
    assert load.run(layer).within_limits
    strict = load.replace(limits={"shear_strain": "150 %"}).run(layer)
    assert strict.within_limits is False
    assert strict.warnings == (
        "The displacement limit is exceeded by 4 bearings: B1 reaches 182.1 mm against 165 mm.",
    )


def test_limits_take_plain_numbers():
    bearings = {"A": SPRUNG, "B": SPRUNG.replace(rubber_thickness=None, diameter=0.4), "C": LEAD_RUBBER}
    with pytest.warns(UserWarning, match="tension limit is exceeded by 1 bearing: B|1 of 3") as caught:
        table = postproc.BearingLimits().check(bearings, displacement=[0.2] * 3, tension=[2e5] * 3)
    assert len(caught) == 2
    assert table["displacement_limit"].tolist() == pytest.approx([0.33, 0.22])
    assert table["tension"].tolist() == pytest.approx([2e5 / (math.pi * r**2) for r in (0.3, 0.2)])
    assert table["within_limits"].tolist() == [True, False]
    assert postproc.BearingLimits().check({"C": LEAD_RUBBER}, displacement=[9]) is None

"""OpenSees against the direct solver, and the direct solver against the paper's flow rule."""

import numpy as np
import pytest
from layer_cases import LEAD_RUBBER, SPRUNG, grid, random_bearings, turn

from isobase import analyses, models, motions
from isobase.reference.layer import Bearings, follow_path, solve_dynamic
from isobase.units import g, kN

PEAKS = ("peak_bearing_displacement", "peak_bearing_shear", "peak_rotation")


def two_components(seed):
    return {axis: motions.generated_record(seed + i, pga=0.3 * g, duration=5) for i, axis in enumerate("xy")}


@pytest.mark.parametrize("seed", [0, 1, *(pytest.param(s, marks=pytest.mark.slow) for s in range(2, 12))])
def test_random_layouts_under_cyclic_load(seed):
    rng = np.random.default_rng(seed)
    bearings = random_bearings(rng, alike_in_x_and_y=seed % 2 == 0)
    load = analyses.CyclicLoad(
        amplitude=200 * kN * len(bearings),
        direction=rng.uniform(0, np.pi),
        steps_per_cycle=400,
        cross_check=True,
    )
    result = load.run(models.IsolationLayer(bearings=bearings))
    assert result.energy_per_cycle > 0
    assert result.reference_difference < 0.005


@pytest.mark.parametrize("seed", range(4))
def test_random_paths(seed):
    rng = np.random.default_rng(seed)
    law = random_bearings(rng, alike_in_x_and_y=seed % 2 == 0)[0]
    bearing = models.Bearing(**{key: value for key, value in law.items() if key not in "xy"})
    result = analyses.DisplacementPath(points=rng.uniform(-0.08, 0.08, (8, 2)), cross_check=True).run(bearing)
    assert result.reference_difference < 0.005
    same_steps = follow_path(Bearings.of([bearing]), result.history[["displacement_x", "displacement_y"]])
    assert result.history[["shear_x", "shear_y"]].to_numpy() == pytest.approx(
        same_steps.bearing_force[:, 0], abs=0.01
    )


@pytest.mark.parametrize("seed", [1, *(pytest.param(s, marks=pytest.mark.slow) for s in (0, 2, 3, 4, 5))])
def test_random_layouts_under_earthquakes(seed):
    bearings = random_bearings(np.random.default_rng(seed), alike_in_x_and_y=seed % 2 == 0)
    layer = models.IsolationLayer(bearings=bearings, mass=2e5 * len(bearings), damping=0.02)
    result = analyses.TimeHistory(**two_components(seed), dt=0.002, cross_check=True).run(layer)
    assert result.reference_difference < 0.005
    assert result.energy.error < 0.01


def test_a_rocking_building_under_three_components_follows_the_direct_solver_step_by_step():
    storeys = [
        {"mass": 2e5, "height": 4, "stiffness": 2e8, "stiffness_y": 3e8, "eccentricity": (1, -2), "count": 2}
    ]
    building = models.ShearBuilding(
        layer=grid(SPRUNG, mass=2e5, mass_centre=(1, 0.5), damping=0.03), storeys=storeys
    )
    ground = {**two_components(1), "z": motions.generated_record(9, pga=0.2 * g, duration=5)}
    result = analyses.TimeHistory(**ground, dt=ground["x"].dt, duration=5).run(building)
    matrices, laws = building.linear_matrices(), Bearings.of(building.named_bearings().values())
    direct = solve_dynamic(
        matrices, laws, {axis: record.acceleration for axis, record in ground.items()}, result.dt
    )
    assert result.histories.displacement[..., :2] == pytest.approx(direct.bearing_displacement, abs=1e-7)
    axial = result.bearing_history("B4")["axial_force"].to_numpy()
    stretch = direct.displacement @ matrices.bearing_motion[3, 2]
    assert axial - axial[0] == pytest.approx(SPRUNG.compression_stiffness * stretch, abs=10)
    assert result.energy.error < 1e-6


def test_the_return_mapping_tends_to_the_papers_flow_rule():
    """Its equations 5 to 8, stepped forward explicitly."""
    bearing = LEAD_RUBBER.replace(k1_y=5e6, k2_y=1e6)
    angle = np.linspace(0, 2 * np.pi, 8001)
    path = 0.04 * np.column_stack([np.sin(angle), np.sin(2 * angle)])
    k1, k2 = np.array(bearing.elastic_stiffness), np.array(bearing.post_yield_stiffness)
    hardening, force, plastic, forces = k1 * k2 / (k1 - k2), np.zeros(2), np.zeros(2), [np.zeros(2)]
    for step in np.diff(path, axis=0):
        normal, flow = force - hardening * plastic, np.zeros(2)
        if normal @ normal >= bearing.yield_force**2 and normal @ (k1 * step) > 0:
            flow = normal * (normal @ (k1 * step)) / (normal @ ((k1 + hardening) * normal))
        force, plastic = force + k1 * (step - flow), plastic + flow
        forces.append(force)
    found = follow_path(Bearings.of([bearing]), path).bearing_force[:, 0]
    assert np.abs(found - forces).max() < 0.01 * np.abs(found).max()


def turned_layer(bearings, angle, **fields):
    places = [dict(zip("xy", turn(row["x"], row["y"], angle), strict=True)) for row in bearings]
    return models.IsolationLayer(
        bearings=[row | place for row, place in zip(bearings, places, strict=True)], **fields
    )


def test_turning_layout_and_load_together_changes_no_resultant():
    bearings = random_bearings(np.random.default_rng(5), alike_in_x_and_y=True)
    load = analyses.CyclicLoad(amplitude=200 * kN * len(bearings), steps_per_cycle=200)
    first, second = (load.replace(direction=0.3 + a).run(turned_layer(bearings, a)) for a in (0, 1.1))
    for key in (*PEAKS, "energy_per_cycle"):
        assert getattr(second, key) == pytest.approx(getattr(first, key), rel=1e-7)


def test_turning_layout_and_earthquake_together_changes_no_resultant():
    bearings, ground = random_bearings(np.random.default_rng(6), alike_in_x_and_y=True), two_components(3)
    results = []
    for angle in (0, 0.7):
        x, y = (
            motions.Record(a, ground["x"].dt) for a in turn(*(r.acceleration for r in ground.values()), angle)
        )
        layer = turned_layer(bearings, angle, mass=1e6, radius_of_gyration=6, damping=0.02)
        results.append(analyses.TimeHistory(x=x, y=y, dt=x.dt).run(layer))
    for key in PEAKS:
        assert getattr(results[1], key) == pytest.approx(getattr(results[0], key), rel=1e-6)


def test_a_slab_that_yields_takes_longer_steps_and_stays_within_one_per_cent_of_short_ones():
    layer = models.IsolationLayer(
        x=[-9, 9], y=[-6, 6], mass=8e5, mass_centre=[1.5, 0], radius_of_gyration=9.3,
        bearing={"k1": 9262e3, "k2": 926e3, "yield_force": 90e3},
    )  # fmt: skip
    x, y = (motions.generated_record(seed, duration=4) for seed in (1, 2))
    usual, fine = (analyses.TimeHistory(x=x, y=y, dt=dt).run(layer) for dt in (None, 0.002))
    assert (usual.dt, analyses.TimeHistory(x=x.scaled(factor=0.01), duration=0.1).run(layer).dt) == (
        0.01,
        0.005,
    )
    assert usual.peak_bearing_displacement == pytest.approx(fine.peak_bearing_displacement, rel=0.01)
    assert usual.peak_base_shear == pytest.approx(fine.peak_base_shear, rel=0.01)

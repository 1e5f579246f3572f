"""OpenSees and the direct solver against each other, a modal solution, and scipy's integrator."""

import math

import numpy as np
import pytest
from rocking_cases import on_bearings, on_springs, tower
from scipy import integrate, linalg, stats

from isobase import analyses, motions
from isobase.analyses.rocking.solvers import small_rotations_hold
from isobase.reference.rocking.closed_forms import FITTED_RANGES
from isobase.units import g

PAPER_EQUATION = {"solver": "direct", "large_rotations": False}
PEAKS = ("peak_rotation", "peak_bearing_displacement")
H, B, MASS = 15, 2.5, 2e6
# The paper's mass matrix, in the base's x, y and θ.
M = MASS * np.array([[1, 0, H], [0, 1, 0], [H, 0, H**2 + (B**2 + H**2) / 3]])


@pytest.mark.parametrize("solver", [{}, PAPER_EQUATION])
def test_linear_springs_follow_the_modal_solution(solver):
    result = analyses.Pulse(amplitude=2, duration=0.2, end_time=1, **solver).run(on_springs(damping=0))
    squares, shapes = linalg.eigh(4 * np.diag([2e7, 6e9, 6e9 * B**2]), M)
    time = result.history["time"].to_numpy()[:, None]
    omega, load = np.sqrt(squares), -2 * shapes.T @ M[:, 0]
    modal = load / squares * (np.cos(omega * np.maximum(time - 0.2, 0)) - np.cos(omega * time))
    x, _, rotation = shapes @ modal.T
    base, _, angular = shapes @ (-squares * modal).T  # absolute
    for column, expected in (
        ("base_displacement", x),
        ("rotation", rotation),
        ("top_acceleration", base + 2 * H * angular),
    ):
        assert result.history[column].to_numpy() == pytest.approx(expected, abs=0.01 * np.abs(expected).max())


def test_the_damped_baseline_follows_equation_1_integrated_by_scipy():
    places, kd, k2 = np.linspace(-B, B, 7), MASS / 7 * (2 * np.pi / 0.08) ** 2, MASS * np.pi**2
    stretch, reach = 0.01 * MASS / 7 * g / (3.5 * kd), 0.03 * MASS * g / (10 * k2)
    first, second, _ = np.sqrt(linalg.eigvalsh(np.diag([10 * k2, 49 * kd, 7 * kd * places @ places]), M))
    a0, a1 = 0.1 * first * second / (first + second), 0.1 / (first + second)

    def rates(t, state):
        (x, y, angle), velocity, elastic = state[:3], state[3:6], state[6]
        sticks = abs(elastic) < reach or elastic * velocity[0] < 0
        shear = k2 * x + 9 * k2 * elastic + a1 * k2 * (10 if sticks else 1) * velocity[0]
        lift, rate = y - places * angle, velocity[1] - places * velocity[2]
        axial = kd * np.interp(lift, [-1, 0, stretch, 1 + stretch], [-7, 0, 3.5 * stretch, 3.5 * stretch + 1])
        axial += a1 * kd * np.select([lift < 0, lift < stretch], [7, 3.5], 1) * rate
        acceleration = -np.linalg.solve(M, [shear, axial.sum(), -axial @ places]) - a0 * velocity
        return [*velocity, *(acceleration - [0.9 * g * (t < 0.133), g, 0]), velocity[0] * sticks]

    start = [0, -MASS * g / (49 * kd), 0, 0, 0, 0, 0]
    solved = integrate.solve_ivp(rates, (0, 0.8), start, "RK23", max_step=5e-4, rtol=1e-5, atol=1e-8).y
    for solver in ({}, PAPER_EQUATION):
        result = analyses.Pulse(amplitude=0.9 * g, duration=0.133, **solver).run(tower())
        assert result.peak_rotation == pytest.approx(np.abs(solved[2]).max(), rel=0.005)
        assert result.peak_bearing_displacement == pytest.approx(np.abs(solved[0]).max(), rel=0.005)


def seeded_cases(count):
    """A Latin hypercube over the paper's table 2, even in the logarithm of Tv and of ωp/p."""
    for point in stats.qmc.LatinHypercube(7, seed=count).random(count):
        shares = dict(zip(FITTED_RANGES, point, strict=True))
        values = {key: low + shares[key] * (high - low) for key, (low, high) in FITTED_RANGES.items()}
        values["vertical_period"] = 0.04 * 25 ** shares["vertical_period"]
        pulse = {"frequency_ratio": 0.5 * 120 ** shares["frequency_ratio"]}
        pulse["amplitude_coefficient"] = values.pop("amplitude_coefficient")
        width = 30 / values.pop("aspect_ratio")
        del values["frequency_ratio"]
        yield tower(values, width=width), analyses.Pulse(**pulse)


@pytest.mark.slow
@pytest.mark.parametrize("count", [8, pytest.param(80, marks=pytest.mark.longest)])
def test_the_solvers_agree_over_the_papers_ranges(count):
    exact, small, beyond = [], [], []
    for block, pulse in seeded_cases(count):
        found = pulse.run(block)
        holds = small_rotations_hold(block.equation(), found.peak_rotation)
        for keys, into in (({"solver": "direct"}, exact), (PAPER_EQUATION, small if holds else beyond)):
            other = pulse.replace(keys).run(block)
            assert other.state == found.state or into is beyond
            into.append(max(abs(getattr(other, key) / getattr(found, key) - 1) for key in PEAKS))
    print(
        f"exact geometry {max(exact):.2%}; paper's {max(small):.2%} in {len(small)}, else {max(beyond):.2%}"
    )
    assert max(exact) < 0.02
    assert max(small) < 0.02
    assert len(small) > count / 4


def test_the_papers_equation_misses_the_gravity_moment():
    block, pulse = (
        tower({"vertical_period": 1}),
        analyses.Pulse(amplitude_coefficient=5.45, frequency_ratio=10.8),
    )
    paper = pulse.replace(PAPER_EQUATION).run(block)
    assert paper.peak_rotation < 0.9 * pulse.run(block).peak_rotation
    assert "not negligible" in paper.warnings[0]


def test_a_very_long_pulse_on_bearings_without_strength_settles_to_statics():
    block = tower(
        {"horizontal_yield_ratio": 0, "vertical_yield_ratio": 0, "vertical_period": 0.5}, damping=0.3
    )
    history = analyses.Pulse(amplitude=0.3, frequency_ratio=0.03).run(block).history
    held = history[history["ground_acceleration"] == 0.3].iloc[-1]
    rocking_stiffness = 7 * (2 * math.pi / 0.5) ** 2 * np.mean(np.linspace(-B, B, 7) ** 2)
    assert held["base_displacement"] == pytest.approx(-0.3 / math.pi**2, rel=1e-3)
    assert held["rotation"] == pytest.approx(-0.3 * H / (rocking_stiffness - g * H), rel=1e-3)


def test_the_solvers_agree_on_uneven_bearings_under_two_components():
    block = on_bearings([-2.4, -2.4, -0.5, 1, 2, 2], mass_centre=(0.2, 13), inertia=1.2e8)
    x, z = (motions.generated_record(seed, pga=0.4 * g, duration=4) for seed in (1, 2))
    pulse = analyses.Pulse(record=x, vertical_record=z)
    found, direct = pulse.run(block), pulse.replace(solver="direct").run(block)
    assert found.peak_tension > 0
    for key in (*PEAKS, "peak_compression", "peak_top_acceleration"):
        assert getattr(found, key) == pytest.approx(getattr(direct, key), rel=0.02)
    # The tension is the small remainder of a force that swings by the whole compression.
    assert found.peak_tension == pytest.approx(direct.peak_tension, abs=0.002 * direct.peak_compression)
    general = analyses.TimeHistory(x=x, z=z, dt=found.dt).run(block)
    assert general.peak_bearing_displacement == pytest.approx(found.peak_bearing_displacement, rel=1e-3)
    # Those are the elements' own forces; a pulse analysis has them from the block's motion.
    assert general.bearings["peak_tension"].max() == pytest.approx(found.peak_tension, rel=1e-3)


def test_the_solvers_agree_on_a_real_record_with_its_vertical(shared):
    files = shared / "records" / "components"
    pulse = analyses.Pulse(
        record=files / "RSN1004_NORTHR_SPV270.AT2",
        vertical_record=files / "RSN1004_NORTHR_SPV-UP.AT2",
        end_time=6,
    )
    found, direct = pulse.run(tower()), pulse.replace(PAPER_EQUATION).run(tower())
    assert found.peak_rotation == pytest.approx(direct.peak_rotation, rel=0.02)
    assert found.peak_lift == pytest.approx(direct.peak_lift, rel=0.02)

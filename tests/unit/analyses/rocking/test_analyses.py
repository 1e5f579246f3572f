import math

import numpy as np
import pytest
from rocking_cases import free_block, on_bearings, on_springs, tower

from isobase import analyses, batch, models, motions
from isobase.errors import InputError
from isobase.reference import rocking
from isobase.units import g

BASE_PULSE = {"amplitude_coefficient": 5.45, "frequency_ratio": 10.8}


def direct(block, **keys):
    return analyses.Pulse(solver="direct", **keys).run(block)


def warned(result, words):
    return any(words in text for text in result.warnings)


def test_a_pulse_is_the_same_by_its_size_by_its_ratios_and_as_a_record():
    by_ratios = direct(tower(), **BASE_PULSE)
    size = {"amplitude": 5.45 * math.atan(1 / 6) * g, "duration": 1 / (10.8 * tower().frequency_parameter)}
    record = motions.RectangularPulse(**size).record(by_ratios.dt)
    for other in (direct(tower(), **size), direct(tower(), record=record)):
        assert other.peak_rotation == pytest.approx(by_ratios.peak_rotation)


def test_the_rotation_centre_shifts_as_in_equation_4_of_ren_et_al():
    assert direct(tower(), **BASE_PULSE).peak_rotation_centre_shift == pytest.approx(0.75 * 2.5)
    quiet = direct(tower(), amplitude="0.05 g", duration=0.133)
    assert (quiet.state, quiet.peak_rotation_centre_shift, quiet.peak_tension) == ("no-uplift", 0, 0)


@pytest.mark.parametrize(
    ("block", "pulse"),
    [
        (tower({"horizontal_period": 6, "vertical_period": 0.3}), {"amplitude": 20, "duration": 0.02}),
        (free_block(width=10), {"amplitude_coefficient": 5.7, "frequency_ratio": 5}),
        (on_bearings([-2, 2], {"k2": 0}), {"amplitude": 9, "duration": 0.2}),
    ],
)
def test_the_run_lasts_until_the_peak_is_past(block, pulse):
    found = direct(block, **pulse)
    longer = direct(block, **pulse, end_time=2 * found.end_time)
    assert found.peak_rotation == pytest.approx(longer.peak_rotation, rel=1e-6)
    assert found.peak_bearing_displacement == pytest.approx(longer.peak_bearing_displacement, rel=0.01)


def test_a_run_that_is_cut_short_says_so():
    result = direct(tower(), **BASE_PULSE, end_time=0.1)
    assert warned(result, "still growing")
    assert warned(result, "after end_time")


def test_lift_from_vertical_shaking_is_reported_beside_the_state():
    drop = motions.RectangularPulse(amplitude="-1.5 g", duration=0.05).record(0.001)
    result = direct(tower(), amplitude="0.01 g", duration=0.1, vertical_record=drop)
    assert result.state == "no-uplift"
    assert result.peak_tension > 0
    assert warned(result, "although the rotation stays below the uplift angle")


def test_bearings_of_known_size_are_checked_against_limits():
    result = direct(on_bearings([-2, -2, 2, 2], {"diameter": 0.4}), **BASE_PULSE)
    assert result.limits["tension"].max() == pytest.approx(result.peak_tension / (math.pi * 0.2**2))
    assert warned(result, "displacement limit")
    assert direct(tower(), **BASE_PULSE).limits is None


def test_an_eccentric_block_is_judged_by_the_side_it_leans_to():
    block = free_block(width=10, mass_centre=(3, 15))
    pushed, pulled = (direct(block, amplitude=sign * 2.5, duration=2) for sign in (-1, 1))
    # It tips beyond 2/15 g one way, and beyond 8/15 g the other.
    assert (pushed.state, pushed.towards) == ("overturning", "+x")
    assert pulled.state != "overturning"


def test_many_cases_at_once_are_each_what_they_are_alone():
    cases = []
    for block, duration, scale in (
        (tower(), 0.1, 9),
        (on_springs(), 0.3, -2),
        (tower({"rows": 3}), 0.05, 20),
    ):
        record = motions.SinePulse(amplitude=1, duration=duration).record(block.equation().time_step())
        cases.append(rocking.Shaking(equation=block.equation(), horizontal=record, dt=record.dt, scale=scale))
    alone = [rocking.solve_motion(case).peaks for case in cases]
    assert rocking.solve_peaks(cases) == pytest.approx(np.array(alone))


def test_a_pulse_changes_state_across_each_boundary():
    block = tower({"vertical_yield_ratio": 0.15})
    result = analyses.BoundarySpectrum(frequency_ratios=[20], **BASE_PULSE).run(block)
    row = result.boundaries.iloc[0]
    amplitudes = [row[state] * factor for state in ("uplift", "rocking") for factor in (0.99, 1.01)]
    states = [
        analyses.Pulse(amplitude_coefficient=mu, frequency_ratio=20).run(block).state for mu in amplitudes
    ]
    assert states == ["no-uplift", "uplift", "uplift", "rocking"]
    assert math.isnan(row["overturning"])
    assert (result.case.state, result.spot_checks, result.warnings) == ("rocking", None, ())


def test_the_fits_warn_outside_their_range_and_springs_have_no_rocking_boundary():
    result = analyses.BoundarySpectrum(frequency_ratios=[70]).run(on_springs(width=4))
    assert "rocking" not in result.boundaries
    assert all(
        warned(result, words) for words in ("aspect ratio 7.5", "frequency ratio 70", "allowed_tension")
    )


def test_the_spot_check_exposes_the_small_rotation_equation_at_large_rotations():
    spectrum = analyses.BoundarySpectrum(frequency_ratios=[10], boundaries=["uplift"], tolerance=0.005)
    block = tower({"vertical_period": 1})
    exact, small = spectrum.run(block), spectrum.replace(large_rotations=False).run(block)
    assert abs(exact.spot_checks["difference"].item()) < 0.01
    assert small.spot_checks["difference"].item() > 0.05
    assert warned(small, "by OpenSees")
    assert not warned(exact, "by OpenSees")


@pytest.mark.slow
def test_a_spectrum_by_opensees_runs_in_workers():
    block = tower({"vertical_period": 0.3}, mass_centre=(0.2, 15))
    spectrum = analyses.BoundarySpectrum(frequency_ratios=[5, 20], boundaries=["uplift"], spot_checks=0)
    found = spectrum.replace(solver="opensees").run(block, runner=batch.Runner(workers=1, progress=False))
    expected = spectrum.run(block).boundaries["uplift"].tolist()
    assert found.boundaries["uplift"].tolist() == pytest.approx(expected, rel=0.02)
    assert found.log.steps > 0


def test_a_linear_response_has_an_elasticity_of_one_in_amplitude():
    block = tower({"horizontal_yield_ratio": 0, "vertical_period": 0.2})
    smooth = {"shape": "sine", "amplitude_coefficient": 0.05, "frequency_ratio": 0.7}
    result = analyses.RockingSensitivity(**smooth, points=2).run(block)
    assert result.elasticities["amplitude_coefficient"] == pytest.approx(1, abs=1e-3)
    assert result.elasticities["vertical_yield_ratio"] == 0
    # Under a slow pulse the block leans almost statically, so in proportion to 1/Kc, or Tv².
    assert result.elasticities["vertical_period"] == pytest.approx(2, abs=0.15)
    assert np.isfinite(result.curves["peak_rotation"]).all()


def test_a_block_that_cannot_stand_is_left_out_of_the_sensitivity_with_a_warning():
    block = tower({"vertical_period": 0.2}, height=3, width=0.5)
    result = analyses.RockingSensitivity(**BASE_PULSE, points=2).run(block)
    assert result.curves["peak_rotation"].isna().sum() == 1
    assert warned(result, "vertical_period = 1: the block cannot stand")


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({}, "give a pulse"),
        ({"amplitude": 1}, "duration or frequency_ratio"),
        ({**BASE_PULSE, "amplitude": 1}, "not both"),
        ({**BASE_PULSE, "cycles": 2}, "has no cycles"),
        ({**BASE_PULSE, "shape": "mavroeidis", "cycles": 0.5}, "cycles"),
        ({**BASE_PULSE, "record": motions.Record([0, 1], 0.01)}, "not both"),
        ({**BASE_PULSE, "large_rotations": False}, "always follows"),
        ({**BASE_PULSE, "solver": "direct", "dt": 0.02}, "stable"),
        ({**BASE_PULSE, "end_time": 1e5}, "limit"),
        ({"amplitude": 1, "frequency_ratio": 1e-6}, "limit"),
    ],
)
def test_a_bad_pulse_is_refused(keys, words):
    with pytest.raises(InputError, match=words):
        analyses.Pulse(**keys).run(tower())


def test_an_analysis_names_the_model_that_it_needs():
    layer = models.IsolationLayer.grid(models.Bearing(k1=1e6), x=[-1, 1], y=[-1, 1], mass=1e5)
    with pytest.raises(InputError, match="needs a rigid block"):
        analyses.BoundarySpectrum().run(layer)
    with pytest.raises(InputError, match="ratios of Ren et al"):
        analyses.RockingSensitivity(**BASE_PULSE).run(free_block())

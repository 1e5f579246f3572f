import re

import numpy as np
import pytest
from frame_cases import THREE_STOREYS, TINY

from isobase import analyses, motions
from isobase.analyses.collapse import outcomes
from isobase.analyses.collapse.stages.patterns import height_exponent
from isobase.engine import Stepper, checkpoint
from isobase.errors import InputError
from isobase.models.frame.state import FrameState
from isobase.models.frame.structure import FrameStructure
from isobase.units import g


def fail_in(monkeypatch, stage, after=3):
    """The solver fails in one stage, a few steps in."""
    attempt = Stepper.attempt

    def failing(self, size):
        self.tries = getattr(self, "tries", 0) + 1
        return not (self._stage == stage and self.tries > after) and attempt(self, size)

    monkeypatch.setattr(Stepper, "attempt", failing)


@pytest.mark.parametrize(
    ("stage", "analysis"),
    [
        ("bearing removal", analyses.BearingRemoval(bearing="B2", load_factor=3)),
        ("bearing removal", analyses.VerticalIDA(bearing="B2")),
        ("gravity ramp", analyses.VerticalIDA()),
        ("pushover", analyses.VerticalIDA(isolator_displacement=0.6)),
        ("pushdown", analyses.Pushdown(bearing="B2")),
    ],
)
def test_a_solver_failure_is_never_a_collapse(stage, analysis, monkeypatch):
    fail_in(monkeypatch, stage)
    result = analysis.run(TINY)
    assert result.outcome == "unresolved"
    assert "not a collapse" in result.failure()
    assert result.summary().get("peak_drop") is None
    assert isinstance(analysis, analyses.BearingRemoval) or result.load_factor is None


def test_a_removal_that_jumps_is_run_again_with_short_steps(monkeypatch):
    removal = analyses.BearingRemoval(bearing="B2", load_factor=1.5)
    usual = removal.run(TINY)
    monkeypatch.setattr(outcomes.JumpWatch, "jumped", lambda jumps, *_, **__: jumps._rejects_jumps)
    again = removal.run(TINY)
    assert "run again with shorter steps" in again.log.remedies()
    assert np.diff(again.history["time"]).max() < 0.0051 < np.diff(usual.history["time"]).max()
    assert again.peak_drop == pytest.approx(usual.peak_drop, rel=0.03)


def test_removal_survives_just_below_the_ida_capacity_and_collapses_just_above():
    options = {"bearing": "A2", "isolator_displacement": 0.1}
    ida = analyses.VerticalIDA(curve_points=2, **options).run(TINY)
    ends = [
        analyses.BearingRemoval(load_factor=share * ida.load_factor, **options).run(TINY)
        for share in (0.985, 1.015)
    ]
    assert [each.outcome for each in ends] == ["stood", "collapsed"]
    assert ida.drop_limit == pytest.approx(5 / 20)
    assert ida.curve["peak_drop"].iloc[:3].is_monotonic_increasing


def test_a_column_beyond_its_strain_limit_in_a_surviving_frame_is_warned_of():
    warned = [
        any(
            re.match(r"Column \w+, storey 1: core strain 0\.\d+ % exceeds the limit of 0\.1 %", text)
            and "capacity may be lower" in text
            for text in analyses.VerticalIDA(bearing="B2", core_strain_limit=limit, criteria="basic")
            .run(TINY)
            .warnings
        )
        for limit in (0.001, 0.1)
    ]
    assert warned == [True, False]


def test_replaying_the_pushover_gives_what_forking_does(monkeypatch):
    ida = analyses.VerticalIDA(bearing="B2", isolator_displacement=0.1)
    forked = ida.run(TINY).load_factor
    monkeypatch.setattr(checkpoint, "_CAN_FORK", False)
    assert ida.run(TINY).load_factor == pytest.approx(forked, rel=1e-9)


def test_two_mirrored_bearings_lost_at_once_drop_alike_and_further_than_one():
    both = analyses.BearingRemoval(bearing=["B2", "b3"]).run(THREE_STOREYS)
    assert both.bearings["peak_drop"][0] == pytest.approx(both.bearings["peak_drop"][1], rel=1e-3)
    assert both.peak_drop > 1.2 * analyses.BearingRemoval(bearing="B2").run(THREE_STOREYS).peak_drop


def test_a_bearing_lost_in_shear_is_replaced_by_all_its_forces():
    result = analyses.BearingRemoval(bearing="A1", isolator_displacement=0.15, direction="-y").run(TINY)
    assert result.bearings["shear_y"][0] < -2 * 45e3
    assert result.replacement_shift < 1e-4


def test_a_released_lateral_load_leaves_no_shear_and_an_unloaded_corner_is_warned_of():
    options = {"bearing": "A1", "isolator_displacement": 0.2}
    held = analyses.BearingRemoval(**options).run(THREE_STOREYS)
    released = analyses.BearingRemoval(lateral_load="released", **options).run(THREE_STOREYS)
    assert abs(released.bearings["shear_x"][0]) < 0.1 * held.bearings["shear_x"][0]
    assert any("pushover unloads A1" in text for text in held.warnings)
    assert not any("pushover unloads" in text for text in released.warnings)


def test_a_target_beyond_the_peak_fails_in_the_earthquake():
    capacity = analyses.Pushover().run(TINY)
    result = analyses.VerticalIDA(
        bearing="B2", roof_displacement=1.1 * capacity.pushover.roof_displacement
    ).run(TINY)
    assert (capacity.outcome, result.outcome) == ("stood", "failed-in-earthquake")
    assert (result.load_factor, result.failure()) == (None, None)


def test_a_frame_that_rebounds_and_then_sways_over_has_collapsed():
    near_its_peak = {"bearing": "B2", "isolator_displacement": 0.556, "criteria": "basic"}
    frame = THREE_STOREYS.replace(bearing_moments=False)
    result = analyses.BearingRemoval(load_factor=1.6, **near_its_peak).run(frame)
    assert result.outcome == "collapsed"
    assert (result.history["drop_B2"].diff() < 0).any()


def test_a_pushdown_of_two_bearings_apart_stops_at_the_limit_of_the_one_that_gives_way():
    pushdown = analyses.Pushdown(bearing=["A2", "B3"]).run(THREE_STOREYS)
    drops = -pushdown.shape.displacements[:, 2]
    assert drops.max() == pytest.approx(0.25, rel=0.03)
    assert pushdown.load_factor == pytest.approx(
        analyses.VerticalIDA(bearing=["A2", "B3"]).run(THREE_STOREYS).load_factor, rel=0.05
    )


def test_a_bar_strain_that_leaps_for_one_step_is_no_rupture(monkeypatch):
    frame = TINY.replace({"steel.ultimate_strain": 0.1})
    removal = analyses.BearingRemoval(bearing="B2", load_factor=1.5)
    usual, true_strains = removal.run(frame), FrameState.bar_strains

    true_state = FrameStructure.state

    def leaping(structure, *load_factor):
        state = true_state(structure, *load_factor)
        if structure.fidelity.rejects_jumps and state.greatest_drop() > usual.peak_drop / 2:
            state.bar_strains = lambda: true_strains(state) + 0.2
        return state

    monkeypatch.setattr(FrameStructure, "state", leaping)
    again = removal.run(frame)
    assert (usual.outcome, again.outcome) == ("stood", "stood")
    assert "run again with shorter steps" in again.log.remedies()
    assert again.peak_bar_strain == pytest.approx(usual.peak_bar_strain, rel=0.1)


def test_a_pushdown_that_jumps_is_run_again_to_the_same_answer(monkeypatch):
    usual, tries = analyses.Pushdown(bearing="B2").run(TINY), []

    def once(*_, **__):
        tries.append(None)
        return len(tries) == 5

    monkeypatch.setattr(outcomes.JumpWatch, "jumped", once)
    again = analyses.Pushdown(bearing="B2").run(TINY)
    assert "run again with shorter steps" in again.log.remedies()
    assert again.load_factor == pytest.approx(usual.load_factor, rel=0.01)


def test_a_cycle_meets_the_bearings_closed_form_force_and_loop_area():
    two_equal_lines = TINY.replace(elastic=True, bays_y=[5])  # so that every bearing moves alike
    result = analyses.Pushover(isolator_displacement=0.1, cycles=1).run(two_equal_lines)
    plastic = (0.1 - 45e3 / 5e6) * (1 - 0.1)
    assert result.pushover.base_shear == pytest.approx(6 * (45e3 + 500e3 * 0.091), rel=0.003)
    assert result.bearing_energy == pytest.approx(6 * 45e3 * 5 * plastic, rel=0.005)


def test_bearings_without_hardening_can_be_pushed():
    result = analyses.BearingRemoval(bearing="B2", isolator_displacement=0.1, lateral_load="released").run(
        TINY.replace({"bearing.k2": 0})
    )
    assert result.pushover.base_shear == pytest.approx(9 * 45e3, rel=0.003)
    assert result.outcome == "stood"
    with pytest.raises(InputError, match="slide without limit"):
        analyses.BearingRemoval(bearing="B2", isolator_displacement=0.1).run(TINY.replace({"bearing.k2": 0}))


def test_the_stiffness_adjusted_pattern_is_weight_times_stiffness_times_a_power_of_height():
    frame = TINY.replace(elastic=True, bearing_moments=False)  # so that the storey is linear
    mass, adjusted = (
        analyses.Pushover(isolator_displacement=0.1, pattern=each).run(frame)
        for each in ("mass", "stiffness-adjusted")
    )
    (base, roof), layer = mass.floors["force_share"], 9 * (45e3 + 500e3 * 0.091) / 0.1
    storey = roof * mass.pushover.base_shear / mass.floors["displacement"].diff()[1]
    exponent = 1 + (2 * np.pi * np.sqrt(frame.weight / g / layer) - 0.5) / 2
    lower, upper = adjusted.floors["force_share"]
    assert upper / lower == pytest.approx(
        roof * storey * 3.5**exponent / (base * layer * 0.2**exponent), rel=0.02
    )
    assert [height_exponent(period) for period in (0.3, 1.5, 4)] == [1, 1.5, 2]


@pytest.mark.slow
def test_the_pushover_of_a_nearly_rigid_frame_matches_its_time_history():
    record = motions.generated_record(2, duration=6)
    result = analyses.Pushover(record=record, pga="0.4 g").run(TINY)
    history = analyses.TimeHistory(x=record.scaled(pga=0.4 * g)).run(TINY)
    assert result.pushover.roof_displacement == pytest.approx(history.peak_roof_displacement, rel=0.01)
    assert result.comparison.set_index("pattern")["floor_error"]["mass"] < 0.03


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"bearing": "E7"}, "'E7' is not on the grid"),
        ({"bearing": ["B2", "b2"]}, "twice"),
        ({"bearing": ["A1", "A2", "A3", "B1", "B2", "B3"]}, "would overturn"),
        ({"bearing": "B2", "isolator_displacement": 250}, '250 has no unit.*"250 mm"'),
        ({"bearing": "B2", "isolator_displacement": 0.1, "roof_displacement": 0.1}, "keep one"),
        ({"bearing": "B2", "cycles": 1}, "cycles needs a pushover"),
        ({"bearing": "B2", "pga": "0.4 g"}, "give record too"),
    ],
)
def test_a_bad_removal_is_refused_with_its_cause(fields, message):
    with pytest.raises(InputError, match=message):
        analyses.BearingRemoval(**fields).run(TINY)

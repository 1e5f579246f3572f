import functools
import math

import pytest
from frame_cases import TINY
from hypothesis import given, settings
from hypothesis import strategies as st

from isobase import analyses
from isobase.analyses.collapse.options import RemovalOptions
from isobase.analyses.collapse.outcomes import SURVIVED, RunOutcome
from isobase.analyses.collapse.stages.critical import (
    DisplacementTrial,
    critical_displacement,
    displacement_trial,
)
from isobase.analyses.robustness.fragility import frames
from isobase.models.frame.layout import FrameLayout

UNRESOLVED = RunOutcome("unresolved", "the solver did not converge")


def trial_of(roof, **used):
    at_limit = {name: RunOutcome("collapsed", name, name) for name in used}
    worst = max(used, key=used.get)
    return DisplacementTrial(roof, at_limit[worst] if used[worst] >= 1 else SURVIVED, used, at_limit, roof)


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.floats(0.02, 1.0), st.floats(0.3, 8), st.floats(1.01, 5), st.floats(0.1, 2))
def test_the_search_finds_a_known_limit_even_where_the_utilisation_levels_off(limit, exponent, level, guess):
    def run(roof):
        return trial_of(roof, buckling=min((roof / limit) ** exponent, level), rupture=roof / 1.2, span=0.99)

    found = critical_displacement(run, guess)
    assert found.lower == found.upper == pytest.approx(limit, rel=0.03, abs=0.002)
    assert found.status.limit_state == "buckling"


def test_a_failure_that_gives_no_warning_is_bisected():
    def run(roof):
        sudden = RunOutcome("failed-in-earthquake", "beyond the peak", "lateral capacity")
        return DisplacementTrial(roof, sudden) if roof > 0.31 else trial_of(roof, rupture=roof / 0.5)

    found = critical_displacement(run, 0.2)
    assert (found.lower, found.status.limit_state) == (pytest.approx(0.31, rel=0.016), "lateral capacity")


def test_a_solver_failure_leaves_bounds_and_is_no_collapse():
    def run(roof):
        return DisplacementTrial(roof, UNRESOLVED) if 0.2 < roof < 0.5 else trial_of(roof, rupture=roof / 0.3)

    found = critical_displacement(run, 0.15)
    assert found.status == UNRESOLVED
    assert 0.15 <= found.lower <= 0.2
    assert found.upper >= 0.5


def test_a_frame_that_reaches_no_limit_has_no_upper_bound():
    found = critical_displacement(lambda roof: trial_of(roof, drift=0.1), 0.3)
    assert (found.lower, found.upper, found.status.outcome) == (3, math.inf, "unresolved")


@pytest.mark.slow
@pytest.mark.parametrize("lost", [("B2",), ()])
def test_the_vertical_ida_carries_the_full_load_just_below_it_and_not_just_above(lost):
    options = {"cycles": 1, "direction": "-y"}
    run = functools.partial(displacement_trial, TINY, RemovalOptions(**options), ("B2",), damaged=bool(lost))
    critical = critical_displacement(run, 0.3).lower
    below, above = (
        analyses.VerticalIDA(bearing=lost or None, roof_displacement=share * critical, **options).run(TINY)
        for share in (0.96, 1.04)
    )
    full_load = 1 / FrameLayout(TINY).gravity_share
    assert below.gravity_load_factor > full_load > (above.gravity_load_factor or 0)


def test_the_end_of_a_short_capacity_curve_does_not_settle_an_unresolved_search(monkeypatch):
    tried = []

    def survives_once(frame, options, lost, roof, damaged):
        tried.append(roof)
        return trial_of(roof, rupture=0.5) if len(tried) == 1 else DisplacementTrial(roof, UNRESOLVED)

    monkeypatch.setattr(frames, "displacement_trial", survives_once)
    found = frames.find_critical(
        frames.FrameCase(TINY, RemovalOptions(), ("B2",), {"intact": None, "damaged": None})
    )
    assert found["intact"]["outcome"] == "unresolved"
    assert found["intact"]["lower"][0] == tried[0] < found["intact"]["upper"][0]

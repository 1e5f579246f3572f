import pytest
from hypothesis import given
from hypothesis import strategies as st

from isobase.analyses.collapse.outcomes import SURVIVED, RunOutcome, not_converged
from isobase.analyses.collapse.stages.search import Trial, first_limit_state, on_plateau, search

COLLAPSED, UNRESOLVED = RunOutcome("collapsed", "limit"), not_converged("here")


def power_law(capacity, exponent):
    def run(factor):
        used = (factor / capacity) ** exponent
        return Trial(factor, SURVIVED if used < 1 else COLLAPSED, used, {"drop": used})

    return run


@given(st.floats(0.2, 20), st.floats(1, 15), st.floats(0.3, 3))
def test_a_smooth_curve_is_solved_to_one_percent(capacity, exponent, guess):
    assert search(power_law(capacity, exponent), guess * capacity)[0] == pytest.approx(capacity, rel=0.01)


@given(st.floats(0.2, 20), st.floats(0.05, 0.98), st.floats(0.3, 3))
def test_a_cliff_short_of_the_drop_limit_is_found_to_one_percent(capacity, used_there, guess):
    def run(factor):
        if factor >= capacity:
            return Trial(factor, COLLAPSED)
        return Trial(factor, SURVIVED, 0.1, {"drop": used_there * (factor / capacity) ** 3})

    assert search(run, guess * capacity)[0] == pytest.approx(capacity, rel=0.01)


def test_a_capacity_needs_a_trial_that_stood_close_by():
    def run(factor):  # the drop points to 1.89, but the frame sways over from 1.16
        smooth = power_law(1.89, 5)(factor)
        return smooth if factor < 1.16 or smooth.status == COLLAPSED else Trial(factor, COLLAPSED)

    assert search(run, 1.9)[0] == pytest.approx(1.16, rel=0.01)


@pytest.mark.parametrize(("cliff", "most_trials"), [(0.97, 6), (0.85, 8), (0.5, 11)])
def test_a_cliff_takes_little_more_than_a_bisection(cliff, most_trials):
    def run(factor):
        return power_law(0.99, 6)(factor) if factor < cliff else Trial(factor, COLLAPSED)

    capacity, trials = search(run, 1.0)
    assert capacity == pytest.approx(cliff, rel=0.01)
    assert len(trials) <= most_trials


def test_a_solver_that_gives_up_above_some_load_yields_no_capacity():
    def run(factor):
        return power_law(3.0, 4)(factor) if factor < 2 else Trial(factor, UNRESOLVED)

    assert search(run, 1.5)[0] is None


def test_one_unresolved_trial_is_stepped_around():
    def run(factor):
        return Trial(factor, UNRESOLVED) if factor == 2.0 else power_law(2.2, 5)(factor)

    assert search(run, 2.0)[0] == pytest.approx(2.2, rel=0.01)


def test_a_frame_that_always_collapses_has_no_capacity_and_one_that_never_does_no_answer():
    assert search(lambda factor: Trial(factor, COLLAPSED), 2.0)[0] == 0
    assert search(lambda factor: Trial(factor, SURVIVED, 0.0, {"drop": 1e-5 * factor}), 2.0)[0] is None


@given(st.floats(0.5, 5), st.floats(0.5, 1.6), st.floats(0.6, 1.3), st.floats(0.8, 1.25))
def test_the_first_of_two_limit_states_is_found_and_named_in_a_few_trials(buckles_at, ratio, exponent, guess):
    capacities = {"bearing buckling": buckles_at, "drop": ratio * buckles_at}

    def run(factor):
        used = {
            "bearing buckling": (factor / buckles_at) ** exponent,
            "drop": (factor / capacities["drop"]) ** 5,
        }
        return Trial(factor, SURVIVED if max(used.values()) < 1 else COLLAPSED, 0.1, used)

    least = min(capacities.values())
    capacity, trials = search(run, guess * least)
    assert capacity == pytest.approx(least, rel=0.01)
    assert capacities[first_limit_state(trials).limit_state] == pytest.approx(least, rel=0.01)
    assert len(trials) <= 6  # a bisection of that range takes eight


@pytest.mark.parametrize("name", ["bearing rupture", "bearing buckling", "storey drift"])
def test_a_utilisation_that_is_high_but_does_not_grow_is_no_capacity(name):
    def run(factor):
        smooth = power_law(2.0, 5)(factor)
        return Trial(factor, smooth.status, 0.1, {**smooth.known_peaks, name: 0.98})

    assert search(run, 1.2)[0] == pytest.approx(2.0, rel=0.01)


def test_a_rupture_that_a_lighter_load_does_avoid_is_bracketed():
    def run(factor):
        ruptured = RunOutcome("collapsed", "torn", "bearing rupture")
        return power_law(3.0, 4)(factor) if factor < 1.3 else Trial(factor, ruptured)

    assert search(run, 2.0)[0] == pytest.approx(1.3, rel=0.01)


@pytest.mark.parametrize(("exponent", "is_flat"), [(0.03, True), (0.2, True), (0.6, False), (5, False)])
def test_a_utilisation_that_hardly_grows_is_known_for_a_plateau(exponent, is_flat):
    capacity, trials = search(power_law(0.2, exponent), 2.0)
    assert capacity == pytest.approx(0.2, rel=0.01)
    assert bool(on_plateau(trials, capacity, "drop")) == is_flat


def test_the_search_does_not_creep_down_a_plateau():
    trials = search(power_law(0.2, 0.03), 2.0)[1]
    assert SURVIVED in [each.status for each in trials[:10]]


def test_a_fault_that_no_other_load_can_cure_ends_the_search_at_once():
    final = RunOutcome("unresolved", "NaN", is_final=True)
    capacity, trials = search(lambda factor: Trial(factor, final), 2.0)
    assert (capacity, len(trials)) == (None, 1)

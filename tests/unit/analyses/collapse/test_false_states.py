"""States that OpenSees accepts and no frame reaches: each is avoided, or never reported as an answer."""

import dataclasses

import numpy as np
import pytest
from frame_cases import THREE_STOREYS, TINY

from isobase import analyses, motions
from isobase.analyses.collapse import options
from isobase.analyses.collapse.stages import ramp
from isobase.engine import Domain, LoadControl, Solver, Stepper, ops
from isobase.engine.log import recording
from isobase.errors import AnalysisError
from isobase.models.frame import elements
from isobase.models.frame.fidelity import QUICK
from isobase.models.frame.layout import FrameLayout
from isobase.models.frame.state import FrameState
from isobase.units import g


def ends_pull_apart(seed):
    """Crush one column while bending it. Statics gives both of its hinges the same axial force."""
    column, domain = next(each for each in FrameLayout(TINY).members if each.is_column), Domain()
    foot, head = domain.node(0, 0, 0, fixed=[1] * 6), domain.node(0, 0, column.length)
    element = elements.MemberElements(domain, TINY, QUICK).add(column, foot, head, large_rotations=False)
    domain.pattern()
    imposed = np.random.default_rng(seed).uniform([0.02, -0.03, 0], [0.1, -0.005, 0.02])
    for dof, value in zip((1, 3, 5), imposed.tolist(), strict=True):
        ops.sp(head, dof, value)
    stepper = Stepper(LoadControl(), Solver(force_tolerance=1e4, stops_at_balance=True), "crushing")
    for _ in range(5):
        stepper.require(0.2)
    return np.prod([ops.eleResponse(element, "section", number, "force")[0] for number in (1, 4)]) < 0


def test_with_unequal_hinges_a_column_seldom_accepts_opposite_forces_at_its_ends(monkeypatch):
    with recording():
        unequal = sum(map(ends_pull_apart, range(30)))
        monkeypatch.setattr(elements, "_HINGE_SKEW", 0.0)
        equal = sum(map(ends_pull_apart, range(30)))
    # Which cases do it turns on rounding. The few that remain are caught, as below.
    assert unequal <= 2
    assert equal >= 8


@pytest.fixture
def false_hinge(monkeypatch):
    """From the fifth look on, the first hinge reads as crushed, and as pulled where its member is pressed."""
    strains, response = FrameState.hinge_strains, ops.eleResponse
    looks = []

    def crushed(state):
        looks.append(None)
        found = strains(state)
        found[0] -= 0.3 * max(len(looks) - 4, 0)
        return found

    def reversed_force(*arguments):
        found = response(*arguments)
        return [1e7, *found[1:]] if arguments[1:] == ("section", 1, "force") else found

    monkeypatch.setattr(FrameState, "hinge_strains", crushed)
    monkeypatch.setattr(ops, "eleResponse", reversed_force)
    return looks


@pytest.mark.parametrize("shortcuts", [True, False])
@pytest.mark.parametrize("kind", [analyses.BearingRemoval, analyses.Pushdown])
def test_a_hinge_that_does_not_balance_its_member_leaves_the_run_unresolved(kind, shortcuts, false_hinge):
    result = kind(bearing="B2", shortcuts=shortcuts).run(TINY)
    assert result.outcome == "unresolved"
    assert "artefact" in result.criterion


def test_a_time_history_that_ends_with_such_a_hinge_is_an_error(false_hinge):
    false_hinge.extend([None] * 4)
    history = analyses.TimeHistory(x=motions.generated_record(1, pga=0.1 * g), duration=0.1)
    with pytest.raises(AnalysisError, match=r"out of equilibrium\. This is not a collapse"):
        history.run(TINY)


def test_a_time_history_that_crushes_a_column_says_so(monkeypatch):
    history = analyses.TimeHistory(x=motions.generated_record(1, pga=0.1 * g), duration=0.1)
    assert not any("crushed" in text for text in history.run(TINY).warnings)
    monkeypatch.setattr(FrameState, "core_strains", lambda _: 0.02 * np.eye(9)[4])
    assert any("core strain of column B2, storey 1, is 2.0 %" in text for text in history.run(TINY).warnings)


def test_a_limit_exceeded_within_a_long_step_is_found_again_with_shorter_ones(monkeypatch):
    """The expected value is that of steps ten times shorter, in which the strain is nearly linear."""
    ida = analyses.VerticalIDA(isolator_displacement=0.3, core_strain_limit=0.002, criteria="basic")
    monkeypatch.setattr(ramp, "share_to_limit", lambda *_: 1e3)  # so that the ramp does not slow down in time
    found = ida.run(THREE_STOREYS)
    monkeypatch.setattr(options, "QUICK", dataclasses.replace(QUICK, ramp_step=QUICK.ramp_step / 10))
    assert "run again with shorter steps" in found.log.remedies()
    assert found.load_factor == pytest.approx(ida.run(THREE_STOREYS).load_factor, rel=0.005)

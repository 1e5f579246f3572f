"""NaN in the stiffness ends a run at once, as unresolved."""

import math

import pytest
from frame_cases import TINY

from isobase import analyses
from isobase.analyses.collapse.stages import removal
from isobase.engine import Domain, LoadControl, Solver, Stepper, ops
from isobase.engine.log import recording
from isobase.errors import AnalysisError
from isobase.models.frame import build


def add_link_with_nan(domain, bearing):
    """At zero length this element's P·Δ is 0/0."""
    law = domain.add("uniaxialMaterial", "Elastic", 1e3)
    section = domain.add("section", "Aggregator", law, "P", law, "Vy", law, "Vz")
    axes, shares = (0.0, 0.0, 1.0, 1.0, 0.0, 0.0), [0.5] * 4
    domain.add(
        "element",
        "twoNodeLinkSection",
        bearing.ground,
        bearing.top,
        section,
        "-orient",
        *axes,
        "-pDelta",
        *shares,
    )


@pytest.fixture
def frame(monkeypatch):
    place = build.place_bearing

    def spoilt(domain, *arguments):
        add_link_with_nan(domain, placed := place(domain, *arguments))
        return placed

    monkeypatch.setattr(build, "place_bearing", spoilt)
    return TINY.replace(bearing_moments=False)


@pytest.mark.parametrize("shortcuts", [True, False])
def test_a_frame_with_nan_is_unresolved_without_a_fallback(frame, shortcuts):
    result = analyses.VerticalIDA(bearing="B2", shortcuts=shortcuts).run(frame)
    assert result.outcome == "unresolved"
    assert "NaN" in result.criterion
    assert result.log.retries <= 1


@pytest.mark.parametrize(
    "analysis", [analyses.Gravity(), analyses.Pushdown(bearing="B2")], ids=lambda each: each.kind
)
def test_an_analysis_with_no_outcome_for_it_raises_and_names_the_element(frame, analysis):
    with pytest.raises(AnalysisError, match=r"element \d+ .* has NaN .*not a collapse"):
        analysis.run(frame)


def test_nan_that_comes_with_the_loss_ends_the_search_after_one_trial(monkeypatch):
    replace = removal.replace_by_forces

    def spoilt(structure, *arguments):
        add_link_with_nan(structure.domain, structure.bearings[0])
        return replace(structure, *arguments)

    monkeypatch.setattr(removal, "replace_by_forces", spoilt)
    result = analyses.VerticalIDA(bearing="B2").run(TINY.replace(bearing_moments=False))
    assert (result.outcome, result.load_factor, len(result.curve)) == ("unresolved", None, 1)
    assert "NaN" in result.criterion


def test_nan_that_shows_only_in_the_solution_gets_one_shorter_step():
    with recording() as tally:
        domain = Domain(1, 1)
        ground, tip = domain.node(0, fixed=[1]), domain.node(0)
        domain.add(
            "element",
            "zeroLength",
            ground,
            tip,
            "-mat",
            domain.add("uniaxialMaterial", "Elastic", 1.0),
            "-dir",
            1,
        )
        domain.pattern()
        ops.load(tip, math.nan)
        stepper = Stepper(LoadControl(), Solver(force_tolerance=1e-9), "pull")
        assert not stepper.advance(1.0)
    assert "NaN" in stepper.fault
    assert tally.retries <= 2

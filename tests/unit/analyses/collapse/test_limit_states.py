"""Each limit state against a closed form, and what a result says of them."""

import math
import re

import numpy as np
import pytest
from example_files import assert_every_figure_draws
from frame_cases import TINY

from isobase import analyses, motions, study
from isobase.analyses.collapse import limit_states, watch
from isobase.analyses.collapse.outcomes import SURVIVED, RunOutcome
from isobase.analyses.collapse.stages.capacity import Capacities
from isobase.analyses.collapse.stages.push import Push, Target
from isobase.analyses.collapse.stages.search import Trial
from isobase.engine import ops
from isobase.engine.log import recording
from isobase.errors import InputError
from isobase.models.frame.build import build_frame
from isobase.models.frame.fidelity import FULL
from isobase.models.frame.layout import FrameLayout

# Four equal corners under a low elastic frame: each bearing has a quarter of the weight.
FOUR = TINY.replace(bays_x=[6], bays_y=[6], elastic=True, bearing_moments=False)
HARINGX = math.pi * 0.5 / 4 * math.sqrt(1600e6 * 500e3 / 3)
NO_SIZES = {"bearing.diameter": None, "bearing.rubber_thickness": None}


def test_an_intact_frame_carries_its_bearings_buckling_load():
    result = analyses.VerticalIDA().run(FOUR)
    assert result.gravity_load_factor == pytest.approx(4 * HARINGX / FOUR.weight, rel=0.002)
    assert (result.limit_state, result.location) == ("bearing buckling", "A1")
    assert result.bearing_utilisation["buckling"].tolist() == pytest.approx([1] * 4, rel=0.002)


def test_the_makers_buckling_load_replaces_the_formula_and_decreases_with_the_overlap():
    frame = FOUR.replace({"bearing.buckling_load": "2000 kN"})
    result = analyses.VerticalIDA(isolator_displacement=0.25).run(frame)
    floors = analyses.Pushover(isolator_displacement=0.25).run(frame)
    overturning = floors.pushover.base_shear * floors.floors["force_share"][1] * 3.3 / 6 / 2
    overlap = (2 * math.pi / 3 - math.sqrt(3) / 2) / math.pi  # of circles half a diameter apart
    expected = (2000e3 * overlap - overturning) / (frame.weight / 4)
    assert result.gravity_load_factor == pytest.approx(expected, rel=0.01)
    assert result.location == "A2"


@pytest.mark.parametrize("strain", [None, 2.0])
def test_a_bearing_ruptures_in_the_pushover_at_its_ultimate_strain(strain):
    frame, reach = FOUR.replace({"bearing.rubber_thickness": 0.05}), (strain or 4) * 0.05
    short, beyond = (
        analyses.VerticalIDA(isolator_displacement=share * reach, bearing_rupture_strain=strain).run(frame)
        for share in (0.98, 1.02)
    )
    assert short.limit_states["bearing rupture"].utilisation == pytest.approx(0.98, abs=0.01)
    assert (beyond.outcome, beyond.limit_state) == ("failed-in-earthquake", "bearing rupture")


def test_a_capacity_that_rests_on_a_plateau_is_called_uncertain(monkeypatch):
    def trial(_, factor):
        used = (factor / 0.5) ** 0.1
        status = SURVIVED if used < 1 else RunOutcome("collapsed", "it dropped", "drop", "B2")
        return Trial(factor, status, 0.1, {"drop": used}, {"drop": np.array([used])})

    monkeypatch.setattr(Capacities, "trial", trial)
    result = analyses.VerticalIDA(bearing="B2").run(TINY)
    assert any("drop depends little on gravity" in each for each in result.warnings)


def test_the_sway_after_the_loss_can_rupture_a_bearing():
    """Eight bearings take the shear of nine, so the layer moves on by more than an eighth."""
    frame = TINY.replace({"bearing.rubber_thickness": 0.055, "bearing.buckling_load": 1e8})
    result = analyses.BearingRemoval(bearing="B2", isolator_displacement=0.2).run(frame)
    assert (result.outcome, result.limit_state) == ("collapsed", "bearing rupture")
    capacity = analyses.VerticalIDA(bearing="B2", isolator_displacement=0.2).run(frame)
    assert (capacity.load_factor, capacity.limit_state) == (0, "bearing rupture")
    assert len(capacity.curve) == 2


def test_a_pushover_warns_of_a_bearing_unless_it_is_asked_to_stop_there():
    frame = TINY.replace({"bearing.rubber_thickness": 0.05})
    warned, stopped = analyses.Pushover().run(frame), analyses.Pushover(criteria="all").run(frame)
    assert any("(bearing rupture)" in text and 'criteria = "all"' in text for text in warned.warnings)
    assert warned.pushover.isolator_displacement > 0.3
    assert stopped.pushover.isolator_displacement == pytest.approx(4 * 0.05, rel=0.02)
    assert (stopped.outcome, stopped.limit_state) == ("stood", "bearing rupture")


def test_strains_are_those_of_opensees_own_fibres():
    with recording():
        structure = build_frame(TINY, FULL)
        structure.apply_gravity()
        options = analyses.Pushover()
        Push(structure, watch.LimitWatch(structure.layout, options), [0.5, 0.5]).to(Target("isolator", 0.4))
    for (element, member), strain in zip(
        structure.members.items(), structure.state().bar_strains(), strict=True
    ):
        y, z = member.section.depth / 2 - 0.05, member.section.width / 2 - 0.05
        in_bars = [
            ops.eleResponse(element, "section", hinge, "fiber", a * y, b * z, 3, "stressStrain")[1]
            for hinge in (1, 6)
            for a in (-1, 1)
            for b in (-1, 1)
        ]
        # OpenSees counts the axial strain at the fibres' centroid, a little off the middle of a beam.
        assert strain == pytest.approx(max(in_bars), rel=0.02, abs=2e-6)


def test_bars_rupture_only_with_an_ultimate_strain_and_are_otherwise_warned_of():
    ida = analyses.VerticalIDA(bearing="B2", drop_limit=0.08)
    free, brittle = ida.run(TINY), ida.run(TINY.replace({"steel.ultimate_strain": "3 %"}))
    assert (free.limit_state, free.not_watched) == ("drop", {"bar rupture": "steel.ultimate_strain"})
    assert free.peak_bar_strain > 0.1
    assert free.limit_states["bar rupture"].utilisation is None
    assert any("(bar rupture)" in text and "steel.ultimate_strain" in text for text in free.warnings)
    assert (brittle.limit_state, brittle.not_watched) == ("bar rupture", {})
    assert brittle.peak_bar_strain == pytest.approx(0.03)


@pytest.mark.parametrize(
    ("changes", "options", "governs"),
    [
        ({"bearing.buckling_load": "1500 kN"}, {}, "bearing buckling"),
        ({}, {"core_strain_limit": 0.0012}, "column crushing"),
        ({"steel.ultimate_strain": 0.03}, {}, "bar rupture"),
    ],
)
def test_a_capacity_lies_between_a_removal_that_survives_and_one_that_meets_its_limit_state(
    changes, options, governs
):
    frame, keys = TINY.replace(changes), {"bearing": "B2", "isolator_displacement": 0.1, **options}
    ida = analyses.VerticalIDA(**keys).run(frame)
    below, above = (
        analyses.BearingRemoval(load_factor=share * ida.load_factor, **keys).run(frame)
        for share in (0.98, 1.02)
    )
    assert (below.outcome, above.outcome) == ("stood", "collapsed")
    assert ida.limit_state == above.limit_state == governs
    assert ida.limit_states[governs].utilisation == pytest.approx(1)
    assert len(ida.curve) <= 7  # even where the first guess is twice the answer
    basic = analyses.BearingRemoval(load_factor=1.02 * ida.load_factor, criteria="basic", **keys).run(frame)
    assert basic.outcome == "stood"
    assert any(f"({governs}) does not end the run" in text for text in basic.warnings)


def test_the_bearing_to_be_lost_is_exempt_and_any_other_is_not():
    frame = TINY.replace(bearings={"B2": {"buckling_load": "100 kN"}})
    exempt = analyses.BearingRemoval(bearing="B2").run(frame)
    assert exempt.peak_drop == pytest.approx(analyses.BearingRemoval(bearing="B2").run(TINY).peak_drop)
    assert any(
        re.match("Bearing B2: buckling ratio .* exceeds .* It is exempt", text) for text in exempt.warnings
    )
    with pytest.raises(
        InputError, match=r"own weight.*bearing B2: buckling ratio P/Pcr reaches.*buckling_load"
    ):
        analyses.BearingRemoval(bearing="A1").run(frame)


def test_a_bearing_without_its_sizes_does_not_look_safe():
    result = analyses.BearingRemoval(bearing="B2").run(TINY.replace(NO_SIZES))
    assert (
        result.not_watched.items()
        >= {"bearing buckling": "diameter", "bearing rupture": "rubber_thickness"}.items()
    )
    assert result.summary()["limit_states"]["bearing buckling"] == {
        "utilisation": None,
        "location": None,
        "status": "not watched",
    }
    assert result.bearing_utilisation is None
    assert any("Bearing buckling is not watched" in text for text in result.warnings)
    assert "bearing buckling (needs diameter)" in result.answer()[-1]


def test_single_bearings_that_lack_the_data_are_named_and_drawn_apart():
    bare = TINY.bearing.replace(diameter=None)
    frame = TINY.replace(bearings={"A1": bare, "C3": {"k2": 0}})
    result = analyses.BearingRemoval(bearing="B2").run(frame)
    assert result.not_watched["bearing buckling"] == "diameter (A1) and buckling_load (C3)"
    assert result.limit_states["bearing buckling"].status == "partly watched"
    rows = result.bearing_utilisation
    assert rows["name"][rows["buckling"].isna()].tolist() == ["A1", "B2", "C3"]
    assert_every_figure_draws(result)
    assert result.plot("utilisation").get_legend_handles_labels()[1] == ["buckling not watched", "lost"]


def test_a_buckling_load_without_a_diameter_is_watched_at_rest_only():
    frame = FOUR.replace(NO_SIZES | {"bearing.buckling_load": "1000 kN"})
    result = analyses.VerticalIDA().run(frame)
    assert result.gravity_load_factor == pytest.approx(4000e3 / frame.weight, rel=0.002)
    assert (result.limit_state, result.not_watched["bearing buckling"]) == (
        "bearing buckling at rest",
        "diameter",
    )


def test_a_named_bearing_of_another_size_that_inherits_the_buckling_load_is_warned_of():
    frame = TINY.replace({"bearing.buckling_load": "6000 kN"}).replace(bearings={"A1": {"diameter": 0.4}})
    assert any("A1 have another diameter" in text for text in analyses.Gravity().run(frame).warnings)


def test_a_record_beyond_the_lateral_capacity_names_the_bearing_that_failed_first():
    shaken = {"bearing": "B2", "record": motions.generated_record(2, duration=6), "pga": "9 g"}
    frame = TINY.replace({"bearing.rubber_thickness": 0.05})
    every, basic = (analyses.VerticalIDA(criteria=each, **shaken).run(frame) for each in ("all", "basic"))
    assert every.outcome == basic.outcome == "failed-in-earthquake"
    assert every.limit_state == "bearing rupture" != basic.limit_state


def test_the_assumptions_say_in_which_stage_each_limit_state_counts():
    frame = TINY.replace(live_load_share=0.5)
    result = analyses.BearingRemoval(bearing="B2", criteria="basic", drift_limit=0.04).run(frame)
    listed = dict(text.split(": ", 1) for text in result.assumptions() if text.startswith("Limit states"))
    assert listed["Limit states that end the run"] == "storey drift (drift ratio of 4 %)."
    assert listed["Limit states that end the run only after the bearing loss"] == "drop (drop of 250 mm)."
    assert "column crushing" in listed["Limit states that end the run only before the bearing loss"]
    assert "bearing buckling" in listed["Limit states that only give a warning"]
    assert "(D + 0.5L), the frame survived the loss of B2" in result.answer()[0]


def test_a_sweep_leads_with_the_capacity_and_not_with_the_utilisations():
    swept = study.sweep(FOUR, analyses.VerticalIDA(), {"model.dead_load": ["5 kPa", "7 kPa"]}).run()
    assert swept.responses[:2] == ("weight", "load_factor")


def test_a_new_limit_state_is_one_class(monkeypatch):
    class Settlement(limit_states.BearingLimitState):
        name, load_exponent = "settlement", 1.0
        quantity, unit = "shortening", "mm"

        def limit(self, place):
            return 1e-3

        def utilisation(self, state):
            return -state.bearing_displacements[:, 2] / 1e-3

    monkeypatch.setattr(watch, "LIMIT_STATES", (*limit_states.LIMIT_STATES, Settlement))
    result = analyses.VerticalIDA().run(FOUR)
    assert result.gravity_load_factor == pytest.approx(4 * 1600e6 * 1e-3 / FOUR.weight, rel=0.002)
    assert result.criterion == "bearing A1: shortening reaches the limit of 1 mm"
    assert any("settlement (shortening of 1 mm)" in text for text in result.assumptions())


@pytest.mark.parametrize(
    ("name", "place", "used", "words"),
    [
        (
            "column crushing",
            "column A2/1",
            1.9,
            "column A2, storey 1: core strain 1.9 % exceeds the limit of 1 %",
        ),
        (
            "bar rupture",
            "beam A1-A2/0",
            1.2,
            "beam A1-A2, level 0: bar strain 12 % exceeds the limit of 10 %",
        ),
        ("bearing rupture", "A1", 1.1, "bearing A1: shear strain 440 % exceeds the limit of 400 %"),
        ("storey drift", "storey 1", 1.0001, "storey 1: drift ratio reaches the limit of 10 %"),
        ("drop", "B2", 1.2, "joint above bearing B2: drop 300 mm exceeds the limit of 250 mm"),
    ],
)
def test_a_message_gives_the_place_the_quantity_its_value_and_the_limit(name, place, used, words):
    states = watch.LimitWatch(FrameLayout(TINY), analyses.VerticalIDA(), ["B2"]).states
    assert states[name].wording(place, used) == words


def test_the_span_moment_stays_finite_where_tension_leaves_a_beam_no_bending_strength(monkeypatch):
    structure = TINY.build()
    monkeypatch.setattr(ops, "basicForce", lambda _: [1e7, 0.0, 0.0])
    ratios = structure.state(1.0).span_moment_ratios()
    assert np.all((ratios > 1) & (ratios < 2))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: analyses.VerticalIDA(criteria="crushing"), "criteria: 'crushing' .* all, basic"),
        (lambda: analyses.BearingRemoval(bearing="B2", bearing_rupture_strain=400), "bearing_rupture_strain"),
        (lambda: TINY.replace({"bearing.buckling_load": 0}), "bearing.buckling_load: must be above 0"),
        (lambda: TINY.replace(bearings={"A1": {"buckling_load": "-5 kN"}}), "bearings.A1.buckling_load"),
        (lambda: TINY.replace({"steel.ultimate_strain": 10}), 'ultimate_strain is 10.*"10 %"'),
        (lambda: TINY.replace({"bearing.height": 200}), 'mean "200 mm"'),
        (lambda: TINY.replace({"bearing.height": "50 mm"}), "less than rubber_thickness"),
    ],
)
def test_bad_input_is_refused_by_its_key(make, message):
    with pytest.raises(InputError, match=message):
        make()

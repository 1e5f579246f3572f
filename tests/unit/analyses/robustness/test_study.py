import functools
import json
import os
import re
from collections import Counter

import numpy as np
import pytest
from example_files import assert_every_figure_draws
from frame_cases import TINY

from isobase import analyses, batch, motions, postproc
from isobase.analyses.robustness import samples, work
from isobase.errors import InputError
from isobase.models.frame.layout import FrameLayout
from isobase.units import g

RECORDS = [motions.generated_record(seed, duration=8) for seed in range(3)]
STUDY = analyses.Robustness(records=RECORDS, pga="0.3 g", samples=9, seed=3, fragility=False)
STUDY_OF = functools.partial(analyses.Robustness, fragility=False)
RUNNER = batch.Runner(workers=2, progress=False)


@pytest.fixture(scope="module")
def result():
    return STUDY.replace(pga=["0.3 g", "9 g"]).run(TINY, runner=RUNNER)


def test_each_sample_is_the_ida_of_its_own_frame_and_record(result):
    first, row = STUDY._draw(TINY)[0], result.sample_table.iloc[0]
    options = {"record": first.record, "pga": "0.3 g"}
    damaged = analyses.VerticalIDA(bearing=result.lost, **options).run(first.frame).load_factor
    intact = analyses.VerticalIDA(**options).run(first.frame).load_factor
    full_load = first.frame.replace(live_load_share=1).weight
    assert row["z_damaged"] == pytest.approx(damaged * first.frame.weight / full_load - 1, abs=0.02)
    assert row["z_intact"] == pytest.approx(intact - 1, rel=0.01)


def test_beta_and_the_index_are_those_of_the_tabled_samples(result):
    rows = result.sample_table[result.sample_table["pga"] == 0.3 * g]
    intact, damaged = (postproc.reliability(rows[key], resamples=0).beta for key in ("z_intact", "z_damaged"))
    assert (result.intact.beta, result.damaged.beta) == pytest.approx((intact, damaged))
    assert result.index == postproc.robustness_index(result.intact.beta, result.damaged.beta)


def test_samples_that_fail_in_the_earthquake_are_counted_and_leave_no_beta(result, tmp_path):
    strong = result.scenarios[1]
    assert (strong.samples.failed_in_earthquake, strong.total_failure.value, strong.damaged.beta) == (
        9,
        1,
        None,
    )
    assert strong.total_failure.interval[0] == pytest.approx(0.025 ** (1 / 9))  # Clopper and Pearson
    assert_every_figure_draws(result)
    result.save(tmp_path)
    summary = json.loads((tmp_path / "summary.json").read_text(encoding="utf-8"), parse_constant=pytest.fail)
    assert summary["scenarios"][1]["index"] is None
    assert {"samples.csv", "ida.png", "bearings.png"} <= {path.name for path in tmp_path.iterdir()}


def test_the_most_loaded_bearing_is_the_weakest_and_mirror_images_are_named(result):
    assert result.lost == ("B2",)
    assert result.bearings.set_index("name")["ties"].to_dict().items() >= {"B2": "", "A1": "A3 C1 C3"}.items()
    assert any("generated" in text for text in result.warnings)


def test_the_four_modes_pair_structures_and_records_as_they_say():
    drawn = STUDY.replace(randomness="all", reference_record=RECORDS[1].name)._draw(TINY)
    modes = {
        mode: [each for each in drawn if each.randomness == mode]
        for mode in Counter(s.randomness for s in drawn)
    }
    assert Counter(each.record.name for each in modes["both"]) == dict.fromkeys((r.name for r in RECORDS), 3)
    assert {each.record.name for each in modes["structure"]} == {RECORDS[1].name}
    assert [(each.frame, each.record) for each in modes["records"]] == [(TINY, each) for each in RECORDS]
    assert [(each.frame, each.record) for each in modes["no-earthquake"]] == [
        (s.frame, None) for s in modes["both"]
    ]


def test_lists_and_single_bearings_vary_with_their_key():
    frame = TINY.replace(live_load=[2e3, 1e3], bearings={"B2": {"k1": 8e6}})
    for each in STUDY._draw(frame):
        assert each.frame.live_load == pytest.approx(np.array([2e3, 1e3]) * each.factors["live_load"])
        assert each.frame.bearings["B2"].k1 / 8e6 == pytest.approx(each.frame.bearing.k2 / 500e3)
        assert np.hypot(each.factors["bearing.k1"] - 1, each.factors["bearing.yield_force"] - 1) <= 0.2


def test_the_same_frame_gives_the_same_samples_however_its_bearings_are_written():
    lead, plain = TINY.bearing, TINY.bearing.replace(k1=6e5, k2=None, yield_force=None)
    corners = ["A1", "A3", "C1", "C3"]
    others = [name for name in TINY.named_bearings() if name not in corners]
    by_strength = lead.replace(yield_force=None, characteristic_strength=0.9 * 45e3)
    frames = [
        TINY.replace(bearing=lead, bearings=dict.fromkeys(others, plain)),
        TINY.replace(bearing=plain, bearings=dict.fromkeys(corners, lead)),
        TINY.replace(bearing=plain, bearings={**dict.fromkeys(corners, by_strength), "A1": lead}),
    ]
    written_out = {"deviation": 0.2, "axes": [["bearing.yield_force"], ["bearing.k1", "bearing.k2"]]}
    for study in (STUDY, STUDY.replace(convex_sets=[written_out])):
        laws = []
        for frame in frames:
            study.check(frame)
            bearings = [
                each for sample in study._draw(frame) for each in sample.frame.named_bearings().values()
            ]
            laws.append(
                [(each.k1, each.post_yield_stiffness[0], min(each.yield_radius, 1e9)) for each in bearings]
            )
        assert np.array(laws[1:]) == pytest.approx(np.array([laws[0]] * 2))
        assert (np.ptp(np.array(laws[1])[::9], axis=0) > 0).all()


def test_the_result_lists_what_was_random_and_what_was_not_watched():
    plain = TINY.bearing.replace(k1=6e5, k2=None, yield_force=None, diameter=None)
    frame = TINY.replace(bearing=plain, bearings=dict.fromkeys(["A1", "C3"], TINY.bearing), live_load=[0, 0])
    study = STUDY_OF(bearing="B2", randomness="no-earthquake", samples=2)
    summary = study.run(frame, runner=RUNNER).summary()
    assert {key: each["applies_to"] for key, each in summary["random"].items() if "bearing" in key} == {
        "bearing.yield_force": "A1, C3",
        "bearing.k1": "every bearing",
        "bearing.k2": "A1, C3",
    }
    assert summary["random"]["steel.yield_strength"]["scatter"] == 0.07
    assert "live_load" not in summary["random"]
    assert summary["not_watched"]["bearing buckling"] == "diameter (A2, A3, B1, B3, C1, C2)"


def test_samples_are_counted_by_their_limit_state(result):
    for scenario in result.scenarios:
        rows = result.sample_table[result.sample_table["pga"] == scenario.pga]
        failed = rows["outcome"] == "failed-in-earthquake"
        for stage, column in {
            "earthquake": rows["limit_state"][failed],
            "damaged": rows["limit_state"][~failed],
            "intact": rows["intact_limit_state"][~failed],
        }.items():
            assert +Counter(
                {name: getattr(each, f"{stage}_samples") for name, each in scenario.limit_states.items()}
            ) == Counter(column)
    assert result.limit_state in result.answer()[0]
    assert result.bearing_utilisation["lost"].sum() == 1


def test_the_bearing_to_be_lost_is_exempt_in_the_damaged_frame_but_not_in_the_intact_one():
    frame = TINY.replace(bearings={"B2": {"rubber_thickness": "1 mm"}})
    study = STUDY_OF(bearing="B2", records=RECORDS[:1], pga="0.3 g", randomness="records")
    spoilt, usual = (study.run(each, runner=RUNNER) for each in (frame, TINY))
    row = spoilt.sample_table.iloc[0]
    assert (row["outcome"], row["intact_limit_state"], row["intact_load_factor"]) == (
        "stood",
        "bearing rupture",
        0,
    )
    assert row["damaged_load_factor"] == pytest.approx(usual.damaged.load_factor.mean, rel=0.01)
    assert any("exempt in the damaged frame" in text for text in spoilt.warnings)


def test_rupture_is_at_the_ultimate_strain_of_the_damage_index():
    study = STUDY_OF(bearing="B2", records=RECORDS[:1], pga="0.3 g", randomness="records")
    result = study.replace(damage={"ultimate_strain": 0.05}).run(TINY, runner=RUNNER)
    assert result.limit_states["bearing rupture"].earthquake_samples == 1
    assert re.search("shear strain .* the limit of 5 %", result.sample_table["criterion"][0])


def test_a_sample_that_buckles_under_gravity_is_counted_with_both_its_capacities():
    reaction = analyses.Gravity().run(TINY).reactions.set_index("name")["reaction"]["A1"]
    frame = TINY.replace(bearings={"A1": {"buckling_load": 1.02 * reaction}})
    scatter = {"dead_load_factor": {"distribution": "uniform", "cov": 0.2}}
    study = STUDY_OF(bearing="A2", randomness="no-earthquake", samples=3, variables=scatter)
    rows = study.run(frame, runner=RUNNER).sample_table
    heaviest = rows.loc[rows["weight"].idxmax()]
    assert (heaviest["outcome"], heaviest["location"]) == ("collapsed", "A1")
    carried = 1.02 * frame.weight / heaviest["weight"]
    assert heaviest["intact_load_factor"] == pytest.approx(
        carried * FrameLayout(frame).gravity_share, rel=0.03
    )
    # A1 buckles under the same weight in every sample, whether or not that is more than gravity.
    assert (rows["damaged_load_factor"] * rows["weight"]).tolist() == pytest.approx(
        [heaviest["damaged_load_factor"] * heaviest["weight"]] * 3, rel=0.02
    )
    assert heaviest["damaged_load_factor"] < 0.95 * carried


def test_a_crashed_worker_costs_one_sample_which_is_reported(monkeypatch):
    study = STUDY_OF(bearing="B2", randomness="no-earthquake", samples=3)
    doomed, find_capacities = study._draw(TINY)[1].frame.weight, work.find_capacities

    def crashing(case):
        return os._exit(0) if case.frame.weight == doomed else find_capacities(case)

    monkeypatch.setattr(samples, "find_capacities", crashing)
    result = study.run(TINY, runner=RUNNER)
    assert result.sample_table["outcome"].tolist() == ["stood", "unresolved", "stood"]
    assert any("1 of 3 samples are unresolved (numbers 2" in text for text in result.warnings)


def test_a_study_with_nothing_resolved_is_a_failure():
    study = STUDY_OF(bearing="B2", randomness="no-earthquake", samples=1, sample_timeout=1e-3)
    result = study.run(TINY, runner=RUNNER)
    assert result.total_failure is None
    assert "not a collapse" in result.failure()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"bearing": "Z9"}, "not on the grid"),
        ({"pga": 400}, 'mean "400 gal"'),
        ({"records": None}, "records is missing"),
        ({"reference_record": "generated-9"}, "not among the records"),
        ({"variables": {"steel.yeild_strength": {"distribution": "normal", "cov": 0.1}}}, "'yield_strength'"),
        ({"variables": {"beam.top_bars": {"distribution": "normal", "cov": 0.1}}}, "cannot be random"),
        (
            {"variables": {"dead_load": {"distribution": "normal", "cov": 0.9}}},
            "sample . is not a valid frame",
        ),
    ],
)
def test_a_bad_study_is_refused_before_any_sample_runs(changes, message):
    with pytest.raises(InputError, match=message):
        STUDY.replace(changes).run(TINY, runner=batch.Runner(timeout=1e-3))


def test_an_empty_folder_of_records_is_refused(tmp_path):
    with pytest.raises(InputError, match="records: "):
        STUDY.replace(records=tmp_path)

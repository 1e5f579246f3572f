import json
import os
from collections import Counter

import numpy as np
import pytest
from example_files import assert_every_figure_draws
from frame_cases import TINY

from isobase import analyses, batch, motions, postproc
from isobase.analyses._robustness_study import samples, work
from isobase.errors import InputError
from isobase.units import g

RECORDS = [motions.generated_record(seed, duration=8) for seed in range(3)]
STUDY = analyses.Robustness(records=RECORDS, pga="0.3 g", samples=9, seed=3)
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


def test_a_crashed_worker_costs_one_sample_which_is_reported(monkeypatch):
    study = analyses.Robustness(bearing="B2", randomness="no-earthquake", samples=3)
    doomed, find_capacities = study._draw(TINY)[1].frame.weight, work.find_capacities

    def crashing(case):
        return os._exit(0) if case.frame.weight == doomed else find_capacities(case)

    monkeypatch.setattr(samples, "find_capacities", crashing)
    result = study.run(TINY, runner=RUNNER)
    assert result.sample_table["outcome"].tolist() == ["stood", "unresolved", "stood"]
    assert any("1 of 3 samples are unresolved (numbers 2" in text for text in result.warnings)


def test_a_study_with_nothing_resolved_is_a_failure():
    study = analyses.Robustness(bearing="B2", randomness="no-earthquake", samples=1, sample_timeout=1e-3)
    result = study.run(TINY, runner=RUNNER)
    assert result.total_failure is None
    assert "not a collapse" in result.failure()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"bearing": "Z9"}, "not on the grid"),
        ({"pga": 400}, "A bare number"),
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

import json
import math
import os
import re
from collections import Counter

import numpy as np
import pytest
import scipy
from example_files import assert_every_figure_draws
from frame_cases import TINY

from isobase import analyses, batch, motions, study
from isobase.analyses.robustness.fragility import evidence, frames
from isobase.batch.store import stored_cases
from isobase.errors import InputError
from isobase.report.evidence import as_supported
from isobase.report.governing.registry import rows_of
from isobase.units import g

pytestmark = pytest.mark.slow

RECORDS = [motions.generated_record(seed, duration=6) for seed in range(4)]
LEVELS = np.geomspace(0.001, 50, 6)
HAZARD = motions.HazardCurve(pga=tuple(g * LEVELS), annual_rate=tuple(1e-4 * LEVELS**-2))
VARIABLES = {"dead_load_factor": {"distribution": "normal", "cov": 0.15}}
STUDY = analyses.Robustness(bearing="B2", records=RECORDS, pga="1 g", samples=4, variables=VARIABLES)
ONE_FRAME = STUDY.replace(variables={}, samples=1)


def runner(**options):
    return batch.Runner(workers=2, progress=False, **options)


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    return tmp_path_factory.mktemp("fragility") / "cases.sqlite"


@pytest.fixture(scope="module")
def result(store):
    return STUDY.replace(hazard=HAZARD, pga=["1 g", "0.7 g"]).run(TINY, runner=runner(store=store))


def test_a_collapse_pga_is_where_a_whole_analysis_in_opensees_begins_to_fail(result):
    row, frame = result.collapse_intensities.iloc[6], STUDY._draw(TINY)[1].frame
    assert (row["sample"], row["record"]) == (2, RECORDS[2].name)
    full_load = frame.replace(live_load_share=1).weight / frame.weight
    for state, bearing in (("intact", None), ("damaged", "B2")):
        below, above = (
            analyses.VerticalIDA(
                bearing=bearing, record=RECORDS[2], pga=f"{share * row[f'{state}_pga']} m/s^2"
            ).run(frame)
            for share in (0.96, 1.04)
        )
        assert below.gravity_load_factor > full_load > (above.gravity_load_factor or 0)
    assert result.fragility.solver_difference < 0.01


def test_the_curves_of_frames_that_differ_little_are_the_lognormal_of_their_intensities(result):
    for state in ("intact", "damaged"):
        found, table = getattr(result.fragility, state), result.collapse_intensities[f"{state}_pga"]
        assert found.median == pytest.approx(scipy.stats.gmean(table), rel=0.02)
        assert found.dispersion == pytest.approx(np.log(table).std(), rel=0.2)
        assert found.beta == pytest.approx(math.log(found.median / g) / found.dispersion, abs=0.1)
        assert found.probability == pytest.approx(scipy.stats.norm.cdf(-found.beta))
        assert found.empirical_probability == (table <= g).mean()
        pgas = np.geomspace(0.01, 50, 2000)
        chances = np.array([found._fitted.at(g * each)[0] for each in pgas])
        assert found.annual_rate == pytest.approx(np.trapezoid(chances * 2e-4 * pgas**-3, pgas), rel=1e-3)
    intact, damaged = result.fragility.intact.beta, result.fragility.damaged.beta
    assert result.fragility.index == pytest.approx(intact / (intact - damaged))
    assert result.collapse_probabilities["damaged"][1] == result.fragility.damaged.at(0.7 * g).value
    assert result.scatter_shares["damaged_collapse_pga"].sum() == pytest.approx(1, abs=2e-4)


def test_the_summary_and_the_report_lead_with_it_and_it_reopens(result, tmp_path):
    assert re.match(r"At 1 g, the probability of collapse without B2 is .*95 % interval", result.answer()[0])
    assert rows_of(result)[0].value == result.fragility.damaged.probability
    assert_every_figure_draws(result)
    page = result.save(tmp_path).read_text(encoding="utf-8")
    assert re.search(r"<b>Figure 1.</b> The fragility curves", page)
    summary = json.loads((tmp_path / "summary.json").read_text(encoding="utf-8"), parse_constant=pytest.fail)
    assert list(summary)[:2] == ["format_version", "fragility"]
    keys = {"median", "dispersion", "probability", "probability_interval", "beta"}
    assert keys <= summary["fragility"]["intact"].keys() & summary["fragility"]["damaged"].keys()
    again = analyses.Result.load(tmp_path)
    assert again.fragility.damaged.at(5.0) == result.fragility.damaged.at(5.0)
    assert again.provenance.analysis.hazard == HAZARD


def test_the_report_gives_only_a_bound_far_in_the_tail(result, store):
    found = STUDY.replace(pga="0.05 g").run(TINY, runner=runner(store=store))
    assert 0 < found.fragility.intact.probability < 1e-6
    shown = as_supported(found)
    assert shown.fragility.intact.probability == shown.collapse_probabilities["intact"][0]
    assert shown.fragility.intact.probability.startswith("below")
    assert found.answer()[1].startswith("Intact, it is below")


def test_another_pga_reuses_the_curves_and_without_them_the_samples_are_the_same(result, store):
    def counts():
        return Counter(label for label, _, _ in stored_cases(store))

    before, other = counts(), STUDY.replace(pga="0.5 g")
    again = other.run(TINY, runner=runner(store=store))
    assert set(counts() - before) == {"time histories", "capacities"}
    assert again.fragility.damaged.probability == result.fragility.damaged.at(0.5 * g).value
    plain = other.replace(fragility=False).run(TINY, runner=runner(store=store))
    assert plain.sample_table.equals(again.sample_table)
    assert "fragility" not in plain.summary()
    assert plain.tables().keys() == {"scenarios", "bearings", "samples", "curves", "bearing_utilisation"}


def test_a_sweep_table_of_pga_finds_the_curves_once_in_a_worker():
    swept = study.sweep(TINY, ONE_FRAME, {"analysis.pga": ["0.1 g", "0.11 g"]})
    table = swept.run(runner=batch.Runner(workers=1, progress=False)).table
    assert table["fragility.damaged.median"].nunique() == 1
    assert table["fragility.damaged.beta"].is_monotonic_decreasing
    assert table["solver.steps"][1] < table["solver.steps"][0] / 2


def test_one_record_gives_a_median_and_says_why_there_is_no_dispersion(tmp_path):
    found = ONE_FRAME.replace(records=RECORDS[:1], pga="3 g", hazard=HAZARD).run(TINY, runner=runner())
    damaged = found.fragility.damaged
    assert damaged.median == pytest.approx(found.collapse_intensities["damaged_pga"][0])
    assert (damaged.dispersion, damaged.beta, damaged.annual_rate, damaged.probability) == (
        None,
        None,
        None,
        1,
    )
    assert damaged.probability_interval == pytest.approx((0.025, 1))  # Clopper and Pearson
    assert any("A dispersion needs at least 3 records" in text for text in found.warnings)
    assert_every_figure_draws(found)
    assert "could not be" not in found.save(tmp_path).read_text(encoding="utf-8")


def test_a_crashed_frame_is_no_collapse_and_widens_the_interval(result, store, monkeypatch):
    doomed, find_critical = STUDY._draw(TINY)[1].frame.weight, frames.find_critical

    def crashing(case):
        return os._exit(0) if case.frame.weight == doomed else find_critical(case)

    monkeypatch.setattr(evidence, "find_critical", crashing)
    found = STUDY.replace(pga=["1 g", "0.7 g"]).run(TINY, runner=runner(store=store))
    assert found.collapse_intensities["damaged_outcome"].tolist()[3:9] == [
        "collapsed",
        *["unresolved"] * 4,
        "collapsed",
    ]
    weak = found.fragility.damaged.at(0.01)
    assert weak.value < 1e-6
    assert weak.interval[1] >= 0.25
    assert any(
        "4 of 16 collapse PGAs are unresolved (the first: the worker" in text for text in found.warnings
    )
    assert not any(row.verdict.value == "pass" for row in rows_of(found))


def test_a_frame_that_cannot_stand_the_loss_has_a_probability_of_one(tmp_path):
    found = ONE_FRAME.replace(drop_limit=0.001).run(TINY, runner=runner())
    damaged = found.fragility.damaged
    assert (damaged.probability, damaged.probability_interval, damaged.floor) == (1, (1, 1), 1)
    assert (damaged.limit_state, damaged.critical_roof_displacement, damaged.median) == ("drop", 0, None)
    assert found.fragility.intact.dispersion > 0
    assert "could not be" not in found.save(tmp_path).read_text(encoding="utf-8")


def test_with_no_earthquake_the_probability_is_the_floor(result, store):
    found = STUDY.replace(randomness="no-earthquake").run(TINY, runner=runner(store=store))
    damaged = found.fragility.damaged
    assert (damaged.probability, damaged.median, found.fragility_curves) == (damaged.floor, None, None)
    assert damaged.floor_interval == result.fragility.damaged.floor_interval
    assert found.answer()[0].startswith("With no earthquake, the probability of collapse without B2")


def test_a_study_with_nothing_resolved_gives_no_probability(tmp_path):
    found = ONE_FRAME.replace(sample_timeout=1e-3).run(TINY, runner=runner())
    assert (found.fragility.damaged.probability, found.fragility.index) == (None, None)
    assert "not a collapse" in found.failure()
    assert "could not be" not in found.save(tmp_path).read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"hazard": HAZARD, "fragility": False}, "hazard needs the fragility"),
        ({"hazard": HAZARD, "randomness": "no-earthquake"}, "hazard needs an earthquake"),
        ({"hazard": [["0.1 g", 1e-2], ["0.2 g", 1e-3], ["0.4 g", 2e-3]]}, "hazard: row 3"),
        ({"hazard": [["0.1 g", 1e-2], [0.2, 1e-3]]}, "hazard: row 2.*unit"),
    ],
)
def test_a_bad_hazard_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        STUDY.replace(changes)

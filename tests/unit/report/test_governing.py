"""The governing numbers of each kind, against values worked out by hand."""

import dataclasses
import math
import re

import numpy as np
import pytest
from example_files import load_template
from frame_cases import TINY
from rocking_cases import free_block, on_bearings
from sample_result import sample_result

from isobase import analyses, batch, models, motions, postproc, study
from isobase._core.fields import table
from isobase._core.title_block import TitleBlock
from isobase.analyses.collapse.pushdown import PushdownResult
from isobase.analyses.collapse.verdict import LimitCheck
from isobase.analyses.collapse.vertical_ida import VerticalIDAResult
from isobase.analyses.cyclic.cyclic_load import CyclicLoadResult
from isobase.analyses.robustness import result as robustness
from isobase.analyses.robustness.scenario import CapacityReliability, Counts, Scenario, Spread
from isobase.analyses.rocking.sensitivity import RockingSensitivityResult
from isobase.errors import InputError
from isobase.report import pictures
from isobase.report.governing.registry import rows_of
from isobase.report.governing.row import Row, Verdict
from isobase.report.governing.writing import written
from isobase.report.pages import report_page
from isobase.units import g

PASS, FAIL, NO_LIMIT, NOT_CHECKED = Verdict.PASS, Verdict.FAIL, Verdict.NO_LIMIT, Verdict.NOT_CHECKED
BARE = models.Bearing(k1=1e6)
SIZED = BARE.replace(diameter=0.5, rubber_thickness=0.1, compression_stiffness=2e9, buckling_load=4e6)
AXIAL = 4e5 * g / 4
STRESS = AXIAL / (math.pi * 0.5**2 / 4)


def layer(bearing=SIZED, **fields):
    return models.IsolationLayer.grid(bearing, x=[-3, 3], y=[-3, 3], mass=4e5, **fields)


def cycled(model, amplitude=4e5):
    return analyses.CyclicLoad(amplitude=amplitude, steps_per_cycle=8).run(model)


def row(result, start):
    rows = rows_of(result)
    assert not [each.note for each in rows if "could not be worked out" in each.note]
    return next(each for each in rows if each.quantity.startswith(start))


def assert_row(found, value, limit, utilisation, verdict, rel=1e-3):
    expected = [each and pytest.approx(each, rel) for each in (value, limit, utilisation)]
    assert [found.value, found.limit, found.utilisation] == expected
    assert found.verdict is verdict


def verdicts(result):
    return {each.verdict for each in rows_of(result)}


def page_of(result):
    files = {name: f"{name}.csv" for name in result.tables()}
    return report_page(result, TitleBlock(), [], [], files)


def test_gravity():
    result = analyses.Gravity().run(layer())
    assert_row(row(result, "Bearing stress under gravity"), STRESS, 12e6, STRESS / 12e6, PASS)
    assert_row(row(result, "Bearing buckling"), AXIAL / 4e6, 1, AXIAL / 4e6, PASS)
    assert_row(row(result, "Total weight"), 4e5 * g, None, None, NO_LIMIT)
    strict = analyses.Gravity(limits={"gravity_compression": "4 MPa", "tension": "0 MPa"}).run(layer())
    assert_row(row(strict, "Bearing stress under gravity"), STRESS, 4e6, STRESS / 4e6, FAIL)
    assert_row(row(strict, "Bearing tensile"), 0, 0, 0, PASS)


def test_modes_have_no_limit():
    result = analyses.Modes().run(layer(BARE.replace(k1_y=4e6)))
    for axis, stiffness in (("x", 4e6), ("y", 16e6)):
        period = 2 * math.pi * math.sqrt(4e5 / stiffness)
        assert_row(row(result, f"Period of the main mode along {axis}"), period, None, None, NO_LIMIT)
    assert verdicts(result) == {NO_LIMIT}


@pytest.mark.parametrize(("load", "verdict"), [(4e5, PASS), (12e5, FAIL)])
def test_cyclic_load(load, verdict):
    reach = load / 4e6
    assert_row(row(cycled(layer(), load), "Bearing displacement"), reach, 0.275, reach / 0.275, verdict)


def test_bearings_of_unknown_size_never_pass():
    assert verdicts(cycled(layer(BARE))) == {NOT_CHECKED, NO_LIMIT}
    rows = [{"x": x, "y": y, "k1": 1e6} for x in (-3, 3) for y in (-3, 3)]
    mixed = models.IsolationLayer(bearings=[rows[0] | {"diameter": 0.5}, *rows[1:]], mass=4e5)
    found = row(cycled(mixed), "Bearing displacement")
    assert_row(found, 0.1, 0.275, 0.1 / 0.275, NOT_CHECKED)
    assert "1 of the 4" in found.note
    assert row(cycled(mixed, 12e5), "Bearing displacement").verdict is FAIL


def test_time_history_and_one_that_ends_before_its_peak():
    step = motions.Record(np.ones(151), 0.01)
    result = analyses.TimeHistory(x=step, duration=1.5).run(layer())
    # A sudden, constant acceleration moves an undamped oscillator by 2a/ω², and ω² is 10.
    assert_row(row(result, "Bearing displacement"), 0.2, 0.275, 0.2 / 0.275, PASS)
    assert_row(row(result, "Largest base shear"), 8e5, None, None, NO_LIMIT)
    assert PASS not in verdicts(analyses.TimeHistory(x=step, duration=0.5).run(layer()))
    overturned = dataclasses.replace(result, fell=True)
    assert row(overturned, "Overall stability").verdict is FAIL
    assert PASS not in verdicts(overturned)


def test_displacement_path():
    path = analyses.DisplacementPath(points=[(0.09, 0.12)], step=0.05, limits={"shear_strain": "120 %"})
    result = path.run(models.SingleBearing(bearing=SIZED))
    assert_row(row(result, "Bearing displacement"), 0.15, 0.12, 1.25, FAIL)


def test_loop_fit_and_its_figure_of_two_points():
    result = load_template("loop-fit").run()
    assert [each.name for each in pictures.pictures_of(result)] == ["loops"]
    errors = result.cycles.assign(stiffness_error=[0.02, -0.04], energy_error=[-0.15, 0.05])
    result = dataclasses.replace(result, cycles=errors)
    assert_row(row(result, "Error in secant stiffness"), 0.04, 0.1, 0.4, PASS)
    assert_row(row(result, "Error in energy"), 0.15, 0.1, 1.5, FAIL)
    assert row(result, "Error in energy").place == "cycle 1 (100 mm)"


@pytest.fixture(scope="module")
def removal():
    return analyses.BearingRemoval(bearing="B2", isolator_displacement=0.1).run(TINY)


def test_bearing_removal(removal):
    # The drop may be 5 % of the 5 m span. The bearings are 500 mm across, with 100 mm of rubber.
    assert_row(row(removal, "Drop"), removal.peak_drop, 0.25, removal.peak_drop / 0.25, PASS)
    strain = removal.peak_core_strain
    assert_row(row(removal, "Column crushing"), strain, 0.01, strain / 0.01, PASS)
    reach = removal.limits["displacement"].max()
    assert_row(row(removal, "Bearing displacement"), reach, 0.275, reach / 0.275, PASS)
    assert row(removal, "Bar rupture").verdict is NOT_CHECKED


def test_a_collapse_leaves_no_pass_and_a_solver_failure_no_collapse(removal):
    met = {**removal.limit_states, "drop": LimitCheck(utilisation=1.02, location="B2", status="governs")}
    collapsed = dataclasses.replace(removal, outcome="collapsed", limit_state="drop", limit_states=met)
    assert_row(row(collapsed, "Drop"), 0.255, 0.25, 1.02, FAIL)
    assert PASS not in verdicts(collapsed)
    unresolved = dataclasses.replace(removal, outcome="unresolved", criterion="the solver did not converge")
    assert verdicts(unresolved) == {Verdict.INCOMPLETE, NOT_CHECKED}


def test_pushover():
    result = analyses.Pushover(isolator_displacement=0.15, bearing_rupture_strain="120 %").run(TINY)
    assert_row(row(result, "Bearing rupture"), 1.5, 1.2, 1.25, FAIL, rel=0.02)
    assert row(result, "Storey drift").limit == 0.1


@pytest.mark.parametrize(
    ("survived", "factor", "collapsed", "verdict"),
    [(1.24, 1.25, 1.26, PASS), (0.79, 0.8, 0.81, FAIL), (0.995, 1.002, 1.004, Verdict.INCONCLUSIVE)],
)
def test_a_capacity_has_its_bounds(survived, factor, collapsed, verdict):
    curve = {"load_factor": [0.5, survived, collapsed, 2], "outcome": ["stood"] * 2 + ["collapsed"] * 2}
    result = VerticalIDAResult(
        outcome="stood" if factor >= 1 else "collapsed", criterion="", weight=1e6, lost=("B2",),
        load_factor=factor, gravity_load_factor=factor, curve=table(curve), limit_state="drop",
        limit_states={"drop": LimitCheck(utilisation=1.0, location="B2", status="governs")},
    )  # fmt: skip
    [found] = rows_of(result)
    assert_row(found, factor, 1, 1 / factor, verdict)
    assert found.bounds == (survived, collapsed)


def test_pushdown():
    result = PushdownResult(
        outcome="collapsed", criterion="", weight=1e6, lost=("B2",), load_factor=0.8, static_load_factor=1.1,
        drop_limit=0.25, curve=table({}),
    )  # fmt: skip
    assert_row(row(result, "Capacity"), 0.8, 1, 1.25, FAIL)
    assert verdicts(result) == {FAIL, NOT_CHECKED, NO_LIMIT}


def robustness_result(unresolved=0, **changes):
    """Twenty samples, none near failure."""
    z = np.random.default_rng(1).normal(1.0, 0.1, 20)
    estimate = postproc.robustness_estimate(2 * z + 1, z, resamples=200)
    spread = Spread(mean=2.0, std=0.1, min=1.6, max=2.2)
    counts = Counts(
        total=20 + unresolved, stood=20, collapsed=0, failed_in_earthquake=0, unresolved=unresolved,
        past_bearing_limit=0,
    )  # fmt: skip
    scenario = Scenario(
        randomness="both", pga=0.4 * g, samples=counts, total_failure=estimate.total_failure,
        intact=CapacityReliability(**vars(estimate.intact), load_factor=spread),
        damaged=CapacityReliability(**vars(estimate.damaged), load_factor=spread),
        **{"index": 2.0, "index_interval": (1.5, 3.0), **changes},
    )  # fmt: skip
    return robustness.RobustnessResult(
        **vars(scenario), lost=("B2",), weakest_bearing=None, scenarios=(scenario,), bearings=None,
        scenario_table=robustness.scenario_table((scenario,)), sample_table=table({}), curves=table({}),
    )  # fmt: skip


def test_robustness():
    result = robustness_result()
    assert_row(row(result, "Robustness index"), 2, 1, 0.5, PASS)
    assert_row(row(result, "Lowest capacity"), 1.6, 1, 0.625, PASS)
    doubtful = robustness_result(index_interval=(0.9, math.inf))
    assert row(doubtful, "Robustness index").verdict is Verdict.INCONCLUSIVE
    assert PASS not in verdicts(robustness_result(unresolved=1))


def test_twenty_samples_show_no_tiny_probability():
    result = robustness_result()
    assert 0 <= result.total_failure.value < 1e-10
    found = row(result, "Total probability")
    assert (found.value, found.verdict) == (None, NO_LIMIT)
    assert found.bounds == pytest.approx((0, 1 - 0.025 ** (1 / 20)), abs=0.01)  # Clopper and Pearson
    assert written(found).value.startswith("below 16")
    assert not re.search(r"\de-\d", page_of(result))


def test_a_pulse_against_the_angles_of_a_block():
    pulse = {"amplitude": "0.3 g", "duration": 0.3, "solver": "direct"}
    result = analyses.Pulse(**pulse, end_time=2).run(free_block())
    found, angle = row(result, "Peak rotation, against overturning"), math.atan(5 / 30)
    assert_row(found, result.peak_rotation, angle, result.peak_rotation / angle, PASS, rel=0.02)
    assert row(result, "Peak rotation, against uplift").verdict is FAIL

    # Two bearings 4 m apart: one lifts when the rotation undoes its shortening under half the weight.
    block, uplift = on_bearings([-2, 2]), 2e6 * g / 2 / 4e9 / 2
    spectrum = analyses.BoundarySpectrum(**pulse, frequency_ratios=[5], boundaries=["uplift"], spot_checks=0)
    result = spectrum.run(block, runner=batch.Runner(workers=1))
    peak = result.case.peak_rotation
    verdict = PASS if peak < uplift else FAIL
    assert_row(row(result, "Peak rotation, against uplift"), peak, uplift, peak / uplift, verdict)

    sensitivity = RockingSensitivityResult(
        peak_rotation=uplift / 2, state="no-uplift", elasticities={"damping": -0.4, "aspect_ratio": 0.3},
        parameters=table({}), curves=table({}), _method=(), provenance=result.provenance,
    )  # fmt: skip
    assert_row(row(sensitivity, "Peak rotation, against uplift"), uplift / 2, uplift, 0.5, PASS)
    assert row(sensitivity, "Largest sensitivity").place == "damping"


SHAKING = {"spectrum": motions.WhiteNoise(intensity=0.01), "duration": 2}


@pytest.mark.parametrize(("share", "verdict"), [(2, PASS), (0.5, FAIL)])
def test_random_response(share, verdict):
    model = layer(BARE, damping=0.1)
    level = analyses.RandomResponse(**SHAKING).run(model).roof_displacement.level
    result = analyses.RandomResponse(**SHAKING, levels={"roof_displacement": share * level}).run(model)
    assert_row(row(result, "Roof displacement at 99 %"), level, share * level, 1 / share, verdict)
    assert row(result, "Isolator displacement").verdict is NO_LIMIT


def test_monte_carlo_passes_only_with_enough_samples():
    simulation = analyses.MonteCarlo(
        **SHAKING, samples=6, dt=0.05, lead_in=0, levels={"roof_displacement": 1}
    )
    result = simulation.run(layer(BARE, damping=0.3), runner=batch.Runner(workers=1))
    result = dataclasses.replace(result, warnings=())
    # With none of 6 records beyond the limit, the probability is below 1 - 0.025^(1/6) = 46 %.
    found = row(result, "Roof displacement")
    assert (found.value, found.limit, found.verdict) == (None, 1, Verdict.INCONCLUSIVE)
    assert "0 to 45.9 %" in found.note
    lenient = dataclasses.replace(result, reliability=0.5)
    assert row(lenient, "Roof displacement").verdict is PASS
    assert row(lenient, "Isolator displacement").verdict is NO_LIMIT  # the formula's level is no limit
    failed = dataclasses.replace(lenient, failed_samples=1, failures=table({"error": ["gave up"]}))
    assert verdicts(failed) == {Verdict.INCOMPLETE, NO_LIMIT}


def test_a_sweep_names_its_governing_cases_in_words():
    load = analyses.CyclicLoad(amplitude=4e5, steps_per_cycle=8)
    keys = {"analysis.amplitude": [4e5, 12e5, 8e5], "responses": ["peak_bearing_displacement"]}
    result = study.sweep(layer(), load, keys).run(runner=batch.Runner(workers=1))
    found = row(result, "Cases in which a bearing")
    assert (found.value, found.place, found.verdict) == (1, "case 2", FAIL)
    assert_row(row(result, "Peak bearing displacement, highest"), 0.3, None, None, NO_LIMIT)
    assert "analysis.amplitude" not in page_of(result).partition('id="key-figures"')[2]
    [picture] = pictures.pictures_of(result)
    assert "against amplitude" in picture.caption
    assert "100 mm to 300 mm" in picture.caption

    judged = result.table.assign(outcome="stood", limit_state=None)
    judged = judged.assign(
        **{"limit_states.drop.utilisation": [0.2, 0.4, 0.7], "limit_states.drop.status": ""}
    )
    found = row(dataclasses.replace(result, table=judged), "Drop")
    assert (found.place, found.utilisation, found.verdict) == ("case 3", 0.7, PASS)


@pytest.mark.parametrize(
    ("value", "texts"),
    [(0.2, ("200 mm", "0.80")), (0.2501, ("250.1 mm", "1.0004")), (0.2499, ("249.9 mm", "0.9996"))],
)
def test_rounding_hides_no_excess(value, texts):
    found = written(Row("Drop", "B2", value, "mm", 0.25))
    assert (found.value, found.utilisation, found.limit) == (*texts, "≤ 250 mm")


def test_a_users_own_result_claims_no_check():
    assert rows_of(sample_result()) == []
    assert "nothing is checked" in page_of(sample_result())


def test_what_a_result_lacks_is_left_out_with_a_note():
    class Partial(CyclicLoadResult):
        def __getattribute__(self, name):
            if name in ("histories", "energy_per_cycle"):
                raise InputError(f"the folder lacks {name}")
            return super().__getattribute__(name)

        def tables(self):
            return {"bearings": self.bearings}

    result = Partial(**vars(cycled(layer())))
    assert row(result, "Bearing displacement").verdict is PASS
    assert row(result, "The layer's loop").note == "Left out: the folder lacks energy_per_cycle"
    drawn = pictures.pictures_of(result)
    assert [each.name for each in drawn if each.png] == ["layer-loop"]
    page = report_page(result, TitleBlock(), [], drawn, {"bearings": "bearings.csv"})
    assert "is left out: the folder lacks histories" in page
    assert "The answer: the folder lacks" in page


def test_a_record_that_is_cut_short_passes_nothing():
    record = motions.generated_record(1, duration=4)
    result = analyses.TimeHistory(x=record, duration=0.5).run(layer(damping=0.2))
    assert row(result, "Bearing displacement").verdict is Verdict.INCOMPLETE
    only_cut = dataclasses.replace(result, warnings=tuple(each for each in result.warnings if "Only" in each))
    assert only_cut.warnings
    assert PASS not in verdicts(only_cut)


def test_axial_checks_that_the_model_cannot_make_do_not_pass():
    axial = ("Bearing tensile", "Bearing compressive", "Bearing buckling")
    weightless = cycled(layer().replace(mass=None))
    assert row(weightless, "Bearing displacement").verdict is PASS
    assert {row(weightless, each).verdict for each in (*axial, "Bearing stress under")} == {NOT_CHECKED}
    tower = models.FrameWall(
        storeys=2, storey_height=5, mass_per_height=4e4, wall_bending_stiffness=1e11,
        frame_shear_stiffness=0, elements_per_storey=2, bearing=SIZED, bearing_count=4,
    )  # fmt: skip
    result = cycled(tower)
    assert_row(row(result, "Bearing stress under gravity"), STRESS, 12e6, STRESS / 12e6, PASS)
    assert {row(result, each).verdict for each in axial} == {NOT_CHECKED}

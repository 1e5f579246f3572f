"""A kind of bearing that is defined in one file, outside the package, from public names alone."""

import math
from pathlib import Path
from typing import ClassVar

import pytest
from frame_cases import TINY
from stiffening_bearing import StiffeningBearing

from isobase import analyses, batch, models, motions, report, study
from isobase.errors import InputError

K, ONSET, STRENGTH, YIELD = 1e6, 0.1, 8e4, 0.01
KEYS = {"stiffness": K, "onset": ONSET, "strength": STRENGTH, "compression_stiffness": 2e9, "diameter": 0.6}
NEW = StiffeningBearing(**{**KEYS, "stiffness": "1 kN/mm"})
GRID = {"x": [-4, 4], "y": [-3, 3], "mass": 8e5}
LAYER = models.IsolationLayer.grid(NEW, **GRID)
FRAME = TINY.replace(bearing=NEW, bearings={})
# The same law along one axis, until the rubber stiffens.
TWIN = models.Bearing(
    k1=K + STRENGTH / YIELD, k2=K, characteristic_strength=STRENGTH, compression_stiffness=2e9, diameter=0.6
)
PULSE = motions.SinePulse(amplitude="0.1 g", duration=1).record(0.01)


def test_a_layer_follows_the_closed_form_loop_and_has_a_report(tmp_path):
    reach = 0.15
    force = K * (2 * reach - ONSET) + STRENGTH
    result = analyses.CyclicLoad(amplitude=4 * force, steps_per_cycle=400).run(LAYER)
    assert result.peak_bearing_displacement == pytest.approx(reach)
    assert result.energy_per_cycle == pytest.approx(4 * 4 * STRENGTH * (reach - YIELD), rel=2e-3)
    assert list(result.bearings["energy"]) == pytest.approx([5 * STRENGTH * (reach - YIELD)] * 4)
    assert list(result.limits["displacement_limit"]) == pytest.approx([0.55 * 0.6] * 4)
    page = result.save(tmp_path).read_text(encoding="utf-8")
    assert "x and y are not coupled" in page
    assert "circular yield surface" not in page
    assert "could not be drawn" not in page
    assert result.summary()["provenance"]["model"]["bearing"]["kind"] == "stiffening"


def test_a_frame_loses_one_as_it_loses_its_bilinear_twin_and_has_a_report(tmp_path):
    analysis = analyses.BearingRemoval(bearing="B2", isolator_displacement="60 mm", lateral_load="released")
    new, twin = (analysis.run(FRAME.replace(bearing=each, bearing_moments=True)) for each in (NEW, TWIN))
    assert new.outcome == twin.outcome == "stood"
    assert new.peak_drop == pytest.approx(twin.peak_drop, rel=5e-3)
    page = new.save(tmp_path).read_text(encoding="utf-8")
    assert "x and y are not coupled" in page
    assert "could not be drawn" not in page


@pytest.mark.parametrize(
    "on",
    [
        lambda bearing: models.IsolationLayer.grid(bearing, **GRID),
        lambda bearing: models.IsolationLayer(
            bearings=[(-4, -3, bearing), (4, -3, TWIN), (-4, 3, bearing), (4, 3, TWIN)], mass=8e5
        ),
        lambda bearing: models.FrameWall(
            storeys=2, storey_height=3, mass_per_height=1e5, wall_bending_stiffness=1e11,
            frame_shear_stiffness=1e8, elements_per_storey=2, bearing=bearing, bearing_count=4, base_mass=2e5,
        ),
    ],
    ids=["layer", "mixed", "several as one"],
)  # fmt: skip
def test_a_time_history_is_that_of_its_bilinear_twin_until_it_stiffens(on):
    new = analyses.TimeHistory(x=PULSE, duration=2).run(on(NEW))
    twin = analyses.TimeHistory(x=PULSE, duration=2, dt=new.dt).run(on(TWIN))
    assert 3 * YIELD < new.peak_bearing_displacement < ONSET
    assert new.peak_bearing_displacement == pytest.approx(twin.peak_bearing_displacement, rel=1e-6)
    assert list(new.bearings["energy"]) == pytest.approx(list(twin.bearings["energy"]), rel=0.01)
    assert new.energy.error < 1e-3


def test_it_is_linearised_under_its_share_of_the_weight():
    class Pendulum(StiffeningBearing):
        kind: ClassVar[str] = "test-pendulum"

        def linearised(self, load, displacement):
            return load / 2.0, load / 2.0

    layer = LAYER.replace(bearing=Pendulum(**KEYS))
    assert layer.linear_system().periods()[1] == pytest.approx(2 * math.pi * math.sqrt(2.0 / 9.80665))


def test_a_study_file_names_it_by_its_kind(tmp_path):
    keys = "\n".join(f"{key} = {value}" for key, value in KEYS.items())
    text = '[model]\nkind = "isolation-layer"\nx = [-4, 4]\ny = [-3, 3]\nmass = 8e5\n'
    text += f'[model.bearing]\nkind = "stiffening"\n{keys}\n[analysis]\nkind = "modes"\n'
    (path := tmp_path / "study.toml").write_text(text)
    assert study.load(path).model == LAYER == models.IsolationLayer(**LAYER.model_dump())
    for wrong, told in [
        (('"stiffening"', '"stifening"'), "model.bearing.kind: 'stifening' .* did you mean 'stiffening'"),
        (("onset", "onsett"), "model.bearing.onsett: unknown key; did you mean 'onset'"),
    ]:
        path.write_text(text.replace(*wrong))
        with pytest.raises(InputError, match=told):
            study.load(path)


def test_a_list_takes_it_in_every_form():
    places = [(-4, -3), (4, -3), (-4, 3), (4, 3)]
    forms = [
        [(x, y, NEW) for x, y in places],
        [{"x": x, "y": y, "kind": "stiffening", **KEYS} for x, y in places],
        [models.LocatedIsolator(x=x, y=y, bearing=NEW) for x, y in places],
    ]
    for bearings in forms:
        layer = models.IsolationLayer(bearings=bearings, mass=8e5)
        assert layer.placements() == LAYER.placements()
        assert models.IsolationLayer(**layer.model_dump()) == layer


def test_a_frames_single_bearing_inherits_keys_only_from_its_own_kind():
    frame = FRAME.replace(
        bearings={"A1": {"onset": "50 mm"}, "B2": {"kind": "bilinear", **TWIN.model_dump()}}
    )
    assert frame.named_bearings()["A1"] == NEW.replace(onset=0.05)
    assert frame.named_bearings()["B2"] == TWIN


@pytest.mark.parametrize(
    "attempt",
    [
        lambda: analyses.TimeHistory(x=PULSE, cross_check=True).check(LAYER),
        lambda: analyses.CyclicLoad(amplitude=1e5, cross_check=True).check(LAYER),
        lambda: analyses.DisplacementPath(amplitudes=[0.1], cross_check=True).run(NEW),
        lambda: models.RigidBlock(height=9, width=8, mass=8e5, bearings=[(-4, 0, NEW), (4, 0, NEW)]),
    ],
)
def test_a_solver_that_needs_a_bilinear_law_refuses_it_by_name(attempt):
    with pytest.raises(InputError, match="needs bilinear bearings, and a 'stiffening' bearing is not one"):
        attempt()


class Aged(models.Bearing):
    """Twice as stiff and as strong as its keys say."""

    kind: ClassVar[str] = "test-aged"

    def bilinear(self):
        return models.BilinearShear((2 * self.k1,) * 2, (2 * self.k2,) * 2, 2 * self.yield_radius)


AGED = Aged(**TWIN.model_dump())
DOUBLED = TWIN.replace(k1=2 * TWIN.k1, k2=2 * K, characteristic_strength=2 * STRENGTH)


def test_a_bilinear_kind_keeps_its_law_and_damping_in_the_rows_of_a_block():
    def run(bearing):
        bearings = [(x, y, bearing) for x in (-3, 3) for y in range(-3, 4)]
        block = models.RigidBlock(height=20, width=6, mass=2e6, bearings=bearings)
        return analyses.Pulse(amplitude="0.6 g", duration=0.3, end_time=0.6).run(block)

    new, twin = run(AGED), run(DOUBLED)
    assert new.peak_tension == pytest.approx(twin.peak_tension, rel=1e-6)
    assert new.peak_bearing_displacement == pytest.approx(twin.peak_bearing_displacement, rel=1e-6)


def test_a_subclass_with_a_law_of_its_own_keeps_it_or_is_refused():
    class Unnamed(models.Bearing):
        bilinear = Aged.bilinear

    frame = FRAME.replace(bearing=AGED, bearings={"A1": {"diameter": 0.7}})
    assert frame.named_bearings()["A1"].bilinear().post_yield_stiffness == (2 * K, 2 * K)
    unnamed = Unnamed(**TWIN.model_dump())
    with pytest.raises(InputError, match="Unnamed has no kind of its own"):
        FRAME.replace(bearing=unnamed, bearings={"A1": {"diameter": 0.7}})
    with pytest.raises(InputError, match="Unnamed has no kind of its own"):
        models.LocatedBearing(x=0, y=0, bearing=unnamed)


def test_what_a_new_kind_leaves_out_is_told_at_once():
    class Nameless(models.Isolator):
        def description(self):
            return "It has no kind."

    class Lawless(Nameless):
        kind: ClassVar[str] = "test-lawless"

        def shear_law(self, domain):
            return 1

    with pytest.raises(InputError, match="Nameless has no kind"):
        models.IsolationLayer(bearings=[(0, 0, Nameless()), (1, 0, Nameless())])
    with pytest.raises(InputError, match=r"define bilinear\(\), or linearised and dissipated_energy"):
        models.IsolationLayer.grid(Lawless(), **GRID)
    with pytest.raises(InputError, match=r"^bearings\.0\.kind: 'LRB' is not a kind"):
        models.IsolationLayer(bearings=[{"x": 0, "y": 0, "kind": "LRB"}])


@pytest.mark.parametrize(
    ("law", "values"),
    [
        (models.BilinearShear, (9e6, 9e5, 9e4)),
        (models.BilinearShear, ((9e5, 9e5), (9e6, 9e6), 9e4)),
        (models.BilinearShear, ((9e6, 9e6), (9e5, 9e5), -9e4)),
        (models.BilinearShear, ((9e6, 9e6), (9e5, 9e5))),
        (models.VerticalLaw, (0, 1e9)),
        (models.VerticalLaw, (1e9, 1e9, 1e5)),
        (models.VerticalLaw, (1e9, 0, 1e5, 1e8)),
    ],
)
def test_an_impossible_law_is_refused(law, values):
    with pytest.raises(InputError, match=r"is no \w+ law"):
        law(*values)


def test_its_script_has_its_own_materials():
    assert "ElasticPP" in report.as_script(LAYER)


@pytest.mark.slow
def test_it_travels_to_the_workers_of_a_robustness_study():
    keys = {
        "records": [motions.generated_record(1, duration=4)],
        "pga": "0.2 g",
        "bearing": "B2",
        "samples": 5,
    }
    with pytest.raises(InputError, match="no scatter for a 'stiffening' bearing"):
        analyses.Robustness(**keys).check(FRAME)
    variables = {"bearing.strength": batch.RandomVariable(distribution="lognormal", cov=0.1)}
    result = analyses.Robustness(**keys, variables=variables).run(FRAME)
    assert set(result.tables()["samples"]["outcome"]) == {"stood"}
    assert result.fragility is None
    assert any("direct solver cannot take a 'stiffening' bearing" in text for text in result.warnings)


def test_the_architecture_page_shows_the_file():
    page = (Path(__file__).parents[2] / "docs" / "architecture.md").read_text(encoding="utf-8")
    assert (Path(__file__).parents[1] / "stiffening_bearing.py").read_text(encoding="utf-8") in page

import math

import pytest
from rocking_cases import RUBBER, SIZE, free_block, on_bearings, on_springs, tower

from isobase import models
from isobase.engine import ops
from isobase.errors import InputError
from isobase.units import g

WEIGHT = SIZE["mass"] * g


def test_the_limit_angles_are_those_of_the_papers_equation_10():
    after_yield = 4 * math.pi**2 / 0.08**2  # for unit mass
    settlement, stretch = g / (7 * after_yield), 0.01 * g / (3.5 * after_yield)
    angles = tower().limit_angles()
    assert angles.uplift == pytest.approx(settlement / 2.5)
    assert angles.rocking == pytest.approx((settlement + stretch) / 2.5)
    assert angles.overturning == pytest.approx(math.atan(0.75 * 2.5 / 15))


def test_gamma_and_p_are_those_of_a_uniform_block():
    assert tower().slenderness_angle == pytest.approx(math.atan(1 / 6))
    assert tower().frequency_parameter == pytest.approx(math.sqrt(3 * g / 4 / math.hypot(2.5, 15)))


def test_states_change_at_the_angles():
    angles = tower().limit_angles()
    rotations = [0.99 * angles.uplift, angles.uplift, -angles.rocking, angles.overturning]
    assert [angles.state(each) for each in rotations] == ["no-uplift", "uplift", "rocking", "overturning"]


def test_linear_springs_rock_only_with_an_allowed_tension():
    angles = on_springs().limit_angles()
    assert (angles.rocking, angles.state(0.1)) == (None, "uplift")
    assert angles.overturning == pytest.approx(math.atan(1 / 6))
    assert on_springs(allowed_tension=1e6).limit_angles().rocking == pytest.approx(
        (WEIGHT / 4 + 1e6) / 6e9 / 2.5
    )


def test_an_allowed_stress_follows_the_vertical_law_past_yield():
    block = on_bearings([-2, -2, 2, 2], {"diameter": 0.8}, allowed_tensile_stress="1 MPa")
    stretch = 3e5 / 2e9 + (1e6 * math.pi * 0.4**2 - 3e5) / 5e8
    assert block.limit_angles().rocking == pytest.approx((WEIGHT / 4 / 4e9 + stretch) / 2)


def test_a_block_that_cannot_pull_rocks_as_it_lifts():
    for block in (free_block(), tower({"vertical_yield_ratio": 0})):
        assert block.limit_angles().rocking == block.limit_angles().uplift
    assert free_block().limit_angles().overturning == pytest.approx(math.atan(1 / 6))


def test_an_eccentric_block_has_other_angles_each_way():
    block = on_bearings([-2, 2], mass_centre=(0.5, 12))
    shift = 2 * (8 - 1) / (8 + 1)
    for towards, share in ((1, 1.5 / 4), (-1, 2.5 / 4)):  # the lever rule
        angles = block.limit_angles(towards)
        assert angles.uplift == pytest.approx(share * WEIGHT / 4e9 / 2)
        assert angles.overturning == pytest.approx(math.atan((shift - towards * 0.5) / 12))


@pytest.mark.parametrize(
    "block", [tower(), free_block(), on_bearings([-2, -2, 0.3, 2], mass_centre=(0.4, 9))]
)
def test_the_bearings_carry_the_weight_and_its_moment(block):
    structure = block.build()
    structure.apply_gravity()
    assert {each.name for each in structure.bearings} == set(block.named_bearings())
    assert sum(each.force()[2] for each in structure.bearings) == pytest.approx(-WEIGHT)
    moment = sum(each.force()[2] * each.x for each in structure.bearings)
    x, height = block.centre
    tilt = ops.nodeDisp(structure.nodes["mass centre"], 5)
    assert moment / -WEIGHT == pytest.approx(x + height * tilt, abs=1e-5)


def test_opensees_has_the_frequencies_of_the_equation():
    tower().build().apply_gravity()
    ops.wipeAnalysis()
    found = [math.sqrt(value) for value in ops.eigen("-fullGenLapack", 3)]
    assert found == pytest.approx(tower().equation().frequencies(), rel=1e-3)


def test_rayleigh_damping_has_its_ratio_at_the_first_two_frequencies():
    equation = tower(damping=0.03).equation()
    for omega in equation.frequencies()[:2]:
        assert equation.mass_damping / omega + equation.stiffness_damping * omega == pytest.approx(2 * 0.03)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: models.RigidBlock(**SIZE), "give one of"),
        (lambda: tower(free_standing=True), "not isolation and free_standing"),
        (lambda: tower({"horizontal_yield_ratio": 3}), "horizontal_yield_ratio"),
        (lambda: tower({"rows": 1}), "rows"),
        (lambda: tower({"bearings_per_row": 10**9}), "limit"),
        (lambda: tower({"vertical_period": 5}), "cannot stand"),
        (lambda: tower(mass_centre=(0, 31)), "outside the block"),
        (lambda: tower(mass_centre=(1.5, 15)), "gravity alone lifts"),
        (lambda: tower(inertia=154_000), "kg·m²"),
        (lambda: tower(contact_stiffness=1e9), "free-standing"),
        (lambda: tower(allowed_tensile_stress=1e6), "diameter"),
        (lambda: tower(allowed_tensile_stress=1e6, allowed_tension=1), "not both"),
        (lambda: free_block(allowed_tension=1e3), "no tension"),
        (lambda: on_bearings([0, 5]), "centre line"),
        (lambda: on_bearings([1, 1]), "one row"),
        (lambda: on_bearings([-2, 2], dict.fromkeys(list(RUBBER)[3:])), "compression_stiffness"),
    ],
)
def test_a_block_that_makes_no_sense_is_refused(make, words):
    with pytest.raises(InputError, match=words):
        make()

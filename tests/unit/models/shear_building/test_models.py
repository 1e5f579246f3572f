import math
import pickle

import numpy as np
import pytest
from layer_cases import LEAD_RUBBER, SPRUNG, grid

from isobase import models
from isobase.engine import LoadControl, Stepper, ops
from isobase.errors import InputError, IsobaseWarning

STOREYS = [
    {"mass": 2e5, "height": 4, "stiffness": 2e8, "stiffness_y": 3e8, "eccentricity": (1, -2), "count": 2}
]
HEADER = "Name,X (m),Y (m),k1 (kN/mm),k2 (kN/m),Fy (kN)\n"


def schedule(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "支座 schedule.csv"
    path.write_text(text, encoding=encoding)
    return models.IsolationLayer(bearings=path)


def test_a_grid_is_numbered_along_x_first_and_survives_changes():
    layer = models.IsolationLayer.grid(LEAD_RUBBER, x=np.array([-3, 3]), y=range(-4, 5, 4))
    changed = pickle.loads(pickle.dumps(layer)).replace({"bearing.k1": "5 kN/mm"}).named_bearings()
    assert [(each.x, each.y, each.k1) for each in list(changed.values())[1:3]] == [(3, -4, 5e6), (-3, 0, 5e6)]


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"bearings": [(1, 2, LEAD_RUBBER)]}, "cannot resist torsion"),
        ({"bearings": [(1, 2, LEAD_RUBBER)] * 3}, "cannot resist torsion"),
        ({"bearing": SPRUNG, "x": [0, 5, 9], "y": [2]}, "in one line"),
        ({"bearings": [(0, 0, SPRUNG), (1, 0, LEAD_RUBBER)]}, "'B2' has no compression_stiffness"),
        ({"bearings": [LEAD_RUBBER]}, "needs its place"),
        ({"bearings": []}, "give bearings"),
        ({"bearing": LEAD_RUBBER, "x": [0, 1]}, "give bearings"),
        ({"bearings": [(0, 0, LEAD_RUBBER)], "x": [0]}, "not both"),
        ({"bearing": LEAD_RUBBER, "x": [6, 6, 6], "y": [0, 1]}, "not the bays"),
        ({"bearing": LEAD_RUBBER, "x": range(50), "y": range(50)}, "limit is 2,000"),
        ({"bearing": LEAD_RUBBER.replace(k2=0), "x": [0, 1], "y": [0], "damping": 0.1}, "without hardening"),
        ({"bearings": [{"x": x, "y": 0, "k1": 1, "name": "A"} for x in (0, 1)]}, "named 'A'"),
    ],
)
def test_bad_layouts_are_refused(fields, message):
    with pytest.raises(InputError, match=message):
        models.IsolationLayer(**fields)


def test_coordinates_from_a_corner_are_pointed_out():
    with pytest.warns(IsobaseWarning, match="give mass_centre"):
        models.IsolationLayer.grid(LEAD_RUBBER, x=[0, 12], y=[0, 8]).build()


def test_the_centre_of_stiffness_weighs_x_by_the_stiffness_along_y():
    bearings = [{"x": 0, "y": 0, "k1": 1, "k1_y": 3}, {"x": 4, "y": 2, "k1": 1, "k1_y": 1}]
    centre = models.IsolationLayer(bearings=bearings, mass_centre=(2, 2)).stiffness_centre
    assert (centre.x, centre.y, centre.eccentricity_x, centre.eccentricity_y) == pytest.approx((1, 1, -1, -1))


def test_damping_is_a_ratio_at_the_post_yield_period_of_the_whole_mass():
    matrices = models.ShearBuilding(layer=grid(mass=1e5, damping=0.07), storeys=STOREYS).linear_matrices()
    rigid = matrices.influence["y"]
    assert rigid @ matrices.damping @ rigid == pytest.approx(2 * 0.07 * math.sqrt(4 * LEAD_RUBBER.k2 * 5e5))


@pytest.mark.parametrize(("bearing", "fixed_base"), [(LEAD_RUBBER, False), (SPRUNG, False), (SPRUNG, True)])
def test_the_built_model_is_as_flexible_as_its_matrices(bearing, fixed_base):
    """A rigid link to a partly fixed node would be a hundred times too flexible."""
    layer = grid(bearing, mass=1e5, mass_centre=(1, 0.5))
    building = models.ShearBuilding(layer=layer, storeys=STOREYS, fixed_base=fixed_base)
    matrices, structure = building.linear_matrices(), building.build()
    roof, load = matrices.freedoms["floor 2"], np.zeros(len(matrices.mass))
    load[[roof["x"], roof["y"], roof["rotation"]]] = 3e4, -2e4, 5e4
    structure.domain.pattern()
    ops.load(structure.nodes["floor 2"], 3e4, -2e4, 0.0, 0.0, 0.0, 5e4)
    Stepper(LoadControl(), structure.solver, "test").require(1.0)
    expected = np.linalg.solve(matrices.stiffness, load)[[roof["x"], roof["y"], roof["rotation"]]]
    assert [structure.floors[-1].displacement(freedom) for freedom in (1, 2, 6)] == pytest.approx(expected)


def test_a_sideways_load_overturns_the_building_on_its_bearings():
    structure = models.ShearBuilding(layer=grid(SPRUNG, mass=1e5), storeys=STOREYS).build()
    structure.apply_gravity()
    structure.domain.pattern()
    ops.load(structure.nodes["floor 2"], 1e5, 0.0, 0.0, 0.0, 0.0, 0.0)
    Stepper(LoadControl(), structure.solver, "test").require(1.0)
    weight, couple = 5e5 * 9.80665 / 4, 1e5 * 8 / 12 / 2
    assert [each.force()[2] for each in structure.bearings] == pytest.approx(
        [couple - weight, -couple - weight] * 2
    )


def test_a_building_needs_its_base_mass_and_has_a_limit():
    with pytest.raises(InputError, match=r"layer\.mass"):
        models.ShearBuilding(layer=grid(), storeys=STOREYS)
    with pytest.raises(InputError, match="limit is 100"):
        models.ShearBuilding(layer=grid(mass=1), storeys=[{**STOREYS[0], "count": 10**9}])


def test_a_schedule_as_a_european_spreadsheet_saves_it(tmp_path):
    text = "Bearings, level 0\n\n" + HEADER.replace(",", ";") + "A;-1,5;0;9,262;926;90,4\nB;2,5;1;1,1;;\n"
    first, second = schedule(tmp_path, text, "utf-16").named_bearings().items()
    assert (first[0], first[1].x, first[1].k1, first[1].yield_force) == (
        "A",
        -1.5,
        pytest.approx(9262e3),
        90400,
    )
    assert second[1].is_linear


def test_a_schedules_qd_is_not_taken_for_the_yield_force(tmp_path):
    layer = schedule(tmp_path, HEADER.replace("Fy", "Qd") + "A,0,0,10,1000,90\nB,1,0,10,1000,90\n")
    assert layer.bearings[0].yield_radius == pytest.approx(100e3)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEADER + "A,0,0,1,2000,90\nB,1,0,10,,90\n", r"(?s)line 2: .*k2.*line 3: .*needs k2"),
        (HEADER.replace(" (kN/mm)", "") + "A,0,0,10,1000,90\nB,1,0,10,1000,90\n", "no unit"),
        (HEADER.replace("\n", ",diametre (mm)\n") + "A,0,0,9,9,9,600\nB,1,0,9,9,9,600\n", "mean 'diameter'"),
    ],
)
def test_a_bad_schedule_names_its_faults(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        schedule(tmp_path, text)

import pickle

import numpy as np
import pytest
from random_cases import HEIGHT, LEAD_RUBBER, MASS, PAPER

from isobase import analyses, models, motions
from isobase.engine import LoadControl, Stepper, ops
from isobase.errors import InputError, IsobaseWarning
from isobase.models.linear import following
from isobase.units import g, tf

MEMBERS = {
    "modulus": 2.5e6 * tf,
    "walls": [{"width": 0.2, "depth": 4.5}],
    "columns": [{"width": 0.4, "depth": 0.4, "count": 3}],
    "beams": [{"width": 0.25, "depth": 0.6, "span": 4.5, "count": 2}],
}
STEPPED = PAPER.replace(
    storey_height=[5, *[3] * 7],
    wall_bending_stiffness=[4e10] * 4 + [1e10] * 4,
    frame_shear_stiffness=[4e8] * 6 + [0] * 2,
    mass_per_height=np.linspace(5e4, 3e4, 8),
    elements_per_storey=4,
)
ISOLATED = PAPER.replace(bearing={"k1": 1e6}, bearing_count=12, base_mass=2e5, elements_per_storey=2)


def test_the_papers_members_give_its_wall_and_a_frame_worked_by_hand():
    building = models.FrameWall(storeys=8, storey_height=3.6, mass_per_height=MASS, members=MEMBERS)
    # In tonne-force and metres ΣKc = 40000/9 and ΣKb = 5000, so Sf = 12/(3.6·0.000425).
    assert building.phi == pytest.approx(0.005859, rel=1e-4)
    assert building.psi == pytest.approx(HEIGHT * (7843.137 / 3_796_875) ** 0.5)
    assert building.replace(members=[MEMBERS] * 8).psi == building.psi
    assert pickle.loads(pickle.dumps(building)) == building


def live_matrices(dofs):
    """M, C and K as OpenSees assembles them, on every free (node, dof from 1) of the live domain."""
    matrices = []
    for factors in np.eye(3).tolist():
        ops.wipeAnalysis()
        ops.constraints("Plain")
        ops.numberer("Plain")
        ops.system("FullGeneral")
        ops.algorithm("Linear")
        ops.integrator("GimmeMCK", *factors)
        ops.analysis("Transient")
        ops.initialize()
        equations = [ops.nodeDOFs(node)[dof - 1] for node, dof in dofs]
        matrix = np.reshape(ops.printA("-ret"), (len(dofs), len(dofs)))
        matrices.append(matrix[np.ix_(equations, equations)])
    ops.wipeAnalysis()
    return np.array(matrices)


@pytest.mark.parametrize(
    "building", [STEPPED, ISOLATED.replace(isolator_damping=0.1), PAPER.replace(lumped_mass=True)]
)
def test_opensees_assembles_the_matrices_that_numpy_does_and_finds_the_same_modes(building):
    structure, linear = building.build(), building.linear_system()
    wall = [tag for name, tag in structure.nodes.items() if name.startswith("wall")]
    dofs = [(node, dof) for dof in (1, 5) for node in wall if dof not in ops.getFixedDOFs(node)]
    mass, damping, stiffness = live_matrices(dofs)
    shapes = following(stiffness, np.diag(mass))
    mass, damping, stiffness = (shapes.T @ each @ shapes for each in (mass, damping, stiffness))
    assert linear.mass == pytest.approx(mass)
    assert linear.stiffness == pytest.approx(stiffness, abs=1e-8 * stiffness.max())
    assert linear.damping == pytest.approx(damping, abs=1e-8 * damping.max())
    eigenvalues = np.sort(np.linalg.eigvals(linear.stiffness / np.diag(linear.mass)).real)
    assert ops.eigen(2) == pytest.approx(eigenvalues[:2], rel=1e-6)


def test_rayleigh_damping_leaves_the_slide_on_the_bearings_alone():
    linear = ISOLATED.linear_system()
    assert linear.damping.sum() == pytest.approx(0, abs=1e-9 * linear.damping.max())
    linear = ISOLATED.replace(isolator_damping=0.1).linear_system()
    assert linear.damping.sum() == pytest.approx(0.2 * (12e6 * (2e5 + MASS * HEIGHT)) ** 0.5)


def test_the_readings_are_opensees_own_forces_and_obey_statics():
    structure = STEPPED.build()
    linear = STEPPED.linear_system()
    structure.domain.pattern()
    for node, mass in structure.masses.items():
        ops.load(node, mass[0], 0, 0, 0, 0, 0)
    Stepper(LoadControl(), structure.solver, "push").require(1.0)
    moved = [ops.nodeDisp(structure.nodes[name], freedom) for name, freedom in linear.dofs()]
    read = {station: row @ moved for station, row in linear.responses("x").items()}
    weights = np.array(STEPPED.mass_per_height) * STEPPED.storey_height
    for storey, height in ((1, 0.0), (5, 14.0), (8, 23.0)):
        moment = -ops.eleForce(structure.elements[f"wall {4 * storey - 3}"], 5)
        assert read["wall_moment", storey, height] == pytest.approx(moment)
        assert read["storey_shear", storey, height] == pytest.approx(weights[storey - 1 :].sum())
    assert read["frame_shear", 8, 23.0] == 0


def test_the_shared_analyses_take_it():
    bearing = LEAD_RUBBER.replace(compression_stiffness=2e9)
    building = ISOLATED.replace(bearing=bearing, isolator_damping=0.05)
    result = analyses.TimeHistory(x=motions.generated_record(1, duration=3)).run(building)
    assert result.energy.error < 1e-6
    assert result.peak_bearing_displacement > 2 * 7e4 / 9e6
    structure = building.build()
    structure.apply_gravity()
    assert [each.force()[2] for each in structure.bearings] == pytest.approx(
        [-g * (2e5 + MASS * HEIGHT) / 12] * 12
    )


def test_a_mesh_that_cannot_resolve_the_wall_says_so(monkeypatch):
    monkeypatch.setattr("isobase.models.frame_wall.model.MAX_ELEMENTS", 96)
    with pytest.warns(IsobaseWarning, match="do not resolve"):
        PAPER.replace(wall_bending_stiffness=1e6).build()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"members": MEMBERS}, "not both"),
        ({"frame_shear_stiffness": None}, "0 for no frame"),
        ({"storey_height": [3, 3]}, "2 values for 8 storeys"),
        ({"mass_per_height": "130 tf/m"}, "mass_per_height"),
        ({"wall_shear_stiffness": [1e9] * 7 + [-1]}, "wall_shear_stiffness"),
        ({"storeys": 10**6}, "storeys"),
        ({"elements_per_storey": 101}, "the limit is 800"),
        ({"base_mass": 1e5}, "need a bearing"),
        ({"second_mode_damping": 0.01}, "negative"),
        ({"second_mode_damping": 0.05, "bearing": LEAD_RUBBER}, "fixed base"),
        ({"isolator_damping": 0.1, "bearing": LEAD_RUBBER.replace(k2=0)}, "k2 above 0"),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(InputError, match=message):
        PAPER.replace(changes)

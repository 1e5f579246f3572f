"""Build a model, then go on in raw OpenSeesPy: here, a point load on one corner of the roof."""

from pathlib import Path

from isobase import study
from isobase.engine import ops  # openseespy.opensees itself, loaded in a way that works on every wheel

frame = study.load(Path(__file__).with_name("seven_storey_robustness.toml")).model
structure = frame.build()
structure.apply_gravity()


def overturning_moment():
    """Of the bearings' axial forces, about the y axis."""
    return sum(-bearing.force()[2] * bearing.x for bearing in structure.bearings)


at_rest, corner = overturning_moment(), structure.nodes["A1/7"]
structure.domain.pattern("Linear")  # a time series and a pattern, under tags that are free
ops.load(corner, 100e3, 0, 0, 0, 0, 0)
ops.integrator("LoadControl", 0.5)
if ops.analyze(2) != 0:
    raise SystemExit("The analysis did not converge.")

moment = overturning_moment() - at_rest
shear = ops.eleForce(structure.elements["column A1/1"], 1)
print(f"The corner moved {ops.nodeDisp(corner, 1) * 1e3:.2f} mm.")
print(f"Its column has {abs(shear) / 1e3:.1f} kN of shear at the base.")
print(f"The bearings resist {moment / 1e3:.0f} kN·m of overturning.")

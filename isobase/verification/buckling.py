"""A bearing's buckling load against OpenSees's ElastomericX, which works it out from the rubber's layers."""

import math
from collections.abc import Iterator

from isobase import models
from isobase.engine import Domain, LoadControl, Solver, Stepper, ops
from isobase.verification.check import Check

DIAMETER, LAYERS, LAYER, SHIM = 0.6, 22, 0.005, 0.003
SHEAR_MODULUS, BULK_MODULUS, STRENGTH, POST_YIELD_RATIO = 0.4e6, 2e9, 80e3, 0.1


def _elastomeric_x(displacement: float) -> tuple[float, float, float]:
    """Its buckling load at a displacement, with its stiffness in compression and after yield."""
    domain = Domain()
    ground, top = domain.node(0, 0, 0, fixed=[1] * 6), domain.node(0, 0, 0, fixed=[0, 0, 1, 1, 1, 1])
    axes = (0.0, 0.0, 1.0, 1.0, 0.0, 0.0)
    cavitation, shear_distance, mass, damping, cover = (10.0, 0.5, 1.0), 0.5, 0.0, 0.0, 0.0
    only_buckling_varies = (0, 1, 0, 0)
    element = domain.add(
        "element", "ElastomericX", ground, top, STRENGTH, POST_YIELD_RATIO, SHEAR_MODULUS, BULK_MODULUS,
        0.0, DIAMETER, SHIM, LAYER, float(LAYERS), *axes, *cavitation, shear_distance, mass, damping, cover,
        *only_buckling_varies,
    )  # fmt: skip
    domain.pattern()
    ops.sp(top, 1, displacement)
    stepper, steps = Stepper(LoadControl(), Solver(force_tolerance=1.0), "shear"), 50
    for _ in range(steps):
        stepper.require(1 / steps)
    _, critical, compression_stiffness, post_yield_stiffness = ops.eleResponse(element, "Parameters")
    return -critical, compression_stiffness, post_yield_stiffness


def checks() -> Iterator[Check]:
    for share in (0.0, 0.25, 0.5, 0.9):
        expected, compression_stiffness, k2 = _elastomeric_x(share * DIAMETER)
        bearing = models.Bearing(
            k1=k2 / POST_YIELD_RATIO,
            k2=k2,
            characteristic_strength=STRENGTH,
            compression_stiffness=compression_stiffness,
            diameter=DIAMETER,
        )
        yield Check(
            name=f"buckling load, {f'displaced by {share:g} of the diameter' if share else 'at rest'}",
            found=bearing.critical_load(share * DIAMETER) or math.nan,
            expected=expected,
            source="OpenSees's ElastomericX, from the rubber's layers",
            tolerance=1e-4,
            unit="kN",
        )

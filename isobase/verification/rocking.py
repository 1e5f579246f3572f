"""The rigid block against its own equation, Housner's condition and Ren et al."""

import math
from collections.abc import Iterator

from isobase import analyses, models, motions
from isobase.analyses.rocking.boundary_search import BoundarySearch
from isobase.analyses.rocking.boundary_trials import BoundaryTrials
from isobase.analyses.rocking.solvers import BlockSolver
from isobase.reference import rocking
from isobase.units import g
from isobase.verification.check import Check

_TOWER = {"height": 30.0, "width": 5.0, "mass": 2e6}
_BASELINE = {
    "horizontal_period": 2.0,
    "vertical_period": 0.08,
    "horizontal_yield_ratio": 0.03,
    "vertical_yield_ratio": 0.01,
}
# Less slender than the tower, which shortens its runs.
_FREE_BLOCK = {**_TOWER, "width": 7.5}
_REN = "Ren et al."


def checks() -> Iterator[Check]:
    isolated = models.RigidBlock.model_validate({**_TOWER, "isolation": _BASELINE})
    yield from _against_the_equation(isolated)
    yield from _against_housner(models.RigidBlock.model_validate({**_FREE_BLOCK, "free_standing": True}))
    yield from _against_the_fits(isolated)
    yield from _against_the_shake_table()


def _against_the_equation(block: models.RigidBlock) -> Iterator[Check]:
    pulse = analyses.Pulse(amplitude_coefficient=5.45, frequency_ratio=10.8)
    found, direct = pulse.run(block), pulse.replace(solver="direct", large_rotations=False).run(block)
    for key, unit in (("peak_rotation", "mrad"), ("peak_bearing_displacement", "mm"), ("peak_tension", "kN")):
        yield Check(
            name=f"Baseline tower: {key.replace('_', ' ')}",
            found=getattr(found, key),
            expected=getattr(direct, key),
            source=f"{_REN}, equation 1, solved directly",
            tolerance=0.02,
            unit=unit,
        )


def _against_housner(block: models.RigidBlock) -> Iterator[Check]:
    ratios, unit, p = (1.0, 3.0, 20.0), block.slenderness_angle * g, block.frequency_parameter
    housner = rocking.housner_boundary(ratios)
    # Starting near the answer only saves runs: the search goes down or up from there as far as it must.
    found = BoundaryTrials(
        block=block,
        solver=BlockSolver("opensees"),
        search=BoundarySearch(step=0.04, ceiling=100, tolerance=0.02, together=False),
        states=["overturning"],
        pulses=[motions.RectangularPulse(amplitude=unit, duration=1 / (ratio * p)) for ratio in ratios],
        starts=(0.99 * housner).tolist(),
    ).least()[:, 0]
    for ratio, least, expected in zip(ratios, found.tolist(), housner.tolist(), strict=True):
        name = f"Free-standing block: μ to overturn at ωp/p = {ratio:g}, to ±1 %"
        yield Check(name=name, found=least, expected=expected, source="Housner's condition", tolerance=0.05)
    yield Check(
        name="Free-standing block: ground velocity to overturn",
        found=float(found[-1]) * unit / (ratios[-1] * p),
        expected=rocking.overturning_impulse(**_FREE_BLOCK) / block.mass,
        source=f"{_REN}, equation 19",
        tolerance=0.05,
        unit="m/s",
        disagreement="Ren et al. take the initial angular velocity from v, not from angular momentum.",
    )


def _against_the_fits(block: models.RigidBlock) -> Iterator[Check]:
    spectrum = analyses.BoundarySpectrum(frequency_ratios=(10.8,), boundaries=("uplift", "rocking"))
    row = spectrum.run(block).boundaries.iloc[0]
    for state, equations in (("uplift", "11 and 12"), ("rocking", "13 and 14")):
        yield Check(
            name=f"Baseline tower: μ at {state}, by the direct solver",
            found=row[state],
            expected=row[f"fitted_{state}"],
            source=f"{_REN}, equations {equations}",
            tolerance=0.1,
            disagreement="The fit of Ren et al. does not follow from their own equation.",
        )


def _against_the_shake_table() -> Iterator[Check]:
    block, test = models.RigidBlock(**rocking.SHAKE_TABLE_BLOCK), rocking.SHAKE_TABLE_TESTS[-1]
    yield Check(
        name="Shake table: vertical period",
        found=2 * math.pi * math.sqrt(block.mass / block.equation().stiffness()[1, 1]),
        expected=0.13,
        source=f"{_REN}, section 4.1",
        tolerance=0.05,
        unit="s",
        disagreement="The springs and mass of Ren et al. do not give the period that they state.",
    )
    yield Check(
        name="Shake table: peak rotation under 1.5 g for 30 ms",
        found=analyses.Pulse(amplitude=test.amplitude, duration=test.duration).run(block).peak_rotation,
        expected=test.peak_rotation,
        source=f"{_REN}, table 5 (measured)",
        tolerance=0.2,
        unit="mrad",
        disagreement="The measured rotations are not in proportion to the impulse, as linear springs' are.",
    )

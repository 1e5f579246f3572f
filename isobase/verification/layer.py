"""Coupled bearings and isolation layers, beside Li et al., closed forms and the direct solver."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from isobase.analyses import CyclicLoad, DisplacementPath, TimeHistory
from isobase.analyses.response.driver import shake
from isobase.engine import ops
from isobase.models import Bearing, IsolationLayer, ShearBuilding
from isobase.motions import Record, generated_record, response_spectrum
from isobase.reference.layer import bilinear_loop
from isobase.units import cm, g, kN
from isobase.verification.check import Check

_PAPER = "Li, Xiang, Xu and Zhu (2008)"
_BEARING = Bearing(k1=9262 * kN, k2=926 * kN, yield_force=90.4 * kN)
_GRID: dict[str, Any] = {"x": (-9, 0, 9), "y": (-6, 6)}


class PaperCase(NamedTuple):
    """The inner pair of bearings is at x = `inner_x`·a. The factors scale k1, k2 and Fy together."""

    inner_x: float
    yield_displacement: float
    corner_factor: float
    inner_factor: float
    published_displacement: float
    published_shear: float

    def layer(self) -> IsolationLayer:
        a, columns = (
            0.8356,
            ((-1, self.corner_factor), (self.inner_x, self.inner_factor), (1, self.corner_factor)),
        )
        bearings: Any = [
            (x * a, y * a, Bearing(k1=k1, k2=k1 / 2, yield_force=k1 * self.yield_displacement))
            for y in (0.5, -0.5)
            for x, k1 in ((x, factor * 3.29 * kN / cm) for x, factor in columns)
        ]
        return IsolationLayer(bearings=bearings)


PUBLISHED_LOAD = CyclicLoad(amplitude=200 * kN, direction=math.pi / 2, steps_per_cycle=400)
PUBLISHED_CASES = {
    "yield at 3 cm": PaperCase(-0.5, 3 * cm, 1, 1, 21.20 * cm, 39.88 * kN),
    "yield at 5 cm": PaperCase(-0.5, 5 * cm, 1, 1, 18.99 * cm, 39.63 * kN),
    "yield at 7 cm": PaperCase(-0.5, 7 * cm, 1, 1, 16.83 * cm, 39.37 * kN),
    "no eccentricity": PaperCase(0, 5 * cm, 1, 1, 15.13 * cm, 33.33 * kN),
    "large eccentricity": PaperCase(-1, 5 * cm, 1, 1, 22.74 * cm, 45.85 * kN),
    "stiff corners": PaperCase(-0.5, 5 * cm, 1.1, 0.8, 17.96 * cm, 41.74 * kN),
    "soft corners": PaperCase(-0.5, 5 * cm, 0.9, 1.2, 20.98 * cm, 38.09 * kN),
}
_DISAGREEMENTS = {
    "soft corners": "OpenSees and the direct solver both converge to 3 % less than Li et al.; their other "
    "six displacements are met within 1 %."
}


def checks() -> Iterator[Check]:
    yield from _published_tables()
    yield from _closed_loops()
    yield from _oscillators()
    yield from _isolated_building()


def _row(
    name: str, found: Any, expected: Any, unit: str, tolerance: float, source: str, **more: Any
) -> Check:
    return Check(
        name=name,
        found=float(found),
        expected=float(expected),
        unit=unit,
        tolerance=tolerance,
        source=source,
        **more,
    )


def _published_tables() -> Iterator[Check]:
    for name, case in PUBLISHED_CASES.items():
        result = PUBLISHED_LOAD.run(case.layer())
        moved, shear = result.peak_bearing_displacement, result.peak_bearing_shear
        why = _DISAGREEMENTS.get(name)
        yield _row(
            f"{name}: displacement", moved, case.published_displacement, "mm", 0.01, _PAPER, disagreement=why
        )
        yield _row(f"{name}: shear", shear, case.published_shear, "kN", 0.01, _PAPER)


def _closed_loops() -> Iterator[Check]:
    result = PUBLISHED_LOAD.run(PUBLISHED_CASES["no eccentricity"].layer())
    loop = bilinear_loop(329 * kN, 164.5 * kN, 16.45 * kN, force=200 * kN / 6)
    name, energy = "no eccentricity: energy per cycle", result.energy_per_cycle
    yield _row(name, energy, 6 * loop.energy, "kJ", 1e-3, "closed form, 4·Qd·(v - vy) a bearing")
    why = "The plastic work of Li et al. does not follow from their definition, which gives the loop's area."
    yield _row(f"{name}, as printed", energy, 482 * kN * cm, "kJ", 0.01, _PAPER, disagreement=why)

    once, twice = (
        DisplacementPath(shape="circle", amplitudes=(0.1,), cycles=n).run(_BEARING).work for n in (1, 2)
    )
    exact = 2 * math.pi * 90.4 * kN * (1 - 926 / 9262) * math.sqrt(0.1**2 - (90.4 / 9262) ** 2)
    yield _row(
        "circular orbit: energy per turn", twice - once, exact, "kJ", 5e-3, "closed form, 2π·Qd·√(R² - vy²)"
    )


def _oscillators() -> Iterator[Check]:
    mass, stiffness, dt = 0.2533, 10.0, 0.1
    spring = Bearing(k1=stiffness / 4, k2=0, yield_force=0.75 * stiffness / 4)
    structure = IsolationLayer.grid(spring, x=(-1, 1), y=(-1, 1), mass=mass).build()
    ops.rayleigh(2 * 0.05 * math.sqrt(stiffness / mass), 0.0, 0.0, 0.0)
    push = Record(-10 / mass * np.sin(np.pi * np.arange(7) / 6), dt)
    moved = [structure.floors[0].displacement(1) for _ in shake(structure, {"x": push}, dt, 0.9)]
    for step, published in ((4, 1.1143), (7, 2.0951), (9, 1.5602)):
        name = f"elastoplastic oscillator at {step * dt:.1f} s"
        yield _row(name, moved[step], published, "", 1e-3, "Chopra, Dynamics of Structures")

    record, omega = generated_record(1, pga=0.3 * g, duration=10), math.pi
    layer = IsolationLayer.grid(Bearing(k1=1e6 * omega**2 / 6), **_GRID, mass=1e6, damping=0.1)
    found = TimeHistory(x=record).run(layer).peak_bearing_displacement
    exact = response_spectrum(record, 2 * math.pi / omega, 0.1) / omega**2
    yield _row(
        "linear layer, 2 s and 10 %: displacement", found, exact, "mm", 5e-3, "exact response spectrum"
    )


def _isolated_building() -> Iterator[Check]:
    layer = IsolationLayer.grid(_BEARING, **_GRID, mass=4e5, mass_centre=(1.5, 0.5), damping=0.02)
    storeys: Any = [{"mass": 4e5, "height": 3.3, "stiffness": 3e8, "eccentricity": (1, -1), "count": 2}]
    x, y = (generated_record(seed, pga=0.3 * g, duration=6) for seed in (2, 3))
    result = TimeHistory(x=x, y=y, dt=0.002, cross_check=True).run(
        ShearBuilding(layer=layer, storeys=storeys)
    )
    assert result.comparison is not None
    for key, unit in (("bearing_displacement", "mm"), ("rotation", "mrad"), ("roof_displacement", "mm")):
        found, direct, _ = result.comparison[f"peak_{key}"]
        name = f"eccentric building, two components: {key.replace('_', ' ')}"
        yield _row(name, found, direct, unit, 5e-3, "direct solver, at half the step")
    energy = result.energy
    taken = energy.kinetic + energy.bearings + (energy.damping or 0) + (energy.structure or 0)
    yield _row("eccentric building: energy taken up", taken, energy.input, "kJ", 0.01, "work of the ground")

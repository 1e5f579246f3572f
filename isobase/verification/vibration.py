"""Frame-wall buildings and random vibration, beside closed forms and published values."""

import math
from collections.abc import Iterator

import numpy as np

from isobase import analyses, models, motions
from isobase.reference.vibration import continuum_modes, white_noise_variance
from isobase.reference.vibration.harmonic import harmonic_response
from isobase.units import tf
from isobase.verification.check import Check

_PAPER = "Yu and Zhang (1984), published"
_HEIGHT, _MASS, _STIFFNESSES = 28.8, 13 / 3 * tf, (3_796_875 * tf, 781_250 * tf, 38_067.9 * tf)
_ISOLATION = (12e6, 1.2e6, 2e5)


def checks() -> Iterator[Check]:
    building = models.FrameWall(
        storeys=8,
        storey_height=_HEIGHT / 8,
        mass_per_height=_MASS,
        wall_bending_stiffness=_STIFFNESSES[0],
        wall_shear_stiffness=_STIFFNESSES[1],
        frame_shear_stiffness=_STIFFNESSES[2],
        damping=0.07,
    )
    soil = motions.KanaiTajimi(intensity=0.1098 / 20, frequency=math.sqrt(242), damping=math.sqrt(0.41))
    shaking = analyses.RandomResponse(spectrum=soil, duration=20, reliability=0.991)
    yield from _frequencies(building, shaking)
    yield from _without_modes(building, shaking)
    yield from _oscillator()


def _first_frequencies(building: models.FrameWall, shaking: analyses.RandomResponse) -> tuple[float, ...]:
    return shaking.run(building).circular_frequencies[:3]


def _frequencies(building: models.FrameWall, shaking: analyses.RandomResponse) -> Iterator[Check]:
    bending, _, frame = _STIFFNESSES
    flexural, in_shear = math.sqrt(bending / _MASS) / _HEIGHT**2, math.sqrt(frame / _MASS) / _HEIGHT
    exact = np.sqrt(continuum_modes(building.psi, building.phi).eigenvalues) * flexural
    stick = _first_frequencies(building, shaking)
    cantilever = building.replace(wall_shear_stiffness=None, frame_shear_stiffness=0)
    rows = (
        ("frame-wall", stick, (7.474, 28.787, 63.849), _PAPER),
        ("frame-wall", stick, exact, "exact continuum"),
        (
            "wall alone",
            _first_frequencies(cantilever, shaking),
            np.array([1.875104, 4.694091, 7.854757]) ** 2 * flexural,
            "bending cantilever: cos b·cosh b = -1",
        ),
        (
            "frame alone",
            _first_frequencies(building.replace(wall_shear_stiffness=1e-6 * frame), shaking),
            np.array([0.5, 1.5, 2.5]) * math.pi * in_shear,
            "shear beam: (n - ½)·π",
        ),
    )
    for name, found, expected, source in rows:
        for mode, (ours, theirs) in enumerate(zip(found, expected, strict=True), 1):
            yield Check(
                name=f"{name}: ω{mode}",
                found=ours,
                expected=theirs,
                source=source,
                tolerance=1e-3,
                unit="rad/s",
            )
    yield Check(
        name="frame-wall with Yu and Zhang's weight of 130 tf/m: ω1",
        found=_first_frequencies(building.replace(mass_per_height="130 t/m"), shaking)[0],
        expected=7.474,
        source=_PAPER,
        tolerance=1e-3,
        unit="rad/s",
        disagreement="their frequencies need a mass of 42.5 t/m, not the 130 t/m that they state",
    )


def _without_modes(building: models.FrameWall, shaking: analyses.RandomResponse) -> Iterator[Check]:
    """σ beside a plain integral over the exact harmonic response, fixed and with non-classical damping."""
    fixed = shaking.run(building)
    low, high = fixed.circular_frequencies[:2]
    stiffness, dashpot, slab = _ISOLATION
    critical = 2 * math.sqrt(stiffness * (slab + _MASS * _HEIGHT))
    on_bearings = building.replace(
        bearing=models.Bearing(k1=stiffness), base_mass=slab, isolator_damping=dashpot / critical
    )
    omega = np.geomspace(0.003, 3000, 3000)
    for label, result, rayleigh, isolation in (
        ("frame-wall", fixed, (0.14 * low * high / (low + high), 0.14 / (low + high)), None),
        ("isolated frame-wall", shaking.run(on_bearings), (0.0, 0.14 / low), _ISOLATION),
    ):
        exact = harmonic_response(
            omega,
            height=_HEIGHT,
            mass=_MASS,
            stiffnesses=_STIFFNESSES,
            rayleigh=rayleigh,
            isolation=isolation,
        )
        for name, unit in zip(exact, ("mm", "mm", "kN*m", "kN"), strict=True):
            if (statistics := getattr(result, name)) is not None:
                density = np.abs(exact[name]) ** 2 * shaking.spectrum.density(omega)
                yield Check(
                    name=f"{label}: σ of the {name.replace('_', ' ')}",
                    found=statistics.sigma,
                    expected=math.sqrt(2 * (np.trapezoid(density, omega) + density[0] * omega[0])),
                    source="exact harmonic response of the continuum, without modes",
                    tolerance=1e-3,
                    unit=unit,
                )


def _oscillator() -> Iterator[Check]:
    """One storey with its mass at the roof is an oscillator, here of stiffness Sf/h + 3EI/h³."""
    storey = models.FrameWall(
        storeys=1,
        storey_height=1.0,
        mass_per_height=2.0,
        wall_bending_stiffness=10.0,
        frame_shear_stiffness=6.0,
        damping=0.05,
        lumped_mass=True,
        elements_per_storey=1,
    )
    noise, switched_on = motions.WhiteNoise(intensity=0.01), motions.LinearExponentialEnvelope(a0=1)
    for time in (None, 0.5, 2.0):
        shaking = analyses.RandomResponse(
            spectrum=noise, duration=time or 20, envelope=switched_on if time else None
        )
        yield Check(
            name="oscillator under white noise: σ "
            + (f"{time:g} s after rest" if time else "in the steady state"),
            found=shaking.run(storey).roof_displacement.sigma or math.nan,
            expected=math.sqrt(white_noise_variance(6.0, 0.05, 0.01, time)),
            source="closed form (Caughey and Stumpf)",
            tolerance=1e-4,
            unit="mm",
        )

"""The codes' spectra, the designer's estimate, and the scaling and search of suites and IDAs."""

import math
from collections.abc import Iterator

from isobase import analyses, batch, models, motions
from isobase.analyses.seismic.suite.estimate import design_estimates
from isobase.units import g
from isobase.verification.check import Check

_INCH = 0.0254
_PLAN = {"x": (-6.0, 6.0), "y": (-4.0, 4.0)}


def checks() -> Iterator[Check]:
    yield from _spectra()
    yield _estimate()
    yield from _linear_layer()


def _spectra() -> Iterator[Check]:
    chinese = {"alpha_max": 0.9, "characteristic_period": 0.45}
    for spectrum, period, damping, expected, program in (
        (motions.GB50011.model_validate(chinese), 3.5, 0.2, 0.1489455, "seiswave"),
        (motions.GBT51408.model_validate(chinese), 3.5, 0.2, 0.1090029, "seiswave"),
        (motions.ASCE7(sds=1.5 * g, sd1=0.9 * g, tl=4), 5.0, 0.05, 0.144, "asce7-16"),
        (motions.Eurocode8(ag=0.25 * g, ground="D"), 2.5, 0.2, 0.1366104, "streng"),
    ):
        yield Check(
            name=f"{spectrum.code} at {period:g} s and {100 * damping:g} % damping",
            found=float(spectrum.acceleration(period, damping)),
            expected=expected * g,
            source=f"the program {program}",
            tolerance=1e-6,
            unit="g",
        )


def _estimate() -> Check:
    mass, period = 1e6, 3.0
    bearing = models.Bearing(k1=mass * (math.tau / period) ** 2 / 4)
    layer = models.IsolationLayer.grid(bearing, **_PLAN, mass=mass, damping=0.15)
    target = motions.ASCE7(sds=1.0 * g, sd1=0.6 * g, tl=8, level="mce")
    return Check(
        name="ASCE 7's maximum displacement at 3 s and 15 % damping",
        found=design_estimates(layer, target)[0].displacement,
        expected=19.575 * _INCH,
        source="closed form DM = g·SM1·TM/(4π²·B), with SM1 0.9, B 1.35 and g 386.4 in/s²",
        tolerance=1e-3,
        unit="mm",
    )


def _linear_layer() -> Iterator[Check]:
    """At 5 % damping, its peak is the spectral displacement, whichever the record."""
    mass, period, runner = 1e6, 2.0, batch.Runner(progress=False)
    squared = (math.tau / period) ** 2
    layer = models.IsolationLayer.grid(
        models.Bearing(k1=mass * squared / 4), **_PLAN, mass=mass, damping=0.05
    )
    x, y = (motions.generated_record(seed, duration=5) for seed in (1, 2))
    target = motions.Eurocode8(ag=0.3 * g, ground="C")
    pairs = (motions.RecordPair(x=x, y=y),)
    suite = analyses.Suite(records=pairs, target=target, periods=(period, period), measure="rotd100")
    yield Check(
        name="suite: a linear layer under a pair that is scaled by RotD100",
        found=suite.run(layer, runner=runner).envelope.peak_bearing_displacement or math.nan,
        expected=0.3 * g * 1.15 * 2.5 * 0.6 / period / squared,
        source="closed form: the target's spectral displacement",
        tolerance=3e-3,
        unit="mm",
    )
    moat = {"moat": analyses.Thresholds(peak_bearing_displacement=0.3)}
    ida = analyses.IDA(records=(x, y), limit_states=moat, intensity="sa", period=period)
    yield Check(
        name="IDA: the spectral acceleration that moves a linear layer by 300 mm",
        found=ida.run(layer, runner=runner).fragility["moat"].median or math.nan,
        expected=0.3 * squared,
        source="closed form ω²·D",
        tolerance=3e-3,
        unit="g",
    )

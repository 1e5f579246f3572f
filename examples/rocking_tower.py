"""Does a slender isolated tower pull on its bearings under a pulse, and how weak a pulse would do it?"""

from isobase import analyses, models
from isobase.units import g, m, t

isolation = {
    "horizontal_period": 2,
    "vertical_period": 0.08,
    "horizontal_yield_ratio": 0.03,
    "vertical_yield_ratio": 0.01,
}
tower = models.RigidBlock(height=30 * m, width=5 * m, mass=2000 * t, isolation=isolation)

result = analyses.Pulse(amplitude=0.9 * g, duration=0.133).run(tower)
print(result)

spectrum = analyses.BoundarySpectrum(frequency_ratios=(1, 5, 10.8, 20, 40, 60)).run(tower)
print(spectrum.boundaries.round(2).to_string(index=False))

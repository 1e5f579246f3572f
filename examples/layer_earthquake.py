"""How far the worst bearing of an eccentric layer moves in an earthquake, and what simpler methods say."""

from isobase import analyses, models, motions
from isobase.units import g, kN, m, mm, t

bearing = models.Bearing(k1=9262 * kN / m, k2=926 * kN / m, yield_force=90.4 * kN, diameter=600 * mm)
layer = models.IsolationLayer.grid(
    bearing, x=[-9, -3, 3, 9], y=[-6, 0, 6], mass=2400 * t, mass_centre=(1.5, 0)
)
x, y = (motions.generated_record(seed, pga=0.3 * g, duration=12) for seed in (1, 2))

result = analyses.TimeHistory(x=x, y=y, cross_check=True).run(layer)
print(result)

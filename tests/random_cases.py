"""Buildings and ground motions that the random-vibration tests share."""

import dataclasses

from isobase import models, motions
from isobase.batch import Outcome
from isobase.units import tf

HEIGHT, MASS, BENDING = 28.8, 13 / 3 * tf, 3_796_875 * tf
PAPER = models.FrameWall(
    storeys=8,
    storey_height=3.6,
    wall_bending_stiffness=BENDING,
    wall_shear_stiffness=781_250 * tf,
    frame_shear_stiffness=38_067.9 * tf,
    mass_per_height=MASS,
    damping=0.07,
)
SOIL = motions.KanaiTajimi(intensity=0.00549, frequency=242**0.5, damping=0.41**0.5)
PAIR = motions.GaussianPair(a1=0.004, a2=0.0001, c=0.03)
NOISE = motions.WhiteNoise(intensity=0.01)
RISE_AND_FALL = motions.LinearExponentialEnvelope(a1=0.68, decay=0.25)
LEAD_RUBBER = models.Bearing(k1=9e6, k2=9e5, yield_force=7e4)


def oscillator(frequency, damping):
    """A cantilever with 1 kg at its tip, whose stiffness is 3EI/h³."""
    return models.FrameWall(
        storeys=1,
        storey_height=1,
        mass_per_height=2,
        wall_bending_stiffness=frequency**2 / 3,
        frame_shear_stiffness=0,
        damping=damping,
        lumped_mass=True,
        elements_per_storey=1,
    )


def shear_building(bearing=None, **storey):
    layer = models.IsolationLayer.grid(
        bearing or models.Bearing(k1=1.3e6), x=[-6, 0, 6], y=[-4, 4], mass=2e5, damping=0.1
    )
    storeys = [{"mass": 2e5, "height": 3, "stiffness": 4e8, "count": 3, **storey}]
    return models.ShearBuilding(layer=layer, storeys=storeys, damping=0.02)


@dataclasses.dataclass
class InProcess:
    """A runner without workers, which loses the samples in `failing`."""

    failing: tuple = ()

    def map(self, function, cases, keys, label):
        return [
            Outcome("failed", error="the solver did not converge\nlog")
            if case in self.failing
            else Outcome("done", function(case))
            for case in cases
        ]

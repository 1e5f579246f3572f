"""The cumulative damage index of a rubber bearing."""

import numpy as np
import numpy.typing as npt

from isobase._core import Array, Spec
from isobase._core.quantities import BearingStress, NonNegative, Positive, Ratio, Strain


class DamageIndex(Spec):
    """A bearing's damage D = r/R + βE·ΣE/(Fy·R) + βσ·σ/σu. The defaults are assumptions.

    r is the peak displacement and ΣE the energy dissipated. σ/σu is the worse of compression and tension.
    """

    ultimate_strain: Strain = 4.0
    """The shear strain that gives R: R is this times the rubber thickness."""
    energy_factor: NonNegative[Ratio] = 0.02
    """βE, the weight of the energy term."""
    stress_factor: NonNegative[Ratio] = 0.2
    """βσ, the weight of the stress term."""
    ultimate_compression: Positive[BearingStress] = 30e6
    """σu in compression, on the gross area."""
    ultimate_tension: Positive[BearingStress] = 1e6
    """σu in tension, on the gross area."""
    limit: Positive[Ratio] = 1.0
    """The D at which a bearing has failed."""

    def of(
        self,
        *,
        displacement: npt.ArrayLike,
        energy: npt.ArrayLike,
        compression: npt.ArrayLike,
        tension: npt.ArrayLike,
        yield_force: npt.ArrayLike,
        rubber_thickness: npt.ArrayLike,
        area: npt.ArrayLike,
    ) -> Array:
        """From each bearing's peaks (m, N), its hysteretic energy (J) and its own properties."""
        reach = self.ultimate_strain * np.asarray(rubber_thickness, dtype=float)
        stress = np.maximum(
            np.divide(compression, self.ultimate_compression), np.divide(tension, self.ultimate_tension)
        )
        worn = self.energy_factor * np.divide(energy, yield_force)
        return np.asarray(
            np.add(displacement, worn) / reach + self.stress_factor * np.divide(stress, area), dtype=float
        )

    def describe(self) -> str:
        return (
            f"A bearing's damage is D = r/R + {self.energy_factor:g}·ΣE/(Fy·R) + "
            f"{self.stress_factor:g}·σ/σu, with R {self.ultimate_strain:g} times the rubber thickness and "
            f"σu {self.ultimate_compression / 1e6:g} MPa in compression or {self.ultimate_tension / 1e6:g} "
            f"MPa in tension. The weakest has the lowest β of {self.limit:g} − D. These coefficients are "
            "assumptions."
        )

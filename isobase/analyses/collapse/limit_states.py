"""The limit states of a frame. A new one is a subclass of `LimitState`, listed in `LIMIT_STATES`."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import ClassVar

import numpy as np

from isobase._core.arrays import Array
from isobase.analyses.collapse.options import PushoverOptions, RemovalOptions
from isobase.models.bearings.base import Isolator
from isobase.models.bearings.buckling import BucklingRatios, key_for_buckling
from isobase.models.frame.layout import FrameLayout
from isobase.models.frame.sections import plastic_moment
from isobase.models.frame.state import FrameState

WARNING_BAR_STRAIN = 0.1  # stands in for an ultimate strain that is not given, only to warn
_DYNAMIC_FACTOR = 1.7  # on the load that a lost bearing hands to its neighbours; only to start a search


class LimitState(ABC):
    """Gives a utilisation at each of its `places`, and is met where that reaches 1."""

    name: ClassVar[str]
    # The utilisation usually grows as this power of gravity. It guides a search, and zero does not.
    load_exponent: ClassVar[float]
    # Whether the model still means something beyond the limit, so that a trial may go on to its peak.
    can_be_followed: ClassVar[bool] = True
    # Whether it follows the frame's vertical bounce after the first rebound, which long steps would miss.
    bounces: ClassVar[bool] = False
    # Whether criteria = "basic" counts it: before a bearing is lost, and after.
    in_basic: ClassVar[tuple[bool, bool]] = (False, False)

    def __init__(self, layout: FrameLayout, options: PushoverOptions, lost: Sequence[str]) -> None:
        self.layout, self.options, self.lost = layout, options, lost

    @cached_property
    @abstractmethod
    def places(self) -> list[str]: ...

    @abstractmethod
    def utilisation(self, state: FrameState) -> Array:
        """NaN at a place that lacks the data."""

    @abstractmethod
    def wording(self, place: str) -> str:
        """That it was met there, as a clause."""

    def needs(self) -> str | None:
        """The key that the model lacks for it, if any."""
        return None

    def exempt(self) -> Sequence[str]:
        return ()

    def counts(self, *, after_loss: bool) -> bool:
        """Whether meeting it ends the run. Otherwise it is warned of."""
        return self.options.criteria == "all" or self.in_basic[after_loss]

    def guess(self, state: FrameState) -> float:
        """Roughly the load factor at which losing the bearings from this state would meet it."""
        return math.inf


class BearingLimitState(LimitState):
    """The bearings that are to be lost are exempt."""

    @cached_property
    def places(self) -> list[str]:
        return list(self.layout.bearings)

    def exempt(self) -> Sequence[str]:
        return self.lost

    def needs(self) -> str | None:
        lacking: dict[str, list[str]] = {}
        standing = {name: each for name, each in self.layout.bearings.items() if name not in self.lost}
        for name, bearing in standing.items():
            if key := self._lacks(bearing):
                lacking.setdefault(key, []).append(name)
        keys = [
            key if len(names) == len(standing) else f"{key} ({', '.join(names)})"
            for key, names in lacking.items()
        ]
        return " and ".join(keys) or None

    def _lacks(self, bearing: Isolator) -> str | None:
        return None

    @staticmethod
    def _shear_displacements(state: FrameState) -> Array:
        return np.asarray(np.hypot(*state.bearing_displacements[:, :2].T))


class BearingBuckling(BearingLimitState):
    name, load_exponent, bounces = "bearing buckling", 1.0, True

    @cached_property
    def _ratios(self) -> BucklingRatios:
        return BucklingRatios(self.layout.bearings.values())

    def utilisation(self, state: FrameState) -> Array:
        return self._under(-state.bearing_forces[:, 2], state)

    def _under(self, compression: Array, state: FrameState) -> Array:
        return self._ratios(compression, self._shear_displacements(state))

    def wording(self, place: str) -> str:
        return f"bearing {place} reached its buckling load"

    def _lacks(self, bearing: Isolator) -> str | None:
        return key_for_buckling(bearing)

    def guess(self, state: FrameState) -> float:
        compression, is_lost = -state.bearing_forces[:, 2], np.isin(self.places, self.lost)
        ends = [name for beam in self.layout.beams_around(self.lost) for name, _ in beam.joints]
        shares = np.array([ends.count(name) for name in self.places]) * ~is_lost
        handed_on = _DYNAMIC_FACTOR * compression[is_lost].sum() * shares / shares.sum()
        largest = np.fmax.reduce(self._under(compression + handed_on, state)[~is_lost])
        return float(state.load_factor / largest) if largest > 0 else math.inf


class UndisplacedBuckling(BearingBuckling):
    """Of bearings with a `buckling_load` but no diameter, which surely buckle under that load."""

    name = "bearing buckling at rest"

    @cached_property
    def _loads(self) -> Array:
        known = [each.capacities() for each in self.layout.bearings.values()]
        return np.array([None if each.diameter else each.buckling_load for each in known], dtype=float)

    @cached_property
    def places(self) -> list[str]:
        return [] if np.isnan(self._loads).all() else list(self.layout.bearings)

    def _under(self, compression: Array, state: FrameState) -> Array:
        return np.asarray(np.maximum(compression, 0.0) / self._loads)

    def _lacks(self, bearing: Isolator) -> str | None:
        return None


class BearingRupture(BearingLimitState):
    name, load_exponent = "bearing rupture", 0.0

    @cached_property
    def _reaches(self) -> Array:
        thicknesses = [each.capacities().rubber_thickness for each in self.layout.bearings.values()]
        return np.asarray(self.options._rupture_strain * np.array(thicknesses, dtype=float))

    def utilisation(self, state: FrameState) -> Array:
        return np.asarray(self._shear_displacements(state) / self._reaches)

    def wording(self, place: str) -> str:
        return f"bearing {place} reached a shear strain of {100 * self.options._rupture_strain:g} %"

    def _lacks(self, bearing: Isolator) -> str | None:
        return None if bearing.capacities().rubber_thickness else "rubber_thickness"


class _MemberLimitState(LimitState):
    """An elastic frame has none of these."""

    _of_columns: ClassVar[bool | None]  # None is of beams and columns both

    @cached_property
    def places(self) -> list[str]:
        members = [] if self.layout.frame.elastic else self.layout.members
        return [each.name for each in members if self._of_columns in (None, each.is_column)]

    def needs(self) -> str | None:
        return "elastic = false" if self.layout.frame.elastic else None


class ColumnCrushing(_MemberLimitState):
    name, load_exponent, bounces = "column crushing", 4.0, True
    in_basic, _of_columns = (True, False), True

    def utilisation(self, state: FrameState) -> Array:
        return state.core_strains() / self.options.core_strain_limit

    def wording(self, place: str) -> str:
        return f"the core of {place} reached a strain of {self.options.core_strain_limit:g}"


class BarRupture(_MemberLimitState):
    name, load_exponent, _of_columns = "bar rupture", 6.0, None

    @property
    def strain(self) -> float:
        return self.layout.frame.steel.ultimate_strain or WARNING_BAR_STRAIN

    def utilisation(self, state: FrameState) -> Array:
        return state.bar_strains() / self.strain

    def wording(self, place: str) -> str:
        return f"a bar of {place} reached a strain of {self.strain:g}"

    def needs(self) -> str | None:
        return super().needs() or (
            None if self.layout.frame.steel.ultimate_strain else "steel.ultimate_strain"
        )

    def counts(self, *, after_loss: bool) -> bool:
        return super().counts(after_loss=after_loss) and not self.needs()


class BeamMechanism(_MemberLimitState):
    """A member stays elastic at mid-span, so its moment there is checked."""

    name, load_exponent, _of_columns = "beam mechanism", 1.0, False

    def utilisation(self, state: FrameState) -> Array:
        return state.span_moment_ratios()

    def wording(self, place: str) -> str:
        return f"{place} reached its plastic moment at mid-span"

    def counts(self, *, after_loss: bool) -> bool:
        return not after_loss  # a passing moment in the span is no mechanism, and the drop judges the beams


class StoreyDrift(LimitState):
    name, load_exponent = "storey drift", 1.0
    can_be_followed, in_basic = False, (True, True)

    @cached_property
    def places(self) -> list[str]:
        return [f"storey {number}" for number in range(1, len(self.layout.heights))]

    def utilisation(self, state: FrameState) -> Array:
        return state.drifts() / self.options.drift_limit

    def wording(self, place: str) -> str:
        return f"{place} drifted by {self.options.drift_limit:g} of its height"


class Drop(LimitState):
    """Of the joints above the lost bearings."""

    name, load_exponent = "drop", 5.7
    can_be_followed, in_basic = False, (False, True)

    @cached_property
    def places(self) -> list[str]:
        return list(self.lost) if isinstance(self.options, RemovalOptions) else []

    @cached_property
    def limits(self) -> Array:
        assert isinstance(self.options, RemovalOptions)
        return drop_limits(self.layout, self.lost, self.options.drop_limit)

    @cached_property
    def _rows(self) -> list[int]:
        return [list(self.layout.bearings).index(name) for name in self.lost]

    def drops(self, state: FrameState) -> Array:
        return -state.bearing_displacements[self._rows, 2]

    def utilisation(self, state: FrameState) -> Array:
        return self.drops(state) / self.limits

    def wording(self, place: str) -> str:
        return f"the drop at {place} reached {self.limits[self.places.index(place)] * 1e3:.0f} mm"

    def guess(self, state: FrameState) -> float:
        """Hinges at both ends of every beam around the lost bearings, against the weight on those."""
        frame, beams = self.layout.frame, self.layout.beams_around(self.lost)
        moments = {
            section: sum(
                plastic_moment(section, frame.concrete, frame.steel, sagging=way) for way in (True, False)
            )
            for section in {beam.section for beam in beams}
        }
        return sum(moments[beam.section] / beam.length for beam in beams) / self.layout.weight_on(self.lost)


def drop_limits(layout: FrameLayout, lost: Sequence[str], share: float) -> Array:
    return np.array([share * min(layout.grid.spans_beside(layout.grid.points[name])) for name in lost])


LIMIT_STATES: tuple[type[LimitState], ...] = (
    BearingBuckling,
    UndisplacedBuckling,
    BearingRupture,
    ColumnCrushing,
    BarRupture,
    BeamMechanism,
    StoreyDrift,
    Drop,
)

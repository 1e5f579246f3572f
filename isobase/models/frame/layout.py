"""A frame's members, loads and bearings, worked out without OpenSees."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import TypeVar

from isobase.errors import InputError
from isobase.models.bearings.base import Isolator, Placement
from isobase.models.frame.beam_load import BeamLoad
from isobase.models.frame.keys import FrameKeys, SectionOverride
from isobase.models.frame.plan import Grid, GridPoint
from isobase.models.frame.sections import Section

Joint = tuple[str, int]  # a grid name and a level
_T = TypeVar("_T")


@dataclass(frozen=True)
class Member:
    """`level` is a beam's own, and that of a column's top.

    `load` is gravity along it. `gravity_load` is the total of that, and `full_load` that of D + L, in N.
    """

    start: GridPoint
    end: GridPoint
    level: int
    length: float
    section: Section
    load: BeamLoad
    gravity_load: float
    full_load: float

    @property
    def is_column(self) -> bool:
        return self.start is self.end

    @property
    def joints(self) -> tuple[Joint, Joint]:
        return (self.start.name, self.level - self.is_column), (self.end.name, self.level)

    @property
    def name(self) -> str:
        if self.is_column:
            return f"column {self.start.name}/{self.level}"
        return f"beam {self.start.name}-{self.end.name}/{self.level}"


def _pick(values: _T | tuple[_T, ...], index: int) -> _T:
    return values[index] if isinstance(values, tuple) else values


class FrameLayout:
    def __init__(self, frame: FrameKeys) -> None:
        self.frame = frame
        self.grid = Grid(frame.bays_x, frame.bays_y)
        self.heights = list(accumulate(frame.storey_heights, initial=0.0))

    @cached_property
    def bearings(self) -> dict[str, Isolator]:
        own = {self.grid.point(name, "bearings").name: each for name, each in self.frame.bearings.items()}
        if len(own) < len(self.frame.bearings):
            raise InputError("bearings: one bearing is given twice, in upper and lower case. Keep one")
        return {name: own.get(name, self.frame.bearing) for name in self.grid.points}

    @cached_property
    def placements(self) -> list[Placement]:
        points = self.grid.points.items()
        return [Placement(n, at.x, at.y, self.bearings[n], load=self.weight_on([n])) for n, at in points]

    @cached_property
    def members(self) -> list[Member]:
        return [member for level in range(len(self.heights)) for member in self._members_at(level)]

    @cached_property
    def joint_weights(self) -> dict[Joint, float]:
        weights: dict[Joint, float] = defaultdict(float)
        for member in self.members:
            for joint in member.joints:
                weights[joint] += member.gravity_load / 2
        return dict(weights)

    @property
    def weight(self) -> float:
        return sum(member.gravity_load for member in self.members)

    @property
    def gravity_share(self) -> float:
        """(D + 0.25L) / (D + L), of the whole building."""
        return self.weight / sum(member.full_load for member in self.members)

    def weight_on(self, names: Collection[str], above: int = 0) -> float:
        """The tributary weight of some column lines, from a level up."""
        return sum(
            self.joint_weights[name, level] for name in names for level in range(above, len(self.heights))
        )

    def beams_around(self, names: Collection[str]) -> list[Member]:
        """Those that tie some column lines to the rest of the frame."""
        return [each for each in self.members if (each.start.name in names) != (each.end.name in names)]

    def is_symmetric(self, axis: int) -> bool:
        """Whether the frame is its own mirror image along x (axis 0) or y (1)."""
        bays = self.frame.bays_x if axis == 0 else self.frame.bays_y
        opposite = {name: self.grid.mirror(point, axis).name for name, point in self.grid.points.items()}
        sections = {frozenset(member.joints): member.section for member in self.members}
        lopsided = axis == 0 and any(
            m.is_column and m.section.top_bars != m.section.bottom_bars for m in self.members
        )
        return (
            bays == bays[::-1]
            and not lopsided
            and all(bearing == self.bearings[opposite[name]] for name, bearing in self.bearings.items())
            and all(
                sections[frozenset((opposite[name], level) for name, level in joints)] == section
                for joints, section in sections.items()
            )
        )

    def check(self) -> None:
        """Raise `InputError` for names off the grid, and for members that cannot be built."""
        self.bearings  # noqa: B018 - resolving the names checks them
        for key in ("columns", "beams"):
            for index, override in enumerate(getattr(self.frame, key)):
                self._check_override(override, f"{key}.{index}", lowest=int(key == "columns"))
        for member in self.members:
            hinges = 2 * self.frame.hinge_length * member.section.depth
            if hinges >= member.length / 2 and not self.frame.elastic:
                raise InputError(
                    f"hinge_length: the hinges of {member.name} take {hinges:g} m of its {member.length:g} "
                    "m, and must leave half of it. Check its depth and length, or shorten hinge_length"
                )
        if min(self.joint_weights.values()) <= 0:
            raise InputError(
                "dead_load: a level has no weight. Give it a load, or the concrete a unit_weight"
            )

    def _check_override(self, override: SectionOverride, key: str, lowest: int) -> None:
        for name in override.at or ():
            self.grid.point(name, f"{key}.at")
        for level in override.levels or ():
            if not lowest <= level < len(self.heights):
                raise InputError(f"{key}.levels: {level} is not between {lowest} and {len(self.heights) - 1}")
        members = (member for member in self.members if member.is_column == bool(lowest))
        if not any(_covers(override, member.start, member.end, member.level) for member in members):
            raise InputError(f"{key}: no member lies there. A beam needs both of its ends in 'at'")

    def _members_at(self, level: int) -> Iterator[Member]:
        frame = self.frame
        beam = _pick(frame.beam, level - 1) if level else frame.isolation_beam
        for (i, j), start in self.grid.at.items():
            if level:
                section = _section_of(frame.columns, _pick(frame.column, level - 1), start, start, level)
                yield self._member(start, start, level, frame.storey_heights[level - 1], section, ())
            for end in filter(None, (self.grid.at.get((i + 1, j)), self.grid.at.get((i, j + 1)))):
                span = frame.bays_x[i] if end.i > i else frame.bays_y[j]
                section = _section_of(frame.beams, beam, start, end, level)
                yield self._member(start, end, level, span, section, self.grid.panel_rises(start, end))

    def _member(
        self,
        start: GridPoint,
        end: GridPoint,
        level: int,
        length: float,
        section: Section,
        rises: tuple[float, ...],
    ) -> Member:
        frame = self.frame
        own_weight = frame.dead_load_factor * frame.concrete.unit_weight * section.area
        dead, live = frame.dead_load_factor * _pick(frame.dead_load, level), _pick(frame.live_load, level)
        gravity = BeamLoad(length, own_weight, dead + frame.live_load_share * live, rises)
        full = BeamLoad(length, own_weight, dead + live, rises)
        return Member(start, end, level, length, section, gravity, gravity.total, full.total)


def _covers(override: SectionOverride, start: GridPoint, end: GridPoint, level: int) -> bool:
    names = None if override.at is None else {name.strip().upper() for name in override.at}
    on_level = override.levels is None or level in override.levels
    return on_level and (names is None or {start.name, end.name} <= names)


def _section_of(
    overrides: Sequence[SectionOverride], usual: Section, start: GridPoint, end: GridPoint, level: int
) -> Section:
    return next((each.section for each in reversed(overrides) if _covers(each, start, end, level)), usual)

"""A frame in the live domain."""

from __future__ import annotations

import dataclasses
import itertools
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from isobase._arrays import Array, Mask
from isobase._warnings import warn
from isobase.engine import LoadControl, Stepper, ops
from isobase.errors import AnalysisError
from isobase.models._fidelity import Fidelity
from isobase.models._frame_layout import FrameLayout, Joint, Member
from isobase.models._member_elements import is_condensed
from isobase.models._own_weight import cannot_stand, check_own_weight
from isobase.models._section import interaction
from isobase.models._structure import Structure

CRUSHED = 0.01  # a compressive strain
_IMBALANCE = 0.3  # of the axial force; a smaller one mends itself in the next step
_GRAVITY_STEPS = 2
_Hinge = tuple[int, str, int, str]  # the arguments of eleResponse


@dataclass(kw_only=True)
class FrameStructure(Structure):
    """Nodes are named like "B2/0" (grid point and level), and elements like "column B2/1", "beam B2-B3/0"
    and "bearing B2". `load_factor` is the multiple of gravity that is on.
    """

    layout: FrameLayout
    fidelity: Fidelity
    joints: Mapping[Joint, int]
    members: Mapping[int, Member]
    load_factor: float = 0.0

    def apply_gravity(self) -> None:
        check_own_weight(self.layout)
        self.open_gravity_pattern("Linear")
        exact = dataclasses.replace(
            self.solver, stops_at_balance=False, tolerance=1e-7, algorithm=("Newton",)
        )
        stepper = Stepper(LoadControl(), exact, "gravity load")
        for _ in range(_GRAVITY_STEPS):
            stepper.require(1 / _GRAVITY_STEPS)
        ops.loadConst("-time", 0.0)
        self.load_factor = 1.0
        used, beam = self.worst_span_moment(1.0)
        if used >= 1:
            raise cannot_stand(f"{beam} reached its plastic moment at mid-span")

    def open_gravity_pattern(self, *series: Any) -> int:
        """More gravity, following a time series."""
        pattern = self.domain.pattern(*series)
        for element, member in self.members.items():
            if member.is_column:
                for joint in member.joints:
                    ops.load(self.joints[joint], 0.0, 0.0, -member.gravity_load / 2, 0.0, 0.0, 0.0)
            else:
                ops.eleLoad(
                    "-ele", element, "-type", "-beamUniform", -member.gravity_load / member.length, 0.0
                )
        return pattern

    def scale_masses(self, factor: float) -> None:
        for node, mass in self.masses.items():
            ops.mass(node, *(factor * each for each in mass))

    def worst_core_strain(self) -> tuple[float, str]:
        """The greatest compressive strain at a corner of a column's core, and that column."""
        if self.layout.frame.elastic:
            return 0.0, ""
        hinges, levers = self._column_hinges
        deformations = np.array([ops.eleResponse(*hinge)[:3] for hinge in hinges])
        strains = (np.abs(deformations[:, 1:]) * levers).sum(axis=1) - deformations[:, 0]
        worst = int(strains.argmax())
        return float(strains[worst]), self.members[hinges[worst][0]].name

    def worst_span_moment(self, load_factor: float) -> tuple[float, str]:
        """The greatest mid-span moment over the plastic one at the beam's axial force, and that beam."""
        if self.layout.frame.elastic:
            return 0.0, ""
        worst = 0.0, ""
        for elements, free_moments, strength in self._beam_groups:
            tension, start, end = np.array([ops.basicForce(element)[:3] for element in elements]).T
            capacity = np.maximum(np.interp(-tension, *strength), 1.0)
            ratios = (load_factor * free_moments - (start - end) / 2) / capacity
            worst = max(worst, (float(ratios.max()), self.members[elements[int(ratios.argmax())]].name))
        return worst

    def hinge_strains(self) -> Array:
        """The axial strain of every hinge."""
        return np.array([ops.eleResponse(*hinge)[0] for hinge in self._hinges])

    def unbalanced_member(self, among: Mask) -> str | None:
        """A member whose axial force is not that of its hinge, which no true state has. `among` picks
        hinges in the order of `hinge_strains`.
        """
        for element, _, number, _ in itertools.compress(self._hinges, among):
            own, members = ops.eleResponse(element, "section", number, "force")[0], ops.basicForce(element)[0]
            if abs(own - members) > _IMBALANCE * max(abs(own), abs(members), self.solver.force_tolerance):
                return self.members[element].name
        return None

    def check_members(self) -> None:
        if member := self.unbalanced_member(self.hinge_strains() < -CRUSHED):
            raise AnalysisError(
                f"the solver left {member} crushed and out of balance. This is not a collapse. "
                "Try a shorter dt."
            )
        strain, column = self.worst_core_strain()
        if strain > CRUSHED:
            warn(
                f"The core of {column} ends at a strain of {strain:.3f}, so it is crushed. The model's bars "
                "neither buckle nor break, and the real column may do worse."
            )

    def joint_displacements(self) -> Array:
        """Along x, y and z, in the order of `joints`."""
        return np.array([ops.nodeDisp(node)[:3] for node in self.joints.values()])

    def floor_displacements(self) -> Array:
        """A row for each floor: its mass-weighted displacement along x, y and z."""
        return self._floor_weights @ self.joint_displacements()

    def worst_drift(self) -> tuple[float, int]:
        """The greatest storey drift over its height, and that storey."""
        drifts = np.hypot(*np.diff(self.floor_displacements()[:, :2], axis=0).T) / np.diff(
            self.layout.heights
        )
        return float(drifts.max()), int(drifts.argmax()) + 1

    def greatest_drop(self) -> float:
        return -float(min(ops.nodeDisp(node, 3) for node in self.joints.values()))

    def mean_speed(self, names: Iterable[str], axis: int) -> float:
        """Of whole column lines, in which the ringing of single members cancels."""
        nodes = [self.joints[name, level] for name in names for level in range(len(self.floors))]
        momentum = sum(self.weights[node] * ops.nodeVel(node, axis + 1) for node in nodes)
        return float(momentum / sum(self.weights[node] for node in nodes))

    @property
    def roof_centre(self) -> int:
        """The roof's joint nearest the middle of the plan."""
        grid = self.layout.grid
        middle = sum(grid.bays_x) / 2, sum(grid.bays_y) / 2
        point = min(grid.points.values(), key=lambda each: math.dist((each.x, each.y), middle))
        return self.joints[point.name, len(self.floors) - 1]

    @cached_property
    def _floor_weights(self) -> Array:
        masses = np.array(
            [[floor.masses.get(node, 0.0) for node in self.joints.values()] for floor in self.floors]
        )
        return masses / masses.sum(axis=1, keepdims=True)  # type: ignore[no-any-return]

    @cached_property
    def _hinges(self) -> list[_Hinge]:
        frame = self.layout.frame
        return [
            (element, "section", number, "deformation")
            for element, member in self.members.items()
            for number in (1, 4 if is_condensed(member, frame, self.fidelity) else 6)
            if not frame.elastic
        ]

    @cached_property
    def _column_hinges(self) -> tuple[list[_Hinge], Array]:
        """With the distances from each one's centre to the edges of its core."""
        hinges = [hinge for hinge in self._hinges if self.members[hinge[0]].is_column]
        sections = (self.members[hinge[0]].section for hinge in hinges)
        return hinges, np.array(
            [(each.depth / 2 - each.cover, each.width / 2 - each.cover) for each in sections]
        )

    @cached_property
    def _beam_groups(self) -> list[tuple[list[int], Array, tuple[Array, Array]]]:
        """By section: the elements, their simply supported moments, and their sagging strength."""
        frame, groups = self.layout.frame, []
        beams = {element: member for element, member in self.members.items() if not member.is_column}
        for section in dict.fromkeys(beam.section for beam in beams.values()):
            elements = [element for element, beam in beams.items() if beam.section == section]
            free = np.array([beams[each].gravity_load * beams[each].length / 8 for each in elements])
            groups.append((elements, free, interaction(section, frame.concrete, frame.steel, sagging=True)))
        return groups

"""A deformed frame, kept with a result so that it can be drawn."""

from collections.abc import Mapping
from dataclasses import dataclass

from isobase._core import Array
from isobase.models import IsolatedFrame
from isobase.models.frame.build import joint_order
from isobase.models.frame.layout import FrameLayout, Joint


@dataclass(frozen=True)
class Shape:
    """`displacements` has a row for each joint, as `FrameState.joint_displacements` gives them."""

    frame: IsolatedFrame
    displacements: Array
    lost: tuple[str, ...]

    def by_joint(self) -> Mapping[Joint, Array]:
        return dict(zip(joint_order(FrameLayout(self.frame)), self.displacements, strict=True))

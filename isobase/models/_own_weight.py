"""Refuses a frame that plainly cannot carry its own weight, without running it."""

from isobase.errors import InputError
from isobase.models._frame_layout import FrameLayout
from isobase.models._section import plastic_moment, squash_load

_ARCHING = 1.5  # what hardening and axial restraint may add to a beam; below it the analysis decides


def cannot_stand(why: str) -> InputError:
    return InputError(
        f"model: the frame cannot carry its own weight: {why}. Check dead_load, live_load, the strengths and "
        "their units, or use larger sections"
    )


def check_own_weight(layout: FrameLayout) -> None:
    concrete, steel = layout.frame.concrete, layout.frame.steel
    if layout.frame.elastic:
        return
    hinges = {
        section: sum(plastic_moment(section, concrete, steel, sagging=way) for way in (True, False))
        for section in {member.section for member in layout.members}
    }
    for member in layout.members:
        if member.is_column:
            load = layout.weight_on([member.start.name], above=member.level)
            strength = squash_load(member.section, concrete, steel)
        else:
            load, strength = member.gravity_load, _ARCHING * 8 * hinges[member.section] / member.length
        if load > strength:
            raise cannot_stand(
                f"{member.name} has {load / 1e3:,.0f} kN on it, and can take {strength / 1e3:,.0f} kN at most"
            )

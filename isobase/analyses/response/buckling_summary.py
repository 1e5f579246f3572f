"""What a result that gives the bearings' compression says of their buckling."""

from collections.abc import Collection, Sequence

import numpy as np
import numpy.typing as npt

from isobase.models import Isolator
from isobase.models.bearings.buckling import key_for_buckling


def largest_ratio(ratios: npt.ArrayLike) -> float | None:
    largest = float(np.fmax.reduce(np.asarray(ratios, dtype=float), initial=np.nan))
    return None if np.isnan(largest) else largest


def buckling_in_words(
    ratios: npt.ArrayLike, places: Sequence[str], bearings: Collection[Isolator]
) -> list[str]:
    """Nothing for bearings that carry no axial force."""
    sentences = []
    if largest := largest_ratio(ratios):
        first = int(np.argmax(np.asarray(ratios) >= largest * (1 - 1e-6)))  # of equal ones
        sentences.append(f"The largest buckling ratio is {largest:.2f}, in {places[first]}; 1 is buckling.")
    keys = [key_for_buckling(each) for each in bearings if each.vertical_law()]
    if lacking := [key for key in keys if key]:
        sentences.append(
            f"Buckling is not checked in {len(lacking)} of the {len(bearings)} bearings: give their "
            f"{' and '.join(sorted(set(lacking)))}."
        )
    return sentences

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from isobase.analyses.rocking.boundary_search import BoundarySearch


def least(reached, states, together):
    search = BoundarySearch(step=0.2, ceiling=100, tolerance=0.01, together=together)
    return search.least(lambda wanted: np.array([reached(mu) for _, mu in wanted]), [0.1], states)[0]


@given(limits=st.lists(st.floats(1e-4, 100), min_size=1, max_size=3), together=st.booleans())
def test_each_threshold_is_found_from_above_or_below(limits, together):
    found = least(lambda mu: [mu >= limit for limit in limits], len(limits), together)
    assert found == pytest.approx(limits, rel=0.005)


@pytest.mark.parametrize("together", [False, True])
def test_the_lowest_band_is_found_when_larger_amplitudes_are_safe(together):
    assert least(lambda mu: [2 <= mu <= 2.6 or mu > 9], 1, together) == pytest.approx([2], rel=0.005)


@pytest.mark.parametrize("together", [False, True])
def test_a_state_beyond_the_ceiling_is_not_a_number(together):
    assert least(lambda mu: [mu > 5, mu > 101], 2, together) == pytest.approx(
        [5, math.nan], 0.005, nan_ok=True
    )

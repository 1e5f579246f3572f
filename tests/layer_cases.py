"""Layers that the tests of isolation layers share."""

import numpy as np

from isobase import models
from isobase.units import kN

LEAD_RUBBER = models.Bearing(k1=9262 * kN, k2=926 * kN, yield_force=90.4 * kN)
SPRUNG = LEAD_RUBBER.replace(compression_stiffness=2312e3 * kN, diameter=0.6, rubber_thickness=0.11)


def grid(bearing=LEAD_RUBBER, **fields):
    """Four bearings at the corners of 12 m by 8 m."""
    return models.IsolationLayer.grid(bearing, x=[-6, 6], y=[-4, 4], **fields)


def random_bearings(rng, *, alike_in_x_and_y):
    """Three to eight, of which the last is linear."""
    rows = []
    for _ in range(rng.integers(2, 8)):
        k1, k1_y = rng.uniform(4e6, 12e6, 2)
        row = {"k1": k1, "k2": k1 * rng.uniform(0.05, 0.3), "yield_force": rng.uniform(5e4, 15e4)}
        rows.append(row if alike_in_x_and_y else {**row, "k1_y": k1_y, "k2_y": k1_y * rng.uniform(0.05, 0.3)})
    rows.append({"k1": 1e6} if alike_in_x_and_y else {"k1": 1e6, "k1_y": 1.5e6})
    return [{"x": rng.uniform(-10, 10), "y": rng.uniform(-6, 6), **row} for row in rows]


def turn(x, y, angle):
    return x * np.cos(angle) - y * np.sin(angle), x * np.sin(angle) + y * np.cos(angle)

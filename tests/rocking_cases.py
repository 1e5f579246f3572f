"""Blocks that the rocking tests share."""

from isobase import models

SIZE = {"height": 30.0, "width": 5.0, "mass": 2e6}
BASELINE = {
    "horizontal_period": 2,
    "vertical_period": 0.08,
    "horizontal_yield_ratio": 0.03,
    "vertical_yield_ratio": 0.01,
}
RUBBER = {
    "k1": 2e7,
    "k2": 2e6,
    "yield_force": 1.5e5,
    "compression_stiffness": 4e9,
    "tension_stiffness": 2e9,
    "tension_yield_force": 3e5,
    "tension_stiffness_after_yield": 5e8,
}


def tower(isolation=None, **fields):
    """The paper's baseline, 30 m high."""
    return models.RigidBlock(**{**SIZE, **fields}, isolation={**BASELINE, **(isolation or {})})


def free_block(**fields):
    return models.RigidBlock(**{**SIZE, **fields}, free_standing=True)


def on_bearings(places, bearing=None, **fields):
    bearings = [{"x": x, "y": number, **RUBBER, **(bearing or {})} for number, x in enumerate(places)]
    return models.RigidBlock(**{**SIZE, **fields}, bearings=bearings)


def on_springs(**fields):
    springs = {"horizontal_stiffness": 2e7, "vertical_stiffness": 6e9}
    return models.RigidBlock(**{**SIZE, **fields}, springs=springs)

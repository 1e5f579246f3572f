"""Displacement paths in plan, as rows of x and y that start from rest."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Literal

import numpy as np

from isobase._core import Array, warn
from isobase._io.tables import read_table
from isobase.errors import InputError

Shape = Literal["line", "circle", "figure-eight"]

MAX_POINTS = 1_000_000
_X, _Y = ("x", "displacement x", "ux", "displacement", "位移"), ("y", "displacement y", "uy")
_POINTS_ON_A_CURVE = 720


def read_path(path: Path) -> list[tuple[float, float]]:
    """From a table with a column x (or displacement), and perhaps y."""
    table = read_table(path, expect=[*_X, *_Y])
    x, index = table.numbers(table.column(*_X), like="mm"), table.find(*_Y)
    unit = table.columns[table.column(*_X)].unit
    unused = [each.header for each in table.columns if unit and each.unit == unit and not each.is_called(_X)]
    if index is None and unused:
        warn(f"{path}: the column '{unused[0]}' is not used, so the path is along x. Head it 'y' to use it.")
    y = 0 * x if index is None else table.numbers(index, like="mm")
    return list(zip(x.tolist(), y.tolist(), strict=True))


def protocol(shape: Shape, amplitudes: Sequence[float], cycles: int) -> Array:
    """The cycles at each amplitude, and back to the origin. A figure of eight is twice as long as wide."""
    turn = np.linspace(0, 2 * np.pi, (4 if shape == "line" else _POINTS_ON_A_CURVE) + 1)
    check_points(len(turn) * cycles * len(amplitudes), "cycles")
    x, y = {
        "line": (np.sin(turn).round(), 0 * turn),
        "circle": (np.cos(turn), np.sin(turn)),
        "figure-eight": (np.sin(turn), np.sin(2 * turn) / 2),
    }[shape]
    return np.vstack(
        [size * np.column_stack([x, y]) for size in amplitudes for _ in range(cycles)] + [(0, 0)]
    )


def turned(points: Array, angle: float) -> Array:
    cos, sin = math.cos(angle), math.sin(angle)
    return np.asarray(points @ np.array([[cos, sin], [-sin, cos]]))


def leg_lengths(points: Array) -> Array:
    """From each point's predecessor, or the origin."""
    lengths: Array = np.linalg.norm(np.diff(points, axis=0, prepend=0), axis=1)
    return lengths


def subdivided(points: Array, pieces: Array) -> Array:
    """The origin, then each leg in so many equal pieces."""
    ends, corners = np.cumsum(pieces[pieces > 0]), np.vstack([(0, 0), points[pieces > 0]])
    return np.column_stack([np.interp(np.arange(ends[-1] + 1), [0, *ends], axis) for axis in corners.T])


def check_points(count: float, key: str) -> None:
    if count > MAX_POINTS:
        raise InputError(f"{key}: the path would have {count:,.0f} points, and the limit is {MAX_POINTS:,}")

"""Field types for your own bearings, models and analyses: `yield_force: Positive[Force]`.

Each takes a number in SI, or text with a unit such as "90 kN", and gives a float in SI.
"""

from isobase._core.quantities import (
    Acceleration,
    Angle,
    Count,
    Displacement,
    Force,
    Length,
    Mass,
    NonNegative,
    Positive,
    Ratio,
    Stiffness,
    Stress,
    Time,
    Velocity,
)

__all__ = [
    "Acceleration",
    "Angle",
    "Count",
    "Displacement",
    "Force",
    "Length",
    "Mass",
    "NonNegative",
    "Positive",
    "Ratio",
    "Stiffness",
    "Stress",
    "Time",
    "Velocity",
]

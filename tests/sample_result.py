"""A small result with every kind of field, for the tests of the report layer."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from isobase._core.fields import shown, table
from isobase.analyses import Result
from isobase.report.registry import figure

AWKWARD = '<script>alert(1)</script> $\\frac{$ & "隔震"'


@dataclass(frozen=True)
class Estimate:
    mean: float | None
    interval: tuple[float, float]
    samples: int


@dataclass(frozen=True, kw_only=True, eq=False)
class SampleResult(Result):
    peak_drop: float = shown("mm")
    peak_shear: float | None = shown("kN")
    intact: Estimate = shown("kN")
    damaged: Estimate = shown("kN")
    bearings: pd.DataFrame
    history: pd.DataFrame | None
    problem: str | None = None
    has_bad_figure: bool = False

    def answer(self):
        return [f"The frame drops {self.peak_drop * 1e3:.0f} mm."]

    def assumptions(self):
        return ["Bearings carry no moment."]

    def failure(self):
        return self.problem


@figure(SampleResult, "shears", "Shear in each bearing")
def _shears(result, ax):
    ax.bar(result.bearings["name"], result.bearings["shear"].abs() / 1e3, label=AWKWARD)
    ax.set(yscale="log", ylabel="shear [kN]")
    ax.legend()


@figure(SampleResult, "broken", "A figure that fails", when=lambda result: result.has_bad_figure)
def _broken(result, ax):
    raise ZeroDivisionError("no data")


@figure(SampleResult, "history", "Drop in time", when=lambda result: result.history is not None)
def _history(result, ax):
    ax.plot(result.history["time"], result.history["drop"] * 1e3)


def sample_result(**changes):
    times = np.linspace(0, 1, 101)
    fields = {
        "peak_drop": 0.123456,
        "peak_shear": None,
        "intact": Estimate(2500.0, (2000.0, 3000.0), 20),
        "damaged": Estimate(float("nan"), (1000.0, 1500.0), 18),
        "bearings": table({"name": ["A1", AWKWARD], "shear": [-1500.25, 2e5]}, shear="kN"),
        "history": table({"time": times, "drop": 0.1 * times**2}, time="s", drop="mm"),
        "warnings": ("A1 is in tension.",),
    }
    return SampleResult(**{**fields, **changes})

"""A record's history and response spectrum."""

import numpy as np
from matplotlib.axes import Axes

from isobase.motions import Record, response_spectrum
from isobase.report.registry import figure
from isobase.units import cm, g

_PERIODS = np.geomspace(0.01, 10, 120)


@figure(Record, "history", "Ground acceleration, with its peak marked.")
def history(record: Record, ax: Axes) -> None:
    times, acceleration = record.times, record.acceleration / g
    peak = np.abs(acceleration).argmax()
    ax.plot(times, acceleration, linewidth=0.6)
    ax.plot(times[peak], acceleration[peak], "o", markersize=4, label=f"PGA {record.pga / g:.3g} g")
    ax.set(xlabel="Time (s)", ylabel="Acceleration (g)", xlim=(0, record.duration))
    ax.legend(loc="upper right")


@figure(Record, "velocity", "Ground velocity, integrated from rest.")
def velocity(record: Record, ax: Axes) -> None:
    ax.plot(record.times, record.velocity / cm, linewidth=0.8)
    ax.set(xlabel="Time (s)", ylabel="Velocity (cm/s)", xlim=(0, record.duration))


@figure(Record, "spectrum", "Pseudo-acceleration spectrum at 5 % damping.")
def spectrum(record: Record, ax: Axes) -> None:
    ax.semilogx(_PERIODS, response_spectrum(record, _PERIODS) / g)
    ax.set(xlabel="Period (s)", ylabel="Sa at 5 % damping (g)", xlim=(_PERIODS[0], _PERIODS[-1]))
    ax.set_ylim(bottom=0)
    ax.xaxis.set_major_formatter("{x:g}")

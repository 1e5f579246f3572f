"""The record formats. Each module's `read` gives a file's traces, or None if the file is of another format."""

import numpy as np

from isobase._text import decode
from isobase.errors import InputError
from isobase.motions._formats import _peer
from isobase.motions._formats._numbers import free_values
from isobase.motions._formats._trace import Trace


def read_traces(content: bytes) -> list[Trace]:
    lines = decode(content).splitlines()
    if traces := _peer.read(lines):
        return traces
    values = free_values(lines, 0)
    if len(values) % 2 or len(values) < 4 or np.any(np.diff(values[::2]) <= 0):
        raise InputError("it is in no known record format")
    return [Trace(values=values[1::2], unit=None, dt=round(values[2] - values[0], 9))]

"""Which format a file has. An agency's `read` gives a file's traces, or None if it is of another format."""

import dataclasses
import re

import numpy as np

from isobase._core import collecting
from isobase._io.cells import is_workbook, read_sheets
from isobase._io.text import decode
from isobase.errors import InputError
from isobase.motions.formats.agencies import (
    afad,
    asa,
    cosmos,
    csmip,
    cwb,
    esm,
    geonet,
    knet,
    peer,
    sac,
    smc,
    timeseries,
    volume_one,
)
from isobase.motions.formats.columns import plain
from isobase.motions.formats.lines import Lines
from isobase.motions.formats.seismic_data import UNKNOWN_BINARY, refuse_known_binary
from isobase.motions.formats.trace import Trace, with_numbered_axes
from isobase.motions.record_limits import MAX_COMPONENTS, MAX_LINES, check_limit

_AGENCIES = (peer, knet, esm, afad, cwb, smc, geonet, cosmos, csmip, volume_one, asa, timeseries, sac)
_SPECIAL_BLANKS = re.compile("[\xa0\u2007\u2009\u202f]")
_STRAY_CONTROL_BYTES = 20


def read_traces(content: bytes) -> list[Trace]:
    if is_workbook(content):
        traces = plain.read_workbook(read_sheets(content))
    else:
        traces = sac.read_binary(content) or _from_text(content)
    check_limit(len(traces), MAX_COMPONENTS, "components", "split the file")
    return with_numbered_axes(traces)


def _text(content: bytes) -> str:
    refuse_known_binary(content)
    if content.startswith(b"SITE CODE"):  # JMA names its stations in Shift JIS
        content = content.decode("cp932", errors="replace").encode()
    try:
        return decode(content)
    except InputError:
        if len(re.findall(rb"[\x01-\x08\x0e-\x19]", content[:65536])) > _STRAY_CONTROL_BYTES:
            raise InputError(UNKNOWN_BINARY) from None
        raise


def _from_text(content: bytes) -> list[Trace]:
    with collecting() as doubts:
        text = _text(content)
    check_limit(text.count("\n"), MAX_LINES, "lines", "cut the record to the strong motion")
    lines = text.split("\n")
    spaced = Lines(lines if text.isascii() else _SPECIAL_BLANKS.sub(" ", text).split("\n"))
    traces = next(filter(None, (agency.read(spaced) for agency in _AGENCIES)), None)
    if traces is None or _has_times_added(traces[0]):
        traces = plain.read_text(lines)
    if lines[-1].strip():
        traces[-1] = _without_cut_number(traces[-1])
    return [dataclasses.replace(trace, notes=(*doubts, *trace.notes)) for trace in traces]


def _has_times_added(trace: Trace) -> bool:
    """An agency's header that someone kept above their own columns of time and acceleration."""
    times = trace.values[::2]
    return len(times) == trace.stated_count and len(times) > 2 and bool(np.all(times[1:] > times[:-1]))


def _without_cut_number(trace: Trace) -> Trace:
    """A download that stops inside "-.26E-03" ends in a spike of -0.26."""
    values = np.abs(trace.values[-20:])
    if 2 < len(trace.values) < (trace.stated_count or 0) and values[-1] / 5 > values[:-1].max():
        note = "the file stops inside its last number, which was left out"
        return dataclasses.replace(trace, values=trace.values[:-1]).noting(note)
    return trace

"""The DYNA files of the Engineering Strong Motion database, ITACA and AFAD: "KEY: value" lines, then data."""

from isobase.motions.formats.acceleration_units import unit_size
from isobase.motions.formats.directions import direction_of
from isobase.motions.formats.numbers import (
    NUMBER,
    find,
    find_number,
    free_values,
    header_and_start,
    line_matching,
)
from isobase.motions.formats.statements import other_quantity_in
from isobase.motions.formats.trace import Peak, Trace, not_acceleration


def read(lines: list[str]) -> list[Trace] | None:
    if line_matching(r"SAMPLING_INTERVAL_S *:|EVENT_DATE_YYYYMMDD *:", lines, 0, 80) is None:
        return None
    header, start = header_and_start(lines)

    def entry(key: str) -> str:
        return find(rf"^(?:{key}) *:[ \t]*(.*)", header) or ""

    if "spectr" in entry("DATA_TYPE").lower():
        raise not_acceleration("a spectrum")
    if other := other_quantity_in(f"{entry('DATA_TYPE')} ({entry('UNITS')})"):
        raise not_acceleration(other)
    label = entry("STREAM|COMPONENT")
    trace = Trace(
        values=free_values(lines, start),
        unit=unit_size(entry("UNITS")),
        dt=find_number(f"({NUMBER})", entry("SAMPLING_INTERVAL_S")),
        component=label,
        direction=direction_of(label),
        stated_count=find_number(r"(\d+)", entry("NDATA")),
        stated_peak=Peak.printed(
            find(f"({NUMBER})", entry(r"PGA_\S+")), unit_size(find(r"^PGA_(\S+) *:", header) or "")
        ),
    )
    return [trace]

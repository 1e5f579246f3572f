"""The DYNA files of the Engineering Strong Motion database, ITACA and AFAD: "KEY: value" lines, then data."""

from isobase.motions.formats.acceleration_units import unit_size
from isobase.motions.formats.lines import Lines
from isobase.motions.formats.numbers import find, first_number
from isobase.motions.formats.statements import refuse_other_quantity
from isobase.motions.formats.trace import Peak, Trace, not_acceleration


def read(lines: Lines) -> list[Trace] | None:
    if not lines.has(r"SAMPLING_INTERVAL_S *:|EVENT_DATE_YYYYMMDD *:", within=80):
        return None
    header, start = lines.header_and_start()

    def entry(key: str) -> str:
        return find(rf"^(?:{key}) *:[ \t]*(.*)", header)

    if "spectr" in entry("DATA_TYPE").lower():
        raise not_acceleration("a spectrum")
    refuse_other_quantity(f"{entry('DATA_TYPE')} ({entry('UNITS')})")
    trace = Trace(
        values=lines.free_values(start),
        unit=unit_size(entry("UNITS")),
        dt=first_number(entry("SAMPLING_INTERVAL_S")),
        component=entry("STREAM|COMPONENT"),
        stated_count=first_number(entry("NDATA"), form=r"\d+"),
        stated_peak=Peak.first_in(entry(r"PGA_\S+"), unit=unit_size(find(r"^PGA_(\S+) *:", header))),
    )
    return [trace]

"""Mexico's standard acceleration file (ASA 2.0): a header in Spanish, then a column for each channel."""

import math
import re

from isobase._core import Array
from isobase.errors import InputError
from isobase.motions.formats.acceleration_units import unit_size
from isobase.motions.formats.directions import direction_of
from isobase.motions.formats.lines import Lines
from isobase.motions.formats.numbers import NUMBER, field_width, find, first_number
from isobase.motions.formats.statements import refuse_other_quantity
from isobase.motions.formats.trace import Peak, Trace, cut_short, missing, step_from_rate, with_third_axis
from isobase.units import gal

_RULE = r"-{5,}\+"
_POOR_QUALITY = r"no +confiable|dudoso|incompleto"
# The network's own counts are often a sample or two out.
_COUNT_SLACK = 2


def read(lines: Lines) -> list[Trace] | None:
    if not lines.has(r"ARCHIVO +EST.{1,2}NDAR +DE +ACELERACI", within=40):
        return None
    top = lines.first(r"DATOS +DE +ACELERACI\S+\s*$")
    start = None if top is None else _first_sample(lines, top)
    if top is None or start is None:
        raise cut_short("it ends before its samples begin")
    header = "\n".join(line.strip() for line in lines[:top])
    units = _entry(header, "UNIDADES")
    if not unit_size(units):
        refuse_other_quantity(f"({units})")
    labels = _labels(header, lines[top + 1 : start])
    form = _entry(header, "FORMATO +(?:DE +)?DATOS").strip("()")
    columns = lines.fixed_columns(start, len(labels), field_width(f"({form})", 10))
    return with_third_axis(
        [_channel(header, at, label, columns[at], unit_size(units)) for at, label in enumerate(labels)]
    )


def _first_sample(lines: Lines, top: int) -> int | None:
    """The columns' headings lie between two rules, and may be azimuths."""
    rules = [at for at, line in enumerate(lines[top : top + 12], top) if re.search(_RULE, line)]
    return lines.first(NUMBER, max(rules, default=top))


def _entry(header: str, key: str) -> str:
    return find(rf"^{key}[^:\n]*:(.*)", header).strip()


def _by_channel(header: str, key: str) -> list[str]:
    """Entries such as "/V/N90E/N00E". Channels 1 to 6 are on one line, and 7 to 12 on the next."""
    rows = re.findall(rf"^{key}(?![^:\n]*MUESTRA *:)[^:\n]*:[ \t]*(\S.*)", header, re.I | re.M)
    return [cell.strip() for row in rows for cell in row.strip("/").split("/")]


def _labels(header: str, headings: list[str]) -> list[str]:
    """The orientations. The header's list and the columns' headings must agree on the vertical."""
    stated = _by_channel(header, "ORIENTACI")
    rows = [line.split() for line in headings if line.strip() and not re.search(f"{_RULE}|CANAL", line, re.I)]
    headed = rows[-1] if rows else []
    count = int(find(r"(\d{1,3})", _entry(header, "N.{1,2}MERO +DE +CANALES")) or 0) or len(stated or headed)
    if not count:
        raise missing("the number of channels", "ASA")
    lists = [each for each in (stated, headed) if len(each) == count]
    if len({tuple(direction_of(label) == "vertical" for label in each) for each in lists}) > 1:
        raise InputError(
            f"its header orients the channels {'/'.join(stated)}, but its columns are headed "
            f"{'/'.join(headed)}; fix the line that is wrong"
        )
    return [label.partition(";")[0].strip() for label in (lists[0] if lists else [""] * count)]


def _channel(header: str, at: int, label: str, values: Array, unit: float | None) -> Trace:
    def stated(key: str) -> str:
        return "".join(_by_channel(header, key)[at : at + 1])

    count = first_number(stated(r"N\S+ +TOTAL +DE +MUESTRAS"))
    if count and len(values) < count - _COUNT_SLACK:
        raise cut_short(f"channel {at + 1} has {len(values)} of its {count:.0f} samples")
    dt = _step(first_number(stated(r"VEL\S* +DE +MUESTREO")), stated("INTERVALO +DE +MUESTREO"))
    decimation = first_number(_entry(header, "FACTOR +DE +DECIMACI"), form=r"\d{1,3}") or 1
    if dt and decimation > 1:  # the step may be the recorder's or the file's, and the duration tells which
        duration = first_number(stated("DURACI.{1,2}N +DEL +REGISTRO")) or 0
        steps = (dt, dt * decimation)
        dt = next((step for step in steps if math.isclose(step * len(values), duration, rel_tol=0.05)), None)
    quality = find(r"^CALIDAD +DEL +ACELEROGRAMA:?([^=]{0,400})", header)
    doubt = " ".join(quality.split()).lower()
    return Trace(
        values=values,
        unit=unit,
        dt=dt,
        component=label,
        stated_count=count,
        stated_peak=Peak.first_in(stated(r"ACEL\. *M.{1,2}X"), unit=gal),
        notes=(f"its header doubts its quality: {doubt!r}",) if re.search(_POOR_QUALITY, doubt) else (),
    )


def _step(rate: float | None, interval: str) -> float | None:
    """The interval is printed with few digits, so the rate is the more exact."""
    printed, exact = Peak.first_in(interval), step_from_rate(rate)
    if printed and exact and abs(printed.value - exact) > max(2 * printed.rounding, 0.02 * exact):
        raise InputError(
            f"its header states {rate:g} samples a second, but a step of {interval} s; "
            "fix the line that is wrong"
        )
    return exact or (printed.value if printed else None)

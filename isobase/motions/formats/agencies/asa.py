"""Mexico's standard acceleration file (ASA 2.0): a header in Spanish, then a column for each channel."""

import math
import re

from isobase._core.arrays import Array
from isobase.errors import InputError
from isobase.motions.formats.acceleration_units import unit_size
from isobase.motions.formats.directions import direction_of, with_third_axis
from isobase.motions.formats.numbers import (
    NUMBER,
    column_values,
    field_width,
    find,
    find_number,
    fixed_columns,
    line_matching,
)
from isobase.motions.formats.statements import other_quantity_in
from isobase.motions.formats.trace import Peak, Trace, cut_short, missing, not_acceleration, step_from_rate
from isobase.units import gal

_RULE = r"-{5,}\+"
_POOR_QUALITY = r"no +confiable|dudoso|incompleto"
# The network's own counts are often a sample or two out.
_COUNT_SLACK = 2


def read(lines: list[str]) -> list[Trace] | None:
    if line_matching(r"ARCHIVO +EST.{1,2}NDAR +DE +ACELERACI", lines, 0, 40) is None:
        return None
    top = line_matching(r"DATOS +DE +ACELERACI\S+\s*$", lines)
    start = None if top is None else _first_sample(lines, top)
    if top is None or start is None:
        raise cut_short("it ends before its samples begin")
    header = "\n".join(line.strip() for line in lines[:top])
    units = _entry(header, "UNIDADES")
    if not unit_size(units) and (other := other_quantity_in(f"({units})")):
        raise not_acceleration(other)
    labels = _labels(header, lines[top + 1 : start])
    columns = _columns(lines, start, len(labels), _entry(header, "FORMATO +(?:DE +)?DATOS"))
    return with_third_axis(
        [_channel(header, at, label, columns[at], unit_size(units)) for at, label in enumerate(labels)]
    )


def _first_sample(lines: list[str], top: int) -> int | None:
    """The columns' headings lie between two rules, and may be azimuths."""
    rules = [at for at, line in enumerate(lines[top : top + 12], top) if re.search(_RULE, line)]
    return line_matching(NUMBER, lines, max(rules, default=top))


def _entry(header: str, key: str) -> str:
    return (find(rf"^{key}[^:\n]*:(.*)", header) or "").strip()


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


def _columns(lines: list[str], start: int, count: int, form: str) -> list[Array]:
    """Numbers that fill their fields touch, and a channel that ends early leaves its field blank."""
    return fixed_columns(lines, start, count, field_width(f"({form.strip('()')})", 10)) or column_values(
        lines, start, count
    )


def _channel(header: str, at: int, label: str, values: Array, unit: float | None) -> Trace:
    def stated(key: str) -> str:
        return "".join(_by_channel(header, key)[at : at + 1])

    def figure(key: str) -> float | None:
        return find_number(f"({NUMBER})", stated(key))

    count = figure(r"N\S+ +TOTAL +DE +MUESTRAS")
    if count and len(values) < count - _COUNT_SLACK:
        raise cut_short(f"channel {at + 1} has {len(values)} of its {count:.0f} samples")
    dt = _step(figure(r"VEL\S* +DE +MUESTREO"), stated("INTERVALO +DE +MUESTREO"))
    decimation = find_number(r"(\d{1,3})", _entry(header, "FACTOR +DE +DECIMACI")) or 1
    if dt and decimation > 1:  # the step may be the recorder's or the file's, and the duration tells which
        duration = figure("DURACI.{1,2}N +DEL +REGISTRO") or 0
        steps = (dt, dt * decimation)
        dt = next((step for step in steps if math.isclose(step * len(values), duration, rel_tol=0.05)), None)
    quality = find(r"^CALIDAD +DEL +ACELEROGRAMA:?([^=]{0,400})", header) or ""
    doubt = " ".join(quality.split()).lower()
    return Trace(
        values=values,
        unit=unit,
        dt=dt,
        component=label,
        direction=direction_of(label),
        stated_count=count,
        stated_peak=Peak.printed(find(f"({NUMBER})", stated(r"ACEL\. *M.{1,2}X")), gal),
        notes=(f"its header doubts its quality: {doubt!r}",) if re.search(_POOR_QUALITY, doubt) else (),
    )


def _step(rate: float | None, interval: str) -> float | None:
    """The interval is printed with few digits, so the rate is the more exact."""
    printed, exact = Peak.printed(find(f"({NUMBER})", interval)), step_from_rate(rate)
    if printed and exact and abs(printed.value - exact) > max(2 * printed.rounding, 0.02 * exact):
        raise InputError(
            f"its header states {rate:g} samples a second, but a step of {interval} s; "
            "fix the line that is wrong"
        )
    return exact or (printed.value if printed else None)

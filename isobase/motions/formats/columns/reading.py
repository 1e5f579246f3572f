"""Which of a plain file's numbers are times, and which are histories of acceleration."""

from dataclasses import dataclass

import numpy as np

from isobase._core import Array
from isobase.errors import InputError
from isobase.motions.formats.acceleration_units import plain
from isobase.motions.formats.columns.labels import is_time, time_unit
from isobase.motions.formats.directions import direction_of, is_channel_code
from isobase.motions.formats.statements import (
    ACCELERATION,
    other_quantity_in,
    refuse_other_quantity,
    unit_of_label,
)
from isobase.motions.formats.times import even_step, mostly_rises
from isobase.motions.formats.trace import not_acceleration
from isobase.motions.record_limits import MAX_COMPONENTS, check_limit

_ENOUGH_TO_JUDGE = 10
_LONGEST_SPECTRAL_PERIOD = 20.0


@dataclass(frozen=True)
class History:
    values: Array
    times: Array | None = None
    label: str = ""
    is_timed_by_label: bool = False


def histories(
    values: Array, labels: list[str], stated_count: float | None
) -> tuple[list[History], list[str]]:
    """The accelerations in a block of numbers, and notes on what else it holds."""
    rows, width = values.shape
    flat = values[~np.isnan(values)]
    if width > 2 * _ENOUGH_TO_JUDGE and 1 < rows < 5 and even_step(values[0]):  # laid out in rows
        return histories(values.T, [""] * rows, stated_count)
    if width == 1:
        refuse_other_quantity(labels[0])
    if width == 1 and rows >= _ENOUGH_TO_JUDGE and even_step(flat):
        raise not_acceleration("only a column of times")
    if rows == 1 and width > 1 and is_time(labels[0]):
        raise InputError("it holds fewer than two samples")
    if width == 1 or rows == 1:
        return [History(flat, label=labels[0] if width == 1 else "")], []
    if width > 2 and width % 2 == 0 and _are_pairs(flat):
        return [History(flat[1::2], flat[:-1:2])], []
    is_full = not np.isnan(values[:-1]).any()
    has_times = any(_is_time_column(values[:, at], labels[at], at == 0) for at in range(min(width, 4)))
    if is_full and not all(map(_names_acceleration, labels)):
        if stated_count == len(flat) and not even_step(values[:, 0]):
            return [History(flat)], []
        if not has_times and stated_count != rows and (notes := _run_along_rows(values)) is not None:
            return [History(flat)], notes
    check_limit(width - 1, MAX_COMPONENTS, "columns", "split the file")
    return _accelerations(_in_columns(values, labels))


def _are_pairs(flat: Array) -> bool:
    """Several pairs of time and value on each line."""
    return (
        len(flat) > _ENOUGH_TO_JUDGE and bool(np.diff(flat[::2]).min() > 0) and not mostly_rises(flat[1::2])
    )


def _names_acceleration(label: str) -> bool:
    is_worded = ACCELERATION.search(plain(label)) or plain(label) in ("a", "ag", "a(t)")
    return (
        bool(is_worded or unit_of_label(label) or is_channel_code(label)) or direction_of(label) != "unknown"
    )


def _is_time_column(column: Array, label: str, is_first: bool) -> bool:
    """Whether a column counts time or rows."""
    column = column[~np.isnan(column)]
    is_even = len(column) >= _ENOUGH_TO_JUDGE and bool(even_step(column))
    if unit_of_label(label):
        return is_first and is_even
    if is_first:
        return mostly_rises(column) or is_time(label)
    return is_even or (is_time(label) and mostly_rises(column))


def _run_along_rows(values: Array) -> list[str] | None:
    """Notes, if samples follow each other along the rows; None if down the columns.

    Successive samples differ less than distant ones, and less than those of two components.
    """
    along, down = (np.nanmean(np.abs(np.diff(values, axis=axis))) for axis in (1, 0))
    is_judged = len(values) >= _ENOUGH_TO_JUDGE
    if is_judged and down < 0.8 * along:
        return None
    if np.isnan(values[-1, -1]) or (along < 0.8 * down and (is_judged or values.shape[1] > 3)):
        return []
    if values.shape[1] > 3:
        return [f"its {values.shape[1]} numbers a line were read as successive samples of one component"]
    raise InputError(
        "its columns could be components or successive samples; "
        "label the columns, or state the number of points"
    )


def _in_columns(values: Array, labels: list[str]) -> list[History]:
    """Each column goes with the nearest times to its left, or else with the first to its right."""
    columns = [column[~np.isnan(column)] for column in values.T]
    time_columns: list[int] = []
    counters: list[int] = []
    for at, (column, label) in enumerate(zip(columns, labels, strict=True)):
        if len(time_columns + counters) < len(columns) - 1 and _is_time_column(column, label, at == 0):
            # Row numbers, or times in a unit that is not given.
            is_counter = np.median(np.diff(column) if len(column) > 1 else 0) * time_unit(label) >= 1
            (counters if is_counter else time_columns).append(at)
    if (
        0 in time_columns + counters
        and other_quantity_in(labels[0]) == "a spectrum"
        and not is_time(labels[0])
    ):
        raise not_acceleration("a spectrum")
    found = []
    for at in sorted(set(range(len(columns))) - {*time_columns, *counters}):
        clock = max((each for each in time_columns if each < at), default=min(time_columns, default=None))
        if clock is None:
            found.append(History(columns[at], label=labels[at]))
            continue
        if len(columns[clock]) < len(columns[at]):
            raise InputError("its column of times ends before the samples do; fill it in")
        times = columns[clock] * time_unit(labels[clock])
        found.append(History(columns[at], times, labels[at], is_time(labels[clock])))
    return found


def _accelerations(found: list[History]) -> tuple[list[History], list[str]]:
    kept: list[History] = []
    notes, others = [], []
    any_named = any(_names_acceleration(each.label) for each in found)
    for at, history in enumerate(found):
        is_named = _names_acceleration(history.label)
        may_be_derived = not is_named or history.label.lower() in ("u", "v")  # as likely as "up", "vertical"
        other = other_quantity_in(history.label) or ("a spectrum" if _is_spectrum(history) else None)
        if other != "a spectrum" and unit_of_label(history.label):
            other = None
        elif not other and at and may_be_derived and _is_integral(history.values, found[at - 1].values):
            other = "the integral of the column before it"
        elif not other and any_named and history.label and not is_named:
            other = "something else"
        if other:
            others.append(other)
            notes.append(f"{history.label or 'a column'} was not read, as it seems to hold {other}")
        else:
            kept.append(history)
    if not kept:
        raise not_acceleration(others[0])
    return kept, notes


def _is_spectrum(history: History) -> bool:
    """Ground acceleration changes sign, and a spectrum does not."""
    if history.times is None or history.is_timed_by_label or len(history.values) < 2 * _ENOUGH_TO_JUDGE:
        return False
    has_periods = history.times[-1] <= _LONGEST_SPECTRAL_PERIOD or not even_step(history.times)
    return has_periods and bool(0 < 2 * history.values.min() < history.values.max())


def _is_integral(values: Array, rates: Array) -> bool:
    """Whether the slope of `values` follows `rates`, as a velocity follows its acceleration."""
    if len(values) != len(rates) or len(values) < 2 * _ENOUGH_TO_JUDGE:
        return False
    slopes, means = np.diff(values), rates[1:] + rates[:-1]
    return bool(slopes @ means > 0.98 * np.linalg.norm(slopes) * np.linalg.norm(means))

"""A suite's histories as tables: by pair, and by bearing, floor and damper."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from isobase._core import Array, pd, table
from isobase.analyses.seismic.many.peaks import PEAKS, Responses
from isobase.analyses.seismic.suite.result import SuitePeaks
from isobase.models import Model
from isobase.motions import RecordPair

_NO_PAIR = "–"
# Each table's part of the structure, and its responses with their units.
BY_PLACE = {
    "bearings": ("bearing", {"displacement": "mm", "shear": "kN"}),
    "axial_forces": ("bearing", {"compression": "kN", "tension": "kN", "uplift": "mm"}),
    "floors": ("floor", {"displacement": "mm", "drift_ratio": "%", "acceleration": "g"}),
    "dampers": ("damper", {"displacement": "mm", "velocity": "m/s", "force": "kN"}),
}


def pairs_table(pairs: Sequence[RecordPair], grounds: Sequence[Mapping[str, object]]) -> pd.DataFrame:
    rows = [
        {
            "pair": pair.name,
            "along_x": pair.x.name,
            "along_y": pair.y.name,
            "vertical": pair.z.name if pair.z else "none",
            "remarks": " ".join(_remarks(pair, "z" in ground)) or "none",
        }
        for pair, ground in zip(pairs, grounds, strict=True)
    ]
    return table(rows)


def _remarks(pair: RecordPair, with_vertical: bool) -> Iterator[str]:
    used = {axis: each for axis, each in pair.components().items() if axis != "z" or with_vertical}
    if pair.z and not with_vertical:
        yield "The vertical is not applied."
    elif (
        pair.z
        and re.search(r"(?i)dwn|down|\bdn\b", pair.z.component)
        and "up" not in pair.z.component.lower()
    ):
        yield f"The vertical is labelled {pair.z.component}, and its values are applied as positive upwards."
    longest = max(each.duration for each in used.values())
    for axis, each in used.items():
        if not math.isclose(each.duration, longest):
            yield f"{axis} ends {longest - each.duration:.3g} s early, and is zero from then on."
    if len({each.dt for each in used.values()}) > 1:
        steps = ", ".join(f"{each.dt:g} s along {axis}" for axis, each in used.items())
        yield f"The steps differ ({steps}): each is linear between its own samples."


def peaks_table(names: Sequence[str], outcomes: Sequence[str], runs: Sequence[Responses]) -> pd.DataFrame:
    """An unresolved history has no responses."""
    columns = {name: [peak.of(each) for each in runs] for name, peak in PEAKS.items()}
    known = {name: values for name, values in columns.items() if not np.isnan(values).all()}
    found = table({"pair": names, "outcome": outcomes, **known}, **{name: PEAKS[name].unit for name in known})
    rare = ("peak_roof_displacement", "peak_rotation", "peak_damper_displacement", "peak_bearing_tension")
    if len(known) > 7:  # more do not fit on a page
        found.attrs["shown_columns"] = [name for name in found if name not in rare]
    return found


def over_pairs(peaks: pd.DataFrame, statistic: str) -> SuitePeaks:
    values: dict[str, Any] = {
        name: float(peaks[name].agg(statistic)) if name in peaks else None for name in PEAKS
    }
    return SuitePeaks(**values)


def place_tables(
    model: Model, floors: Mapping[str, float], runs: Mapping[str, Responses], has_mean: bool
) -> dict[str, pd.DataFrame | None]:
    """`runs` are by the pair's name."""
    places: dict[str, dict[str, Any]] = {
        part: {key: [getattr(each, key) for each in found] for key in ("name", "x", "y")}
        for part, found in (("bearing", model.placements()), ("damper", model.damper_placements()))
    }
    places["floor"] = {"name": list(floors), "height": list(floors.values())}
    names, tables = np.array(list(runs), dtype=object), dict[str, pd.DataFrame | None]()
    for title, (part, quantities) in BY_PLACE.items():
        columns: dict[str, Any] = {}
        units = {"x": "m", "y": "m", "height": "m"}
        for quantity, unit in quantities.items():
            values = np.array([each.get(f"{part}_{quantity}", np.zeros(0)) for each in runs.values()])
            if np.isnan(values).all():
                continue
            envelope = values.max(axis=0)
            columns[f"mean_{quantity}"] = values.mean(axis=0) if has_mean else np.nan * envelope
            columns[f"envelope_{quantity}"] = envelope
            columns[f"{quantity}_governed_by"] = np.where(
                envelope > 0, names[values.argmax(axis=0)], _NO_PAIR
            )
            units |= {f"mean_{quantity}": unit, f"envelope_{quantity}": unit}
        where = {"name": places[part]["name"]} if title == "axial_forces" else places[part]
        tables[title] = table({**where, **columns}, **units) if columns else None
    return tables


def across_bounds(by_run: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """One of the `place_tables`, from the nominal run first and then those at the bounds."""
    runs, tables = np.array(list(by_run), dtype=object), list(by_run.values())
    found = tables[0].copy()
    for quantity in (name.removeprefix("mean_") for name in tables[0].columns if name.startswith("mean_")):
        means, envelopes, pairs = (
            np.array([each[column].to_numpy() for each in tables])
            for column in (f"mean_{quantity}", f"envelope_{quantity}", f"{quantity}_governed_by")
        )
        worst = envelopes.argmax(axis=0)
        found[f"mean_{quantity}"], found[f"envelope_{quantity}"] = means.max(axis=0), envelopes.max(axis=0)
        found[f"{quantity}_governed_by"] = [
            f"{pair}, {run}" if pair != _NO_PAIR else pair
            for pair, run in zip(np.choose(worst, pairs), runs[worst], strict=True)
        ]
    return found


def orbits_table(
    model: Model, orbits: Mapping[str, Mapping[int, Array]], governing: str
) -> pd.DataFrame | None:
    """The first of each pair's `orbits` is that of the bearing which moves furthest."""
    bearings = model.placements()
    kept = [
        (pair, bearings[index].name, path)
        for pair, paths in orbits.items()
        for index, path in list(paths.items())[: None if pair == governing else 1]
    ]
    if not kept:
        return None
    pairs, names, paths = zip(*kept, strict=True)
    lengths, (x, y) = [len(each) for each in paths], np.concatenate(paths).astype(float).T
    labels = {
        key: np.array(each, dtype=object).repeat(lengths)
        for key, each in (("pair", pairs), ("bearing", names))
    }
    return table(
        {**labels, "displacement_x": x, "displacement_y": y}, displacement_x="mm", displacement_y="mm"
    )

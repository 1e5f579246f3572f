"""A small study of every kind, and what the tests of reopening compare.

Run this file to write the folders in tests/data/stored again. Do so only for a format that no release has
written yet: a released format's folders stay, and prove that later versions still open them.
"""

import dataclasses
import shutil
import warnings
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd
from example_files import load_template
from frame_cases import TINY
from pydantic import BaseModel

from isobase import analyses, batch, models, motions, study
from isobase._core.fields import Lacking
from isobase.engine import SolverLog
from isobase.report.stored.archive import ARCHIVE_FORMAT

STORED = Path(__file__).parent / "data" / "stored"
RECORD = motions.generated_record(1, duration=5).resampled(0.05).trimmed(1, 3)
BEARING = models.Bearing(k1="9262 kN/m", k2="926 kN/m", yield_force="90.4 kN")
LAYER = models.IsolationLayer.grid(BEARING, x=[-3, 3], y=[0], mass="200 t", radius_of_gyration="3 m")


def _template(kind, model=None, **changes):
    loaded = load_template(kind)
    model = loaded.model.replace(model) if isinstance(model, dict) else model or loaded.model
    return loaded.analysis.replace(changes).run(model, runner=batch.Runner(workers=1, progress=False))


def _sweep():
    return study.sweep(LAYER, analyses.Modes(count=2), {"model.mass": ["200 t", "400 t", "800 t"]}).run(
        runner=batch.Runner(workers=1, progress=False)
    )


_OTHERS = [motions.generated_record(seed, duration=2).resampled(0.05) for seed in (2, 3)]
_MOAT = {"moat": {"peak_bearing_displacement": "200 mm"}}
_LOW_WALL = {"storeys": 1, "elements_per_storey": 1}
_COLUMN_LOOP = np.array([[0, 2, 4, 2, 0, -2, -4, 0], [0, 60, 100, 40, -10, -60, -100, 10]]).T * [1e-3, 1e3]

QUICK = {
    "gravity": lambda: _template("gravity", TINY),
    "modes": lambda: _template("modes", TINY, count=3),
    "cyclic-load": lambda: _template("cyclic-load", cycles=1, steps_per_cycle=20),
    "displacement-path": lambda: _template("displacement-path", amplitudes=["20 mm"], step="4 mm"),
    "loop-fit": lambda: _template("loop-fit"),
    "column-test": lambda: _template("column-test", amplitudes=[], cycles=1, loop=_COLUMN_LOOP),
    "effective-properties": lambda: _template("effective-properties"),
    "time-history": lambda: analyses.TimeHistory(x=RECORD, dt=0.05).run(LAYER),
    "pulse": lambda: _template("pulse", solver="direct", end_time="0.2 s"),
    "random-response": lambda: _template("random-response", _LOW_WALL, envelope=None),
    "pushover": lambda: analyses.Pushover(isolator_displacement="50 mm").run(TINY),
    "bearing-removal": lambda: analyses.BearingRemoval(bearing="B2").run(TINY),
}
COSTLY = {
    "pushdown": lambda: _template("pushdown", TINY),
    "point-pushdown": lambda: _template("point-pushdown", drop="50 mm"),
    "progressive-collapse": lambda: analyses.ProgressiveCollapse(
        x=RECORD, bearing="B2", at=0.2, duration=0.8
    ).run(TINY),
    "vertical-ida": lambda: analyses.VerticalIDA(bearing="B2").run(TINY),
    "robustness": lambda: _template("robustness", TINY, records=[RECORD], samples=3, curve_points=0),
    "boundary-spectrum": lambda: _template("boundary-spectrum", frequency_ratios=[5, 10, 20], spot_checks=1),
    "rocking-sensitivity": lambda: _template("rocking-sensitivity", points=3),
    "monte-carlo": lambda: _template("monte-carlo", _LOW_WALL, dt="0.02 s", duration="2 s"),
    "suite": lambda: _template("suite", LAYER, records=[motions.RecordPair(x=RECORD, y=_OTHERS[0])], dt=0.05),
    "ida": lambda: _template("ida", LAYER, records=[RECORD, *_OTHERS], limit_states=_MOAT, lowest_pga="1 g"),
    "sweep": _sweep,
}


def assert_same(found, expected, key="result", *, from_text=False):
    """In type and in every bit. With `from_text`, but for what is lacking and what CSV files cannot say."""
    if from_text and isinstance(found, Lacking):
        return
    if from_text and isinstance(expected, np.generic):
        expected = expected.item()
    assert type(found) is type(expected), key
    if isinstance(expected, pd.DataFrame):
        pd.testing.assert_frame_equal(found, expected, check_exact=True, check_dtype=not from_text, obj=key)
        assert from_text or found.attrs == expected.attrs, key
    elif isinstance(expected, np.ndarray):
        known = ~np.isnan(found) if from_text else ...
        np.testing.assert_array_equal(found[known], expected[known], err_msg=key, strict=True)
    elif from_text and isinstance(expected, SolverLog):  # the order of the fallbacks is not saved
        assert (repr(found), found.remedies()) == (repr(expected), expected.remedies()), key
    elif (parts := _parts(expected)) is not None:
        assert list(_parts(found)) == list(parts), key
        for name, part in _parts(found).items():
            assert_same(part, parts[name], f"{key}.{name}", from_text=from_text)
    else:
        assert found is expected or found == expected or repr(found) == repr(expected) == "nan", key


def _parts(value):
    if dataclasses.is_dataclass(value):
        names = [field.name for field in dataclasses.fields(value) if field.name != "lacks"]
        return {name: object.__getattribute__(value, name) for name in names}
    if isinstance(value, BaseModel | Mapping):
        return dict(value)
    return dict(enumerate(value)) if isinstance(value, tuple | list) else None


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    for kind, run in (QUICK | COSTLY).items():
        folder = STORED / f"format-{ARCHIVE_FORMAT}" / kind
        shutil.rmtree(folder, ignore_errors=True)
        run().save(folder).unlink()
        for path in (*folder.glob("*.png"), folder / ".isobase.lock"):
            path.unlink(missing_ok=True)

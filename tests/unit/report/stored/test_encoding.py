"""What a result may hold, and what happens when its classes are unknown or have changed."""

import copy
import dataclasses
import datetime
import enum
import json
import math
import pickle
import sys
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pytest
from sample_result import AWKWARD, sample_result
from stiffening_bearing import StiffeningBearing
from stored_results import BEARING, RECORD, assert_same

from isobase import analyses, models
from isobase._core.fields import table, unlisted
from isobase.analyses import Result
from isobase.errors import InputError, IsobaseWarning
from isobase.report.stored.encoding import Decoder, Encoder

pytestmark = pytest.mark.usefixtures("no_drawing")


class Grade(enum.Enum):
    GOOD = "good"


class Point(NamedTuple):
    x: float
    y: float


@dataclass(frozen=True, slots=True)
class Slotted:
    grade: Grade


@dataclass(frozen=True, kw_only=True, eq=False)
class HoldingResult(Result):
    held: Any = unlisted()


class MakersBearing(models.Bearing):
    maker: str = "A. Maker"


def edit_archive(folder, change):
    """As another version, or another program, would have written it."""
    with zipfile.ZipFile(folder / "result.npz") as file:
        members = {name: file.read(name) for name in file.namelist()}
    members["result.json"] = change(members["result.json"].decode())
    with zipfile.ZipFile(folder / "result.npz", "w") as file:
        for name, content in members.items():
            file.writestr(name, content)
    (folder / ".isobase-files.json").unlink(missing_ok=True)


def test_every_kind_of_value_comes_back(tmp_path):
    texts = ["007", "NA", "=A1", "", " a\r\nb ", AWKWARD, None]
    mixed = table(
        {
            "text": texts,
            "count": pd.array([1, None, 3, 4, 5, 6, 2**60], dtype="Int64"),
            "truth": pd.array([True, None] + [False] * 5, dtype="boolean"),
            "drop": [math.nan, math.inf, -math.inf, -0.0, 0.1, 5e-324, 1 / 3],
            "anything": [(1, 2), "a", 1, 1.0, None, True, pd.NA],
            "grade": pd.Categorical(list("abababa"), ordered=True),
            "small": np.arange(7, dtype=np.float32),
            "day": pd.date_range("2026-01-01", periods=7),
        },
        drop="mm",
    )
    held = {
        "numbers": (math.nan, -math.inf, 10**30, True, 1 + 2j, np.float64(0.1), np.int32(3), np.bool_(True)),
        (1, "key"): [None, (), [], {}, {"is": "array"}, {1, 2}, frozenset("a"), "\udc80"],
        "classes": (Slotted(Grade.GOOD), Point(1.0, 2.0), MakersBearing(k1="1 kN/mm")),
        "others": (Path("a/b.txt"), datetime.date(2026, 3, 31)),
        "arrays": (np.eye(3)[:, ::2], np.array([1j]), np.array(["a"]), np.zeros((0, 2))),
        "tables": (
            mixed,
            mixed.set_index("text"),
            mixed.set_index(["grade", "small"]),
            mixed[2:2],
            table({}),
        ),
        "same names": pd.DataFrame([[1, 2.0]], columns=["a", "a"]),
    }
    HoldingResult(held=held).save(tmp_path)
    assert_same(Result.load(tmp_path).held, held)


def test_a_series_comes_back():
    series, encoder = pd.Series([1.5, 2.5], index=["A1", "A2"], name="drop"), Encoder()
    node = json.loads(json.dumps(encoder.encode(series)))
    pd.testing.assert_series_equal(Decoder(encoder.arrays.__getitem__).decode(node), series)


def test_what_cannot_be_stored_costs_only_itself(tmp_path):
    circle = [1]
    circle.append(circle)
    HoldingResult(held={"code": print, "circle": circle, "cells": table({"a": [print]}), "good": 1}).save(
        tmp_path
    )
    with pytest.warns(IsobaseWarning, match=r"lacks held\.code"):
        found = Result.load(tmp_path)
    assert found.lacks == ("held.code", "held.circle", "held.cells")
    assert (found.held["good"], found.held["circle"][0]) == (1, 1)
    for use in (
        bool,
        float,
        len,
        np.asarray,
        lambda x: x == 1,
        lambda x: 2 * x,
        lambda x: x.real,
        "{:g}".format,
    ):
        with pytest.raises(InputError, match=r"lacks held\.code: it could not be stored"):
            use(found.held["code"])
    for again in (copy.deepcopy(found), pickle.loads(pickle.dumps(found))):
        assert str(again) == str(found)


def test_an_unknown_result_class_costs_only_its_methods_and_no_module_is_imported(tmp_path, monkeypatch):
    saved = sample_result()
    saved.save(tmp_path / "out")
    (tmp_path / "not_imported.py").write_text("class OtherResult: ...")
    monkeypatch.syspath_prepend(tmp_path)
    edit_archive(tmp_path / "out", lambda text: text.replace("SampleResult", "OtherResult"))
    edit_archive(tmp_path / "out", lambda text: text.replace("sample_result", "not_imported"))
    with pytest.warns(IsobaseWarning, match="OtherResult is not defined"):
        found = Result.load(tmp_path / "out")
    assert "not_imported" not in sys.modules
    assert (type(found), found.peak_drop) == (Result, 0.123456)
    assert found.lacks == ("the methods and plots of OtherResult", "intact", "damaged")
    assert (found.summary(), found.answer()) == (json.loads(json.dumps(saved.summary())), saved.answer())
    assert_same(found.tables(), saved.tables())
    assert "drops 123 mm" in str(found)


def test_a_users_bearing_keeps_its_class_and_if_unknown_costs_only_itself(tmp_path):
    model = models.SingleBearing(bearing=MakersBearing(**dict(BEARING)))
    saved = analyses.DisplacementPath(amplitudes=["20 mm"], cycles=1, step="5 mm").run(model)
    saved.save(tmp_path)
    assert type(Result.load(tmp_path).provenance.model.bearing) is MakersBearing

    edit_archive(tmp_path, lambda text: text.replace("MakersBearing", "OtherBearing"))
    with pytest.warns(IsobaseWarning, match=r"lacks provenance\.model\.bearing.*OtherBearing is not defined"):
        found = Result.load(tmp_path)
    assert (found.energy, found.provenance.analysis) == (saved.energy, saved.provenance.analysis)
    assert saved.answer()[0][:40] in str(found)
    with pytest.raises(InputError, match="would replace files that hold more"):
        found.save(tmp_path)
    assert "lacks provenance.model.bearing" in found.save(tmp_path / "again").read_text(encoding="utf-8")


def test_a_layer_on_a_new_kind_of_bearing_reopens_with_or_without_its_class(tmp_path):
    bearing = StiffeningBearing(
        stiffness="1 kN/mm", onset=0.1, strength="50 kN", compression_stiffness="2000 kN/mm", diameter=0.6
    )
    layer = models.IsolationLayer.grid(bearing, x=[-4, 4], y=[-3, 3], mass="800 t")
    saved = analyses.TimeHistory(x=RECORD, dt=0.05).run(layer)
    saved.save(tmp_path)
    assert_same(Result.load(tmp_path), saved)

    edit_archive(tmp_path, lambda text: text.replace("StiffeningBearing", "OtherBearing"))
    found = Result.load(tmp_path)
    assert {"provenance.model.bearing", "histories.laws.B1"} <= set(found.lacks)
    assert (found.answer(), found.provenance.model.mass) == (saved.answer(), 8e5)
    assert_same(found.tables(), saved.tables(), from_text=True)
    assert "lacks" in found.save(tmp_path / "again").read_text(encoding="utf-8")

    (tmp_path / "result.npz").unlink()
    assert Result.load(tmp_path).provenance.model == layer


def test_a_field_that_was_added_or_renamed_since_is_lacking_and_not_its_default(tmp_path):
    sample_result(problem="2 samples failed").save(tmp_path)
    edit_archive(tmp_path, lambda text: text.replace('"problem"', '"old_name"').replace('"samples"', '"n"'))
    with pytest.warns(IsobaseWarning, match="newer than the version that saved"):
        found = Result.load(tmp_path)
    assert found.lacks == ("intact.samples", "damaged.samples", "problem")
    with pytest.raises(InputError, match="lacks problem"):
        _ = found.problem
    with pytest.raises(InputError, match="lacks problem"):
        dataclasses.replace(found, warnings=())
    assert (found.failure(), found.intact.mean) == ("2 samples failed", 2500)


def test_a_newer_key_is_off_if_that_is_its_default_and_otherwise_lacking():
    node = Encoder().encode(analyses.CyclicLoad(amplitude="1 MN"))
    del node["fields"]["cross_check"], node["fields"]["cycles"]
    found = Decoder([].__getitem__).decode(node, "analysis")
    assert found.cross_check is False
    with pytest.raises(InputError, match=r"lacks analysis\.cycles"):
        float(found.cycles)


def test_a_newer_archive_is_refused(tmp_path):
    sample_result().save(tmp_path)
    edit_archive(tmp_path, lambda text: json.dumps(json.loads(text) | {"isobase": "99.0.0"}))
    with pytest.raises(InputError, match=r"result\.npz: it is from isobase 99\.0\.0.*Upgrade"):
        Result.load(tmp_path)
    edit_archive(tmp_path, lambda text: json.dumps({"format_version": 99}))
    with pytest.raises(InputError, match=r"result\.npz: it has format 99.*Upgrade"):
        Result.load(tmp_path)


def test_a_pickled_array_is_refused(tmp_path):
    HoldingResult(held=np.zeros(1)).save(tmp_path)
    with zipfile.ZipFile(tmp_path / "result.npz", "a") as file, file.open("7.npy", "w") as member:
        np.save(member, np.array([None]), allow_pickle=True)
    edit_archive(tmp_path, lambda text: text.replace('"number":0', '"number":7'))
    with pytest.raises(InputError, match=r"result\.npz: it is damaged.*allow_pickle"):
        Result.load(tmp_path)

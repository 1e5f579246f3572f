"""What is stored, when it is reused, and when it must not be."""

import functools
import json
import math
import sqlite3
import time
from contextlib import closing

import numpy as np
import pandas as pd
import pytest
from batch_helpers import words_in
from hypothesis import given
from hypothesis import strategies as st

from isobase import batch, models
from isobase.batch import Runner
from isobase.batch import runner as _runner
from isobase.batch.codec import decode, encode
from isobase.batch.fingerprint import fingerprint
from isobase.batch.store import open_store
from isobase.errors import InputError, IsobaseWarning
from isobase.motions import Record

scalars = st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False) | st.text()
values = st.recursive(
    scalars | st.complex_numbers(allow_nan=False),
    lambda inner: (
        st.lists(inner) | st.tuples(inner, inner) | st.dictionaries(scalars | st.just("$type"), inner)
    ),
    max_leaves=8,
)


@given(values)
def test_a_stored_value_comes_back_the_same(value):
    assert repr(decode(encode(value))) == repr(value)


def test_arrays_and_nan_come_back_the_same():
    array = np.array([[1 / 3, np.nan], [-np.inf, 5e-324]])
    back = decode(encode({"array": array, "nan": math.nan, "count": np.int64(3)}))
    assert back["array"].tobytes() == array.tobytes()
    assert math.isnan(back["nan"])
    assert back["count"] == 3


def test_only_what_is_missing_runs_and_failures_only_when_asked(tmp_path):
    def invert(x):
        with (tmp_path / "calls").open("a") as calls:
            print(x, file=calls)
        return {"inverse": 1 / x}

    store = tmp_path / "new folder" / "cases.sqlite"
    first = Runner(workers=1, store=store).map(invert, [1, 0])
    second = Runner(workers=1, store=store).map(invert, [4, 0, 1, 1])
    assert [each.reused for each in second] == [False, True, True, False]
    assert (second[1].error, second[2].value) == (first[1].error, first[0].value)
    Runner(workers=1, store=store, retry_failed=True).map(invert, [4, 0])
    assert words_in(tmp_path / "calls") == ["1", "0", "4", "1", "0"]
    loaded = batch.load_results(store.parent).set_index("input")
    assert (loaded["inverse"][4], loaded["status"][0]) == (0.25, "failed")


def test_a_time_out_stands_until_the_limit_is_raised(tmp_path):
    def outcome(timeout):
        [only] = Runner(store=tmp_path / "store", timeout=timeout).map(time.sleep, [1.0])
        return only.status, only.reused

    assert [outcome(0.1), outcome(0.1), outcome(None)] == [
        ("failed", False),
        ("failed", True),
        ("done", False),
    ]


def test_another_release_does_not_reuse(tmp_path, monkeypatch):
    runner = Runner(store=tmp_path / "store")
    runner.map(abs, [-1])
    assert runner.map(abs, [-1])[0].reused
    monkeypatch.setattr(_runner, "__version__", "99.0")
    assert not runner.map(abs, [-1])[0].reused


SCRIPT = """
import functools
RATIO = 0.1
class Spring:
    def stiffness(self): return 7
@functools.cache
def helper(x): return x + 1
def case(x, scale=2):
    if x in {"a", "b"}: return case(0)
    return scale * helper(x) * RATIO * Spring().stiffness() + sum(k * 3 for k in range(x))
"""


def digest_of(script):
    namespace = {"__name__": "__main__"}
    exec(script, namespace)
    return fingerprint(namespace["case"])


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("0.1", "0.2"),
        ("x + 1", "x - 1"),
        ("scale=2", "scale=3"),
        ("return 7", "return 8"),
        ("k * 3", "k * 4"),
        ("sum(", "max("),
    ],
)
def test_a_functions_key_follows_all_that_it_uses(old, new):
    assert digest_of(SCRIPT.replace(old, new)) != digest_of(SCRIPT)


def test_a_functions_key_ignores_comments_and_unused_names():
    assert digest_of(f"# A comment.\nUNUSED = 1\n{SCRIPT}") == digest_of(SCRIPT)


def test_a_functions_key_follows_a_module_that_it_imports(tmp_path, monkeypatch):
    def case():
        import my_own_laws

        return my_own_laws.K

    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "my_own_laws.py").write_text("K = 1")
    before = fingerprint(case)
    (tmp_path / "my_own_laws.py").write_text("K = 2")
    assert fingerprint(case) != before


@pytest.mark.parametrize(
    "make",
    [
        lambda x: Record([0.0, x, 0.0], 0.01, "same name"),
        lambda x: models.Bearing(k1=x),
        lambda x: functools.partial(max, x),
        lambda x: lambda: x,
        lambda x: pd.DataFrame({"k": [x]}),
        lambda x: np.array([0.0] * 2000 + [x] + [0.0] * 2000),
    ],
)
def test_keys_go_by_content(make):
    assert fingerprint(make(1.0)) == fingerprint(make(1.0)) != fingerprint(make(math.nextafter(1.0, 2.0)))


def test_a_second_run_is_refused_but_a_reader_is_not(tmp_path):
    store = tmp_path / "store"
    Runner(store=store).map(abs, [-2])
    with open_store(store):
        with pytest.raises(InputError, match="in use by another run"):
            Runner(store=store).map(abs, [-2])
        assert batch.load_results(store)["value"].tolist() == [2]
    assert Runner(store=store).map(abs, [-2])[0].reused


@pytest.mark.parametrize(
    ("sql", "message"),
    [
        ("PRAGMA user_version = 2", "has format 2"),
        ("PRAGMA application_id = 0", "another program's"),
        (None, "not a store"),
    ],
)
def test_a_file_that_we_cannot_read_is_left_as_it_is(tmp_path, sql, message):
    store = tmp_path / "store"
    with open_store(store):
        pass
    if sql:
        with closing(sqlite3.connect(store)) as database:
            database.execute(sql)
    else:
        store.write_text("An engineer's notes. " * 20)
    before = store.read_bytes()
    with pytest.raises(InputError, match=message):
        Runner(store=store).map(abs, [1])
    assert store.read_bytes() == before


def test_a_table_of_cases_gives_a_table_and_plain_json_in_the_store(tmp_path):
    def period(mass, stiffness):
        return {"period": 2 * math.pi * math.sqrt(mass / stiffness), "mass": 2 * mass, "modes": {"count": 1}}

    cases = pd.DataFrame({"mass": [1, 4, 1], "stiffness": [4 * math.pi**2] * 2 + [0.0]}, index=list("abc"))
    with pytest.warns(IsobaseWarning, match="1 of 3 cases failed. Case 3: ZeroDivisionError"):
        table = batch.tabulate(period, cases, runner=Runner(workers=1, store=tmp_path / "store"))
    assert list(table) == [
        "mass",
        "stiffness",
        "status",
        "error",
        "seconds",
        "period",
        "result.mass",
        "modes.count",
        "warnings",
    ]
    assert table["period"].to_dict() == pytest.approx({"a": 1, "b": 2, "c": math.nan}, nan_ok=True)
    assert table["result.mass"].tolist() == [2, 8, pd.NA]
    pd.testing.assert_frame_equal(
        batch.load_results(tmp_path / "store").drop(columns="batch"), table.reset_index(drop=True)
    )
    with closing(sqlite3.connect(tmp_path / "store")) as database:
        [text] = database.execute("SELECT value FROM cases WHERE position = 1").fetchone()
    assert json.loads(text)["period"] == pytest.approx(2)


def test_columns_that_are_not_the_arguments_are_refused():
    with pytest.raises(InputError, match=r"columns \(mas\) must be the function's arguments \(mass\)"):
        batch.tabulate(lambda mass: mass, [{"mas": 1}])

"""Batches on a real Dask scheduler, with two worker processes on loopback."""

import ctypes
import itertools
import os
import socket
import sqlite3
import time
from collections import Counter

import pandas as pd
import psutil
import pytest
from batch_helpers import LOADED_LAYER, has_ended, posix_only, wait_until, without_times, words_in
from frame_cases import TINY
from suite_cases import LAYER, PAIRS, RECORDS, RUNNER, TARGET

from isobase import analyses, study
from isobase.batch import Runner
from isobase.batch import cluster as _cluster
from isobase.errors import AnalysisError, InputError

distributed = pytest.importorskip("distributed")
pytestmark = [pytest.mark.slow, posix_only]

HYPERCUBE = """
[sweep.hypercube]
samples = 6
seed = 3
variables = { "analysis.amplitude" = { distribution = "lognormal", cov = 0.3 } }
convex_sets = [{ deviation = 0.2, axes = [["model.bearing.k1"], ["model.x.0"]] }]
"""


@pytest.fixture(scope="module")
def client():
    loopback = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": None}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=2, **loopback) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        yield client


def test_a_suite_and_an_ida_give_the_same_on_dask(client):
    moat = {"moat": {"peak_bearing_displacement": 0.2}}
    for analysis in (
        analyses.Suite(records=PAIRS, target=TARGET),
        analyses.IDA(records=RECORDS, limit_states=moat),
    ):
        here, there = (analysis.run(LAYER, runner=each) for each in (RUNNER, Runner(scheduler=client)))
        for name, table in here.tables().items():
            pd.testing.assert_frame_equal(there.tables()[name], table)


def test_one_worker_two_workers_and_dask_give_the_same_table(client, cli, tmp_path):
    (tmp_path / "layer.toml").write_text(LOADED_LAYER + HYPERCUBE)
    one, two = (study.load(tmp_path / "layer.toml").run(runner=Runner(workers=n)).table for n in (1, 2))
    pd.testing.assert_frame_equal(without_times(one), without_times(two), check_exact=True)
    assert one["peak_bearing_displacement"].nunique() == 6

    done = cli("run", "layer.toml", "--out", "out", "--scheduler", client.scheduler.address)
    assert done.returncode == 0, done.stderr
    stored = study.load(tmp_path / "layer.toml").run(runner=Runner(store=tmp_path / "out" / "cases.sqlite"))
    assert stored.cases.reused == 6
    pd.testing.assert_frame_equal(without_times(stored.table), without_times(one), check_exact=True)


def test_a_fragility_on_dask_is_that_of_this_machine(client):
    records = {"generated": 3, "duration": 4}
    analysis = analyses.Robustness(bearing="B2", records=records, pga="0.8 g", samples=1, variables={})
    here, there = (analysis.run(TINY, runner=each) for each in (Runner(), Runner(scheduler=client)))
    assert there.summary()["fragility"] == here.summary()["fragility"]
    assert there.fragility.damaged.dispersion > 0


def test_a_crash_or_a_hang_fails_its_case_and_spares_the_dask_worker(client):
    def case(number):
        start = time.time()
        if number == 0:
            ctypes.string_at(0)
        time.sleep(600 if number == 1 else 0.2)
        return os.getpid(), start, time.time()

    workers = client.run(os.getpid)
    crashed, hung, *rest = Runner(scheduler=client, timeout=3).map(case, range(10))
    assert "SIGSEGV" in crashed.error
    assert "timed out" in hung.error
    assert client.run(os.getpid) == workers
    spans = sorted(each.value for each in rest)
    # Each Dask worker has two threads, yet no process has two cases at once.
    assert all(a[0] != b[0] or a[2] <= b[1] for a, b in itertools.pairwise(spans))
    wait_until(lambda: all(has_ended(pid) for pid, _, _ in spans), seconds=15)


def test_a_dask_worker_that_is_killed_costs_no_case(client, tmp_path):
    workers = set(client.run(os.getpid).values())

    def case(number):
        with (tmp_path / "started").open("a") as file:
            print(number, file=file)
        if number == 20 and not (tmp_path / "killed").exists():
            assert os.getppid() in workers
            (tmp_path / "killed").write_text(f"{os.getppid()} {os.getpid()}")
            finished = sqlite3.connect(tmp_path / "store").execute("SELECT position FROM cases")
            (tmp_path / "finished").write_text(" ".join(str(position) for (position,) in finished))
            psutil.Process(os.getppid()).kill()
            time.sleep(600)
        time.sleep(0.1)
        return number**2

    outcomes = Runner(scheduler=client, store=tmp_path / "store").map(case, range(24))
    assert [each.value for each in outcomes] == [number**2 for number in range(24)]
    dask_worker, its_child = words_in(tmp_path / "killed")
    wait_until(lambda: has_ended(dask_worker) and has_ended(its_child), seconds=15)
    starts = Counter(words_in(tmp_path / "started"))
    assert starts["20"] == 2
    assert {starts[number] for number in words_in(tmp_path / "finished")} == {1}
    assert all(each.reused for each in Runner(store=tmp_path / "store").map(case, range(24)))


def test_a_worker_with_another_release_is_refused(client, monkeypatch):
    monkeypatch.setattr(_cluster, "__version__", "99.0")
    with pytest.raises(AnalysisError, match=r"not 99\.0; install the same"):
        Runner(scheduler=client).map(abs, [1])


def test_an_address_where_nothing_listens_is_bad_input(monkeypatch):
    monkeypatch.setattr(_cluster, "_CONNECT_SECONDS", 0.5)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="scheduler: nothing answers"):
            Runner(scheduler=f"tcp://127.0.0.1:{ours.getsockname()[1]}").map(abs, [1])

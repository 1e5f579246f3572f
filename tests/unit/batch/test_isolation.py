"""A case that crashes, exits or hangs costs that case alone."""

import ctypes
import os
import signal
import sys
import threading
import time

import numpy as np
import pytest
from batch_helpers import has_ended, posix_only, wait_until, words_in

from isobase.batch import Runner, slot
from isobase.engine import ops
from isobase.errors import AnalysisError, InputError


def misbehave(how):
    print(f"about to {how}")
    match how:
        case "segfault":
            ctypes.string_at(0)
        case "be killed":
            os.kill(os.getpid(), signal.SIGKILL)
        case "raise":
            raise ZeroDivisionError("no stiffness")
        case "quit":
            sys.exit(0)
        case "return an object":
            return object()
    return how


@posix_only
def test_each_failure_costs_its_own_case_and_keeps_its_log(capfd):
    cases = ["work", "segfault", "raise", "be killed", "quit", "return an object", "work again"]
    outcomes = dict(zip(cases, Runner(workers=1).map(misbehave, cases), strict=True))
    assert [outcomes[case].value for case in ("work", "work again")] == ["work", "work again"]
    causes = ["SIGSEGV", "ZeroDivisionError: no stiffness", "SIGKILL", "SystemExit", "cannot be stored"]
    for case, cause in zip(cases[1:-1], causes, strict=True):
        first_line, _, log = outcomes[case].error.partition("\n")
        assert outcomes[case].status == "failed"
        assert cause in first_line
        assert f"about to {case}" in log
        assert log.count("about to") == 1
    assert capfd.readouterr() == ("", "")


def column_with(vecxz):
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.node(1, 0.0, 0.0, 0.0)
    ops.node(2, 0.0, 0.0, 3.0)
    ops.geomTransf("Linear", 1, *vecxz)
    ops.element("elasticBeamColumn", 1, 1, 2, 0.36, 3e10, 1.2e10, 0.02, 0.01, 0.01, 1)
    return ops.getEleTags()


def test_opensees_exiting_on_a_parallel_vecxz_is_no_success():
    parallel, sound = Runner(workers=1).map(column_with, [(0.0, 0.0, 1.0), (1.0, 0.0, 0.0)])
    assert parallel.status == "failed"
    assert "exited with status" in parallel.error
    assert "parallel" in parallel.error  # OpenSees's own last words
    assert sound.value == [1]


def test_an_exit_with_status_zero_is_no_success():
    [outcome] = Runner().map(os._exit, [0])
    assert (outcome.status, outcome.error) == (
        "failed",
        "the worker exited with status 0 before it gave a result",
    )


@posix_only
@pytest.mark.parametrize(("ending", "cause"), [("hang", "timed out after 2 s"), ("crash", "SIGSEGV")])
def test_a_lost_case_takes_its_forked_child_with_it(tmp_path, ending, cause):
    def case(number):
        if number:
            return number
        child = os.fork()
        if child:
            (tmp_path / "pids").write_text(f"{os.getpid()} {child}")
        if child and ending == "crash":
            ctypes.string_at(0)
        ctypes.PyDLL(None).sleep(600)  # like OpenSees, this keeps the interpreter's lock

    lost, following = Runner(workers=1, timeout=2).map(case, [0, 1])
    assert cause in lost.error
    assert following.value == 1
    worker, child = words_in(tmp_path / "pids")
    wait_until(lambda: has_ended(worker) and has_ended(child), seconds=10)


def test_outcomes_keep_the_order_of_the_cases_and_workers_end():
    def case(number):
        time.sleep(0.2 if number == 0 else 0)
        return number, os.getpid(), os.environ["OPENBLAS_NUM_THREADS"], os.environ["OMP_NUM_THREADS"]

    numbers, pids, *threads = zip(
        *(each.value for each in Runner(workers=2).map(case, range(6))), strict=True
    )
    assert numbers == (0, 1, 2, 3, 4, 5)
    assert len(set(pids)) == 2
    assert all(map(has_ended, pids))
    assert threads == [("1",) * 6] * 2


def test_workers_are_recycled_after_so_many_cases(monkeypatch):
    monkeypatch.setattr(slot, "RECYCLE_AFTER_CASES", 2)
    a, b, c = (each.value for each in Runner(workers=1).map(lambda _: os.getpid(), range(3)))
    assert a == b != c


def test_a_worker_that_leaks_is_recycled(monkeypatch):
    monkeypatch.setattr(slot, "RECYCLE_AFTER_GROWTH", 30e6)
    leaked = []

    def case(megabytes):
        leaked.append(np.ones(megabytes * 10**6, dtype=np.uint8))
        return os.getpid()

    a, b, c, d = (each.value for each in Runner(workers=1).map(case, [1, 1, 50, 1]))
    assert a == b == c != d


def test_a_batch_inside_a_worker_keeps_to_that_workers_share():
    def case(_):
        return len({each.value for each in Runner(workers=4).map(lambda _: os.getpid(), range(4))})

    assert Runner(workers=1).map(case, [0])[0].value == 1


def test_a_function_that_cannot_travel_is_refused():
    lock = threading.Lock()
    with pytest.raises(InputError, match="the function cannot be sent to a worker"):
        Runner().map(lambda _: lock.locked(), [0])


def test_a_function_that_no_worker_can_load_stops_the_batch():
    class Unloadable:
        def __call__(self, case): ...

        def __reduce__(self):
            return __import__, ("a_module_that_is_missing",)

    with pytest.raises(AnalysisError, match=r"could not load .* 'a_module_that_is_missing'"):
        Runner(workers=1).map(Unloadable(), range(100))


@pytest.mark.parametrize(
    "options",
    [
        {"workers": 0},
        {"workers": 1.5},
        {"timeout": 0},
        {"timeout": float("nan")},
        {"store": "."},
        {"workers": 2, "scheduler": "x"},
    ],
)
def test_bad_options_name_their_key(options):
    with pytest.raises(InputError, match=f"^{next(iter(options))}: "):
        Runner(**options)


def test_too_many_cases_are_refused_at_once():
    with pytest.raises(InputError, match="over the limit"):
        Runner().map(abs, range(10**12))


def test_a_function_may_import_openseespy_itself():
    def nodes(count):
        import openseespy.opensees as ops

        ops.model("basic", "-ndm", 1)
        for tag in range(count):
            ops.node(tag + 1, float(tag))
        return ops.getNodeTags()

    (outcome,) = Runner(workers=1).map(nodes, [2])
    assert (outcome.error, outcome.value) == (None, [1, 2])

import os
import pickle
import subprocess
import sys

import pytest

from isobase.engine import Domain, LoadControl, Solver, Stepper, ops
from isobase.engine import checkpoint as _checkpoint
from isobase.engine.checkpoint import Checkpoint
from isobase.engine.log import recording
from isobase.errors import AnalysisError

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="this is done on Linux only")
STIFFNESS, STRENGTH = 1000.0, 10.0


def spring(hardening):
    """A bilinear spring under a load equal to the domain's time."""
    domain = Domain(1, 1)
    ground, tip = domain.node(0, fixed=[1]), domain.node(0)
    law = domain.add("uniaxialMaterial", "Steel01", STRENGTH, STIFFNESS, hardening)
    domain.add("element", "zeroLength", ground, tip, "-mat", law, "-dir", 1)
    domain.pattern()
    ops.load(tip, 1.0)
    return tip


def python(code, **environment):
    command = [sys.executable, "-c", code]
    return subprocess.run(command, capture_output=True, text=True, env=os.environ | environment, check=False)


def test_a_fallback_is_recorded_and_meets_the_bilinear_closed_form():
    with recording() as tally:
        tip = spring(0.1)
        assert Stepper(LoadControl(), Solver(force_tolerance=1e-9, first_iterations=1), "pull").advance(15.0)
    assert ops.nodeDisp(tip, 1) == pytest.approx(10 / 1000 + 5 / 100)
    assert [(each.stage, each.remedy, each.converged) for each in tally.fallbacks] == [
        ("pull", "Newton", True)
    ]
    assert tally.retries == 1


def test_halving_gets_as_near_the_limit_load_as_it_may_and_then_says_that_it_gave_up(capfd):
    with recording() as tally:
        spring(0.0)
        stepper = Stepper(LoadControl(), Solver(force_tolerance=1e-9, halvings=6), "pull")
        with pytest.raises(AnalysisError, match="not a collapse"):
            stepper.require(17.0)
    assert STRENGTH - 17 / 64 < ops.getTime() <= STRENGTH
    assert "half steps" in tally.log().remedies()
    assert "failed" in tally.messages
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("forks", [pytest.param(True, marks=linux_only), False])
def test_every_branch_starts_from_the_checkpoint(forks, monkeypatch):
    monkeypatch.setattr(_checkpoint, "_CAN_FORK", forks)

    def pull(force):
        def work(tip):
            Stepper(LoadControl(), Solver(force_tolerance=1e-9), "pull").require(force)
            return ops.nodeDisp(tip, 1)

        return work

    with recording() as tally:
        checkpoint = Checkpoint(lambda: spring(0.1))
        assert [checkpoint.branch(pull(force)) for force in (15.0, 5.0)] == pytest.approx([0.06, 0.005])
    assert tally.steps == 2


@linux_only
def test_a_branch_that_exits_with_status_zero_is_an_error_and_one_that_raises_keeps_its_own():
    checkpoint = Checkpoint(lambda: None)
    with pytest.raises(AnalysisError, match="without an answer"):
        checkpoint.branch(lambda _: os._exit(0))
    with pytest.raises(ZeroDivisionError):
        checkpoint.branch(lambda _: 1 / 0)


def test_a_fresh_process_loads_opensees_and_ends_without_a_word():
    done = python("from isobase.engine import ops; ops.wipe(); print(ops.getTime())")
    assert (done.returncode, done.stdout, done.stderr) == (0, "0.0\n", "")


@linux_only
@pytest.mark.parametrize(("bundled", "library"), [("", "openblas"), ("1", "liblapack")])
def test_the_band_solver_comes_from_openblas_unless_that_is_turned_off(bundled, library):
    code = """
import ctypes, sys
from isobase.engine import ops
ops.wipe()
module = ctypes.CDLL(sys.modules["openseespylinux.opensees"].__file__)
routine = getattr(ctypes.CDLL(None), "dgbsv_", None) or module.dgbsv_
address = ctypes.cast(routine, ctypes.c_void_p).value
for line in open("/proc/self/maps"):
    low, high = (int(end, 16) for end in line.split()[0].split("-"))
    if low <= address < high:
        print(line.split()[-1])
"""
    assert library in python(code, ISOBASE_BUNDLED_BLAS=bundled).stdout


def test_without_the_openblas_wheel_opensees_still_loads():
    code = "import sys; sys.modules['scipy_openblas32'] = None\n"
    code += "from isobase.engine import ops; print(ops.getTime())"
    assert python(code).stdout == "0.0\n"


def test_linux_on_arm_is_told_in_plain_words():
    code = (
        "import platform, sys; sys.platform = 'linux'; platform.machine = lambda: 'aarch64'\n"
        "from isobase.engine import ops; ops.wipe()"
    )
    assert "no wheel for Linux on aarch64" in python(code).stderr


def test_ops_is_pickled_by_name():
    ops.wipe()
    assert pickle.loads(pickle.dumps(ops)) is ops

"""Runs several analyses on from one state of the domain, which OpenSees cannot copy."""

import os
import pickle
import signal
import sys
import warnings
from collections.abc import Callable
from typing import Generic, NoReturn, TypeVar

from isobase.engine.log import current_tally, recording
from isobase.errors import AnalysisError

_CAN_FORK = sys.platform == "linux"
_State = TypeVar("_State")
_Answer = TypeVar("_Answer")


class Checkpoint(Generic[_State]):
    """`prepare` brings the domain to the state. On Linux each branch runs in a forked copy of the process.
    Elsewhere forking is missing or unsafe, and `prepare` is replayed, with the same results.
    """

    def __init__(self, prepare: Callable[[], _State]) -> None:
        self._prepare, self._spent = prepare, False
        self.state = prepare()

    def branch(self, work: Callable[[_State], _Answer]) -> _Answer:
        """Do `work` from the prepared state. Its answer must be picklable."""
        if _CAN_FORK:
            return _in_child(lambda: work(self.state))
        state = self._prepare() if self._spent else self.state
        self._spent = True
        return work(state)


def _in_child(work: Callable[[], _Answer]) -> _Answer:
    reader, writer = os.pipe()
    with warnings.catch_warnings():
        # Python warns of other threads' locks. The child calls only OpenSees and NumPy, which take none.
        warnings.simplefilter("ignore", DeprecationWarning)
        child = os.fork()
    if child == 0:
        _serve(work, writer)
    os.close(writer)
    try:
        with os.fdopen(reader, "rb") as pipe:
            sent = pipe.read()
    except BaseException:
        os.kill(child, signal.SIGKILL)
        raise
    finally:
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if status or not sent:
        raise AnalysisError(
            f"OpenSees ended its process (status {status}) without an answer. This is not a collapse."
        )
    answer, error, log = pickle.loads(sent)
    current_tally().add([log])
    if error is not None:
        raise error
    return answer  # type: ignore[no-any-return]


def _serve(work: Callable[[], object], writer: int) -> NoReturn:
    status = 1
    try:
        answer, error = None, None
        with recording() as tally:
            try:
                answer = work()
            except Exception as raised:
                error = raised
        with os.fdopen(writer, "wb") as pipe:
            pickle.dump((answer, error, tally.log()), pipe)
        status = 0
    finally:
        os._exit(status)  # the parent's exit handlers and buffers are not the child's

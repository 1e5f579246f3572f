"""OpenSees has one domain in a process, so threads take turns at it. For speed, use processes."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_lock = threading.RLock()


@contextmanager
def exclusive() -> Iterator[None]:
    """Keep other threads out of the OpenSees domain within the block.

    Analyses and `build` take it themselves. Take it around raw OpenSeesPy that runs beside other threads.
    """
    with _lock:
        yield


def _free_in_child() -> None:
    """Another thread may hold the lock at a fork, and does not exist in the child."""
    global _lock
    _lock = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_free_in_child)

"""Ends a worker whose parent has died. Run as a script, with the worker's process id and its log.

It is a process, because a thread of the worker would never wake while OpenSees holds the interpreter.
Only the parent has the other end of its standard input, which closes however the parent ends.
"""

import contextlib
import os
import signal
import sys


def kill_tree(worker: int) -> None:
    if sys.platform == "win32":
        import subprocess

        subprocess.run(["taskkill", "/F", "/T", "/PID", str(worker)], capture_output=True, check=False)
    else:
        for kill in (os.killpg, os.kill):  # a worker that has only just started leads no group yet
            with contextlib.suppress(ProcessLookupError, PermissionError):
                kill(worker, signal.SIGKILL)


if __name__ == "__main__":
    sys.stdin.buffer.read()
    kill_tree(int(sys.argv[1]))
    with contextlib.suppress(OSError):
        os.unlink(sys.argv[2])  # noqa: PTH108 (pathlib would double this script's start-up)

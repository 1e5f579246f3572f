"""Loads OpenSeesPy on first use."""

import atexit
import ctypes
import functools
import platform
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from isobase._core.opensees_libraries import preload_blas
from isobase.engine.blas import use_openblas
from isobase.errors import AnalysisError

Command = tuple[str, tuple[Any, ...]]


@functools.cache
def _load() -> Any:
    if sys.platform == "linux" and platform.machine() != "x86_64":
        raise AnalysisError(
            f"OpenSeesPy has no wheel for Linux on {platform.machine()}. Use an x86-64 machine or container."
        )
    try:
        preload_blas()
        if sys.platform == "linux":
            use_openblas()
        import openseespy.opensees as opensees
    except (ImportError, OSError, RuntimeError) as error:
        raise AnalysisError(
            f"OpenSeesPy could not be loaded ({error.__context__ or error}). {_fix_for_import()}"
        ) from error
    if sys.platform == "linux":
        atexit.register(_silence_farewell)
    return opensees


def _fix_for_import() -> str:
    major, minor, _ = platform.python_version_tuple()
    if platform.system() == "Windows" and (major, minor) != ("3", "12"):
        return (
            f"On Windows its wheels work only with Python 3.12, and this is {major}.{minor}. Install Python "
            "3.12, and make a new environment with: py -3.12 -m venv .venv"
        )
    return "Reinstall it with: python -m pip install --force-reinstall openseespy"


def _silence_farewell() -> None:
    """OpenSees writes "Process 0 Terminating" to C++'s error stream as it unloads. Close that stream only."""
    try:
        runtime = ctypes.CDLL("libstdc++.so.6")
        stream = ctypes.addressof(ctypes.c_char.in_dll(runtime, "_ZSt4cerr"))
        set_state = runtime._ZNSt9basic_iosIcSt11char_traitsIcEE5clearESt12_Ios_Iostate
    except (OSError, ValueError, AttributeError):
        return
    # An ostream keeps its state in a base class that follows its vtable pointer; 1 is badbit.
    set_state(ctypes.c_void_p(stream + ctypes.sizeof(ctypes.c_void_p)), 1)


class _OpenSees:
    """Stands for the `openseespy.opensees` module."""

    _transcript: list[Command] | None = None

    def __reduce__(self) -> str:
        return "ops"  # by name, so that a function sent to a worker finds that worker's own

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        command, transcript = getattr(_load(), name), self._transcript
        if transcript is None:
            self.__dict__[name] = command
            return command

        def recorded(*arguments: Any) -> Any:
            transcript.append((name, arguments))
            return command(*arguments)

        return recorded


ops = _OpenSees()


@contextmanager
def transcript() -> Iterator[list[Command]]:
    """Note every command that is issued within the block."""
    commands: list[Command] = []
    vars(ops).clear()
    ops._transcript = commands
    try:
        yield commands
    finally:
        ops._transcript = None


def comment(text: str) -> None:
    """Head the next commands in a transcript, and so in an exported script."""
    if ops._transcript is not None:
        ops._transcript.append(("#", (text,)))

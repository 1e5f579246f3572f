"""The libraries that OpenSeesPy's Linux wheel ships."""

import ctypes
import importlib.util
from pathlib import Path


def preload_blas() -> None:
    """Call before OpenSeesPy is imported: its wheel for Python 3.11 does not find its own BLAS.

    Does nothing where there is no such wheel, and raises `OSError` if the library does not load.
    """
    wheel = importlib.util.find_spec("openseespylinux")
    if wheel and wheel.origin and (blas := Path(wheel.origin).parent / "lib" / "libblas.so.3").exists():
        ctypes.CDLL(str(blas), mode=ctypes.RTLD_GLOBAL)

"""Puts OpenBLAS's solvers in place of the slow reference ones that the Linux wheel bundles.

The scipy-openblas32 wheel prefixes its symbols, so loading it is not enough. A library of aliases is made in
memory: no code, only a symbol table that gives each routine's address under its usual name.
"""

import ctypes
import importlib.util
import os
import struct
from collections.abc import Mapping
from pathlib import Path

_ROUTINES = ("dgbsv_", "dgbtrs_", "dpbsv_", "dpbtrs_", "dgesv_", "dgetrf_", "dgetri_")


def use_openblas() -> bool:
    """Call before OpenSees loads. False, with nothing changed, if anything is amiss."""
    if os.environ.get("ISOBASE_BUNDLED_BLAS"):
        return False
    try:
        openblas = _load_single_threaded()
        addresses = {name: _address(openblas, f"scipy_{name}") for name in _ROUTINES}
        # The descriptor stays open: the loader knows a library by its path, which must not be used again.
        descriptor = os.memfd_create("isobase-blas")
        os.write(descriptor, _alias_library(addresses))
        path = f"/proc/self/fd/{descriptor}"
        aliases = ctypes.CDLL(path)
        # An old C library shifts absolute symbols, so try them before anything can bind to them.
        if any(_address(aliases, name) != address for name, address in addresses.items()):
            return False
        ctypes.CDLL(path, mode=ctypes.RTLD_GLOBAL)
    except (OSError, AttributeError):
        return False
    return True


def _load_single_threaded() -> ctypes.CDLL:
    """Threads gain nothing at this size, and would not survive a fork. Importing the package would
    make its symbols global, in the way of SciPy's own copy.
    """
    spec = importlib.util.find_spec("scipy_openblas32")
    if spec is None or spec.origin is None:
        raise OSError("scipy-openblas32 is not installed")
    before = os.environ.get("OPENBLAS_NUM_THREADS")
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    try:
        return ctypes.CDLL(str(Path(spec.origin).parent / "lib" / "libscipy_openblas.so"))
    finally:
        if before is None:
            del os.environ["OPENBLAS_NUM_THREADS"]
        else:
            os.environ["OPENBLAS_NUM_THREADS"] = before


def _address(library: ctypes.CDLL, name: str) -> int:
    return ctypes.cast(getattr(library, name), ctypes.c_void_p).value or 0


def _alias_library(addresses: Mapping[str, int]) -> bytes:
    """An x86-64 ELF shared object whose only content is these absolute symbols (System V ABI, chapter 5)."""
    global_function, absolute = 0x12, 0xFFF1
    names, symbols = b"\0", bytes(24)
    for name, address in addresses.items():
        symbols += struct.pack("<IBBHQQ", len(names), global_function, 0, absolute, address, 0)
        names += name.encode() + b"\0"
    count = len(addresses) + 1
    one_bucket = struct.pack(f"<{count + 3}I", 1, count, count - 1, 0, *range(count - 1))

    dynamic_at, dynamic_size = 64 + 3 * 56, 6 * 16
    symbols_at = dynamic_at + dynamic_size
    hash_at = symbols_at + len(symbols)
    names_at = hash_at + len(one_bucket)
    size = names_at + len(names)
    # DT_HASH, DT_STRTAB, DT_SYMTAB, DT_STRSZ, DT_SYMENT, DT_NULL
    dynamic = struct.pack("<12Q", 4, hash_at, 5, names_at, 6, symbols_at, 10, len(names), 11, 24, 0, 0)

    def segment(kind: int, start: int, length: int, alignment: int) -> bytes:
        read_write = 6
        return struct.pack("<II6Q", kind, read_write, start, start, start, length, length, alignment)

    header = (
        b"\x7fELF\x02\x01\x01"
        + bytes(9)
        + struct.pack("<HHIQQQI6H", 3, 62, 1, 0, 64, 0, 0, 64, 56, 3, 0, 0, 0)
    )
    # PT_LOAD, PT_DYNAMIC, and PT_GNU_STACK to keep the stack from being made executable
    segments = (
        segment(1, 0, size, 0x1000) + segment(2, dynamic_at, dynamic_size, 8) + segment(0x6474E551, 0, 0, 16)
    )
    return header + segments + dynamic + symbols + one_bucket + names

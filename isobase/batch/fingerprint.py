"""A digest of a value or a function that is the same in every process, and changes when they do."""

import copyreg
import dataclasses
import dis
import functools
import hashlib
from collections.abc import Iterator, Mapping
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np
from pydantic import BaseModel

from isobase.batch.user_code import is_users, source_of

# Python, copyreg and abc keep their own bookkeeping in classes under these names.
_BOOKKEEPING = {"__dict__", "__weakref__", "__slotnames__", "__firstlineno__", "__signature__", "_abc_impl"}
_SCALARS = frozenset({type(None), bool, int, float, complex, str})


def fingerprint(value: Any) -> str:
    return Fingerprint(value).digest


class Fingerprint:
    """Installed code counts by its name. The user's counts by its bytecode and all that it refers to.

    `modules` names the user's modules that were met on the way.
    """

    def __init__(self, value: Any) -> None:
        self.modules: set[str] = set()
        self._open: list[int] = []
        # Each value is kept beside its digest, so that no other can take its id.
        self._known: dict[int, tuple[Any, bytes]] = {}
        self.digest = self._digest(value).hex()

    def _digest(self, value: Any) -> bytes:
        if type(value) not in _SCALARS and isinstance(value, np.generic):
            value = value.item()
        if type(value) in _SCALARS:
            return b"%d:%s" % (len(text := ascii(value).encode()), text)
        if type(value) in (bytes, bytearray):
            return hashlib.sha256(value).digest()
        if id(value) in self._known:
            return self._known[id(value)][1]
        if id(value) in self._open:
            return b"cycle %d" % self._open.index(id(value))
        self._open.append(id(value))
        digest = hashlib.sha256(type(value).__qualname__.encode())
        digest.update(b"".join(map(self._digest, self._parts(value))))
        self._open.pop()
        self._known[id(value)] = value, digest.digest()
        return digest.digest()

    def _parts(self, value: Any) -> list[Any]:
        if type(value) in (list, tuple):
            return list(value)
        if isinstance(value, set | frozenset):
            return sorted(map(self._digest, value))
        if isinstance(value, Mapping):
            return [part for pair in value.items() for part in pair]
        if isinstance(value, np.ndarray) and not isinstance(value, np.ma.MaskedArray):
            return [
                str(value.dtype),
                value.shape,
                value.tolist() if value.dtype.hasobject else value.tobytes(),
            ]
        if isinstance(value, CodeType):
            return [
                value.co_code,
                value.co_consts,
                value.co_names,
                value.co_varnames,
                value.co_exceptiontable,
            ]
        if isinstance(value, ModuleType):
            self._meet(value.__name__)
            return [value.__name__]
        if isinstance(value, FunctionType):
            return self._function(value)
        if isinstance(value, type):
            return self._class(value)
        if isinstance(value, BaseModel):
            # Most of a model's fields are None, and a sweep digests every case's.
            fields = {
                name: part for name in type(value).model_fields if (part := getattr(value, name)) is not None
            }
            return [type(value), fields, value.__pydantic_private__]
        if dataclasses.is_dataclass(value):
            return [type(value), *(getattr(value, field.name, None) for field in dataclasses.fields(value))]
        if isinstance(value, property):
            return [value.fget]
        if isinstance(value, functools.cached_property):
            return [value.func]
        if hasattr(value, "__wrapped__"):
            return [value.__wrapped__]
        return _pickled_state(value)

    def _meet(self, module_name: str) -> bool:
        if users := is_users(module_name):
            self.modules.add(module_name)
        return users

    def _function(self, function: FunctionType) -> list[Any]:
        closure = [cell.cell_contents for cell in function.__closure__ or () if _is_filled(cell)]
        if not self._meet(function.__globals__.get("__name__", function.__module__)):
            return [function.__module__, function.__qualname__, closure]
        steps = list(_instructions(function.__code__))
        loaded = sorted({step.argval for step in steps if step.opname in ("LOAD_GLOBAL", "LOAD_NAME")})
        used = {name: function.__globals__[name] for name in loaded if name in function.__globals__}
        attributes = {step.argval for step in steps if step.opname in ("LOAD_ATTR", "LOAD_METHOD")}
        members = list(_members([*used.values(), *closure], sorted(attributes), set()))
        sources = [source_of(step.argval) for step in steps if step.opname == "IMPORT_NAME"]
        defaults = [function.__defaults__, function.__kwdefaults__]
        return [function.__code__, defaults, closure, used, members, sources]

    def _class(self, kind: type) -> list[Any]:
        if not self._meet(kind.__module__):
            return [kind.__module__, kind.__qualname__]
        members = {
            name: member
            for name, member in vars(kind).items()
            if name not in _BOOKKEEPING and (isinstance(member, FunctionType) or not name.startswith("__"))
        }
        return [kind.__qualname__, kind.__bases__, members]


def _is_filled(cell: Any) -> bool:
    try:
        _ = cell.cell_contents
    except ValueError:
        return False
    return True


def _instructions(code: CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _instructions(constant)


def _members(values: list[Any], attributes: list[str], seen: set[str]) -> Iterator[Any]:
    """What `helpers.stiffness` may stand for, where `helpers` is one of the user's modules."""
    for module in values:
        if isinstance(module, ModuleType) and module.__name__ not in seen and is_users(module.__name__):
            seen.add(module.__name__)
            members = [vars(module)[name] for name in attributes if name in vars(module)]
            yield from members
            yield from _members(members, attributes, seen)


def _pickled_state(value: Any) -> list[Any]:
    # Each scipy distribution holds numpy's global generator, whose state differs in every process.
    if value is getattr(np.random.random, "__self__", None):
        return []
    try:
        reducer = copyreg.dispatch_table.get(type(value))
        state = reducer(value) if reducer else value.__reduce_ex__(4)
    except Exception:  # a lock or an open file, which holds no input
        return [type(value)]
    if isinstance(state, str):
        return [type(value), state]
    return [list(part) if isinstance(part, Iterator) else part for part in state]

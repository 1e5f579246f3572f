"""Tells the user's own code from installed code, and packs it for workers that cannot import it."""

import functools
import importlib.machinery
import sys
import sysconfig
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from isobase.errors import InputError


def _is_installed(file: Path) -> bool:
    in_packages = not {"site-packages", "dist-packages"}.isdisjoint(file.parts)
    return in_packages or file.is_relative_to(sysconfig.get_path("stdlib"))


@functools.cache
def is_users(module_name: str | None) -> bool:
    """Whether a loaded module is Python source that belongs neither to Python nor to an installed package."""
    if module_name is None or module_name == "__main__":
        return True
    top = module_name.partition(".")[0]
    if top == "isobase":
        return False
    names = getattr(sys.modules.get(module_name), "__dict__", {})
    if file := names.get("__file__"):
        return file.endswith(".py") and not _is_installed(Path(file))
    folders = map(Path, names.get("__path__", ()))
    return top not in sys.stdlib_module_names and not any(map(_is_installed, folders))


def source_of(module_name: str) -> bytes | None:
    """The text of a user's module or package, without importing it."""
    top = module_name.partition(".")[0]
    spec = importlib.machinery.PathFinder.find_spec(top) if top != "isobase" else None
    if spec is None or spec.origin is None or _is_installed(path := Path(spec.origin)):
        return None
    files = sorted(path.parent.rglob("*.py")) if spec.submodule_search_locations else [path]
    return b"".join(file.read_bytes() for file in files)


def pack(value: Any, modules: Iterable[str], what: str) -> bytes:
    """Pickle a value, with the code that it takes from `modules` in place of references to that code."""
    import cloudpickle

    names = set(modules) - {"__main__"} - cloudpickle.list_registry_pickle_by_value()
    carried = [sys.modules[name] for name in names if name in sys.modules]
    for module in carried:
        cloudpickle.register_pickle_by_value(module)
    try:
        return bytes(cloudpickle.dumps(value))
    except Exception as error:  # pickling runs the code of whatever is pickled
        if not carried:
            raise InputError(
                f"{what} cannot be sent to a worker ({error}). "
                "Open files and connections inside the function, not outside it."
            ) from error
    finally:
        for module in carried:
            cloudpickle.unregister_pickle_by_value(module)
    # A module that holds a lock or a file cannot travel, but a worker may be able to import it.
    return pack(value, (), what)

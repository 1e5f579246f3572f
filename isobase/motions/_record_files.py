"""The files that a path stands for: itself, or those of a folder, a glob or a zip."""

import glob
import itertools
import os
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from isobase.errors import InputError
from isobase.motions._record_limits import MAX_FILE_BYTES, MAX_FILES, check_limit

_DESKTOP_LITTER = {"__macosx", "thumbs.db", "desktop.ini"}
_DEEPEST_ZIP = 3
_UTF8_NAME_FLAG = 0x800


@dataclass(frozen=True)
class RecordFile:
    """`label` names the file in messages. It is `named` if the user gave it, and not what it lies in."""

    label: str
    size: int
    load: Callable[[], bytes]
    named: bool = False

    @property
    def name(self) -> str:
        return Path(self.label).name

    def content(self) -> bytes:
        check_limit(self.size, MAX_FILE_BYTES, "bytes", "cut the record to the strong motion")
        try:
            return self.load()
        except Exception as error:  # zipfile and its decompressors raise many kinds on damaged data
            raise InputError(f"it cannot be read ({getattr(error, 'strerror', None) or error})") from None


def record_files(path: Path) -> list[RecordFile]:
    """Sorted by name, the same on every system. Subfolders and zips within are opened too."""
    if os.path.isdir(path):  # noqa: PTH112  (pathlib's own raises on a name that is too long)
        found = _on_disk(_walk(path), path)
    elif os.path.exists(path):  # noqa: PTH110
        found = [_disk_file(path, path.name, named=True)]
    elif any(sign in str(path) for sign in "*?["):
        found = _matching(path)
    else:
        raise InputError(f"{path}: there is no such file or folder")
    files = list(itertools.islice((each for file in found for each in _unpacked(file)), MAX_FILES + 1))
    check_limit(len(files), MAX_FILES, "or more files", f"name a smaller part of {path}")
    if not files:
        raise InputError(f"{path}: no files were found there")
    return sorted(files, key=lambda file: file.label)


def _matching(pattern: Path) -> list[RecordFile]:
    # From the deepest real folder, whose own name may hold brackets.
    root = next((folder for folder in pattern.parents if os.path.isdir(folder)), Path())  # noqa: PTH112
    matches = glob.iglob(str(pattern.relative_to(root)), root_dir=root, recursive=True)  # noqa: PTH207
    paths = (root / match for match in matches)
    return _on_disk((each for path in paths for each in (_walk(path) if path.is_dir() else [path])), root)


def _walk(folder: Path) -> Iterator[Path]:
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not _is_litter(name)]
        yield from (Path(parent, name) for name in names if not _is_litter(name))


def _is_litter(name: str) -> bool:
    return name.startswith((".", "~$")) or name.lower() in _DESKTOP_LITTER


def _on_disk(paths: Iterable[Path], root: Path) -> list[RecordFile]:
    distinct: set[Path] = set()
    for path in paths:
        distinct.add(path)
        check_limit(len(distinct), MAX_FILES, "or more files", f"name a smaller part of {root}")
    return [_disk_file(path, path.relative_to(root).as_posix()) for path in distinct]


def _disk_file(path: Path, label: str, *, named: bool = False) -> RecordFile:
    def load() -> bytes:
        if not path.is_file():  # a pipe or a device might never end
            raise OSError("not an ordinary file")
        return path.read_bytes()

    printable = os.fsencode(label).decode(errors="replace")
    return RecordFile(printable, path.stat().st_size if path.is_file() else 0, load, named)


def _unpacked(file: RecordFile, depth: int = 0) -> Iterator[RecordFile]:
    yield file

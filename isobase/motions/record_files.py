"""The files that a path stands for: itself, or those of a folder, a glob or a zip."""

import contextlib
import dataclasses
import functools
import glob
import io
import itertools
import os
import zipfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from isobase._io.text import decode
from isobase.errors import InputError
from isobase.motions.record_limits import MAX_FILE_BYTES, MAX_FILES, check_limit

_SYSTEM_FILES = {"__macosx", "thumbs.db", "desktop.ini"}
_DEEPEST_ZIP = 3
_UTF8_NAME_FLAG = 0x800


@dataclass(frozen=True)
class RecordFile:
    """`label` names the file in messages. It is `named` if the user gave it, and not what it lies in."""

    label: str
    size: int
    load: Callable[[], bytes]
    named: bool = False
    is_zip: bool = False
    path: Path | None = None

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
    else:
        found = _matching(path)
    files = list(itertools.islice((each for file in found for each in _unpacked(file)), MAX_FILES + 1))
    check_limit(len(files), MAX_FILES, "or more files", f"name a smaller part of {path}")
    if not files:
        raise InputError(f"{path}: no files were found there")
    return sorted(files, key=lambda file: file.label)


def _matching(pattern: Path) -> list[RecordFile]:
    # From the deepest real folder, whose own name may hold brackets.
    root = next((folder for folder in pattern.parents if os.path.isdir(folder)), Path())  # noqa: PTH112
    if not any(sign in str(pattern.relative_to(root)) for sign in "*?["):
        raise InputError(f"{pattern}: there is no such file or folder")
    matches = glob.iglob(str(pattern.relative_to(root)), root_dir=root, recursive=True)  # noqa: PTH207
    paths = (root / match for match in matches)
    return _on_disk((each for path in paths for each in (_walk(path) if path.is_dir() else [path])), root)


def _walk(folder: Path) -> Iterator[Path]:
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not _is_system_file(name)]
        yield from (Path(parent, name) for name in names if not _is_system_file(name))


def _is_system_file(name: str) -> bool:
    return name.startswith((".", "~$")) or name.lower() in _SYSTEM_FILES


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
    size, is_zip = 0, False
    with contextlib.suppress(OSError):  # told when the file is loaded
        if path.is_file():
            size = path.stat().st_size
            with path.open("rb") as stream:
                is_zip = stream.read(4) in (b"PK\x03\x04", b"PK\x05\x06")
    return RecordFile(printable, size, load, named, is_zip, path)


def _unpacked(file: RecordFile, depth: int = 0) -> Iterator[RecordFile]:
    """The file itself or, if it is a zip, those in it. They are read in memory and never extracted."""
    if not file.is_zip or depth == _DEEPEST_ZIP:
        yield file
        return
    try:
        archive = zipfile.ZipFile(file.path or io.BytesIO(file.content()))
    except Exception:  # as in `content`
        yield dataclasses.replace(file, load=_damaged)
        return
    if any(name.startswith("xl/workbook") for name in archive.namelist()):
        yield file
        return
    for member in archive.infolist():
        name = _member_name(member)
        if not member.is_dir() and not any(map(_is_system_file, PurePosixPath(name).parts)):
            label = name if file.named else f"{file.label}/{name}"
            load = functools.partial(_member_content, archive, member)
            is_zip = name.lower().endswith(".zip")
            yield from _unpacked(RecordFile(label, member.file_size, load, is_zip=is_zip), depth + 1)


def _member_content(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    with archive.open(member) as stream:
        return stream.read(member.file_size + 1)  # bounded, should the stated size be wrong


def _member_name(member: zipfile.ZipInfo) -> str:
    """Windows writes names in its own code page and does not say so."""
    name = member.filename
    if not member.flag_bits & _UTF8_NAME_FLAG:
        with contextlib.suppress(ValueError):
            name = decode(name.encode("cp437"))
    return name.replace("\\", "/")


def _damaged() -> bytes:
    raise OSError("a damaged zip")

"""A folder of results, which may also hold an earlier run's and the user's own files."""

import hashlib
import itertools
import json
import os
import re
from pathlib import Path

from isobase._core import warn

LEDGER = ".isobase-files.json"


def checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def read_ledger(folder: Path) -> dict[str, str]:
    """The checksum of each file that was written there. Empty if the ledger is missing or damaged."""
    try:
        return dict(json.loads((folder / LEDGER).read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}


def write_atomically(path: Path, content: bytes) -> None:
    """A reader sees the old file or the new one, and never a part of either."""
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


class ResultFolder:
    """Keeps a ledger of what it wrote, and replaces or deletes only files that are still as it wrote them."""

    def __init__(self, path: Path) -> None:
        self.path = path
        noted = read_ledger(path)
        self._digests = {file.name: noted[file.name] for file in path.iterdir() if file.name in noted}
        self._written: set[str] = set()

    def write(self, name: str, content: bytes, *, fixed_name: bool = False) -> str:
        """Write a file, and return the name it got.

        A user's file of that name may be an input of the study, so it stays and ours gets another name.
        With `fixed_name` it is the user's file that moves.
        """
        name = wanted = re.sub(r'[<>:"/\\|?*\x00-\x1f]', "_", name)
        if (self.path / name).exists() and not self._is_earlier_output(name):
            if fixed_name or (name in self._digests and name not in self._written):
                self._set_aside(name)
            else:
                name = self._free_name(wanted, "result")
                warn(f"{self.path / wanted} is not from this run and was left alone: the run's is {name}")
        try:
            write_atomically(self.path / name, content)
        except PermissionError:  # Windows locks a file that is open in Excel
            if not (self.path / name).exists():
                raise
            name = self._free_name(wanted, "new")
            write_atomically(self.path / name, content)
            warn(f"{self.path / wanted} could not be replaced (is it open?): the run's is {name}")
        self._written.add(name)
        self._digests[name] = checksum(content)
        self._write_ledger()
        return name

    def remove_earlier_output(self) -> None:
        """Remove what earlier runs wrote, so that none of it passes for this run's."""
        for name in sorted(set(self._digests) - self._written):
            try:
                if self._is_earlier_output(name):
                    (self.path / name).unlink()
                else:
                    self._set_aside(name)
            except PermissionError:
                warn(f"{self.path / name} is from an earlier run and could not be removed (is it open?)")
            else:
                del self._digests[name]
        self._write_ledger()

    def _is_earlier_output(self, name: str) -> bool:
        path = self.path / name
        if name in self._written or name not in self._digests or not path.is_file():
            return False
        return checksum(path.read_bytes()) == self._digests[name]

    def _set_aside(self, name: str) -> None:
        kept = self._free_name(name, "kept")
        (self.path / name).rename(self.path / kept)
        warn(f"{self.path / name} is not as isobase wrote it, so it was kept as {kept}")

    def _free_name(self, name: str, mark: str) -> str:
        stem, suffix = Path(name).stem, Path(name).suffix
        names = (f"{stem}.{mark}{count if count > 1 else ''}{suffix}" for count in itertools.count(1))
        return next(n for n in names if not (self.path / n).exists() or self._is_earlier_output(n))

    def _write_ledger(self) -> None:
        write_atomically(self.path / LEDGER, json.dumps(self._digests, indent=1).encode())

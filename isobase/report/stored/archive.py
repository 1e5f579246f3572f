"""result.npz: the whole of a result, as one JSON document and numpy arrays in a ZIP file."""

import contextlib
import io
import json
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from isobase._version import __version__
from isobase.analyses import Result
from isobase.errors import InputError
from isobase.report.folder import checksum
from isobase.report.stored.classes import find_class
from isobase.report.stored.encoding import Decoder, Encoder
from isobase.report.stored.summary_file import refuse_newer

ARCHIVE = "result.npz"
SENTENCES = ("answer", "assumptions", "failure")
WITHOUT_ARCHIVE = f"delete {ARCHIVE} to open what summary.json and the CSV files hold"
ARCHIVE_FORMAT = 1
_DOCUMENT = "result.json"
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, MemoryError)
_NONSENSE = (ValueError, LookupError, TypeError, AttributeError)


@dataclass(frozen=True)
class Archive:
    result: Result
    unknown_class: str | None
    """The name of the result's class, if that is not defined and a base class has taken its place."""
    sentences: Mapping[str, Any]
    """What each of `SENTENCES` gave when the result was saved."""
    summary_checksum: str
    tables: Mapping[str, tuple[str, str]]
    """The name and the checksum of each table's CSV file."""


def summary_checksum(summary: Any) -> str:
    """Of the values, whatever the layout of the file."""
    return checksum(json.dumps(summary, sort_keys=True).encode())


def packed(result: Result, summary: bytes, tables: Mapping[str, tuple[str, str]]) -> bytes:
    encoder, sentences = Encoder(), {}
    for name in SENTENCES:
        with contextlib.suppress(Exception):  # the report will tell of it, once the numbers are safe
            sentences[name] = getattr(result, name)()
    document = {
        "format_version": ARCHIVE_FORMAT,
        "isobase": __version__,
        "summary": summary_checksum(json.loads(summary)),
        "tables": tables,
        "sentences": encoder.encode(sentences),
        "result": encoder.encode(result),
    }
    # A higher level takes several times as long, and gains little on the digits of a history.
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as file:
        with file.open(_DOCUMENT, "w") as member:
            member.write(json.dumps(document, separators=(",", ":")).encode())
        for number, values in enumerate(encoder.arrays):
            with file.open(f"{number}.npy", "w", force_zip64=values.nbytes > 2**30) as member:
                np.lib.format.write_array(member, values, allow_pickle=False)
    return content.getvalue()


def unpacked(path: Path) -> Archive:
    with _reading(path), zipfile.ZipFile(path) as file:
        document = json.loads(file.read(_DOCUMENT))
        refuse_newer(path, document["format_version"], ARCHIVE_FORMAT, document.get("isobase"))

        def array(number: int) -> np.ndarray:
            # Read to its end, where the ZIP file's checksum is tested.
            return np.lib.format.read_array(io.BytesIO(file.read(f"{number}.npy")), allow_pickle=False)

        decoder, node = Decoder(array), document["result"]
        kind = decoder.class_of(node)
        bases = (find_class(name, None, ()) for name in node.get("bases", ()))
        nearest = next(each for each in (kind, *bases, Result) if each and issubclass(each, Result))
        return Archive(
            decoder.as_class(nearest, node),
            None if nearest is kind else node["class"],
            decoder.decode(document["sentences"]),
            document["summary"],
            {name: (str(csv), str(digest)) for name, (csv, digest) in document["tables"].items()},
        )


@contextlib.contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (*_DAMAGE, *_NONSENSE) as error:
        raise InputError(
            f"{path}: it is damaged or cut short ({error}). Restore it from a copy, or {WITHOUT_ARCHIVE}"
        ) from None

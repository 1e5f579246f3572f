"""summary.json, written and read."""

import json
import re
from pathlib import Path
from typing import Any

from isobase._version import __version__
from isobase.analyses.result import SUMMARY_FORMAT
from isobase.errors import InputError

SUMMARY = "summary.json"
RESTORE = "Restore it from a copy, or run the analysis again"


def summary_content(summary: Any) -> bytes:
    text = json.dumps(summary, indent=2, ensure_ascii=False, allow_nan=False)
    return f"{text}\n".encode(errors="backslashreplace")


def content_of(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except FileNotFoundError:
        raise InputError(f"{path}: this file of the result is missing. {RESTORE}") from None
    except OSError as error:
        raise InputError(
            f"{path}: it cannot be read ({error.strerror}). Close any program that has it open"
        ) from None


def read_summary(folder: Path) -> dict[str, Any]:
    path, fix = folder / SUMMARY, "Name the folder that save() or `isobase run` wrote"
    if not folder.is_dir():
        raise InputError(f"{folder}: there is no such folder. {fix}")
    if not path.exists():
        within = sorted(each.parent.name for each in folder.glob(f"*/{SUMMARY}"))
        hint = f", such as {folder / within[0]}" if within else ""
        raise InputError(f"{folder}: it has no {SUMMARY}, so it is not a saved result. {fix}{hint}")
    content = content_of(path)
    try:
        summary = json.loads(content, parse_constant=_no_number)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: it is damaged or cut short ({error}). {RESTORE}") from None
    if not isinstance(summary, dict) or not isinstance(summary.get("format_version"), int):
        raise InputError(f"{path}: it has no format_version, so it is not a result of isobase. {fix}")
    refuse_newer(path, summary["format_version"], SUMMARY_FORMAT, version_in(summary))
    return summary


def version_in(summary: Any) -> str | None:
    """That of the isobase which ran the analysis."""
    try:
        return str(summary["provenance"]["versions"]["isobase"])
    except (KeyError, TypeError):
        return None


def refuse_newer(path: Path, file_format: int, known_format: int, version: str | None) -> None:
    fix = "Upgrade with `pip install --upgrade isobase`"
    if file_format > known_format:
        raise InputError(
            f"{path}: it has format {file_format}, from a newer version of isobase, and version "
            f"{__version__} reads up to format {known_format}. {fix}"
        )
    if version and _release(version) > _release(__version__):
        raise InputError(f"{path}: it is from isobase {version}, newer than this {__version__}. {fix}")


def _release(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)[:3]]


def _no_number(word: str) -> None:
    raise ValueError(f"{word} is not JSON")

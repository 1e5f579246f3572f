"""Opens a study file."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from isobase._core import warn
from isobase.study.study_file import Study, naming_file, read_document, study_from

if TYPE_CHECKING:
    from isobase.study.sweeps.running import Sweep


def load(path: str | Path) -> Study | Sweep:
    """Read and validate a study file. One with a [sweep] table gives a `Sweep`, with every case validated."""
    path = Path(path).expanduser()
    document = read_document(path)
    with naming_file(path):
        if "sweep" not in document:
            study = study_from(document, path.parent)
            for text in study._doubts():
                warn(text)
            return study
        from isobase.study.sweeps.running import sweep_from

        return sweep_from(document, path.parent)

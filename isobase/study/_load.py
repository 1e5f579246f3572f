"""Opens a study file."""

from pathlib import Path

from isobase.study._study import Study, read_document, study_from


def load(path: str | Path) -> Study:
    """Read and validate a study file."""
    path = Path(path)
    return study_from(read_document(path), path.parent)

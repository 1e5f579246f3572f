"""One picture of many records: a row for each, with its history and its spectrum."""

from collections.abc import Sequence
from pathlib import Path

import matplotlib.figure
import matplotlib.style

from isobase.errors import InputError
from isobase.motions import Record
from isobase.motions.record_limits import check_limit
from isobase.report.figures import records as _records
from isobase.report.style import house_style
from isobase.report.terminal import printable

_MAX_ROWS = 100
_WIDTH, _ROW_HEIGHT = 11.0, 2.3  # inches


def save_record_sheet(records: Sequence[Record], path: Path) -> None:
    check_limit(len(records), _MAX_ROWS, "components to plot", "name fewer files")
    if path.suffix.lower() not in (".png", ".pdf", ".svg"):
        raise InputError(f"{path}: the picture's name must end in .png, .pdf or .svg")
    with matplotlib.style.context(["default", house_style()]):
        canvas = matplotlib.figure.Figure((_WIDTH, _ROW_HEIGHT * len(records)), layout="constrained")
        grid = canvas.add_gridspec(len(records), 2, width_ratios=(2, 1))
        for row, record in enumerate(records):
            history, spectrum = (canvas.add_subplot(grid[row, column]) for column in (0, 1))
            history.set_title(printable(record.name), loc="left", parse_math=False)
            _records.history(record, history)
            _records.spectrum(record, spectrum)
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            canvas.savefig(path, dpi=120)
        except OSError as error:
            raise InputError(f"{path}: cannot be written ({error.strerror}); choose another --out") from None

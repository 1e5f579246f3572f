"""The type of an analysis's field that takes a design spectrum."""

import os
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from isobase.errors import InputError
from isobase.motions.design_spectra.asce import ASCE7
from isobase.motions.design_spectra.chinese import GB50011, GBT51408
from isobase.motions.design_spectra.eurocode import Eurocode8
from isobase.motions.design_spectra.table import SpectrumTable


def _with_an_example(given: Any) -> Any:
    if isinstance(given, str | os.PathLike):
        raise InputError(
            'give a table of keys, such as { kind = "eurocode-8", ag = "0.3 g", ground = "C" } or '
            '{ kind = "table", file = "spectrum.csv" }'
        )
    return given


DesignSpectrumInput = Annotated[
    GB50011 | GBT51408 | ASCE7 | Eurocode8 | SpectrumTable,
    Field(discriminator="kind"),
    BeforeValidator(_with_an_example),
]

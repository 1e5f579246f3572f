"""The type of an analysis's field that takes a design spectrum."""

from typing import Annotated

from pydantic import Field

from isobase.motions.design_spectra.asce import ASCE7
from isobase.motions.design_spectra.chinese import GB50011, GBT51408
from isobase.motions.design_spectra.eurocode import Eurocode8
from isobase.motions.design_spectra.table import SpectrumTable

DesignSpectrumInput = Annotated[
    GB50011 | GBT51408 | ASCE7 | Eurocode8 | SpectrumTable, Field(discriminator="kind")
]

"""Round-off is shown as zero, and real small numbers are not."""

import dataclasses
import re

import pandas as pd
import pytest
from layer_cases import LEAD_RUBBER

from isobase import analyses, models, motions
from isobase._core.fields import shown, table
from isobase.report.round_off import without_round_off


@dataclasses.dataclass(frozen=True, kw_only=True, eq=False)
class Sway(analyses.Result):
    shear_y: float = shown("kN")
    floors: pd.DataFrame


@pytest.mark.parametrize(
    ("columns", "unit", "expected"),
    [
        ({"x": [0.1, 3e-13]}, "mm", [0.1, 0]),
        ({"x": [0.1, 0.2], "y": [1e-12, -3e-13]}, "mm", [0, 0]),
        ({"rotation": [7e-14, 2e-13]}, "mrad", [0, 0]),
        ({"drift_ratio": [2e-16, 1e-9]}, "%", [0, 1e-9]),
        ({"x": [0.1, 0.2], "z": [3e-8, 1e-8]}, "mm", None),
        ({"gap": [1e-12, 3e-12]}, "mm", None),
        ({"limit": [1e20, 1e20], "x": [0.1, 0.001]}, "mm", None),
        ({"x": [0.1, 0.2], "tolerance": [1e-12, 1e-12]}, "mm", None),
        ({"x": [0.1, 0.2], "model.gap": [1e-12, 1.0]}, "mm", None),
        ({"failure": [0.2, 1e-10, 1e-40]}, "", None),
        ({"exceedance": [0.2, 1e-15]}, "%", None),
        ({"energy_error": [0.2, 1e-15]}, "%", None),
    ],
)
def test_a_value_is_judged_beside_its_like(columns, unit, expected):
    given = table(columns, **dict.fromkeys(columns, unit))
    last = given.columns[-1]
    assert without_round_off(given)[last].tolist() == (expected or columns[last])
    assert given[last].tolist() == columns[last]


def test_only_what_is_shown_loses_its_round_off(tmp_path):
    floors = table({"shear_x": [2e6, 1e6], "shear_y": [3e-6, 4e-7]}, shear_x="kN", shear_y="kN")
    result = Sway(shear_y=3e-6, floors=floors)
    assert "shear y  0 kN" in str(result)
    for page in (result._repr_html_(), result.save(tmp_path).read_text(encoding="utf-8")):
        assert ">2,000<" in page
        assert not re.search(r"\de-\d", page)
    assert result.shear_y == result.summary()["shear_y"] == 3e-6
    assert "4e-07" in (tmp_path / "floors.csv").read_text()


@pytest.fixture(scope="module")
def building():
    bearing = LEAD_RUBBER.replace(compression_stiffness=2e9)
    layer = models.IsolationLayer.grid(
        bearing, x=[0, 6.1, 12.2], y=[0, 7.3], mass=3e5, mass_centre=(6.1, 3.65)
    )
    return models.ShearBuilding(layer=layer, storeys=[{"mass": 6e5, "height": 3.3, "stiffness": 6e8}])


def test_the_modes_of_a_symmetric_building_are_uncoupled(building):
    page = analyses.Modes().run(building)._repr_html_()
    assert "mass x" in page
    assert not re.search(r"\de-\d", page)


def test_a_symmetric_building_does_not_sway_under_a_vertical_record(building):
    result = analyses.TimeHistory(z=motions.Record([0, 1, -1, 0], 0.05)).run(building)
    assert "drift is 0 %, the largest floor acceleration is 0 g" in " ".join(str(result).split())

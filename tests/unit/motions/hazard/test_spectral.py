import json

import pytest
from suite_cases import LAYER

from isobase import analyses, motions
from isobase._core import collecting
from isobase.analyses.base import doubts_of
from isobase.errors import InputError
from isobase.units import g

RECORD = motions.Record([0, 1, -1], 0.01)
MOAT = {"moat": {"peak_bearing_displacement": 0.3}}
USGS = {
    "response": [
        {"imt": imt, "xlabel": "Ground Motion (g)", "xvalues": [0.1, 1], "data": {"yvalues": rates}}
        for imt, rates in (("PGA", [0.5, 0.1]), ("SA1P0", [0.2, 0.1]), ("SA2P5", [0.01, 1e-4]))
    ]
}
NRML = """<nrml><hazardCurves IMT="SA" saPeriod="{}" investigationTime="1" statistics="mean">
<IMLs>0.1 1</IMLs><hazardCurve><poEs>0.00995016625 0.000099995</poEs></hazardCurve></hazardCurves></nrml>"""


def hazard_of(given):
    return analyses.IDA(records=[RECORD], limit_states=MOAT, intensity="sa", period=2.5, hazard=given).hazard


@pytest.mark.parametrize(
    "text",
    [
        "Sa(2.5 s) (g),annual rate\n0.1,0.01\n1,1e-4\n",
        "PGA (g),SA(2.5) (g),annual rate\n0.3,0.1,0.01\n2,1,1e-4\n",
        json.dumps(USGS),
        NRML.format(2.5),
    ],
    ids=["table", "two measures", "USGS", "NRML"],
)
def test_the_curve_at_the_period_is_taken(tmp_path, text):
    (tmp_path / "site.txt").write_text(text)
    with collecting() as said:
        found = hazard_of(tmp_path / "site.txt")
    assert (*found.spectral_acceleration, *found.annual_rate) == pytest.approx((0.1 * g, g, 0.01, 1e-4))
    assert said == []


@pytest.mark.parametrize(
    "text",
    [
        "PGA (g),annual rate\n0.1,0.01\n1,1e-4\n",
        "SA(1.0) (g),annual rate\n0.1,0.01\n1,1e-4\n",
        NRML.format(1),
    ],
)
def test_a_file_of_another_measure_is_refused(tmp_path, text):
    (tmp_path / "site.txt").write_text(text)
    with pytest.raises(InputError, match=r"hazard: .*give the Sa\(2.5 s\)'s curve"):
        hazard_of(tmp_path / "site.txt")


@pytest.mark.parametrize("header", ["Sa (m/s2)", "Sa(T1) (m/s^2)", "ground motion (m/s²)"])
def test_a_curve_without_a_period_is_taken_with_a_warning(tmp_path, header):
    (tmp_path / "site.csv").write_text(f"{header},annual rate\n1,0.01\n9,1e-4\n", encoding="utf-8")
    with collecting() as said:
        assert hazard_of(tmp_path / "site.csv") == hazard_of([["1 m/s^2", 0.01], ["9 m/s^2", 1e-4]])
    assert "taken to be Sa(2.5 s)" in said[0]


@pytest.mark.parametrize(("levels", "is_doubted"), [([0.02, 0.6], True), (["0.02 g", "0.2 g"], False)])
def test_bare_levels_that_look_like_g_are_warned_of(levels, is_doubted):
    hazard = {"spectral_acceleration": levels, "annual_rate": [0.01, 1e-4]}
    ida = analyses.IDA(records=[RECORD], limit_states=MOAT, intensity="sa", period=2.5, hazard=hazard)
    assert any("hazard.spectral_acceleration" in text for text in doubts_of(LAYER, ida)) == is_doubted


def test_a_curve_of_the_pga_or_of_another_period_is_refused():
    with pytest.raises(InputError, match="it is the hazard of the PGA"):
        hazard_of({"pga": ["0.1 g", "1 g"], "annual_rate": [0.01, 1e-4]})
    with pytest.raises(InputError, match="it is the hazard at 1 s"):
        hazard_of(
            motions.SpectralHazardCurve(period=1, spectral_acceleration=[1, 9], annual_rate=[0.01, 1e-4])
        )

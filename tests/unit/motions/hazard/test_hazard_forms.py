"""What a `hazard` key accepts, and what it refuses by row."""

import json
import math
import pickle

import numpy as np
import pytest
from jsonschema import Draft7Validator

from isobase._core import Spec, collecting
from isobase._core.doubts import doubts
from isobase._core.spec import paths_relative_to
from isobase.errors import InputError
from isobase.motions import HazardCurve
from isobase.motions.hazard.inputs import HazardInput
from isobase.study.schema import _Writer
from isobase.units import g


class Site(Spec):
    hazard: HazardInput | None = None
    name: str = ""


PGA, RATES = ["0.1 g", "0.4 g"], [0.01, 0.0004]
POISSON = [1 - math.exp(-50 * rate) for rate in RATES]
FORMS = {
    "rates": {"pga": PGA, "annual_rate": RATES},
    "one unit": {"pga": [0.1, "0.4"], "units": "g", "annual_rate": RATES},
    "an own unit first": {"pga": [98.0665, "0.4 g"], "units": "gal", "annual_rate": RATES},
    "return periods": {"pga": PGA, "return_period": [100, 2500]},
    "probabilities": {"pga": PGA, "probability": [POISSON[0], f"{100 * POISSON[1]} %"], "years": 50},
    "rows": [["0.1 g", 0.01], ["0.4 g", 0.0004]],
    "falling rows": [["0.4 g", 0.0004], ["0.1 g", 0.01]],
    "tables": [
        {"pga": "0.1 g", "return_period": 100},
        {"pga": "0.4 g", "probability": POISSON[1], "years": 50},
    ],
    "a path": "site.csv",
    "a file's table": {"file": "bare.txt", "units": "g", "quantity": "return_period", "site": 1},
}


def is_valid(value):
    definitions = {}
    schema = _Writer(definitions, partial=False).keys(Site)["hazard"]
    return Draft7Validator({**schema, "definitions": definitions}).is_valid(value)


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_each_form_gives_the_curve_and_is_in_the_schema(form, tmp_path):
    (tmp_path / "site.csv").write_text("PGA (g),annual rate\n0.1,0.01\n0.4,0.0004\n")
    (tmp_path / "bare.txt").write_text("0.1 100\n0.4 2500\n")
    with paths_relative_to(tmp_path), collecting():
        site = Site(hazard=form)
    np.testing.assert_allclose([site.hazard.pga, site.hazard.annual_rate], [[0.1 * g, 0.4 * g], RATES])
    assert is_valid(form)
    assert doubts({"analysis": site}) == []


@pytest.mark.parametrize("form", [5, {"pga": PGA, "rate": RATES}, [["0.1 g"]], {"file": "a", "year": 5}])
def test_the_schema_refuses_slips(form):
    assert not is_valid(form)


def test_a_curve_survives_its_dump_a_copy_and_a_pickle():
    curve = HazardCurve(pga=[0.3, math.pi, 7], annual_rate=[1 / 3, 1e-3, 1e-7])
    site = Site(hazard=curve)
    assert HazardCurve(**curve.inputs()) == curve
    assert Site(**json.loads(json.dumps(site.inputs()))) == Site(**site.model_dump()) == site
    assert site.replace(name="A").hazard == pickle.loads(pickle.dumps(site)).hazard == curve
    assert site.replace({"hazard.pga.2": "8 m/s^2"}).hazard.pga == (0.3, math.pi, 8)


def test_numbers_in_g_that_python_takes_for_si_are_doubted():
    (text,) = doubts({"analysis": Site(hazard=HazardCurve(pga=[0.1, 0.4, 2], annual_rate=[*RATES, 1e-6]))})
    assert 'Did you mean "0.1 g"?' in text


def test_points_that_a_log_scale_cannot_hold_are_left_out_with_a_warning():
    levels = {"pga": [0, 0.01, 0.1, 0.2, 0.4, 2, 3], "units": "g"}
    with collecting() as told:
        curve = Site(hazard={**levels, "probability": [1, 1, 0.5, 0.5, 0.1, 0, 0], "years": 1}).hazard
    np.testing.assert_allclose(curve.annual_rate, -np.log([0.5, 0.5, 0.9]))
    assert told == [
        "hazard: the point at 0 g has a PGA of 0, and is left out.",
        "hazard: the point at 0.01 g has a probability of 1, and is left out.",
        "hazard: the 2 points from 2 g to 3 g have a value of 0, and are left out.",
    ]


@pytest.mark.parametrize(
    ("form", "told"),
    [
        ([["0.1 g", 0.01], [0.4, 4e-4]], 'hazard: row 2: the PGA 0.4 has no unit; write "0.4 g"'),
        ({"pga": ["0.1", "0.4 g"], "annual_rate": RATES}, "row 1: the PGA 0.1 has no unit"),
        (np.array([[0.1, 0.01], [0.4, 4e-4]]), "row 1: the PGA 0.1 has no unit"),
        ([["0.1 g", 0.01], ["0.4 g", 0.02]], "row 2: the hazard curve rises"),
        ({"pga": PGA, "return_period": [475, 50]}, "row 2: the hazard curve rises"),
        ([["0.1 g", 0.01], ["0.2 g", 0], ["0.4 g", 1e-4]], "row 3: the hazard curve rises"),
        ([["0.1 g", 0.01], ["98.0665 gal", 1e-3]], "row 2: the PGA 0.1 g is repeated"),
        ([["0.1 g", 0.01], ["0.4 g", -1e-3]], "row 2: the annual rate is negative"),
        ([["-0.1 g", 0.01], ["0.4 g", 1e-3]], "row 1: the PGA is negative"),
        ({"pga": PGA, "annual_rate": [0.01, math.nan]}, "row 2: annual_rate: .*finite"),
        ([["0.1 m", 0.01], ["0.4 g", True]], "(?s)row 1: pga: 'm' is a unit of length.*row 2: .*not true"),
        ({"pga": PGA, "return_period": [0, 50]}, "row 1: the return period is 0"),
        ({"pga": PGA, "probability": [10, 2], "years": 50}, "row 1: .*above 1; if it is a percentage"),
        ([["0.1 g", 0.01], ["0.4 g", 0]], "row 1: .*at least two usable points, and has 1"),
        ([], "at least two usable points, and has 0"),
        ([["0.1 g", 0.01], ["0.4 g", 0.01]], "row 2: the annual rate is the same at every PGA"),
        ([["0.1 g", 0.01, 3]], "row 1: expected a PGA and its annual rate"),
        ([{"pga": "0.1 g", "anual_rate": 1}], "row 1: anual_rate: unknown key; did you mean 'annual_rate'"),
        ({"pga": PGA, "probability": POISSON}, "give probability and years together"),
        ({"pga": PGA, "annual_rate": RATES, "return_period": [1, 2]}, "give one of annual_rate"),
        ({"pga": PGA, "annual_rate": [0.1]}, "as many annual_rate as pga: there are 1 and 2"),
        ({"fiel": "a.csv"}, "hazard.fiel: unknown key; did you mean 'file'"),
        ("absent.csv", "absent.csv: no such file"),
        (0.4, "expected a hazard curve"),
    ],
)
def test_bad_input_is_refused_with_its_row_and_cause(form, told):
    with pytest.raises(InputError, match=told):
        Site(hazard=form)


@pytest.mark.parametrize(
    ("pga", "rates", "told"),
    [
        (PGA[::-1], RATES, "row 2: the PGA 0.1 g follows 0.4 g"),
        (PGA, RATES[::-1], "row 2: the hazard curve rises"),
        (PGA, [0.01, 0], "annual_rate.1: "),
        (PGA, [0.01, 0.01], "the same at every PGA"),
        (PGA[:1], RATES[:1], "at least two"),
    ],
)
def test_the_class_itself_takes_only_a_curve(pga, rates, told):
    with pytest.raises(InputError, match=told):
        HazardCurve(pga=pga, annual_rate=rates)

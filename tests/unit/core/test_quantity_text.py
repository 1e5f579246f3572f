import contextlib
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from isobase import units
from isobase._core.unit_table import UNITS
from isobase._core.unit_text import si_factor, to_si
from isobase.errors import InputError


@pytest.mark.parametrize(
    ("like", "value", "texts"),
    [
        (
            "g",
            4,
            [
                "400 gal",
                "400Gal",
                "4 m/s2",
                "4 m/s²",
                "4 m/s^2",
                "4 m/s/s",
                "4 m·s⁻²",
                "400 cm/sec**2",
                "4 ms-2",
            ],
        ),
        ("g", 0.4 * 9.80665, ["0.4 g", ".4g", "0,4 g", "0.4 G", "40 %g", "０．４\u3000ｇ", " 0.4\u00a0g "]),
        (
            "m",
            30,
            ["30000mm", "30 000 mm", "30,000.0 mm", "30.000,0 mm", "3e4 mm", "3×10⁴ mm", "30 米", "30"],
        ),
        ("m", -1.5, ["−1.5 m", "-1.500 m", "-1,5 m"]),
        ("", 0.03, ["3 %", "3％", "3 percent", "0.03", "30 ‰"]),
        ("kN/m", 2312e6, ["2312 kN/mm", "2312 KN / mm", "2,312,000 kN/m", "2312 kn/mm"]),
        ("kN", 130e3 * 9.80665, ["130 tf", "130000 kgf"]),
        ("kN*m^2", 5e3, ["5 kN·m2", "5 kN m²", "5 kNm2", "5 kN.m^2", "5 kN-m2", "5 kN·㎡"]),
        ("MPa", 26e6, ["26 N/mm2", "26 Mpa", "26000 kN/(m^2)"]),
        ("deg", math.pi / 6, ["30°", "30 deg", "30º"]),
        ("rad/s", 4 * math.pi, ["2 Hz", "720 deg/s"]),
        ("1/s", 2, ["2 1/s", "2/s", "2 s^-1", "2 s^(-1)"]),
    ],
)
def test_quantities_as_people_type_them(like, value, texts):
    assert {text: to_si(text, like) for text in texts} == pytest.approx(dict.fromkeys(texts, value))


@pytest.mark.parametrize(
    ("text", "like", "told"),
    [
        ("9,262 kN/m", "kN/m", "could mean 9262 or 9.2620"),
        ("1.2.3 m", "m", "not a number"),
        ("24000 kN", "t", "measures a weight"),
        ("400 kN/m", "t/m", "measures a weight"),
        ("130 t", "kN", "tf or kgf"),
        ("130 tons", "t", "metric tonne"),
        ("30 mPa", "MPa", "milli"),
        ("2 1/s", "rad/s", "rad/s"),
        ("3 m", "%", "plain number"),
        ("3 meterz", "m", "did you mean 'meter"),
        ("nan m", "m", "expected a number"),
        ("1e999 m", "m", "too large"),
        *(
            (text, "m", "not a known unit")
            for text in ("1 m**9**9**9", "1/3 m", "6 m + 2 m", "2*3 m", "6 6 m", "5-6 m")
        ),
    ],
)
def test_what_could_be_misread_is_refused(text, like, told):
    with pytest.raises(InputError, match=told):
        to_si(text, like)


def test_unit_sizes_are_pints():
    registry = pytest.importorskip("pint").UnitRegistry()
    theirs = {
        "g": "standard_gravity",
        "gal": "galileo",
        "lbm": "pound",
        "Hz": "turn/s",
        "mrad": "milliradian",
    }
    theirs |= {"tonf": "tf", "psf": "lbf/ft**2", "ksf": "kip/ft**2", "kine": "cm/s"}
    for name in filter(str.isascii, UNITS):
        expected = registry.Quantity(1, theirs.get(name, name)).to_base_units().magnitude
        assert si_factor(name) == pytest.approx(expected, rel=1e-12), name


def test_the_constants_agree_with_the_text():
    for name in set(units.__all__) - {"to_si"}:
        assert getattr(units, name) == pytest.approx(si_factor(name), rel=1e-15)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_any_number_that_python_prints_comes_back(value):
    assert to_si(f"{value!r} m", "m") == value


@settings(max_examples=400)
@given(st.text("0123456789 .,e-+*/^()kNmsg%²·", max_size=20) | st.text(max_size=10))
def test_any_text_gives_a_number_or_our_error(text):
    with contextlib.suppress(InputError):
        assert math.isfinite(to_si("1" + text))

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from isobase import motions
from isobase._core import collecting
from isobase.errors import InputError
from isobase.units import g

SPECTRA = [
    motions.GB50011(intensity=8, level="rare", site="III", group=2),
    motions.GBT51408(alpha_max=0.45, characteristic_period=0.4),
    motions.ASCE7(sds="1 g", sd1="0.6 g", tl=3),
    motions.Eurocode8(ag="0.3 g", ground="D", type=2),
]
TABLE = motions.SpectrumTable(periods=[0, 1, 3], accelerations=[0.4, 1, 0.2], units="g")


@given(st.sampled_from(SPECTRA), st.floats(0, 3.99), st.floats(0, 0.9))
def test_a_spectrum_is_continuous_and_positive(spectrum, period, damping):
    here, next_to = spectrum.acceleration([period, period + 1e-7], damping)
    assert 0 < here == pytest.approx(next_to, rel=1e-4)


@pytest.mark.parametrize(
    ("keys", "alpha_max", "period"),
    [
        ({"intensity": 8, "level": "rare", "site": "II", "group": 2}, 0.90, 0.45),
        ({"intensity": 7.5, "level": "design", "site": "IV", "group": 3}, 0.34, 0.90),
        ({"intensity": "8(0.3g)", "level": "frequent", "site": "I0", "group": 1}, 0.24, 0.20),
        ({"intensity": "8 (0.20 g)", "level": "rare", "characteristic_period": 0.4}, 0.90, 0.40),
        ({"intensity": 9, "level": "rare", "characteristic_period": 0.5}, 1.40, 0.50),
    ],
)
def test_the_chinese_tables_give_the_codes_values(keys, alpha_max, period):
    direct = motions.GB50011(alpha_max=alpha_max, characteristic_period=period)
    assert motions.GB50011(**keys).acceleration([0.15, 2, 5]) == pytest.approx(
        direct.acceleration([0.15, 2, 5])
    )


def test_asce_7s_mce_is_one_and_a_half_times_the_design_over_b():
    found = SPECTRA[2].replace(level="mce").acceleration(2.0, 0.15)
    assert found == pytest.approx(1.5 * 0.6 * g / 2 / 1.35)


def test_a_national_annex_replaces_eurocode_8s_values():
    spectrum = motions.Eurocode8(ag="0.2 g", ground="C", td=3)
    assert spectrum.acceleration(3.0) == pytest.approx(0.2 * g * 1.15 * 2.5 * 0.6 / 3)


def test_beyond_its_last_period_a_code_goes_on_with_a_warning_while_it_is_positive():
    with collecting() as said:
        assert SPECTRA[3].acceleration(8.0) == pytest.approx(SPECTRA[3].acceleration(4.0) / 4)
    assert said == ["The spectrum of Eurocode 8 ends at 4 s. Its last branch is continued to 8 s."]
    with pytest.raises(InputError, match="reaches zero"):
        SPECTRA[0].acceleration(20.0)


def test_a_table_is_linear_and_follows_its_damping_rule():
    assert TABLE.acceleration([0, 2], 0.2) / g == pytest.approx([0.4, 0.6 * np.sqrt(10 / 25)])
    assert TABLE.replace(damping_rule="asce-7", damping=0.1).acceleration(2, 0.2) / g == pytest.approx(0.48)
    with pytest.raises(InputError, match=r"3\.5 s is outside the target's table"):
        TABLE.acceleration([1, 3.5])


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        ("period (s),Sa (g)\n0,0.4\n1,1\n3,0.2\n", {}),
        ("Sa (g);T\n0,4;0\n1;1\n0,2;3\n", {}),
        ("0 0.4\n1 1\n3 0.2\n", {"units": "g"}),
        ("T (s),Sd (m),Sa (g)\n0,0,0.4\n1,0.25,1\n3,0.45,0.2\n", {"units": "g"}),
    ],
)
def test_a_table_is_read_from_a_file(tmp_path, text, keys):
    (tmp_path / "a.csv").write_text(text)
    assert motions.SpectrumTable(file=tmp_path / "a.csv", **keys) == TABLE


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("period,Sa\n0,0.4\n1,1\n", "no unit"),
        ("frequency (Hz),Sa (g)\n1,0.4\n2,1\n", "head its two columns"),
        ("period,Sd (m)\n1,0.4\n2,1\n", "head its two columns"),
        ("period,Sa (g)\n2,0.4\n1,1\n", "must rise"),
    ],
)
def test_a_file_that_is_no_spectrum_is_refused(tmp_path, text, message):
    (tmp_path / "a.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        motions.SpectrumTable(file=tmp_path / "a.csv")


@pytest.mark.parametrize(
    ("kind", "keys", "message"),
    [
        (motions.Eurocode8, {"ag": "0.3 g", "ground": "F"}, "^ground: "),
        (motions.Eurocode8, {"ag": "0.3 g"}, "ground: is missing"),
        (motions.Eurocode8, {"ag": "0.3 g", "ground": "A", "tc": 3}, "must rise"),
        (motions.GB50011, {"alpha_max": 0.9, "site": "V", "group": 1, "level": "rare"}, "^site: "),
        (motions.GB50011, {"alpha_max": 0.9, "site": "II"}, "Missing: group, level"),
        (motions.GB50011, {"alpha_max": 0.9, "intensity": 8, "characteristic_period": 0.4}, "not both"),
        (motions.ASCE7, {"sms": "1.5 g", "sm1": "0.9 g", "tl": 4}, "2/3 of SMS"),
        (motions.GBT51408, {"intensity": 8, "level": "very rare"}, "^level: the very rare"),
        (motions.ASCE7, {"sds": "0.1 g", "sd1": "0.9 g", "tl": 4}, "^tl: "),
    ],
)
def test_bad_keys_are_refused_by_name(kind, keys, message):
    with pytest.raises(InputError, match=message):
        kind(**keys)

"""Every value of ../shared/methods/spectra-checks.json, which outside programs computed."""

import json

import pytest

from isobase import motions, postproc
from isobase.units import g

PRINTED = 5.1e-8  # half of the last of seven decimals
CODES = {
    "gb50011": lambda at: motions.GB50011(alpha_max=at["alpha_max"], characteristic_period=at["Tg"]),
    "gbt51408": lambda at: motions.GBT51408(alpha_max=at["alpha_max"], characteristic_period=at["Tg"]),
    "asce7_two_period": lambda at: motions.ASCE7(sds=at["SDS"] * g, sd1=at["SD1"] * g, tl=at["TL"]),
    "ec8_type1": lambda at: motions.Eurocode8(ag=at["ag_g"] * g, ground=at["ground"]),
    "ec8_type2": lambda at: motions.Eurocode8(ag=at["ag_g"] * g, ground=at["ground"], type=2),
}


@pytest.fixture(scope="module")
def values(shared):
    found = json.loads((shared / "methods" / "spectra-checks.json").read_text(encoding="utf-8"))
    assert set(found) == {*CODES, "el_centro_RSN6", "baker_msa"}
    return found


@pytest.mark.parametrize("code", CODES)
def test_a_codes_ordinates(values, code):
    for at in values[code]["points"]:
        [expected] = (at[key] for key in ("alpha", "Sa_g", "Se_g") if key in at)
        found = CODES[code](at).acceleration(at["T"], at.get("zeta", 0.05)) / g
        assert found == pytest.approx(expected, abs=PRINTED), at


@pytest.mark.parametrize(
    ("key", "of"),
    [
        ("PEER_psa_180_g", lambda pair, periods: motions.response_spectrum(pair.x, periods)),
        ("PEER_psa_270_g", lambda pair, periods: motions.response_spectrum(pair.y, periods)),
        ("RotD50_g_scipy_lsim", lambda pair, periods: pair.spectrum(periods, "rotd50")),
        ("RotD100_g_scipy_lsim", lambda pair, periods: pair.spectrum(periods, "rotd100")),
    ],
)
def test_el_centro_has_the_spectra_of_peer_and_of_scipy(shared, values, key, of):
    given = values["el_centro_RSN6"]
    [pair] = motions.read_pairs(shared / "records" / "components" / "RSN6_*")
    for period, found, expected in zip(given["T_s"], of(pair, given["T_s"]) / g, given[key], strict=True):
        # They read peaks at the samples only, and so may miss up to 1 - cos(π·dt/T) of one.
        missed = (3.1416 * given["dt"] / period) ** 2 / 2 * expected
        assert expected * (1 - 1e-4) - 1e-5 <= found <= expected * (1 + 1e-4) + 1e-5 + missed, period


def test_bakers_fragility_is_that_of_statsmodels(values):
    given = values["baker_msa"]
    curve = postproc.fit_fragility_to_counts(given["IM"], given["collapses"], given["n"], resamples=100)
    assert (curve.median, curve.dispersion) == pytest.approx((given["theta"], given["beta"]), abs=1e-6)

"""The fourth-moment reliability formulas beside Shi and Du's tables and closed forms."""

import math
from collections.abc import Iterator

import scipy

from isobase.postproc import Moments, reliability_index, robustness_index, taylor_moments
from isobase.verification.check import Check

# Tables 4 to 9: (mean, coefficient of variation, skewness, excess kurtosis, β) intact and damaged, and Iβ.
_CASES = {
    "no earthquake": ((3.675, 0.199, 0.696, -0.310, 18.140), (1.733, 0.272, 0.626, -0.455, 10.209), 2.287),
    "random structure": ((3.161, 0.231, 0.681, 0.107, 9.940), (1.450, 0.330, 0.442, -0.448, 5.470), 2.223),
    "random record": ((2.746, 0.171, -0.024, -1.116, 24.255), (1.189, 0.196, 0.015, -0.852, 13.336), 2.222),
    "both random": ((3.073, 0.254, 0.760, 0.217, 9.01), (1.381, 0.361, 0.512, -0.297, 4.73), 2.105),
}
# Table 10: the rows whose index does not follow from their own β.
_MISPRINTED = {"0.4 g": (9.010, 4.730, 2.086), "1.2 g": (3.166, 0.514, 1.352)}


def checks() -> Iterator[Check]:
    yield from _published()
    yield from _closed_forms()


def _published() -> Iterator[Check]:
    source = "Shi and Du, tables 4 to 9"
    for case, (*rows, index) in _CASES.items():
        betas = [reliability_index(Moments(mean, mean * cov, s, k)) for mean, cov, s, k, _ in rows]
        for state, beta, row in zip(("intact", "damaged"), betas, rows, strict=True):
            yield Check(
                name=f"β {state}, {case}", found=beta, expected=row[-1], source=source, tolerance=0.01
            )
        found = robustness_index(*betas) or math.nan
        yield Check(
            name=f"robustness index, {case}", found=found, expected=index, source=source, tolerance=0.01
        )
    for pga, (intact, damaged, printed) in _MISPRINTED.items():
        yield Check(
            name=f"robustness index at {pga}, from the published β",
            found=robustness_index(intact, damaged) or math.nan,
            expected=printed,
            source="Shi and Du, table 10",
            tolerance=0.001,  # both sides are published figures, to four digits
            disagreement="The printed index does not follow from the two β printed beside it.",
        )


def _closed_forms() -> Iterator[Check]:
    gamma = scipy.special.gamma
    std = math.sqrt(gamma(0.75) / gamma(0.25))
    yield Check(
        name="β of the density exp(-(Z - 4)⁴)",
        found=reliability_index(Moments(4, std, 0, 0.25 / std**4 - 3)),
        expected=float(-scipy.special.ndtri(scipy.special.gammaincc(0.25, 4**4) / 2)),
        source="incomplete gamma function",
        tolerance=1e-5,
    )
    yield Check(
        name="β of heavy symmetric tails, by the Pearson density",
        found=reliability_index(Moments(6, math.sqrt(10 / 8), 0, 1)),
        expected=float(-scipy.special.ndtri(scipy.special.stdtr(10, -6))),
        source="Student's t with 10 degrees of freedom",
        tolerance=1e-6,
    )
    yield Check(
        name="σ of a product of two variables, by Taylor expansion",
        found=taylor_moments(lambda x, y: x * y, [Moments(10, 1), Moments(5, 1)]).std,
        expected=math.sqrt(10**2 + 5**2 + 1),
        source="variance of a product of independent variables",
        tolerance=1e-6,
    )

"""What a header or a label says of a hazard curve: its intensity measure, its quantity and its years."""

import re
from collections.abc import Iterable
from pathlib import Path

from isobase._core.number_text import plain
from isobase.motions.hazard.points import Quantity

PGA = "PGA"


def _words(latin: str, chinese: str = "(?!)") -> re.Pattern[str]:
    """Unlike \\b, these bounds take an underscore or a digit for the end of a word."""
    return re.compile(rf"(?<![a-z])(?:{latin.replace(' ', '[ _-]*')})(?![a-z])|{chinese}", re.IGNORECASE)


_PGA = _words(
    r"pga|pha|peak (?:ground |horizontal )*acc(?:el(?:eration)?)?|a max|sa\(0(?:\.0*)?\s*s?\)",
    "峰值加速度|加速度峰值|地[面表]最大加速度",
)
_OTHER_MEASURE = _words(
    r"(?:p|avg)? sa(?: ?\([^()]*\)|\d+p\d+|[\d._]*\d)?|pg[vd]|cav|mmi|arias|spectral acc\w*"
    r"|peak (?:ground )?(?:velocity|displacement)",
    "反应谱|谱加速度|峰值速度|峰值位移|烈度",
)
_SPECTRAL = _words(r"p?sa|spectral acc\w*", "反应谱|谱加速度")
_ANY_MEASURE = _words(
    r"ground motions?|iml?s?|intensity(?: measure)?|acc(?:el(?:eration)?)?|ag", "加速度|地震动"
)
_QUANTITIES: dict[Quantity, re.Pattern[str]] = {
    "return_period": _words(
        r"return periods?|recurrence interval|m?rp|t r|mri", "重现期|重現期|回归期|回歸期"
    ),
    "probability": _words(r"(?:exceed[ae]nce)?prob(?:ability)?|a?poes?|aep|a?pe", "概率|機率"),
    "annual_rate": _words(
        r"(?:annual)?(?:exceed[ae]nce)?(?:rates?|freq(?:uency)?)|lambda|λ|mafe?|afo?e|mare?",
        "超越率|发生率|频率|頻率",
    ),
}
_ONE_YEAR = _words(r"annual(?:ly)?|yearly|per year|apoe|aep|ape", "(?<![a-z十百])年(?:平均)?超越")
_YEARS = re.compile(r"(\d+(?:\.\d+)?)[ _-]*(?:(?:years?|yrs?|y|a)(?![a-z])|年)", re.IGNORECASE)
_PER_YEAR = re.compile(r"(?<![\d.])1\s*/|(?<=[a-z年])\^?-1(?!\d)", re.IGNORECASE)
_SCALED = _words(r"months?|days?|ka|kyr|hz|log|ln|non exceed\w*", r"[\d‰月天千万]")
_MEAN = _words("mean|total", "均值|平均")
_IN_PATH = re.compile(r"PGA|PG[VD]|SA[(_]?\d.*", re.IGNORECASE)


def measure_in(text: str) -> str | None:
    """`PGA`, or another intensity measure as it is written."""
    text = plain(text)
    other = _OTHER_MEASURE.search(_PGA.sub("", text))
    return other[0].strip(" _-") if other else PGA if _PGA.search(text) else None


def is_spectral(measure: str | None) -> bool:
    return bool(measure and _SPECTRAL.search(measure) and "avg" not in measure.lower())


def period_of(measure: str) -> float | None:
    """Of a spectral acceleration, from "SA(2.5)", "SA2P5" or "2.50 Second Spectral Acceleration"."""
    text = re.sub(r"(?i)/\s*s(ec)?\W{0,2}2|\bT_?1\b", "", plain(measure))  # a unit, and a period's symbol
    found = re.search(r"(?<![\d.])(\d+(?:[.p_]\d+)?)(?![\d.]|\s*%)", text, re.IGNORECASE)
    return float(re.sub("(?i)[p_]", ".", found[1])) if found else None


def unit_of_level(header: str, bracketed: str | None) -> str | None:
    """In "Sa(2.5 s) (g)" only the last brackets hold a unit, and in "Sa(2.5 s)" none do."""
    if not (bracketed and is_spectral(measure_in(header))):
        return bracketed
    last = re.split(r"[(\[,]", bracketed)[-1].strip()
    return None if re.match(r"[\d.]|T", last) else last


def measure_among(texts: Iterable[str]) -> str | None:
    """PGA only if no text names another."""
    found = [measure for text in texts if (measure := measure_in(text))]
    return next((each for each in found if each != PGA), PGA if found else None)


def measure_of_path(path: Path) -> str | None:
    """From the file's name, or from a folder such as nshmp-haz's SA1P0."""
    folders = [name for name in path.absolute().parts[-4:-1] if _IN_PATH.fullmatch(name)]
    return measure_in(path.name) or (measure_in(folders[-1]) if folders else None)


def is_level(header: str) -> bool:
    """Whether it heads the levels of some intensity measure."""
    return not quantity_in(header) and bool(measure_in(header) or _ANY_MEASURE.search(plain(header)))


def quantity_in(header: str) -> Quantity | None:
    return next((name for name, words in _QUANTITIES.items() if words.search(plain(header))), None)


def years_in(header: str) -> float | None:
    """The time over which a probability is taken."""
    found = _YEARS.search(plain(header))
    return float(found[1]) if found else 1.0 if _ONE_YEAR.search(header) else None


def may_be_scaled(header: str) -> bool:
    """Whether it has a factor such as 10⁻⁴, or another time than the year."""
    text = plain(header)
    if quantity_in(header) == "probability":
        text = _YEARS.sub("", text, count=1)
    return bool(_SCALED.search(_PER_YEAR.sub("", text)))


def is_mean(label: str) -> bool:
    return bool(_MEAN.search(label))

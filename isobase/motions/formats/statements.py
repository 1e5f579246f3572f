"""What the free text of a header states, in English or Chinese. Where it says two things, it states none."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from isobase.motions.formats.acceleration_units import UNIT, plain, unit_size
from isobase.motions.formats.directions import direction_in_text, direction_of, direction_of_heading
from isobase.motions.formats.numbers import NUMBER, find, number
from isobase.motions.formats.trace import Peak, not_acceleration
from isobase.motions.record import Direction

ACCELERATION = re.compile(r"(?<![a-z])acc(?!or|ur|ou|es)|aceler|ivme|beschleunigung|加速度")
_IS = r"""(?:[ \t:=,;"'为是]|\bof\b|\bis\b|\bare\b){0,80}"""
_BRACKETED = r"(?: ?[(\[/] ?(?P<bracketed>[^\s()\[\]:=,;]{1,12}) ?[)\]]?)?"
_VALUE = rf"{_BRACKETED}{_IS}(?P<value>{NUMBER})"
_STEP = re.compile(
    r"(?:(?<![a-z])(?:d_?t|delta[ _]?t?|δt|(?:time|sampl\w+)[ _-]?(?:step|interval|increment|period)"
    r"|(?:time ?)?step(?: size)?|intervals?|spaced at|(?:intervalo|paso) de (?:muestreo|tiempo)"
    r"|passo(?: di campionamento)?|pas de temps|zeitschritt)"
    r"|间隔|間隔|步长|步距|采样周期|時間刻み)(?:_s|_sec)?"
    rf"{_VALUE}(?![\d.]*/) ?(?P<after>ms|millis|毫秒)?"
)
_RATE = re.compile(
    r"(?:sampl\w+[ _-]?(?:rate|freq\w*)|(?<![a-z])(?:fs|(?:sps|samples per sec\w*)(?= *[:=]))|采样频?率"
    r"|frecuencia de muestreo|frequenza di campionamento|abtastrate|サンプリング周波数)(?:_hz)?"
    rf"{_VALUE}(?![\d.]* ?[ksm](?!am|ps|ue))"
)
_RATE_BEFORE_UNIT = re.compile(
    r"(?<![\w.])(?P<value>\d+(?:\.\d+)?) ?"
    r"(?:sps|(?:samples|pts|points) ?(?:/|per) ?s(?:ec(?:ond)?)?)(?![a-z])"
)
_COUNTS = (
    rf"(?:npts|ndata|(?:no\.?|number) of (?:data )?(?:points|samples|data|values)|点数){_IS}(\d+)",
    r"(?<![\d.])(\d+) +(?:data )?(?:points|samples)(?! ?(?:/|per|a line|each))",
)
_PEAK = re.compile(
    r"(?:(?<![a-z])(?:pga|amax|peak|(?:peak|max\.?|maximum) (?:ground )?(?:acc[a-z]*\.?|value))"
    rf"|峰值加速度|最大加速度|(?:加速度)?峰值|最大值){_VALUE} {{0,9}}(?P<after>{UNIT})?"
)
# "2688 0.020 341.700(10F8.3)": the count, step and peak of the classic Japanese and Chinese listings.
_LISTING = re.compile(rf"(?<![\d.])(\d+) +0?\.0\d+ +({NUMBER}) *\(\d+f\d")
_COMPONENT = re.compile(
    r"(?:(?:(?<![a-z])(?:comp(?:onente?)?|direction|dir|chan *\d+)\b|方向|分量)[ .:=：,\t]+"
    r"|(?:(?<![a-z])(?:orient\w+|direcci.n|direzione|composante|komponente|richtung|bileşen|axis"
    r"|chan(?:nel)?(?:[ _]?code)?|canale?|stream|kcmpnm)|成分)[ \t]*[:=：,;\t][ \t]*)"
    r"""["'+]?(?P<label>\w[\w/-]*)"""
    r"|\b[a-z\d]{1,2}(?P<mark>[._])[a-z\d]{1,5}(?P=mark)[a-z\d-]{0,2}(?P=mark)(?P<channel>[a-z]{2}[a-z\d])\b",
    re.IGNORECASE,
)
_UNIT_WORD = rf"(?:units?|单位|單位|単位)(?: of acc\w*)?{_IS}(?:in )?[(\[]?"
_OWN_VALUE = re.compile(r"[)\]] *[:=] *[-+]?\.?\d")
_SECONDS = r"(?:s|secs?|秒)"
_OTHER_QUANTITIES = {
    "a spectrum": r"spectr[aeu]|(?<![a-z])(?:period|freq|p?s[avd](?![a-z]))|周期|频率|谱",
    "velocity": rf"(?<![a-z])vel(?:oc|(?![a-z]))|(?<!加)速度|[(\[](?:(?:[cmnuμ]?m|in)/{_SECONDS}|kine)[)\]]",
    "displacement": r"(?<![a-z])dis(?:pl|p?(?![a-z]))|位移|[(\[](?:[cmnuμ]?m|in)[)\]]",
}
_OTHER_UNITS = {
    "velocity": rf"{_UNIT_WORD}(?:[cm]?m|in)/{_SECONDS}(?! ?[/^*2]|\w)",
    "displacement": rf"{_UNIT_WORD}[cm]?m[)\]]? *$",
}
# As a title has them, and not as a figure's name: "peak velocity", "velocity: 300".
_TITLE = r"(?<!peak )(?<!wave )(?<!max )(?<!initial )%s(?! *[:=(\d])"
_TITLES = {
    "velocity": _TITLE % "velocity" + "|(?<![加值波大])速度(?!峰值)",
    "displacement": _TITLE % "displacement" + "|(?<![值大])位移(?!峰值)",
}


@dataclass(frozen=True)
class Statements:
    unit: float | None
    dt: float | None
    count: float | None
    peak: Peak | None
    component: str
    direction: Direction
    other_quantity: str | None
    mentions_spectrum: bool

    @classmethod
    def in_header(cls, header: str) -> "Statements":
        text = re.sub(r"(?<![\d.,])0,(?=\d)", "0.", plain(header))
        listing = _LISTING.search(text)
        counts = [find(pattern, text) for pattern in _COUNTS] + [listing[1] if listing else ""]
        label = _component(header)
        unit = _unit(_PEAK.sub(" ", text))
        return cls(
            unit=unit,
            # A bare "200 sps" may be the recorder's, from before processing.
            dt=_only(list(_steps(text)) or _steps_of_rates(_RATE_BEFORE_UNIT, text)),
            count=next(filter(None, map(number, filter(None, counts))), None),
            peak=_peak(text) or Peak.printed(listing[2] if listing else ""),
            component=label,
            direction=direction_of(label) if label else direction_in_text(header),
            other_quantity=None if unit else _other_quantity(_PEAK.sub(" ", text)),
            mentions_spectrum=bool(re.search("spectr[aeu]|谱", text)),
        )


def _component(header: str) -> str:
    """The first label that tells a direction. Words come first, as a vertical may have the azimuth 0."""
    labels = (match["label"] or match["channel"] for match in _COMPONENT.finditer(header))
    label = min(
        (each for each in labels if direction_of_heading(each) != "unknown"), key=str.isdigit, default=""
    )
    return "" if not label.strip("0") and direction_in_text(header) == "vertical" else label


def _other_quantity(text: str) -> str | None:
    signs = [*_OTHER_UNITS.items(), *([] if ACCELERATION.search(text) else _TITLES.items())]
    return next((name for name, pattern in signs if re.search(pattern, text, re.MULTILINE)), None)


def other_quantity_in(label: str) -> str | None:
    """What a column's label says that it holds, if that is not an acceleration history."""
    text = plain(label)
    return next((name for name, pattern in _OTHER_QUANTITIES.items() if re.search(pattern, text)), None)


def refuse_other_quantity(label: str) -> None:
    if other := other_quantity_in(label):
        raise not_acceleration(other)


def unit_of_label(label: str) -> float | None:
    """From "Acc (g)", "acc_gal" or "a/g". A multiple such as "(0.1 gal)" is not taken for its unit."""
    text = re.sub(r"^(a|acc\w*|加速度|[nsewudxyz-]{1,3}) ?/", r"\1 ", plain(label))
    return None if re.search(rf"[(\[] ?[x×*]? ?[\d.]|\d ?{UNIT}", text) else unit_size(text)


def _only(values: Iterable[float | None]) -> float | None:
    distinct = {float(f"{value:.12g}") for value in values if value}
    return distinct.pop() if len(distinct) == 1 else None


def _steps(text: str) -> Iterable[float]:
    for match in _STEP.finditer(text):
        if match["after"] or match["bracketed"] in ("ms", "msec", "毫秒"):
            yield number(match["value"]) / 1e3
        elif number(match["value"]) < 1:  # "step 1" is no time step
            yield number(match["value"])
    yield from _steps_of_rates(_RATE, text)


def _steps_of_rates(pattern: re.Pattern[str], text: str) -> Iterable[float]:
    return (1 / rate for match in pattern.finditer(text) if (rate := number(match["value"])) > 1)


def _unit(text: str) -> float | None:
    """A unit beside a number belongs to that number, and a lone g may be an initial."""
    declared, mentioned = [], []
    for match in re.finditer(UNIT, text):
        before = text[max(0, match.start() - 120) : match.start()].rpartition("\n")[2]
        is_bracketed = before.endswith(("(", "[")) and text.startswith((")", "]"), match.end())
        if re.search(rf"{_UNIT_WORD}$", before):
            declared.append(unit_size(match[0]))
        elif _OWN_VALUE.match(text, match.end()):
            continue
        elif match[0] in ("g", "mg", "伽"):
            if is_bracketed or re.search(r"(?:\bin |(?:acc[a-z]*|加速度)[ _:,]+)$", before):
                mentioned.append(unit_size(match[0]))
        elif not re.search(r"\d[ )]*$", before):
            mentioned.append(unit_size(match[0]))
    return _only(declared or mentioned)


def _peak(text: str) -> Peak | None:
    match = _PEAK.search(text)
    return (
        Peak.printed(match["value"], unit_size(match["after"] or match["bracketed"] or "")) if match else None
    )

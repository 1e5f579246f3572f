"""Whether a component is horizontal or vertical, from its label, its header or its file's name."""

import re

from isobase.motions.formats.acceleration_units import UNIT, plain
from isobase.motions.record import Direction


def _word(choices: str) -> str:
    return rf"(?<![a-z])(?:{choices})(?![a-z])"


_CHANNEL = r"(?:[bhes][hngl]|[cdfl][nh]|[cdeh]p)"  # the band and instrument letters of a SEED channel code
_ACC = r"(?:a|acc(?:el(?:eration)?)?)?"
_VERTICAL = (
    _word(rf"u[-/]?d|up-down|dwn|vert(?:i[ck]al[ei]?)?|vrt|düşey|dusey|{_CHANNEL}z") + "|竖|豎|垂直|上下|鉛直"
)
_HORIZONTAL = _word(r"n-?s|e-?w|horiz\w*|orizz\w*|yatay") + "|南北|东西|東西|水平|[主次]方向"

_VERTICAL_LABEL = re.compile(
    rf"{_VERTICAL}|(?<![a-z])u[\W\d]*$|"
    + _word(rf"up(?:wards?|down)?|down|dn|ver|{_ACC}(?:[vz]|ud)|(?:[vz]|ud){_ACC}|accu|[bhe][nl]u")
)
_HORIZONTAL_LABEL = re.compile(
    rf"{_HORIZONTAL}|^(?:[0-2]?\d?\d|3[0-5]\d|360)(?:\.\d+)?(?: ?(?:deg\w*|°))?$|"
    + _word(rf"s-?n|w-?e|[swltrh]|{_ACC}(?:[xyne]|ns|ew)|(?:[xy]|ns|ew){_ACC}|f[np]|{_CHANNEL}[enrt12]")
    + "|"
    + _word(r"north|south|east|west|norte|sur|o?este|nord|sud|ovest|radial|long\w*|tran\w*")
)
# In prose and in names, "up" and lone letters count only where a component would stand.
_VERTICAL_TEXT = re.compile(rf"{_VERTICAL}|[-(,_] ?(?:up|down|v|z) ?(?:\)|$)|\(\w+up\)", re.MULTILINE)
_VERTICAL_NAME = re.compile(rf"{_VERTICAL}|{_word('up')}|(?<![a-z])(?:[uvz]|ver|down|dn)$")
_VERTICAL_CODE = re.compile(
    r"(?:DWN|VRT)(?![A-Za-z])|^RSN\d+_.*(?:(?:UP|UD\d?|VER)(?![A-Za-z.])|(?:Z|-V\d)$)"
)


def direction_of(label: str) -> Direction:
    text = re.sub(UNIT, "", plain(label)).strip(" ()[]")
    if _VERTICAL_LABEL.search(text):
        return "vertical"
    return "horizontal" if _HORIZONTAL_LABEL.search(text) else "unknown"


def direction_of_heading(label: str) -> Direction:
    """In a heading or a channel's name, a lone digit from 1 counts the channels and is no azimuth."""
    return "unknown" if re.fullmatch(r"[1-9](?: ?[(\[].*)?", label) else direction_of(label)


def is_channel_code(label: str) -> bool:
    return bool(re.fullmatch(rf"{_CHANNEL}[enzrt123]", plain(label)))


def direction_in_text(header: str) -> Direction:
    """Prose can show that a record is vertical. It is too weak to overrule a file's name."""
    text = "\n".join(line.rstrip(' \t,;"') for line in plain(header).split("\n"))
    return "vertical" if _VERTICAL_TEXT.search(text) and not re.search(_HORIZONTAL, text) else "unknown"


def is_named_vertical(file_name: str) -> bool:
    """For files that label no component: RSN6_ELC-UP.csv, kobe_vertical.txt, AOM008.UD."""
    stem = re.sub(r"(?i)(?:[._-](?:acc\w*|cor|unc\w*)){0,2}\.[a-z][a-z\d]{2,3}$", "", file_name)
    is_vertical = _VERTICAL_NAME.search(plain(stem)) or re.search(_VERTICAL, plain(file_name))
    return bool(is_vertical or _VERTICAL_CODE.search(stem))

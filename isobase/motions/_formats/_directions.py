"""Whether a component is horizontal or vertical, from its label or its file's name."""

import re

from isobase.motions._formats._acceleration_units import plain
from isobase.motions._record import Direction

_CHANNEL = r"[bhesc][hngl]"  # the band and instrument letters of a SEED channel code
_VERTICAL_WORDS = r"up|u-?d|down|dwn|dn|vert(?:ical[ei]?)?|ver|vrt|düşey|dusey"
_VERTICAL = re.compile(
    rf"(?<![a-z])(?:{_VERTICAL_WORDS}|[uvz]|a(?:cc(?:el)?)?[vz]|{_CHANNEL}z)(?![a-z])|竖|豎|垂直|上下|鉛直"
)
_HORIZONTAL = re.compile(
    r"(?<![a-z])(?:n-?s|e-?w|s-?n|w-?e|[nsewxyltrh]|a(?:cc(?:el)?)?[xy]|f[np]|north|south|east|west|hor\w*"
    rf"|long\w*|tran\w*|ln|tr|{_CHANNEL}[en12])(?![a-z])|^\d{{1,3}}(?: ?deg\w*)?$|南北|东西|東西|水平"
)
# In a name, a lone letter counts only at the end, and "v2" is a version or a format.
_VERTICAL_NAME = re.compile(
    rf"(?<![a-z])(?:up|u-?d|dwn|vert(?:ical)?|vrt|{_CHANNEL}z)(?![a-z])"
    r"|(?<![a-z])(?:[uvz]|ver|down|dn)$|(?:-up|ud[12]?|dwn)$|竖|豎|垂直|上下|鉛直"
)
_CAPITALS_ENDING = re.compile(r"[A-Za-z\d]{3}(?:UP|VER|VRT)$|^RSN\d+_.*(?:Z|-V\d)$")


def direction_of(label: str) -> Direction:
    text = plain(label).strip()
    if _VERTICAL.search(text):
        return "vertical"
    return "horizontal" if _HORIZONTAL.search(text) else "unknown"


def is_named_vertical(file_name: str) -> bool:
    """For files that label no component: RSN6_ELC-UP.csv, kobe_vertical.txt, AOM008.UD."""
    stem = re.sub(r"(?i)(?:[._-]acc\w*)?\.[a-z][a-z\d]{2,3}$", "", file_name)
    endings = (stem, file_name)
    return any(_VERTICAL_NAME.search(plain(text).replace("mud", "")) for text in endings) or bool(
        _CAPITALS_ENDING.search(stem)
    )

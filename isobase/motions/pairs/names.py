"""What a file's name and a component's label tell of the recording and the axis."""

import re
from collections.abc import Iterator
from typing import NamedTuple

_SKEW = 10.0  # degrees by which two horizontals may miss a right angle
_COMPASS = {"n": 0, "s": 0, "ns": 0, "sn": 0, "north": 0, "south": 0}
_COMPASS |= {"e": 90, "w": 90, "ew": 90, "we": 90, "east": 90, "west": 90}
_FRAMES = (
    (("x",), ("y",)),
    (("l", "ln", "long", "longitudinal", "r", "radial"), ("t", "tr", "tran", "trans", "transverse")),
    (("h1", "h3"), ("h2",)),
    (("fn",), ("fp",)),
    (("南北",), ("东西", "東西")),
    (("主方向",), ("次方向",)),
)
_VERTICAL = "up|ud|u-d|u|dwn|down|dn|vertical|vert|ver|vrt|v|z|竖向|竖直|垂直|上下"
_WORDS = "|".join(
    sorted([*_COMPASS, *(w for frame in _FRAMES for side in frame for w in side)], key=len)[::-1]
)
# Each match is a part of a name that may stand for the component.
_TOKENS = (
    re.compile(rf"(?<![a-z])(?:{_WORDS}|n-s|e-w|{_VERTICAL})(?![a-z])"),
    re.compile(r"(?:(?<=(?<![a-z])[bhes][hngl]))[enz123](?![a-z\d])"),  # the last letter of a SEED channel
    re.compile(r"(?<=[a-z\d])(?:ns|ew|ud|up|dwn|[xyzenltv])(?=(?:\.[a-z]\w*)*$)"),
    re.compile(r"(?<=_)(?:ns|we|ew|up)(?=[cx]\.)|(?<![a-z])[ns]\d\d?[ew](?![a-z])"),
)
_AZIMUTH = re.compile(r"(?:[0-2]\d\d|3[0-5]\d|360)(?!\d)|(?<![a-z\d])\d\d?(?![a-z\d])")
_CHANNEL = re.compile(r"(?<=chan)[ _-]?\d+|(?<=\d)[a-c](?=(?:_[a-z])?\.smc$)|\d(?=\.[a-z]\w*$)")


class Axis(NamedTuple):
    """An angle in plan. Only those of one `frame` can be compared."""

    frame: str
    angle: float


def axis_of(label: str) -> Axis | None:
    """From a header's label or a part of a name, such as "270", "N-S", "S80W" or "HNE"."""
    word = re.sub(r"[\s_-]|deg\w*|°", "", label.lower())
    word = re.sub(r"^[bhes][hngl](?=[en123]$)", lambda found: "h" * word[-1].isdigit(), word)
    if re.fullmatch(r"\d{1,3}(\.\d+)?", word) and float(word) <= 360:
        return Axis("compass", float(word))
    if bearing := re.fullmatch(r"([ns])(\d\d?)([ew])", word):
        return Axis("compass", float(bearing[2]) * (1 if bearing[1] + bearing[3] in ("ne", "sw") else -1))
    if word in _COMPASS:
        return Axis("compass", _COMPASS[word])
    sides = (Axis(frame[0][0], 90 * at) for frame in _FRAMES for at, side in enumerate(frame) if word in side)
    return next(sides, None)


def at_right_angles(first: Axis | None, second: Axis | None) -> bool | None:
    """None if the two do not tell."""
    if first is None or second is None or first.frame != second.frame:
        return None
    return abs((first.angle - second.angle) % 180 - 90) <= _SKEW


def record_number(label: str) -> str | None:
    """PEER's record sequence number, with the database that it counts in."""
    found = re.match(r"(?i)(nga[a-z]*?)?_?rsn_?(\d+)(?!\d)", label.rpartition("/")[2])
    return f"{(found[1] or '').lower()}{int(found[2])}" if found else None


class Split(NamedTuple):
    """A name, read as a recording and its component. A bare number may also be a station's, or a count."""

    recording: str
    axis: Axis | None
    is_number: bool = False


def splits(label: str) -> Iterator[Split]:
    name = label.lower()
    for found in (each for pattern in (*_TOKENS, _AZIMUTH) for each in pattern.finditer(name)):
        is_seed = found.re is _TOKENS[1]
        rest = f"{name[: found.start()].rstrip('_- ')}*{name[found.end() :].lstrip('_- ')}"
        yield Split(rest, axis_of(name[found.start() - 2 * is_seed : found.end()]), found.re is _AZIMUTH)


def without_channel(label: str) -> str | None:
    """The rest of a name that only counts an instrument's channels."""
    return _CHANNEL.sub("<channel>", label.lower()) if _CHANNEL.search(label.lower()) else None


def common_name(first: str, second: str) -> str:
    """What two files' names share at their start, up to a separator."""
    shared = next((first[:at] for at, (a, b) in enumerate(zip(first, second, strict=False)) if a != b), first)
    if shared[-1:].isdigit() and (azimuth := re.search(r"\d{3}(?!\d)", first[max(len(shared) - 2, 0) :])):
        shared = shared[: max(len(shared) - 2, 0) + azimuth.start()]
    shared = re.sub(r"(?<=[_.-])[A-Za-z]{1,2}$", "", shared).rstrip("_-. (/") or first  # the F of FN and FP
    sensor = re.search(
        r"(?i)\.(?:ns|ew)([12])$", first
    )  # KiK-net's is 1 in the borehole, and 2 at the surface
    return f"{shared}, sensor {sensor[1]}" if sensor else shared

"""Advice on a recorder's own files, and on other binary files that are not read."""

import re

import numpy as np

from isobase._core import Array
from isobase.errors import InputError

_SAVE = '.write("record.txt", "SLIST")'
_GIVE_UNIT = "then give the unit m/s^2 for record.txt"
RESPONSE_REMOVAL = (
    "convert it with ObsPy and a StationXML file whose codes match its own: "
    f'obspy.read(FILE).remove_response(obspy.read_inventory("station.xml"), output="ACC"){_SAVE}'
)
CONVERSION = f"{RESPONSE_REMOVAL}, {_GIVE_UNIT}"
UNKNOWN_BINARY = f"it is not text, a workbook or a SAC file. If it is a recorder's own file, {CONVERSION}"
_UNPACK = "unpack it first, or pack its files as a zip"
_SIGNATURES = (
    (rb"[\d \0]{6}[DRQM][ \0][\w \0]{12}.?[\x07\x08]|MS\x03", "a miniSEED file", CONVERSION),
    (rb"\d{6}V[ *]0(?:05|08|1[01])", "a SEED volume", CONVERSION),
    (rb"(?:[^\n]{0,100}\n){0,12}WID[12] ", "a GSE file", CONVERSION),
    (
        rb"K[\0\1]\x01.\0\0\0\x01.{8}KMI",
        "a Kinemetrics EVT file",
        f'convert it with ObsPy: obspy.read(FILE, apply_calib=True).detrend("demean"){_SAVE}, {_GIVE_UNIT}',
    ),
    (rb"\x1f\x8b\x08|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|.{257}ustar", "an archive", _UNPACK),
    (rb"MATLAB \d\.\d MAT-file|\x93NUMPY|\x89HDF", "a file of arrays", "save the record from it as CSV"),
)
_ENOUGH_TO_JUDGE = 20


def refuse_known_binary(content: bytes) -> None:
    for signature, kind, advice in _SIGNATURES:
        if re.match(signature, content, re.DOTALL):
            raise InputError(f"it is {kind}, which is not read; {advice}")


def channel_doubts(channel: str, values: Array) -> tuple[str, ...]:
    """Signs that a trace which does not state its quantity is not yet acceleration."""
    if len(values) >= _ENOUGH_TO_JUDGE and values.any() and np.all(values % 1 == 0):
        return ("its samples are whole numbers, as a recorder's raw counts are; check the unit",)
    if re.fullmatch(r"[A-Z][HP][A-Z\d]", channel):
        return (f"{channel} is a seismometer's channel; check that it was converted from velocity",)
    return ()

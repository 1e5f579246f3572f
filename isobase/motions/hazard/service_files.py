"""Hazard curves as web services answer: the USGS's JSON, and the NRML of OpenQuake and EFEHR."""

import json
from collections.abc import Iterator
from functools import partial
from typing import Any
from xml.etree import ElementTree

from isobase._io.table_layout import Column
from isobase._io.text import naming
from isobase.errors import InputError
from isobase.motions.hazard import labels
from isobase.motions.hazard.options import HazardFile, Offer
from isobase.motions.hazard.points import Point, Quantity


def service_offers(text: str, source: str, given: HazardFile) -> list[Offer] | None:
    """None if the text is neither JSON nor XML."""
    text = text.strip()
    is_json = text.startswith("{") or '"response":' in text
    if not (is_json or text.startswith("<")):
        return None
    try:
        return list((_usgs if is_json else _nrml)(text, source, given))
    except json.JSONDecodeError as error:
        fault = f"line {error.lineno}: the JSON is damaged or cut short; download it again"
    except ElementTree.ParseError as error:
        fault = f"line {error.position[0]}: the XML is damaged or cut short; download it again"
    except (LookupError, TypeError, AttributeError, ValueError, RecursionError):
        layout = "a hazard curve of the USGS's web service" if is_json else "a hazard curve in NRML"
        fault = f"it is not {layout}; download the curve again, or give a table of PGA and annual rate"
    raise InputError(fault)


def _usgs(text: str, source: str, given: HazardFile) -> Iterator[Offer]:
    """Each version of the service has its own keys."""
    for curves in _flat(json.loads(text)["response"]):
        about = {key.lower(): value for key, value in {**curves.get("metadata", {}), **curves}.items()}
        for group in (about | each for each in about.get("hazardcurves", [{}])):
            imt = group["imt"]["value"] if isinstance(group["imt"], dict) else group["imt"]
            unit = Column.from_header(group.get("xlabel", "")).unit or "g"
            for curve in _flat(group["data"]):
                pairs = curve.get("values", curve)
                levels = pairs.get("xs") or group.get("xvalues") or group["xvals"]
                rates = pairs.get("ys") or curve.get("yvalues") or curve["yvals"]
                yield Offer(
                    partial(_points, source, given, [*levels], [*rates], unit, "annual_rate", None),
                    labels.measure_in(imt) or imt,
                    str(curve.get("component", "")),
                    str(group.get("siteclass", "")),
                    tuple(float(group[key]) for key in ("longitude", "latitude") if "latitude" in group),
                )


def _flat(value: Any) -> list[Any]:
    return [each for part in value for each in _flat(part)] if isinstance(value, list) else [value]


def _nrml(text: str, source: str, given: HazardFile) -> Iterator[Offer]:
    """Versions 0.4 and 0.5, and 0.3 as EFEHR writes it."""
    if "<!DOCTYPE" in text.upper():  # a web page, or entities that could expand without end
        raise ValueError
    root = ElementTree.fromstring(text)
    settings = {key: value for each in root.findall(".//{*}hazardProcessing") for key, value in each.items()}
    for group in (*root.findall(".//{*}hazardCurves"), *root.findall(".//{*}hazardCurveField")):
        levels = (group.findall(".//{*}IMLs") or group.findall(".//{*}IML"))[0]
        about = {**settings, **group.attrib, **levels.attrib}
        measure = about["IMT"] + (
            f"({about['saPeriod']})" if about["IMT"] == "SA" and "saPeriod" in about else ""
        )
        time = about.get("investigationTime") or about.get("investigationTimeSpan")
        statistic = about.get("statistics") or about.get("gsimTreePath", "")
        if statistic == "quantile":
            statistic += f"-{about['quantileValue']}"
        for site in group.findall("{*}HCNode") or group.findall("{*}hazardCurve"):
            values = (site.findall(".//{*}poEs") or site.findall(".//{*}poE"))[0]
            own = site.findtext(".//{*}IMLs") or levels.text
            columns = (own or "").split(), (values.text or "").split()
            longitude_latitude = site.findtext(".//{*}pos", "").split()
            yield Offer(
                partial(_points, source, given, *columns, "g", "probability", float(time) if time else None),
                labels.measure_in(measure) or measure,
                statistic,
                position=tuple(map(float, longitude_latitude)) if len(longitude_latitude) == 2 else (),
            )


def _points(
    source: str,
    given: HazardFile,
    levels: list[Any],
    values: list[Any],
    unit: str,
    quantity: Quantity,
    time: float | None,
) -> Iterator[Point]:
    with naming(source):
        size, years = given.unit_size(unit) or 1.0, given.years_of(quantity, time)
        if len(levels) != len(values):
            raise InputError(f"it has {len(levels)} levels and {len(values)} values; download it again")
    for number, pair in enumerate(zip(levels, values, strict=True), start=1):
        place = f"{source}, point {number}"
        try:
            level, value = (float(str(each)) for each in pair)
        except ValueError:
            raise InputError(f"{place}: expected two numbers, not {pair[0]!r} and {pair[1]!r}") from None
        yield Point(place, size * level, value, quantity, years)

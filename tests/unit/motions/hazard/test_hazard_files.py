"""Hazard files in the layouts of people and of services. The numbers are made up."""

import json
import math

import numpy as np
import openpyxl
import pytest

from isobase._core import collecting
from isobase.errors import InputError
from isobase.motions import HazardCurve
from isobase.units import g

LEVELS, RATES, OTHER = [0.05, 0.2, 0.8], [0.02, 0.002, 4e-5], [0.03, 0.001, 1e-5]


def poisson(years, rates=RATES, scale=1):
    return [scale * (1 - math.exp(-years * rate)) for rate in rates]


def joined(values, by=","):
    return by.join(map(str, values))


def table(header, values=RATES, levels=LEVELS, by=","):
    return "\n".join([header, *(joined(row, by) for row in zip(levels, values, strict=True))]) + "\n"


def openquake(*sites, settings="kind='mean', investigation_time=50.0, imt='PGA'"):
    header = joined(f"poe-{level:.7f}" for level in LEVELS)
    rows = [f"{10 + i}.00000,45.00000,0.00000,{joined(poisson(50, rates))}" for i, rates in enumerate(sites)]
    return "\n".join(
        [f"#,,,,,\"generated_by='OpenQuake engine', {settings}\"", f"lon,lat,depth,{header}", *rows]
    )


def usgs_plot(**curves):
    block = "{}\nGround Motion (g),{}\nAnnual Frequency of Exceedence,{}\n"
    return "\n".join(block.format(label, joined(LEVELS), joined(rates)) for label, rates in curves.items())


def new_zealand(*curves):
    header = joined(f"annual poe - {level} g" for level in LEVELS)
    rows = [f"-41.3,174.8,{labels},{joined(poisson(1, rates))}" for labels, rates in curves]
    title = '"date-time: 01/02/2024, 10:00:00, (UTC)","NSHM model version: NSHM_v1.0.4"'
    return "\n".join([title, f"lat,lon,vs30,period,statistic,{header}", *rows])


def nrml(about='IMT="PGA" statistics="mean"', values=None):
    return f"""<?xml version="1.0" encoding="utf-8"?>
<nrml xmlns:gml="http://www.opengis.net/gml" xmlns="http://openquake.org/xmlns/nrml/0.5">
<hazardCurves {about} investigationTime="50.0"><IMLs>{joined(LEVELS, " ")}</IMLs>
<hazardCurve><gml:Point><gml:pos>10.0 45.0</gml:pos></gml:Point>
<poEs>{joined(values or poisson(50), " ")}</poEs></hazardCurve></hazardCurves></nrml>"""


EFEHR = f"""<n:nrml xmlns:n="http://openquake.org/xmlns/nrml/0.3" xmlns:m="http://www.opengis.net/gml">
<n:hazardResult><n:config><n:hazardProcessing saPeriod="0.1" investigationTimeSpan="50.0"/></n:config>
<n:hazardCurveField quantileValue="0.5" statistics="mean"><n:IML IMT="PGA">{joined(LEVELS, " ")}</n:IML>
<n:HCNode><n:site><m:Point><m:pos>26.1 44.4</m:pos></m:Point></n:site>
<n:hazardCurve><n:poE>{joined(poisson(50), " ")}</n:poE></n:hazardCurve></n:HCNode>
</n:hazardCurveField></n:hazardResult></n:nrml>"""
NSHMP = (
    f"name,lon,lat,{joined(LEVELS)}\nHill,-122.0,37.9,{joined(OTHER)}\nBay Town,-122.2,37.8,{joined(RATES)}"
)
AXES = {"xlabel": "Ground Motion (g)", "ylabel": "Annual Frequency of Exceedence"}
MEASURES = {"SA1P0": OTHER, "PGA": RATES}


def usgs(response):
    return json.dumps({"status": "success", "response": response}, indent=1)


def components(rates, written):
    return [{"component": "Fault", **written(OTHER)}, {"component": "Total", **written(rates)}]


USGS_OLD = usgs(
    [
        {
            "metadata": {"imt": {"value": imt}, "longitude": -118, "latitude": 34, "xvalues": LEVELS, **AXES},
            "data": components(rates, lambda ys: {"yvalues": ys}),
        }
        for imt, rates in MEASURES.items()
    ]
)
USGS_NEW = usgs(
    {
        "metadata": AXES,
        "hazardCurves": [
            {
                "imt": {"value": imt},
                "data": components(rates, lambda ys: {"values": {"xs": LEVELS, "ys": ys}}),
            }
            for imt, rates in MEASURES.items()
        ],
    }
)
PERIODS = [1 / rate for rate in RATES]
GAL = [100 * g * level for level in LEVELS]
FILES = {
    "rates": (table("PGA (g),Annual rate of exceedance"), {}),
    "falling, under a title": ("Site A\n\n" + table("pga_g,MAFE", RATES[::-1], LEVELS[::-1]), {}),
    "a frequency": (table("Peak ground acceleration [cm/s2]\tλ (1/yr)", levels=GAL, by="\t"), {}),
    "percent of g": (table("PGA (%g),annual_frequency", levels=[5, 20, 80]), {}),
    "units in cells": (table("PGA,rate (yr⁻¹)", levels=[f"{level} g" for level in LEVELS]), {}),
    "a row of units": (table("PGA,Return period\n(g),(years)", PERIODS), {}),
    "a row of plain units": (table("PGA,Annual rate\ng,1/yr"), {}),
    "decimal commas": (table("PGA (g);annual rate", by=";").replace(".", ","), {}),
    "return periods first": (table("Return period (years),PGA (g)", LEVELS, PERIODS), {}),
    "beside a spectrum": (table("Tr,PGA (g),SA(1.0) (g)", [f"{x},1" for x in LEVELS], PERIODS), {}),
    "in 50 years": (table("PGA (g),Probability of exceedance in 50 years", poisson(50)), {}),
    "percent": (table("PGA (g),PoE (% in 30 yr)", poisson(30, scale=100)), {}),
    "percent below": (table("PGA,PoE in 30 years\n(g),(%)", poisson(30, scale=100)), {}),
    "an annual probability": (table("PGA (g),Annual exceedance probability", poisson(1)), {}),
    "Chinese": (table("峰值加速度（gal）,50年超越概率(%)", poisson(50, scale=100), GAL), {}),
    "Chinese, annual": (table("地震动峰值加速度/g,年超越概率", poisson(1)), {}),
    "Chinese periods": (table("PGA(g),重现期(年)", PERIODS), {}),
    "given units and years": (table("PGA,poe", poisson(50)), {"units": "g", "years": 50}),
    "given columns": (table("PGA (g),B"), {"columns": ("PGA", "B"), "quantity": "annual_rate"}),
    "OpenQuake": (openquake(RATES), {}),
    "OpenQuake by position": (openquake(OTHER, RATES), {"site": (11, 45)}),
    "OpenQuake by number": (openquake(OTHER, RATES), {"site": 2}),
    "OpenQuake without its time": (openquake(RATES, settings="imt='PGA'"), {"years": 50}),
    "a USGS plot": (
        usgs_plot(**{"1.00 Second Spectral Acceleration": OTHER, "Peak Ground Acceleration": RATES}),
        {},
    ),
    "a USGS plot of sources": ("IMT,PGA\n" + usgs_plot(Fault=OTHER, Total=RATES), {}),
    "USGS, 2014": (USGS_OLD, {}),
    "USGS, dynamic": (USGS_NEW, {}),
    "USGS, static": (usgs({"metadata": {"imt": {"value": "PGA"}}, "data": {"xs": LEVELS, "ys": RATES}}), {}),
    "USGS, gridded": (usgs([{"metadata": {"imt": "PGA", "xvals": LEVELS}, "data": [{"yvals": RATES}]}]), {}),
    "New Zealand": (
        new_zealand(("400,PGA,0.9", OTHER), ("400,SA(1.0),mean", OTHER), ("400,PGA,mean", RATES)),
        {},
    ),
    "a statistic": (new_zealand(("400,PGA,0.9", RATES), ("400,PGA,mean", OTHER)), {"statistic": "0.9"}),
    "a soil": (new_zealand(("250,PGA,mean", OTHER), ("400,PGA,mean", RATES)), {"site": "Vs30 400"}),
    "NRML": (nrml(), {}),
    "EFEHR": (EFEHR, {}),
}


@pytest.fixture
def read(tmp_path):
    def read(text, name="site.csv", encoding="utf-8", **options):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding=encoding)
        with collecting() as told:
            return HazardCurve.read(path, **options), told

    return read


def is_the_curve(curve):
    return np.allclose([np.array(curve.pga) / g, curve.annual_rate], [LEVELS, RATES], rtol=1e-9, atol=0)


@pytest.mark.parametrize(("text", "options"), FILES.values(), ids=FILES)
def test_each_layout_gives_the_curve_without_a_warning(text, options, read):
    curve, told = read(text, **options)
    assert is_the_curve(curve)
    assert told == []


def test_a_workbook_and_a_chinese_code_page_are_read(read, tmp_path):
    book = openpyxl.Workbook()
    for row in [("Site report",), ("PGA (g)", "Return period"), *zip(LEVELS, PERIODS, strict=True)]:
        book.active.append(row)
    book.save(tmp_path / "site.xlsx")
    assert is_the_curve(HazardCurve.read(tmp_path / "site.xlsx"))
    assert is_the_curve(read(FILES["Chinese"][0], encoding="gbk")[0])


def test_nshmp_haz_has_its_measure_in_its_folder(read):
    curve, told = read(NSHMP, "curves/PGA/curves.csv", site="bay town")
    assert is_the_curve(curve)
    assert told == []
    assert "its curve is 'source/Fault'" in read(NSHMP, "PGA/source/Fault.csv", site=2)[1][0]
    with pytest.raises(InputError, match="by its path, it is the hazard of SA1P0"):
        read(NSHMP, "curves/SA1P0/curves.csv", site=2)


@pytest.mark.parametrize(
    ("text", "options", "warning"),
    [
        (
            table("PGA (g),rate", [*RATES, 0, 0], [*LEVELS, 2, 3]),
            {},
            "2 points from 2 g to 3 g have a value of 0",
        ),
        (
            table("PGA (g),PoE 50 y", [1, *poisson(50)], [0.001, *LEVELS]),
            {},
            "0.001 g has a probability of 1",
        ),
        (
            new_zealand(("400,PGA,mean", RATES)).replace("0.8 g", "0.8 g,annual poe - 9 g"),
            {},
            "9 g has a value of 0",
        ),
        (table("Ground Motion (g),Annual Frequency of Exceedence"), {}, "which is taken to be PGA"),
        (table("", by=" "), {"units": "g", "quantity": "annual_rate"}, "which is taken to be PGA"),
        (nrml('IMT="PGA" statistics="quantile" quantileValue="0.85"'), {}, "its curve is 'quantile-0.85'"),
        (table("PGA (g),rate p,mean rate", [f"1,{rate}" for rate in RATES]), {}, "'mean rate' is used"),
    ],
)
def test_what_is_left_out_or_assumed_is_told(text, options, warning, read):
    curve, (told,) = read(text, **options)
    assert is_the_curve(curve)
    assert warning in told
    assert "site.csv: " in told


def test_gal_that_is_called_g_is_doubted(read):
    assert "check the unit" in read(table("PGA (g),rate", levels=GAL))[1][0]


@pytest.mark.parametrize(
    ("text", "options", "told"),
    [
        (
            table("PGA,annual rate"),
            {},
            "line 2, column 'PGA': the PGA 0.05 has no unit; write it in the header",
        ),
        (table("PGA (g),rate", [0.02, 0.03, 1e-4]), {}, "line 3: the hazard curve rises"),
        (table("PGA (g),rate", [0.02, -3, 1e-4]), {}, "line 3: the annual rate is negative"),
        (table("PGA (g),rate", [0.02, "nan", 1e-4]), {}, "line 3, column 'rate': 'nan' is not a number"),
        (table("PGA (g),rate", levels=[0.1, 0.2, 0.2]), {}, "line 4: the PGA 0.2 g is repeated"),
        (table("PGA (g),rate", [0.02, 0, 0]), {}, "line 2: a hazard curve needs at least two usable"),
        (table("PGA (cm/s),rate"), {}, "'cm/s' is a unit of velocity"),
        (table("PGA (g),rate (×10⁻⁴)"), {}, "may have a factor"),
        (table("PGA (g),rate in 50 years"), {}, "may have a factor"),
        (table("PGA (g),五十年超越概率"), {}, "over how many years"),
        (table("PGA (g),probability"), {}, "over how many years"),
        (table("PGA (g),PoE in 50 years"), {"years": 1}, "for 50 years, not 1"),
        (table("PGA (g),rate"), {"years": 50}, "years is for probabilities"),
        (table("PGA (g),rate"), {"units": "gal"}, "the file's unit is g"),
        (table("PGA (g),rate"), {"quantity": "return_period"}, "remove quantity"),
        (table("PGA (g),rate"), {"statistic": "mean"}, "remove statistic"),
        (table("PGA (g),B"), {}, "no column of numbers gives the annual rate"),
        (table("PGA (g),B"), {"columns": ("PGA", "B")}, "does not say what its column holds"),
        (table("PGA (g),rate A,rate B", ["3,3", "2,2", "1,1"]), {}, "several columns give the annual rate"),
        (table(""), {}, "it has no header"),
        (table("Sa(1.0 s) (g),rate"), {}, r"hazard of Sa\(1.0 s\)"),
        (table("PGV (cm/s),rate"), {}, "hazard of PGV"),
        ("Spectral acceleration at 1 s\n" + table("IM (g),rate"), {}, "hazard of Spectral acceleration"),
        (openquake(RATES, settings="investigation_time=50.0, imt='SA(0.2)'"), {}, r"hazard of SA\(0.2\)"),
        (openquake(RATES, settings="investigation_time=50.0, imt='Disp'"), {}, "hazard of Disp"),
        (openquake(RATES, OTHER), {}, r"curves for 2 sites; .* 1: \[10.0, 45.0\]; 2: \[11.0, 45.0\]"),
        (openquake(RATES, OTHER), {"site": (11.1, 45)}, r"no site \[11.1, 45.0\]; .* site = 2"),
        (openquake(RATES[::-1]), {}, "line 3, column 5: the hazard curve rises"),
        (NSHMP.replace("lat,0.05", "lat,about 0.05"), {"site": 1}, "line 1, column 4: 'about 0.05' is not"),
        ("// saved today\n" + USGS_NEW, {}, "line 1: the JSON is damaged"),
        (openquake(RATES[:2]), {}, "line 3, column 6: the cell is empty"),
        (openquake([*RATES, 0]), {}, "line 3: has more cells than the header"),
        (openquake(RATES), {"quantity": "annual_rate"}, "its format fixes"),
        (usgs_plot(Fault=RATES, Grid=OTHER), {}, 'statistic = "...", as one of "Fault"; "Grid"'),
        (usgs_plot(PGA=RATES).replace(" (g)", ""), {}, "line 2: the PGA has no unit"),
        (USGS_NEW.replace('"PGA"', '"PGV"'), {}, "hazard of SA1P0; PGV"),
        (USGS_NEW.replace("0.002", "NaN"), {}, "point 2: the annual rate is nan"),
        (USGS_NEW.replace("0.002", "null"), {}, "point 2: expected two numbers"),
        (USGS_NEW[:200], {}, "the JSON is damaged or cut short"),
        ('{"status": "error", "message": "busy"}', {}, "not a hazard curve of the USGS"),
        (nrml('IMT="SA" saPeriod="1.0"'), {}, "hazard of SA"),
        (nrml(values=[0.5, 0.1]), {}, "3 levels and 2 values"),
        (nrml()[:-9], {}, "the XML is damaged or cut short"),
        ("<nrml><hazardMap/></nrml>", {}, "holds no hazard curve"),
        ("<!DOCTYPE html><html></html>", {}, "not a hazard curve in NRML"),
    ],
    ids=lambda value: value[-30:] if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_with_its_place_and_cause(text, options, told, read):
    with pytest.raises(InputError, match=told) as refusal:
        read(text, **options)
    assert str(refusal.value).splitlines()[0].count("site.csv") == 1

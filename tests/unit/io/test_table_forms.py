"""Each reader of tables and study files gives one answer for the forms in which people keep them."""

import unicodedata

import numpy as np
import pytest
from record_samples import workbook

from isobase._io.tables import read_table
from isobase.analyses import DisplacementPath, LoopFit
from isobase.errors import InputError, IsobaseWarning
from isobase.postproc.statistics.sample_files import read_samples
from isobase.study.sweeps.case_file import read_case_file
from isobase.study.toml_text import parse_toml

LOOP = [(-2.5, -40), (50, 126), (30, -54), (-50, -126), (-30, 54), (0, 81), (50, 126), (30, -54.5)]
HEADER = "displacement (mm){}force (kN)\n"
NAME = "Süd 3"
LOOKALIKE = unicodedata.normalize("NFD", NAME).replace(" ", "\xa0")


def lines(*forms, negative="-{}"):
    cells = [[negative.format(-value) if value < 0 else value for value in row] for row in LOOP]
    return "".join(forms[index % len(forms)].format(*row) + "\n" for index, row in enumerate(cells))


@pytest.fixture
def saved(tmp_path):
    def save(content):
        path = tmp_path / "t.txt"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "header", ["", *(HEADER.format(gap) for gap in ("\t", "\t\t", " ")), "\t" + HEADER.format("\t")]
)
@pytest.mark.parametrize(
    "forms",
    [
        ["\t{}\t{}"],
        ["\t\t{}\t\t{}\t"],
        ["\t{}\t{}", "{}\t{}"],
        ["{}\t\t{}", "{}\t{}"],
        ["\t{} {}"],
        ["{}\t{}", "{}\t{}", "{}\t{}", "{}  {}"],
    ],
)
def test_tabs_may_indent_and_align_a_loop(saved, header, forms):
    if header.startswith("\t") and not forms[0].startswith("\t"):
        header = header.lstrip()  # or the first column would be one without a name
    loop = LoopFit(loop={"file": saved(header + lines(*forms)), "units": ["mm", "kN"]}).loop
    assert loop == pytest.approx(np.array(LOOP) * (1e-3, 1e3))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "content",
    [
        HEADER.format(",") + lines("\t{},{}"),
        HEADER.format(",") + lines("{},{}", negative="({})"),
        HEADER.format(" ") + lines("{} {}", negative="({})"),
        HEADER.format(";") + lines("{};{}", negative="{}-").replace(".", ","),
        HEADER.format(",") + lines("{},{}", HEADER.format(",") + "{},{}"),
        "Displacement (Mm),Force (K N)\n" + lines("{},{}"),
        "shear displacement (mm) shear force (kN)\n" + lines("{} {}"),
        "shear displacement   shear force\n" + lines("{} {}"),
        lines(",{},{}"),
        workbook(a=[[None, *row] for row in LOOP]),
    ],
    ids=range(10),
)
def test_other_forms_of_a_loop(saved, content):
    loop = LoopFit(loop={"file": saved(content), "units": ["mm", "kN"]}).loop
    assert loop == pytest.approx(np.array(LOOP) * (1e-3, 1e3))


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("a\tb\n\t1\n\t2\n", [("", "1"), ("", "2")]),
        ("a\tb\tc\n1\t\t2\n\t3\t4\n", [("1", ""), ("", "3")]),
        ("\ta\tb\n0\t1\t\n1\t2\t\n", [("1", ""), ("2", "")]),
    ],
)
def test_an_empty_cell_between_tabs_shifts_no_value(saved, content, expected):
    found = read_table(saved(content), expect=["a", "b"])
    assert list(zip(*(found.texts(found.column(name)) for name in "ab"), strict=True)) == expected


def test_brackets_among_minus_signs_are_refused(saved):
    with pytest.raises(InputError, match=r"line 3.*write -0\.5 or 0\.5"):
        read_samples(saved("Z\n-1.5\n(0.5)\n"), None, None)


def test_a_first_sample_in_brackets_is_no_unit(saved):
    assert read_samples(saved("Z\n(0.5)\n1.5\n"), None, None).tolist() == [-0.5, 1.5]


def test_column_numbers_are_no_point_of_a_path(saved):
    with pytest.warns(IsobaseWarning, match="line 2 is taken to number the columns"):
        assert DisplacementPath(points=saved("x (m),y (m)\n(1),(2)\n0.1,0.2\n")).points == ((0.1, 0.2),)


def test_a_path_says_when_its_second_direction_is_not_understood(saved):
    with pytest.warns(IsobaseWarning, match=r"'north \(mm\)' is not used"):
        DisplacementPath(points=saved("x (mm),north (mm)\n10,20\n"))


def test_statistics_below_samples_are_no_samples(saved):
    with pytest.warns(IsobaseWarning, match="sums up"):
        assert read_samples(saved("run,Z\na,1\nb,3\nMean,2\nMin,1\nMax,3\n"), None, None).tolist() == [1, 3]


def test_a_case_may_be_called_mean_and_have_two_notes(saved):
    assert read_case_file(saved("name,model.damping,note,comment\nmean,0.05,a,b\n")) == [
        {"name": "mean", "model.damping": 0.05, "note": "a; b"}
    ]


def test_a_case_table_has_one_decimal_mark(saved):
    cases = read_case_file(saved("model.mass (t);model.damping\n2.400;0,05\n1.800 t;0,1\n"))
    assert [case["model.mass"] for case in cases] == ["2400.0 t", "1800.0 t"]


@pytest.mark.parametrize("name", [LOOKALIKE, NAME + "\0\0"])
def test_a_name_in_a_table_is_as_it_looks(saved, name):
    assert read_table(saved(f"name,x\n{name},1\n")).texts(0) == [NAME]


def test_a_study_file_has_names_as_they_look_and_paths_as_they_are():
    text = f'```toml\ntitle = "{LOOKALIKE}"\n[a."{LOOKALIKE}"]\nfile = "{LOOKALIKE}.csv"\n```\n'
    assert parse_toml(text) == {"title": NAME, "a": {NAME: {"file": f"{LOOKALIKE}.csv"}}}

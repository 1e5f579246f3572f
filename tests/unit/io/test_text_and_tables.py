import contextlib
import math
import tempfile
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from record_samples import saved, workbook

from isobase._io import cells
from isobase._io.tables import read_table
from isobase._io.text import decode, read_text
from isobase.errors import InputError, IsobaseWarning

SCHEDULE = "name,x (m),k1 (kN/m)\nA1,-6.5,9262\nA2,0.25,12500.5\nB1,3,900\n"
EUROPEAN = SCHEDULE.replace(",", ";").replace(".", ",")


def table(content, **options):
    with tempfile.TemporaryDirectory() as folder:
        return read_table(saved(Path(folder), content, "t.csv"), **options)


ROWS = [["name", "x (m)", "k1 (kN/m)"], ["A1", -6.5, 9262], ["A2", "0.25", 12500.5], [], ["B1", 3, "900"]]


def short_id(content):
    """A workbook's bytes hold the time of day, and parallel workers must agree on every test's name."""
    return "bytes" if isinstance(content, bytes) else repr(content[:20])


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        *((name, "加速度 m/s²") for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")),
        ("gbk", "加速度（厘米）"),
        ("cp1252", "Größe, hôtel élevé, situação, ¿año? kN/m³ ±2 µm"),
        ("cp1254", "küçük, düşüğü"),
        ("cp1252", "Düzce [m/s²] 30°C"),
        ("cp1254", "GÖLCÜK, İzmit, Kahramanmaraş"),
    ],
)
@pytest.mark.filterwarnings("error")
def test_text_comes_back_from_any_usual_encoding(encoding, words, end):
    text = f"{words}\n0.1 0.2\n"
    assert decode((text.replace("\n", end) + "\x1a\x1a").encode(encoding)) == text


@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        ("cp1251", "Опора"),
        ("cp1251", "база"),
        ("cp1253", "Εφέδρανο"),
        ("cp1250", "Łożysko"),
        ("cp932", "免震ゴム"),
    ],
)
def test_text_in_another_code_page_gets_a_warning(encoding, words):
    with pytest.warns(IsobaseWarning, match=r"t\.csv: text such as .* may be garbled"):
        found = table(f"name,x\n{words},1.5\n".encode(encoding))
    assert found.numbers(1).tolist() == [1.5]


def test_an_old_workbook_is_read_as_it_is_shown():
    # Written with xlwt: a title, a number stored as text, an empty row, a percentage and a date.
    found = read_table(Path(__file__).parents[2] / "data" / "schedule.xls", expect=["name", "k1"])
    assert found.texts(found.column("name")) == ["A1", "支座2"]
    assert found.numbers(found.column("k1"), like="kN/m").tolist() == [9262e3, 12500.5e3]
    assert found.numbers(found.column("damping"), like="").tolist() == pytest.approx([0.05, 0.125])
    with pytest.raises(InputError, match=r"row 3, column 'tested'.* not a number"):
        found.numbers(found.column("tested"))


def test_a_stray_byte_does_not_spoil_utf8():
    assert decode("隔震支座".encode() + b"\xa0") == "隔震支座\ufffd"


def test_unreadable_files_are_named(tmp_path):
    (tmp_path / "picture").write_bytes(b"\x89PNG\x00\x00\x00\rIHDR")
    for name, options, told in [
        ("none", {}, "no such file"),
        ("", {}, "is a folder"),
        ("picture", {}, "not a text file"),
        ("picture", {"limit": 5}, "limit"),
    ]:
        with pytest.raises(InputError, match=f"{name}: .*{told}"):
            read_text(tmp_path / name, **options)


@pytest.mark.parametrize("expect", [(), ("name", "x", "k1")])
@pytest.mark.parametrize(
    "content",
    [
        SCHEDULE,
        EUROPEAN,
        EUROPEAN.replace("9262", "9.262").replace("12500", "12.500"),
        EUROPEAN.replace("12500", "12\u00a0500"),
        EUROPEAN.replace(";", "\t").encode("utf-16"),
        EUROPEAN.replace(";", "  "),
        "sep=;\n" + EUROPEAN,
        SCHEDULE.replace("9262", '"9,262"').replace("12500.5", '"12,500.5"'),
        SCHEDULE.replace(",", "，").replace("(", "（").replace(")", "）").replace("-", "−"),
        SCHEDULE.upper().replace("(", "[").replace(")", "]"),
        SCHEDULE.replace("x (m)", "x/m").replace("k1 (kN/m)", "k1_kN_per_m"),
        SCHEDULE.replace("\n", ",,\n\n,,,,\n"),
        "Tower, block 2\nYear,2024\n\n" + SCHEDULE + "# checked\n",
        SCHEDULE.replace("x (m),k1 (kN/m)", "x,k1\n-,m,kN/m"),
        SCHEDULE.replace("0.25", "250 mm").replace("9262", "9.262kN/mm"),
        "# " + SCHEDULE.replace(",", " "),
        workbook(notes=[["Issued for review"]], bearings=[["Schedule"], [], *ROWS]),
    ],
    ids=short_id,
)
def test_a_schedule_reads_the_same_however_it_was_saved(content, expect):
    found = table(content, expect=expect)
    assert found.texts(found.column("name")) == ["A1", "A2", "B1"]
    assert found.numbers(found.column("x"), like="m") == pytest.approx([-6.5, 0.25, 3])
    assert found.numbers(found.column("K1"), like="kN/m") == pytest.approx([9262e3, 12500.5e3, 900e3])


@pytest.mark.parametrize("content", ["1.5\n2.25\n", "Z\n1,5\n2,25\n", "Run 7\nZ\n1.5\n2.25", "0;1,5\n1;2,25"])
def test_small_tables(content):
    found = table(content)
    assert found.numbers(len(found.columns) - 1).tolist() == [1.5, 2.25]


@pytest.mark.parametrize(
    ("content", "told"),
    [
        ("", "is empty"),
        ("name,k1 (kN/m)\n", "no rows"),
        ("1,5\n2,5\n", "add a header"),
        ('name,k1 (kN/m)\nA,"9,262"\n', "line 2.*could mean 9262 or 9.2620"),
        ('k1 (kN/m)\n"9,262"\n"9,300"\n', "line 2.*could mean"),
        ("name,k1 (kN/m)\nA,9262,5\nB,9262,5\n", "line 2: has 3 cells"),
        ("name x k1(kN/m)\nA 1 2\nB 2\nC 1 2\n", "line 3: has 2 cells"),
        ('k1 (kN/m),note\n1,"open\n2,b\n3,c\n', "line 2: a quote is not closed"),
        ("name;k1 (kN/m)\nA;9.262\nB;926\n", "line 2.*could mean 9262 or 9.2620"),
        ("name,k1\nA,9262\n", r"no unit is given; write it as 'k1 \(kN/m\)'"),
        ("name,k1 (kN)\nA,9262\n", "unit of force, not of stiffness"),
        ("name,k1 (kN/m)\n,kN/mm\nA,9\n", "kN/m or kN/mm"),
        ("k1 (kN/m),K1 (N/m)\n1,2\n", "keep one"),
        ("name,k11 (kN/m)\nA,1\n", "is it 'k11"),
        ("name,k1 (kN/m)\nA,NaN\n\nB,\nC,1e999\n", "(?s)line 2.*'NaN'.*line 4.*empty.*line 5.*too large"),
        ("k1 (kN/m)\nabout 3\n4\n5\n", "line 2.*'about 3'"),
        (workbook(a=ROWS, b=ROWS), "sheets 'a', 'b'"),
        (workbook(a=[*ROWS, ["B2", 1, "=C2*2"]]), "row 6.*formula has no value"),
        (workbook(a=ROWS)[:-30], "damaged"),
    ],
    ids=short_id,
)
def test_what_is_wrong_or_ambiguous_is_refused_with_its_place(content, told):
    def read():
        found = table(content, expect=["name", "k1"])
        found.numbers(found.column("k1"), like="kN/m")

    with pytest.raises(InputError, match=f"(?s)t.csv.*{told.removeprefix('(?s)')}"):
        read()


def test_a_row_of_totals_is_left_out_with_a_warning():
    with pytest.warns(IsobaseWarning, match="row 5"):
        assert table(SCHEDULE + "Total,,22662.5\n").texts(0) == ["A1", "A2", "B1"]


def test_blanks_default_units_and_sheets():
    found = table(workbook(a=ROWS, b=[["n", "d"], [1, 600], [2, None]]), sheet="B")
    assert found.numbers(1, like="m", default_unit="mm", blanks=True) == pytest.approx(
        [0.6, math.nan], nan_ok=True
    )
    assert found.texts(0) == ["1", "2"]


def test_a_percentage_cell_is_not_scaled_twice(tmp_path):
    book = openpyxl.Workbook()
    for row in (["damping (%)"], [0.05], [3]):
        book.active.append(row)
    book.active["A2"].number_format = "0%"
    book.save(tmp_path / "阻尼 1.csv")
    assert read_table(tmp_path / "阻尼 1.csv").numbers(0, like="") == pytest.approx([0.05, 0.03])


def test_the_size_of_a_table_is_limited(monkeypatch):
    monkeypatch.setattr(cells, "MAX_CELLS", 10)
    with pytest.raises(InputError, match="limit of 10 cells"):
        table(SCHEDULE)


@settings(max_examples=400)
@given(
    st.sampled_from(
        [SCHEDULE.encode(), EUROPEAN.encode("utf-16"), b"# t a\n0 1\n", b"Z\n1,5\n", workbook(a=ROWS)]
    ),
    st.integers(0, 80),
    st.integers(0, 80),
    st.binary(max_size=4) | st.text(' \n,;."#([e-\t', max_size=6).map(str.encode),
)
def test_a_garbled_table_gives_numbers_or_our_error(data, start, length, noise):
    with contextlib.suppress(InputError):
        found = table(data[:start] + noise + data[start + length :])
        assert all(map(math.isfinite, found.numbers(len(found.columns) - 1)))

import contextlib
from typing import Annotated, Literal

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pydantic import Field

from isobase._core.quantities import Count, Length, Positive
from isobase._core.spec import Spec
from isobase.errors import InputError, IsobaseWarning
from isobase.models import Bearing
from isobase.study import load
from isobase.study.study_file import read_model
from isobase.study.toml_text import parse_toml

STUDY = """title = "隔震 tower"

[model]
kind = "isolation-layer"
x = [-9, 9]
y = [-6, 6]
mass = "2400 t"
damping = 0.03

[model.bearing]
k1 = "9262 kN/m"
k2 = "926 kN/m"
yield_force = "90.4 kN"

[analysis]
kind = "time-history"
x = { generated = 1, pga = "0.3 g", duration = "5 s" }
"""


@pytest.fixture
def path(tmp_path):
    return tmp_path / "塔 1.toml"


def faults(path, *changes):
    text = STUDY
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    path.write_text(text, encoding="utf-8")
    with pytest.raises(InputError) as raised:
        load(path)
    lines = str(raised.value).splitlines()
    assert all(line.startswith(f"{path}: ") for line in lines)
    return [line.removeprefix(f"{path}: ") for line in lines]


@pytest.mark.parametrize(
    "data",
    [
        *(STUDY.replace("\n", "\r\n").encode(name) for name in ("utf-8-sig", "utf-16", "gbk")),
        STUDY.replace("\n", "\r").encode(),
        STUDY.replace('"2400 t"', "“2400 t”")
        .replace('"926 kN/m"', "‘926 kN/m’")
        .replace('kN"', "kN”")
        .encode(),
        STUDY.replace(" = ", "\u00a0＝\u3000").replace(",", "，").replace("[-", "[−").encode(),
    ],
    ids=range(6),
)
def test_a_study_reads_the_same_however_it_was_saved(path, data):
    path.write_bytes(data)
    study = load(path)
    assert (study.title, study.model.mass, study.model.x) == ("隔震 tower", 2.4e6, (-9, 9))
    assert study.model.bearing == Bearing(k1=9262e3, k2=926e3, yield_force=90.4e3)


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        (r'"C:\Users\me\a.AT2"', "C:/Users/me/a.AT2"),
        (r'"records\new\test.AT2"', "records/new/test.AT2"),
        (r'"records\\a.AT2"', "records/a.AT2"),
        (r"'records\a.AT2'", "records/a.AT2"),
        (r'"\\server\records\"', "//server/records/"),
        (r'"\u9694 \"a\" “b” # c"', '隔 "a" “b” # c'),
    ],
)
def test_windows_paths(written, meant):
    assert parse_toml(f"file = {written}  # it's a path") == {"file": meant}


@pytest.mark.parametrize("written", [r'"a\nb"', '"""a\nb"""', "'''a\nb'''"])
def test_a_title_keeps_its_line_break(written):
    assert parse_toml(f"title = {written}") == {"title": "a\nb"}


def test_a_list_that_looks_like_decimal_commas_is_warned_of():
    with pytest.warns(IsobaseWarning, match="4 whole numbers"):
        parse_toml("storey_heights = [3,3, 3,6]")


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        ("mass =", "mas =", "model.mas: unknown key; did you mean 'mass'?"),
        ("k1 =", "K1 =", "model.bearing.K1: unknown key; did you mean 'k1'?"),
        ("yield_force", "yeild_force", "model.bearing.yeild_force: unknown key; did you mean 'yield_force'?"),
        ("duration", "durration", "analysis.x.durration: unknown key; did you mean 'duration'?"),
        ("[analysis]", "[analyses]", "analyses: unknown key; did you mean 'analysis'?"),
        (
            "time-history",
            "Time_History",
            "analysis.kind: 'Time_History' is not a kind of analysis; did you mean",
        ),
        ('k1 = "9262 kN/m"', "", "model.bearing.k1: is missing"),
        ("2400 t", "24000 kN", "model.mass: 'kN' measures a weight"),
        ("0.03", "5", 'model.damping: must be below 1, not 5; for 5 % write "5 %" or 0.05'),
        ("0.03", "nan", "model.damping: must be a finite number"),
        ("0.03", "true", "model.damping: expected a number"),
        ("2400 t", "-2400 t", "model.mass: must be above 0, not "),
        ("2400 t", "1e40 t", "model.mass: is beyond the limit"),
        ("[-9, 9]", "9", "model.x: expected a list in [square brackets], not 9"),
        ('"2400 t"', "2400 t", "line 7: cannot read 'mass = 2400 t'; put quotes round"),
        ("0.03", "0,03", "line 8: cannot read 'damping = 0,03'; write a number with a decimal point"),
        ("0.03", "0.03\ndamping = 0", "line 9: cannot read 'damping = 0'; this key or table is given twice"),
        ('"隔震 tower"', "7", "title: expected text"),
    ],
)
def test_one_fault_gives_one_line_with_its_key_and_mend(path, old, new, told):
    (line,) = faults(path, (old, new))
    assert line.startswith(told)


def test_a_key_in_the_wrong_table_is_sent_home(path):
    moved = [('k1 = "9262 kN/m"\n', ""), ("damping =", 'k1 = "9262 kN/m"\ndamping =')]
    assert faults(path, *moved) == ["model.k1: unknown key; move it to [model.bearing]"]


def test_all_faults_come_at_once(path):
    lines = faults(path, ("title", "titel"), ("0.03", "5"), ("9262 kN/m", "9 kN"), ("0.3 g", "0.3 m"))
    keys = {line.partition(":")[0] for line in lines}
    assert keys == {"titel", "model.damping", "model.bearing.k1", "analysis.x.pga"}


def test_the_model_alone_can_be_read(path):
    path.write_text(STUDY.replace("time-history", "unheard-of"), encoding="utf-8")
    assert read_model(path).mass == 2.4e6


class Round(Spec):
    kind: Literal["round"] = "round"
    diameter: Positive[Length]


class Square(Spec):
    kind: Literal["square"] = "square"
    side: Positive[Length]


class Holder(Spec):
    tagged: Annotated[Round | Square, Field(discriminator="kind")] | None = None
    either: Count | Round | None = None
    sizes: tuple[Positive[Length], ...] = Field((1.0,), min_length=1)
    finish: Literal["smooth", "rough"] = "smooth"


@pytest.mark.parametrize(
    ("fields", "told"),
    [
        ({"tagged": {"kind": "round", "diameter": -1}}, "tagged.diameter: must be above 0, not -1"),
        ({"tagged": {"kind": "rund"}}, "tagged.kind: 'rund' is not known; did you mean 'round'?"),
        ({"tagged": {"side": 1}}, "tagged.kind: is missing; add it"),
        ({"either": {"diameter": -1}}, "either.diameter: must be above 0, not -1"),
        ({"either": "x"}, "either: expected a whole number or a table of keys, not 'x'"),
        ({"sizes": [-1]}, "sizes.0: must be above 0, not -1"),
        ({"finish": "Rough"}, "finish: 'Rough' is not known; did you mean 'rough'?"),
        ({"colour": 1}, "colour: unknown key; use one of tagged, either, sizes, finish"),
    ],
)
def test_python_gets_the_same_plain_words(fields, told):
    with pytest.raises(InputError) as raised:
        Holder(**fields)
    assert str(raised.value) == told


@settings(max_examples=200, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.integers(0, len(STUDY)), st.integers(0, 12), st.text("\"'[]{}=.,\n\\#-09e“x", max_size=4))
def test_a_garbled_study_loads_or_gives_our_error(path, start, length, noise):
    path.write_text(STUDY[:start] + noise + STUDY[start + length :], encoding="utf-8")
    with contextlib.suppress(InputError):
        assert read_model(path).kind == "isolation-layer"

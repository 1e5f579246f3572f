import dataclasses
import datetime

import pytest
from batch_helpers import LAYER

from isobase import batch
from isobase.errors import InputError, IsobaseWarning
from isobase.study import Study, load

TABLES = f"""{LAYER}
[analysis]
kind = "cyclic-load"
amplitude = "100 kN"
steps_per_cycle = 8
"""
SWEEP = '[sweep]\n"analysis.amplitude" = ["100 kN", "200 kN"]\n'
HEAD = 'title = "T"\nproject = 2417\nauthor = "A. Author"\nchecker = "校核"\ndate = 2026-03-31\n'


@pytest.fixture(params=["", SWEEP], ids=["study", "sweep"])
def read(request, tmp_path):
    def with_head(head):
        (tmp_path / "study.toml").write_text(head + TABLES + request.param, encoding="utf-8")
        return load(tmp_path / "study.toml")

    return with_head


def test_the_title_block_is_read(read):
    loaded = read(HEAD)
    assert loaded.title == "T"
    assert loaded.title_block == {
        "project": 2417,
        "author": "A. Author",
        "checker": "校核",
        "date": datetime.date(2026, 3, 31),
    }
    assert read("").title_block == {}


@pytest.mark.parametrize(
    ("written", "kept"),
    [('"31 March 2026"', "31 March 2026"), ('"2026"', "2026"), ("2026-03-31T14:30:00", "2026-03-31 14:30")],
)
def test_a_date_may_be_text_or_have_a_time(read, written, kept):
    assert read(f"date = {written}\n").title_block == {"date": kept}


def test_a_project_number_with_a_point_is_warned_of(read):
    with pytest.warns(IsobaseWarning, match="drops zeros"):
        assert read("project = 24.10\n").title_block == {"project": "24.1"}


@pytest.mark.parametrize(
    ("line", "told"),
    [
        ("date = 20260331", "date: expected a date such as 2026-03-31, or text in quotes"),
        ("date = 14:30:00", "date: expected a date"),
        ('author = ["A", "B"]', "author: expected text in quotes"),
        ("checker = 7", "checker: expected text in quotes"),
        ("project = true", "project: expected text in quotes, or a number"),
        ('auther = "A"', "auther: unknown key; did you mean 'author'?"),
    ],
)
def test_a_bad_key_is_told_in_one_line(read, line, told):
    with pytest.raises(InputError) as caught:
        read(f"{line}\n")
    [text] = str(caught.value).splitlines()
    assert f"study.toml: {told}" in text


def test_signing_a_sweep_runs_no_case_again(tmp_path):
    runner, path = batch.Runner(workers=1, store=tmp_path / "cases.sqlite"), tmp_path / "study.toml"
    results = []
    for head in ("", HEAD):
        path.write_text(head + TABLES + SWEEP, encoding="utf-8")
        results.append(load(path).run(runner=runner))
    assert [each.cases.reused for each in results] == [0, 2]
    assert results[0].summary()["provenance"] == results[1].summary()["provenance"]


def test_the_released_fields_come_first():
    assert [field.name for field in dataclasses.fields(Study)][:3] == ["model", "analysis", "title"]

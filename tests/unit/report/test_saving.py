import json
import subprocess
import sys
from pathlib import Path

import matplotlib
import matplotlib.figure
import pandas as pd
import pytest
from sample_result import sample_result

from isobase.engine import Fallback, SolverLog
from isobase.errors import InputError, IsobaseWarning
from isobase.report import pictures

ALWAYS = {"summary.json", "result.npz"}


@pytest.fixture
def no_drawing(monkeypatch):
    monkeypatch.setattr(pictures, "registered_for", lambda subject: [])


def names_in(folder):
    return {path.name for path in folder.iterdir() if not path.name.startswith(".")}


def test_a_result_is_saved_whole_and_a_second_run_leaves_nothing_stale(tmp_path):
    folder = tmp_path / "结果 1" / "run"
    assert sample_result().save(folder) == folder / "report.html"
    first = {*ALWAYS, "report.html", "bearings.csv", "history.csv", "shears.png", "history.png"}
    assert names_in(folder) == first
    summary = json.loads((folder / "summary.json").read_bytes(), parse_constant=pytest.fail)
    assert (summary["peak_drop"], summary["damaged"]["mean"]) == (0.123456, None)
    assert pd.read_csv(folder / "bearings.csv")["shear [N]"].tolist() == [-1500.25, 2e5]

    (folder / "mine.csv").write_text("mine")
    sample_result(history=None).save(folder)
    assert names_in(folder) == first - {"history.csv", "history.png"} | {"mine.csv"}


def test_the_report_comes_in_order(tmp_path, no_drawing):
    fallbacks = [Fallback("pushover", 0.5, "line search", converged) for converged in (True, False, True)]
    result = sample_result(problem="2 samples failed", log=SolverLog(1200, 3000, 3, tuple(fallbacks)))
    page = result.save(tmp_path).read_text(encoding="utf-8")
    expected = [
        "2 samples failed", "drops 123 mm", "A1 is in tension", "carry no moment", "123.5", ">-1.5<",
        "101 rows, in history.csv", "Steps: 1,200",
        'line search</td><td class="number">3</td><td class="number">2<', "openseespy",
    ]  # fmt: skip
    places = [page.index(text) for text in expected]
    assert places == sorted(places)


def test_a_users_file_with_the_name_of_a_table_is_left_alone(tmp_path, no_drawing):
    (tmp_path / "bearings.csv").write_text("my schedule")
    for _ in range(2):
        with pytest.warns(IsobaseWarning, match=r"bearings\.result\.csv"):
            sample_result(history=None).save(tmp_path)
    assert (tmp_path / "bearings.csv").read_text() == "my schedule"
    assert names_in(tmp_path) == {*ALWAYS, "report.html", "bearings.csv", "bearings.result.csv"}


@pytest.mark.parametrize("name", ["history.csv", "bearings.csv", "report.html"])
def test_output_that_the_user_edited_is_set_aside(tmp_path, no_drawing, name):
    sample_result().save(tmp_path)
    (tmp_path / name).write_text("my notes")
    with pytest.warns(IsobaseWarning, match="was kept as"):
        sample_result(history=None).save(tmp_path)
    kept = name.replace(".", ".kept.")
    assert (tmp_path / kept).read_text() == "my notes"
    assert names_in(tmp_path) == {*ALWAYS, "report.html", "bearings.csv", kept}


def test_a_file_that_a_spreadsheet_has_locked_does_not_cost_the_run(tmp_path, no_drawing, monkeypatch):
    sample_result().save(tmp_path)
    replace = Path.replace

    def refuse_locked(source, target):
        if target.name == "bearings.csv":
            raise PermissionError
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", refuse_locked)
    with pytest.warns(IsobaseWarning, match="could not be replaced"):
        sample_result().save(tmp_path)
    assert len(pd.read_csv(tmp_path / "bearings.new.csv")) == 2
    assert not list(tmp_path.glob(".*.partial"))


def test_numbers_are_on_disk_before_any_drawing(tmp_path, no_drawing, monkeypatch):
    sample_result().save(tmp_path)

    def interrupt(subject):
        raise KeyboardInterrupt

    monkeypatch.setattr(pictures, "registered_for", interrupt)
    with pytest.raises(KeyboardInterrupt):
        sample_result(peak_drop=0.5).save(tmp_path)
    assert json.loads((tmp_path / "summary.json").read_bytes())["peak_drop"] == 0.5
    assert names_in(tmp_path) == {*ALWAYS, "bearings.csv", "history.csv"}


def test_a_figure_that_fails_costs_only_itself(tmp_path):
    with pytest.warns(IsobaseWarning, match="'broken' could not be drawn"):
        page = sample_result(has_bad_figure=True).save(tmp_path).read_text(encoding="utf-8")
    assert "ZeroDivisionError: no data" in page
    assert page.count("<img") == 2


def test_a_file_in_place_of_the_folder_is_bad_input(tmp_path):
    (tmp_path / "out").write_text("mine")
    with pytest.raises(InputError, match="a file is in the way"):
        sample_result().save(tmp_path / "out")


def test_saving_neither_reads_nor_changes_the_users_matplotlib_state(tmp_path):
    script = """
import sys, matplotlib
from sample_result import sample_result
matplotlib.rcParams.update({"text.usetex": True, "font.size": 30})
before = dict(dict.items(matplotlib.rcParams))
sample_result(history=None).save(sys.argv[1])
assert dict(dict.items(matplotlib.rcParams)) == before
assert "matplotlib.pyplot" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script, tmp_path], cwd=Path(__file__).parents[2], check=True)
    assert (tmp_path / "shears.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.filterwarnings("ignore:Glyph")
def test_plot_takes_and_returns_axes_and_keeps_dollars_as_text():
    ax = matplotlib.figure.Figure().add_subplot()
    ax.set_title(r"$\beta$")
    assert sample_result().plot(ax=ax) is ax
    ax.figure.draw_without_rendering()
    assert not ax.get_xticklabels()[1].get_parse_math()
    assert ax.title.get_parse_math()
    assert all(power.get_parse_math() for power in ax.get_yticklabels())


def test_plot_makes_axes_of_its_own_and_names_its_figures():
    import matplotlib.pyplot as plt

    size = matplotlib.rcParams["font.size"]
    ax = sample_result().plot("history")
    plt.close(ax.figure)
    assert ax.lines[0].get_ydata().max() == pytest.approx(100)
    assert matplotlib.rcParams["font.size"] == size
    with pytest.raises(InputError, match="there are: shears, history"):
        sample_result().plot("histroy")

"""Threads, two runs into one folder, legacy consoles and Windows."""

import io
import json
import os
import platform
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from conftest import ROOT
from frame_cases import THREE_STOREYS, TINY
from layer_cases import grid

from isobase import analyses, motions
from isobase.engine import loading
from isobase.errors import AnalysisError, InputError
from isobase.report.claim import claimed

LAYER = """
title = "{mass} t"
[model]
kind = "isolation-layer"
x = [-3, 3]
y = [-3, 3]
mass = "{mass} t"
bearing = {{ k1 = "9 kN/mm", k2 = "0.9 kN/mm", yield_force = "90 kN" }}
[analysis]
kind = "time-history"
x = {{ generated = 1, duration = "40 s" }}
"""


@pytest.fixture
def eager_threads():
    """Threads change places at nearly every command."""
    usual = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    yield
    sys.setswitchinterval(usual)


@pytest.mark.usefixtures("eager_threads")
def test_threads_get_their_own_answers_and_logs():
    pulse = motions.SinePulse(amplitude="0.3 g", duration=0.5).record()
    studies = [
        (analyses.Modes(count=3), TINY),
        (analyses.Modes(count=3), THREE_STOREYS),
        (analyses.TimeHistory(x=pulse, duration=1), grid(mass=8e5)),
    ]

    def run(study):
        study[1].build()  # as a script might, while another thread is in its analysis
        summary = study[0].run(study[1]).summary()
        return summary.get("periods") or [summary["peak_bearing_displacement"]], summary["solver"]["steps"]

    alone = [run(each) for each in studies]
    with ThreadPoolExecutor(3) as pool:
        together = list(pool.map(run, 3 * studies))
    for (values, steps), expected in zip(together, 3 * alone, strict=True):
        # Arpack's random start moves a frame's periods by 1e-4, in one thread too.
        assert (values, steps) == (pytest.approx(expected[0], rel=5e-4), expected[1])


@pytest.mark.slow
def test_of_two_processes_into_one_folder_one_stands_whole_and_the_other_is_told(tmp_path):
    masses = (300, 600)
    for mass in masses:
        (tmp_path / f"{mass}.toml").write_text(LAYER.format(mass=mass))
    runs = [
        subprocess.Popen(
            [sys.executable, "-m", "isobase", "run", f"{mass}.toml", "--out", "out"],
            cwd=tmp_path, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True,
        )
        for mass in masses
    ]  # fmt: skip
    ended = sorted((run.wait(), run.communicate()[1], mass) for run, mass in zip(runs, masses, strict=True))
    assert [status for status, _, _ in ended] == [0, 2]
    assert "out is in use by another run" in ended[1][1]
    mass, out = ended[0][2], tmp_path / "out"
    assert json.loads((out / "summary.json").read_bytes())["provenance"]["model"]["mass"] == 1e3 * mass
    assert f"<title>{mass} t" in (out / "report.html").read_text(encoding="utf-8")
    assert [each.name for each in out.iterdir() if each.name.count(".") > 1 and each.name[0] != "."] == []


def test_a_save_into_a_folder_in_use_writes_nothing_and_can_be_repeated(tmp_path):
    result = analyses.Modes(count=3).run(grid(mass=8e5))
    with claimed(tmp_path), ThreadPoolExecutor(1) as pool, pytest.raises(InputError, match="in use"):
        pool.submit(result.save, tmp_path).result()
    assert not (tmp_path / "summary.json").exists()
    assert result.save(tmp_path).exists()


def test_threads_save_the_same_figures_as_one_thread(tmp_path):
    result, start = analyses.Modes(count=3).run(grid(mass=8e5)), threading.Barrier(2)

    def save(name):
        start.wait()
        return result.save(tmp_path / name).read_bytes()

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(save, "ab")) == [result.save(tmp_path / "alone").read_bytes()] * 2


def on_console(encoding, *arguments):
    environment = os.environ | {"PYTHONIOENCODING": encoding}
    done = subprocess.run(
        [sys.executable, *map(str, arguments)], capture_output=True, env=environment, check=False
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.decode(encoding)


@pytest.mark.parametrize(
    ("encoding", "name"), [("cp1252", r"\u652f\u5ea7 é"), ("ascii", r"\u652f\u5ea7 \xe9")]
)
def test_a_script_can_print_all_that_a_result_says_on_a_legacy_console(encoding, name):
    script = f"""
from isobase import motions, study
loaded = study.load({str(ROOT / "isobase/templates/random-response.toml")!r})
result = loaded.run()
print(result, repr(result), loaded.model, result.answer(), result.assumptions(), loaded.model.assumptions())
print(motions.Record([0, 1], 0.01, name="\\u652f\\u5ea7 \\xe9"))
"""
    printed = on_console(encoding, "-c", script)
    assert all(spelt in printed for spelt in ("sigma", "P-Delta", name))


def test_the_command_spells_out_what_cp1252_lacks():
    assert on_console("cp1252", "-m", "isobase", "reliability", "--moments", 3, 1, 0, 0).startswith("beta ")


def test_a_console_that_is_put_in_place_later_works_too(monkeypatch):
    record = motions.Record([0, 1], 0.01, name="β")
    monkeypatch.setattr(sys, "stdout", console := io.TextIOWrapper(io.BytesIO(), encoding="cp1252"))
    print(record, flush=True)
    monkeypatch.undo()
    assert console.buffer.getvalue().startswith(b"Record: beta")
    assert str(record).startswith("Record: β")


@pytest.mark.parametrize(
    ("minor", "advice"), [(13, "only with Python 3.12, and this is 3.13"), (12, "Reinstall")]
)
def test_a_failed_import_on_windows_names_the_python_that_works(monkeypatch, minor, advice):
    def fail():
        raise OSError("DLL load failed")

    monkeypatch.setattr(loading, "preload_blas", fail)
    monkeypatch.setattr(platform, "system", lambda: "Windows")
    monkeypatch.setattr(platform, "python_version_tuple", lambda: ("3", str(minor), "0"))
    with pytest.raises(AnalysisError, match=advice):
        loading._load.__wrapped__()

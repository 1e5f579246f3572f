"""The code in the README and the docs, run as a reader would run it."""

import re
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

from isobase import study

ROOT = Path(__file__).parents[2]
PAGES = [
    ROOT / "README.md",
    *sorted((ROOT / "docs").glob("*.md")),
    *sorted((ROOT / "docs/theory").glob("*.md")),
]
SLOW = (
    "README.md",
    "docs/batches.md",
    "docs/limit-states.md",
    "docs/report.md",
    "docs/suites.md",
    "docs/tutorial.md",
    "docs/isolation-layer.md",
    "docs/progressive-collapse.md",
    "docs/results.md",
    "docs/rocking.md",
    "docs/theory/rocking.md",
)


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def blocks(page, language):
    """Each fenced block of a language, after the number of its first line."""
    text = page.read_text(encoding="utf-8")
    fenced = re.finditer(rf"^ *```{language}\n(.*?)^ *```", text, re.MULTILINE | re.DOTALL)
    return [(text.count("\n", 0, each.start(1)) + 1, textwrap.dedent(each[1])) for each in fenced]


@pytest.mark.parametrize(
    "page",
    [
        pytest.param(page, id=name_of(page), marks=[pytest.mark.slow] * (name_of(page) in SLOW))
        for page in PAGES
        if blocks(page, "python")
    ],
)
def test_python_blocks_run(page, tmp_path):
    script = ""
    for line, code in blocks(page, "python"):
        script += (
            "\n" * (line - 1 - script.count("\n")) + code
        )  # a traceback then has the page's line numbers
    # OpenSees can end a process with status 0, so the page must be seen to reach its end.
    (tmp_path / "page.py").write_text(f"{script}print('end of page')\n", encoding="utf-8")
    done = subprocess.run(
        [sys.executable, "-X", "utf8", "page.py"],
        cwd=tmp_path,
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    assert done.returncode == 0, done.stderr
    assert "end of page" in done.stdout


@pytest.mark.parametrize(
    "text",
    [
        pytest.param(text, id=f"{name_of(page)}:{line}")
        for page in PAGES
        for line, text in blocks(page, "toml")
        if "[model]" in text and "[analysis]" in text
    ],
)
def test_study_files_load(text, tmp_path):
    (tmp_path / "study.toml").write_text(text, encoding="utf-8")
    study.load(tmp_path / "study.toml")  # raises InputError at any fault

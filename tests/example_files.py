"""The examples and templates, and what the tests of each method do with them."""

import math
import runpy
from pathlib import Path

import matplotlib.pyplot as plt

from isobase import study
from isobase.report.registry import figures_of

_ROOT = Path(__file__).resolve().parents[1]
EXAMPLES = _ROOT / "examples"


def run_example(name):
    """The names that the script ends with."""
    return runpy.run_path(str(EXAMPLES / name), run_name="__main__")


def load_template(kind):
    return study.load(_ROOT / "isobase" / "templates" / f"{kind}.toml")


def assert_every_figure_draws(*subjects):
    for subject in subjects:
        assert figures_of(subject)
        for each in figures_of(subject):
            ax = subject.plot(each.name)
            assert ax.has_data()
            assert all(map(math.isfinite, ax.get_ylim()))
            plt.close(ax.figure)

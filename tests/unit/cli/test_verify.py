import json
import sys
from types import SimpleNamespace

import pytest
from typer.testing import CliRunner

from isobase.cli import _application
from isobase.verification import Check, running

CLOSE = Check(name="Drop | B2", found=0.1002, expected=0.1, source="2W/k", tolerance=0.005, unit="mm")
FAR = Check(name="Shear", found=110.0, expected=100.0, source="statics", tolerance=0.01)
KNOWN = Check(name="Period", found=2, expected=3, source="Table 1", tolerance=0.01, disagreement="a misprint")


@pytest.fixture
def verify(monkeypatch):
    """Run the command on one group, made of the given checks and errors."""

    def run(rows, *options):
        def checks():
            for row in rows:
                if isinstance(row, Exception):
                    raise row
                yield row

        monkeypatch.setattr(running, "groups", lambda: ["sample"])
        monkeypatch.setitem(sys.modules, "isobase.verification.sample", SimpleNamespace(checks=checks))
        return CliRunner().invoke(_application(), ["verify", *options])

    return run


def test_a_row_has_both_values_the_difference_and_the_tolerance(verify):
    done = verify([CLOSE, KNOWN])
    assert done.exit_code == 0
    assert "[1] Drop | B2 100.2 100 mm +0.2 % 0.5 % pass" in " ".join(done.stdout.split())
    assert "[2] Table 1. Known disagreement: a misprint" in done.stdout


def test_a_failed_check_exits_with_1(verify):
    done = verify([CLOSE, FAR], "--json")
    listing = json.loads(done.stdout)
    assert (done.exit_code, listing["passed"]) == (1, False)
    assert [(row["found"], row["status"]) for row in listing["checks"]] == [(0.1002, "pass"), (110, "FAIL")]


def test_a_group_that_raises_is_a_failed_row(verify):
    done = verify([CLOSE, RuntimeError("no BLAS")], "--markdown")
    assert done.exit_code == 1
    assert "| Drop \\| B2 | 100.2 | 100 | mm | +0.2 % | 0.5 % | pass | 2W/k |" in done.stdout
    assert "| FAIL | RuntimeError: no BLAS |" in done.stdout


def test_an_unknown_group_is_bad_input(cli):
    done = cli("verify", "roking")
    assert done.returncode == 2
    assert "no checks called 'roking'" in done.stderr

import json

import numpy as np
import pytest

from isobase.errors import InputError, IsobaseWarning
from isobase.postproc import reliability
from isobase.postproc.statistics.sample_files import read_samples


def parsed(run):
    assert run.returncode == 0, run.stderr
    return json.loads(run.stdout, parse_constant=pytest.fail)


def test_negative_moments_give_the_papers_beta(cli):
    found = parsed(cli("reliability", "--moments", 2.746, 2.746 * 0.171, -0.024, -1.116, "--json"))
    assert found["beta"] == pytest.approx(24.255, rel=0.01)  # Shi and Du, table 7


def test_samples_from_a_spreadsheet(cli, tmp_path):
    z = np.random.default_rng(1).normal(3, 1, 20).round(4)
    rows = [f"{number};{value}".replace(".", ",") for number, value in enumerate(z, start=1)]
    (tmp_path / "样本 1.csv").write_text("\r\n".join(["试验", "", "No.;margin", *rows]), "gbk", newline="")
    run = cli("reliability", "样本 1.csv")
    assert f"{reliability(z).beta:.3f}  (95 % interval" in run.stdout
    assert run.stderr.startswith("warning: The fourth-moment β")


def test_an_unbounded_interval_is_null(cli, tmp_path):
    (tmp_path / "z.txt").write_text("1\n1\n1\n1\n2\n2\n2\n3\n")
    assert parsed(cli("reliability", "z.txt", "--json"))["beta_interval"] == [None, None]


@pytest.mark.parametrize(
    ("arguments", "told"), [(["--moments", 1, 0, 0, 0], "no scatter"), ([], "either"), (["no.csv"], "no.csv")]
)
def test_bad_input_exits_with_2(cli, arguments, told):
    run = cli("reliability", *arguments)
    assert (run.returncode, run.stdout) == (2, "")
    assert told in run.stderr


def test_a_column_is_never_guessed_and_gaps_are_counted(tmp_path):
    path = tmp_path / "z.csv"
    path.write_text("intact,damaged\n3.5,1.5\n3.1,\n3.3,1.2\n")
    with pytest.raises(InputError, match="--column from intact, damaged"):
        read_samples(path, None, None)
    assert read_samples(path, "1", None).tolist() == [3.5, 3.1, 3.3]
    with pytest.warns(IsobaseWarning, match="line 3.*1 of 3"):
        assert read_samples(path, "Damaged", None).tolist() == [1.5, 1.2]


@pytest.mark.parametrize(
    "text", ["Z\n3.5\n\n3.1\n\n", 'Z\n3.5\n""\n3.1\n', "# a\n3.5\n\n# b\n3.1\n", "\nZ\n\n3.5\n3.1"]
)
def test_an_empty_cell_of_a_lone_column_is_counted(tmp_path, text):
    (path := tmp_path / "z.csv").write_text(text)
    with pytest.warns(IsobaseWarning, match="line 3.*1 of 3"):
        assert read_samples(path, None, None).tolist() == [3.5, 3.1]

"""Which cases a [sweep] table stands for, and what is refused before any of them runs."""

import numpy as np
import pytest
from batch_helpers import LAYER, LOADED_LAYER

from isobase import analyses, models, study
from isobase.batch import ConvexSet, RandomVariable, latin_hypercube
from isobase.errors import InputError
from isobase.motions import Record
from isobase.units import g

SHAKEN_LAYER = f'{LAYER}\n[analysis]\nkind = "time-history"\nrecord_units = "g"\n'


@pytest.fixture
def load(tmp_path):
    def load(sweep, base=LOADED_LAYER):
        (tmp_path / "study.toml").write_text(f"{base}\n[sweep]\n{sweep}", encoding="utf-8")
        return study.load(tmp_path / "study.toml")

    return load


@pytest.fixture
def records(tmp_path):
    (folder := tmp_path / "地震 records").mkdir()
    for name, peak in (("a.txt", 0.1), ("b.txt", 0.2)):
        np.savetxt(
            folder / name, np.column_stack([0.01 * np.arange(41), peak * np.sin(np.arange(41) * np.pi / 10)])
        )
    return folder


def test_lists_give_their_product_with_the_last_key_fastest(load):
    sweep = load(
        '"analysis.amplitude" = ["1 kN", 2000]\nmodel.bearing.k1 = ["1 kN/mm", "2 kN/mm"]\n"model.x.0" = [-4]'
    )
    found = [(case.analysis.amplitude, case.model.bearing.k1, case.model.x) for case in sweep.cases]
    assert found == [(force, k1, (-4, 3)) for force in (1e3, 2e3) for k1 in (1e6, 2e6)]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (
            "name,analysis.amplitude (kN),model.mass,model.x,Remarks\n"
            '甲,12.5,300 t,"[-1, 1]",new\n乙,20,-,\n',
            "utf-8-sig",
        ),
        (
            "Cases\r\n\r\nName;Analysis.Amplitude [kN];MODEL.MASS;model.x\r\n"
            "甲;12,5;300000;[-1, 1]\r\n乙;20;;\r\n",
            "utf-16",
        ),
    ],
)
def test_a_table_gives_a_case_for_each_row(load, tmp_path, text, encoding):
    (tmp_path / "cases.csv").write_bytes(text.encode(encoding))
    found = [
        (case.analysis.amplitude, case.model.mass, case.model.x) for case in load('table = "cases.csv"').cases
    ]
    assert found == [(12.5e3, 300e3, (-1, 1)), (20e3, 400e3, (-3, 3))]


def test_a_folder_gives_a_case_for_each_record(load, records):
    folder = f'"analysis.x" = {{ records = "{records.name}" }}'
    assert [case.analysis.x.pga / g for case in load(folder, SHAKEN_LAYER).cases] == pytest.approx([0.1, 0.2])
    scaled = load(f'"analysis.x.pga" = ["0.3 g", "0.5 g"]\n{folder}', SHAKEN_LAYER).cases
    assert [case.analysis.x.name for case in scaled] == ["a.txt", "b.txt"] * 2
    assert [case.analysis.x.pga / g for case in scaled] == pytest.approx([0.3, 0.3, 0.5, 0.5])


def test_a_swept_unit_reaches_the_records(load, records):
    cases = load(
        '"analysis.record_units" = ["g", "m/s^2"]', f'{SHAKEN_LAYER}x = "{records.name}/a.txt"'
    ).cases
    assert [case.analysis.x.pga for case in cases] == pytest.approx([0.1 * g, 0.1])


def test_a_record_that_changes_under_a_sweep_is_not_run_under_the_old_key(load, records):
    sweep = load('"analysis.x.factor" = [1, 2]', f'{SHAKEN_LAYER}x = "{records.name}/a.txt"')
    (records / "b.txt").replace(records / "a.txt")
    with pytest.raises(InputError, match="a file of case 2 has changed"):
        sweep.cases[1]


def test_a_hypercube_takes_its_means_from_the_study(load):
    cases = load("""
        [sweep.hypercube]
        samples = 4
        seed = 7
        variables.model.mass = { distribution = "gamma", cov = 0.1 }
        convex_sets = [{ deviation = 0.2, axes = [["model.bearing.k1"]] }]
    """).cases
    variables = {"mass": RandomVariable(distribution="gamma", cov=0.1)}
    expected = latin_hypercube(
        {"mass": 400e3, "k1": 1e6}, variables, [ConvexSet(deviation=0.2, axes=[["k1"]])], samples=4, seed=7
    )
    assert [{"mass": case.model.mass, "k1": case.model.bearing.k1} for case in cases] == expected


def test_a_sweep_is_made_from_python_values_too():
    layer = models.IsolationLayer.grid(models.Bearing(k1=1e6), x=[-3, 3], y=[-3, 3], mass=4e5)
    shaking = analyses.TimeHistory(x=Record([0, 1, 0], 0.01))
    keys = {"model.bearing.k1": np.array([2e6, 3e6]), "analysis.x.pga": ["0.5 g"]}
    found = [(case.model.bearing.k1, case.analysis.x.pga) for case in study.sweep(layer, shaking, keys).cases]
    assert found == [(2e6, 0.5 * g), (3e6, 0.5 * g)]
    with pytest.raises(InputError, match=r"model\.bearing\.k1: .*case 2"):
        study.sweep(layer, shaking, {"model.bearing.k1": [1e6, -1]})


VARIABLE = '{ distribution = "normal", cov = 0.1 }'


@pytest.mark.parametrize(
    ("sweep", "message"),
    [
        ("", "nothing is swept"),
        (
            '"model.mass" = ["1 t", "2 t", "3 kN"]',
            r"model\.mass: .*\(case 3; case 3 has model\.mass = 3 kN\)",
        ),
        ('"analysis.amplitud" = [1, 2]', "analysis.amplitud: unknown key"),
        ('"modle.mass" = [1]', 'did you mean "model.mass"'),
        ("amplitude = [1]", '"analysis.amplitude"'),
        ('tabel = "a.csv"', 'did you mean "table"'),
        ('"model.mass" = "1 t"', "needs a list"),
        ('"model.mass" = []', "empty list"),
        ('"model.mass.value" = [1]', "model.mass is a single value"),
        ('"model.x.2" = [1]', "the list has 2 entries"),
        ('"model.mass" = [1]\nmodel.mass = [2]', "swept twice"),
        ('table = "missing.csv"', "no such file"),
        ('"analysis.x" = { records = "missing" }', "missing"),
        (f'hypercube = {{ samples = 3, variables."model.mas" = {VARIABLE} }}', "did you mean 'mass'"),
        (f'hypercube = {{ samples = 3, variables."model.x" = {VARIABLE} }}', "only a number"),
        (f'hypercube = {{ samples = 100_001, variables."model.mass" = {VARIABLE} }}', "over the limit"),
        ("\n".join(f'"model.key{n}" = {list(range(100))}' for n in range(9)), "over the limit of 100,000"),
    ],
)
def test_a_bad_sweep_names_the_file_and_the_cause(load, sweep, message):
    with pytest.raises(InputError, match=rf"study\.toml: .*{message}"):
        load(sweep)


def test_a_column_that_is_no_key_is_refused(load, tmp_path):
    (tmp_path / "cases.csv").write_text("mass (t),analysis.amplitude\n1,2\n")
    with pytest.raises(InputError, match=r"the header 'mass \(t\)' is no key"):
        load('table = "cases.csv"')

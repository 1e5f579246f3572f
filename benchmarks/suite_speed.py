"""One pair, a scaled suite and an IDA: isobase beside the plain OpenSeesPy script. About three minutes.

The script and its real records are third-party material in ../shared. The script's clock starts after its
imports, and so does the first of isobase's: it has reading the records, scaling, every history, the check in
OpenSees and the result. The second has the whole command, with starting Python and writing the report.

The script runs the same scaled records, which gives the errors. Of the IDA's eight runs for each record it
runs one, at the intensity that isobase found, and that time counts eight times.
"""

import json
import shutil
import sys
import tempfile
import warnings
from pathlib import Path

import numpy as np
from frame_speed import measure

from isobase import batch, motions, study
from isobase.units import g

SHARED = Path(__file__).resolve().parents[2] / "shared"
RECORDS = SHARED / "records" / "pairs"
PLAIN = f"""
import runpy, sys
sys.dont_write_bytecode = True
from isobase._core.opensees_libraries import preload_blas
preload_blas()
runpy.run_path({str(SHARED / "baseline" / "plain_layer.py")!r}, run_name="__main__")
"""
# The first run loads the libraries. Any workers' time counts too.
TIMED = """
import os, sys, warnings
from isobase import study
warnings.simplefilter("ignore")
study.load(sys.argv[2]).run()
start = sum(os.times()[:4])
study.load(sys.argv[1]).run()
print(sum(os.times()[:4]) - start)
"""
MOAT, RUNS_OF_A_RECORD = 0.35, 8


def plain(folder, pairs):
    """The script's peaks and CPU seconds, for pairs of records."""
    paths = []
    for index, record in enumerate(each for pair in pairs for each in pair):
        paths.append(folder / f"{index}.AT2")
        values = "\n".join(f"{each:.7e}" for each in record.acceleration / g)
        paths[-1].write_text(f"\n\n\nNPTS= {record.samples}, DT= {record.dt} SEC\n{values}\n")
    found = json.loads(measure("-c", PLAIN, *paths)[0])
    return np.array(found["peaks"]), found["cpu_s"]


def timed(path, warm_up=None):
    """The CPU seconds of the analysis, and the peak megabytes."""
    output, _, megabytes = measure("-c", TIMED, path, warm_up or path)
    return float(output), megabytes


def study_file(folder, name, case, records=RECORDS, analysis=None):
    text = (SHARED / "cases" / f"{case}.toml").read_text().replace("../records/pairs", records.as_posix())
    (path := folder / f"{name}.toml").write_text(
        text.partition("[analysis]")[0] + analysis if analysis else text
    )
    return path


def result_of(path):
    return study.load(path).run(runner=batch.Runner(progress=False))


def compare(label, path, pairs, error, repeats=1):
    """isobase runs before and after the script, since a shared machine's speed drifts."""
    before = timed(path)[0]
    peaks, seconds = plain(path.parent, pairs)
    own, seconds = (before + timed(path)[0]) / 2, repeats * seconds
    whole = measure("-m", "isobase", "run", path, "--out", path.with_suffix(""))[1]
    print(
        f"{label}: the script {seconds:.1f} s, isobase {own:.2f} s: {seconds / own:.1f} times as quick, with "
        f"{error(peaks)}. The whole command: {whole:.1f} s, {seconds / whole:.1f} times."
    )


def one_pair(folder):
    x, y = (RECORDS / f"RSN6_IMPVALL.I_I-ELC{azimuth}.AT2" for azimuth in (180, 270))
    keys = f'[analysis]\nkind = "time-history"\nx = "{x.as_posix()}"\ny = "{y.as_posix()}"\n'
    path = study_file(folder, "pair", "suite-eurocode", analysis=keys)
    peak = result_of(path).peak_bearing_displacement
    pair = [motions.read_record(each) for each in (x, y)]
    compare("One pair", path, [pair], lambda peaks: f"a difference of {100 * (peak / peaks[0] - 1):+.3f} %")


def suite(folder):
    path = study_file(folder, "suite", "suite-eurocode")
    result = result_of(path)
    factors = zip(result.provenance.analysis.records, result.factors["factor"], strict=True)
    pairs = [[each.scaled(factor=factor) for each in (pair.x, pair.y)] for pair, factor in factors]
    own = result.peaks["peak_bearing_displacement"].to_numpy()
    compare(
        "Suite", path, pairs, lambda peaks: f"no pair more than {100 * abs(own / peaks - 1).max():.2f} % off"
    )


def ida(folder):
    path = study_file(folder, "ida", "suite-ida")
    result = result_of(path)
    found = zip(result.provenance.analysis.records, result.intensities["pga"], strict=True)
    pairs = [[record.scaled(pga=pga), record.scaled(factor=0)] for record, pga in found]

    def error(peaks):
        return f"the script's peaks within {100 * abs(peaks / MOAT - 1).max():.2f} % of the threshold"

    compare("IDA", path, pairs, error, RUNS_OF_A_RECORD)


def ten_times(folder):
    for copy in range(10):
        shutil.copytree(RECORDS, folder / "records" / str(copy))
    for name, case in (("suite", "suite-eurocode"), ("ida", "suite-ida")):
        few, many = folder / f"{name}.toml", study_file(folder, "many", case, folder / "records")
        (seconds, _), (longer, megabytes) = timed(few), timed(many, few)
        print(f"Ten times the records, {name}: {longer / seconds:.1f} times the time, in {megabytes:.0f} MB.")


if __name__ == "__main__":
    if not RECORDS.is_dir():
        print("Suites are not timed: their script and records are in ../shared.", file=sys.stderr)
        sys.exit()
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as scratch:
        for part in (one_pair, suite, ida, ten_times):
            part(Path(scratch))

"""Both capacities of the example frame: isobase beside the plain OpenSeesPy script. About twelve minutes.

Each run is a fresh process, so its CPU time includes starting Python and loading OpenSees. isobase is timed
from Python, and through `isobase run`, which also draws the figures and writes the report. Like the script,
it has the basic criteria and no bearing moments. The last row has every limit state and the moments.

A shared machine's speed drifts, so isobase runs before, between and after the script's two runs, and its
time is the mean of the three.
"""

import compileall
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).parent
# The plain script's import fails on Python 3.11 unaided. It keeps the wheel's own BLAS.
PLAIN = f"""
import runpy
from isobase._core.opensees_libraries import preload_blas
preload_blas()
runpy.run_path({str(HERE / "plain_frame.py")!r}, run_name="__main__")
"""
FROM_PYTHON = (
    "import sys; from isobase import study; print(study.load(sys.argv[1]).run().gravity_load_factor)"
)


def measure(*arguments):
    """The output, CPU seconds and peak megabytes of a Python process and those that it forks."""
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    with subprocess.Popen(
        [sys.executable, *map(str, arguments)],
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=environment,
    ) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {arguments}")
    return (
        output,
        usage.ru_utime + usage.ru_stime,
        usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3),
    )


def study_files(folder, *, every_limit_state):
    """That of the damaged capacity, and that of the intact one."""
    example = (HERE.parent / "examples" / "seven_storey_robustness.toml").read_text(encoding="utf-8")
    model = example.partition("[analysis]")[0].replace('"0.98 kPa"', '"2 kPa"')
    criteria = "all" if every_limit_state else "basic"
    if not every_limit_state:
        model = model.replace("bearing_moments = true", "bearing_moments = false")
    analysis = f'kind = "vertical-ida"\nisolator_displacement = 0.25\ncycles = 1\ncriteria = "{criteria}"\n'
    paths = [Path(folder, f"{name}-{criteria}.toml") for name in ("damaged", "intact")]
    for path, bearing in zip(paths, ('bearing = "B2"', ""), strict=True):
        path.write_text(f"{model}[analysis]\n{analysis}{bearing}", encoding="utf-8")
    return paths


def with_isobase():
    def through_command(files):
        return [measure("-m", "isobase", "run", path, "--out", path.with_suffix("")) for path in files]

    with tempfile.TemporaryDirectory() as folder:
        basic, every = (study_files(folder, every_limit_state=each) for each in (False, True))
        return {
            "isobase from Python": [measure("-c", FROM_PYTHON, path) for path in basic],
            "isobase run, with its report": through_command(basic),
            "the same, with every limit state and the bearings' moments": through_command(every),
        }


def main():
    compileall.compile_dir(HERE.parent / "isobase", quiet=1)  # as installing it does
    rounds, plain = [with_isobase()], []
    for task in ("ida", "intact"):
        plain.append(measure("-c", PLAIN, task))
        rounds.append(with_isobase())
    timed = {"plain script": [plain]} | {name: [each[name] for each in rounds] for name in rounds[0]}
    plain_seconds = sum(seconds for _, seconds, _ in plain)
    print("| | CPU seconds | times faster | peak memory, MB |\n| --- | --- | --- | --- |")
    for name, repeats in timed.items():
        runs = [run for both in repeats for run in both]
        seconds, memory = sum(run[1] for run in runs) / len(repeats), max(run[2] for run in runs)
        print(f"| {name} | {seconds:.1f} | {plain_seconds / seconds:.1f} | {memory:.0f} |")
    damaged, intact = (json.loads(output)["result"] for output, _, _ in plain)
    references = {"αr": sum(damaged["bracket"]) / 2, "αu on D + 0.25L": intact}
    outputs = (output for output, _, _ in rounds[0]["isobase from Python"])
    for (name, reference), found in zip(references.items(), map(float, outputs), strict=True):
        print(f"{name}: {found:.3f} against {reference:.3f} ({100 * (found / reference - 1):+.1f} %)")


if __name__ == "__main__":
    main()

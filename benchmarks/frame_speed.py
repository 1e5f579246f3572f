"""Both capacities of the example frame: isobase beside the plain OpenSeesPy script. Under ten minutes.

Each run is a fresh process, so its CPU time includes starting Python and loading OpenSees. isobase is timed
twice: from Python, and through `isobase run`, which also draws the figures and writes the report.
"""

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
from isobase._opensees_libraries import preload_blas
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


def study_file(folder, bearing):
    example = (HERE.parent / "examples" / "seven_storey_robustness.toml").read_text(encoding="utf-8")
    model = example.partition("[analysis]")[0].replace('"0.98 kPa"', '"2 kPa"')
    path = Path(folder, "damaged.toml" if bearing else "intact.toml")
    analysis = f'[analysis]\nkind = "vertical-ida"\nisolator_displacement = 0.25\ncycles = 1\n{bearing}'
    path.write_text(model + analysis, encoding="utf-8")
    return path


def main():
    with tempfile.TemporaryDirectory() as folder:
        files = [study_file(folder, bearing) for bearing in ('bearing = "B2"', "")]
        runs = {
            "plain script": [measure("-c", PLAIN, task) for task in ("ida", "intact")],
            "isobase from Python": [measure("-c", FROM_PYTHON, path) for path in files],
            "isobase run, with its report": [
                measure("-m", "isobase", "run", path, "--out", path.with_suffix("")) for path in files
            ],
        }
    plain = sum(seconds for _, seconds, _ in runs["plain script"])
    print("| | CPU seconds | times faster | peak memory, MB |\n| --- | --- | --- | --- |")
    for name, both in runs.items():
        seconds = sum(each[1] for each in both)
        print(f"| {name} | {seconds:.1f} | {plain / seconds:.0f} | {max(each[2] for each in both):.0f} |")
    damaged, intact = (json.loads(output)["result"] for output, _, _ in runs["plain script"])
    references = {"αr": sum(damaged["bracket"]) / 2, "αu on D + 0.25L": intact}
    for (name, reference), (output, _, _) in zip(
        references.items(), runs["isobase from Python"], strict=True
    ):
        found = float(output)
        print(f"{name}: {found:.3f} against {reference:.3f} ({100 * (found / reference - 1):+.1f} %)")


if __name__ == "__main__":
    main()

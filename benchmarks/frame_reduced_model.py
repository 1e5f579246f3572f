"""The storey springs behind the target displacement, beside a time history of the whole example frame.

Usage: frame_reduced_model.py RECORD PGA [RECORD PGA ...], with the PGA in g. About two CPU minutes a record.
"""

import sys

from example_frame import FRAME, cpu_seconds

from isobase import batch, motions
from isobase.analyses.collapse.options import PushoverOptions
from isobase.analyses.collapse.stages.demand import SeismicDemand
from isobase.engine.log import recording
from isobase.units import g


def compare(record):
    found = []
    for model in ("frame", "reduced"):
        start = cpu_seconds()
        with recording():
            demand = SeismicDemand(FRAME, PushoverOptions(target_model=model)).under(record)
        found.append((demand, cpu_seconds() - start))
    (full, slow), (reduced, quick) = found
    errors = reduced.compression / full.compression - 1
    return (
        f"| {record.name} at {record.pga / g:.2g} g | {full.status.outcome} | {full.floors[0] * 1e3:.0f} "
        f"| {full.floors[-1] * 1e3:.0f} | {100 * (reduced.floors[-1] / full.floors[-1] - 1):+.1f} % "
        f"| {100 * errors.min():+.1f} to {100 * errors.max():+.1f} % | {slow / quick:.0f} times |"
    )


def main():
    pairs = zip(sys.argv[1::2], sys.argv[2::2], strict=True)
    records = [motions.read_record(path).scaled(pga=float(pga) * g) for path, pga in pairs]
    print(
        "| record | frame | isolators, mm | roof, mm | springs: roof | each bearing's compression | faster |"
    )
    print("| --- " * 7 + "|")
    for outcome in batch.Runner().map(compare, records):
        print(outcome.value or outcome.error)


if __name__ == "__main__":
    main()

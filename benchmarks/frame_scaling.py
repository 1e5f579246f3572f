"""How the cost of one bearing removal grows with the frame, under each equation solver. A few CPU minutes."""

import dataclasses

from example_frame import FRAME, cpu_seconds

from isobase.analyses.collapse.options import RemovalOptions
from isobase.analyses.collapse.stages.ramp import ramp_gravity
from isobase.analyses.collapse.stages.removal import remove_bearings
from isobase.analyses.collapse.watch import LimitWatch
from isobase.engine.log import recording
from isobase.models.frame.build import build_frame
from isobase.models.frame.fidelity import QUICK

# Bays along x and y, and storeys: from the demo's size to ten times the example's members.
SIZES = [(3, 2, 3), (5, 3, 7), (8, 6, 7), (10, 8, 8), (12, 10, 11)]
SYSTEMS = ["BandGeneral", "BandSPD", "UmfPack"]
BASIC = RemovalOptions(criteria="basic")  # so that every size survives


def removal(frame, system):
    start = cpu_seconds()
    with recording():
        structure = build_frame(frame, QUICK, ["B2"])
        chosen = structure.solver.system[0]
        structure.solver = dataclasses.replace(structure.solver, system=(system,))
        watch = LimitWatch(structure.layout, BASIC, ["B2"])
        ramp_gravity(structure, watch, 1.5)
        outcome = remove_bearings(structure, watch, BASIC, to_peak=False).status.outcome
    if outcome != "stood":
        raise SystemExit(f"{system}: {outcome}")
    return cpu_seconds() - start, len(structure.members), chosen


def main():
    print(f"| members | {' | '.join(SYSTEMS)} | chosen |\n" + "| --- " * (len(SYSTEMS) + 2) + "|")
    for along_x, along_y, storeys in SIZES:
        frame = FRAME.replace(bays_x=[6] * along_x, bays_y=[6] * along_y, storey_heights=[3.3] * storeys)
        runs = [removal(frame, system) for system in SYSTEMS]
        print(
            f"| {runs[0][1]} | {' | '.join(f'{run[0]:.1f} s' for run in runs)} | {runs[0][2]} |", flush=True
        )


if __name__ == "__main__":
    main()

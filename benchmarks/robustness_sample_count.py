"""How the fourth-moment β, its interval and the index settle as a study's samples grow from 20 to 500.

Usage: robustness_sample_count.py STUDY [RECORDS], with a folder of records in g to replace the study's own.
Finished samples are kept in sample-count-results, so the run can be stopped and started again.
"""

import sys
from pathlib import Path

import numpy as np

from isobase import batch, postproc, study

OUT, COUNTS, DRAWS = Path("sample-count-results"), (20, 50, 100, 200, 500), 200


def estimate(rows, resamples):
    survivors, failed = (
        rows.dropna(subset="z_damaged"),
        int((rows["outcome"] == "failed-in-earthquake").sum()),
    )
    return postproc.robustness_estimate(
        survivors["z_intact"], survivors["z_damaged"], failed, resamples=resamples
    )


def with_interval(value, interval):
    return "none" if value is None else f"{value:.3g} ({interval[0]:.3g} to {interval[1]:.3g})"


def main():
    records = {"records": sys.argv[2], "record_units": "g"} if sys.argv[2:] else {}
    OUT.mkdir(exist_ok=True)
    given = study.load(sys.argv[1])
    analysis = given.analysis.replace(records, samples=COUNTS[-1], curve_points=0, fragility=False)
    result = analysis.run(given.model, runner=batch.Runner(store=OUT / "cases.sqlite"))
    result.save(OUT)
    print(result.samples)
    rows, generator = result.sample_table, np.random.default_rng(0)
    print("| samples | βu | βr | index | total probability | βr over other draws |\n" + "| --- " * 6 + "|")
    for count in COUNTS:
        found = estimate(rows[:count], resamples=1000)
        others = [estimate(rows.sample(count, replace=True, random_state=generator), 0) for _ in range(DRAWS)]
        low, high = np.percentile([each.damaged.beta for each in others], [5, 95])
        cells = [with_interval(each.beta, each.beta_interval) for each in (found.intact, found.damaged)]
        cells += [
            with_interval(found.index, found.index_interval),
            with_interval(*vars(found.total_failure).values()),
        ]
        print(f"| {count} | {' | '.join(cells)} | {low:.3g} to {high:.3g} |")


if __name__ == "__main__":
    main()

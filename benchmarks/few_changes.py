"""Finds Porto Alegre's best few changes with `tndp design`, and asks the outside judge what they gain.

    benchmarks/run few_changes [--seconds 120] [--seeds 3] [--keep FOLDER] [COUNT ...]

It prints the gain of each number of changes, and of the full redesign in the same time. That of ten is the median over
the seeds. It fails when a step is invalid or a day is over its budget, or when ten changes gain under 3% by the judge
or over 2 points more by the project.
"""

import argparse
import json
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from real_cities import CITIES, gain_by_headways

CITY = CITIES["porto_alegre"]


def proposals(count, folder, options):
    """A folder for each seed. No count is the full redesign."""
    folders = [Path(folder, f"{count or 'all'}-{seed + 1}") for seed in range(options.seeds if count == 10 else 1)]
    for seed, out in enumerate(folders, 1):
        changes = ("--max-changes", count) if count else ()
        CITY.design(out, *changes, "--time-limit", options.seconds, "--seed", seed)
    return folders


def judged(folders):
    return 100 * np.array([its["gain"] for its in CITY.judged(folders, "--level")[1:]])


parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
parser.add_argument("counts", nargs="*", type=int, default=[5, 10, 20], metavar="COUNT")
parser.add_argument("--seconds", type=float, default=120, help="of search")
parser.add_argument("--seeds", type=int, default=3)
parser.add_argument("--keep", metavar="FOLDER")
options, missed = parser.parse_args(), False
with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(2) as pool:
    runs = {count: proposals(count, options.keep or scratch, options) for count in (0, *options.counts)}
    gains = dict(zip(runs, pool.map(judged, runs.values())))
    for count, folders in runs.items():
        results = [json.loads((out / "comparison.json").read_text()) for out in folders]
        own, judges = np.median([100 * gain_by_headways(its) for its in results]), np.median(gains[count])
        valid = all(step["valid"] for its in results for step in its["changes"]) and all(
            day["bus_hours"] <= day["bus_hours_today"] + 1e-6 for its in results for day in its["year"]["days"]
        )
        missed |= not valid or (count == 10 and (judges < 3 or abs(own - judges) > 2))
        worse = np.median([its["share_worse"] for its in results])
        print(
            f"{count or 'all'} changes: {judges:.1f}% by the judge {gains[count].round(1)}, which is "
            f"{judges / np.median(gains[0]):.0%} of the redesign's; {own:.1f}% by the project; {worse:.1%} of trips "
            f"worse; {[len(its['changes']) for its in results]} steps, {'all' if valid else 'NOT all'} valid"
        )
sys.exit("A figure misses its limit" if missed else 0)

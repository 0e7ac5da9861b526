"""Designs and retimes two towns of infrequent buses, and asks the outside judge by the timetable about their feeds.

    benchmarks/run timetables [--seconds SECONDS] [--seeds COUNT] [--keep FOLDER] [CASE ...]

Figures are the median of the seeds. It fails when one misses its limit.
"""

import argparse
import math
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from real_cities import CITIES, ask

CASES = {
    "chattanooga": ("chattanooga", (), 0),
    "chattanooga_without_shuttles": ("chattanooga", ("--release", "33,34"), 5),
    "roanoke": ("roanoke", (), 3),
    "chattanooga_retimed": ("chattanooga", ("--retime",), 1),
    "roanoke_retimed": ("roanoke", ("--retime",), 0),
    "roanoke_changes": ("roanoke", ("--max-changes", 3), 1),
}
"""By name: the city, the flags and the least gain in percent."""
ANY = -math.inf, math.inf


def figures(city, out, flags, least):
    """Yields each figure of one run with its value, its least and its most."""
    began = time.monotonic()
    own = city.design(out, *flags)
    yield "seconds of the whole command", time.monotonic() - began, *ANY
    before, after = city.judged([out], script="timetable.py")
    yield "% gain by the judge", 100 * after["gain"], least, math.inf
    yield "points by which the project's gain is more", 100 * (own["gain"] - after["gain"]), -2.5, 2.5
    yield "% gain by headways, by the project", 100 * own["gain_by_headways"], *ANY
    yield (
        "points more of the trips unserved",
        100 * (after["unserved_share"] - before["unserved_share"]),
        -math.inf,
        0.5,
    )
    yield "% of trips over 5 minutes worse", 100 * after["share_5_minutes_worse"], *ANY
    for name, day, window in (("at midday", 0, "12:00-14:00"), ("on Saturday", 1, "10:00-12:00")):
        trips = "--window", window, "--trips", city.file("trips_check.csv")
        gain = ask("timetable.py", *city.feeds([out], day), *trips)[1]["gain"]
        yield f"% gain by the judge {name}", 100 * gain, 0, math.inf
    yield (
        "% gain of the worst period, by the project",
        100 * min(each["gain"] or 0 for each in own["year"]["periods"]),
        *ANY,
    )
    audit = ask("audit.py", *city.feeds([out]), "--streets", city.file(city.streets))
    yield (
        "a weekday's bus-hours, over today's",
        audit["bus_hours_inside_proposal"] / audit["bus_hours_inside_today"],
        0,
        1.01,
    )
    yield "more buses under way", audit["most_under_way_proposal"] - audit["most_under_way_today"], -math.inf, 0
    year = own["year"]
    yield "more peak vehicles", year["proposal"]["peak_vehicles"] - year["today"]["peak_vehicles"], -math.inf, 0
    yield (
        "more buses at work in the blocks",
        year["vehicles_in_exported_blocks"] - year["vehicles_in_todays_blocks"],
        *ANY,
    )


parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
parser.add_argument("cases", nargs="*", default=list(CASES), metavar="CASE")
parser.add_argument("--seconds", type=float, default=120)
parser.add_argument("--seeds", type=int, default=3, metavar="COUNT")
parser.add_argument("--keep", metavar="FOLDER")
options = parser.parse_args()
missed = 0
with tempfile.TemporaryDirectory() as scratch:
    for case in options.cases:
        name, flags, least_gain = CASES[case]
        runs = []
        for seed in range(1, options.seeds + 1):
            out = Path(options.keep or scratch, f"{case}_{seed}")
            runs.append(
                list(figures(CITIES[name], out, (*flags, "--time-limit", options.seconds, "--seed", seed), least_gain))
            )
        print(case)
        for rows in zip(*runs):
            label, _, least, most = rows[0]
            values = [row[1] for row in rows]
            within = least <= median(values) <= most
            missed += not within
            each = ", ".join(f"{value:.3g}" for value in values)
            print(
                f"  {label}: {median(values):.3g} ({each})" + ("" if within else f"  MISSED: {least:g} to {most:g}"),
                flush=True,
            )
sys.exit(f"{missed} figures miss their limits" if missed else 0)

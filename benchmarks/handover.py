"""Plans real cities with `tndp design` and its defaults, and asks the outside judges about the feed that it hands over.

    benchmarks/run handover [--seconds SECONDS] [--keep FOLDER] [CITY ...]

Each city is planned with every line protected, redesigned, and given five changes. It fails when a figure misses its
limit.
"""

import argparse
import math
import sys
import tempfile
from pathlib import Path

from builders import validator_errors
from common import print_against_limits
from feed_differences import Tables, lines_of, rows_that_differ, untrue
from real_cities import CITIES, ask

import tndp_core
from tndp_core.appraisal.verdict import gain_of
from tndp_core.model.period import Period

ANY = -math.inf, math.inf
MIDDAY = "12:00-14:00"


def all_protected(city, out, flags):
    """Yields each figure with its value, its least and its most."""
    own = city.design(out, *flags, "--protect", "*")
    yield (
        "rows that differ from today's",
        rows_that_differ(Tables(city.file(city.feed)), Tables(out / "proposal.zip")),
        0,
        0,
    )
    yield "% gain by the project", 100 * own["gain"], 0, 0


def released(city):
    """With Chattanooga's shuttles protected, its redesign is today's network, and there would be no feed to check."""
    return ("--release", "33,34") if city is CITIES["chattanooga"] else ()


def redesign(city, out, flags):
    own = city.design(out, *flags, *released(city))
    yield from limits(city, out, own)
    yield from gains(city, out, own)


def five_changes(city, out, flags):
    own = city.design(out, *flags, *released(city), "--max-changes", 5)
    feeds = Tables(city.file(city.feed)), Tables(out / "proposal.zip")
    changed = set().union(*map(lines_of, own["changes"]))
    yield "changes", len(own["changes"]), 0, 5
    yield "rows of the other lines that differ", rows_that_differ(*feeds, changed), 0, 0
    faults = [
        f"change {each['number']}, {fault}" for each in own["changes"] for fault in untrue(each, *feeds, city.dates)
    ]
    yield (
        " ".join(["ways in which a change is not as its sentence says", *(f"[{each}]" for each in faults)]),
        len(faults),
        0,
        0,
    )
    yield from limits(city, out, own)
    yield from gains(city, out, own)


def limits(city, out, own):
    for day, name in enumerate(("a weekday", "a Saturday", "a Sunday")):
        audit = ask("audit.py", *city.feeds([out], day), "--streets", city.file(city.streets))
        hours = audit["bus_hours_inside_today"]
        yield f"{name}: bus-hours inside, today {hours:.1f}", audit["bus_hours_inside_proposal"], 0, 1.01 * hours
        under_way = audit["most_under_way_today"]
        yield f"{name}: most under way, today {under_way:g}", audit["most_under_way_proposal"], 0, under_way
        for key, least in (("outside_calls_kept", 0.99), ("rides_inward_kept", 0.9)):
            yield f"{name}: {key}", audit[key], least, math.inf
    vehicles = own["year"]["today"]["peak_vehicles"]
    yield f"peak vehicles by the project, today {vehicles}", own["year"]["proposal"]["peak_vehicles"], 0, vehicles
    known = set(validator_errors(city.file(city.feed), out / "validator_today"))
    new = set(validator_errors(out / "proposal.zip", out / "validator")) - known
    yield " ".join(["kinds of validator error that today's feed lacks", *sorted(new)]), len(new), 0, 0


def gains(city, out, own):
    """The report's midday is longer than the judge's two hours, so the project appraises those too."""
    read_back = tndp_core.appraise(tndp_core.read_study(out / "study.gpkg"), out / "proposal.zip")
    yield "points between the reported gain and the export's", 100 * abs(read_back.verdict.gain - own["gain"]), 0, 0.01
    midday = Period("", "weekdays", 12, 14)
    sides = (side.assignment(midday, unseen=True).pairs for side in (read_back.today, read_back.proposal))
    for window, by_headways, by_timetable in (
        (city.window, own["gain_by_headways"], own["gain"]),
        (MIDDAY, gain_of(*sides, read_back.appraiser.parameters), read_back.in_period(midday).gain),
    ):
        for model, gain, script in (("headways", by_headways, "judge.py"), ("timetable", by_timetable, "timetable.py")):
            before, after = city.judged([out], window=window, script=script)
            judges = 100 * after["gain"]
            yield f"{window}, {model}: % gain by the judge", judges, *ANY
            yield f"{window}, {model}: % gain by the project", 100 * gain, judges - 2.5, judges + 2.5
        yield f"{window}: speed, over today's", after["km_an_hour"] / before["km_an_hour"], *ANY
        yield f"{window}: % unserved, today {100 * before['unserved_share']:.1f}", 100 * after["unserved_share"], *ANY
    for period in own["year"]["periods"]:
        yield f"{period['period']}: % gain by the project", 100 * (period["gain"] or 0), *ANY
    yield "% gain of the year by the project", 100 * own["year"]["gain"], *ANY


parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
parser.add_argument("cities", nargs="*", default=["chattanooga", "roanoke", "newport"], metavar="CITY")
parser.add_argument("--seconds", type=float, help="of search, if not the default")
parser.add_argument("--keep", metavar="FOLDER")
options = parser.parse_args()
length = ("--time-limit", options.seconds) if options.seconds else ()
missed = 0
with tempfile.TemporaryDirectory() as scratch:
    for name in options.cities:
        for plan in (all_protected, redesign, five_changes):
            print(f"{name}, {plan.__name__.replace('_', ' ')}")
            out = Path(options.keep or scratch, name, plan.__name__)
            missed += print_against_limits(plan(CITIES[name], out, length))
sys.exit(f"{missed} figures miss their limits" if missed else 0)

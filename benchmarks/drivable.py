"""Designs real cities with today's bus-hours, exports them, and asks the outside judge if they can be driven.

    benchmarks/run drivable [--seconds 90] [--gain] [--keep FOLDER] [CITY ...]

It fails when a figure misses its limit. --keep leaves the files, and a picture of a dozen routes, in a folder.
"""

import argparse
import json
import math
import subprocess
import sys
import tempfile
import zipfile
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from common import DATA, tndp
from route_pictures import draw_a_dozen

import tndp_core
from tndp_core.study.folders import read_instance_folder

JUDGE = DATA.parent / "judge"


class City(NamedTuple):
    streets: str
    stops: str
    demand: str
    hours: int
    feed: str
    day: str
    window: str


CITIES = {
    "porto_alegre": City("streets.gpkg", "gtfs.zip", "trips_design.csv", 1, "gtfs.zip", "2019-04-16", "12:30-14:30"),
    "singapore_east": City(
        "streets.shp", "stops.shp", "rides_2022.csv", 80, "../singapore/gtfs_2022.zip", "", "06:30-08:30"
    ),
}


def propose(city, data, folder, seconds):
    """Leaves the proposal's feed in `folder`. Returns today's score, the proposal, the study and the calls."""
    town, front_file = folder / "town", folder / "front.json"
    files = "--streets", data / city.streets, "--stops", data / city.stops, "--od", data / city.demand
    tndp("prepare", *files, "--period-hours", city.hours, "--out", town)
    service = "--service-window", city.window, *(("--service-day", city.day) if city.day else ())
    tndp("import-lines", town, "--lines", data / city.feed, *service, "--out", town)
    tndp("solve", town, "--iterations", 1, "--out", folder / "compiled.json")
    tndp("solve", town, "--time-limit", seconds, "--out", front_file)
    (today,) = tndp_core.read_front(town / "today.json").solutions
    study, rule = read_instance_folder(town), tndp_core.ChoiceParameters(rule="today")
    proposal = tndp_core.choose(tndp_core.read_front(front_file), rule, today=today).solution
    timetable = tndp_core.TimetableParameters(timezone="UTC")
    calls = tndp_core.export_gtfs(folder / "feed.zip", proposal.routes, study.map, study.layers["stops"], timetable)
    return today, proposal, study, calls


def ask(script, *arguments):
    """The judge's figures for today's feed and for the proposal's."""
    answer = subprocess.run([sys.executable, JUDGE / script, *map(str, arguments)], check=True, stdout=subprocess.PIPE)
    return json.loads(answer.stdout)


def hop_minutes(feed, day, window):
    """The mean minutes between each two stops that follow one another, as the judge reads them."""
    sys.path.append(str(JUDGE))
    import judge

    with zipfile.ZipFile(feed) as files:
        stops = judge.table(files, "stops")
    stop_at = dict(zip(map(tuple, judge.flat(stops["stop_lon"], stops["stop_lat"], 0).round(1)), stops["stop_id"]))
    found, minutes = defaultdict(list), judge.minutes(pd.Series(window.split("-")) + ":00").tolist()
    for _, is_bus, places, legs, frequency in judge.patterns(feed, day, minutes, 0):
        for start, end, leg in zip(places, places[1:], legs if is_bus else ()):
            found[stop_at[start], stop_at[end]].append((leg, frequency))
    return {hop: np.average(np.array(runs)[:, 0], weights=np.array(runs)[:, 1]) for hop, runs in found.items()}


def measure(name, folder, options):
    """Yields each figure with its least and its most."""
    city, data = CITIES[name], DATA / name
    today, proposal, study, calls = propose(city, data, folder, options.seconds)
    print(f"{name}\n  Today: {today.describe()}\n  Proposed: {proposal.describe()}")
    if options.keep:
        draw_a_dozen(study, proposal, folder / "routes.png")
    old, new, day = data / city.feed, folder / "feed.zip", city.day.replace("-", "")
    trips = f"{old}@{day}", new, "--window", city.window, "--trips", data / "trips_check.csv"
    before, after = ask("judge.py", *trips, "--resources-only")
    yield "speed, against today's", after["km_an_hour"] / before["km_an_hour"], 0.95, 1.10
    yield "buses driving, against today's", after["buses_driving"] / before["buses_driving"], 0, 1.05
    before, after = ask("shapes.py", old, new, "--streets", data / city.streets)
    yield "turns a km, against today's", after["turns_a_km"] / before["turns_a_km"], 0, 1.3
    yield "% on new minor streets", 100 * after["share_on_new_minor_streets"], 0, 3
    scheduled, proposed = hop_minutes(old, day, city.window), hop_minutes(new, "", city.window)
    shared = scheduled.keys() & proposed.keys()
    ratio = sum(map(proposed.get, shared)) / sum(map(scheduled.get, shared))
    yield f"minutes on the {len(shared):,} hops of both feeds, against today's", ratio, 0.95, 1.05
    round_trips = pd.read_csv(folder / "town" / "round_trips.csv")
    errors = 100 * (round_trips["held_out"] / round_trips["scheduled"] - 1).abs().dropna()
    yield f"% error of {len(errors)} round trips held out, median", errors.median(), 0, 8
    yield "... 90th percentile", errors.quantile(0.9), 0, math.inf
    yield f"% of {len(calls):,} calls on the wrong side", 100 * (calls["placement"] == "wrong_side").mean(), 0, 1
    yield "calls off the route", (calls["placement"] == "off_route").sum(), 0, 0
    yield "% gain by the project's own model", 100 * (1 - proposal.user_cost / today.user_cost), -math.inf, math.inf
    if options.gain:
        before, after = ask("judge.py", *trips, "--level")
        yield "% gain by the judge, levelled", 100 * after["gain"], -math.inf, math.inf
        yield "% unserved by the judge, today", 100 * before["unserved_share"], 0, 100
        yield "... proposed", 100 * after["unserved_share"], 0, 100


parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
parser.add_argument("cities", nargs="*", default=list(CITIES), metavar="CITY")
parser.add_argument("--seconds", type=float, default=90, help="of search")
parser.add_argument("--gain", action="store_true", help="also score the passengers' trips, which takes minutes")
parser.add_argument("--keep", metavar="FOLDER")
options, missed = parser.parse_args(), 0
with tempfile.TemporaryDirectory() as scratch:
    for name in options.cities:
        for label, value, least, most in measure(name, Path(options.keep or scratch, name), options):
            within = least <= value <= most
            missed += not within
            print(f"  {label}: {value:.3g}" + ("" if within else f"  MISSED: {least} to {most}"), flush=True)
sys.exit(f"{missed} figures miss their limits" if missed else 0)

"""Designs real cities with `tndp design`, and asks the outside judge if the proposals can be driven, and are better.

    benchmarks/run drivable [--seconds 120] [--seeds 3] [--gain] [--protected] [--keep FOLDER] [CITY ...]

Every line is released, unless --protected is given. It prints each figure's median over the seeds, and then
every seed's. It fails when a median misses its limit. --keep leaves the files, and a picture of a dozen routes, in a
folder.
"""

import argparse
import json
import math
import sys
import tempfile
import zipfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from common import DATA
from real_cities import CITIES, ask, gain_by_headways, judge_module
from route_pictures import draw_a_dozen

import tndp_core
from tndp_core.assignment.models import new_evaluator
from tndp_core.study.maps.route_stops import StopFinder, route_stops_layer

ANY = -math.inf, math.inf
LEAST_GAINS = {"porto_alegre": 10, "singapore_east": 4}


def propose(city, folder, options):
    """Designs the city once for each seed. Returns their folders."""
    folders = [folder / str(seed + 1) for seed in range(options.seeds)]
    release = () if options.protected else ("--release", "*")
    for out in folders:
        city.design(out, *release, "--time-limit", options.seconds, "--seed", out.name)
    return folders


def hop_minutes(feed, day, window):
    """The mean minutes between each two stops that follow one another, as the judge reads them."""
    judge = judge_module()
    with zipfile.ZipFile(feed) as files:
        stops = judge.table(files, "stops")
    stop_at = dict(zip(map(tuple, judge.flat(stops["stop_lon"], stops["stop_lat"], 0).round(1)), stops["stop_id"]))
    found, minutes = defaultdict(list), judge.minutes(pd.Series(window.split("-")) + ":00").tolist()
    for _, is_bus, places, legs, frequency in judge.patterns(feed, day, minutes, 0):
        for start, end, leg in zip(places, places[1:], legs if is_bus else ()):
            found[stop_at[start], stop_at[end]].append((leg, frequency))
    return {hop: np.average(np.array(runs)[:, 0], weights=np.array(runs)[:, 1]) for hop, runs in found.items()}


def held_out_errors(study, city, data):
    feed = tndp_core.FeedParameters(service_window=city.window, service_day=city.dates[0])
    bare = replace(study, front=None)
    round_trips = tndp_core.with_timetable(bare, tndp_core.read_timetable(data / city.feed, feed), feed)[1]
    return 100 * (round_trips["held_out"] / round_trips["scheduled"] - 1).abs().dropna()


def driving(city, data, folders, studies):
    """Yields each figure with its value for each seed, its least and its most."""
    old, day, new = data / city.feed, city.dates[0].replace("-", ""), [folder / "proposal.zip" for folder in folders]
    before, *after = city.judged(folders, "--resources-only")
    yield "speed, against today's", [its["km_an_hour"] / before["km_an_hour"] for its in after], 0.95, 1.10
    yield "buses driving, against today's", [its["buses_driving"] / before["buses_driving"] for its in after], 0, 1.05
    before, *after = ask("shapes.py", old, *new, "--streets", data / city.streets)
    yield "turns a km, against today's", [its["turns_a_km"] / before["turns_a_km"] for its in after], 0, 1.3
    yield "% on new minor streets", [100 * its["share_on_new_minor_streets"] for its in after], 0, 3
    scheduled, ratios = hop_minutes(old, day, city.window), []
    for proposed in (hop_minutes(feed, day, city.window) for feed in new):
        shared = scheduled.keys() & proposed.keys()
        ratios.append(sum(map(proposed.get, shared)) / sum(map(scheduled.get, shared)))
    yield "minutes on the hops of both feeds, against today's", ratios, 0.95, 1.05
    errors = held_out_errors(studies[0], city, data)
    yield f"% error of {len(errors)} round trips held out, median", [errors.median()], 0, 8
    yield "... 90th percentile", [errors.quantile(0.9)], *ANY
    placements = []
    for study in studies:
        right = not study.instance.network.streets.keep_left
        finder = StopFinder(study.drawing, study.layers["stops"], drive_on_right=right)
        kept = {route.path for route in study.designed.kept}
        designed = [route for route in study.solution.routes if route.path not in kept]
        placements.append(route_stops_layer(designed, finder)["placement"])
    yield "% of calls on the wrong side", [100 * (calls == "wrong_side").mean() for calls in placements], 0, 1
    yield "calls off the route", [(calls == "off_route").sum() for calls in placements], 0, 0


def gains(city, folders, studies, least_gain):
    """Likewise."""
    own = [json.loads((folder / "comparison.json").read_text()) for folder in folders]
    before, *after = city.judged(folders, "--level")
    yield (
        "% gain by the judge, at one pace and with as many buses",
        [100 * its["gain"] for its in after],
        least_gain,
        math.inf,
    )
    yield "% gain by the project", [100 * gain_by_headways(its) for its in own], *ANY
    if own[0]["by_timetable"]:
        yield "% gain by the timetable, by the project", [100 * its["gain"] for its in own], *ANY
        yield "by the judge", [100 * its["gain"] for its in city.judged(folders, script="timetable.py")[1:]], *ANY
    as_they_are = city.judged(folders)[1:]
    yield "% gain by the judge, with the feeds as they are", [100 * its["gain"] for its in as_they_are], *ANY
    differences = [100 * (gain_by_headways(mine) - its["gain"]) for mine, its in zip(own, as_they_are)]
    yield "the project's less that", differences, -3, 3
    for key in ("perceived", "walking", "waiting", "riding", "transfers"):
        yield f"{key} by the judge, from {before[key]:.2f}", [its[key] for its in after], *ANY
    for key in ("unserved_share", "share_5_minutes_better", "share_5_minutes_worse"):
        most = 100 * before[key] + 0.5 if key == "unserved_share" else math.inf
        yield f"% {key} by the judge, from {100 * before[key]:.2f}", [100 * its[key] for its in after], 0, most
    for key in ("routes", "buses", "bus_hours", "bus_km", "overloaded_routes"):
        most = {"bus_hours": 1.01, "overloaded_routes": 1}.get(key, math.inf) * own[0]["today"][key]
        yield f"{key}, from {own[0]['today'][key]:.5g}", [its["proposal"][key] for its in own], 0, most
    study = studies[0]
    today = new_evaluator(study.instance, replace(study.designed.parameters, straight_walks=True)).solution(study.today)
    minutes = (today.user_cost - today.unserved_penalty) / (today.trips * (1 - today.unserved_share))
    yield (
        "today's perceived minutes with straight walks, against the judge's",
        [minutes / before["perceived"]],
        0.95,
        1.05,
    )


def measure(name, folders, options):
    city, data, studies = CITIES[name], DATA / name, [tndp_core.read_study(out / "study.gpkg") for out in folders]
    if options.keep:
        draw_a_dozen(studies[0], studies[0].solution, folders[0] / "routes.png")
    its_gains = gains(city, folders, studies, 0 if options.protected else LEAST_GAINS[name]) if options.gain else ()
    return [*driving(city, data, folders, studies), *its_gains]


parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
parser.add_argument("cities", nargs="*", default=list(LEAST_GAINS), metavar="CITY")
parser.add_argument("--seconds", type=float, default=120, help="of search")
parser.add_argument("--seeds", type=int, default=3)
parser.add_argument("--gain", action="store_true", help="also score the passengers' trips, which takes minutes")
parser.add_argument("--protected", action="store_true", help="protect the usual lines, and release none")
parser.add_argument("--keep", metavar="FOLDER")
options, missed = parser.parse_args(), 0
with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor() as pool:
    designs = {name: propose(CITIES[name], Path(options.keep or scratch, name), options) for name in options.cities}
    for name, figures in zip(designs, pool.map(lambda name: measure(name, designs[name], options), designs)):
        print(name)
        for label, values, least, most in figures:
            within = least <= (median := np.median(values)) <= most
            missed += not within
            each = f" ({', '.join(f'{value:.4g}' for value in values)})" if len(values) > 1 else ""
            print(f"  {label}: {median:.4g}{each}" + ("" if within else f"  MISSED: {least} to {most}"), flush=True)
sys.exit(f"{missed} figures miss their limits" if missed else 0)

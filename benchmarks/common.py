"""What the benchmarks share."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

from real_qgis import ROOT

import tndp_core

DATA = Path(os.environ.get("TNDP_TEST_DATA", ROOT.parent / "shared" / "data"))
SEEDS = range(1, 6)
CASES = {"mandl": ("mandl1", 12, 20), "rivera": ("rivera1", 34, 60)}
"""By preset: the instance, the most routes and the seconds."""
TOWNS = {
    "singapore_east": ("streets.shp", "stops.shp", "od_stops.csv", "--period-hours", 88),
    "singapore": ("streets.zip", "stops.zip", "od_stops.csv", "--period-hours", 88),
}


def instance(name):
    return tndp_core.read_instance(DATA / "instances" / CASES[name][0])


def volume(front):
    return tndp_core.hypervolume(front.points, (front.parameters.reference_cost, front.parameters.reference_fleet))


def warm_up():
    for method in ("thesis", "improved"):
        tndp_core.solve(instance("mandl"), tndp_core.preset("mandl", method=method, iterations=1))


def timed(work, *arguments, **options):
    began = time.monotonic()
    return work(*arguments, **options), time.monotonic() - began


def tndp(*arguments, **environment):
    """Runs the command in a process of its own. Returns its seconds and its peak megabytes."""
    began = time.monotonic()
    process = subprocess.Popen(
        [sys.executable, "-m", "tndp_core", *map(str, arguments)],
        env=os.environ | environment,
        stdout=subprocess.DEVNULL,
    )
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = status
    if status:
        sys.exit(f"tndp {arguments[0]} failed")
    return time.monotonic() - began, usage.ru_maxrss / 1024


def prepare(town, folder):
    streets, stops, demand, *flags = TOWNS[town]
    files = ("--streets", DATA / town / streets, "--stops", DATA / town / stops, "--od", DATA / town / demand)
    return *tndp("prepare", *files, *flags, "--out", folder), json.loads(Path(folder, "summary.json").read_text())


def print_against_limits(figures):
    """Takes each figure's label, value, least and most, and returns how many are not within those."""
    missed = 0
    for label, value, least, most in figures:
        within = least <= value <= most
        missed += not within
        print(f"  {label}: {value:.5g}" + ("" if within else f"  MISSED: {least:.5g} to {most:.5g}"), flush=True)
    return missed

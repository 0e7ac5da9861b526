"""Porto Alegre, on estimated demand: from streets and feed to today's score, a front, a comparison and a feed."""

import tempfile

import pandas as pd
from common import DATA, prepare, tndp, warm_up

from tndp_core import read_front

warm_up()
with tempfile.TemporaryDirectory() as scratch:
    town, front_file, people = (
        f"{scratch}/town",
        f"{scratch}/front.json",
        DATA / "porto_alegre" / "population_jobs_hexgrid.csv",
    )
    seconds = (
        prepare("porto_alegre", town)[0]
        + tndp("import-lines", town, "--lines", DATA / "porto_alegre" / "gtfs.zip", "--out", town)[0]
    )
    (today,) = read_front(f"{town}/today.json").solutions
    seconds += tndp("solve", town, "--max-fleet", today.fleet, "--time-limit", 90, "--out", front_file)[0]
    rivals = [
        solution
        for solution in read_front(front_file).solutions
        if solution.fleet <= today.fleet and solution.unserved_share <= today.unserved_share
    ]
    best = min(rivals, key=lambda solution: solution.user_cost)
    chosen = (town, "--front", front_file, "--solution", best.id)
    seconds += tndp("compare", *chosen, "--population", people, "--out", f"{scratch}/comparison.gpkg")[0]
    seconds += tndp("export-gtfs", *chosen, "--timezone", "America/Sao_Paulo", "--out", f"{scratch}/feed.zip")[0]
    round_trips = pd.read_csv(f"{town}/round_trips.csv")
print(f"All steps took {seconds:.0f} s\n{today.describe()}\n{best.describe()}")
print(
    f"User cost {today.user_cost:,.0f} today, {best.user_cost:,.0f} proposed: "
    f"{1 - best.user_cost / today.user_cost:.1%} lower"
)
for solution in (today, best):
    minutes = (solution.user_cost - solution.unserved_penalty) / solution.trips / (1 - solution.unserved_share)
    print(f"A served trip takes {minutes:.1f} minutes")
for column in ("uncalibrated", "modelled", "held_out"):
    print(
        f"Median error of round trips, {column}: "
        f"{(round_trips[column] / round_trips['scheduled'] - 1).abs().median():.1%}"
    )

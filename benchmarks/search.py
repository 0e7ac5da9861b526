"""Both methods on Mandl and Rivera, and the plot of their fronts."""

import tempfile
import time
from statistics import median

import matplotlib.pyplot as plt
from common import CASES, DATA, SEEDS, instance, timed, tndp, volume, warm_up
from real_qgis import ROOT

from tndp_core import Progress, preset, read_front, solve
from tndp_core.front.metrics import set_coverage

# Mauttone (2005), table 7.5: user cost and fleet.
THESIS_MANDL = [
    *zip(
        (
            189280,
            190050,
            190242,
            190790,
            191472,
            191710,
            192100,
            193102,
            195556,
            196860,
            196982,
            197245,
            199167,
            199339,
            199461,
            199557,
            199676,
            201221,
            202295,
        ),
        (
            79.4,
            79.1,
            73.7,
            72.8,
            68.7,
            68.6,
            68.5,
            68.4,
            67.6,
            67.5,
            66.7,
            65.5,
            65.4,
            64.7,
            64.7,
            64.7,
            64.6,
            64.4,
            64.3,
        ),
    )
]

with tempfile.TemporaryDirectory() as scratch:
    rivera = ("solve", DATA / "instances" / "rivera1", "--preset", "rivera", "--out", f"{scratch}/front.json")
    print(f"First run, compiling: {tndp(*rivera, '--iterations', 1, TNDP_CACHE=scratch)[0]:.0f} s")
    tndp(*rivera, "--max-routes", 34, "--time-limit", 60, TNDP_COMPILE="0")
    print(f"Rivera without numba, 60 s: hypervolume {volume(read_front(f'{scratch}/front.json')):.4f}")
warm_up()
figure, panels = plt.subplots(1, 2, figsize=(10, 3.6), layout="constrained")
for (name, (_, routes, seconds)), panel in zip(CASES.items(), panels):
    town = instance(name)
    thesis, thesis_seconds = zip(
        *(timed(solve, town, preset(name, method="thesis", iterations=1000, seed=seed)) for seed in SEEDS)
    )
    print(
        f"{name}, thesis, 1,000 iterations: hypervolume {median(map(volume, thesis)):.4f} in "
        f"{median(thesis_seconds):.1f} s"
    )
    fronts, took = zip(
        *(timed(solve, town, preset(name, max_routes=routes, time_limit=seconds, seed=seed)) for seed in SEEDS)
    )
    volumes = sorted(map(volume, fronts))
    print(
        f"{name}, improved, {seconds} s (took {min(took):.1f} to {max(took):.1f}): hypervolume "
        f"{median(volumes):.4f}, from {volumes[0]:.4f} to {volumes[-1]:.4f}"
    )
    print(f"  smallest fleet {median(front.solutions[0].fleet for front in fronts):.1f}")
    if name == "mandl":
        print(
            "  least share of table 7.5 dominated: "
            f"{min(set_coverage(front.points, THESIS_MANDL) for front in fronts):.0%}"
        )
        panel.plot(*[*zip(*THESIS_MANDL)][::-1], "x", color="black", markersize=4, label="Mauttone (2005), table 7.5")
    else:
        print(
            "  user cost with 23 buses: "
            f"{median(min(cost for cost, fleet in front.points if fleet <= 23) for front in fronts):.0f}"
        )
    for front, label, colour in (
        (thesis[0], "thesis, 1,000 iterations", "#cc5500"),
        (fronts[0], f"improved, {seconds} s", "#0066bb"),
    ):
        panel.plot(
            *[*zip(*(point for point in front.points if point[1] <= front.parameters.reference_fleet))][::-1],
            ".",
            color=colour,
            label=label,
        )
    panel.set(title=f"{name.capitalize()}, seed 1", xlabel="Buses", ylabel="Passenger-minutes an hour")
    panel.legend()
figure.savefig(ROOT / "docs" / "pictures" / "fronts.png", dpi=90)

town = instance("rivera")
one, two = (
    timed(solve, town, preset("rivera", max_routes=34, iterations=110, threads=threads))[1] for threads in (1, 2)
)
print(f"Two threads do {one / two:.2f} times the work of one")
moment = time.monotonic() + 5
solve(town, preset("rivera", time_limit=600), progress=Progress(cancelled=lambda: time.monotonic() > moment))
print(f"Cancel took {time.monotonic() - moment:.2f} s")

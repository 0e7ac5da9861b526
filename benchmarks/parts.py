"""What each part of the improved method is worth: the mean hypervolume without it, at equal effort."""

from contextlib import ExitStack
from statistics import mean, stdev
from unittest.mock import patch

from common import CASES, instance, volume

from tndp_core import preset, solve
from tndp_core.search.improved import aim
from tndp_core.search.improved import method as improved
from tndp_core.search.moves.table import MOVES

SEEDS, ITERATIONS = range(1, 9), 60


def without(*names):
    return {(improved, "MOVES"): [move._replace(share=0) if move.name in names else move for move in MOVES]}


VARIANTS = {
    "the whole method": {},
    "no moves that change routes": without(*(move.name for move in MOVES if move.paths)),
    "no escape from local optima": {
        (improved, "FRESH_TEMPERATURE"): 1e-9,
        (improved, "RESTART_TEMPERATURES"): (1e-9, 1e-9),
        (improved, "LAST_TEMPERATURE"): 1e-9,
    },
    "no restarts from the front": {(improved, "FRESH_SHARE"): 1e9},
    "no routes borrowed from other front members": without("borrow"),
    "no extra effort on the smallest fleet": {(aim, "FEWEST_BUSES"): 0.0},
    "α fixed at 0.05, uniform draws": {(improved, "ALPHAS"): (0.05, 0.05), (improved, "DRAW_BIAS"): 1.0},
    "α fixed at 1, uniform draws": {(improved, "ALPHAS"): (1.0, 1.0), (improved, "DRAW_BIAS"): 1.0},
}
for title, changes in VARIANTS.items():
    with ExitStack() as patches:
        for (module, name), value in changes.items():
            patches.enter_context(patch.object(module, name, value))
        runs = (
            [
                volume(solve(instance(name), preset(name, max_routes=routes, iterations=ITERATIONS, seed=seed)))
                for seed in SEEDS
            ]
            for name, (_, routes, _) in CASES.items()
        )
        print(
            f"| {title} |",
            " | ".join(f"{mean(volumes):.4f} ± {stdev(volumes) / len(SEEDS) ** 0.5:.4f}" for volumes in runs),
            "|",
            flush=True,
        )

"""Optimal strategies against AequilibraE: the largest difference, and the time for all destinations."""

import numpy as np
from common import CASES, instance, timed
from hyperpath_peer import peer

from tndp_core import EvaluationParameters, preset, solve
from tndp_core.assignment.fewest_transfers.evaluator import Evaluator
from tndp_core.assignment.strategies.evaluator import assign_strategies

for name in CASES:
    town = instance(name)
    routes = solve(town, preset(name, method="thesis", iterations=100)).solutions[0].routes
    evaluator, expected = Evaluator(town, preset(name)), peer(town, routes, transfer_penalty=5)
    origin, destination = np.asarray(evaluator.town.origin), np.asarray(evaluator.town.destination)
    mine = [timed(assign_strategies, evaluator, routes, EvaluationParameters(model="strategies")) for _ in range(5)]
    theirs = [timed(dict, ((zone, expected(zone)) for zone in set(destination.tolist()))) for _ in range(5)]
    difference = np.abs(
        mine[0][0].expected - [theirs[0][0][end][start] for start, end in zip(origin, destination)]
    ).max()
    print(
        f"{name}: differ by {difference:.0e} minutes; {1000 * min(run[1] for run in mine):.1f} ms against "
        f"AequilibraE's {1000 * min(run[1] for run in theirs):.1f} ms"
    )

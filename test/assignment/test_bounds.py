import random
from dataclasses import replace

import pytest
from builders import instance, random_instance, random_route, route

from tndp_core import EvaluationParameters, Parameters, evaluate, preset, solve


def test_the_waiting_bound_by_hand():
    """Two buses on arcs of 10 minutes leave a at most 12 times an hour, for a wait of 2.5 minutes."""
    front = evaluate(instance({"ab": 10}, {"ab": 100}), {"": [route("ab", 6)]})
    assert (front.riding_bound, front.waiting_bound, front.lower_bound) == pytest.approx((1000, 250, 1250))


def test_routes_that_share_a_street_do_not_beat_it(sample):
    front = solve(sample.instance, Parameters(headways="10 15 20 30", iterations=16, node_to_node=True))
    best = front.solutions[-1]
    assert front.riding_bound + 8 * best.trips > best.user_cost > front.riding_bound + front.waiting_bound
    assert front.waiting_bound > 0


def test_nor_do_routes_from_stop_to_stop(sample):
    front = solve(sample.instance, Parameters(headways="10 15 20 30", iterations=2))
    assert front.solutions[-1].user_cost > front.lower_bound > 0


@pytest.mark.parametrize("model", ["search", "strategies"])
@pytest.mark.parametrize("penalty", [None, 0.5, 12])
def test_no_random_network_beats_it(model, penalty):
    for seed in range(25):
        rng, town = random.Random(seed), random_instance(seed, 3 + seed % 4, symmetric=False)
        routes = [
            replace(random_route(rng, town.network), frequency=rng.choice([0.2, 6, 90])) for _ in range(1 + seed % 7)
        ]
        front = evaluate(
            town,
            {"": routes},
            Parameters(unserved_penalty=penalty, fleet="fractional"),
            EvaluationParameters(model=model),
        )
        assert front.solutions[0].user_cost >= front.lower_bound - 1e-6


@pytest.mark.parametrize(
    "parameters", [preset("rivera", iterations=1), Parameters(method="thesis", headways="10 60", iterations=1)]
)
def test_the_thesis_keeps_its_figure_and_no_chart_draws_it(parameters):
    front = solve(instance({"ab": 10}, {"ab": 100}), parameters)
    assert (front.waiting_bound, front.lower_bound) == (500, 1000)

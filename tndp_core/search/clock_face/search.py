"""Runs the search by the clock face from several networks at once."""

from __future__ import annotations

import math
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np

from ...errors import CancelledError
from ...language import tr
from ...model.route import Route
from ...progress import Progress
from ..compilation import compile_with_notice
from ..crew import thread_count
from ..streets.ways import ways_of
from .annealing import Annealer
from .buses import with_fewest_buses
from .hour import HOUR
from .judging import Judge
from .moves import Mover
from .network import Network, Setting, TimedRoute
from .scoring import riders_of

SPARE_ROWS = 6
"""A search may add so many routes to the network that it starts from."""


def search_by_the_clock_face(
    setting: Setting, starts: Sequence[Sequence[Route]], seconds: float | None, steps: int | None, progress: Progress
) -> list[list[Route]]:
    """Anneals each starting network for some seconds or steps, and returns the best that each became.

    The routes have their `departures`. The problem's kept lines are not among them. When `progress` cancels, the best
    networks so far are the result.
    """
    problem = setting.problem
    seed = problem.parameters.seed
    at_a_hub = np.zeros(len(setting.doorsteps.stop_xy), bool)
    at_a_hub[[stop for hub in setting.hubs for stop in hub.stops]] = True
    riders = riders_of(setting.doorsteps, at_a_hub, np.random.default_rng(seed))
    ways = ways_of(setting.layout, problem.halt)
    networks = [tuple(_timed(setting, route) for route in start) for start in starts]
    today = tuple(_timed(setting, each.route) for each in setting.today)
    guide = list(dict.fromkeys(route.calls for network in networks for route in network))
    threads = min(thread_count(problem.parameters.threads), len(networks))
    share = seconds and seconds / math.ceil(len(networks) / threads)
    done = [0.0] * len(networks)
    stopped = [False]

    def annealer_of(number: int) -> Annealer | None:
        count = len(networks[number])
        most_routes = min(count + SPARE_ROWS, (problem.parameters.max_routes or math.inf) - len(problem.kept))
        mover = Mover(setting, ways, guide, int(most_routes), count + SPARE_ROWS, (seed, number))
        mover.opened(networks[number], count)  # So that its kernel is compiled before the clock starts.
        try:
            return Annealer(setting, Judge(setting, riders), mover, networks[number], today)
        except OverflowError:
            return None

    annealers: list[Annealer | None] = []
    try:
        compile_with_notice(lambda: annealers.extend(map(annealer_of, range(len(networks)))), progress, quiet=True)
    except CancelledError:
        return []

    def anneal(number: int) -> Network | None:
        annealer = annealers[number]
        began = time.monotonic()
        taken = 0
        while annealer and done[number] < 1 and not stopped[0]:
            annealer.step(done[number])
            taken += 1
            done[number] = max((time.monotonic() - began) / (share or math.inf), taken / (steps or math.inf))
        done[number] = 1.0
        if "DEBUG" in __import__("os").environ:
            print(
                number,
                taken,
                annealer.best
                and (
                    round(100 - 100 * annealer._judge.minutes(annealer.best.costs) / annealer._scale, 2),
                    round(annealer.best.minutes),
                    np.round(annealer.best.excess, 2),
                ),
                annealer.stats,
            )
        return annealer.best.network if annealer and annealer.best else None

    with ThreadPoolExecutor(threads, "tndp-clock-face") as pool:
        futures = [pool.submit(anneal, number) for number in range(len(networks))]
        try:
            while wait(futures, 0.1).not_done and not progress.cancelled():
                progress.advance(min(float(np.mean(done)), 1.0), tr("Designing the routes for their connections"))
        finally:
            stopped[0] = True
    return [[setting.route_of(route) for route in found] for future in futures if (found := future.result())]


def _timed(setting: Setting, route: Route) -> TimedRoute:
    """A route starts at the nearest clock-face headway, and with the minutes of today's route of that name."""
    today = next((each for each in setting.today if each.route.path == route.path), None)
    today = today or next((each for each in setting.today if each.route.name == route.name), None)
    trips = min(setting.levels, key=lambda level: abs(math.log(level / (route.frequency or 1))))
    timed = setting.timed(setting.calls_of(route), today, trips)
    minutes = route.departures or ([way.minute for way in today.ways] if today else ())
    ways = [way._replace(minute=float(round(minute)) % HOUR) for way, minute in zip(timed.ways, [*minutes, 0, 0])]
    return timed._replace(ways=tuple(ways) if timed.is_todays else with_fewest_buses(ways, setting.terminals, 0))

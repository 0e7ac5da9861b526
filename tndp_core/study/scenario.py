"""What if: a network edited by hand, one undoable step at a time."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..errors import InputError
from ..language import tr
from ..model.network import Network
from ..model.parameters.design import Parameters
from ..model.route import Route, route_name
from ..model.solution import Solution
from ..prepare.zones.zone_paths import ZonePaths
from ..progress import Progress
from ..search.diagnosis import broken_limits
from ..search.solver import solve
from .study import Study


@dataclass(frozen=True)
class Scenario:
    """Every route has a name, by which the planner knows it while others come and go."""

    routes: tuple[Route, ...]
    locked: frozenset[str] = frozenset()

    @classmethod
    def of(cls, routes: Sequence[Route]) -> Scenario:
        scenario = cls(())
        taken = {route.name for route in routes}
        for number, route in enumerate(routes, 1):
            name = route_name(route, number)
            clash = name in {other.name for other in scenario.routes} or (not route.name and name in taken)
            scenario = cls(
                (
                    *scenario.routes,
                    replace(
                        route,
                        name=scenario._free_name(taken | {*map(str, range(1, len(routes) + 1))}) if clash else name,
                    ),
                )
            )
        return scenario

    def _free_name(self, besides: set[str]) -> str:
        taken = {route.name for route in self.routes} | besides
        return next(name for number in range(len(self.routes) + 1, 10**6) if (name := str(number)) not in taken)

    def _with(self, place: int, *routes: Route) -> Scenario:
        return replace(self, routes=(*self.routes[:place], *routes, *self.routes[place + 1 :]))

    def with_headway(self, place: int, minutes: float) -> Scenario:
        return self._with(place, replace(self.routes[place], frequency=60 / minutes))

    def without(self, place: int) -> Scenario:
        if len(self.routes) == 1:
            raise InputError(tr("This is the last route. Draw another before you remove it."))
        return replace(self._with(place), locked=self.locked - {self.routes[place].name})

    def with_lock(self, place: int, locked: bool) -> Scenario:
        name = {self.routes[place].name}
        return replace(self, locked=self.locked | name if locked else self.locked - name)

    def with_path(self, place: int | None, clicked: Sequence[str], paths: ZonePaths) -> Scenario:
        """Reroutes a route through these zones, or adds one that gets the least feasible frequency.

        Ending on the first zone makes a loop.
        """
        zones = paths.through(clicked)
        if len(set(zones)) < 2:
            raise InputError(tr("A route needs two zones or more. Click each zone that it should pass."))
        loop = zones[0] == zones[-1]
        route = Route(zones, None, None if loop else paths.through(zones[::-1]), loop)
        if place is None:
            return replace(self, routes=(*self.routes, replace(route, name=self._free_name(set()))))
        return self._with(place, replace(route, name=self.routes[place].name, frequency=self.routes[place].frequency))

    def optimised(self, study: Study, fleet: float, seconds: float, progress: Progress) -> Scenario:
        """The best network found that keeps the locked routes and needs at most `fleet` buses, or else the fewest."""
        kept, start = (
            [route for route in self.routes if (route.name in self.locked) == locked] for locked in (True, False)
        )
        parameters = replace(
            study.designed.parameters,
            method="improved",
            max_fleet=fleet,
            time_limit=seconds,
            iterations=None,
            frequencies_only=False,
            free_kept_frequencies=False,
        )
        front = solve(study.instance, parameters, kept=kept, start=start, progress=progress)
        return replace(Scenario.of(front.solutions[-1].routes), locked=self.locked)


def flagged_limits(solution: Solution, parameters: Parameters, network: Network) -> list[str]:
    """Every limit that a hand-made network breaks, route by route too."""
    flags = broken_limits(solution, parameters)
    if parameters.max_fleet and solution.fleet > parameters.max_fleet + 1e-9:
        flags.append(
            tr(
                "It needs {fleet:g} buses, and the budget is {budget:g}.",
                fleet=round(solution.fleet, 2),
                budget=parameters.max_fleet,
            )
        )
    allowed = parameters.frequencies
    for number, (route, figures) in enumerate(zip(solution.routes, solution.figures), 1):
        name, frequency = route_name(route, number), route.frequency or 0
        if (
            not (parameters.min_round_trip or 0) - 1e-6
            <= figures.round_trip
            <= (parameters.max_round_trip or figures.round_trip) + 1e-6
        ):
            flags.append(
                tr(
                    "Route {route}: its round trip of {minutes:.0f} minutes is outside the limits.",
                    route=name,
                    minutes=figures.round_trip,
                )
            )
        if (figures.circuity or 0) > parameters.max_circuity + 1e-6:
            flags.append(
                tr(
                    "Route {route}: its circuity of {circuity:.2f} is above the limit of {limit:g}.",
                    route=name,
                    circuity=figures.circuity,
                    limit=parameters.max_circuity,
                )
            )
        listed = min(abs(frequency - other) for other in allowed) < 1e-6
        if not (listed if parameters.whole_buses else allowed[0] - 1e-6 <= frequency <= allowed[-1] + 1e-6):
            flags.append(
                tr(
                    "Route {route}: a headway of {minutes:.3g} minutes is not among those allowed.",
                    route=name,
                    minutes=60 / frequency,
                )
            )
        if (
            not parameters.ignore_terminals
            and not route.loop
            and network.non_terminals & {route.nodes[0], route.nodes[-1]}
        ):
            flags.append(tr("Route {route}: it ends at a zone that is not a terminal.", route=name))
    return flags

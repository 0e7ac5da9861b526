"""The assignment written plainly from the method's rules, to test the kernels against."""

import math
from collections import defaultdict


def quickest_ride(route, arcs, origin, destination):
    """The minutes and the places in `route.arcs` of the quickest ride, or None."""
    best, first = None, 0
    for zones in route.directions:
        count = len(zones) - 1
        for board in range(count):
            steps = []
            for step in range(board, board + count if route.loop else count) if zones[board] == origin else ():
                steps.append(first + step % count)
                if zones[step % count + 1] == destination:
                    minutes = sum(arcs[route.arcs[place]] for place in steps)
                    if best is None or minutes < best[0] - 1e-9:
                        best = (minutes, list(steps))
        first += count
    return best


def ways(routes, arcs, origin, destination, transfers, visited=()):
    """Every list of (route's number, ride) with exactly this many transfers."""
    for number, route in enumerate(routes):
        if transfers == 0:
            if ride := quickest_ride(route, arcs, origin, destination):
                yield [(number, ride)]
            continue
        for change in sorted({zone for zones in route.directions for zone in zones} - {origin, destination, *visited}):
            if ride := quickest_ride(route, arcs, origin, change):
                for rest in ways(routes, arcs, change, destination, transfers - 1, (origin,)):
                    yield [(number, ride), *rest]


def assign(instance, routes, parameters):
    totals = dict.fromkeys(("in_vehicle", "waiting", "transfer", "direct", "unserved"), 0.0)
    flows = [[0.0] * len(route.arcs) for route in routes]
    for (origin, destination), trips in instance.demand.trips.items():
        for transfers in range(parameters.max_transfers + 1):
            if found := list(ways(routes, instance.network.arcs, origin, destination, transfers)):
                break
        else:
            totals["unserved"] += trips
            continue
        minutes = [sum(ride[0] for _, ride in way) for way in found]
        tolerance = parameters.transfer_tolerance if transfers else parameters.direct_tolerance
        groups = defaultdict(list)
        for way, time in zip(found, minutes):
            if time <= tolerance * min(minutes) + 1e-9:
                groups[way[0][0]].append((way, time))
        combined = sum(routes[first].frequency for first in groups)
        totals["direct"] += trips * (transfers == 0)
        totals["transfer"] += trips * transfers * parameters.transfer_penalty
        totals["waiting"] += trips * 30 / combined * parameters.waiting_weight
        for first, members in groups.items():
            for way, time in members:
                share = trips * routes[first].frequency / combined / len(members)
                totals["in_vehicle"] += share * time
                totals["waiting"] += (
                    share * sum(30 / routes[number].frequency for number, _ in way[1:]) * parameters.waiting_weight
                )
                for number, (_, steps) in way:
                    for step in steps:
                        flows[number][step] += share
    return totals, flows


def round_trip(route, arcs, layover):
    return sum(arcs[arc] for arc in route.arcs) + layover * len(route.directions)


def shortest_times(network):
    times = defaultdict(lambda: math.inf, network.arcs) | {(zone, zone): 0 for zone in network.zones}
    for via in network.zones:
        for start in network.zones:
            for end in network.zones:
                times[start, end] = min(times[start, end], times[start, via] + times[via, end])
    return times


def route_allowed(route, network, parameters, shortest):
    ends = route.nodes[0], route.nodes[-1]
    whole, driving = round_trip(route, network.arcs, parameters.layover), round_trip(route, network.arcs, 0)
    straight = shortest[ends] + shortest[ends[::-1]]
    return (
        route.plain
        and (parameters.ignore_terminals or not network.non_terminals & set(ends))
        and driving <= parameters.max_circuity * straight + 1e-9
        and (whole <= parameters.growth_limit + 1e-9 or driving <= straight + 1e-9)
        and (parameters.min_round_trip or 0) - 1e-9 <= whole <= (parameters.max_round_trip or math.inf) + 1e-9
    )


def objectives(instance, routes, parameters):
    """The user cost and the fleet, or None when the network breaks a limit on coverage or load."""
    totals, flows = assign(instance, routes, parameters)
    trips = instance.demand.total
    covered = (
        totals["direct"] >= parameters.min_direct_share * trips - 1e-7
        and totals["unserved"] <= (1 - parameters.served_share) * trips + 1e-7
    )
    if not covered or any(max(flow) > route.frequency * parameters.places + 1e-6 for route, flow in zip(routes, flows)):
        return None
    buses = [route.frequency * round_trip(route, instance.network.arcs, parameters.layover) / 60 for route in routes]
    cost = (
        totals["in_vehicle"]
        + totals["waiting"]
        + totals["transfer"]
        + totals["unserved"] * (parameters.unserved_penalty or 0)
    )
    return cost, sum(math.ceil(count - 1e-9) if parameters.whole_buses else count for count in buses)


def check_front(instance, front, every=1):
    """Asserts that each solution meets every limit, has the figures it claims, and is beaten by none."""
    parameters, shortest = front.parameters, shortest_times(instance.network)
    given = {route.directions for route in (*front.kept, *front.start)}
    allowed = parameters.frequencies
    assert front.solutions
    for solution in front.solutions[::every]:
        cost, fleet = objectives(instance, solution.routes, parameters)
        assert math.isclose(cost, solution.user_cost) and math.isclose(fleet, solution.fleet)
        assert (
            len({frozenset(route.directions) for route in solution.routes})
            == len(solution.routes)
            <= (parameters.max_routes or math.inf)
        )
        for route in solution.routes:
            if route.directions not in given:
                assert route_allowed(route, instance.network, parameters, shortest), route
                assert (
                    route.frequency in allowed
                    if parameters.whole_buses
                    else allowed[0] <= route.frequency <= allowed[-1]
                )
    for (cost, fleet), (next_cost, next_fleet) in zip(front.points, front.points[1:]):
        assert next_cost < cost and next_fleet > fleet

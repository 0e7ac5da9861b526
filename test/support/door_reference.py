"""Trips from door to door, worked out one at a time by the textbook's rule, and small towns to try it on."""

import math
from dataclasses import replace
from functools import cache

import numpy as np

from tndp_core import Demand, Instance, Network
from tndp_core.model.street_routes import route_on
from tndp_core.model.streets import Hop, Streets, stop_of
from tndp_core.model.walking import TripEnds, Walking


def town(stops, hops, trips, *, fixed_lines=(), footpaths=()):
    """Each stop is a zone and a platform. `hops` are minutes by two letters, and `trips` (door, door, count)."""
    arcs = {tuple(ends): float(minutes) for ends, minutes in hops.items()}
    streets = Streets(
        {stop: stop for stop in stops}, {ends: Hop(time, 300 * time) for ends, time in arcs.items()}, arcs
    )
    zones = [[min(stops, key=lambda stop: math.dist(stops[stop], door)) for door in doors] for *doors, _ in trips]
    demand = {}
    for pair, (*_, count) in zip(map(tuple, zones), trips):
        demand[pair] = demand.get(pair, 0.0) + count
    places = np.array([[(*door, 0.0) for door in doors] for *doors, _ in trips], float)
    ends = TripEnds.joined(TripEnds(np.array(zones), places, np.array([count for *_, count in trips], float)))
    walking = Walking(stops, np.array(footpaths, float).reshape(-1, 2, 2), ends, tuple(fixed_lines))
    return Instance(Network(tuple(stops), arcs, streets=streets), Demand(demand), walking)


def line(instance, frequency, *directions):
    return replace(route_on(instance.network, [list(way) for way in directions]), frequency=frequency)


def random_town(dice, *, stops=14, trips=40):
    """A bus can drive from every stop to every other."""
    places = {chr(97 + stop): (float(dice.randrange(3500)), float(dice.randrange(1800))) for stop in range(stops)}
    hops = {
        (a, b): round(math.dist(places[a], places[b]) / dice.uniform(250, 450) + 0.3, 3)
        for a in places
        for b in places
        if a != b
    }
    rows = []
    while len(rows) < trips:
        doors = [(float(dice.randrange(3500)), float(dice.randrange(1800))) for _ in range(2)]
        if len({min(places, key=lambda stop: math.dist(places[stop], door)) for door in doors}) == 2:
            rows.append((*doors, float(dice.randint(1, 30))))
    return town(places, hops, rows)


def random_line(dice, instance):
    """With another way back, with none, or as a loop."""
    out = dice.sample(instance.network.zones, dice.randint(2, 5))
    ways = dice.choice([[out, out[::-1]], [out], [[*out, out[0]]], [out, [out[-1], out[0]]]])
    return line(instance, dice.choice([1.0, 2.0, 4.0, 7.5, 12.0]), *ways)


def perceived_minutes(instance, routes, parameters, origin, destination):
    """With straight walks. Infinite for a trip that has no service."""
    stops, hops = instance.walking.stops, instance.network.hops
    lines = [
        ([stops[stop_of(at)] for at in way], [hops[hop].minutes for hop in zip(way, way[1:])], route.frequency)
        for route in routes
        for way in route.calls
    ]
    lines += [(fixed.stations, fixed.minutes, fixed.frequency) for fixed in instance.walking.fixed_lines]
    places = {place for calls, _, _ in lines for place in calls}

    def walk(start, end, reach):
        metres = math.dist(start, end)
        return (
            parameters.walking_weight * 1.3 * metres / (parameters.walking_speed / 0.06)
            if metres <= reach
            else math.inf
        )

    @cache
    def alighted(place, legs):
        changes = (
            walk(place, other, parameters.transfer_distance) + parameters.transfer_penalty + waiting(other, legs)
            for other in (places if legs else ())
        )
        return min([walk(place, destination, parameters.access_distance), *changes])

    @cache
    def waiting(place, legs):
        options = sorted(
            (min(sum(minutes[at:end]) + alighted(calls[end], legs - 1) for end in range(at + 1, len(calls))), frequency)
            for calls, minutes, frequency in lines
            for at in range(len(calls) - 1)
            if calls[at] == place
        )
        expected, weighted, combined = math.inf, 30 * parameters.waiting_weight, 0.0
        for minutes, frequency in options:
            if minutes < expected:
                weighted, combined = weighted + frequency * minutes, combined + frequency
                expected = weighted / combined
        return expected

    legs = parameters.max_transfers + 1
    return min(walk(origin, place, parameters.access_distance) + waiting(place, legs) for place in places)

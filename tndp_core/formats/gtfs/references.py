"""Keeps the rows that name a trip, a route or a stop true when those are removed, changed or added."""

from __future__ import annotations

from collections.abc import Collection, Mapping

from ...model.feed import Trip
from .new_shapes import number_in
from .rows import Row, RowTables

TIMED, IN_SEAT, SAME_BUS = "145"
"""The transfer types that promise something about two trips."""
FARES_OF_A_ROUTE = ("fare_rules", "route_networks")


def drop_trips(tables: RowTables, trips: Collection[str]) -> None:
    """Drops the trips, and every row that names one. Blanking the id instead would widen the row's rule."""
    for column in ("trip_id", "from_trip_id", "to_trip_id") if trips else ():
        for table in tables.having(column):
            tables[table].drop(column, trips)
    _drop_translations(tables, ("trips", "stop_times", "frequencies"), trips)


def drop_routes(tables: RowTables, routes: Collection[str]) -> None:
    """Drops the routes, and every row that names one. A fare or a network that only they had goes too."""
    if not routes:
        return
    for column in ("route_id", "from_route_id", "to_route_id"):
        for table in tables.having(column):
            tables[table].drop(column, routes)
    _drop_translations(tables, ("routes",), routes)
    rules = tables["fare_rules"]
    fares = rules.values("fare_id") - rules.values_now("fare_id")
    tables["fare_attributes"].drop("fare_id", fares)  # A fare with no rules would hold on every route.
    _drop_translations(tables, ("fare_attributes",), fares)
    holders = (tables["routes"], tables["route_networks"])
    networks = set[str]().union(*(table.values("network_id") - table.values_now("network_id") for table in holders))
    tables["fare_leg_rules"].drop("network_id", networks)
    for column in ("from_network_id", "to_network_id"):
        tables["fare_leg_join_rules"].drop(column, networks)
    groups = tables["fare_leg_rules"].values("leg_group_id") - tables["fare_leg_rules"].values_now("leg_group_id")
    for column in ("from_leg_group_id", "to_leg_group_id"):
        tables["fare_transfer_rules"].drop(column, groups)


def drop_orphans(tables: RowTables) -> None:
    """Drops the shapes that the plan has left with no trip, and the translations of attributions that have gone."""
    trips = tables["trips"]
    if shapes := trips.values("shape_id") - trips.values_now("shape_id"):
        tables["shapes"].drop("shape_id", shapes)
    credits = tables["attributions"]
    _drop_translations(
        tables, ("attributions",), credits.values("attribution_id") - credits.values_now("attribution_id")
    )


def _drop_translations(tables: RowTables, of_tables: Collection[str], records: Collection[str]) -> None:
    tables["translations"].drop("record_id", records, lambda row: row.get("table_name") in of_tables)


def renumber_translations(tables: RowTables, trip: Trip) -> None:
    """Translations name a call by its stop_sequence, and a rerouted trip's calls are numbered anew from 1."""
    numbers = {float(old): new for new, old in enumerate(trip.sequences.tolist(), 1)}
    rows = tables["translations"].drop("record_id", [trip.id], lambda row: row.get("table_name") == "stop_times")
    kept = [row for row in rows if number_in(row, "record_sub_id") in numbers]
    tables["translations"].add(row | {"record_sub_id": numbers[number_in(row, "record_sub_id")]} for row in kept)


def drop_broken_transfers(tables: RowTables, changed: Mapping[str, Trip], originals: Mapping[str, Trip]) -> None:
    """Drops the transfers of changed trips that name a stop that they no longer call at, or no longer hold."""

    def is_broken(row: Row) -> bool:
        ids = [row.get(f"{side}_trip_id", "") for side in ("from", "to")]
        stops = [row.get(f"{side}_stop_id", "") for side in ("from", "to")]
        trips = [changed.get(name) or originals.get(name) for name in ids]
        for name, stop in zip(ids, stops):
            if name in changed and stop in originals[name].stops and stop not in changed[name].stops:
                return True
        first, second = trips
        if first is None or second is None or row.get("transfer_type") not in (TIMED, IN_SEAT, SAME_BUS):
            return False
        was_first, was_second = (originals[name] for name in ids)
        if row["transfer_type"] != TIMED:
            moved = (first.stops[-1], second.stops[0]) != (was_first.stops[-1], was_second.stops[0])
            if moved or second.block != was_second.block or first.block != was_first.block:
                return True
        return _margin(first, second, stops) < min(_margin(was_first, was_second, stops), 0)

    for column in ("from_trip_id", "to_trip_id"):
        tables["transfers"].drop(column, changed, is_broken)


def _margin(first: Trip, second: Trip, stops: list[str]) -> int:
    """Returns the seconds from the arrival of one trip to the departure of the other."""
    arrival = first.arrivals[first.stops.index(stops[0], 1)] if stops[0] in first.stops[1:] else first.end
    departure = second.departures[second.stops.index(stops[1])] if stops[1] in second.stops else second.start
    return int(departure - arrival)


def copy_fares(tables: RowTables, like: str, route: str) -> None:
    for table in FARES_OF_A_ROUTE:
        tables[table].add(row | {"route_id": route} for row in tables[table].rows_with("route_id", like))

"""Today's network against a proposal, in total and by the zone where trips start."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from geopandas import GeoDataFrame

from ..assignment.fewest_transfers.evaluator import Evaluator
from ..language import number, tr
from ..model.demand_table import DemandTable
from ..model.parameters.data import DemandParameters
from ..model.route import Route
from ..model.solution import Solution
from ..prepare.demand.places import Places
from ..prepare.frames import require_field, texts
from ..prepare.projection import projected
from ..prepare.zones.network_map import NetworkMap
from ..progress import SILENT
from .maps.drawing import Drawing
from .study import Study

SIDES = ("today", "proposal")


@dataclass(frozen=True)
class Comparison:
    totals: pd.DataFrame
    """`measure`, its `label` in words, `today`, `proposal` and `change`."""
    zones: GeoDataFrame

    def texts(self) -> list[list[str]]:
        """The totals as people read them: the label, both values and the change."""
        rows = []
        for row in self.totals.itertuples():
            form = ",.0f" if not (row.today % 1 > 0 or row.proposal % 1 > 0) or row.today > 1000 else ",.1f"
            values = ((row.today, form), (row.proposal, form), (row.change, f"+{form}"))
            rows.append([row.label, *("–" if np.isnan(value) else number(value, form) for value, form in values)])
        return rows

    def lines(self) -> list[str]:
        return [f"{label}: {before} → {after} ({change})" for label, before, after, change in self.texts()]


def _measures(solution: Solution, drawing: Drawing) -> dict[tuple[str, str], float]:
    served = solution.trips * (1 - solution.unserved_share) or np.nan
    return {
        ("fleet", tr("Buses")): solution.fleet,
        ("bus_hours", tr("Bus-hours an hour, without layovers")): solution.bus_hours,
        ("bus_km", tr("Bus-km an hour")): drawing.bus_km(solution),
        ("routes", tr("Routes")): len(solution.routes),
        ("user_cost", tr("User cost (passenger-minutes an hour)")): solution.user_cost,
        ("minutes_per_trip", tr("Minutes a trip, with penalties")): solution.minutes_per_trip,
        ("riding", tr("Minutes riding, per served trip")): solution.in_vehicle / served,
        ("waiting", tr("Minutes waiting, per served trip")): solution.waiting / served,
        ("direct_percent", tr("Direct trips (%)")): 100 * solution.direct_share,
        ("transfer_percent", tr("Trips with a transfer (%)")): 100 * solution.transfer_share,
        ("unserved_percent", tr("Unserved trips (%)")): 100 * solution.unserved_share,
        ("overloaded", tr("Overloaded routes")): sum(figures.overloaded for figures in solution.figures),
    }


def _within_a_walk(
    study: Study, table: DemandTable, parameters: DemandParameters, networks: Sequence[Sequence[Route]]
) -> list[np.ndarray]:
    """For each network, the people of each zone who can walk to a stop in a zone that it serves."""
    places, walk = (
        Places(study.layers["nodes"], study.layers.get("stops"), study.layers.get("zones"), SILENT),
        parameters.walk_distance,
    )
    points, row, share, home = places.residents(table, parameters)
    people = table.rows["population"].to_numpy()[row] * share
    counts = []
    for routes in networks:
        served = np.isin(places.ids, [zone for route in routes for zones in route.directions for zone in zones])
        near = (places.nearest_stop_zone(points, walk, served) >= 0) & (home >= 0)
        by_zone = pd.Series(np.bincount(home[near], people[near], len(places.ids)), places.ids)
        counts.append(by_zone.reindex(study.instance.network.zones).to_numpy())
    return counts


def compare_networks(
    study: Study,
    evaluator: Evaluator,
    today: Sequence[Route],
    proposal: Sequence[Route],
    population: DemandTable | None = None,
    parameters: DemandParameters | None = None,
) -> Comparison:
    """Times and transfers by zone are of the trips that both networks serve, so that they compare like with like."""
    ids = evaluator.instance.network.zones
    totals, pairs, undrivable = [], [], []
    for routes in (today, proposal):
        solution = evaluator.solution(routes)
        totals.append(_measures(solution, study.drawing))
        pairs.append(evaluator.pairs(routes))
        undrivable.append(sum(not figures.flows for figures in solution.figures))
    if any(undrivable):
        for side, count in zip(totals, undrivable):
            side["not_running", tr("Routes not running, as an arc is gone")] = count
    if peak := study.summary.get("peak_vehicles"):
        for side, routes in zip(totals, (today, proposal)):
            label = tr("Peak vehicles by the feed's blocks, outside the area too")
            side["peak_vehicles", label] = peak if tuple(routes) == study.today else np.nan
    trips, both = pairs[0].trips, pairs[0].served & pairs[1].served

    def by_zone(values: np.ndarray) -> np.ndarray:
        return np.bincount(pairs[0].origin, trips * values, len(ids))

    compared = np.where(by_zone(both) > 0, by_zone(both), np.nan)
    minutes = [
        both * (side.riding + side.waiting + side.transfers * evaluator.service.transfer_penalty) for side in pairs
    ]
    measures = {
        "minutes": [by_zone(values) / compared for values in minutes],
        "transfers": [by_zone(both * side.transfers) / compared for side in pairs],
        "unserved": [by_zone(~side.served) for side in pairs],
    }
    for side, values, others in zip(totals, minutes, minutes[::-1]):
        side["shared_minutes", tr("Minutes a trip, of trips that both serve")] = (
            trips @ values / (trips[both].sum() or np.nan)
        )
        side["quicker_percent", tr("Trips at least a minute quicker on it (%)")] = (
            100 * trips[values < others - 1].sum() / trips.sum()
        )
    if population is not None:
        parameters = parameters or DemandParameters()
        measures["people"] = _within_a_walk(study, population, parameters, (today, proposal))
        for side, people in zip(totals, measures["people"]):
            side["people_served", tr("People within {metres:g} m of service", metres=parameters.walk_distance)] = (
                np.nansum(people)
            )
    fields = {"zone": list(ids), "trips_hour": by_zone(np.ones(len(trips)))}
    for name, (before, after) in measures.items():
        fields |= {f"{name}_today": before, f"{name}_proposal": after, f"{name}_change": after - before}
    rows = [
        (*key, float(value), float(totals[1][key]), float(totals[1][key] - value)) for key, value in totals[0].items()
    ]
    estimated = evaluator.instance.demand.estimated
    return Comparison(
        pd.DataFrame(rows, columns=["measure", "label", *SIDES, "change"]).assign(estimated=estimated),
        GeoDataFrame(
            {**fields, "estimated": estimated},
            geometry=_zone_shapes(ids, study.map, study.layers.get("zones")),
            crs=study.map.crs,
        ),
    )


def _zone_shapes(ids: Sequence[str], network_map: NetworkMap, zones: GeoDataFrame | None) -> list:
    """Each zone's polygon, or a disc round its node."""
    shapes = (
        {}
        if zones is None
        else dict(zip(texts(zones, require_field(zones, "zone")), projected(zones, network_map.crs).geometry))
    )
    radius = 0.4 * np.median([path.length for path in network_map.paths.values()])
    return [shapes.get(zone) or network_map.points[zone].buffer(radius) for zone in ids]

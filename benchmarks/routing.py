"""The routing benchmark. Usage: routing [SECONDS [INSTANCE ...]]. A better route set replaces the one in records/."""

import sys
from pathlib import Path

from common import DATA

from tndp_core import RoutingParameters, read_instance, read_networks, score_routes, solve_routing
from tndp_core.formats.route_sets import route_sets_text

RULES = {"mandl1": (6, 2, 8), "mumford0": (12, 2, 15), "mumford1": (15, 10, 30), "mumford3": (60, 12, 25)}
seconds = float(sys.argv[1]) if len(sys.argv) > 1 else 60
for name in sys.argv[2:] or RULES:
    town, record = read_instance(DATA / "instances" / name), Path(__file__).with_name("records") / f"{name}.txt"
    best = solve_routing(
        town, RoutingParameters(**dict(zip(("routes", "min_nodes", "max_nodes"), RULES[name])), time_limit=seconds)
    )
    title = f"{name}: the mean trip takes {best.mean_trip_time:.4f} minutes, and the routes {best.route_time:g} in all"
    print(f"{seconds:g} s, {title}", flush=True)
    kept = (
        [score_routes(town, routes).mean_trip_time for routes in read_networks(record, town.network).values()]
        if record.exists()
        else []
    )
    if all(best.mean_trip_time < minutes for minutes in kept):
        record.write_text(route_sets_text({title: best.routes}))

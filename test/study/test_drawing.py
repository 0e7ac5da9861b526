import numpy as np
import pytest
import shapely
from builders import route, stops, streets
from scipy.spatial.distance import pdist

from tndp_core import Parameters, ZoneParameters, build_zone_network, design, read_layer
from tndp_core.prepare.today.drawn_lines import read_drawn_networks
from tndp_core.prepare.zones.network_map import read_network_map
from tndp_core.study.maps.colours import VISIONS, as_seen, palette
from tndp_core.study.maps.drawing import Drawing, Way
from tndp_core.study.maps.lanes import GAP, lay_out
from tndp_core.study.maps.solution_tables import routes_layer


@pytest.mark.parametrize(("spur", "metres"), [(100, 3000), (400, 3800)])
def test_a_short_spur_is_left_out_and_a_dead_end_is_driven(spur, metres):
    network = build_zone_network(
        streets("0 0, 1500 0, 3000 0", f"1500 0, 1500 {spur}"),
        stops(a="0 0", b=f"1500 {spur}", c="3000 0"),
        ZoneParameters(zone_size=1),
    )
    network_map = read_network_map(network.nodes, network.arcs)
    assert (
        Drawing(network_map).way(network.stops["zone"]).line.length == metres and not network_map.network.banned_turns
    )


def test_routes_have_no_gaps_and_no_needless_spurs(singapore_east):
    study = design(singapore_east, Parameters(iterations=2))
    nodes = study.layers["nodes"]
    dead_ends = set(nodes["zone"][nodes["dead_end"]])
    for line in {line.nodes for solution in study.designed.solutions for line in solution.routes}:
        way = study.drawing.way(line)
        assert max(way.line.distance(study.map.points[zone]) for zone in line) <= 170
        assert (
            shapely.multilinestrings([study.map.paths[arc] for arc in zip(line, line[1:])])
            .buffer(0.01)
            .covers(way.line)
        )
        turning_back = np.flatnonzero(way.points[2:] == way.points[:-2]) + 1
        assert {line[way.visits.index(point)] for point in turning_back} <= dead_ends


def test_no_route_goes_against_a_one_way_street(data, porto_alegre):
    study = porto_alegre[0]
    lines = read_layer(data / "porto_alegre" / "streets.gpkg").to_crs(study.map.crs)
    xy, owner = shapely.get_coordinates(lines.geometry, return_index=True)
    linked = owner[1:] == owner[:-1]
    tree, heading = (
        shapely.STRtree(shapely.linestrings(np.stack([xy[:-1], xy[1:]], axis=1)[linked])),
        (np.diff(xy, axis=0) @ [1, 1j])[linked],
    )
    one_way = (lines["oneway"] == "yes").to_numpy()[owner[1:][linked]]
    routes = [*design(study, Parameters(iterations=1)).solution.routes, *study.today]
    steps = np.unique(
        np.concatenate(
            [np.column_stack([way.points[:-1], way.points[1:]]) for line in routes for way in study.drawing.ways(line)]
        ),
        axis=0,
    )
    steps = steps[np.abs(steps[:, 1] - steps[:, 0]) > 6]  # A shorter one may close a gap.
    middles = steps.mean(axis=1)
    step, street = tree.query(shapely.points(middles.real, middles.imag), "dwithin", distance=0.05)
    legal = ~one_way[street] | (((steps[step, 1] - steps[step, 0]) * np.conj(heading[street])).real > 0)
    assert one_way[street].mean() > 0.3 and set(step[legal]) == set(range(len(steps)))


def test_routes_that_share_a_street_lie_side_by_side():
    east, west = Way(np.array([0, 100, 200, 300], complex), ()), Way(np.array([200 + 50j, 200, 100, 100 + 50j]), ())
    (wide, narrow), (first, second) = lay_out([[east], [west]], [12, 2])
    assert wide > narrow and [lane.offset for lane in first[::2] + second[::2]] == [0] * 4
    # Offsets are to each route's own right, and the two run against each other.
    assert abs(first[1].offset + second[1].offset) == pytest.approx((wide + narrow) / 2 + GAP, abs=0.015)


def test_drawn_routes_are_read_back_exactly_unless_redrawn(sample):
    solution = sample.solution
    drawn = routes_layer([solution], sample.drawing, estimated=False)
    (routes,) = read_drawn_networks(drawn.to_crs(4326), sample.map).values()
    assert [(line.nodes, line.frequency) for line in routes] == [
        (line.nodes, pytest.approx(line.frequency)) for line in solution.routes
    ]
    short = route(solution.routes[0].nodes[:2])
    (routes,) = read_drawn_networks(drawn[:1].set_geometry([sample.drawing.way(short.nodes).line]), sample.map).values()
    assert routes[0].nodes == short.nodes


@pytest.mark.parametrize("vision", VISIONS)
def test_thirty_colours_stay_apart(vision):
    rgb = np.array([list(bytes.fromhex(colour[1:])) for colour in palette()[:30]])
    assert pdist(as_seen(rgb, vision)).min() > 11 and pdist(as_seen(rgb[:8], vision)).min() > 25

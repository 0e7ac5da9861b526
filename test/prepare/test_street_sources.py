"""Raw extracts, graphs, and the planner's word on where buses may drive."""

import networkx
import osmium
import pytest
import shapely
from builders import EAST, NORTH, UTM, layer, listener, stops, streets
from extracts import write_extract

from tndp_core import InputError, ZoneParameters, build_zone_network, read_layer

DIRECT, ROUND = "0 0, 1500 0", "0 0, 0 750, 1500 750, 1500 0"
ENDS = stops(a="0 0", b="1500 0")
ARMS = stops(west="-300 -6", north="6 300", east="300 -6", south="-6 -300", lane="94 -300", middle="50 -6")


def out_and_back(lines, points=ENDS, parameters=None, **more):
    network = build_zone_network(lines, points, parameters, **more)
    a, b = network.stops["zone"]
    return [round(network.graph().edges[arc]["minutes"], 2) for arc in ((a, b), (b, a))]


def tagged(**tags):
    return streets(DIRECT, ROUND, **{key.replace("__", ":"): [value, None] for key, value in tags.items()})


@pytest.mark.parametrize(
    ("tags", "minutes"),
    [
        ({"highway": "residential", "access": "no", "motor_vehicle": "permissive"}, [5, 5]),
        ({"highway": "residential", "access": "yes", "motor_vehicle": "private"}, [10, 10]),
        ({"highway": "residential", "motor_vehicle": "no", "psv": "designated"}, [5, 5]),
        ({"highway": "residential", "psv": "yes", "bus": "no"}, [10, 10]),
        ({"highway": "residential", "psv": "no", "bus": "yes"}, [5, 5]),
        ({"highway": "residential", "access": "destination"}, [5, 5]),
        ({"highway": "footway", "access": "yes"}, [10, 10]),
        ({"highway": "busway", "access": "no"}, [5, 5]),
        ({"highway": "platform", "bus": "yes"}, [10, 10]),
        ({"highway": "construction", "psv": "yes"}, [10, 10]),
        ({"highway": "['steps', 'footway']"}, [10, 10]),
        ({"railway": "subway"}, [10, 10]),
        ({"highway": "primary", "railway": "tram"}, [5, 5]),
        ({"oneway": "yes", "busway": "opposite_lane"}, [5, 5]),
        ({"oneway": "yes", "oneway__psv": "no"}, [5, 5]),
        ({"oneway": "yes", "lanes__bus__backward": "1"}, [5, 5]),
        ({"oneway": "yes", "busway": "lane"}, [5, 10]),
        ({"oneway__bus": "yes"}, [5, 10]),
    ],
)
def test_the_more_specific_tag_wins(tags, minutes):
    assert out_and_back(tagged(**tags)) == minutes


def hops_of(path):
    hops = build_zone_network(read_layer(path), ARMS, ZoneParameters(zone_size=1)).hops
    direct = hops[hops["length_m"] < 800]
    return {(start.split("@")[0], end.split("@")[0]) for start, end in zip(direct["from_id"], direct["to_id"])}


def test_an_extracts_packed_tags_and_other_lines(tmp_path):
    ways = {"north": {"railway": "subway"}, "south": {"highway": "tertiary", "oneway": "yes"}}
    ways["lane"] = {"highway": "service", "access": "private"}
    network = build_zone_network(read_layer(write_extract(tmp_path / "town.osm", **ways)), None)
    assert sorted(network.problems["reason"]) == ["not_a_street", "not_for_buses"]
    assert list(network.street_links["oneway"]).count(True) == 1


@pytest.mark.parametrize("suffix", ["osm", "osm.pbf"])
@pytest.mark.parametrize(
    ("relation", "lost"),
    [
        (("no_left_turn", "west", [], "north"), {("west", "north")}),
        (("only_left_turn", "west", [], "north"), {("west", "south"), ("west", "middle")}),
        (({"restriction:conditional": "no_left_turn @ (07:00-09:00)"}, "west", [], "north"), {("west", "north")}),
        (({"restriction": "no_left_turn", "except": "bicycle;psv"}, "west", [], "north"), set()),
        (({"restriction:hgv": "no_left_turn"}, "west", [], "north"), set()),
        (("no_left_turn", "west", [], "elsewhere"), set()),
    ],
)
def test_turn_restrictions(tmp_path, suffix, relation, lost):
    path = write_extract(tmp_path / "made.osm", [relation])
    with osmium.SimpleWriter(str(tmp_path / f"town.{suffix}")) as writer:
        for item in osmium.FileProcessor(str(path)):
            writer.add(item)
    assert hops_of(write_extract(tmp_path / "free.osm")) - hops_of(tmp_path / f"town.{suffix}") == lost


def test_a_restriction_by_way_of_another_street_holds_across_a_stop(tmp_path):
    """A bus from the west that called in the middle would forget where it came from, and so it does not call."""
    free = hops_of(write_extract(tmp_path / "free.osm"))
    bound = hops_of(write_extract(tmp_path / "town.osm", [("no_right_turn", "west", ["middle"], "lane")]))
    assert {("west", "middle"), ("middle", "lane")} <= free and {("west", "east"), ("middle", "lane")} <= bound
    assert not {("west", "middle"), ("west", "lane")} & bound


def test_a_restriction_that_cannot_be_placed_or_read(tmp_path):
    ways = read_layer(write_extract(tmp_path / "town.osm", [("no_left_turn", "west", [], "east")]))
    assert "restriction_unplaced" in list(build_zone_network(ways, ARMS).problems["reason"])
    with pytest.raises(InputError, match='feature 101: turn_restrictions is "left"'):
        build_zone_network(ways.assign(turn_restrictions="left"), ARMS)


def test_a_cut_extract_is_refused(tmp_path, data):
    (tmp_path / "cut.osm.pbf").write_bytes((data / "newport" / "streets.osm.pbf").read_bytes()[:-3000])
    with pytest.raises(InputError, match="cut.osm.pbf"):
        read_layer(tmp_path / "cut.osm.pbf")


def test_the_planner_forbids_and_allows_by_a_field_or_by_shapes():
    footway, chosen = tagged(highway="footway"), streets(DIRECT)
    by_field = ZoneParameters(bus_field="buses")
    assert out_and_back(footway.assign(buses=["Yes", None]), parameters=by_field) == [5, 5]
    assert out_and_back(tagged(buses=0), parameters=by_field) == [10, 10]
    assert out_and_back(footway, allowed=chosen) == [5, 5]
    assert out_and_back(tagged(), forbidden=chosen.to_crs(4326), allowed=chosen) == [10, 10]
    assert out_and_back(tagged(), forbidden=layer([shapely.box(700, -50, 800, 50).wkt])) == [10, 10]
    with pytest.raises(InputError, match="field buses holds perhaps"):
        out_and_back(tagged(buses="perhaps"), parameters=by_field)
    with pytest.raises(InputError, match="covers no street"):
        out_and_back(tagged(), forbidden=streets("700 -50, 700 50"))


def test_streets_as_a_graph_like_those_of_osmnx():
    graph = networkx.MultiDiGraph(crs=UTM)
    graph.add_nodes_from([(1, {"x": EAST, "y": NORTH}), (2, {"x": EAST + 1500, "y": NORTH})])
    bent = streets(ROUND).geometry[0]
    graph.add_edge(1, 2, highway="residential", oneway=True, osmid=[7, 8])
    graph.add_edge(1, 2, highway=["residential", "tertiary"], geometry=bent)
    graph.add_edge(2, 1, highway=["residential", "tertiary"], geometry=bent.reverse())
    graph.add_edge(2, 1, highway=["steps", "footway"], geometry=streets("1500 0, 700 -10, 0 0").geometry[0])
    assert out_and_back(graph) == [5, 10] and out_and_back(networkx.Graph(graph.edge_subgraph([(1, 2, 0)]))) == [5, 5]
    graph.add_edge(2, 3)
    with pytest.raises(InputError, match="from 2 to 3 has a node without x and y"):
        out_and_back(graph)


@pytest.mark.parametrize(("x", "y", "side"), [(-3.0, 51.6, "left"), (103.9, 1.35, "left"), (2.35, 48.85, "right")])
def test_the_side_of_the_street_goes_by_the_country(x, y, side):
    lines = streets(DIRECT).set_geometry([shapely.LineString([(x, y), (x + 0.02, y)])], crs=4326)
    progress, said = listener()
    assert set(build_zone_network(lines, None, progress=progress).hops["traffic"]) == {side}
    assert any(f"keep {side}" in line for line in said)


def test_but_stops_on_one_way_streets_know_better():
    ring = streets("0 0, 9000 0", "9000 0, 9000 500, 0 500, 0 0", oneway="yes")
    on_the_left = stops(**{f"s{x}": f"{x} 6" for x in range(200, 9000, 400)})
    assert set(build_zone_network(ring, on_the_left).hops["traffic"]) == {"left"}
    assert set(build_zone_network(ring, on_the_left, ZoneParameters(drive_on="right")).hops["traffic"]) == {"right"}

"""Designs on real streets and feeds, checked against the source data and not against the project's reading of it."""

import zipfile
from collections import defaultdict

import numpy as np
import osmium
import pandas as pd
import pyproj
import pytest
import shapely
from scipy.spatial import cKDTree

import tndp_core
from tndp_core import DemandParameters, Parameters, TimetableParameters

pytestmark = pytest.mark.whole_city
NEWPORT = pyproj.Transformer.from_crs(4326, 32630, always_xy=True).transform


def exported(study, routes, path):
    """The calls, and each shape's longitudes and latitudes."""
    calls = tndp_core.export_gtfs(path, routes, study.map, study.layers["stops"], TimetableParameters(timezone="UTC"))
    with zipfile.ZipFile(path) as feed, feed.open("shapes.txt") as shapes:
        points = pd.read_csv(shapes)
    return calls, [rows[["shape_pt_lon", "shape_pt_lat"]].to_numpy() for _, rows in points.groupby("shape_id")]


class Rules:
    """An extract's one-way streets and turn restrictions, as pyosmium reads them."""

    def __init__(self, path):
        places, self.ways_of, self.restrictions = {}, defaultdict(set), defaultdict(list)
        self.segments = set()
        for item in osmium.FileProcessor(str(path)).with_locations():
            if item.is_way() and "highway" in item.tags:
                nodes, tags = [node.ref for node in item.nodes], dict(item.tags)
                places |= {node.ref: (node.lon, node.lat) for node in item.nodes}
                one_way = tags.get("oneway") == "yes" or tags.get("junction") in ("roundabout", "circular")
                for start, end in zip(nodes, nodes[1:]):
                    self.segments |= {(start, end), (end, start)}
                    for step in [(start, end)] if one_way else [(start, end), (end, start)]:
                        self.ways_of[step].add(item.id)
            elif item.is_relation() and item.tags.get("type") == "restriction":
                members = defaultdict(list)
                for member in item.members:
                    members[member.role, member.type].append(member.ref)
                self.restrictions[members["from", "w"][0]].append((item.id, item.tags["restriction"], members))
        self.nodes = np.array(list(places))
        self.tree = cKDTree(np.column_stack(NEWPORT(*np.array(list(places.values())).T)))

    def faults(self, xy):
        """Of a line in metres, by the nodes that it passes exactly. Returns those, and the restrictions that it met."""
        metres, nearest = self.tree.query(xy)
        nodes = self.nodes[nearest[metres < 0.1]].tolist()
        steps = [step for step in zip(nodes, nodes[1:]) if step in self.segments]
        faults, met = [("one way", step) for step in steps if not self.ways_of[step]], set()
        for place, step in enumerate(steps[:-1]):
            for number, kind, members in (each for way in self.ways_of[step] for each in self.restrictions[way]):
                start, end, via = members["from", "w"][0], members["to", "w"][0], set(members["via", "w"])
                if step[1] in members["via", "n"] or via & self.ways_of[steps[place + 1]]:
                    onward = next((later for later in steps[place + 1 :] if not via & self.ways_of[later]), None)
                    met.add(number)
                    takes_it = onward and end in self.ways_of[onward] and (start != end or onward == step[::-1])
                    if onward and bool(takes_it) != kind.startswith("only_"):
                        faults.append((kind, step))
        return faults, met


@pytest.fixture(scope="module")
def newport(data):
    """The demand is made up: every stop has the same."""
    folder = data / "newport"
    stops = tndp_core.read_feed_stops(folder / "gtfs.zip")
    table = tndp_core.read_demand_table(pd.DataFrame({"stop": stops["stop_id"], "boardings": 5}))
    streets = tndp_core.read_layer(folder / "streets.osm.pbf")
    study = tndp_core.prepare_study(streets, stops, table, DemandParameters(period_hours=1))
    calibrated = tndp_core.with_timetable(study, tndp_core.read_timetable(folder / "gtfs.zip"))[0]
    return study, tndp_core.design(calibrated, Parameters(iterations=6)), Rules(folder / "streets.osm.pbf")


def test_no_route_in_newport_breaks_a_rule_of_its_extract(newport, tmp_path):
    _, study, rules = newport
    routes = list({route.path: route for solution in study.designed.solutions for route in solution.routes}.values())
    todays = {line.path for line in study.today}
    routes = [route for route in routes if route.path not in todays]  # Today's lines drive as they do.
    calls, shapes = exported(study, routes, tmp_path / "feed.zip")
    found = [rules.faults(np.column_stack(NEWPORT(*shape.T))) for shape in shapes]
    assert sum(map(len, rules.restrictions.values())) == 94 and len(set().union(*(met for _, met in found))) > 15
    assert [fault for faults, _ in found for fault in faults] == []
    assert (calls["placement"] == "wrong_side").mean() <= 0.01 and "off_route" not in set(calls["placement"])
    assert study.instance.network.streets.keep_left


def faults_of_open_hops(study, rules):
    """Of every two in a row, so of any route that could be designed."""
    onward, hops = defaultdict(list), study.layers["hops"].query("open")
    for start, line in zip(hops["from_id"], hops.geometry):
        onward[start].append(shapely.get_coordinates(line))
    # What matters of the next hop is how it begins.
    beginnings = {start: {line[:12].tobytes(): line[1:12] for line in lines} for start, lines in onward.items()}
    pairs = (
        np.vstack([shapely.get_coordinates(line), beginning])
        for end, line in zip(hops["to_id"], hops.geometry)
        for beginning in beginnings.get(end, {}).values()
    )
    return {fault for xy in pairs for fault in rules.faults(xy)[0]}


def test_nor_could_one_unless_the_restrictions_were_ignored(newport, data):
    before_the_feed, study, rules = newport
    assert faults_of_open_hops(before_the_feed, rules) == faults_of_open_hops(study, rules) == set()
    ways = tndp_core.read_layer(data / "newport" / "streets.osm.pbf").assign(turn_restrictions="")
    lawless = tndp_core.build_zone_network(ways, tndp_core.read_feed_stops(data / "newport" / "gtfs.zip"))
    assert len([line for line in lawless.hops.geometry if rules.faults(shapely.get_coordinates(line))[0]]) > 3

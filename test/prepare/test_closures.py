"""Which barriers, limits and hours keep a bus out of a street, and how streets are cut to the town."""

import json

import numpy as np
import pandas as pd
import pytest
from builders import EAST, NORTH, UTM, stops, streets
from extracts import write_extract

from tndp_core import DemandParameters, InputError, build_zone_network, prepare_study, read_demand_table, read_layer
from tndp_core.formats.street_files import open_streets
from tndp_core.prepare.streets.clipping import study_box
from tndp_core.prepare.streets.closures import read_closures
from tndp_core.prepare.streets.size_limits import parse_size
from tndp_core.prepare.streets.sources import street_layer

DIRECT, ROUND = "0 0, 1500 0", "0 0, 0 750, 1500 750, 1500 0"
ENDS = stops(a="0 0", b="1500 0")


@pytest.mark.parametrize(
    ("measure", "size", "texts"),
    [
        ("height", 2.3, ["2.3", "2,3", "2.3 m", "2.30m", "2m30", "230 cm", "230", "2.3 Metres", "2;2.3", "2,300 mm"]),
        ("height", 2.083, ["6'10\"", "6'10", "6' 10''", "6 ft 10 in", "6\u203210\u2033", "6'10\\\"", "82 in"]),
        ("width", 2.134, ["7'", "7 ft", "7 feet", "7'0\""]),
        ("weight", 7.5, ["7.5", "7,5 t", "7.5T", "7t5", "7.5 tonnes", "7500 kg", "7,500 kg", "7.500 kg", "7500"]),
        ("weight", 4.536, ["5 st", "10000 lbs", "10,000 lb"]),
        ("height", np.nan, ["none", "default", "below_default", "unsigned", "0", "3 t"]),
    ],
)
def test_a_limit_in_any_spelling(measure, size, texts):
    assert [parse_size(text, measure) for text in texts] == pytest.approx([size] * len(texts), abs=0.001, nan_ok=True)


def tags_of(text):
    return dict(tag.split("=", 1) for tag in text.split(" + "))


WAYS = {
    "size_limit": [
        "maxheight=3",
        "maxheight:physical=2.9",
        "maxwidth=6'6\"",
        "maxlength=10",
        "maxweight=7.5",
        "maxweightrating=3.5",
        "maxaxleload=6",
        "maxweight=40 + maxweight:bus=12",
        "maxweight:conditional=7.5 @ (Mo-Fr 07:00-10:00)",
        "maxweight=7.5 + maxweight:conditional=none @ delivery",
    ],
    "closed_by_day": [
        "access:conditional=no @ (Mo-Fr 08:00-09:00,15:00-16:00; PH off; SH off)",
        "vehicle:conditional=no@We",
        "motor_vehicle:conditional=delivery @ (6-10); no @ (10:00-22:00)",
        "motor_vehicle:conditional=no @ (weight>7.5)",
        "motor_vehicle:conditional=no @ (22:00-08:00)",
        "motor_vehicle:conditional=no @ (Jun 15-Sep 15)",
        "motor_vehicle:conditional=no @ (Sa,Su 10:00-12:00, Mo 10:00-11:00)",
        "motor_vehicle=no + bus:conditional=yes @ (07:00-09:00)",
        "access=no + access:conditional=yes @ (Mar-Oct)",
    ],
    "reversible": ["oneway=reversible", "oneway=yes + oneway:conditional=-1 @ (Mo-Fr 16:00-19:00)"],
    "": [
        "maxheight=4.1 + maxwidth=3 + maxweight=38",
        "maxweight:hgv=7.5",
        "maxweight=7.5 + maxweight:psv=none",
        "maxweight=7.5 + maxweight:conditional=none @ destination",
        "maxweight=3.5 + bus=designated",
        "motor_vehicle:conditional=no @ (06:00-22:00) + psv=yes",
        "motor_vehicle:conditional=no @ (Mo-Fr 07:00-09:00) + bus:conditional=yes @ (Mo-Fr 07:00-09:00)",
        "motor_vehicle:conditional=no @ (Sa,Su,PH 07:00-20:00)",
        "motor_vehicle:conditional=no @ (sunset-sunrise)",
        "motor_vehicle:conditional=no @ (2020 Mar 02-2020 May 10)",
        "motor_vehicle:conditional=no @ (Dec 25)",
        "motor_vehicle:conditional=no @ snow",
        "motor_vehicle:conditional=no @ (weight>26 AND 06:00-22:00)",
        "access=no + access:conditional=yes @ (sunrise-sunset)",
        "hgv:conditional=no @ (06:00-22:00)",
        "oneway=reversible + oneway:bus=no",
        "oneway=alternating",
    ],
}


@pytest.mark.parametrize("colon", [":", "_"])
def test_what_closes_a_street(colon):
    expected = {text: reason for reason, texts in WAYS.items() for text in texts}
    table = pd.DataFrame(map(tags_of, expected)).rename(columns=lambda key: key.replace(":", colon))
    reasons = read_closures(table, np.full(len(table), "residential", object)).reasons
    assert dict(zip(expected, reasons)) == expected


NODES = {
    "barrier": [
        "barrier=bollard",
        "barrier=block",
        "barrier=cycle_barrier",
        "barrier=height_restrictor",
        "barrier=gate + access=private",
        "barrier=lift_gate + motor_vehicle=no",
        "barrier=gate + locked=yes",
        "barrier=gate + access:conditional=no @ (08:00-17:00)",
        "barrier=bus_trap + bus=no",
        "motor_vehicle=no",
    ],
    "size_limit": ["barrier=height_restrictor + maxheight=2.1", "barrier=gate + maxwidth=2", "maxweight=3.5"],
    "": [
        "barrier=gate",
        "barrier=toll_booth",
        "barrier=bus_trap + motor_vehicle=no",
        "barrier=sump_buster",
        "barrier=bollard + psv=yes",
        "barrier=bollard + bollard=rising",
        "barrier=gate + access=no + bus=designated",
        "barrier=height_restrictor + maxheight=4",
        "public_transport=stop_position + bus=no",
        "highway=crossing + access=no",
    ],
}


def test_what_stops_a_bus_at_a_node():
    expected = {text: reason for reason, texts in NODES.items() for text in texts}
    lines = [f"0 {100 * row}, 50 {100 * row}, 100 {100 * row}" for row in range(len(expected))]
    nodes = [json.dumps({1: tags_of(text)}) for text in expected]
    cut = street_layer(streets(*lines, highway="residential", note=list(expected), node_tags=nodes))
    assert cut.groupby("note")["closed_by"].max().to_dict() == expected
    assert set(cut[cut["closed_by"] != ""].length.round(2)) == {6}


def test_a_gate_on_a_junction_closes_only_the_side_road():
    gate = {"barrier": "gate", "access": "private"}
    nodes = [json.dumps({1: gate}), json.dumps({0: gate})]
    cut = street_layer(streets("0 0, 50 0, 99 0", "50 0, 50 80", highway=["primary", "service"], node_tags=nodes))
    assert list(zip(cut["highway"], cut["closed_by"])) == [("primary", ""), ("service", "barrier"), ("service", "")]


def test_a_way_that_is_cut_at_a_barrier_keeps_its_turn_restriction(tmp_path):
    ways = read_layer(write_extract(tmp_path / "town.osm", [("no_left_turn", "west", [], "north")]))
    ways.loc[0, "node_tags"] = json.dumps({0: {"barrier": "bollard"}})
    network = build_zone_network(ways, stops(west="-300 -6", north="6 300"))
    assert list(zip(network.problems["id"], network.problems["reason"])) == [("101", "barrier")]
    assert (network.street_links["banned"] != "").sum() == 1


def test_a_street_that_is_one_way_by_day_is_one_way():
    lines = streets(DIRECT, ROUND, **{"oneway:conditional": ["yes @ (07:00-09:00)", None]})
    network = build_zone_network(lines, ENDS)
    a, b = network.stops["zone"]
    assert [round(network.graph().edges[arc]["minutes"]) for arc in ((a, b), (b, a))] == [5, 10]


def test_a_town_whose_every_street_is_closed_is_refused():
    with pytest.raises(InputError, match="close every street"):
        build_zone_network(streets(DIRECT, maxheight="2"), ENDS)


def test_a_regions_layer_is_cut_to_the_demand_and_its_features_keep_their_numbers():
    lines = streets("90000 0, 99000 0", DIRECT, ROUND, highway=["primary", "footway", "primary"])
    ends = {"origin_x": [EAST], "origin_y": [NORTH], "destination_x": [EAST + 1500], "destination_y": [NORTH]}
    demand = read_demand_table(pd.DataFrame({**ends, "trips": [9]}))
    study = prepare_study(lines, None, demand, DemandParameters(period_hours=1, coordinates_crs=UTM))
    assert study.layers["problems"].query("layer == 'streets'")[["id", "reason"]].to_numpy().tolist() == [
        ["2", "not_for_buses"]
    ]
    assert set(study.layers["street_links"]["street"]) == {3}


def test_a_towns_own_layer_is_not_cut_at_its_fringe():
    lines = streets(DIRECT, ROUND, "1500 0, 8000 0", "8000 0, 9000 0")
    ends = {"origin_x": [EAST], "origin_y": [NORTH], "destination_x": [EAST + 1500], "destination_y": [NORTH]}
    demand = read_demand_table(pd.DataFrame({**ends, "trips": [9]}))
    study = prepare_study(lines, ENDS, demand, DemandParameters(period_hours=1, coordinates_crs=UTM))
    assert set(study.layers["street_links"]["street"]) == {1, 2, 3, 4}


def test_a_layer_beyond_the_limit_is_read_only_near_the_stops(tmp_path, monkeypatch):
    streets(DIRECT, ROUND, *(f"90000 {y}, 99000 {y}" for y in range(20))).to_file(tmp_path / "country.gpkg")
    monkeypatch.setattr("tndp_core.formats.street_files.MANY_STREETS", 5)
    monkeypatch.setattr("tndp_core.limits.MAX_FEATURES", 10)
    assert len(build_zone_network(open_streets(tmp_path / "country.gpkg"), ENDS).street_links) == 2


def test_streets_are_kept_for_people_whom_no_stop_reaches():
    ends = {"origin_x": [EAST], "origin_y": [NORTH], "destination_x": [EAST + 1500], "destination_y": [NORTH]}
    trips = pd.DataFrame({**ends, "trips": [9]})
    demand = read_demand_table(pd.concat([trips, trips.assign(origin_x=EAST + 20_000)], ignore_index=True))
    lines = streets(DIRECT, "1500 0, 15000 0", "15000 0, 20000 0")
    study = prepare_study(lines, ENDS, demand, DemandParameters(period_hours=1, coordinates_crs=UTM))
    assert set(study.layers["street_links"]["street"]) == {1, 2, 3}


def test_among_a_countrys_stops_the_demand_says_where_the_town_is():
    country = stops(**{f"s{km}": f"{1000 * km} 0" for km in range(0, 200, 2)})
    assert study_box(country, None, None, {"s10", "s14"}).metres == pytest.approx(14_000, rel=0.01)
    with_a_stray = stops(a="0 0", b="1500 0", c="900 900", stray="0 3000000")
    assert study_box(with_a_stray, None, None, set()).metres == pytest.approx(11_500, rel=0.01)

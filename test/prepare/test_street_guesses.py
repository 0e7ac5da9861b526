"""Which fields give the classes and the one-way streets, and how that is checked."""

import json

import pytest
from builders import grid_streets, listener, stops, streets, write_feed

from tndp_core import ZoneParameters, build_zone_network, read_timetable
from tndp_core.errors import UnclearError
from tndp_core.prepare.streets.preview import preview_streets


def read(parameters=None, **fields):
    """The minutes out and back, and what was said. The fields are of a direct way of 5, and of one of 10 round it."""
    lines, (progress, said) = streets("0 0, 1500 0", "0 0, 0 750, 1500 750, 1500 0", **fields), listener()
    network = build_zone_network(
        lines, stops(a="0 0", b="1500 0"), ZoneParameters(**parameters or {}), progress=progress
    )
    a, b = network.stops["zone"]
    return [round(network.graph().edges[arc]["minutes"], 2) for arc in ((a, b), (b, a))], " ".join(said)


def overture(*rules):
    return {"class": "primary", "subtype": "road", "access_restrictions": [json.dumps(rules), None]}


NOT_BACK = {"access_type": "denied", "when": {"heading": "backward"}}


@pytest.mark.parametrize(
    ("fields", "minutes"),
    [
        ({"MTFCC": ["S1710", "S1400"]}, [10, 10]),
        ({"MTFCC": ["R1011", "S1400"]}, [10, 10]),
        ({"MTFCC": ["S1200", "S1400"]}, [5, 5]),
        ({"fclass": ["track_grade2", "residential"]}, [10, 10]),
        ({"highway": [["footway", "steps"], ["residential"]]}, [10, 10]),
        ({"highway": "primary", "oneway": [[True, True], [False]]}, [5, 10]),
        ({"highway": "primary", "names": [["a", "b"], {"c": 1}]}, [5, 5]),
        ({"class": ["standard_gauge", "primary"], "subtype": ["rail", "road"]}, [10, 10]),
        (overture(NOT_BACK), [5, 10]),
        (overture(NOT_BACK, {"access_type": "allowed", "when": {"heading": "backward", "mode": ["bus"]}}), [5, 5]),
        (overture({"access_type": "denied", "when": {"mode": ["hgv"]}}), [5, 5]),
        (overture({"access_type": "denied", "when": {"mode": ["motor_vehicle"]}}), [10, 10]),
        ({"TrafficDir": ["TF", "Both"]}, [10, 5]),
    ],
)
def test_other_sources_fields(fields, minutes):
    assert read(**fields)[0] == minutes


def test_what_is_not_understood_is_listed_and_can_be_explained():
    fields = {"tipo": ["Escalera", "Avenida"], "oneway": ["maybe", "no"]}
    minutes, said = read({"class_field": "tipo"}, **fields)
    assert minutes == [5, 5] and '"escalera" (1)' in said and '"maybe" (1)' in said
    assert read({"class_field": "tipo", "class_meanings": "Escalera=steps"}, **fields)[0] == [10, 10]


def test_a_1_beside_a_2_is_asked_about():
    with pytest.raises(UnclearError, match='"1" \\(1\\), "2" \\(1\\)'):
        read(oneway=[1, 2])
    assert read({"forward_values": "2", "backward_values": "1"}, oneway=[1, 2])[0] == [10, 5]


def test_the_feed_shows_that_a_code_means_the_opposite(tmp_path):
    """Buses drive west on each of the six streets that are drawn eastward and coded 1."""
    places = stops(**{f"{end}{row}": f"{x} {500 * row}" for row in range(6) for end, x in (("e", 2300), ("w", 200))})
    degrees = places.to_crs(4326)
    feed = write_feed(
        tmp_path,
        stops="stop_id,stop_lon,stop_lat "
        + " ".join(f"{stop},{point.x},{point.y}" for stop, point in zip(degrees["stop_id"], degrees.geometry)),
        trips="route_id,service_id,trip_id " + " ".join(f"r,s,{row}" for row in range(6)),
        stop_times="trip_id,departure_time,stop_id,stop_sequence "
        + " ".join(f"{row},7:00:00,e{row},1 {row},7:08:00,w{row},2" for row in range(6)),
    )
    with pytest.raises(UnclearError, match="against the drawing") as asked:
        build_zone_network(grid_streets(6, oneway=[1] * 6 + [0] * 6), places, timetable=read_timetable(feed))
    assert asked.value.suggested == {"direction_field": "oneway", "forward_values": (), "backward_values": ("1",)}


def test_a_preview_draws_one_way_streets_as_their_traffic_goes():
    lines = streets(
        *["0 0, 9 0"] * 4, highway=["primary", "trunk_link", "steps", "lane"], oneway=["-1", "no", "", "yes"]
    )
    found = preview_streets(lines, ZoneParameters())
    eastward = [line.coords[0] < line.coords[-1] for line in found.lines.geometry]
    assert list(zip(found.lines["closed"], eastward)) == [(False, False), (True, True), (False, True)]
    assert [meaning for *_, meaning in found.classes.values] == ["primary", "primary", "footway", ""]

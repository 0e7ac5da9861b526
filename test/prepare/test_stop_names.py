"""Demand whose ids are the codes of stops, their stations or the numbers of zones, in a made-up row of four stops."""

import pytest
from builders import layer, listener, streets, table, write_feed

from tndp_core import (
    DemandParameters,
    InputError,
    ZoneParameters,
    build_zone_network,
    read_demand_table,
    read_feed_stops,
)
from tndp_core.errors import UnclearError
from tndp_core.prepare.demand.aggregation import aggregate_demand
from tndp_core.prepare.demand.checks import check_ids_are_no_zones
from tndp_core.prepare.demand.trip_ends import OUTSIDE

STREET = streets("0 0, 1000 0, 2000 0, 3000 0")
ROWS = {
    "1": ("0 5", "3", "West"),
    "2": ("0 -5", "4", "West"),
    "3": ("1500 5", "1", ""),
    "4": ("3000 5", "2", "East"),
    "5": ("3000 -5", "77", "East"),
    "6": ("9000 0", "88", ""),
}
"""Each stop's place, code and station. The codes of the first four are each other's ids, and the last is far away."""


@pytest.fixture(scope="module")
def stops(tmp_path_factory):
    points = layer([f"POINT ({place})" for place, _, _ in ROWS.values()], crs="EPSG:4326").geometry
    rows = [
        f"{stop},{point.y},{point.x},{code},{station},0"
        for (stop, (_, code, station)), point in zip(ROWS.items(), points)
    ]
    rows += [f"{station},{points[0].y},{points[0].x},{station[0]}9,,1" for station in ("West", "East")]
    text = " ".join(["stop_id,stop_lat,stop_lon,stop_code,parent_station,location_type", *rows])
    return read_feed_stops(write_feed(tmp_path_factory.mktemp("feed"), stops=text))


@pytest.fixture(scope="module")
def network(stops):
    return build_zone_network(STREET, stops, demand_ids=["77", "88"])


def gathered(network, text, **parameters):
    progress, said = listener()
    demand = DemandParameters(period_hours=1, **parameters)
    rows = read_demand_table(table(text))
    return aggregate_demand(rows, network.nodes, network.stops, demand, zones=network.zones, progress=progress), said


def trips_between(network, origin, destination):
    zones = network.stops.set_index("stop")["zone"]
    return {(zones[origin], zones[destination]): 100}


@pytest.mark.parametrize(
    ("text", "parameters", "origin", "destination"),
    [
        ("origin_stop_code,destination_stop_code,trips 3,2,100", {}, "1", "4"),
        ("origin_stop_id,destination_stop_id,trips 3,2,100", {}, "3", "2"),
        ("from,to,trips 3,2,100", {"keyed_by": "stop_codes"}, "1", "4"),
        ("from,to,trips 3,2,100", {"keyed_by": "stop_ids"}, "3", "2"),
        ("origin_stop_id,destination_stop_id,trips 3,77,100", {}, "1", "5"),
        ("from,to,trips 3,5,100", {}, "3", "5"),
        ("from,to,trips West,East,100", {}, "1", "4"),
        ("from,to,trips West,3,100", {}, "1", "3"),
        ("from,to,trips E9,W9,100", {}, "4", "1"),
        ("station,boardings,alightings West,100,0 East,0,100", {}, "1", "4"),
    ],
)
def test_the_stops_that_a_table_means(network, text, parameters, origin, destination):
    found, _ = gathered(network, text, **parameters)
    assert found.demand.trips == pytest.approx(trips_between(network, origin, destination))


def test_ids_that_fit_as_ids_and_as_codes_are_asked_about(network):
    with pytest.raises(UnclearError, match="2 is one stop's id, and the code of stop 4") as asked:
        gathered(network, "from,to,trips 3,2,100")
    assert asked.value.setting == "keyed_by"


@pytest.mark.parametrize(
    ("field", "ids", "origin", "destination"),
    [("stop_id", "3,2", "3", "2"), ("stop_code", "3,2", "3", "2"), ("parent_station", "West,East", "2", "5")],
)
def test_a_field_that_the_planner_names_settles_it(stops, field, ids, origin, destination):
    network = build_zone_network(STREET, stops, ZoneParameters(stop_id=field))
    found, _ = gathered(network, f"from_code,to_code,trips {ids},100")
    assert found.demand.trips == trips_between(network, origin, destination)


def test_the_log_says_how_the_ids_were_read(network):
    assert "the codes of the stops" in gathered(network, "from,to,trips 3,77,1")[1][0]
    assert "East, West are stations" in gathered(network, "from,to,trips West,East,1")[1][0]


def test_a_trip_from_outside_keeps_the_id_by_which_the_feed_knows_its_stop(network):
    ends = gathered(network, "from,to,trips 3,77,1 88,77,1")[0].trip_ends
    assert list(ends.loc[ends["from_zone"] == OUTSIDE, "outside"]) == ["6"]


def test_ids_that_the_header_calls_zones_need_their_polygons(network):
    text = "from_taz,to_taz,trips 3,5,100"
    with pytest.raises(UnclearError, match="Give the zones' polygons"):
        gathered(network, text)
    assert gathered(network, text, keyed_by="stops")[0].trips_kept == 100


def test_a_surveys_zones_are_not_taken_for_those_made_from_the_stops(network):
    with pytest.raises(InputError, match="2 of 6 fit one"):
        gathered(network, "from,to,trips 1,2,1 7,8,1 9,10,1", keyed_by="zones")


@pytest.mark.parametrize(
    ("ids", "stops", "is_asked"),
    [
        (range(1, 31), range(1, 16), True),
        (range(1, 31), range(1, 31), False),
        (range(1001, 1013), range(1, 2000, 2), True),
        (range(1000, 91000, 1000), range(1000, 31000, 1000), False),
    ],
)
def test_numbers_that_fit_stops_only_by_chance_are_asked_about(ids, stops, is_asked):
    rows = read_demand_table(table("from,to,trips " + " ".join(f"{each},{ids[0]},1" for each in ids)))
    known = set(map(str, stops))
    try:
        check_ids_are_no_zones(rows, rows.ids & known, known)
    except UnclearError as question:
        assert is_asked and question.setting == "keyed_by"
    else:
        assert not is_asked


def test_chattanoogas_survey_is_not_put_on_the_stops_of_its_feed(data):
    folder = data / "chattanooga"
    survey = read_demand_table(folder / "survey_od.csv")
    stops = read_feed_stops(folder / "gtfs.zip").rename(columns={"stop_id": "stop"}).assign(zone="1")
    with pytest.raises(UnclearError, match="look like those of zones"):
        aggregate_demand(survey, stops[:1], stops, DemandParameters(period_hours=12))

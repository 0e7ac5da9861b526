"""Candidate stops beside a feed's, on a grid whose one line runs along its southern edge."""

import pytest
from builders import UTM, grid_streets, listener, stops, table
from timetables import Timed, calls_on, tables_of, write_timetable

from tndp_core import (
    DemandParameters,
    Parameters,
    design,
    export_study,
    prepare_study,
    read_demand_table,
    read_feed_stops,
    read_timetable,
    with_timetable,
)

HOMES = {"0 0": 30, "2000 0": 30, "1000 2000": 40}


@pytest.fixture(scope="module")
def feed(tmp_path_factory):
    places = stops(a="250 0", b="750 0", c="1250 0", d="1750 0").to_crs(4326)
    places = {stop: (point.x, point.y) for stop, point in zip(places["stop_id"], places.geometry)}
    return write_timetable(
        tmp_path_factory.mktemp("feed"), places, {"1": Timed("a b c d", "d c b a", range(360, 600, 10))}
    )


def prepared(feed, homes, stop_layer):
    points = stops(**{str(number): place for number, place in enumerate(homes)}).geometry
    rows = (f"{point.x},{point.y},{people}" for point, people in zip(points, homes.values()))
    people = read_demand_table(table(" ".join(["x,y,population", *rows])))
    demand = DemandParameters(period_hours=1, total_trips=200, coordinates_crs=UTM)
    progress, said = listener()
    study = prepare_study(grid_streets(), stop_layer, people, demand, timetable=read_timetable(feed), progress=progress)
    return study, " ".join(said)


def test_people_out_of_reach_get_a_stop_that_the_search_uses(feed, tmp_path):
    study, said = prepared(feed, HOMES, read_feed_stops(feed))
    assert "40% of the demand lies over 500 m from the feed's stops" in said and "the 100% of residents" in said
    (added,) = set(study.layers["stops"]["stop"]) - set("abcd")
    study = design(
        with_timetable(study, read_timetable(feed))[0], Parameters(iterations=2, min_served_share=0.99, max_fleet=6)
    )
    export_study(tmp_path / "plan.zip", study)
    called_at = tables_of(tmp_path / "plan.zip")["stops"].merge(calls_on(tmp_path / "plan.zip"))
    assert added in set(called_at["stop_id"]) and all(called_at["stop_name"])


def test_a_planners_own_layer_or_a_few_people_get_none(feed):
    own = read_feed_stops(feed)
    own.attrs = {}
    for homes, layer in ((HOMES, own), (HOMES | {"1000 2000": 3}, read_feed_stops(feed))):
        study, said = prepared(feed, homes, layer)
        assert set(study.layers["stops"]["stop"]) == set("abcd") and "candidate stops" not in said

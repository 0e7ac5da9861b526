import random

import numpy as np
import pandas as pd
import pytest
import shapely
from builders import EAST, NORTH, UTM, grid_streets, layer, stops, streets, table

from tndp_core import (
    DemandParameters,
    InputError,
    ZoneParameters,
    build_zone_network,
    prepare_study,
    read_demand_table,
    read_layer,
)
from tndp_core.prepare.demand.aggregation import aggregate_demand
from tndp_core.prepare.demand.estimation import fit, pooled

STREET = streets("0 0, 3000 0")
STOPS = stops(a="0 0", a2="20 0", b="1000 0", c="3000 0", far="0 900")


def prepared(demand, points=STOPS, zones=None, **parameters):
    study = prepare_study(
        STREET,
        points,
        read_demand_table(table(demand) if isinstance(demand, str) else demand),
        DemandParameters(**{"period_hours": 1, **parameters}),
        zones=zones,
    )
    stop = {
        zone: stop for stop, zone in reversed(list(zip(study.layers["stops"]["stop"], study.layers["stops"]["zone"])))
    }
    return study, {
        stop.get(origin, origin) + stop.get(destination, destination): trips
        for (origin, destination), trips in study.instance.demand.trips.items()
    }


def test_every_trip_is_kept_or_reported():
    study, trips = prepared(
        "from,to,trips a,b,10 a2,b,30 a,a2,1 a,zz,2 far,zz,4 b,far,8 b,c,1.5", period_hours=2, threshold=1
    )
    assert trips == {"ab": 20} and not study.instance.demand.estimated
    dropped = {"unknown_stop": 6, "stop_off_network": 8, "within_one_zone": 1, "below_threshold": 1.5}
    assert (study.summary["trips_read"], study.summary["trips_kept"], study.summary["trips_dropped"]) == (
        56.5,
        40,
        dropped,
    )
    problems = study.layers["problems"]
    assert problems.groupby("reason")["trips"].sum().to_dict() == dropped
    assert problems.set_index("id").geometry["far"].y == NORTH + 900
    assert study.summary["matrix"] == {
        "zones": 3,
        "pairs": 1,
        "total": 20,
        "maximum": 20,
        "mean": 20,
        "density": 1 / 9,
        "largest_production": 20,
        "largest_attraction": 20,
    }


@pytest.mark.parametrize(
    ("demand", "parameters", "message"),
    [
        ("from,to,trips x,y,1", {}, "none of its ids, such as y, is in stops"),
        ("from,to,trips a,a2,1", {}, "no trips between different zones"),
        ("from,to,trips a,b,1", {"period_hours": None}, "Hours counted"),
        ("lon,lat,population 1,2,3", {}, "Total trips"),
        ("x,y,population 500000,6200000,3", {"total_trips": 9}, "Give the CRS"),
    ],
)
def test_demand_that_cannot_be_used(demand, parameters, message):
    with pytest.raises(InputError, match=message):
        prepared(demand, **parameters)


def test_coordinates():
    study, trips = prepared(
        f"o_x,o_y,d_x,d_y,trips {EAST},{NORTH + 99},{EAST + 2900},{NORTH},5 "
        f"{EAST},{NORTH},{EAST + 2000},{NORTH},2 ,,1,2,3",
        coordinates_crs=UTM,
    )
    assert (trips, study.summary["trips_dropped"]) == ({"ac": 5}, {"too_far_to_walk": 5})


def test_demand_by_the_planners_zones():
    zones = layer([shapely.box(x - 100, -100, x + 100, 100).wkt for x in (0, 2000)], "zones", zone_id=["W", "E"])
    study, trips = prepared("from,to,trips W,E,5 W,Q,2", zones=zones)
    assert (trips, study.summary["trips_dropped"]) == ({"aE": 5}, {"unknown_zone": 2})


def test_boardings_and_alightings_along_a_line():
    """Of the 10 who board at a, 4 alight at b, so 6 ride on. Whoever boards at the last stop has nowhere to go."""
    study, trips = prepared("line,order,stop,boardings,alightings 1,3,c,2,11 1,1,a,10,0 1,2,b,5,4")
    assert trips == pytest.approx({"ab": 4, "ac": 6, "bc": 5}) and study.summary["trips_dropped"] == {
        "no_later_stop": 2
    }
    assert study.instance.demand.estimated and study.layers["demand"]["estimated"].all()


@pytest.mark.parametrize(
    "demand", ["stop,boardings,alightings a,10,8 b,6,7 c,8,9 far,3,3", "stop,boardings a,10 b,6 c,8 far,3"]
)
def test_boardings_without_lines(demand):
    study, trips = prepared(demand)
    assert [sum(count for pair, count in trips.items() if pair[0] == stop) for stop in "abc"] == pytest.approx(
        [10, 6, 8]
    )
    alightings = [sum(count for pair, count in trips.items() if pair[1] == stop) for stop in "abc"]
    assert alightings == pytest.approx([8, 7, 9] if "alightings" in demand else [10, 6, 8])
    assert study.summary["trips_dropped"] == {"stop_off_network": 3} and (
        "boardings alone" in study.summary["assumption"]
    ) != ("alightings" in demand)


@pytest.mark.parametrize("shape", ["POINT ({x} 50)", "POLYGON (({x} 0, {x} 90, {right} 90, {right} 0, {x} 0))"])
def test_gravity(shape):
    shapes = [shape.format(x=x, right=x + 50) for x in (0, 1000, 3000, 9000)]
    study, trips = prepared(
        layer(shapes, population=[100, 0, 0, 25], jobs=[0, 10, 30, 0]),
        stops(a="0 0", b="1000 0", c="3000 0"),
        total_trips=500,
        decay_distance=2,
    )
    assert sum(trips.values()) == pytest.approx(500) and trips["ac"] / trips["ab"] == pytest.approx(3 / np.e)
    assert "80% of residents" in study.summary["assumption"] and list(study.layers["problems"]["reason"]) == [
        "too_far_to_walk"
    ]


@pytest.mark.parametrize("seed", range(5))
def test_fitting_and_pooling_keep_the_totals(seed):
    true = np.random.default_rng(seed).exponential(size=(40, 40)) ** 3
    fitted = fit(np.ones_like(true), true.sum(axis=1), 2 * true.sum(axis=0))
    assert fitted.sum(axis=1) == pytest.approx(true.sum(axis=1)) and fitted.sum(axis=0) == pytest.approx(
        true.sum(axis=0)
    )
    few = pooled(true, 300)
    assert (
        np.count_nonzero(few) <= 320 and few.sum(axis=1) == pytest.approx(true.sum(axis=1)) and few.max() == true.max()
    )


@pytest.mark.parametrize("seed", range(6))
def test_trips_are_conserved_whatever_the_order_or_the_crs(seed):
    dice = random.Random(seed)
    points = stops(**{f"s{stop}": f"{dice.uniform(-200, 2200)} {dice.uniform(-200, 2200)}" for stop in range(60)})
    rows = pd.DataFrame(
        [(f"s{dice.randrange(63)}", f"s{dice.randrange(63)}", dice.randint(0, 9)) for _ in range(500)],
        columns=["from", "to", "trips"],
    )

    def summary(lines, points, rows):
        study = prepare_study(
            lines,
            points,
            read_demand_table(rows),
            DemandParameters(period_hours=3, threshold=0.5),
            ZoneParameters(stop_id="stop_id"),
        )
        assert 3 * study.instance.demand.total == pytest.approx(study.summary["trips_kept"])
        return {key: study.summary[key] for key in ("trips_read", "trips_kept", "trips_dropped")}

    plain = summary(grid_streets(), points, rows)
    assert plain["trips_read"] == rows["trips"].sum() == plain["trips_kept"] + sum(plain["trips_dropped"].values())
    assert summary(*(frame.sample(frac=1, random_state=seed) for frame in (grid_streets(), points, rows))) == plain
    assert summary(grid_streets().to_crs(4326), points.to_crs(3857), rows) == plain


@pytest.mark.whole_city
def test_singapore_by_zone_and_by_stop(data):
    folder = data / "singapore"
    lines, points, zones = (read_layer(folder / name) for name in ("streets.zip", "stops.zip", "zones_hex500.gpkg"))
    network = build_zone_network(lines, points, ZoneParameters(stop_id="BUS_STOP_N", zone_id="zone_id"), zones=zones)
    by_stop, by_zone = (
        aggregate_demand(
            read_demand_table(folder / name),
            network.nodes,
            network.stops,
            DemandParameters(period_hours=88),
            zones=network.zones,
        ).summary()
        for name in ("od_stops.csv", "od_zones.csv")
    )
    assert by_zone["trips_dropped"]["unknown_zone"] == 30_969 == by_zone["trips_read"] - by_stop["trips_read"]
    assert by_zone["trips_kept"] == by_stop["trips_kept"] > 0.95 * 25_402_458

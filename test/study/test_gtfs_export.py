import zipfile
from dataclasses import replace
from pathlib import Path

import pytest
from builders import listener, route, stops, streets, validator_errors

from tndp_core import (
    FeedParameters,
    InputError,
    TimetableParameters,
    build_zone_network,
    export_gtfs,
    export_study,
    read_timetable,
    with_timetable,
)
from tndp_core.prepare.zones.network_map import read_network_map

MONTEVIDEO = TimetableParameters(timezone="America/Montevideo")


def test_an_exported_feed_is_valid_and_reads_back_the_same(tmp_path, sample):
    study = sample
    solution = study.solution
    export_gtfs(
        tmp_path / "feed.zip",
        solution.routes,
        study.map,
        study.layers["stops"],
        replace(MONTEVIDEO, hours="05:00-01:00"),
    )
    assert validator_errors(tmp_path / "feed.zip", tmp_path / "report") == []
    again, _ = with_timetable(study, read_timetable(tmp_path / "feed.zip"))
    assert {line.path: line.frequency for line in again.today} == pytest.approx(
        {line.path: line.frequency for line in solution.routes}
    )
    today = again.today_scored
    assert (today.user_cost, today.bus_hours) == pytest.approx((solution.user_cost, solution.bus_hours), rel=0.02)


def test_the_validator_can_fail(tmp_path, sample):
    network = sample.map.network
    backwards = replace(sample.map, network=replace(network))
    vars(backwards.network)["hops"] = {ends: hop._replace(minutes=-hop.minutes) for ends, hop in network.hops.items()}
    export_gtfs(tmp_path / "feed.zip", sample.solution.routes, backwards, sample.layers["stops"], MONTEVIDEO)
    assert "stop_time_with_arrival_before_previous_departure_time" in validator_errors(
        tmp_path / "feed.zip", tmp_path / "report"
    )


@pytest.fixture(scope="module")
def ring():
    facing = {
        f"{name}_{side}": f"{x} {y}"
        for name, x in (("a", 500), ("b", 1500), ("c", 2500))
        for side, y in (("north", 8), ("south", -8))
    }
    network = build_zone_network(streets("0 0, 3000 0, 3000 900, 0 900, 0 0"), stops(**facing, d="1500 900"))
    return (
        read_network_map(network.nodes, network.arcs),
        network.stops,
        dict(zip(network.stops["stop"].str[0], network.stops["zone"])),
    )


@pytest.mark.parametrize(
    ("timezone", "eastwards", "westwards"),
    [("America/Montevideo", "south", "north"), ("Asia/Singapore", "north", "south")],
)
def test_stops_are_on_the_correct_side(tmp_path, ring, timezone, eastwards, westwards):
    network_map, places, zone = ring
    calls = export_gtfs(
        tmp_path / "feed.zip",
        [route([zone[name] for name in "abc"], 6)],
        network_map,
        places,
        TimetableParameters(timezone=timezone),
    )
    assert list(calls["stop"]) == [f"{name}_{eastwards}" for name in "abc"] + [f"{name}_{westwards}" for name in "cba"]
    assert list(calls["minutes"]) == pytest.approx([0, 10 / 3, 20 / 3] * 2)


def test_a_loop_is_exported_and_read_back(tmp_path, ring):
    network_map, places, zone = ring
    loop = route([zone[name] for name in "abcd"], 1.2, loop=True, name='=Ring, "A"')
    export_gtfs(tmp_path / "feed.zip", [loop], network_map, places, MONTEVIDEO)
    (pattern,) = read_timetable(tmp_path / "feed.zip", FeedParameters()).patterns
    assert (pattern.line, pattern.stops, pattern.frequency) == (
        loop.name,
        ("a_south", "b_south", "c_south", "d", "a_south"),
        pytest.approx(1.2),
    )
    assert validator_errors(tmp_path / "feed.zip", tmp_path / "report") == []


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        ({"timezone": "Montevideo"}, "Time zone"),
        ({"start_date": "1/2/2025"}, "2025-03-18"),
        ({"start_date": "2025-02-01", "end_date": "2025-02-02"}, "No day of service"),
        ({"agency_url": "buses"}, "https"),
    ],
)
def test_bad_parameters_write_nothing(tmp_path, sample, changed, message):
    with pytest.raises(InputError, match=message):
        export_gtfs(tmp_path / "feed.zip", sample.solution.routes, sample.map, None, replace(MONTEVIDEO, **changed))
    assert not list(tmp_path.iterdir())


def test_todays_network_is_exported_as_its_feed_whatever_agency_is_given(tmp_path, sample):
    today = Path(__file__).parents[1] / "support" / "feeds" / "feed_hourly.zip"
    study, _ = with_timetable(sample, read_timetable(today))
    progress, said = listener()
    export_study(tmp_path / "feed.zip", study, study.today, TimetableParameters(agency="Other", blocks=True), progress)
    with zipfile.ZipFile(tmp_path / "feed.zip") as archive:
        assert {name: archive.read(name) for name in archive.namelist()} == study.feed.files
    assert [text for text in said if "these are not used" in text and "Agency" in text]

import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest
from builders import instance, layer, listener, route, stops, streets, table

from tndp_core import (
    DemandParameters,
    InputError,
    Parameters,
    Study,
    evaluate,
    prepare_study,
    read_demand_table,
    read_study,
    write_study,
)
from tndp_core.assignment.fewest_transfers.evaluator import Evaluator
from tndp_core.prepare.zones.zone_paths import ZonePaths
from tndp_core.progress import SILENT
from tndp_core.study.comparison import compare_networks
from tndp_core.study.scenario import Scenario, flagged_limits

SQUARE = instance({"ab": 2, "bc": 3, "cd": 4, "da": 5}, {"ac": 300, "bd": 10}, non_terminals=frozenset("d"))


def test_a_study_comes_back_whole(tmp_path, sample):
    study = replace(sample, chosen=3, today=sample.solution.routes[:2], scenarios={"Plan ñ'\"": sample.solution.routes})
    write_study(tmp_path / "study.gpkg", study)
    again = read_study(tmp_path / "study.gpkg")
    assert again.instance == study.instance
    assert (again.front, again.chosen, again.today, again.scenarios, again.summary) == (
        study.front,
        3,
        study.today,
        study.scenarios,
        study.summary,
    )


def test_a_study_edited_after_its_search_is_scored_again(tmp_path, sample):
    write_study(
        tmp_path / "study.gpkg",
        replace(
            sample,
            layers={
                **sample.layers,
                "demand": sample.layers["demand"].assign(trips_hour=lambda lines: 2 * lines["trips_hour"]),
            },
        ),
    )
    progress, said = listener()
    assert read_study(tmp_path / "study.gpkg", progress).solution.user_cost == pytest.approx(
        2 * sample.solution.user_cost
    )
    assert "edited after the search" in said[0]
    with closing(sqlite3.connect(tmp_path / "study.gpkg")) as database, database:
        database.execute("UPDATE study SET value = '2' WHERE key = 'format'")
    with pytest.raises(InputError, match="study.gpkg: it has format 2"):
        read_study(tmp_path / "study.gpkg")


def test_comparison_by_hand():
    trips = read_demand_table(table("from,to,trips a,b,10 a,c,30 b,c,20"))
    study = prepare_study(
        streets("0 0, 3000 0"), stops(a="0 0", b="1500 0", c="3000 0"), trips, DemandParameters(period_hours=1)
    )
    a, b, c = study.layers["stops"]["zone"]
    people = read_demand_table(
        layer(["POINT (0 100)", "POINT (3000 400)", "POINT (3000 600)"], population=[7, 11, 500])
    )
    comparison = compare_networks(
        study, Evaluator(study.instance, Parameters()), [route([a, b], 2)], [route([a, b], 6), route([b, c], 6)], people
    )
    totals, zones = comparison.totals.set_index("measure"), comparison.zones.set_index("zone")
    assert totals.loc[["fleet", "shared_minutes", "people_served"], ["today", "proposal"]].to_numpy().tolist() == [
        [1, 2],
        [20, 10],
        [7, 18],
    ]
    assert totals.loc["unserved_percent", "change"] == pytest.approx(-100 * 50 / 60)
    assert (zones.loc[a, "minutes_change"], zones.loc[a, "unserved_change"], zones.loc[c, "people_change"]) == (
        -10,
        -30,
        11,
    )
    assert zones["minutes_change"].isna().sum() == 2


def test_what_if():
    paths, first = ZonePaths(SQUARE.network), Scenario.of([route("abc", 6), route("bc", 2, name="1")])
    assert [line.name for line in first.routes] == ["3", "1"]
    edited = first.with_headway(0, 13).with_lock(1, True).with_path(1, "bd", paths).with_path(None, "abcda", paths)
    assert edited.routes == (
        route("abc", 60 / 13, name="3"),
        route("bad", 2, name="1"),
        route("abcd", loop=True, name="4"),
    )
    assert edited.without(1).locked == frozenset() and edited.locked == {"1"}
    solution = evaluate(SQUARE, {"": edited.without(2).routes}).solutions[0]
    flags = " ".join(flagged_limits(solution, Parameters(max_fleet=1), SQUARE.network))
    assert all(
        text in flags
        for text in (
            "Route 3 is overloaded",
            "budget is 1",
            "headway of 13 minutes",
            "Route 1: it ends at a zone that is not a terminal",
        )
    )


def test_optimising_keeps_the_locked_routes(sample):
    scenario = Scenario.of(sample.solution.routes).with_lock(0, True)
    better = scenario.optimised(sample, sample.solution.fleet, 1.0, SILENT)
    solution = sample.evaluator().solution(better.routes)
    assert (
        scenario.routes[0] in better.routes
        and solution.fleet <= sample.solution.fleet
        and solution.user_cost <= sample.solution.user_cost + 1e-6
    )


def test_an_instance_without_geographic_coordinates_can_be_drawn():
    town = replace(
        SQUARE, network=replace(SQUARE.network, locations={"a": (1, 1), "b": (400, 1), "c": (400, 300), "d": (1, 300)})
    )
    study = Study.of_instance(town)
    assert (
        Study.of_layers(study.layers).instance.fingerprint == town.fingerprint
        and 5000 < study.layers["arcs"]["length_m"].max() < 15_000
    )

"""A real city with a large feed, which is prepared once for all these tests. Its demand is made up."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from builders import validator_errors
from timetables import buses_in_blocks, hours_of, rows_of, tables_of

from tndp_core import (
    ChangeParameters,
    DayParameters,
    DemandParameters,
    FeedParameters,
    Parameters,
    TimetableParameters,
    design,
    evaluate,
    export_gtfs,
    export_study,
    find_changes,
    plan_week,
    prepare_study,
    read_demand_table,
    read_feed_stops,
    read_layer,
    read_timetable,
    with_periods,
    with_timetable,
)

pytestmark = pytest.mark.whole_city


@pytest.fixture(scope="module")
def calibrated(data):
    folder = data / "porto_alegre"
    feed = folder / "gtfs_all_day.zip"
    hours = FeedParameters(service_window="07:00-09:00", service_day="2019-04-16")
    demand = read_demand_table(folder / "trips_design.csv")
    streets = read_layer(folder / "streets.gpkg")
    study = prepare_study(streets, read_feed_stops(feed), demand, DemandParameters(period_hours=1))
    return *with_timetable(study, read_timetable(feed, hours), hours), feed


@pytest.fixture(scope="module")
def changed(calibrated):
    study, _, feed = calibrated
    roomy = Parameters(seats=80)  # A changed line that is too full today would get buses beyond the budget.
    study = replace(study, front=evaluate(study.instance, {"Today": study.today}, roomy))
    study = with_periods(study, DayParameters(periods="Peak 05:00-09:00; Midday 09:00-16:00; Late 16:00-22:00"))
    return find_changes(study, ChangeParameters(max_changes=3), Parameters(iterations=3)), feed


def weekday_calls(feed, day):
    """Each call of a day's trips, with blank times filled in by distance."""
    tables = tables_of(feed)
    weekly, dates = (
        tables["calendar"],
        tables.get("calendar_dates", pd.DataFrame(columns=["date", "service_id", "exception_type"])),
    )
    dates = dates[dates["date"] == day]
    running = {*weekly["service_id"][weekly["tuesday"] == "1"], *dates["service_id"][dates["exception_type"] == "1"]}
    running -= {*dates["service_id"][dates["exception_type"] == "2"]}
    trips = tables["trips"][tables["trips"]["service_id"].isin(running)].merge(tables["routes"], on="route_id")
    calls = (
        tables["stop_times"]
        .merge(trips[["trip_id", "route_short_name"]])
        .merge(tables["stops"])
        .astype({"stop_sequence": int})
    )
    calls = calls.sort_values(["trip_id", "stop_sequence"], ignore_index=True)
    place = calls["stop_lon"].astype(float) * np.cos(np.radians(30)) + 1j * calls["stop_lat"].astype(float)
    along, hours = np.cumsum(np.abs(np.diff(place, prepend=0)) + 1e-9), hours_of(calls["arrival_time"])
    return calls.assign(hours=np.interp(along, along[hours.notna()], hours.dropna()))


def test_a_redesign_runs_at_todays_pace_and_can_be_driven(calibrated, tmp_path):
    study, round_trips, _ = calibrated
    study = design(study, Parameters(iterations=1))
    errors = {
        name: (round_trips[name] / round_trips["scheduled"] - 1).abs().median() for name in ("uncalibrated", "held_out")
    }
    assert len(study.today) > 100 and errors["held_out"] <= 0.09 < errors["uncalibrated"]
    today, proposal = study.today_scored, study.solution
    assert today.bus_hours == pytest.approx((round_trips["scheduled"] / round_trips["headway"]).sum(), rel=0.02)
    assert proposal.bus_km / proposal.bus_hours == pytest.approx(today.bus_km / today.bus_hours, rel=0.08)
    arcs = study.layers["arcs"]
    assert (0.06 * arcs["length_m"] / arcs["minutes"]).max() < 50
    calls = export_gtfs(
        tmp_path / "feed.zip", proposal.routes, study.map, study.layers["stops"], TimetableParameters(timezone="UTC")
    )
    assert validator_errors(tmp_path / "feed.zip", tmp_path / "report") == []
    placement = calls["placement"][~calls["name"].isin([route.name for route in study.today])]
    assert (placement == "wrong_side").mean() <= 0.01 and "off_route" not in set(placement)
    assert study.verdict().gain > 0.01 and proposal.unserved_share <= today.unserved_share
    minutes = calls.groupby(["route", "direction"])["minutes"].max().groupby("route").sum()
    assert list(1.15 * minutes) == pytest.approx([figures.round_trip for figures in proposal.figures])


def test_todays_bus_hours_are_those_of_a_direct_count(changed):
    study, feed = changed
    calls, stops = weekday_calls(feed, "20190416"), study.layers["stops"]
    inside = calls["stop_id"].isin(stops["stop"][stops["zone"].notna()])
    driven = calls.groupby("trip_id")["hours"].diff()[inside & inside.shift(fill_value=False)]
    assert plan_week(study).today.bus_hours / 255 == pytest.approx(driven.sum(), rel=0.03)


def test_untouched_lines_are_exported_as_the_feed_has_them(changed, tmp_path):
    study, feed = changed
    plan, touched = (
        plan_week(study),
        {line.name.partition("/")[0] for change in study.changes.made for line in change.before},
    )
    export_study(tmp_path / "feed.zip", study, parameters=TimetableParameters(blocks=True), week=plan)
    assert 0 < buses_in_blocks(tmp_path / "feed.zip") < plan.year.peak_vehicles
    lines = set(tables_of(feed)["routes"]["route_short_name"]) - touched
    assert touched and len(lines) > 130
    assert rows_of(tmp_path / "feed.zip", lines) == rows_of(feed, lines)
    assert plan.year.bus_hours <= plan.today.bus_hours

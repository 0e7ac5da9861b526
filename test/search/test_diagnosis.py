import re
from dataclasses import replace

import pytest
from builders import instance

from tndp_core import InfeasibleError, InputError, Parameters, solve

STAR = {"ha": 5, "hb": 5, "hc": 5, "hd": 5, "he": 5, "hf": 5}
ACROSS = {"ab": 10, "cd": 10, "ef": 10, "ac": 10}


def advice(town, parameters, pattern):
    with pytest.raises(InfeasibleError) as caught:
        solve(town, parameters)
    return float(re.search(pattern, str(caught.value))[1])


@pytest.mark.parametrize("method", ["thesis", "improved"])
def test_capacity_names_the_seats_that_would_do(method):
    town, parameters = instance({"ab": 10}, {"ab": 1000}), Parameters(method=method, iterations=4, headways="10 20")
    seats = advice(town, parameters, r'raise "Seats per bus".*? to (\d+)')
    assert seats == 134 and solve(town, replace(parameters, seats=seats)).solutions


def test_too_few_routes_for_the_thesis_names_the_number():
    town, parameters = instance(STAR, ACROSS), Parameters(method="thesis", iterations=20, max_routes=2)
    routes = advice(town, parameters, r'raise "Most routes".*? to (\d+)')
    assert routes > 2 and solve(town, replace(parameters, max_routes=routes)).solutions


def test_too_few_routes_names_the_share_that_they_serve():
    town, parameters = instance(STAR, ACROSS), Parameters(iterations=8, max_routes=2)
    share = advice(town, parameters, r'lower "Least share of trips served".*? to ([\d.]+)\.')
    assert share == 0.75 and solve(town, replace(parameters, min_served_share=share)).solutions


def test_parts_that_no_arc_joins():
    town, parameters = instance({"ab": 5, "cd": 5}, {"ab": 90, "ac": 10}), Parameters(iterations=4)
    share = advice(town, parameters, r"from zone a to zone c.* to ([\d.]+)\.")
    front = solve(town, replace(parameters, min_served_share=share))
    assert share == 0.9 and front.solutions[0].unserved_penalty == 10 * front.parameters.unserved_penalty > 0


def test_round_trip_too_short():
    town, parameters = instance({"ab": 20}, {"ab": 9}), Parameters(iterations=4, max_round_trip=30, layover=1)
    assert advice(town, parameters, r"at least ([\d.]+) minutes") == 42


def test_round_trip_too_long():
    assert (
        advice(
            instance({"ab": 20}, {"ab": 9}), Parameters(iterations=4, min_round_trip=90), r"to (\d+) minutes or less"
        )
        == 40
    )


def test_one_terminal():
    assert (
        advice(
            instance({"ab": 5}, {"ab": 9}, non_terminals=frozenset("a")),
            Parameters(iterations=4),
            r"the network has (\d)",
        )
        == 1
    )


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"seats": 0}, "Seats per bus.*from 1 to"),
        ({"seats": 2.5}, "whole number"),
        ({"alpha": float("nan")}, "is nan"),
        ({"headways": "5 x"}, "is x"),
        ({"method": "best"}, "one of improved, thesis"),
        ({"min_round_trip": 50, "max_round_trip": 40}, "is above"),
    ],
)
def test_parameters_check_themselves(values, message):
    with pytest.raises(InputError, match=message):
        Parameters(**values)


@pytest.mark.parametrize("text", ["5 7.5 10", "5,7.5,10", "5; 7,5; 10"])
def test_headways_as_people_type_them(text):
    assert Parameters(headways=text).headways == (5, 7.5, 10)

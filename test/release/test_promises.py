"""What a release promised. Add to surface.txt and to stored/, and never take away."""

import dataclasses
import inspect
from pathlib import Path

import pytest
from plugin_import import import_plugin

import tndp_core
from tndp_core.cli.main import new_parser
from tndp_core.model.parameters.settings import Settings
from tndp_core.study.storage import study_tables

HERE = Path(__file__).parent


def python_surface():
    for name in tndp_core.__all__:
        value = getattr(tndp_core, name)
        yield f"python {name}"
        if dataclasses.is_dataclass(value) or inspect.isfunction(value):
            for place, argument in enumerate(inspect.signature(value).parameters.values()):
                by_place = argument.kind is argument.POSITIONAL_OR_KEYWORD and not (
                    inspect.isclass(value) and issubclass(value, Settings)
                )
                yield f"python {name} {argument.name}{f'@{place}' if by_place else ''}"


def command_surface():
    for name, command in next(action for action in new_parser()._actions if action.dest == "command").choices.items():
        yield from (f"command {name} {flag}" for action in command._actions for flag in action.option_strings)


def processing_surface():
    import_plugin()
    from transit_network_designer.processing_provider.provider import ALGORITHMS

    for algorithm in (kind().create() for kind in ALGORITHMS):
        for item in (*algorithm.parameterDefinitions(), *algorithm.outputDefinitions()):
            yield f"algorithm {algorithm.name()} {item.name()}"
        for name, declared in type(algorithm).SETTINGS.items():
            yield from (f"choice {name} {choice}@{place}" for place, choice in enumerate(declared.choices))


def field_surface(study):
    from tndp_core.study.comparison import compare_networks
    from tndp_core.study.maps.route_stops import StopFinder, route_stops_layer

    routes = study.solution.routes
    comparison = compare_networks(study, study.evaluator(), routes, routes)
    calls = route_stops_layer(routes, StopFinder(study.drawing, None, drive_on_right=True))
    for name, table in {
        **study_tables(study),
        "comparison": comparison.zones,
        "totals": comparison.totals,
        "route_stops": calls,
    }.items():
        yield from (f"field {name} {field}" for field in table.columns)


def test_the_public_surface(sample, qgis_app):
    now = {*python_surface(), *command_surface(), *processing_surface(), *field_surface(sample)}
    promised = set()
    for line in (HERE / "surface.txt").read_text().splitlines():
        kind, name, *parts = line.split()
        promised |= {f"{kind} {name} {part}" for part in parts} | ({f"{kind} {name}"} if kind == "python" else set())
    assert promised - now == set(), "A promise to users is broken"
    assert now - promised == set(), "Add the new names to surface.txt"


def test_a_front_of_format_1():
    front = tndp_core.read_front(HERE / "stored" / "front_format_1.json")
    solution = front.solutions[0]
    assert (front.parameters.seats, front.kept[0].name, len(front.solutions)) == (30, "Ring", 3)
    assert any(route.loop for route in solution.routes) and len(solution.figures) == len(solution.routes)


def test_a_study_of_format_1():
    study = tndp_core.read_study(HERE / "stored" / "study_format_1.gpkg")
    assert (
        study.front == tndp_core.read_front(HERE / "stored" / "front_format_1.json")
        and study.front.instance == study.instance.fingerprint
    )
    assert (study.chosen, list(study.scenarios), len(study.today), study.summary["trips_read"]) == (
        2,
        ["Plan A"],
        1,
        130,
    )
    assert study.evaluator().solution(study.solution.routes).user_cost == pytest.approx(study.solution.user_cost)

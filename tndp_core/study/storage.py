"""A study as the tables of one GeoPackage. docs/results.md describes them."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any

import pandas as pd

from ..errors import InputError
from ..formats.fronts import front_text, parse_front, route_from, route_object
from ..language import tr
from ..progress import SILENT, Progress
from .contents import INPUT_LAYERS
from .maps.solution_tables import routes_layer, solutions_table
from .study import Study

FORMAT = 1


def study_tables(study: Study) -> dict[str, pd.DataFrame]:
    entries = {
        "format": FORMAT,
        "summary": study.summary,
        "today": [*map(route_object, study.today)],
        "scenarios": {name: [*map(route_object, routes)] for name, routes in study.scenarios.items()},
    }
    tables: dict[str, pd.DataFrame] = dict(study.layers)
    front = {}
    if study.front is not None:
        solution, evaluator = study.solution, study.evaluator()
        entries |= {"chosen": solution.id, "seed": study.front.parameters.seed}
        front = {"front": front_text(study.front)}
        tables |= {"solutions": solutions_table(study.front, solution.id), **study.solution_layers(solution, evaluator)}
        if study.today:
            tables["today"] = routes_layer(
                [evaluator.solution(study.today)], study.drawing, estimated=study.front.estimated_demand
            )
    texts = {key: json.dumps(value) for key, value in entries.items()} | front
    return {**tables, "study": pd.DataFrame({"key": list(texts), "value": list(texts.values())})}


def study_from(tables: Mapping[str, Any], name: str, progress: Progress = SILENT) -> Study:
    """`tables` holds those of STORED_TABLES that the file has."""
    not_a_study = InputError(tr("{file} is not a study. Choose the GeoPackage that Design routes wrote.", file=name))
    if not {"study", "nodes", "arcs", "demand"} <= set(tables):
        raise not_a_study
    try:
        texts = dict(zip(tables["study"]["key"], tables["study"]["value"]))
        entries = {key: json.loads(text) for key, text in texts.items() if key != "front"}
        if entries["format"] != FORMAT:
            raise InputError(
                f"{name}: "
                + tr(
                    "it has format {found}, and this version reads format {known}. Update the plugin.",
                    found=entries["format"],
                    known=FORMAT,
                )
            )
        stored = {
            "summary": dict(entries["summary"]),
            "chosen": entries.get("chosen"),
            "today": tuple(map(route_from, entries["today"])),
            "scenarios": {title: tuple(map(route_from, routes)) for title, routes in entries["scenarios"].items()},
        }
    except (LookupError, TypeError, ValueError, AttributeError):
        raise not_a_study from None
    front = parse_front(texts["front"], name) if "front" in texts else None
    study = Study.of_layers({layer: tables.get(layer) for layer in INPUT_LAYERS}, progress, front=front, **stored)
    if front is not None and front.instance != study.instance.fingerprint:
        progress.warn(
            tr(
                "{file}: the arcs or the demand were edited after the search. Its routes are scored again on them.",
                file=name,
            )
        )
        return study.with_front(front)
    return study

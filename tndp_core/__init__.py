"""Designs a town's bus network. docs/scripting.md shows how.

The names below load on first use, so that the plugin can start, and say what is missing, without the heavy packages.
"""

import os
from importlib import import_module
from typing import Any

__version__ = "0.1.0"
compiling = os.environ.get("TNDP_COMPILE") != "0"
"""Whether to use numba where it is installed. It counts only if set before the first search or evaluation."""

_NAMES = {
    "errors": ("TndpError", "InputError", "InfeasibleError", "CancelledError"),
    "progress": ("Progress",),
    "language": ("set_language",),
    "model.network": ("Network",),
    "model.demand": ("Demand",),
    "model.instance": ("Instance",),
    "model.route": ("Route",),
    "model.solution": ("Solution",),
    "model.front": ("Front",),
    "model.parameters.design": ("Parameters",),
    "model.parameters.presets": ("preset",),
    "model.parameters.data": ("ZoneParameters", "TableParameters", "DemandParameters"),
    "model.parameters.lines": ("FeedParameters", "LineParameters", "TimetableParameters"),
    "model.parameters.plan": (
        "ChangeParameters",
        "DayParameters",
        "AccessParameters",
        "ProtectionParameters",
        "ConnectionParameters",
        "SpendingParameters",
        "ProposalParameters",
        "CountParameters",
        "EditParameters",
    ),
    "model.parameters.choice": ("ChoiceParameters",),
    "model.parameters.routing": ("RoutingParameters",),
    "model.parameters.evaluation": ("EvaluationParameters",),
    "formats.layers": ("read_layer",),
    "formats.tables.demand": ("read_demand_table",),
    "formats.instances": ("read_instance",),
    "formats.route_sets": ("read_networks",),
    "formats.fronts": ("read_front", "write_front"),
    "formats.gtfs.stop_layer": ("read_feed_stops",),
    "formats.gtfs.opening": ("open_feed",),
    "prepare.town_area": ("town_area",),
    "prepare.zones.zone_network": ("build_zone_network",),
    "prepare.zones.weak_points": ("zone_graph",),
    "formats.gtfs.reading": ("read_timetable",),
    "search.solver": ("solve",),
    "search.evaluation": ("evaluate",),
    "search.routing.solver": ("solve_routing", "score_routes"),
    "front.choice": ("choose",),
    "front.merging": ("merge_fronts",),
    "front.metrics": ("hypervolume",),
    "study.study": ("Study",),
    "study.preparation": ("prepare_study", "with_timetable"),
    "study.todays_feed": ("with_feed",),
    "study.protection": ("with_protection", "protected_lines"),
    "study.design": ("design",),
    "study.folders": ("read_study", "write_study"),
    "study.gtfs_export": ("export_gtfs", "export_study"),
    "study.plan.changes": ("find_changes", "judge_changes"),
    "study.plan.hubs": ("with_hubs",),
    "study.plan.terminals": ("with_terminals",),
    "editing.files": ("read_edits", "write_edits"),
    "study.plan.edited_plans": ("with_edits",),
    "study.plan.improving": ("tidy_up", "optimise_the_rest"),
    "study.plan.retiming": ("retime",),
    "study.plan.steps": ("change_steps",),
    "study.plan.periods": ("with_periods",),
    "study.plan.proposals": ("appraise",),
    "study.plan.spending": ("save_or_spend",),
    "study.plan.named_plans": ("with_proposal",),
    "study.plan.counted": ("with_counts",),
    "review.review": ("review_feed",),
    "report.review_page": ("write_review",),
    "study.plan.week": ("plan_week",),
    "study.plan.access": ("with_people", "measure_access"),
    "report.route_table": ("write_route_table",),
    "report.page": ("write_report",),
}
_MODULES = {name: module for module, names in _NAMES.items() for name in names}
__all__ = list(_MODULES)


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_MODULES[name]}", __name__), name)

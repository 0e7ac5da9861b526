"""The report: one HTML file with nothing outside it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape
from typing import Any

from ..formats.files import PathLike, write_text
from ..language import language, number, tr
from ..model.breach import breach_sentences
from ..model.checker import Checker
from ..model.parameters.data import DemandParameters, ZoneParameters
from ..model.parameters.design import Parameters
from ..model.parameters.evaluation import EvaluationParameters
from ..model.parameters.service import CLOCK_FACE_HEADWAYS, WALKS_ONLY
from ..model.parameters.settings import Setting
from ..model.route import route_name
from ..model.solution import Solution
from ..prepare.problems import reason_text
from ..search.today import edge_caution
from ..study.comparison import Comparison, compare_networks
from ..study.maps.colours import route_colour
from ..study.study import Study
from .charts import counts_chart, gain_map, load_profile, network_map, trade_off
from .route_table import route_table

STYLE = """
body { font: 15px/1.45 system-ui, "Segoe UI", "DejaVu Sans", sans-serif; color: #1a1a1a; background: white;
  max-width: 760px; margin: 2em auto; padding: 0 1em; }
h1 { font-size: 1.8em; margin-bottom: .2em; }
h2 { font-size: 1.25em; margin-top: 1.8em; border-bottom: 1px solid #ccc; break-after: avoid; }
h2 + p { break-after: avoid; }
table { border-collapse: collapse; width: 100%; font-size: .88em; margin: .8em 0; font-variant-numeric: tabular-nums; }
th, td { padding: .2em .5em; border-bottom: 1px solid #e4e4e4; text-align: right; vertical-align: bottom; }
th:first-child, td:first-child { text-align: left; }
td { overflow-wrap: anywhere; }
tr, svg, figure, .figures { break-inside: avoid; }
svg { width: 100%; height: auto; display: block; font-size: 12px; stroke-linejoin: round; stroke-linecap: round; }
.mark { font-weight: bold; paint-order: stroke; stroke: white; stroke-width: 3px; }
.figures { display: flex; flex-wrap: wrap; gap: .6em; margin: 1em 0; }
.figures div { flex: 1 0 20%; background: #eef3f8; padding: .6em; font-size: .85em; }
.figures b { display: block; font-size: 1.7em; }
.caution { background: #fff3dc; border-left: 4px solid #cc5500; padding: .5em .8em; }
.profiles { display: grid; grid-template-columns: repeat(3, 1fr); gap: .8em; }
figure { margin: 0; font-size: .8em; }
.legend { list-style: none; padding: 0; font-size: .85em; }
.legend li { display: inline-block; margin-right: 1.2em; }
i { display: inline-block; width: 1.1em; height: .7em; margin-right: .4em; outline: 1px solid #bbb; }
@page { margin: 16mm; }
@media print { body { margin: 0; font-size: 10.5pt; print-color-adjust: exact; -webkit-print-color-adjust: exact; } }
"""
UNREPORTED = (
    "threads",
    "max_solutions",
    "alpha",
    "reference_cost",
    "reference_fleet",
    "frequency_tolerance",
    "cut_steps",
    "thesis_bound",
    "focus_bus_hours",
)
TOLERANCES = ("direct_tolerance", "transfer_tolerance")
REPORTED_DATA = (
    "zone_size",
    "speed",
    "speed_field",
    "speed_factor",
    "class_speeds",
    "dwell",
    "snap_distance",
    "threshold",
)


class Markup(str):
    """Text that is already HTML. All other text is escaped."""


def _tag(name: str, *content: str, kind: str = "") -> Markup:
    inner = "".join(part if isinstance(part, Markup) else escape(part) for part in content)
    return Markup(f'<{name} class="{kind}">{inner}</{name}>' if kind else f"<{name}>{inner}</{name}>")


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> Markup:
    head = _tag("thead", _tag("tr", *(_tag("th", title) for title in header)))
    return _tag("table", head, *(_tag("tr", *(_tag("td", cell) for cell in row)) for row in rows))


def _list(items: Iterable[str]) -> Markup:
    return _tag("ul", *(_tag("li", item) for item in items))


def _swatch(place: int, name: str) -> Markup:
    return Markup(f'<i style="background:{route_colour(place)}"></i>{escape(name)}')


def _headline(study: Study, solution: Solution, comparison: Comparison | None) -> list[Markup]:
    figures = (
        (number(solution.fleet, ",.4g"), tr("buses")),
        (number(solution.bus_hours, ",.1f"), tr("bus-hours an hour")),
        (number(study.drawing.bus_km(solution), ",.0f"), tr("bus-km an hour")),
        (str(len(solution.routes)), tr("routes")),
        (number(solution.minutes_per_trip, ".1f"), tr("minutes a trip")),
        (number(solution.direct_share, ".1%"), tr("of trips direct")),
        (number(solution.unserved_share, ".1%"), tr("of trips unserved")),
    )
    cautions = breach_sentences(Checker.of(study.designed).checked(solution).broken)
    if study.instance.demand.estimated:
        cautions.insert(0, study.summary.get("assumption") or tr("The demand is estimated, not counted."))
    if caution := edge_caution(study.summary, study.designed.parameters, solution.trips):
        cautions.append(caution)
    per_trip = {
        name: getattr(solution, name) / solution.trips
        for name in ("in_vehicle", "waiting", "walking", "transfer", "unserved_penalty")
    }
    made_of = tr(
        "The mean trip is made of {in_vehicle:.1f} minutes of riding, {waiting:.1f} of waiting, "
        "{transfer:.1f} of transfer penalties and {unserved_penalty:.1f} of penalties for unserved trips.",
        **per_trip,
    )
    if study.designed.parameters.door_to_door:
        made_of = tr(
            "Those are minutes as passengers feel them: {in_vehicle:.1f} for riding, {walking:.1f} for walking, "
            "{waiting:.1f} for waiting, {transfer:.1f} for transfers and {unserved_penalty:.1f} for unserved trips.",
            **per_trip,
        )
    return [
        _tag(
            "p",
            tr(
                "Solution {name}, for {trips:,.0f} trips an hour between {zones:,} zones.",
                name=solution.name or solution.id,
                trips=solution.trips,
                zones=len(study.instance.network.zones),
            ),
        ),
        _tag("p", _tag("b", comparison.verdict.sentence())) if comparison else Markup(),
        _tag("div", *(_tag("div", _tag("b", value), label) for value, label in figures), kind="figures"),
        _tag("p", made_of),
        *(_tag("p", caution, kind="caution") for caution in cautions),
    ]


def _inputs(study: Study) -> list[Markup]:
    summary = study.summary
    if not summary.get("trips_read"):
        return [
            _tag(
                "p",
                tr(
                    "The zones, the arcs and the demand were given ready-made, and no trips were dropped from them "
                    "here."
                ),
            )
        ]
    roles = {"streets": tr("Streets"), "stops": tr("Stops"), "zones": tr("Zones"), "demand": tr("Demand")}
    counts = [(tr("Read"), summary["trips_read"]), (tr("Kept"), summary["trips_kept"])]
    counts += [
        (tr("Dropped: {reason}", reason=reason_text(reason)), trips)
        for reason, trips in summary["trips_dropped"].items()
    ]
    return [
        _list(f"{roles[role]}: {name}" for role, name in summary.get("inputs", {}).items()),
        _table(
            [tr("Trips in {hours:g} hours", hours=summary["period_hours"]), tr("Trips"), tr("Share")],
            ((label, number(trips, ",.0f"), number(trips / summary["trips_read"], ".1%")) for label, trips in counts),
        ),
        _list(summary.get("notes", ())),
    ]


def _value(declared: Setting, value: Any) -> str:
    if declared.many:
        return "; ".join(number(item, "g") if isinstance(item, float) else item for item in value)
    if value is True:
        return tr("yes")
    if isinstance(value, float):
        return number(value, ",.6g")
    return tr(value) if declared.choices else str(value)


def _strategies_of(study: Study) -> EvaluationParameters | None:
    evaluation = study.designed.evaluation
    return evaluation if evaluation and evaluation.model == "strategies" else None


def _assumptions(study: Study) -> Markup:
    data = {**ZoneParameters.declared(), **DemandParameters.declared()}
    parameters = study.designed.parameters
    values = {**vars(parameters), "headways": parameters.headways or CLOCK_FACE_HEADWAYS[::-1]}
    rows = [(data[name], study.summary.get("parameters", {}).get(name)) for name in REPORTED_DATA]
    unreported: tuple[str, ...] = UNREPORTED + (TOLERANCES if parameters.door_to_door else WALKS_ONLY)
    if strategies := _strategies_of(study):
        names = ["model", "crowding", "boarding_time", "crowding_power"] if strategies.crowding else ["model"]
        rows += [(strategies.declared()[name], getattr(strategies, name)) for name in names]
        unreported += ("assignment", "max_transfers", *TOLERANCES)
    rows += [(declared, values[name]) for name, declared in Parameters.declared().items() if name not in unreported]
    return _table(
        [tr("Assumption"), tr("Value")],
        (
            (declared.title, _value(declared, value))
            for declared, value in rows
            if value is not None and value is not False
        ),
    )


def _routes(study: Study, solution: Solution) -> list[Markup]:
    table, places = route_table(solution, study.drawing), study.designed.parameters.places
    profiles = [
        _tag(
            "figure",
            _tag(
                "figcaption",
                _swatch(place, route_name(route, place)),
                " · ",
                tr(
                    "peak {peak:,.0f} of {capacity:,.0f}",
                    peak=figures.peak_flow,
                    capacity=(route.frequency or 0) * places,
                ),
            ),
            Markup(load_profile(route, figures, places)),
        )
        for place, (route, figures) in enumerate(zip(solution.routes, solution.figures), 1)
    ]
    return [
        _tag("p", tr("Wider lines run more often. Routes that share a street are drawn side by side.")),
        Markup(network_map(study, solution)),
        _table(table.header, ([_swatch(place, row[0]), *row[1:]] for place, row in enumerate(table.texts(), 1))),
        _tag("h2", tr("Load profiles")),
        _tag(
            "p",
            tr(
                "Passengers an hour along each route: the way out above the line, the way back below it. The dashed "
                "lines are the capacity."
            ),
        ),
        _tag("div", *profiles, kind="profiles"),
    ]


def _counts(comparison: Comparison) -> list[Markup]:
    if comparison.counts is None or comparison.counts.empty:
        return []
    titles = {"line": tr("Counted boardings an hour, by line"), "zone": tr("Counted boardings an hour, by zone")}
    return [
        _tag("h2", tr("How far the model can be trusted")),
        *(_tag("p", sentence) for sentence in comparison.trust()),
        *(
            Markup(counts_chart(list(rows["counted"]), list(rows["modelled"]), titles[str(by)]))
            for by, rows in comparison.counts.groupby("by")
        ),
    ]


def _comparison(study: Study, comparison: Comparison | None) -> list[Markup]:
    if comparison is None:
        return [_tag("p", tr("Today's lines were not given, so there is nothing to compare with."))]
    return [
        _tag("p", tr("Both networks are scored by the same model, on the same demand and travel times.")),
        _table(["", tr("Today"), tr("Proposal"), tr("Change")], comparison.texts()),
        _tag(
            "p",
            tr(
                "The change in the time of a trip, by the zone where it starts, for the trips that both networks serve."
            ),
        ),
        Markup(gain_map(study, comparison.zones)),
        *_counts(comparison),
    ]


def _limits(study: Study) -> Markup:
    strategies, walking = _strategies_of(study), study.designed.parameters.door_to_door
    return _list(
        [
            tr("The demand is fixed: a better network attracts no new passengers, and a worse one loses none."),
            tr(
                "People walk along the mapped streets and footways, at one speed. Where trips were counted at stops, "
                "their doors are drawn at random around those."
            )
            if walking
            else tr(
                "Each zone is one point. The walk to the stop is not counted, and nobody walks to a neighbouring "
                "zone's route."
            ),
            tr(
                "Passengers come at random and wait half the headway. With long headways, real passengers time their "
                "arrival."
            ),
            tr("Passengers board the first of the lines that get them there soonest, and change as often as pays.")
            if strategies or walking
            else tr("Passengers take as few transfers as they can, even where one more would be quicker."),
            tr("Travel times grow with boardings, but not with traffic.")
            if strategies and strategies.crowding
            else tr("Travel times are the same for every route and do not grow with traffic or crowding."),
            tr("The fleet is the buses in service in this period, without spares, depot runs or drivers' shifts."),
            tr(
                "Routes keep to the one-way streets and turn restrictions of the data. Street widths, and the "
                "room for a bus to turn or rest, are not checked."
            )
            if study.designed.parameters.runs_on_streets(study.instance.network)
            else tr("Turn restrictions, street widths and room to turn at terminals are not checked."),
            tr("The search is heuristic: a longer one may find better networks."),
        ]
    )


def report_html(study: Study, solution: Solution | None = None) -> str:
    solution, front, title = solution or study.solution, study.designed, tr("Proposed bus network")
    comparison = compare_networks(study, study.evaluator(), study.today, solution.routes) if study.today else None
    body = _tag(
        "body",
        _tag("h1", title),
        *_headline(study, solution, comparison),
        _tag("h2", tr("The trade-off")),
        _tag(
            "p",
            tr(
                "Each dot is a network. More buses give shorter trips. No network with this many buses can "
                "beat the lower bound, in which everyone takes the shortest ride."
            ),
        ),
        Markup(trade_off(front, solution, study.today_scored)),
        _tag("h2", tr("The routes")),
        *_routes(study, solution),
        _tag("h2", tr("Comparison with today")),
        *_comparison(study, comparison),
        _tag("h2", tr("Inputs, and what was dropped")),
        *_inputs(study),
        _tag("h2", tr("Assumptions")),
        _assumptions(study),
        _tag("h2", tr("Limits of the model")),
        _limits(study),
        _tag("p", tr("Made with Transit Network Designer, after the model of Antonio Mauttone (2005).")),
    )
    head = f'<meta charset="utf-8"><meta name="viewport" content="width=device-width">{_tag("title", title)}'
    return f'<!DOCTYPE html>\n<html lang="{language()}"><head>{head}<style>{STYLE}</style></head>{body}</html>\n'


def write_report(path: PathLike, study: Study, solution: Solution | None = None) -> None:
    """Writes the report, as one HTML file that needs nothing else.

    Args:
        path: The file.
        study: A study with a front.
        solution: One of its front's, or a scenario. By default, the one on show.

    Raises:
        InputError: The study has no front, or the file cannot be written.
    """
    write_text(path, report_html(study, solution))

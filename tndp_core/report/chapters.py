"""The report's chapters, between its summary and its appendix. One that has nothing to say is empty."""

from __future__ import annotations

import math

from ..language import listed, number, tr
from ..model.period import DAY_NAMES
from ..study.plan.dossier import Dossier
from ..study.plan.periods import source_text
from ..study.plan.sheets import RouteSheet, route_sheets
from ..study.plan.week import WeekPlan
from .charts import counts_chart, gain_by_changes, load_profile
from .maps import Maps, service_legend
from .markup import Markup, paragraph, swatch, table, tag
from .route_table import route_table
from .summary import routes_map, running_times_sentence

MOST_LOSERS = 12


def networks(dossier: Dossier, maps: Maps) -> list[Markup]:
    sides = [(tr("Today"), dossier.study.todays_routes), (tr("Proposal"), dossier.solution.routes)]
    figures = [
        tag(
            "figure",
            tag("figcaption", tr("{name}: the centre", name=name) if centre else name),
            maps.service(routes, name, centre=centre),
        )
        for centre in (False, True)
        for name, routes in sides
        if routes
    ]
    return [
        tag("h2", tr("Today and the proposal, side by side") if sides[0][1] else tr("How often buses come")),
        paragraph(tr("How often a bus comes on each street, with all its routes together, in the hour studied.")),
        tag("div", *figures, kind="pair"),
        service_legend(),
    ]


def changes(dossier: Dossier) -> list[Markup]:
    if not dossier.steps:
        return []
    items = (tag("li", tag("b", step.sentence), f" {step.cost()} {step.losers()}") for step in dossier.steps)
    return [
        tag("h2", tr("The changes"), kind="page"),
        paragraph(
            tr(
                "They can be made in this order. After each, the network needs no more buses or bus-hours than today. "
                "A change that makes trips longer frees the buses for a later one."
            )
        ),
        gain_by_changes([step.gain_so_far for step in dossier.steps], dossier.redesign_gain),
        tag("ol", *items),
    ]


def losers(dossier: Dossier, maps: Maps) -> list[Markup]:
    if (comparison := dossier.comparison) is None:
        return [paragraph(tr("Today's lines were not given, so there is nothing to compare with."))]
    names, zones = dossier.study.names, comparison.zones
    parts = [
        tag("h2", tr("Who gains and who loses")),
        paragraph(
            tr("The change in the time of a trip, by the zone where it starts, for the trips that both networks serve.")
        ),
        maps.gains(zones),
    ]
    if len(losing := comparison.losing_zones().head(MOST_LOSERS)):
        header = [
            tr("Where most trips get worse"),
            tr("Trips an hour"),
            tr("Over 5 minutes worse"),
            tr("Change in the mean trip (min)"),
            tr("Buses an hour"),
        ]
        rows = (
            [
                names.zone(zone.zone),
                number(zone.trips_hour, ",.0f"),
                number(zone.trips_worse, ",.0f"),
                "–" if math.isnan(zone.minutes_change) else number(zone.minutes_change, "+.1f"),
                f"{number(zone.buses_today, '.0f')} → {number(zone.buses_proposal, '.0f')}",
            ]
            for zone in losing.itertuples()
        )
        parts.append(table(header, rows))
    if len(left := zones["zone"][(zones["buses_today"] > 0) & (zones["buses_proposal"] == 0)]):
        parts.append(
            paragraph(
                tr("Zones that lose every bus: {places}.", places=listed(dict.fromkeys(map(names.zone, left)), 40))
            )
        )
    if dossier.withdrawn:
        lines = listed(
            (
                f"{line.name} ({names.title(line)})" if len(dossier.withdrawn) <= 15 else line.name
                for line in dossier.withdrawn
            ),
            200,
        )
        parts.append(paragraph(tr("Lines that are withdrawn: {lines}.", lines=lines)))
    return parts


def access(dossier: Dossier) -> list[Markup]:
    if (found := dossier.access) is None:
        return []
    about = tr("Minutes are by the clock, with walks and waits, in the hour studied. Only the study area counts.")
    tables = (
        tag(
            "div",
            table([group or tr("Everyone"), tr("Today"), tr("Proposal"), tr("Change")], found.texts(group)),
            kind="together",
        )
        for group in found.groups
    )
    return [tag("h2", tr("Access and fairness")), paragraph(about), *tables]


def year_rows(plan: WeekPlan) -> list[list[str]]:
    """Each measure's label, and its value today and proposed."""
    labels = tr("Peak vehicles"), tr("Bus-hours a year"), tr("Bus-km a year"), tr("Cost a year")
    return [
        [
            label,
            *(
                "–" if value is None else plan.money(value) if label == labels[-1] else number(value, ",.0f")
                for value in values
            ),
        ]
        for label, *values in zip(labels, plan.today or [None] * len(labels), plan.year)
        if values[1] is not None
    ]


def year(dossier: Dossier) -> list[Markup]:
    if (plan := dossier.week) is None:
        return []
    header = [tr("Period"), tr("Hours"), tr("Demand"), tr("Running times"), tr("Bus-hours today"), tr("Proposal")]
    rows = (
        [
            row.period,
            f"{tr(DAY_NAMES[row.days])} {row.hours}",
            f"{number(row.demand, '.0%')}, {source_text(row.demand_from)}",
            f"{number(row.time, '.0%')}, {source_text(row.time_from)}",
            *("–" if math.isnan(hours) else number(hours, ",.0f") for hours in (row.bus_hours_today, row.bus_hours)),
        ]
        for row in plan.periods_table().itertuples()
    )
    rates = plan.week.parameters
    given = [
        f"{rates.declared()[name].title}: {number(value, ',g')}."
        for name in ("cost_per_bus_hour", "cost_per_km", "cost_per_bus")
        if (value := getattr(rates, name))
    ]
    whole = any(run.leaves for _, runs in plan.schedule for run in runs)
    unknown = plan.today and any(period.today is None for period in plan.week.periods)
    about = tr(
        "Bus-hours are hours of driving inside the study area, without layovers. Peak vehicles are those that drive "
        "every trip of the timetable, without spares. Demand and running times are those of the hour studied, times "
        "the shares below."
    )
    return [
        tag("h2", tr("The day, the year and the cost")),
        paragraph(
            about,
            tr("No feed gave today's service by period, so today's lines are taken to run as often all week.")
            if unknown
            else "",
            tr("The vehicles of a line that leaves the study area are counted along all of it.") if whole else "",
            *given,
        ),
        tag(
            "div",
            table(["", tr("Today"), tr("Proposal")], year_rows(plan)),
            table(header, rows, "titled dense"),
            kind="together",
        ),
    ]


def trust(dossier: Dossier) -> list[Markup]:
    comparison = dossier.comparison
    parts = [tag("h2", tr("How far the model can be trusted")), paragraph(running_times_sentence(dossier))]
    if comparison and comparison.verdict.unseen:
        unseen = tr(
            "A search fits its routes to the trips that it is given. So some were held back, and the gain is theirs."
        )
        parts.append(paragraph(unseen, comparison.verdict.sentence()))
    if comparison is None or comparison.counts is None or comparison.counts.empty:
        return [
            *parts,
            paragraph(tr("No counts of boardings were given, so the model's loads have not been checked against any.")),
        ]
    titles = {"line": tr("Counted boardings an hour, by line"), "zone": tr("Counted boardings an hour, by zone")}
    charts = (
        counts_chart(list(rows["counted"]), list(rows["modelled"]), titles[str(by)])
        for by, rows in comparison.counts.groupby("by")
    )
    return [*parts, *map(paragraph, comparison.trust()), *charts]


def routes(dossier: Dossier, maps: Maps) -> list[Markup]:
    sheets = route_sheets(dossier)
    if not sheets:
        return []
    figures = route_table(dossier.solution, dossier.study)
    texts, columns = figures.texts(), (-1, 1, 2, 3, 5, 7)
    rows = (
        [swatch(sheet.place, sheet.name), *(texts[sheet.place - 1][column] for column in columns)] for sheet in sheets
    )
    profiles = tr(
        "Passengers an hour along each route: the way out above the line, the way back below it. The dashed lines are "
        "the capacity."
    )
    return [
        tag("h2", tr("The new and changed routes") if dossier.study.todays_routes else tr("The routes"), kind="page"),
        paragraph(
            tr("Wider lines run more often. Routes that share a street are drawn side by side."),
            tr("Grey lines stay as they are.") if any(dossier.untouched) else "",
        ),
        routes_map(dossier, maps),
        tag("figure", tag("figcaption", tr("The centre")), routes_map(dossier, maps, centre=True, tallest=340)),
        table([figures.header[column] for column in (0, *columns)], rows, "titled"),
        paragraph(
            profiles, tr("A wide grey line is today's.") if any(sheet.behind for sheet in sheets) else "", kind="quiet"
        ),
        *(_sheet(sheet, dossier, maps) for sheet in sheets),
    ]


def _sheet(sheet: RouteSheet, dossier: Dossier, maps: Maps) -> Markup:
    figures, places = dossier.solution.figures[sheet.place - 1], dossier.study.designed.parameters.places
    peak = tr(
        "peak {peak:,.0f} of {capacity:,.0f}", peak=figures.peak_flow, capacity=(sheet.route.frequency or 0) * places
    )
    beside = tag(
        "div", paragraph(sheet.facts), table([], sheet.headways), load_profile(sheet.route, figures, places, peak)
    )
    return tag(
        "section",
        tag("h3", swatch(sheet.place, f"{sheet.name}: {sheet.title}")),
        paragraph(sheet.status),
        tag("div", maps.route(sheet.place, sheet.route, sheet.behind), beside, kind="pair"),
        *(tag("p", tag("b", f"{heading}: "), " · ".join(stops), kind="stops") for heading, stops in sheet.stops),
        kind="sheet",
    )

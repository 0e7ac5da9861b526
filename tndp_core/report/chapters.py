"""The report's chapters, between its summary and its appendix. One that has nothing to say is empty."""

from __future__ import annotations

import math
from typing import cast

from ..language import listed, number, tr
from ..model.period import DAY_NAMES
from ..study.maps.names import readable
from ..study.plan.dossier import Dossier
from ..study.plan.periods import source_text
from ..study.plan.proposals import Proposal
from ..study.plan.sheets import RouteSheet, route_sheets
from ..study.plan.week import how_often
from ..study.protection import protection_sentences
from .charts import counts_chart, gain_by_changes, load_profile
from .maps import Maps, service_legend
from .markup import Markup, bullets, paragraph, swatch, table, tag
from .route_table import route_table
from .summary import routes_map, running_times_sentence

MOST_LOSERS = 12


def networks(dossier: Dossier, maps: Maps) -> list[Markup]:
    sides = [(tr("Today"), dossier.study.todays_routes), (tr("Proposal"), dossier.routes)]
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
                "They can be made in this order. Together they need no more buses or bus-hours than the budget has. "
                "A change that makes trips longer frees the buses for another."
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
    if withdrawn := dossier.line_counts.withdrawn:
        titles = {
            route.name: names.title(route.change.before.route) for route in dossier.changed if route.change.before
        }
        lines = (f"{line} ({titles[line]})" if len(withdrawn) <= 15 and line in titles else line for line in withdrawn)
        parts.append(paragraph(tr("Lines that are withdrawn: {lines}.", lines=listed(lines, 200))))
    if dossier.proposal:
        appraisal = dossier.proposal.appraisal
        if stops := appraisal.stops_left(inside=True):
            parts.append(
                paragraph(tr("Stops left with no bus: {stops}.", stops=listed(map(readable, stops), 60)), kind="stops")
            )
        parts.append(paragraph(appraisal.loss_outside.sentence()))
    return parts


def protected(dossier: Dossier) -> list[Markup]:
    if not (sentences := list(protection_sentences(dossier.protected))):
        return []
    return [tag("h2", tr("Lines that no search touched")), bullets(sentences)]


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


def _percent(share: float, form: str = ".1%") -> str:
    return "–" if math.isnan(share) else number(round(share, 3) + 0.0, form)


def year(dossier: Dossier) -> list[Markup]:
    if (plan := dossier.week) is None:
        return []
    periods = list(plan.periods_table().itertuples())
    results = (
        [
            row.period,
            f"{tr(DAY_NAMES[row.days])} {row.hours}",
            *map(_percent, (row.gain, row.share_worse, row.share_losing_service, row.share_gaining_service)),
            *("–" if math.isnan(hours) else number(hours, ",.0f") for hours in (row.bus_hours_today, row.bus_hours)),
        ]
        for row in periods
    )
    header = [
        tr("Period"),
        tr("Hours"),
        tr("Gain"),
        tr("Over 5 minutes worse"),
        tr("Lose their service"),
        tr("Gain service"),
    ]
    factors = (
        [
            row.period,
            f"{number(row.demand, '.0%')}, {source_text(row.demand_from)}",
            f"{number(row.time, '.0%')}, {source_text(row.time_from)}",
        ]
        for row in periods
    )
    rates = plan.week.parameters
    given = [
        f"{rates.declared()[name].title}: {number(value, ',g')}."
        for name in ("cost_per_bus_hour", "cost_per_km", "cost_per_bus")
        if (value := getattr(rates, name))
    ]
    about = tr(
        "Bus-hours are hours of driving inside the study area, without layovers. Peak vehicles are the fewest that can "
        "drive every trip with its rest, without spares, and are counted alike for both networks. Lines that leave the "
        "study area count whole."
    )
    if (share := plan.proposal.appraisal.appraiser.layover_of_blocks) is not None:
        about += " " + tr(
            "As in today's blocks, a bus rests {share:.0%} of its driving time, beyond what the running times allow.",
            share=share,
        )
    unknown = tr("No feed gave today's service by period, so today's lines are taken to run as often all week.")
    return [
        tag("h2", tr("The day, the year and the cost")),
        paragraph(about, unknown if plan.today and dossier.study.feed is None else "", *given),
        tag("div", table(["", tr("Today"), tr("Proposal")], plan.year_rows()), kind="together"),
        paragraph(
            tr("Each period's gain is over the trips that both networks serve in it. Shares are of all its trips.")
        ),
        table([*header, tr("Bus-hours today"), tr("Proposal")], results, "titled dense"),
        paragraph(tr("A period's demand and running times are those of the hour studied, times these shares.")),
        table([tr("Period"), tr("Demand"), tr("Running times")], factors, "dense"),
        tag("h3", tr("Minutes between buses")),
        table([tr("Line"), *(row.period for row in periods)], plan.headway_rows(), "dense"),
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
    header, rows = _lines_table(dossier, sheets) if dossier.proposal else _routes_table(dossier, sheets)
    profiles = tr(
        "Passengers an hour along each route: the way out above the line, the way back below it. The dashed lines are "
        "the capacity."
    )
    return [
        tag("h2", tr("The new and changed routes") if dossier.study.todays_routes else tr("The routes"), kind="page"),
        paragraph(
            tr("Wider lines run more often. Routes that share a street are drawn side by side."),
            tr("Grey lines stay as they are.") if len(sheets) < len(dossier.routes) else "",
        ),
        routes_map(dossier, maps),
        tag("figure", tag("figcaption", tr("The centre")), routes_map(dossier, maps, centre=True, tallest=340)),
        table(header, rows, "titled"),
        paragraph(
            profiles, tr("A wide grey line is today's.") if any(sheet.behind for sheet in sheets) else "", kind="quiet"
        ),
        *(_sheet(sheet, maps) for sheet in sheets),
    ]


def _routes_table(dossier: Dossier, sheets: list[RouteSheet]) -> tuple[list[str], list[list[str]]]:
    figures = route_table(dossier.solution, dossier.study)
    texts = figures.texts()
    columns = (-1, 1, 2, 3, 5, 7)
    rows = [
        [swatch(sheet.place, sheet.name), *(texts[sheet.place - 1][column] for column in columns)] for sheet in sheets
    ]
    return [figures.header[column] for column in (0, *columns)], rows


def _lines_table(dossier: Dossier, sheets: list[RouteSheet]) -> tuple[list[str], list[list[str]]]:
    """Returns the figures of the hours studied, for each line that has a sheet."""
    figures = cast(Proposal, dossier.proposal).plan.figures
    lines = figures.line_figures(figures.feed.window)
    seats_a_place = dossier.study.designed.parameters.max_load_factor
    rows: dict[str, list[str]] = {}
    for sheet, plan in zip(sheets, (route for route in dossier.changed if route.change.after)):
        for name in filter(lines.__contains__, plan.lines):
            line = lines[name]
            numbers = (
                number(line.driving.hours, ".1f"),
                number(line.boardings, ",.0f"),
                number(line.fullness * seats_a_place, ".2f"),
            )
            rows.setdefault(name, [swatch(sheet.place, name), sheet.title, how_often(line), *numbers])
    header = [
        tr("Line"),
        tr("Ends"),
        tr("Headway (min)"),
        tr("Bus-hours an hour"),
        tr("Boardings an hour"),
        tr("Peak load (per seat)"),
    ]
    return header, list(rows.values())


def _sheet(sheet: RouteSheet, maps: Maps) -> Markup:
    beside = tag("div", paragraph(sheet.facts), table([], sheet.headways), load_profile(*sheet.loads))
    return tag(
        "section",
        tag("h3", swatch(sheet.place, f"{sheet.name}: {sheet.title}")),
        paragraph(sheet.status),
        tag("div", maps.route(sheet.place, sheet.route, sheet.behind), beside, kind="pair"),
        *(tag("p", tag("b", f"{heading}: "), " · ".join(stops), kind="stops") for heading, stops in sheet.stops),
        kind="sheet",
    )

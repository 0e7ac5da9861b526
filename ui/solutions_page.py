"""The trade-off chart, and the figures, routes and loads of the network on show."""

from __future__ import annotations

from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import QSizePolicy

from ..tndp_core.language import tr
from ..tndp_core.model.route import route_name
from ..tndp_core.model.solution import Solution
from .charts import LoadProfile, TradeOffChart
from .map_layers import MapLayers
from .session import Session
from .widgets import Page, TextTable, text_label


def _point(solution: Solution) -> tuple[float, float]:
    return solution.fleet, solution.minutes_per_trip


class SolutionsPage(Page):
    route_changed = pyqtSignal()

    def __init__(self, session: Session, maps: MapLayers) -> None:
        super().__init__(session)
        self._maps = maps
        self.chart, self.figures, self.table, self.profile = TradeOffChart(), text_label(), TextTable(), LoadProfile()
        self.verdict = text_label()
        self.table.setMinimumHeight(round(5.5 * self.fontMetrics().height()))
        self.column.addWidget(self.chart, 3)
        self.settling = text_label()
        self.search_on = self.button(
            tr("Search on"),
            session.search_on,
            tr("Goes on from these solutions until the search stops improving, and saves the result as a new study."),
        )
        self.search_on.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.add_row(self.settling, self.search_on)
        self.column.addWidget(self.figures)
        self.column.addWidget(self.verdict)
        self.column.addWidget(self.table, 3)
        self.column.addWidget(self.profile)
        self.profile.hide()
        self.chart.picked.connect(self._picked)
        self.table.itemSelectionChanged.connect(self._show_route)
        session.study_changed.connect(self._show_study)
        session.plan_changed.connect(self._plan_changed)
        session.shown_changed.connect(self._show_network)
        session.background.advanced.connect(self._show_live_front)
        session.background.failed.connect(self._search_failed)
        session.background.busy_changed.connect(self._show_settling)
        self._show_settling()

    @property
    def route(self) -> int | None:
        """The place of the selected route."""
        rows = self.table.selectionModel().selectedRows()
        return rows[0].row() if rows else None

    def _picked(self, place: int) -> None:
        if self.session.opened is not None and not self.session.live_front:
            self.session.show_solution(self.session.current.study.designed.solutions[place])

    def _show_live_front(self) -> None:
        if self.session.live_front and self.chart.front != self.session.live_front:
            self.chart.front = list(self.session.live_front)
            self.chart.today = self.chart.shown = self.chart.bound = None
            self.chart.broken = set()
            self._show_settling()
            self.chart.update()

    def _search_failed(self) -> None:
        """Puts the open study's front back on the chart."""
        if self.session.background.busy:  # Something else failed, and the search goes on.
            return
        self.session.live_front = []
        self._show_study()
        if self.session.opened is not None:
            self._mark_shown()

    def _plan_changed(self) -> None:
        self._show_study()
        self._mark_shown()

    def _mark_shown(self) -> None:
        chart, solution = self.chart, self.session.shown.solution
        point = chart.shown = _point(solution)
        chart.place = min(
            range(len(chart.front)),
            key=lambda place: (abs(chart.front[place][0] - point[0]), abs(chart.front[place][1] - point[1])),
        )
        chart.update()

    def _show_settling(self) -> None:
        opened = self.session.opened
        front = opened.study.designed if opened and not self.session.live_front else None
        searched = front is not None and front.evaluation is None
        self.settling.setText(front.describe_settling() if front else "")
        self.settling.setVisible(searched)
        self.search_on.setVisible(searched)
        self.search_on.setEnabled(not self.session.background.busy)

    def _show_study(self) -> None:
        self._show_settling()
        chart, opened = self.chart, self.session.opened
        chart.front, chart.today, chart.shown, chart.bound = [], None, None, None
        if opened is None:
            self.figures.clear()
            self.verdict.hide()
            self.table.setRowCount(0)
        else:
            front = opened.study.designed
            chart.front, chart.today = [*map(_point, front.solutions)], _point(opened.today) if opened.today else None
            chart.broken = {place for place, solution in enumerate(front.solutions) if solution.broken}
            chart.bound = front.lower_bound / opened.study.instance.demand.total
        chart.update()

    def _show_network(self) -> None:
        from ..tndp_core.report.route_table import route_table
        from ..tndp_core.study.maps.colours import route_colour

        study, shown = self.session.current.study, self.session.shown
        solution, selected = shown.solution, self.route if shown.edited or shown.scenario.locked else None
        self._mark_shown()
        values = {
            "name": solution.name or tr("Solution {id}", id=solution.id),
            "fleet": round(solution.fleet, 1),
            "minutes": solution.minutes_per_trip,
        }
        headline = tr("{name}: {fleet:g} buses, {minutes:.1f} min a trip", **values)
        if study.designed.parameters.door_to_door:
            headline = tr("{name}: {fleet:g} buses, a trip feels like {minutes:.1f} min", **values)
        shares = tr(
            "{routes} routes, {direct:.0%} direct, {unserved:.1%} unserved",
            routes=len(solution.routes),
            direct=solution.direct_share,
            unserved=solution.unserved_share,
        )
        driven = {"hours": solution.bus_hours, "km": study.drawing.bus_km(solution)}
        resources = tr("{hours:,.1f} bus-hours and {km:,.0f} bus-km an hour", **driven)
        if today := self.session.current.today:
            resources = tr(
                "{hours:,.1f} bus-hours (today {old_hours:,.1f}), {km:,.0f} km ({old_km:,.0f})",
                old_hours=today.bus_hours,
                old_km=study.drawing.bus_km(today),
                **driven,
            )
        lines = [headline, resources, shares]
        if study.instance.demand.estimated:
            lines.append(tr("The demand is estimated, not counted."))
        self.figures.setText("\n".join(lines))
        self._show_verdict(solution)
        table = route_table(solution, study)
        self.table.blockSignals(True)
        self.table.clearSelection()
        self.table.fill(
            [title.replace(" (", "\n(") if "(" in title else title.replace(" ", "\n", 1) for title in table.header],
            table.texts(),
        )
        flagged = {breach.route for breach in solution.broken}
        for place, route in enumerate(shown.scenario.routes):
            words = [route.name]
            if route.name in shown.scenario.locked:
                words.append(tr("(locked)"))
            if route_name(solution.routes[place], place + 1) in flagged:
                words.append("⚠")
            item = self.table.item(place, 0)
            item.setData(Qt.ItemDataRole.DecorationRole, QColor(route_colour(place + 1)))
            item.setText(" ".join(words))
        self.table.resizeColumnsToContents()
        if selected is not None and selected < len(solution.routes):
            self.table.selectRow(selected)
        self.table.blockSignals(False)
        self._show_route()

    def _show_verdict(self, solution: Solution) -> None:
        yardstick = self.session.current.yardstick
        self.verdict.setVisible(yardstick is not None)
        self.verdict.clear()

        def show(sentence: str) -> None:
            if self.session.shown.solution is solution:
                self.verdict.setText(sentence)

        if yardstick is not None:
            self.session.assign(lambda: yardstick.verdict(solution).sentence(), show)

    def _show_route(self) -> None:
        place, profile = self.route, self.profile
        profile.flows, ways = (), []
        if place is not None and self.session.opened is not None:
            study, shown = self.session.current.study, self.session.shown
            route, figures = shown.scenario.routes[place], shown.solution.figures[place]
            out, ways = len(route.directions[0]) - 1, study.drawing.distinct_ways(route)
            profile.flows, profile.capacity = (
                (figures.flows[:out], figures.flows[out:][::-1]),
                (route.frequency or 0) * study.designed.parameters.places,
            )
            profile.title = tr(
                "Route {name}: peak {peak:,.0f} an hour, capacity {capacity:,.0f}",
                name=route.name,
                peak=figures.peak_flow,
                capacity=profile.capacity,
            )
        profile.setVisible(any(profile.flows))
        profile.update()
        self._maps.highlight(ways)
        self.route_changed.emit()

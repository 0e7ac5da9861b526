"""The trade-off chart, and the figures, routes and loads of the network on show."""

from __future__ import annotations

from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor

from ..tndp_core.language import tr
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
        self.table.setMinimumHeight(round(5.5 * self.fontMetrics().height()))
        self.column.addWidget(self.chart, 3)
        self.column.addWidget(self.figures)
        self.column.addWidget(self.table, 3)
        self.column.addWidget(self.profile)
        self.profile.hide()
        self.chart.picked.connect(self._picked)
        self.table.itemSelectionChanged.connect(self._show_route)
        session.study_changed.connect(self._show_study)
        session.shown_changed.connect(self._show_network)
        session.background.advanced.connect(self._show_live_front)
        session.background.failed.connect(self._search_failed)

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
            self.chart.update()

    def _search_failed(self) -> None:
        if self.session.live_front:
            self.session.live_front = []
            self._show_study()

    def _show_study(self) -> None:
        chart, opened = self.chart, self.session.opened
        chart.front, chart.today, chart.shown, chart.bound = [], None, None, None
        if opened is None:
            self.figures.clear()
            self.table.setRowCount(0)
        else:
            front = opened.study.designed
            chart.front, chart.today = [*map(_point, front.solutions)], _point(opened.today) if opened.today else None
            chart.bound = (front.riding_bound + front.waiting_bound) / opened.study.instance.demand.total
        chart.update()

    def _show_network(self) -> None:
        from ..tndp_core.report.route_table import route_table
        from ..tndp_core.study.maps.colours import route_colour

        study, shown = self.session.current.study, self.session.shown
        solution, selected = shown.solution, self.route if shown.edited or shown.scenario.locked else None
        self.chart.shown = _point(solution)
        self.chart.place = min(
            range(len(self.chart.front)), key=lambda place: abs(self.chart.front[place][0] - solution.fleet)
        )
        self.chart.update()
        headline = tr(
            "{name}: {fleet:g} buses, {minutes:.1f} min a trip",
            name=solution.name or tr("Solution {id}", id=solution.id),
            fleet=round(solution.fleet, 1),
            minutes=solution.minutes_per_trip,
        )
        shares = tr(
            "{routes} routes, {direct:.0%} direct, {unserved:.1%} unserved",
            routes=len(solution.routes),
            direct=solution.direct_share,
            unserved=solution.unserved_share,
        )
        self.figures.setText(
            "\n".join(
                [headline, shares, *[tr("The demand is estimated, not counted.")] * study.instance.demand.estimated]
            )
        )
        table = route_table(solution, study.drawing)
        self.table.blockSignals(True)
        self.table.clearSelection()
        self.table.fill(
            [title.replace(" (", "\n(") if "(" in title else title.replace(" ", "\n", 1) for title in table.header],
            table.texts(),
        )
        for place, (route, figures) in enumerate(zip(shown.scenario.routes, solution.figures)):
            item = self.table.item(place, 0)
            item.setData(Qt.ItemDataRole.DecorationRole, QColor(route_colour(place + 1)))
            item.setText(
                " ".join(
                    [route.name, *[tr("(locked)")] * (route.name in shown.scenario.locked), *["⚠"] * figures.overloaded]
                )
            )
        self.table.resizeColumnsToContents()
        if selected is not None and selected < len(solution.routes):
            self.table.selectRow(selected)
        self.table.blockSignals(False)
        self._show_route()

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
        profile.setVisible(bool(ways))
        profile.update()
        self._maps.highlight(ways)
        self.route_changed.emit()

"""The trade-off chart, and the figures, routes and loads of the network on show."""

from __future__ import annotations

from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import QSizePolicy

from ..tndp_core.language import tr
from ..tndp_core.model.route import route_name
from ..tndp_core.model.solution import Solution
from .charts import LoadProfile, TradeOffChart
from .figures_panel import FiguresPanel
from .map_layers import MapLayers
from .planning import Planning
from .session import Session
from .widgets import Page, TextTable, scrolling, text_label


def _point(solution: Solution) -> tuple[float, float]:
    return solution.fleet, solution.minutes_per_trip


class SolutionsPage(Page):
    route_changed = pyqtSignal()

    def __init__(self, session: Session, planning: Planning, maps: MapLayers) -> None:
        super().__init__(session)
        self._maps = maps
        self.chart = TradeOffChart()
        self.figures = FiguresPanel(session, planning)
        self.caption = text_label(tr("As searched. Week has the planned headways."))
        self.table = TextTable()
        self.profile = LoadProfile()
        self.table.setMinimumHeight(round(5.5 * self.fontMetrics().height()))
        self.settling = text_label()
        self.search_on = self.button(
            tr("Search on"),
            session.search_on,
            tr("Goes on from these solutions until the search stops improving, and saves the result as a new study."),
        )
        self.search_on.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self._lay_out()
        self.caption.hide()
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

    def _lay_out(self) -> None:
        """All of it scrolls, so that the tools that the dock adds below stay in place while the figures change."""
        content = Page(self.session)
        content.column.setContentsMargins(0, 0, 0, 0)
        content.column.addWidget(self.chart, 3)
        content.add_row(self.settling, self.search_on)
        for widget in (self.figures, self.caption, self.table, self.profile):
            content.column.addWidget(widget, 3 if widget is self.table else 0)
        self.column.addWidget(scrolling(content), 1)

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
        self.caption.setVisible(opened is not None and opened.study.has_a_week)
        if opened is None:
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

"""The dock: its pages, its progress and messages, and what it keeps in the QGIS project."""

from __future__ import annotations

import json
from typing import Any

from qgis.core import QgsProject
from qgis.gui import QgsDockWidget
from qgis.PyQt.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QPlainTextEdit,
    QProgressBar,
    QPushButton,
    QScrollArea,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from ..tndp_core.language import tr
from .choose_panel import ChoosePanel
from .data_page import DataPage
from .map_layers import MAPS, MapLayers
from .present_panel import PresentPanel
from .scenarios_panel import ScenariosPanel
from .session import Session
from .solutions_page import SolutionsPage
from .what_if_panel import WhatIfPanel

SCOPE = "tndp"


def _scrolling(page: QWidget) -> QScrollArea:
    area = QScrollArea()
    area.setWidget(page)
    area.setWidgetResizable(True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    return area


class Dock(QgsDockWidget):
    def __init__(self, iface: Any) -> None:
        super().__init__("Transit Network Designer", iface.mainWindow())
        self.setObjectName("TransitNetworkDesigner")
        session = self.session = Session(self)
        maps = self.maps = MapLayers(iface.mapCanvas(), session)
        self.tabs, self.tools = QTabWidget(), QTabWidget()
        self.data, self.solutions = (
            DataPage(session, maps, lambda: self.tabs.setCurrentIndex(1)),
            SolutionsPage(session, maps),
        )
        self.choose, self.scenarios, self.present = (
            ChoosePanel(session),
            ScenariosPanel(session, maps),
            PresentPanel(session, maps),
        )
        self.what_if = WhatIfPanel(session, maps, self.solutions, iface.mapCanvas())
        for panel, title in (
            (self.choose, tr("Choose")),
            (self.what_if, tr("What if")),
            (self.scenarios, tr("Scenarios")),
            (self.present, tr("Present")),
        ):
            self.tools.addTab(panel, title)
        self.tools.currentChanged.connect(self._fit_tools)
        self.choose.rule.currentIndexChanged.connect(self._fit_tools)
        self.solutions.column.addWidget(self.tools)
        self.tabs.addTab(_scrolling(self.data), tr("Data"))
        self.tabs.addTab(_scrolling(self.solutions), tr("Solutions"))
        self.message, self.progress, self.stop = QPlainTextEdit(), QProgressBar(), QPushButton(tr("Stop"))
        self._lay_out()
        self._fit_tools()
        self._connect()
        self._study_changed()
        self._busy_changed(False)

    def _lay_out(self) -> None:
        self.message.setReadOnly(True)
        self.message.setStyleSheet("background: #fff3dc; color: #1a1a1a; border: 1px solid #cc5500;")
        self.message.hide()
        self.stop.setToolTip(tr("Stops the search and keeps what it has found."))
        content, running = QWidget(), QHBoxLayout()
        running.addWidget(self.progress, 1)
        running.addWidget(self.stop)
        column = QVBoxLayout(content)
        column.setContentsMargins(2, 2, 2, 2)
        column.setSpacing(3)
        column.addWidget(self.tabs, 1)
        column.addWidget(self.message)
        column.addLayout(running)
        pages = max(page.minimumSizeHint().width() for page in (self.data, self.solutions))
        content.setMinimumWidth(max(pages, self.tools.tabBar().sizeHint().width() + 12, 340) + 28)
        self.setWidget(content)

    def _fit_tools(self) -> None:
        """A tab widget would be as tall as its tallest page, and the chart needs the room."""
        panel = self.tools.currentWidget()
        panel.layout().activate()
        self.tools.setFixedHeight(self.tools.tabBar().sizeHint().height() + panel.minimumSizeHint().height() + 6)

    def _connect(self) -> None:
        session, background, project = self.session, self.session.background, QgsProject.instance()
        self.stop.clicked.connect(background.stop)
        background.advanced.connect(self._advanced)
        background.busy_changed.connect(self._busy_changed)
        background.failed.connect(self._failed)
        session.hint.connect(self._say)
        session.study_changed.connect(self._study_changed)
        session.shown_changed.connect(self._shown_changed)
        project.cleared.connect(session.close)
        project.writeProject.connect(self._write_project)

    def release(self) -> None:
        """Lets go of QGIS before the plugin unloads."""
        project = QgsProject.instance()
        project.cleared.disconnect(self.session.close)
        project.writeProject.disconnect(self._write_project)
        project.layersAdded.disconnect(self.data.guess_layers)
        self.session.close()
        self.maps.release()

    def _say(self, text: str, lines: int = 3) -> None:
        self.message.setPlainText(text)
        self.message.setFixedHeight(lines * self.fontMetrics().lineSpacing() + 12)
        self.message.setVisible(bool(text))

    def _failed(self, text: str) -> None:
        self._say(text, 5)
        if self.session.opened is None:
            self.tabs.setCurrentIndex(0)

    def _advanced(self, share: float, activity: str) -> None:
        self.progress.setValue(round(100 * share))
        if activity:
            self.progress.setFormat(activity)

    def _busy_changed(self, busy: bool) -> None:
        for widget in (self.progress, self.stop):
            widget.setVisible(busy)
        if busy and not self.session.opened:
            self._say("")

    def _study_changed(self) -> None:
        opened = self.session.opened
        self.tools.setEnabled(opened is not None)
        self.tabs.setCurrentIndex(0 if opened is None else 1)
        self._say("")
        if opened is not None:
            self.maps.show_inputs(opened.study)
            self.solutions.chart.setFocus()
            QgsProject.instance().setDirty(True)

    def _shown_changed(self) -> None:
        from ..tndp_core.study.scenario import flagged_limits

        self.maps.show_network()
        study, shown = self.session.current.study, self.session.shown
        flags = (
            flagged_limits(shown.solution, study.designed.parameters, study.instance.network)
            if shown.edited or shown.solution.over_budget
            else []
        )
        self._say("\n".join(f"⚠ {flag}" for flag in flags))

    def _write_project(self) -> None:
        """The study's path and the network on show, edits that were never saved as a scenario included."""
        from ..tndp_core.formats.fronts import route_object

        project = QgsProject.instance()
        if self.session.opened is not None:
            shown = self.session.shown
            state = {
                "solution": shown.solution.id,
                "name": shown.solution.name,
                "locked": sorted(shown.scenario.locked),
                "map": self.maps.map,
            }
            state["routes"] = [*map(route_object, shown.scenario.routes)] if shown.edited else None
            project.writeEntry(SCOPE, "study", project.writePath(self.session.path))
            project.writeEntry(SCOPE, "shown", json.dumps(state))

    def read_project(self) -> None:
        project = QgsProject.instance()
        path, text = project.readPath(project.readEntry(SCOPE, "study")[0]), project.readEntry(SCOPE, "shown", "{}")[0]
        self.session.open(path, self.present.guarded(lambda: self._show_as_saved(json.loads(text))))

    def _show_as_saved(self, state: dict[str, Any]) -> None:
        from ..tndp_core.formats.fronts import route_from
        from ..tndp_core.study.scenario import Scenario

        session, locked = self.session, frozenset(state.get("locked", ()))
        if state.get("map") in MAPS:
            self.present.map.setCurrentIndex(MAPS.index(state["map"]))
        if state.get("routes"):
            session.show_scenario(Scenario(tuple(map(route_from, state["routes"])), locked), state.get("name", ""))
        elif "solution" in state:
            session.show_solution(session.current.study.designed.solution(state["solution"]))
            session.show_scenario(Scenario(session.shown.scenario.routes, locked))
        QgsProject.instance().setDirty(False)

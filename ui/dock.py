"""The dock: its pages, its progress and its messages."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProject
from qgis.gui import QgsDockWidget
from qgis.PyQt.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QMessageBox,
    QPlainTextEdit,
    QProgressBar,
    QPushButton,
    QScrollArea,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from ..tndp_core.language import tr
from ..tndp_core.model.breach import breach_sentences
from .background import Background
from .choose_panel import ChoosePanel
from .data_page import DataPage
from .map_layers import MapLayers
from .present_panel import PresentPanel
from .project_state import ProjectState
from .scenarios_panel import ScenariosPanel
from .session import Answer, Session
from .solutions_page import SolutionsPage
from .what_if_panel import WhatIfPanel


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
        session = self.session = Session(Background(self), self._ask_about_edits)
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
        self._warnings: list[str] = []
        self._project = ProjectState(session, self.data, self.present.map)
        self._lay_out()
        self._fit_tools()
        self._connect()
        self._study_changed()
        self._busy_changed(False)
        self._project.read()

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
        session, background = self.session, self.session.background
        self.stop.clicked.connect(background.stop)
        background.advanced.connect(self._advanced)
        background.busy_changed.connect(self._busy_changed)
        background.failed.connect(self._failed)
        session.hint.connect(self._say)
        session.study_changed.connect(self._study_changed)
        session.shown_changed.connect(self._shown_changed)
        background.said.connect(self._said)
        background.succeeded.connect(self._succeeded)

    def release(self) -> None:
        """Lets go of QGIS before the plugin unloads."""
        self._project.release()
        QgsProject.instance().layersAdded.disconnect(self.data.guess_layers)
        self.session.close()
        self.maps.release()

    def _say(self, text: str, lines: int = 3) -> None:
        self.message.setPlainText(text)
        self.message.setFixedHeight(lines * self.fontMetrics().lineSpacing() + 12)
        self.message.setVisible(bool(text))

    def _failed(self, text: str) -> None:
        self._say(text, 5)
        if not self.session.background.busy:
            self._warnings.clear()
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
        if opened is None:
            self._warnings.clear()
        else:
            self.maps.show_inputs(opened.study)
            self.solutions.chart.setFocus()

    def _shown_changed(self) -> None:
        self.maps.show_network()
        self._say_warnings([])

    def _said(self, text: str, warning: bool) -> None:
        if warning:
            self._warnings.append(text)

    def _succeeded(self) -> None:
        """The log has the work's warnings, but the planner who looks at the solutions cannot see it."""
        warnings, self._warnings = self._warnings, []
        if warnings and self.tabs.currentIndex() == 1 and self.session.opened is not None:
            self._say_warnings(warnings)

    def _say_warnings(self, warnings: list[str]) -> None:
        """These, and the limits that the network on show breaks."""
        texts = [*warnings, *breach_sentences(self.session.shown.solution.broken)]
        self._say("\n".join(f"⚠ {text}" for text in texts), 5 if warnings else 3)

    def _ask_about_edits(self) -> Answer:
        buttons = QMessageBox.StandardButton
        pressed = QMessageBox.question(
            self,
            tr("Unsaved edits"),
            tr(
                "The network that you edited is not saved. Save it as a scenario of its study before the "
                "other study opens?"
            ),
            buttons.Save | buttons.Discard | buttons.Cancel,
            buttons.Save,
        )
        return {buttons.Save: Answer.SAVE, buttons.Discard: Answer.DISCARD}.get(pressed, Answer.CANCEL)

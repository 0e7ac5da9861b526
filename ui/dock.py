"""The dock: its pages, its progress and its messages."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProject
from qgis.gui import QgsDockWidget
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import (
    QHBoxLayout,
    QMessageBox,
    QProgressBar,
    QPushButton,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from ..tndp_core.errors import UnclearError
from ..tndp_core.language import tr
from ..tndp_core.model.breach import breach_sentences
from .access_page import AccessPage
from .answers import DECLARED
from .background import Background
from .changes_page import ChangesPage
from .choose_panel import ChoosePanel
from .compiling import compile_ahead
from .data_page import DataPage
from .map_layers import MapLayers
from .messages import Messages
from .planning import Planning
from .plans_page import PlansPage
from .present_panel import PresentPanel
from .project_state import ProjectState
from .protection import Protection
from .scenarios_panel import ScenariosPanel
from .session import Answer, Session
from .solutions_page import SolutionsPage
from .timetable_page import TimetablePage
from .today_page import TodayPage
from .week_page import WeekPage
from .what_if_panel import WhatIfPanel
from .widgets import scrolling


class Dock(QgsDockWidget):
    def __init__(self, iface: Any) -> None:
        super().__init__("Transit Network Designer", iface.mainWindow())
        self.setObjectName("TransitNetworkDesigner")
        session = self.session = Session(Background(self), self._ask_about_edits)
        maps = self.maps = MapLayers(iface.mapCanvas(), session)
        self.tabs, self.tools = QTabWidget(), QTabWidget()
        self.planning = Planning(session)
        self.protection = Protection(session)
        self.data = DataPage(
            session, maps, self.protection, lambda: self.turn_to(self.solutions), lambda: self.turn_to(self.plans)
        )
        self.solutions = SolutionsPage(session, self.planning, maps)
        self.choose, self.scenarios, self.present = (
            ChoosePanel(session),
            ScenariosPanel(session, maps),
            PresentPanel(session, maps, iface.openLayoutDesigner),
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
        self.changes = ChangesPage(session, maps, self.protection)
        self.week = WeekPage(session, self.planning, self.data.demand_of)
        self.access = AccessPage(session, maps, iface.mapCanvas())
        self.timetable = TimetablePage(session, self.planning, self._use_the_samples_timetable)
        self.today = TodayPage(session, maps, self.data, self.access, lambda: self.turn_to(self.data))
        self.plans = PlansPage(session, maps, self.data, self.access)
        for page, title in (
            (scrolling(self.today), tr("Today")),
            (self.data, tr("Data")),
            (self.solutions, tr("Solutions")),
            (self.changes, tr("Changes")),
            (scrolling(self.plans), tr("Plans")),
            (scrolling(self.week), tr("Week")),
            (scrolling(self.timetable), tr("Times")),
            (self.access, tr("Access")),
        ):
            self.tabs.addTab(page, title)
        self.message = Messages({tr(DECLARED[name].label): name for name in self.data.questions.settings})
        self.progress, self.stop = QProgressBar(), QPushButton(tr("Stop"))
        self._question: UnclearError | None = None
        self._warnings: list[str] = []
        people = {
            "reviewed_people": self.today.people,
            "people": self.access.people,
            "destinations": self.access.destinations,
        }
        self._project = ProjectState(session, self.data, self.present.map, people)
        self._lay_out()
        self._fit_tools()
        self._connect()
        self._study_changed()
        self._working_changed(False)
        self._project.read()
        self._compiling = compile_ahead(self, self._say)

    def _lay_out(self) -> None:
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
        pages = max(page.minimumSizeHint().width() for page in (self.data.form, self.solutions))
        content.setMinimumWidth(
            max(pages, *(tabs.tabBar().sizeHint().width() + 12 for tabs in (self.tools, self.tabs)), 340) + 40
        )
        self.setWidget(content)

    def _use_the_samples_timetable(self) -> None:
        self.data.use_the_samples_timetable()
        self.turn_to(self.data)

    def turn_to(self, page: QWidget) -> None:
        """Takes one of its pages, which may lie in a scroll area."""
        tabs = map(self.tabs.widget, range(self.tabs.count()))
        self.tabs.setCurrentWidget(next(tab for tab in tabs if tab.isAncestorOf(page)))

    def _is_on(self, *pages: QWidget) -> bool:
        return any(map(self.tabs.currentWidget().isAncestorOf, pages))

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
        background.working_changed.connect(self._working_changed)
        background.failed.connect(self._failed)
        background.asked.connect(self._asked)
        self.message.followed.connect(self._follow)
        session.hint.connect(self._hinted)
        session.study_changed.connect(self._study_changed)
        session.shown_changed.connect(self._shown_changed)
        background.said.connect(self._said)
        background.succeeded.connect(self._succeeded)

    def release(self) -> None:
        """Lets go of QGIS before the plugin unloads."""
        self._project.release()
        QgsProject.instance().layersAdded.disconnect(self.data.guess_layers)
        self.data.close_dialogs()
        self.session.close()
        self._compiling.abandon()
        self.access.release()
        self.maps.release()

    def _say(self, *texts: str) -> None:
        self._question = None
        self.message.say(texts)

    def _hinted(self, text: str) -> None:
        """One that comes as some work ends goes before that work's warnings."""
        if self.session.background.busy:
            self._say(text)
        else:
            self._say(text, *self._warnings)
            self._warnings.clear()

    def _asked(self, question: UnclearError) -> None:
        if question.setting not in self.data.questions.settings or self._is_on(self.access, self.today):
            return
        if question.setting not in self.data.numbers:
            self.message.say([question.plain], question.setting)
        self._question = question
        self._follow(question.setting)

    def _follow(self, setting: str) -> None:
        self.turn_to(self.data)
        question, data = self._question, self.data
        data.guarded(lambda: data.questions.ask(setting) if question is None else data.answer(question))()

    def _failed(self, text: str) -> None:
        self._say(text)
        if not self.session.background.busy:
            self._warnings.clear()
        if self.session.opened is None and not self._is_on(self.today):
            self.turn_to(self.data)

    def _advanced(self, share: float, activity: str) -> None:
        self.progress.setValue(round(100 * share))
        if activity:
            self.progress.setFormat(activity)

    def _working_changed(self, working: bool) -> None:
        for widget in (self.progress, self.stop):
            widget.setVisible(working)

    def _busy_changed(self, busy: bool) -> None:
        if busy and (self._question is not None or not self.session.opened):
            self._say("")

    def _study_changed(self) -> None:
        opened = self.session.opened
        for page in (self.tools, self.changes, self.week, self.access):
            page.setEnabled(opened is not None)
        if opened is None and not self._is_on(self.today):
            self.turn_to(self.data)
        elif opened is not None and not self._is_on(self.plans):
            self.turn_to(self.plans if opened.study.proposed else self.solutions)
        self._say("")
        if opened is None:
            self._warnings.clear()
        else:
            self.maps.show_inputs(opened.study)
            self.solutions.chart.setFocus()
            QTimer.singleShot(0, self.maps.bring_into_view)  # An empty project first takes its CRS from the layers.

    def _shown_changed(self) -> None:
        self.maps.show_network()
        if not self._is_on(self.plans, self.today):
            self._say(*breach_sentences(self.session.shown.solution.broken))

    def _said(self, text: str, warning: bool) -> None:
        if warning:
            self._warnings.append(text)

    def _succeeded(self) -> None:
        """The log has the work's warnings too, but among much else, and out of sight of the solutions."""
        warnings, self._warnings = self._warnings, []
        if warnings:
            on_show = self.session.opened is not None and self._is_on(self.solutions)
            self._say(*(breach_sentences(self.session.shown.solution.broken) if on_show else ()), *warnings)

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

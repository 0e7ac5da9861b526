"""The open study, and the network on show with its history of edits."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.PyQt.QtCore import QObject, pyqtSignal

from ..qgis_bridge.geopackage import read_study_tables, write_geopackage
from ..qgis_bridge.tables import table_of
from ..qgis_bridge.worker import run_engine
from ..tndp_core.errors import TndpError
from ..tndp_core.language import tr
from ..tndp_core.model.solution import Solution
from ..tndp_core.progress import Progress
from .background import Background

if TYPE_CHECKING:
    from ..tndp_core.assignment.fewest_transfers.evaluator import Evaluator
    from ..tndp_core.prepare.zones.zone_paths import ZonePaths
    from ..tndp_core.study.scenario import Scenario
    from ..tndp_core.study.study import Study


@dataclass(frozen=True)
class Opened:
    """A study with all that is slow to make, made on the engine's thread."""

    study: Study
    evaluator: Evaluator
    paths: ZonePaths
    today: Solution | None

    @classmethod
    def of(cls, study: Study, progress: Progress) -> Opened:
        from ..tndp_core.prepare.zones.zone_paths import ZonePaths
        from ..tndp_core.report import route_table  # noqa: F401  Imported here, so that the main thread need not wait.
        from ..tndp_core.search.compilation import compile_with_notice
        from ..tndp_core.study import scenario  # noqa: F401

        evaluator = study.evaluator()
        compile_with_notice(
            lambda: evaluator.solution(study.solution.routes), replace(progress, cancelled=bool), quiet=True
        )
        for route in study.solution.routes:
            study.drawing.ways(route)
        return cls(
            study,
            evaluator,
            ZonePaths(study.instance.network),
            evaluator.solution(study.today) if study.today else None,
        )


@dataclass(frozen=True)
class Shown:
    solution: Solution
    scenario: Scenario
    edited: bool
    """False for a solution of the front as it is."""


def write_study_file(path: str, study: Study, progress: Progress) -> None:
    def tables(_: Progress) -> Any:
        from ..tndp_core.study.storage import study_tables

        return {name: table_of(name, frame) for name, frame in study_tables(study).items()}

    write_geopackage(path, run_engine(tables, Progress(cancelled=progress.cancelled)))


class Session(QObject):
    study_changed = pyqtSignal()
    shown_changed = pyqtSignal()
    scenarios_changed = pyqtSignal()
    hint = pyqtSignal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.background = Background(self)
        self.opened: Opened | None = None
        self.path = ""
        self.live_front: list[tuple[float, float]] = []
        """The buses and minutes a trip of a search under way. The engine's thread, which has no signals, fills it."""
        self._history: list[Shown] = []
        self._at = -1

    @property
    def current(self) -> Opened:
        if self.opened is None:
            raise TndpError(tr("No study is open. Design routes, or open a study."))
        return self.opened

    @property
    def shown(self) -> Shown:
        return self._history[self._at]

    def can_step(self, by: int) -> bool:
        return 0 <= self._at + by < len(self._history)

    def step(self, by: int) -> None:
        """Undoes, or with a positive number redoes."""
        if self.can_step(by):
            self._at += by
            self.shown_changed.emit()

    def _push(self, shown: Shown) -> None:
        """Browsing the front leaves one step in the history, so that undo leads back to the last edit."""
        browsing = self._history and not shown.edited and not self.shown.edited and not self.shown.scenario.locked
        self._history[self._at + (not browsing) :] = [shown]
        self._at = len(self._history) - 1
        self.shown_changed.emit()

    def show_solution(self, solution: Solution) -> None:
        from ..tndp_core.study.scenario import Scenario

        self._push(Shown(solution, Scenario.of(solution.routes), edited=False))

    def show_scenario(self, scenario: Scenario, name: str = "") -> None:
        if self._history and scenario.routes == self.shown.scenario.routes and not name:  # Only the locks differ.
            self._history[self._at] = replace(self.shown, scenario=scenario)
            self.shown_changed.emit()
            return
        solution = replace(self.current.evaluator.solution(scenario.routes), name=name or tr("Edited"))
        self._push(Shown(solution, replace(scenario, routes=solution.routes), edited=True))

    def take(self, opened: Opened | None, path: str = "") -> None:
        self.opened, self.path, self._history, self._at = opened, path, [], -1
        self.live_front = []
        self.study_changed.emit()
        self.scenarios_changed.emit()
        if opened is not None:
            self.show_solution(opened.study.solution)

    def close(self) -> None:
        self.background.abandon()
        self.take(None)

    def open(self, path: str, then: Callable[[], None] = lambda: None) -> None:
        def work(progress: Progress) -> Opened:
            tables = read_study_tables(path)

            def read(relay: Progress) -> Opened:
                from ..tndp_core.study.storage import study_from

                return Opened.of(
                    study_from({name: table.frame() for name, table in tables.items()}, Path(path).name, relay), relay
                )

            return run_engine(read, progress)

        def opened(result: Opened) -> None:
            self.take(result, path)
            then()

        self.background.start(tr("Opening the study"), work, opened)

    def save(self, new_path: str = "") -> None:
        study, path = self.current.study, new_path or self.path
        if not self.shown.edited:
            study = replace(study, chosen=self.shown.solution.id)

        def saved(_: None) -> None:
            self.path = path

        self.background.start(tr("Writing the study"), lambda progress: write_study_file(path, study, progress), saved)

    def save_scenario(self, name: str) -> None:
        study, scenario = self.current.study, self.shown.scenario
        self.opened = replace(self.current, study=replace(study, scenarios={**study.scenarios, name: scenario.routes}))
        self.scenarios_changed.emit()
        self.show_scenario(scenario, name)
        self.save()

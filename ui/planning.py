"""Plans and appraises the network on show whenever the dock has nothing else to do."""

from __future__ import annotations

import time
from dataclasses import dataclass
from typing import TYPE_CHECKING

from qgis.PyQt.QtCore import QObject, pyqtSignal

from ..qgis_bridge.worker import run_engine
from ..tndp_core.errors import InputError
from ..tndp_core.language import tr
from ..tndp_core.model.solution import Solution
from ..tndp_core.progress import Progress
from .session import Session
from .timetable_views import TimetableView, timetable_views

if TYPE_CHECKING:
    from ..tndp_core.appraisal.verdict import Resources, Verdict
    from ..tndp_core.study.plan.week import WeekPlan
    from ..tndp_core.study.study import Study

BROWSING_SECONDS = 0.3
"""A network that is on show for less time is not planned, so that stepping through the front stays quick."""


@dataclass(frozen=True)
class WeekTables:
    """A network's week and year, as texts."""

    gain: str
    year: list[list[str]]
    periods: list[str]
    headways: list[list[str]]

    @classmethod
    def of(cls, plan: WeekPlan) -> WeekTables:
        periods = [period.name for period in plan.week.periods]
        return cls(plan.gain_sentence(), plan.year_rows(), periods, plan.headway_rows())


@dataclass(frozen=True)
class Planned:
    """What the pages show of a network's appraisal. It is all worked out, so that showing it takes no time.

    Attributes:
        resources: What the network takes in the hours studied, with the vehicles of the week's peak.
        verdict: Its comparison with today's network, or None if that is not known.
        cautions: Sentences on what gave way to the budget, and on lines that are too full.
        week: Its tables, or None if the study has no periods.
        timetable: What can be shown of its timetable, which is nothing without real departures.
    """

    resources: Resources
    verdict: Verdict | None
    cautions: list[str]
    week: WeekTables | None
    timetable: list[TimetableView]

    @classmethod
    def of(cls, study: Study, solution: Solution, progress: Progress) -> Planned:
        from ..tndp_core.study.plan.dossier import Dossier
        from ..tndp_core.study.plan.proposals import propose

        appraisal = propose(study, solution.routes, progress.part(0, 0.6)).appraisal
        dossier = Dossier(study, solution, progress.part(0.6, 1))
        verdict = appraisal.verdict if study.comparable else None
        week = WeekTables.of(dossier.week) if dossier.week else None
        views = timetable_views(dossier.timetables, progress) if dossier.timetables else []
        return cls(appraisal.proposal.resources(), verdict, dossier.cautions(), week, views)


class Planning(QObject):
    changed = pyqtSignal()
    """The network on show has been planned, or another has taken its place, or its plan no longer holds."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self._outcomes: dict[tuple, Planned | str] = {}
        """Each network's plan, or the reason for which it has none, by its routes."""
        session.study_changed.connect(self._outcomes.clear)
        session.plan_changed.connect(self._start_afresh)
        session.shown_changed.connect(self._shown_changed)
        session.background.busy_changed.connect(self.start)

    @property
    def planned(self) -> Planned | None:
        """The plan of the network on show, or None while it has none."""
        outcome = self._outcome()
        return outcome if isinstance(outcome, Planned) else None

    @property
    def obstacle(self) -> str:
        """The reason for which the network on show cannot be planned, or an empty text."""
        if self._session.opened is not None and self._session.current.study.lacks_its_feed:
            return str(self._session.current.study.feed_question())
        outcome = self._outcome()
        return outcome if isinstance(outcome, str) else ""

    def _outcome(self) -> Planned | str | None:
        return self._outcomes.get(self._session.shown.solution.routes) if self._session.history else None

    def _start_afresh(self) -> None:
        self._outcomes.clear()
        self._shown_changed()

    def _shown_changed(self) -> None:
        self._session.background.drop_spare_work()
        self.start()
        self.changed.emit()

    def start(self, *_: object) -> None:
        """Plans the network on show, unless that is done, under way or impossible, or other work comes first."""
        session = self._session
        if not session.history or session.background.busy or session.background.has_spare_work:
            return
        study = session.current.study
        solution = session.shown.solution
        if solution.routes in self._outcomes or not study.is_planned_as_a_feed:
            return

        def outcome(progress: Progress) -> Planned | str:
            try:
                study.placed(solution.routes)
                return Planned.of(study, solution, progress)
            except InputError as error:
                return str(error)

        def work(progress: Progress) -> Planned | str:
            time.sleep(BROWSING_SECONDS)
            progress.step(0.0, tr("Planning the network on show"))
            return run_engine(outcome, progress)

        def keep(result: Planned | str) -> None:
            self._outcomes[solution.routes] = result
            self.changed.emit()

        session.background.start_spare_work(tr("Planning the network on show"), work, keep)

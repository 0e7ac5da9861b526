"""The network on show in every period, and what a year of that takes."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ..tndp_core.language import number, tr
from ..tndp_core.model.parameters.plan import DayParameters
from ..tndp_core.model.route import route_name
from ..tndp_core.progress import Progress
from .inputs import Source, read_source
from .periods_dialog import PeriodsDialog
from .session import Session
from .widgets import Page, TextTable, text_label


class WeekPage(Page):
    def __init__(self, session: Session, sources: Callable[[dict[str, str]], dict[str, Source]]) -> None:
        """`sources` takes the names of a study's inputs, and gives its `feed` and its `demand` if they are at hand."""
        super().__init__(session)
        self._sources = sources
        self.dialog: PeriodsDialog | None = None
        self.periods = self.button(tr("Periods and rates…"), self._ask)
        self.plan = self.button(tr("Plan the week"), self._plan)
        self.outcome, self.year, self.headways = text_label(), TextTable(), TextTable()
        self.caption = text_label(tr("Minutes between buses"))
        self.add_row(self.periods, self.plan)
        for widget, stretch in ((self.outcome, 0), (self.year, 0), (self.caption, 0), (self.headways, 100)):
            self.column.addWidget(widget, stretch)
        self.column.addStretch(1)
        session.shown_changed.connect(self._clear)
        session.study_changed.connect(lambda: self.dialog.reject() if self.dialog else None)
        self._clear()

    def _clear(self) -> None:
        self.outcome.setText(
            tr("Gives the network on show its headways in each period, and counts a year's buses, hours and cost.")
        )
        for widget in (self.year, self.caption, self.headways):
            widget.hide()

    def _ask(self) -> None:
        from ..tndp_core.study.plan.periods import usual_periods

        week, summary = self.session.current.study.week, self.session.current.study.summary
        usual = usual_periods()
        if "feed" in summary.get("inputs", {}) or summary.get("parameters", {}).get("time_window"):
            usual = [replace(period, demand=None) for period in usual]
        dialog = self.dialog = PeriodsDialog(
            self, week.periods if week else usual, vars(week.parameters) if week else {}
        )
        dialog.accepted.connect(self.guarded(lambda: self._read(DayParameters(**dialog.answer))))
        dialog.open()

    def _plan(self) -> None:
        from ..tndp_core.study.plan.week import plan_week

        study, solution = self.session.current.study, self.session.shown.solution
        if study.week is None:
            self._read(DayParameters())
            return

        def planned(progress: Progress) -> Any:
            plan = plan_week(study, solution.routes, progress)
            for caution in plan.cautions:
                progress.warn(caution)
            return plan

        self.session.run(tr("Setting the headways of each period"), planned, lambda plan: self._show(plan, solution))

    def _read(self, parameters: DayParameters) -> None:
        inputs = self.session.current.study.summary.get("inputs", {})
        sources = self._sources(inputs)

        def with_a_week(study: Any, progress: Progress) -> Any:
            from ..tndp_core.study.plan.periods import with_periods

            if "feed" in inputs and "feed" not in sources and study.week is None:
                progress.warn(
                    tr("Choose {file} on the Data page, for today's service in each period.", file=inputs["feed"])
                )
            feed, demand = (read_source(sources.get(role), progress) for role in ("feed", "demand"))
            return with_periods(study, parameters, feed=feed, demand=demand, progress=progress)

        self.session.update(tr("Reading the periods"), with_a_week, self._plan)

    def _show(self, plan: Any, solution: Any) -> None:
        from ..tndp_core.report.chapters import year_rows

        if self.session.shown.solution is not solution:
            return
        self.outcome.setText(tr("The report and the exported feed now cover every period."))
        self.year.fill(["", tr("Today"), tr("Proposal")], year_rows(plan))
        self.year.fit_its_rows()
        rows = [
            [
                route_name(route, place),
                *(number(60 / frequency, ".3g") if frequency else "–" for frequency in frequencies),
            ]
            for place, (route, frequencies) in enumerate(zip(plan.routes, plan.frequencies.T.tolist()), 1)
        ]
        self.headways.fill([tr("Route"), *(period.name.replace(" ", "\n", 1) for period in plan.week.periods)], rows)
        for table in (self.year, self.headways):
            table.resizeColumnsToContents()
        for widget in (self.year, self.caption, self.headways):
            widget.show()

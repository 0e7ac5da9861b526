"""The plans that a board asks for: a cut, growth and someone else's feed, side by side. It also takes counts."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

from qgis.PyQt.QtWidgets import QComboBox, QLabel, QSizePolicy

from ..qgis_bridge.styles import STYLES
from ..qgis_bridge.worker import run_engine
from ..tndp_core.language import tr
from ..tndp_core.model.parameters.plan import CountParameters, DayParameters, ProposalParameters, SpendingParameters
from ..tndp_core.progress import Progress
from .access_page import AccessPage
from .data_page import DataPage
from .feed_request import with_its_feed
from .form_dialog import FormDialog
from .map_layers import MapLayers
from .plan_dialogs import RATES, CountsDialog, ProposalDialog, SpendingDialog
from .plan_views import Judged
from .saving import save_file, save_report
from .session import Session
from .views import ViewBox
from .widgets import Page, narrow, text_label

Change = Callable[[Any, Progress], Any]
"""Takes a study on the engine's thread, and returns it changed."""


class PlansPage(Page):
    def __init__(self, session: Session, maps: MapLayers, data: DataPage, access: AccessPage) -> None:
        super().__init__(session)
        self._maps = maps
        self._data = data
        self._access = access
        self._judged: dict[str, Judged | None] = {}
        """By the plan's name, which is empty for the network on show. One that is under way or has failed is None."""
        self._spending: dict[str, Any] = {"bus_hours_change": -10.0}
        self.dialog: FormDialog | None = None
        self.spend = self.button(tr("Save or spend…"), lambda: self._with_a_study(self._ask_about_spending))
        self.propose = self.button(tr("Someone else's plan…"), lambda: self._with_a_study(self._ask_for_a_feed))
        self.count = self.button(tr("Check against counts…"), lambda: self._with_a_study(self._ask_for_counts))
        self.protected = self.button(
            tr("Protected lines…"), lambda: self._with_a_study(lambda: data.protection.ask_for_the_open_study(self))
        )
        self.about = text_label(
            tr(
                "Finds the cut that harms least or the growth that gains most, and scores other people's feeds. It "
                "needs the streets, the demand and today's feed of the Data page, and no search."
            )
        )
        self.plan = narrow(QComboBox())
        self.remove = self.button(tr("Remove"), self._remove)
        self.remove.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.views = ViewBox()
        self.pdf = self.button(tr("PDF…"), lambda: self._save_report(".pdf"))
        self.report = self.button(tr("Report…"), lambda: self._save_report(".html"))
        self.export = self.button(tr("Export GTFS…"), self._export)
        self.add_row(self.spend, self.propose)
        self.add_row(self.count, self.protected)
        self.column.addWidget(self.about)
        self.add_row(QLabel(tr("Plan")), self.plan, self.remove)
        self.add_row(self.pdf, self.report, self.export)
        self.column.addWidget(self.views, 1)
        self.plan.activated.connect(self.guarded(self._chosen))
        session.study_changed.connect(self._study_changed)
        session.plan_changed.connect(self._list_plans)
        session.shown_changed.connect(self._list_plans)
        session.background.busy_changed.connect(self._busy_changed)
        self._list_plans()

    @property
    def _name(self) -> str:
        return str(self.plan.currentData() or "")

    @property
    def judged(self) -> Judged | None:
        """The plan on show, once it has been measured."""
        return self._judged.get(self._name)

    def showEvent(self, _: Any) -> None:
        self._show()

    def hideEvent(self, event: Any) -> None:
        if not event.spontaneous():
            self._show_map()

    def _study_changed(self) -> None:
        if self.dialog is not None:
            self.dialog.reject()
        self.plan.clear()
        self._list_plans()

    def _list_plans(self) -> None:
        """The network on show stands in every table of plans, so all are measured again when it changes."""
        self._judged = {}
        study = self.session.opened.study if self.session.history and self.session.opened else None
        chosen = self._name if self.plan.count() else study.proposed if study else ""
        self.plan.clear()
        if study is not None:
            self.plan.addItem(tr("The network on show"), "")
            for name in study.plans:
                self.plan.addItem(name, name)
            self.plan.setCurrentIndex(max(self.plan.findData(chosen), 0))
        self._show()

    def _chosen(self) -> None:
        self._judged = {name: judged for name, judged in self._judged.items() if judged is not None}
        self._show()

    def _busy_changed(self, busy: bool) -> None:
        for button in (self.spend, self.propose, self.count, self.protected):
            button.setEnabled(not busy)
        if not busy and self._name not in self._judged:
            self._show()

    def _show(self) -> None:
        judged = self.judged or Judged()
        self.about.setVisible(not judged.views)
        self.plan.setEnabled(self.plan.count() > 0)
        self.remove.setEnabled(bool(self._name))
        for button in (self.pdf, self.report, self.export):
            button.setVisible(bool(judged.figures))
        self.views.offer(judged.views, judged.figures)
        self._show_map()
        if self.isVisible() and self.plan.count() and not (self._name in self._judged or self.session.background.busy):
            self._judge()

    def _show_map(self) -> None:
        for role in ("service_changes", "stops_left"):
            self._maps.remove_overlay(role)
        for table in self.judged.layers if self.judged and self.isVisible() else ():
            self._maps.put_table(table.name, table, STYLES[table.name])
        self._maps.fade_the_network()

    def _dossier(self) -> Callable[[Progress], Any]:
        """Returns what makes the dossier of the plan on show, on the engine's thread."""
        study = self.session.current.study
        solution = self.session.shown.solution
        name = self._name

        def dossier(progress: Progress) -> Any:
            from ..tndp_core.study.plan.dossier import Dossier

            return Dossier(study, solution, progress, name)

        return dossier

    def _judge(self) -> None:
        judged = self._judged
        name = self._name
        dossier = self._dossier()
        judged[name] = None

        def keep(result: Judged) -> None:
            judged[name] = result
            self._show()

        self.session.run(
            tr("Measuring the plans"), lambda progress: Judged.of(dossier(progress.part(0, 0.9)), progress), keep
        )

    def _with_a_study(self, action: Callable[[], None]) -> None:
        """With no study open, it first makes one of today's network from the Data page."""
        if self.session.opened is None:
            self._data.use_todays_network(self.guarded(action))
        else:
            with_its_feed(self, action)

    def _for_the_paper(self) -> dict[str, Any]:
        week = self.session.current.week
        town = self.session.current.study.summary.get("town") or self._data.town
        return (dict(vars(week.parameters)) if week else {}) | {"town": town}

    def _ask(self, dialog: FormDialog, then: Callable[[dict[str, Any]], None]) -> None:
        self.dialog = dialog
        dialog.accepted.connect(self.guarded(lambda: then(dialog.answer)))
        dialog.open()

    def _ask_about_spending(self) -> None:
        self._ask(SpendingDialog(self, self._spending | self._for_the_paper()), self._save_or_spend)

    def _ask_for_a_feed(self) -> None:
        self._ask(ProposalDialog(self, self._for_the_paper()), self._score)

    def _ask_for_counts(self) -> None:
        counts = self.session.current.study.counts
        values = {"counts_hours": counts.hours, "fit_counts": bool(counts.factors)} if counts else {}
        self._ask(CountsDialog(self, values, counts.source if counts else ""), self._check_counts)

    def _add_plan(self, activity: str, answer: dict[str, Any], change: Change) -> None:
        """The study first gets the dialog's rates and town, and the people that have been chosen if it has none."""
        rates = DayParameters.of(self._for_the_paper() | {name: answer[name] for name in RATES})
        with_people = self._access.adding_people()

        def changed(study: Any, progress: Progress) -> Any:
            from ..tndp_core.study.plan.periods import with_rates

            study = with_rates(study.named(answer["town"]), rates, progress.part(0, 0.02))
            return change(with_people(study, progress.part(0.02, 0.05)), progress.part(0.05, 1))

        def show() -> None:
            self.views.prefer(tr("Summary"))
            self.plan.setCurrentIndex(self.plan.findData(self.session.current.study.proposed))
            self._show()

        self.session.update(activity, changed, show)

    def _save_or_spend(self, answer: dict[str, Any]) -> None:
        self._spending = answer
        shown = self.session.shown

        def with_the_plan(study: Any, progress: Progress) -> Any:
            from ..tndp_core.study.plan.spending import save_or_spend

            return save_or_spend(
                study.showing(None if shown.edited else shown.solution.id),
                SpendingParameters.of(answer),
                max_changes=answer["max_changes"],
                from_today=answer["from_today"] or shown.edited,
                progress=progress,
            )

        self._add_plan(tr("Save or spend"), answer, with_the_plan)

    def _score(self, answer: dict[str, Any]) -> None:
        def with_the_plan(study: Any, progress: Progress) -> Any:
            from ..tndp_core.study.plan.named_plans import with_proposal

            parameters = ProposalParameters.of(answer)
            return with_proposal(study, answer["file"], parameters, name=answer["plan"] or "", progress=progress)

        self._add_plan(tr("Reading the proposal"), answer, with_the_plan)

    def _check_counts(self, answer: dict[str, Any]) -> None:
        def counted(study: Any, progress: Progress) -> Any:
            from ..tndp_core.study.plan.counted import with_counts

            return with_counts(study, answer["file"] or None, CountParameters.of(answer), progress)

        self.views.prefer(tr("The model against the counts"))
        self.session.update(tr("Setting the model against the counts"), counted)

    def _remove(self) -> None:
        name = self._name
        self.session.update(tr("Writing the study"), lambda study, _: study.without_plan(name))

    def _suggested(self, suffix: str) -> Path:
        name = "".join(letter for letter in self._name if letter not in '\\/:*?"<>|')
        return Path(self.session.path).with_name((name or Path(self.session.path).stem) + suffix)

    def _save_report(self, suffix: str) -> None:
        from ..tndp_core.report.page import dossier_html, paper_html

        dossier = self._dossier()
        html = paper_html if suffix == ".pdf" else dossier_html
        save_report(self, tr("Report…"), self._suggested(suffix), lambda progress: html(dossier(progress)))

    def _export(self) -> None:
        from ..tndp_core.study.gtfs_export import export_study

        study = self.session.current.study.with_same_networks(proposed=self._name)
        routes = None if self._name else self.session.shown.solution.routes

        def write(path: str, progress: Progress) -> None:
            run_engine(lambda relay: export_study(path, study, routes, progress=relay), progress)

        save_file(self, tr("Export GTFS…"), self._suggested(".zip"), write)

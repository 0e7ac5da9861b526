"""From a designed study to a plan: its changes, its periods, its access, and the files that hand it on."""

from __future__ import annotations

import json
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from ..errors import InputError
from ..formats.files import replacing_all
from ..formats.fronts import front_text
from ..formats.tables.people import read_destinations, read_residents
from ..language import tr
from ..model.parameters.design import Parameters
from ..model.parameters.lines import TimetableParameters
from ..model.parameters.plan import (
    AccessParameters,
    ChangeParameters,
    ConnectionParameters,
    DayParameters,
    ProtectionParameters,
)
from ..progress import Progress
from ..report.page import dossier_html
from ..study.folders import read_study
from ..study.gtfs_export import check_timetable, export_study
from ..study.plan.access import with_people
from ..study.plan.changes import find_changes, judge_changes
from ..study.plan.dossier import Dossier
from ..study.plan.hubs import with_hubs
from ..study.plan.periods import check_day, with_periods
from ..study.plan.retiming import retime
from ..study.protection import with_protection
from ..study.study import Study
from ..study.todays_feed import with_feed
from .out_folder import OutFolder, with_its_folder


def check_plan(arguments: Namespace) -> None:
    """A mistake should show before the wait."""
    given = vars(arguments)
    check_day(DayParameters.of(given))
    connections = ConnectionParameters.of(given)
    if connections.retime and ChangeParameters.of(given) != ChangeParameters():
        text = tr(
            "{option} keeps every route and trip. Leave it out, or the options of a few changes.",
            option=connections.label("retime"),
        )
        raise InputError(text)
    ChangeParameters.of(given)
    if arguments.destinations and not arguments.people:
        raise InputError(tr("Give --people with --destinations."))
    if arguments.people:
        read_residents(arguments.people, AccessParameters.of(given))
        read_destinations(
            arguments.destinations or arguments.people,
            AccessParameters.of(given),
            own_layer=bool(arguments.destinations),
        )


def with_the_lines_and_hubs(study: Study, arguments: Namespace) -> Study:
    """A flag that is not given leaves the study's own choice."""
    given = {name: value for name, value in vars(arguments).items() if name in ProtectionParameters.declared()}
    study = with_hubs(study, arguments.hubs) if "hubs" in arguments else study
    return with_protection(study, replace(study.protection, **given)) if given else study


def with_the_week(study: Study, arguments: Namespace, progress: Progress) -> Study:
    """Returns the study with the periods, rates and budget that the flags give. With a feed it always gets periods."""
    given = vars(arguments)
    day = {name: given[name] for name in DayParameters.declared() if name in given}
    by_default = (
        study.feed is not None and study.designed.parameters.door_to_door and (study.week is None or arguments.od)
    )
    if not (day or by_default):
        return study
    earlier = vars(study.week.parameters) if study.week else {}
    if day.keys() & {"yearly_budget", "yearly_bus_hours"}:
        earlier = earlier | {"yearly_budget": None, "yearly_bus_hours": None}
    parameters = DayParameters.of(earlier | day)
    return with_periods(study, parameters, demand=arguments.od, factors=arguments.factors, progress=progress)


def with_the_people(study: Study, arguments: Namespace, progress: Progress) -> Study:
    if not arguments.people:
        return study
    access = AccessParameters.of(vars(arguments))
    crs = vars(arguments).get("coordinates_crs")
    return with_people(study, arguments.people, arguments.destinations, access, coordinates_crs=crs, progress=progress)


def write_plan(out: Path, study: Study, export: TimetableParameters, progress: Progress) -> None:
    """All but the study itself."""
    dossier = Dossier(study, study.solution, progress)
    texts = {"front.json": front_text(study.designed), "report.html": dossier_html(dossier)}
    if study.comparable:
        texts["comparison.json"] = json.dumps(dossier.as_dict(), indent=2)
    with replacing_all([out / name for name in texts]) as drafts:
        for draft, text in zip(drafts, texts.values()):
            draft.write_bytes(text.encode())
        if (export.timezone or study.feed) and not study.lacks_its_feed:
            export_study(out / "proposal.zip", study, study.solution.routes, export, progress, week=dossier.week)
    said = [step.line() for step in dossier.steps]
    said += [shift.text() for shift in dossier.timetables.shifts] if dossier.timetables and not dossier.changed else []
    said += [study.verdict().sentence(), dossier.share_sentence()] if study.comparable else []
    said += [dossier.week.gain_sentence(), dossier.week.sentence()] if dossier.week else []
    for line in filter(None, [*said, *(dossier.access.lines() if dossier.access else ())]):
        progress.inform(line)
    for caution in dossier.cautions() if study.has_a_week else ():
        progress.warn(caution)
    progress.inform(
        tr("Open {report} in a browser, or {study} in QGIS.", report=out / "report.html", study=out / "study.gpkg")
    )


@with_its_folder
def plan(arguments: Namespace, progress: Progress, folder: OutFolder) -> None:
    given, out = vars(arguments), Path(arguments.out)
    check_plan(arguments)
    study, export = read_study(arguments.study, progress), TimetableParameters.of(given)
    export = replace(export, timezone=export.timezone or study.summary.get("timezone"))
    if export.timezone:
        check_timetable(export)
    study = replace(study, chosen=arguments.solution or study.chosen).named(given.get("town"))
    if arguments.feed:
        study = with_feed(study, arguments.feed, progress)
    study = with_the_week(with_the_lines_and_hubs(study, arguments), arguments, progress.part(0, 0.1))
    study = with_the_people(study, arguments, progress.part(0.1, 0.2))
    if arguments.accept or arguments.reject or given.keys() & ChangeParameters.declared():
        study = judge_changes(study, accept=arguments.accept, reject=arguments.reject)
        limits = ChangeParameters.of(study.summary.get("change_parameters", {}) | given)
        study = find_changes(study, limits, Parameters.of(given), progress=progress.part(0.2, 1))
    if given.get("retime"):
        study = retime(study, Parameters.of(given), progress=progress.part(0.2, 1))
    folder.save_study(study)
    write_plan(out, study, export, replace(progress, cancelled=bool))

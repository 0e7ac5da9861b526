"""The main job in one step: from streets, demand and a feed to a proposal and what it gains."""

from __future__ import annotations

import json
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from ..errors import InputError
from ..formats.files import check_writable, replacing_all
from ..formats.fronts import front_text
from ..formats.gtfs.feed import is_feed
from ..formats.gtfs.service import read_timetable
from ..language import tr
from ..model.parameters.lines import FeedParameters, LineParameters, TimetableParameters
from ..progress import Progress
from ..report.page import report_html
from ..search.checkpoint import checkpoint_beside, discard_checkpoint
from ..study import design as designing
from ..study.folders import write_study
from ..study.gtfs_export import check_timetable, export_gtfs
from ..study.preparation import with_timetable
from ..study.study import Study
from .data_commands import prepared, with_drawn_lines
from .options import search_parameters
from .saving import write_found
from .search_commands import search_inputs


def design(arguments: Namespace, progress: Progress) -> None:
    given, out = vars(arguments), Path(arguments.out)
    if arguments.feed and arguments.lines:
        raise InputError(tr("Give today's lines once: either as a GTFS feed or as a layer."))
    feed = arguments.feed or (arguments.lines if arguments.lines and is_feed(arguments.lines) else None)
    service, matching, export = FeedParameters.of(given), LineParameters.of(given), TimetableParameters.of(given)
    # A mistake should show before the wait.
    search_parameters(arguments)
    timetable = read_timetable(feed, service) if feed else None
    export = replace(export, timezone=export.timezone or (timetable.timezone if timetable else None))
    if timetable or export.timezone:
        check_timetable(export)
    check_writable(out / "study.gpkg")

    study = prepared(arguments, arguments.stops or feed, progress.part(0, 0.1))
    if timetable:
        study = with_timetable(study, timetable, service, matching, progress.part(0.1, 0.2))[0]
    elif arguments.lines:
        study = with_drawn_lines(study, arguments.lines, matching, progress)
    parameters, kept, start = search_inputs(arguments, study.instance, lambda: study.map, progress)
    checkpoint = checkpoint_beside(out / "front.json")
    study = designing.design(
        study, parameters, kept=kept, start=start, progress=progress.part(0.2, 1), checkpoint=checkpoint
    )
    write_found(out / "study.gpkg", lambda path: write_study(path, study, progress=progress))
    _write_the_rest(out, study, export, replace(progress, cancelled=bool))
    discard_checkpoint(checkpoint, study.designed)
    progress.inform(
        tr("Open {report} in a browser, or {study} in QGIS.", report=out / "report.html", study=out / "study.gpkg")
    )


def _write_the_rest(out: Path, study: Study, export: TimetableParameters, progress: Progress) -> None:
    texts = {"front.json": front_text(study.designed), "report.html": report_html(study)}
    if study.today:
        texts["comparison.json"] = json.dumps({**study.verdict().as_dict(), "solution": study.solution.id}, indent=2)
    with replacing_all([out / name for name in texts]) as drafts:
        for draft, text in zip(drafts, texts.values()):
            draft.write_bytes(text.encode())
        if export.timezone:
            routes, stops, estimated = study.solution.routes, study.layers.get("stops"), study.instance.demand.estimated
            export_gtfs(out / "proposal.zip", routes, study.map, stops, export, estimated=estimated, progress=progress)

"""The report: one HTML file with nothing outside it."""

from __future__ import annotations

from ..formats.files import PathLike, write_text
from ..language import language
from ..model.solution import Solution
from ..study.plan.dossier import Dossier
from ..study.study import Study
from . import chapters, timetables
from .appendix import appendix
from .maps import Maps
from .markup import STYLE, tag
from .summary import summary, title_of


def dossier_html(dossier: Dossier) -> str:
    maps = Maps(dossier.study)
    body = tag(
        "body",
        maps.streets(),
        summary(dossier, maps),
        *chapters.networks(dossier, maps),
        *chapters.changes(dossier),
        *timetables.connections(dossier),
        *chapters.losers(dossier, maps),
        *chapters.protected(dossier),
        *chapters.access(dossier),
        *chapters.year(dossier),
        *chapters.trust(dossier),
        *chapters.routes(dossier, maps),
        *timetables.public_timetables(dossier),
        *appendix(dossier),
    )
    head = f'<meta charset="utf-8"><meta name="viewport" content="width=device-width">{tag("title", title_of(dossier))}'
    return f'<!DOCTYPE html>\n<html lang="{language()}"><head>{head}<style>{STYLE}</style></head>{body}</html>\n'


def report_html(study: Study, solution: Solution | None = None) -> str:
    return dossier_html(Dossier(study, solution or study.solution))


def write_report(path: PathLike, study: Study, solution: Solution | None = None) -> None:
    """Writes the report, as one HTML file that needs nothing else.

    Args:
        path: The file.
        study: A study with a front. Its changes, periods and people each get a chapter, and `Study.named` a title.
        solution: One of its front's, or a scenario. By default, the one on show.

    Raises:
        InputError: The study has no front, or the file cannot be written.
    """
    write_text(path, report_html(study, solution))

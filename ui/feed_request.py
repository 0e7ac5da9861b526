"""Asks for today's feed where a study that was saved without it needs it."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

from qgis.PyQt.QtWidgets import QFileDialog

from ..tndp_core.language import tr
from ..tndp_core.progress import Progress
from .widgets import Page

FEED_FILES = "GTFS (*.zip stops.txt)"


def with_its_feed(page: Page, action: Callable[[], object]) -> None:
    """Does the action once the open study holds its feed. Raises InputError if the planner gives none."""
    session = page.session
    study = session.current.study
    if not study.lacks_its_feed:
        action()
        return
    name = study.summary.get("inputs", {}).get("feed", "GTFS")
    title = tr("Choose {file}, the feed that this study was made from", file=name)
    path = QFileDialog.getOpenFileName(page, title, str(Path(session.path).parent), FEED_FILES)[0]
    if not path:
        raise study.feed_question()

    def given(study: Any, progress: Progress) -> Any:
        from ..tndp_core.study.todays_feed import with_feed

        return with_feed(study, path, progress)

    session.update(tr("Reading today's feed"), given, page.guarded(action))

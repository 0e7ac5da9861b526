"""The plugin's folders in the QGIS profile."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path

from qgis.core import QgsApplication


def profile_folder() -> Path:
    return Path(QgsApplication.qgisSettingsDirPath(), "tndp")


def studies_folder() -> Path:
    """For studies that have no place beside a project, or cannot be written there."""
    return profile_folder() / "studies"


def unfinished_folder() -> Path:
    """Where searches that have no lasting output file save their fronts as they go."""
    folder = profile_folder() / "unfinished"
    with suppress(OSError):  # The search then warns that it cannot save.
        folder.mkdir(parents=True, exist_ok=True)
    return folder

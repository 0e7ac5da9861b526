"""The plugin's folders in the QGIS profile, and the folder in which its file dialogs open."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path

from qgis.core import QgsApplication, QgsProject, QgsSettings

LAST_FOLDER = "tndp/last_folder"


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


def last_folder(otherwise: Path) -> Path:
    """Returns the folder of the last file that the planner chose, if it is still there."""
    folder = QgsSettings().value(LAST_FOLDER, "")
    return Path(folder) if folder and Path(folder).is_dir() else otherwise


def keep_its_folder(path: str) -> str:
    """Takes what a file dialog has returned, and returns it."""
    if path:
        QgsSettings().setValue(LAST_FOLDER, str(Path(path).parent))
    return path


def project_folder() -> Path:
    """Beside the project if it is saved, else in the QGIS profile."""
    return Path(QgsProject.instance().homePath() or studies_folder())

"""Shows which Python packages are there, installs the missing ones with the user's consent, and switches compiling."""

from __future__ import annotations

from qgis.core import QgsSettings
from qgis.PyQt.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QProgressBar, QVBoxLayout, QWidget

from ..qgis_bridge.installer import install
from ..qgis_bridge.packages import (
    COMPILE_SETTING,
    FOR_SPEED,
    REQUIRED,
    advice,
    compiling,
    installed_version,
    lacking,
    packages_folder,
)
from ..tndp_core.language import tr
from .background import Background
from .widgets import TextTable, text_label


class PackagesDialog(QDialog):
    def __init__(self, parent: QWidget | None) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Python packages"))
        self.background = Background(self)
        self.table, self.status, self.progress = TextTable(), text_label(), QProgressBar()
        self.progress.setRange(0, 0)
        self.compile = QCheckBox(tr("Compile the search with numba (takes effect when QGIS restarts)"))
        self.compile.setChecked(compiling())
        self.compile.toggled.connect(lambda on: QgsSettings().setValue(COMPILE_SETTING, on))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.install = buttons.addButton(tr("Download and install"), QDialogButtonBox.ButtonRole.ActionRole)
        self.install.clicked.connect(self._install)
        buttons.rejected.connect(self.reject)
        self.rejected.connect(self.background.abandon)
        self.background.failed.connect(self._show)
        column = QVBoxLayout(self)
        for widget in (self.table, self.status, self.progress, self.compile, buttons):
            column.addWidget(widget)
        self.resize(560, 420)
        self._show()

    def _show(self, news: str = "") -> None:
        wanted = REQUIRED | FOR_SPEED
        missing = lacking(wanted)
        rows = [
            [name, least, installed_version(name) or "–", tr("missing") if name in missing else tr("ready")]
            for name, least in wanted.items()
        ]
        self.table.fill([tr("Package"), tr("Needed"), tr("Found"), ""], rows)
        offer = tr(
            "Download and install fetches them from the Python Package Index into {folder}, and changes nothing else.",
            folder=packages_folder(),
        )
        if lacking(REQUIRED):
            state = f"{advice(lacking(REQUIRED))}\n\n{offer}"
        else:
            state = (
                tr("The plugin works without numba, but searches far more slowly.") + f"\n\n{offer}"
                if missing
                else tr("Everything is installed.")
            )
        self.status.setText(news or state)
        self.install.setEnabled(bool(missing))
        self.progress.hide()

    def _install(self) -> None:
        missing = lacking(REQUIRED | FOR_SPEED)
        self.install.setEnabled(False)
        self.progress.show()
        self.background.start(
            tr("Installing Python packages"),
            lambda progress: install(missing, progress.cancelled),
            lambda pins: self._show(
                tr("Installed {packages}. Restart QGIS to use them.", packages=", ".join(pins) or "-")
            ),
        )

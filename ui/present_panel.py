"""Switches maps, and writes the report, the spreadsheet and a copy of the study."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import QComboBox, QFileDialog, QLabel

from .. import tndp_core
from ..qgis_bridge.styles import STYLES
from ..qgis_bridge.worker import run_engine
from ..tndp_core.language import tr
from .map_layers import MAPS, MapLayers
from .session import Session
from .widgets import Page, narrow


class PresentPanel(Page):
    def __init__(self, session: Session, maps: MapLayers) -> None:
        super().__init__(session)
        self._maps = maps
        self.map = narrow(QComboBox())
        self.map.addItems([STYLES[name].title() for name in MAPS])
        self.map.currentIndexChanged.connect(self.guarded(self._switch_map))
        self.report = self.button(
            tr("Report…"), lambda: self._write(tr("Report…"), "HTML (*.html)", ".html", tndp_core.write_report)
        )
        self.spreadsheet = self.button(
            tr("Routes' table…"),
            lambda: self._write(tr("Routes' table…"), "Excel (*.xlsx)", ".xlsx", tndp_core.write_route_table),
        )
        self.save_as = self.button(tr("Save the study as…"), self._save_as)
        self.add_row(QLabel(tr("Map")), self.map)
        self.add_row(self.report, self.spreadsheet)
        self.add_row(self.save_as)
        self.column.addStretch()

    def _switch_map(self) -> None:
        self._maps.map = MAPS[self.map.currentIndex()]
        self._maps.show_network()

    def _ask_path(self, title: str, kinds: str, suffix: str) -> str:
        path = QFileDialog.getSaveFileName(self, title, str(Path(self.session.path).with_suffix(suffix)), kinds)[0]
        return path if not path or path.lower().endswith(suffix) else path + suffix

    def _write(self, title: str, kinds: str, suffix: str, write: Callable[[str, Any, Any], None]) -> None:
        study, solution = self.session.current.study, self.session.shown.solution
        if path := self._ask_path(title, kinds, suffix):
            self.session.background.start(
                tr("Writing {layer}", layer=Path(path).name),
                lambda progress: run_engine(lambda _: write(path, study, solution), progress),
                lambda _: QDesktopServices.openUrl(QUrl.fromLocalFile(path)),
            )

    def _save_as(self) -> None:
        if path := self._ask_path(tr("Save the study as…"), "GeoPackage (*.gpkg)", ".gpkg"):
            self.session.save_as(path)

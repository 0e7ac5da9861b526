"""Keeps the map in step with the dock.

Its layers live in memory and are filled from the study, so that the GeoPackage is never held open (Windows could not
replace it then) and a layer that the user removed simply comes back.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsGeometry,
    QgsProject,
    QgsRectangle,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.gui import QgsMapCanvas, QgsRubberBand
from qgis.PyQt.QtGui import QColor

from ..qgis_bridge.layers import add_features, memory_layer
from ..qgis_bridge.styles import STYLES, Style, apply_style, street_symbol
from ..qgis_bridge.tables import Table, table_of
from ..tndp_core.language import tr
from .session import Session

ROLE = "tndp/role"
MAPS = ("routes", "frequency", "flow", "load", "desire", "transfers", "unserved")
OVERLAYS = ("change", "access", "reach", "review", "service_changes")


class MapLayers:
    def __init__(self, canvas: QgsMapCanvas, session: Session) -> None:
        self._canvas, self._session = canvas, session
        self.map = MAPS[0]
        self._highlight = QgsRubberBand(canvas, QgsWkbTypes.GeometryType.LineGeometry)
        self._highlight.setColor(QColor(255, 214, 0, 120))
        self._highlight.setWidth(9)

    def layer(self, role: str) -> QgsVectorLayer | None:
        return next(
            (layer for layer in QgsProject.instance().mapLayers().values() if layer.customProperty(ROLE) == role), None
        )

    def put(
        self, role: str, table_name: str, frame: Any, style: str, *, visible: bool = True, on_top: bool = True
    ) -> QgsVectorLayer:
        return self.put_table(role, table_of(table_name, frame), STYLES[style], visible=visible, on_top=on_top)

    def put_table(
        self, role: str, table: Table, style: Style, *, visible: bool = True, on_top: bool = True
    ) -> QgsVectorLayer:
        project, layer = QgsProject.instance(), self.layer(role)
        title = style.title() if role != "today" else tr("Today's lines")
        title = (
            tr("{title} (estimated demand)", title=title)
            if "estimated" in table.fields and any(table.column("estimated")[:1])
            else title
        )
        if (
            layer is not None
            and not layer.isEditable()
            and layer.fields().names() == list(table.fields)
            and layer.crs() == QgsCoordinateReferenceSystem(table.crs)
        ):
            layer.dataProvider().truncate()
            add_features(table, layer.dataProvider(), title)
            layer.updateExtents()
            layer.setName(title)
        else:
            self.remove(role)
            layer = memory_layer(table, title)
            layer.setCustomProperty(ROLE, role)
            layer.setCustomProperty("skipMemoryLayersCheck", 1)
            layer.setReadOnly(True)
            root = project.layerTreeRoot()
            group = root.findGroup(tr("Bus network")) or root.insertGroup(0, tr("Bus network"))
            node = group.insertLayer(0 if on_top else -1, project.addMapLayer(layer, False))
            node.setItemVisibilityChecked(visible)
            node.setExpanded(visible)
            group.setExpanded(False)  # The panel shows it shut, and hears only of changes.
            group.setExpanded(True)
        apply_style(layer, style)
        return layer

    def put_overlay(self, role: str, table_name: str, frame: Any) -> QgsVectorLayer:
        """A layer in its own style, under which the network fades."""
        layer = self.put(role, table_name, frame, table_name)
        if (node := QgsProject.instance().layerTreeRoot().findLayer(layer)) is not None:
            node.setExpanded(False)  # The panel hears only of changes.
            node.setExpanded(True)
        self.fade_the_network()
        return layer

    def remove_overlay(self, role: str) -> None:
        if self.layer(role) is not None:
            self.remove(role)
            self.fade_the_network()
            self._canvas.refresh()

    def fade_the_network(self) -> None:
        if (network := self.layer("network")) is not None:
            faded = any(self.layer(role) is not None for role in OVERLAYS)
            network.setOpacity(0.15 if faded else 1.0)
            network.setLabelsEnabled(not faded and STYLES[self.map].tables[0] == "routes")
            network.triggerRepaint()

    def remove(self, role: str) -> None:
        if (layer := self.layer(role)) is not None:
            QgsProject.instance().removeMapLayer(layer)

    def show_inputs(self, study: Any) -> None:
        """Fixed lines, and the zones and the problems, which show by themselves only while there are no routes."""
        for name in ("problems", "nodes", "zones"):
            if name in study.layers:
                layer = self.put(name, name, study.layers[name], name, visible=False, on_top=False)
                self.set_visible(layer, study.front is None)
        self.remove("fixed_lines")
        if len(study.layers.get("fixed_lines", ())):
            self.put("fixed_lines", "fixed_lines", study.layers["fixed_lines"], "fixed_lines", on_top=False)

    def keep_own_layers_out_of(self, source: Any) -> None:
        """Takes a SourceBox. The dock's own layers are no input."""
        source.leave_out([layer for layer in QgsProject.instance().mapLayers().values() if layer.customProperty(ROLE)])

    def set_visible(self, layer: QgsVectorLayer | None, visible: bool) -> None:
        if layer is not None and (node := QgsProject.instance().layerTreeRoot().findLayer(layer)) is not None:
            node.setItemVisibilityChecked(visible)

    def show_network(self) -> None:
        opened, style = self._session.current, self.map
        table = "flows" if STYLES[style].tables[0] == "loads" else STYLES[style].tables[0]
        study, solution = opened.study, self._session.shown.solution

        def drawn() -> Any:
            return study.layers[table] if table == "demand" else study.solution_layer(table, solution, opened.evaluator)

        def show(frame: Any) -> None:
            if self.map == style:
                self.put("network", table, frame, style)
                self.fade_the_network()

        self.remove("comparison")
        if table in ("transfers", "unserved"):
            self._session.assign(drawn, show)
        else:
            show(drawn())

    def to_canvas(self) -> QgsCoordinateTransform:
        crs = QgsCoordinateReferenceSystem(f"EPSG:{self._session.current.study.map.crs.to_epsg()}")
        return QgsCoordinateTransform(crs, self._canvas.mapSettings().destinationCrs(), QgsProject.instance())

    def highlight(self, ways: list[Any]) -> None:
        """Marks these ways on the map, and no others."""
        self._highlight.reset(QgsWkbTypes.GeometryType.LineGeometry)
        for way in ways:
            geometry = QgsGeometry.fromWkt(way.line.wkt)
            geometry.transform(self.to_canvas())
            self._highlight.addGeometry(geometry, None)

    def show_streets(self, layer: QgsVectorLayer) -> None:
        """In grey, so that routes and arrows stand out from them."""
        layer.renderer().setSymbol(street_symbol())
        self.zoom_to(layer)

    def bring_into_view(self) -> None:
        """Moves the map to the town, unless some of it is in view."""
        if (nodes := self.layer("nodes")) is not None and not self._canvas.extent().intersects(self._extent(nodes)):
            self.zoom_to(nodes)

    def _extent(self, layer: QgsVectorLayer) -> QgsRectangle:
        return self._canvas.mapSettings().layerExtentToOutputExtent(layer, layer.extent())

    def zoom_to_role(self, role: str, bounds: Sequence[float]) -> None:
        """The bounds are west, south, east and north in the CRS of that role's layer."""
        if (layer := self.layer(role)) is not None:
            self._zoom(self._canvas.mapSettings().layerExtentToOutputExtent(layer, QgsRectangle(*bounds)))

    def zoom_to(self, layer: QgsVectorLayer) -> None:
        self._zoom(self._extent(layer))

    def _zoom(self, extent: QgsRectangle) -> None:
        extent.scale(1.08)
        self._canvas.setExtent(extent)
        self._canvas.refresh()

    def release(self) -> None:
        self._canvas.scene().removeItem(self._highlight)

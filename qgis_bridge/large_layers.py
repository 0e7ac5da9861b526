"""Lets the engine read a part of a QGIS layer, such as the cells round a town in a country's population grid."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from qgis.core import QgsFeature, QgsFeatureRequest, QgsRectangle, QgsWkbTypes

from ..tndp_core.limits import check_feature_count
from ..tndp_core.model.area import LARGE_LAYER, Area
from .layers import filled
from .tables import Table
from .worker import on_calling_thread


def is_large(source: Any) -> bool:
    """Returns whether a layer or a feature source has so many shapes that only those round a town are read."""
    return bool(source.wkbType() != QgsWkbTypes.Type.NoGeometry and source.featureCount() > LARGE_LAYER)


class LayerParts:
    """A map layer whose features are fetched when the engine asks for them. Its methods are for the engine's thread."""

    has_shapes = True

    def __init__(
        self,
        blank: Table,
        size: int,
        features: Callable[[QgsFeatureRequest], Iterable[QgsFeature]],
        cancelled: Callable[[], bool],
    ) -> None:
        """`blank` has the layer's fields and no rows. `features` is called on the thread that started the engine."""
        self.name = blank.name
        self.size = size
        self._blank = blank
        self._features = features
        self._cancelled = cancelled

    def first_features(self, count: int) -> Any:
        """Returns a GeoDataFrame of its first features."""
        return self._frame(lambda: [QgsFeatureRequest().setLimit(count)])

    def features_within(self, area: Area | None) -> Any:
        """Returns a GeoDataFrame of the features that touch an area, or of all features."""
        if area is None:
            check_feature_count(self.name, self.size)
            return self._frame(lambda: [QgsFeatureRequest()])
        boxes = area.boxes(self._blank.crs or area.likely_crs(*self.first_features(100).total_bounds[:2]))
        return self._frame(lambda: [QgsFeatureRequest().setFilterRect(QgsRectangle(*box)) for box in boxes])

    def _frame(self, requests: Callable[[], list[QgsFeatureRequest]]) -> Any:
        table = replace(self._blank, rows=[], shapes=[])

        def fill() -> None:
            for request in requests():
                filled(table, self._features(request), self._cancelled)

        on_calling_thread(fill)
        return table.frame()

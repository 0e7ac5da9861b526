"""Everything that differs between QGIS 3.22 and 4.x."""

from __future__ import annotations

from typing import Any

from qgis.core import Qgis, QgsField, QgsScaleBarSettings, QgsTask, QgsTextFormat
from qgis.PyQt.QtCore import QDate, QDateTime, QMetaType, Qt, QTime, QVariant
from qgis.PyQt.QtGui import QFont

if Qgis.QGIS_VERSION_INT >= 33800:
    _TYPES = {
        bool: QMetaType.Type.Bool,
        int: QMetaType.Type.Int,
        float: QMetaType.Type.Double,
        str: QMetaType.Type.QString,
    }
else:
    _TYPES = {bool: QVariant.Bool, int: QVariant.Int, float: QVariant.Double, str: QVariant.String}

QUIET_TASK = QgsTask.Flag.CanCancel | (
    QgsTask.Flag.Silent if Qgis.QGIS_VERSION_INT >= 32600 else QgsTask.Flag.CanCancel
)


def new_field(name: str, kind: type) -> QgsField:
    return QgsField(name, _TYPES[kind])


def plain_value(value: Any) -> Any:
    """An attribute with nothing of Qt in it. On Qt 5, NULL is a QVariant."""
    if value is None or isinstance(value, (str, int, float)):
        return value
    if isinstance(value, (QDate, QTime, QDateTime)):
        return value.toString(Qt.DateFormat.ISODate) or None
    if isinstance(value, list):
        return [plain_value(item) for item in value]
    if isinstance(value, dict):
        return {key: plain_value(item) for key, item in value.items()}
    return None if isinstance(value, QVariant) else str(value)


def set_label_font(label: Any, size: float, bold: bool) -> None:
    """Of a layout's label."""
    font = QFont()
    font.setPointSizeF(size)
    font.setBold(bold)
    if Qgis.QGIS_VERSION_INT >= 32400:
        label.setTextFormat(QgsTextFormat.fromQFont(font))
    else:
        label.setFont(font)


def fit_to_its_width(bar: Any) -> None:
    """Lets a layout's scale bar choose its own length."""
    if Qgis.QGIS_VERSION_INT >= 34000:
        bar.setSegmentSizeMode(Qgis.ScaleBarSegmentSizeMode.FitWidth)
    else:
        bar.setSegmentSizeMode(QgsScaleBarSettings.SegmentSizeMode.SegmentSizeFitWidth)

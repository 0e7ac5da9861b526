"""Everything that differs between QGIS 3.22 and 4.x."""

from __future__ import annotations

from typing import Any

from qgis.core import Qgis, QgsField, QgsTask
from qgis.PyQt.QtCore import QDate, QDateTime, QMetaType, Qt, QTime, QVariant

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
    return None if isinstance(value, QVariant) else str(value)

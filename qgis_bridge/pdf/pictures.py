"""The report's maps and charts, in the part of SVG that Qt draws."""

from __future__ import annotations

from copy import deepcopy
from xml.etree.ElementTree import Element, tostring

from qgis.PyQt.QtCore import QByteArray, QRectF
from qgis.PyQt.QtGui import QColor, QFont, QFontInfo, QPainter, QPen
from qgis.PyQt.QtSvg import QSvgRenderer

from .blocks import FAMILIES, Block

LABELS = {"mark": {"font-weight": "bold"}, "place": {"font-size": "10", "fill": "#222222"}}
"""What the report's style gives the labels of a map, by their class. Each also gets a white outline."""


class Pictures:
    """Holds the streets that all the maps of one report share."""

    def __init__(self, body: Element) -> None:
        streets = body.find(".//path[@id='streets']")
        self._streets = []
        for course in filter(None, ("" if streets is None else streets.get("d", "")).split("M")):
            xs, ys = zip(*(map(float, point.split(",")) for point in course.split()))
            self._streets.append((course, min(xs), min(ys), max(xs), max(ys)))
        font = QFont(FAMILIES[0])
        font.setFamilies(FAMILIES)
        self._family = QFontInfo(font).family()

    def block(self, svg: Element, width: float) -> Block:
        _, _, own_width, own_height = map(float, svg.attrib["viewBox"].split())
        area = QRectF(0, 0, width, width * own_height / own_width)

        def draw(painter: QPainter) -> None:
            painter.save()
            painter.setClipRect(area)
            QSvgRenderer(QByteArray(self._for_qt(svg, own_width, own_height))).render(painter, area)
            painter.restore()
            if svg.get("class") == "map":
                painter.setPen(QPen(QColor("#cccccc"), 0.7))
                painter.drawRect(area)

        return Block(area.height() + 4, draw)

    def _for_qt(self, svg: Element, width: float, height: float) -> bytes:
        look = {"font-size": "12", "font-family": self._family, "stroke-linejoin": "round", "stroke-linecap": "round"}
        whole = Element("svg", {"xmlns": "http://www.w3.org/2000/svg", "viewBox": svg.attrib["viewBox"], **look})
        for part in map(deepcopy, svg):
            if part.tag == "use":
                part = self._streets_within(part, width, height)
            elif part.tag == "text" and part.get("class") in LABELS:
                part.attrib.update(LABELS[part.attrib.pop("class")])
                outline = deepcopy(part)
                outline.attrib.update({"fill": "white", "stroke": "white", "stroke-width": "3"})
                whole.append(outline)
            whole.append(part)
        return tostring(whole)

    def _streets_within(self, use: Element, width: float, height: float) -> Element:
        """A PDF holds the streets anew for each map, so each gets only those that it shows."""
        transform = use.attrib["transform"]
        scale, _, _, _, left, bottom = map(float, transform.removeprefix("matrix(").removesuffix(")").split())
        west = -left / scale
        north = bottom / scale
        course = "".join(
            f"M{course}"
            for course, least_x, least_y, most_x, most_y in self._streets
            if west <= most_x and least_x <= west + width / scale
            if north - height / scale <= most_y and least_y <= north
        )
        look = {"fill": "none", "stroke": "#dcdcdc", "stroke-width": use.attrib["stroke-width"]}
        return Element("path", {"d": course, "transform": transform, **look})

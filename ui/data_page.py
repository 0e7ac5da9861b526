"""The guided start: pick the layers, see what was read, and design."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from qgis.core import QgsFeatureRequest, QgsMapLayerProxyModel, QgsProject, QgsVectorLayer, QgsVectorLayerFeatureSource
from qgis.gui import QgsFieldComboBox, QgsFileWidget, QgsMapLayerComboBox
from qgis.PyQt.QtWidgets import QCheckBox, QFileDialog, QFormLayout, QLabel, QPlainTextEdit

from ..qgis_bridge.folders import studies_folder
from ..qgis_bridge.layers import blank_table, filled
from ..qgis_bridge.sources import extract_file, table_file
from ..qgis_bridge.worker import run_engine
from ..tndp_core.errors import InputError
from ..tndp_core.language import tr
from ..tndp_core.model.parameters.data import DemandParameters, ZoneParameters
from ..tndp_core.model.parameters.design import DEFAULT_SECONDS, Parameters
from ..tndp_core.progress import Progress
from ..tndp_core.resources import SAMPLE_HOURS
from .map_layers import ROLE, MapLayers
from .sample import SAMPLE_PROPERTY, open_sample
from .session import Session
from .street_choices import CHOICES, StreetChoices, street_choices
from .widgets import NumberBox, Page, narrow

SAMPLE_NUMBERS = {"period_hours": SAMPLE_HOURS, "time_limit": 10.0}
_GUESSES = {
    "streets": "street road calle rua via",
    "stops": "stop parada",
    "demand": "trip od demand viaje count matri",
    "today": "today hoy actual",
}


def _layer_box(kind: Any, empty: str | None = None) -> QgsMapLayerComboBox:
    box = QgsMapLayerComboBox()
    box.setFilters(kind)
    box.setAllowEmptyLayer(True, empty or "")
    box.setLayer(None)
    return narrow(box)


class DataPage(Page):
    def __init__(self, session: Session, maps: MapLayers, on_search: Callable[[], None]) -> None:
        super().__init__(session)
        self._maps, self._on_search = maps, on_search
        kinds, declared = (
            QgsMapLayerProxyModel.Filter,
            DemandParameters.declared() | ZoneParameters.declared() | Parameters.declared(),
        )
        self.layers = {
            "streets": _layer_box(kinds.LineLayer),
            "stops": _layer_box(kinds.PointLayer, tr("Automatic")),
            "demand": _layer_box(kinds.VectorLayer),
            "today": _layer_box(kinds.LineLayer, tr("None")),
            "fixed_lines": _layer_box(kinds.LineLayer, tr("None, or the feed's")),
        }
        self.layers["fixed_lines"].setToolTip(tr("Rail, metro, tram and ferry lines, with a vertex at each station."))
        self.keep_through_lines = QCheckBox(tr("Keep the lines that leave the study area"))
        self.keep_through_lines.setToolTip(tr(declared["keep_through_lines"].help))
        self.keep_through_lines.hide()
        self.layers["stops"].setToolTip(tr("Automatic takes the feed's stops, or else places candidates."))
        self.street_choices = StreetChoices(self, self.layers["streets"].currentLayer)
        self.layers["streets"].layerChanged.connect(self.street_choices.show_counts)
        self.feed = QgsFileWidget()
        self.feed.setFilter("GTFS (*.zip stops.txt)")
        self.feed.setToolTip(
            tr(
                "Its lines become today's network, and its schedule sets the buses' speeds. Without a layer of stops, "
                "its stops are used."
            )
        )
        self.feed.fileChanged.connect(self._feed_changed)
        self.stop_id = narrow(QgsFieldComboBox())
        self.stop_id.setAllowEmptyFieldName(True)
        self.stop_id.setEditable(True)  # Only an editable box can put words on its empty choice.
        self.stop_id.lineEdit().setReadOnly(True)
        self.stop_id.lineEdit().setPlaceholderText(tr("Automatic"))
        self.stop_id.setToolTip(tr(declared["stop_id"].help))
        self.layers["stops"].layerChanged.connect(self._stops_changed)
        self.numbers = {
            name: NumberBox(declared[name], decimals=2 if name == "period_hours" else 0)
            for name in ("period_hours", "total_trips", "speed", "seats", "max_fleet")
        }
        self.numbers["time_limit"] = NumberBox(declared["time_limit"], DEFAULT_SECONDS)
        self._defaults = {name: box.value() for name, box in self.numbers.items()}
        self._on_sample = False
        self.layers["demand"].layerChanged.connect(self._demand_changed)
        self.log = QPlainTextEdit()
        self.log.setReadOnly(True)
        self.log.setPlaceholderText(tr("What was read, and what was dropped, will appear here."))
        self.log.setMinimumHeight(60)

        self.sample = self.button(tr("Open the sample town"), self.use_sample)
        self.add_row(self.sample, self.button(tr("Open a study…"), self._open_study))
        form = QFormLayout()
        form.setVerticalSpacing(3)
        for label, widget in (
            (tr("Streets"), self.layers["streets"]),
            (tr("Streets for buses"), self.street_choices),
            (tr("Stops"), self.layers["stops"]),
            (tr("Stop id field"), self.stop_id),
            (tr("Demand"), self.layers["demand"]),
            (tr("Hours counted"), self.numbers["period_hours"]),
            (tr("Total trips, if estimated"), self.numbers["total_trips"]),
            (tr("Today's lines"), self.layers["today"]),
            (tr("Or a GTFS feed"), self.feed),
            (tr("Rail, tram and ferry"), self.layers["fixed_lines"]),
            *((declared[name].title, self.numbers[name]) for name in ("speed", "seats", "max_fleet", "time_limit")),
        ):
            form.addRow(QLabel(label), widget)
        self.column.addLayout(form)
        self.column.addWidget(self.keep_through_lines)
        self.check = self.button(
            tr("Check the data"),
            lambda: self._run(search=False),
            tr("Builds the zones and reads the demand, without searching."),
        )
        self.design = self.button(tr("Design routes"), lambda: self._run(search=True))
        self.add_row(self.check, self.design)
        self.column.addWidget(self.log, 1)
        session.background.said.connect(
            lambda text, warning: self.log.appendPlainText(("⚠ " if warning else "• ") + text)
        )
        session.background.busy_changed.connect(self._busy_changed)
        QgsProject.instance().layersAdded.connect(self.guess_layers)
        self.guess_layers()

    def _busy_changed(self, busy: bool) -> None:
        for button in (self.check, self.design):
            button.setEnabled(not busy)

    def _stops_changed(self, layer: QgsVectorLayer | None) -> None:
        self.stop_id.setLayer(layer)
        self.stop_id.setField("")

    def _feed_changed(self, path: str) -> None:
        """A feed stands in for today's lines and for the bus speed."""
        for widget in (self.layers["today"], self.numbers["speed"]):
            widget.setEnabled(not path)
        self.keep_through_lines.setVisible(bool(path))

    def _demand_changed(self, layer: QgsVectorLayer | None) -> None:
        """The sample's hours and search time say nothing about other data."""
        if layer is None:
            return
        was_sample, self._on_sample = self._on_sample, bool(layer.customProperty(SAMPLE_PROPERTY))
        if was_sample and not self._on_sample:
            typed = self.typed_numbers()
            self.set_numbers({name: value for name, value in typed.items() if value != SAMPLE_NUMBERS.get(name)})

    def typed_numbers(self) -> dict[str, float]:
        """Those that differ from the defaults."""
        return {name: box.value() for name, box in self.numbers.items() if box.value() != self._defaults[name]}

    def set_numbers(self, numbers: dict[str, float]) -> None:
        """The other boxes get their defaults."""
        for name, box in self.numbers.items():
            box.setValue(numbers.get(name, self._defaults[name]))

    def guess_layers(self, *_: object) -> None:
        """Fills the empty boxes with layers whose names suggest them. The dock's own layers are no input."""
        own = [layer for layer in QgsProject.instance().mapLayers().values() if layer.customProperty(ROLE)]
        for role, box in self.layers.items():
            chosen = box.currentLayer()
            box.setExceptedLayerList(own)
            offered = [
                layer
                for place in range(box.count())
                if (layer := box.layer(place)) is not None and not (role == "demand" and layer.isSpatial())
            ]
            words = _GUESSES.get(role, "").split()
            named = (layer for layer in offered if any(word in layer.name().lower() for word in words))
            box.setLayer(chosen if chosen is not None else next(named, None))

    def use_sample(self) -> None:
        layers = open_sample(QgsProject.instance())
        for role, file in (("streets", "streets"), ("stops", "stops"), ("demand", "trips"), ("today", "lines_today")):
            self.layers[role].setLayer(layers[file])
        self.set_numbers(SAMPLE_NUMBERS)
        self.feed.setFilePath("")
        self.layers["fixed_lines"].setLayer(None)
        self._maps.zoom_to(layers["streets"])
        self.log.setPlainText(tr("The sample town is made up.") + " " + tr("Click Design routes."))

    def _open_study(self) -> None:
        path = QFileDialog.getOpenFileName(self, tr("Open a study…"), str(_studies_folder()), "GeoPackage (*.gpkg)")[0]
        if path:
            self.session.open(path)

    def _run(self, *, search: bool) -> None:
        """Takes all it needs from the layers now, so that they may be removed while it runs."""
        chosen = {role: layer for role, box in self.layers.items() if (layer := box.currentLayer()) is not None}
        values: dict[str, Any] = {name: box.number() for name, box in self.numbers.items()} | {
            "stop_id": self.stop_id.currentField(),
            "keep_through_lines": self.keep_through_lines.isChecked(),
        }
        if "time_limit" not in self.typed_numbers():
            values["time_limit"] = None  # The default, which a large city may overrun to find its first network.
        if not {"streets", "demand"} <= set(chosen) or values["period_hours"] is None:
            raise InputError(tr("Choose the streets and the demand, and give the hours that the demand covers."))
        demand_file, feed = table_file(chosen["demand"]), self.feed.filePath().strip()
        if feed:
            chosen.pop("today", None)
        sources = {
            role: (blank_table(layer, layer.name()), QgsVectorLayerFeatureSource(layer), QgsFeatureRequest())
            for role, layer in chosen.items()
            if not (role == "demand" and demand_file)
        }
        streets = chosen["streets"]
        sources["streets"][0].extract = extract_file(streets)
        for choice, features in street_choices(streets).items():
            if features:
                request = QgsFeatureRequest().setFilterFids(features)
                sources[choice] = blank_table(streets, streets.name()), QgsVectorLayerFeatureSource(streets), request

        def prepare(progress: Progress) -> Any:
            tables = {
                role: filled(table, source.getFeatures(request), progress.cancelled)
                for role, (table, source, request) in sources.items()
            }
            return run_engine(lambda relay: _prepared(tables, demand_file, feed, values, relay), progress)

        self.log.clear()
        if search:
            self.session.design(prepare, Parameters.of(values), _studies_folder())
            self._on_search()
        else:
            self.session.background.start(tr("Checking the data"), prepare, self._checked)

    def _checked(self, study: Any) -> None:
        self._maps.show_inputs(study)
        self.stop_id.setField(self.stop_id.currentField() or study.layers["stops"].attrs.get("id_field", ""))


def _studies_folder() -> Path:
    """Beside the project if it is saved, else in the QGIS profile."""
    return Path(QgsProject.instance().homePath() or studies_folder())


def _prepared(
    tables: dict[str, Any], demand_file: str | None, feed: str, values: dict[str, Any], progress: Progress
) -> Any:
    from ..tndp_core.formats.gtfs.feed import read_feed_stops
    from ..tndp_core.formats.gtfs.service import read_timetable
    from ..tndp_core.formats.tables.demand import read_demand_table
    from ..tndp_core.model.route import one_network
    from ..tndp_core.prepare.today.drawn_lines import read_drawn_networks
    from ..tndp_core.study.preparation import prepare_study, with_timetable

    frames = {role: table.frame() for role, table in tables.items() if table.rows or role not in CHOICES}
    timetable = read_timetable(feed) if feed else None
    table = read_demand_table(demand_file or frames["demand"])
    study = prepare_study(
        frames["streets"],
        read_feed_stops(feed) if feed and "stops" not in frames else frames.get("stops"),
        table,
        DemandParameters.of(values),
        ZoneParameters.of(values),
        forbidden=frames.get("forbidden"),
        allowed=frames.get("allowed"),
        fixed_lines=frames.get("fixed_lines"),
        progress=progress.part(0, 0.5 if feed else 1),
    )
    if timetable is not None:
        return with_timetable(study, timetable, progress=progress.part(0.5, 1))[0]
    if "today" not in frames:
        return study
    return replace(
        study,
        today=tuple(
            one_network(
                read_drawn_networks(frames["today"], study.map, None, progress.part(1, 1)), tables["today"].name
            )
        ),
    )

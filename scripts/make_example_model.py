"""Writes the example for the Model Designer: the three steps, then a solution chosen by its fleet."""

from plugin_import import import_plugin
from qgis.core import (
    QgsApplication,
    QgsProcessing,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelOutput,
    QgsProcessingModelParameter,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterNumber,
)
from qgis.core import QgsProcessingModelChildParameterSource as Source
from qgis.PyQt.QtCore import QPointF
from real_qgis import ROOT

application = QgsApplication([], False)
application.initQgis()
plugin = import_plugin().classFactory(None)
plugin.initProcessing()
model, kinds, number = (
    QgsProcessingModelAlgorithm("Network for a fleet", "Transit Network Designer"),
    QgsProcessing.SourceType,
    QgsProcessingParameterNumber,
)
INPUTS = (
    QgsProcessingParameterFeatureSource("streets", "Streets", [kinds.TypeVectorLine]),
    QgsProcessingParameterFeatureSource("stops", "Stops", [kinds.TypeVectorPoint]),
    QgsProcessingParameterFeatureSource("counts", "Demand", [kinds.TypeVector]),
    number("hours", "Hours counted", number.Type.Double, 2),
    number("seconds", "Search time (seconds)", number.Type.Double, 30),
    number("buses", "Buses available", number.Type.Double, 30),
)
given, made = Source.fromModelParameter, Source.fromChildOutput
STEPS = {
    "buildzonenetwork": {"STREETS": given("streets"), "STOPS": given("stops")},
    "aggregatedemand": {
        "NODES": made("buildzonenetwork", "NODES"),
        "STOP_ZONES": made("buildzonenetwork", "STOP_ZONES"),
        "DEMAND_TABLE": given("counts"),
        "PERIOD_HOURS": given("hours"),
    },
    "designroutes": {
        "NODES": made("buildzonenetwork", "NODES"),
        "ARCS": made("buildzonenetwork", "ARCS"),
        "HOPS": made("buildzonenetwork", "HOPS"),
        "FOOTPATHS": made("buildzonenetwork", "FOOTPATHS"),
        "STOP_ZONES": made("buildzonenetwork", "STOP_ZONES"),
        "TRIP_ENDS": made("aggregatedemand", "TRIP_ENDS"),
        "DEMAND": made("aggregatedemand", "DEMAND"),
        "TIME_LIMIT": given("seconds"),
    },
    "choosesolution": {
        "STUDY": made("designroutes", "STUDY"),
        "RULE": Source.fromStaticValue(1),
        "BUDGET": given("buses"),
    },
}
for place, definition in enumerate(INPUTS):
    component = QgsProcessingModelParameter(definition.name())
    component.setPosition(QPointF(130, 60 + 80 * place))
    model.addModelParameter(definition, component)
for place, (name, sources) in enumerate(STEPS.items()):
    child = QgsProcessingModelChildAlgorithm(f"tndp:{name}")
    child.setChildId(name)
    child.setDescription(child.algorithm().displayName())
    child.setPosition(QPointF(420 + 90 * place, 100 + 120 * place))
    definitions = (item for item in child.algorithm().parameterDefinitions() if not item.isDestination())
    defaults = {
        item.name(): Source.fromStaticValue(item.defaultValue())
        for item in definitions
        if item.defaultValue() is not None
    }
    for parameter, source in (defaults | sources).items():
        child.addParameterSources(parameter, [source])
    if name == "choosesolution":
        output = QgsProcessingModelOutput("Routes", "Routes")
        output.setChildId(name)
        output.setChildOutputName("ROUTES")
        output.setPosition(QPointF(820, 560))
        child.setModelOutputs({"Routes": output})
    model.addChildAlgorithm(child)
model.updateDestinationParameters()
model.toFile(str(ROOT / "resources" / "models" / "network_for_a_fleet.model3"))

"""Runs the plugin's algorithms as QGIS does."""

import json

import pandas as pd
from driving import wait_for
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProject,
    QgsVectorLayer,
)


class Feedback(QgsProcessingFeedback):
    def __init__(self):
        super().__init__()
        self.said, self.errors = [], []

    def pushInfo(self, text):
        self.said.append(text)

    def pushWarning(self, text):
        self.said.append(text)

    def reportError(self, text, _=False):
        self.errors.append(text)


def _outcome(results, ok, context, feedback):
    if not ok:
        raise QgsProcessingException(" ".join(feedback.errors))
    layers = {name: context.takeResultLayer(value) for name, value in results.items() if isinstance(value, str)}
    return {
        **results,
        **{name: layer for name, layer in layers.items() if layer is not None},
        "said": " ".join(feedback.said),
    }


def _set_up(name, parameters):
    algorithm = QgsApplication.processingRegistry().createAlgorithmById(f"tndp:{name}")
    context = QgsProcessingContext()
    context.setProject(QgsProject.instance())
    temporary = {output.name(): "TEMPORARY_OUTPUT" for output in algorithm.destinationParameterDefinitions()}
    return algorithm, {**temporary, **parameters}, context, Feedback()


def run(name, **parameters):
    """The results, with layers in place of their ids, and what the log `said`."""
    algorithm, parameters, context, feedback = _set_up(name, parameters)
    return _outcome(*algorithm.run(parameters, context, feedback), context, feedback)


def run_in_background(name, **parameters):
    algorithm, parameters, context, feedback = _set_up(name, parameters)
    task, ended = QgsProcessingAlgRunnerTask(algorithm, parameters, context, feedback), []
    task.executed.connect(lambda ok, results: ended.append((results, ok)))
    QgsApplication.taskManager().addTask(task)
    wait_for(lambda: ended)
    return _outcome(*ended[0], context, feedback)


def column(layer, field):
    return [feature[field] for feature in layer.getFeatures()]


def every_algorithm(town, instance_folder, run_one, trips=None):
    """Runs each algorithm that needs no feed on the sample town, one after another, and returns their results."""
    streets, stops, lines = (
        QgsVectorLayer(str(town / f"{name}.geojson"), name) for name in ("streets", "stops", "lines_today")
    )
    demand, results = {"DEMAND_FILE": trips or str(town / "trips.csv"), "PERIOD_HOURS": 2}, {}

    def step(name, **parameters):
        results[name] = run_one(name, **parameters)
        return results[name]

    built = step("buildzonenetwork", STREETS=streets, STOPS=stops)
    network = {
        name: built[name] for name in ("NODES", "ARCS", "HOPS", "STREET_LINKS", "FOOTPATHS", "STOP_ZONES", "ZONES")
    }
    gathered = step("aggregatedemand", **network, **demand)
    network |= {name: gathered[name] for name in ("DEMAND", "TRIP_ENDS")}
    search = {"ITERATIONS": 1, "MAX_SOLUTIONS": 5}
    designed = step("designroutes", **network, **search, TODAY=lines)
    step("designroutesfromstreets", STREETS=streets, STOPS=stops, **demand, **search, TODAY=lines)
    chosen = step("choosesolution", STUDY=designed["STUDY"], RULE=4, SOLUTION=2)
    feed = step("exportgtfs", **network, ROUTES=chosen["ROUTES"], TIMEZONE="America/Montevideo")["FEED"]
    today = step("importlines", **network, FEED=feed)["TODAY"]
    step("evaluatenetwork", **network, LINES=today, SECOND_DEMAND=network["DEMAND"])
    step("comparenetworks", **network, TODAY=lines, PROPOSAL=designed["ROUTES"], SOLUTION=2)
    study = step("findchanges", STUDY=designed["STUDY"], MAX_CHANGES=2, ITERATIONS=2)["NEW_STUDY"]
    study = step("planweek", STUDY=study, PERIODS="Peak 07:00-09:00; Rest 09:00-19:00 demand=0.5", COST_PER_KM=2)[
        "NEW_STUDY"
    ]
    study = step("measureaccess", STUDY=study, PEOPLE=QgsVectorLayer(str(town / "people.geojson"), "people"))[
        "NEW_STUDY"
    ]
    step("writereport", STUDY=study, TOWN="Riverton")
    step("importinstance", FOLDER=str(instance_folder))
    return results


def write_few_trips(town, folder):
    """Writes the sample town's trips to every sixth stop as trips between points, which are much quicker to score."""
    trips = pd.read_csv(town / "trips.csv", dtype={"origin_stop": str, "destination_stop": str})
    trips = trips[trips["destination_stop"].isin(sorted(set(trips["destination_stop"]))[::6])]
    features = json.loads((town / "stops.geojson").read_text("utf-8"))["features"]
    crs = (QgsCoordinateReferenceSystem(f"EPSG:{code}") for code in (32723, 4326))
    in_degrees = QgsCoordinateTransform(*crs, QgsProject.instance()).transform
    points = {each["properties"]["stop_id"]: [*in_degrees(*each["geometry"]["coordinates"])] for each in features}
    stops = pd.DataFrame.from_dict(points, "index", columns=["x", "y"])
    ends = {
        f"{end}_{axis}": trips[f"{end}_stop"].map(stops[axis]) for end in ("origin", "destination") for axis in "xy"
    }
    pd.DataFrame({**ends, "trips": 5 * trips["trips"]}).dropna().to_csv(folder / "few_trips.csv", index=False)
    return str(folder / "few_trips.csv")


def write_small_instance(folder):
    texts = {
        "nodes": "id,lat,lon,terminal\n1,0,0,1\n2,0,0.01,0\n3,0.01,0.01,1\n",
        "links": "from,to,travel_time\n1,2,4\n2,1,4\n2,3,5\n3,2,6\n",
        "demand": "from,to,demand\n1,3,50\n",
    }
    for part, text in texts.items():
        (folder / f"small_{part}.txt").write_text(text)
    return folder

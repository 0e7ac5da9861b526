"""Everything known about one town: its network, demand, front, today's lines and scenarios."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

from geopandas import GeoDataFrame

from ..assignment.fewest_transfers.evaluator import Evaluator
from ..errors import InputError
from ..front.choice import knee
from ..language import listed, tr
from ..model.front import Front
from ..model.instance import Instance
from ..model.route import Route
from ..model.solution import Solution
from ..prepare.zones.network_map import (
    NetworkMap,
    arc_layer,
    desire_lines,
    instance_layers,
    read_demand_layer,
    read_network_map,
)
from ..progress import SILENT, Progress
from ..search.evaluation import evaluate
from .contents import SOLUTION_LAYERS
from .maps.drawing import Drawing
from .maps.solution_tables import flows_layer, loads_layer, routes_layer, transfers_layer, unserved_layer


@dataclass(frozen=True)
class Study:
    instance: Instance
    drawing: Drawing
    layers: dict[str, GeoDataFrame]
    """Of `contents.INPUT_LAYERS`, at least nodes, arcs and demand."""
    summary: dict[str, Any] = field(default_factory=dict)
    """What was read and dropped, as in summary.json."""
    front: Front | None = None
    chosen: int | None = None
    """The solution on show; None is the knee."""
    today: tuple[Route, ...] = ()
    scenarios: dict[str, tuple[Route, ...]] = field(default_factory=dict)

    @classmethod
    def of_layers(cls, layers: dict[str, GeoDataFrame | None], progress: Progress = SILENT, **rest: Any) -> Study:
        present = {name: layer for name, layer in layers.items() if layer is not None}
        network_map = read_network_map(present["nodes"], present["arcs"], progress)
        return cls(
            Instance(network_map.network, read_demand_layer(present["demand"])), Drawing(network_map), present, **rest
        )

    @classmethod
    def of_instance(cls, instance: Instance) -> Study:
        """A study with straight arcs, for an instance that has no streets."""
        nodes, arcs = instance_layers(instance)
        network_map = replace(read_network_map(nodes, arcs), network=instance.network)
        demand = desire_lines(instance.demand, network_map.points, network_map.crs)
        return cls(instance, Drawing(network_map), {"nodes": nodes, "arcs": arcs, "demand": demand})

    @property
    def map(self) -> NetworkMap:
        return self.drawing.map

    @property
    def designed(self) -> Front:
        if self.front is None:
            raise InputError(
                tr("The study has no solutions yet. Design routes first, and choose the study that it writes.")
            )
        return self.front

    @property
    def solution(self) -> Solution:
        return knee(self.designed) if self.chosen is None else self.designed.solution(self.chosen)

    def with_instance(self, instance: Instance) -> Study:
        """The study with its arc and demand layers made to agree with `instance`."""
        arcs = arc_layer(instance.network.arcs, self.map.paths, self.map.crs)
        demand = desire_lines(instance.demand, self.map.points, self.map.crs)
        return replace(self, instance=instance, layers={**self.layers, "arcs": arcs, "demand": demand})

    def with_front(self, front: Front) -> Study:
        """The study with a front from a file, scored again unless its figures are whole and of this very instance."""
        if front.instance != self.instance.fingerprint or not all(solution.figures for solution in front.solutions):
            networks = {str(place): solution.routes for place, solution in enumerate(front.solutions)}
            scored = evaluate(self.instance, networks, front.parameters, front.evaluation)
            solutions = (replace(new, id=old.id, name=old.name) for new, old in zip(scored.solutions, front.solutions))
            front = replace(scored, solutions=tuple(solutions), kept=front.kept, start=front.start)
        return replace(self, front=front)

    def evaluator(self) -> Evaluator:
        return Evaluator(self.instance, self.designed.parameters)

    def scenario(self, name: str) -> Solution:
        if name not in self.scenarios:
            raise InputError(
                tr(
                    'The study has no scenario "{name}". Its scenarios are: {names}.',
                    name=name,
                    names=listed(self.scenarios, 20) or "-",
                )
            )
        return replace(self.evaluator().solution(self.scenarios[name]), name=name)

    def solution_layer(self, name: str, solution: Solution, evaluator: Evaluator) -> GeoDataFrame:
        """One of SOLUTION_LAYERS."""
        parameters, estimated = evaluator.parameters, self.instance.demand.estimated
        if name == "routes":
            return routes_layer([solution], self.drawing, estimated=estimated)
        if name == "loads":
            return loads_layer([solution], self.map, parameters.seats, parameters.max_load_factor, estimated=estimated)
        if name == "flows":
            return flows_layer(solution, self.map, parameters.places, estimated=estimated)
        return (transfers_layer if name == "transfers" else unserved_layer)(solution, evaluator, self.map)

    def solution_layers(self, solution: Solution, evaluator: Evaluator | None = None) -> dict[str, GeoDataFrame]:
        evaluator = evaluator or self.evaluator()
        return {name: self.solution_layer(name, solution, evaluator) for name in SOLUTION_LAYERS}

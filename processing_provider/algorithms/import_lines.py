"""Import today's lines."""

from __future__ import annotations

from ...tndp_core.errors import InputError
from ...tndp_core.language import tr
from ...tndp_core.model.parameters.lines import FeedParameters, LineParameters
from ...tndp_core.progress import Progress
from ..algorithm import Algorithm, Job, Results, settings_of
from ..declarations import LayerInput, LayerOutput
from . import common


class ImportLines(Algorithm):
    ID, TITLE, GROUP = "importlines", "Import today's lines", "today"
    HELP = (
        "Puts the lines that run today on the zone network, from a GTFS feed or from a layer of lines with a headway "
        "field.\nA feed also calibrates the arcs, so that modelled running times match the schedule. Use the "
        "calibrated arcs from here on, for today's lines and for proposals alike. The round trips table shows the "
        "fit, line by line.\nOnly the part of a line inside the zone network counts."
    )
    INPUTS = (
        common.NODES,
        common.ARCS,
        common.STOP_ZONES,
        common.FEED,
        LayerInput("LINES", "Or lines", "A closed line is a loop.", optional=True, shape="LineString"),
    )
    SETTINGS = settings_of(FeedParameters, LineParameters)
    OUTPUTS = (
        LayerOutput("CALIBRATED_ARCS", "Calibrated arcs", table="arcs"),
        LayerOutput("TODAY", "Today's lines", table="lines"),
        LayerOutput("ROUND_TRIPS", "Round trips", "Modelled against scheduled minutes.", table="round_trips"),
    )

    @staticmethod
    def work(job: Job, progress: Progress) -> Results:
        from ...tndp_core.formats.gtfs.service import read_timetable
        from ...tndp_core.prepare.today.timetable import import_timetable
        from ...tndp_core.prepare.zones.network_map import arc_layer, read_network_map
        from ...tndp_core.study.maps.drawing import Drawing
        from ...tndp_core.study.maps.solution_tables import lines_layer
        from .steps import lines_of

        if ("FEED" in job.files) == ("LINES" in job.tables):
            raise InputError(tr("Give today's lines once: either as a GTFS feed or as a layer."))
        network_map = read_network_map(job.frame("NODES"), job.frame("ARCS"), progress)
        if "LINES" in job.tables:
            lines = lines_layer(lines_of(job, "LINES", network_map, progress), Drawing(network_map))
            return Results(
                {"lines": lines, "arcs": arc_layer(network_map.network.arcs, network_map.paths, network_map.crs)}
            )
        feed = job.settings(FeedParameters)
        today = import_timetable(
            read_timetable(job.files["FEED"], feed),
            job.frame("NODES"),
            job.frame("ARCS"),
            job.frame("STOP_ZONES"),
            feed,
            matching=job.settings(LineParameters),
            progress=progress,
        )
        return Results(
            {
                "lines": lines_layer(today.routes, Drawing(network_map)),
                "arcs": today.arcs,
                "round_trips": today.round_trips,
            }
        )

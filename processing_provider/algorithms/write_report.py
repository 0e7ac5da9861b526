"""Write report."""

from __future__ import annotations

from dataclasses import replace

from ...tndp_core.language import tr
from ...tndp_core.model.parameters.lines import LineParameters
from ...tndp_core.model.parameters.plan import ReportParameters
from ...tndp_core.model.parameters.settings import Setting
from ...tndp_core.progress import Progress
from ..algorithm import Algorithm, Job, Results, settings_of
from ..declarations import FileOutput
from . import common


class WriteReport(Algorithm):
    ID, TITLE, GROUP = "writereport", "Write report", "present"
    HELP = (
        "Writes one HTML file that works offline and prints well: a summary in plain words, both networks side by "
        "side, who loses, a sheet for each new or changed route, and how far the model can be trusted. It has the "
        "study's changes, periods and access too.\nThe routes' table can also be written as a spreadsheet."
    )
    INPUTS = (common.STUDY, common.TODAY)
    SETTINGS = (
        common.SOLUTION
        | settings_of(ReportParameters)
        | settings_of(LineParameters, only=("default_headway",))
        | {
            "scenario": Setting(
                None, "Or scenario", "The name of a scenario saved in the dock.", kind=str, advanced=False
            )
        }
    )
    OUTPUTS = (
        FileOutput("REPORT", "Report", filter="HTML (*.html)"),
        FileOutput("SPREADSHEET", "Routes' table", optional=True, filter="Excel (*.xlsx);;CSV (*.csv)"),
    )

    @staticmethod
    def work(job: Job, progress: Progress) -> Results:
        from ...tndp_core.report.page import write_report
        from ...tndp_core.report.route_table import write_route_table
        from .steps import stored_study, with_todays_layer

        study = stored_study(job, progress)
        study = replace(with_todays_layer(job, study, progress), chosen=job.values["solution"] or study.chosen)
        solution = study.scenario(job.values["scenario"]) if job.values["scenario"] else study.solution
        progress.step(0.3, tr("Writing the report"))
        write_report(job.files["REPORT"], study.named(job.values["town"]), solution)
        if "SPREADSHEET" in job.files:
            write_route_table(job.files["SPREADSHEET"], study, solution)
        return Results()

"""Write report."""

from __future__ import annotations

from dataclasses import replace

from ...tndp_core.language import tr
from ...tndp_core.model.parameters.settings import Setting
from ...tndp_core.progress import Progress
from ..algorithm import Algorithm, Job, Results
from ..declarations import FileOutput
from . import common


class WriteReport(Algorithm):
    ID, TITLE, GROUP = "writereport", "Write report", "present"
    HELP = (
        "Writes one HTML file that works offline and prints well: the trade-off, the chosen network's map, routes and "
        "load profiles, the comparison with today, the inputs and what was dropped, the assumptions, and the model's "
        "limits.\nThe routes' table can also be written as a spreadsheet."
    )
    INPUTS = (common.STUDY, common.TODAY)
    SETTINGS = common.SOLUTION | {
        "scenario": Setting(None, "Or scenario", "The name of a scenario saved in the dock.", kind=str, advanced=False)
    }
    OUTPUTS = (
        FileOutput("REPORT", "Report", filter="HTML (*.html)"),
        FileOutput("SPREADSHEET", "Routes' table", optional=True, filter="Excel (*.xlsx);;CSV (*.csv)"),
    )

    @staticmethod
    def work(job: Job, progress: Progress) -> Results:
        from ...tndp_core.report.page import write_report
        from ...tndp_core.report.route_table import write_route_table
        from .steps import lines_of, stored_study

        study = stored_study(job, progress)
        study = replace(
            study,
            today=tuple(lines_of(job, "TODAY", study.map, progress)) or study.today,
            chosen=job.values["solution"] or study.chosen,
        )
        solution = study.scenario(job.values["scenario"]) if job.values["scenario"] else study.solution
        progress.step(0.3, tr("Writing the report"))
        write_report(job.files["REPORT"], study, solution)
        if "SPREADSHEET" in job.files:
            write_route_table(job.files["SPREADSHEET"], study, solution)
        return Results()

"""The Processing provider `tndp`."""

from __future__ import annotations

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from ..tndp_core.resources import ICON
from .algorithms.aggregate_demand import AggregateDemand
from .algorithms.apply_edits import ApplyEdits
from .algorithms.apply_style import ApplyStyle
from .algorithms.build_zone_network import BuildZoneNetwork
from .algorithms.check_counts import CheckCounts
from .algorithms.choose_solution import ChooseSolution
from .algorithms.compare_networks import CompareNetworks
from .algorithms.design_from_streets import DesignFromStreets
from .algorithms.design_routes import DesignRoutes
from .algorithms.evaluate_network import EvaluateNetwork
from .algorithms.export_gtfs import ExportGtfs
from .algorithms.find_changes import FindChanges
from .algorithms.import_instance import ImportInstance
from .algorithms.import_lines import ImportLines
from .algorithms.measure_access import MeasureAccess
from .algorithms.plan_week import PlanWeek
from .algorithms.retime_trips import RetimeTrips
from .algorithms.review_feed import ReviewFeed
from .algorithms.save_or_spend import SaveOrSpend
from .algorithms.score_proposal import ScoreProposal
from .algorithms.write_report import WriteReport

ALGORITHMS = (
    DesignFromStreets,
    BuildZoneNetwork,
    AggregateDemand,
    DesignRoutes,
    ImportInstance,
    ImportLines,
    EvaluateNetwork,
    CompareNetworks,
    ReviewFeed,
    ScoreProposal,
    CheckCounts,
    ApplyEdits,
    FindChanges,
    RetimeTrips,
    SaveOrSpend,
    PlanWeek,
    MeasureAccess,
    ChooseSolution,
    ApplyStyle,
    WriteReport,
    ExportGtfs,
)


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "tndp"

    def name(self) -> str:
        return "Transit Network Designer"

    def icon(self) -> QIcon:
        return QIcon(str(ICON))

    def loadAlgorithms(self) -> None:
        for algorithm in ALGORITHMS:
            self.addAlgorithm(algorithm())

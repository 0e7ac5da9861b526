"""The parameters that turn a network into a plan: its changes, its day, its access and its report."""

from __future__ import annotations

from dataclasses import dataclass

from .settings import DefaultNumber, Setting, Settings, setting

USUAL_CHANGES = 10


@dataclass(frozen=True)
class ProtectionParameters(Settings):
    """Which of today's lines no search may touch, beyond or despite those that are protected by default.

    It takes each field by keyword. docs/reference.md explains them.
    """

    protect: tuple[str, ...] | None = setting(
        None,
        "Lines to protect",
        "No search touches them. Give numbers, patterns such as SJ* and *, or agencies, with commas between them.",
        kind=str,
        many=True,
        advanced=False,
    )
    release: tuple[str, ...] | None = setting(
        None,
        "Lines to release",
        "A search may touch them, though they are protected by default. Name them in the same way.",
        kind=str,
        many=True,
        advanced=False,
    )

    def __bool__(self) -> bool:
        return bool(self.protect or self.release)


@dataclass(frozen=True)
class ChangeParameters(Settings):
    """How many changes to look for, and what they may not do.

    It takes each field by keyword, and raises InputError for a value out of range. docs/reference.md explains them.
    """

    max_changes: int | None = setting(
        None,
        "Most changes",
        "Keeps today's network but for so many changes, within its buses and bus-hours.",
        kind=int,
        minimum=1,
        maximum=100,
        advanced=False,
    )
    max_zone_loss: float | None = setting(
        None,
        "Most that a zone may lose",
        "After each change, the mean trip from no zone feels longer than today by more than this.",
        unit="minutes",
        maximum=1000,
        advanced=False,
    )
    max_walk_to_service: float | None = setting(
        None,
        "Longest walk from a stop that is left",
        "After each change, every stop that has passengers today is within this walk of one that has buses.",
        unit="metres",
        maximum=3000,
        advanced=False,
    )
    change_through_lines: bool = setting(
        False,
        "Let changes touch the lines that leave the study area",
        "It releases all such lines, though their passengers outside are not known.",
        kind=bool,
        added_later=True,
    )


@dataclass(frozen=True)
class SpendingParameters(Settings):
    """How much a plan is to save or to spend, against today's network.

    It takes each field by keyword, and raises InputError for a value out of range. docs/reference.md explains them.
    """

    bus_hours_change: float | None = setting(
        None,
        "Change in bus-hours",
        "Against today's, such as -10. A cut finds the least harm, and growth the most gain.",
        unit="percent",
        minimum=-60,
        maximum=100,
        advanced=False,
    )
    cost_change: float | None = setting(
        None,
        "Or change in the cost of a year",
        "A sum of money, such as -500000. It needs a rate.",
        minimum=-1e15,
        maximum=1e15,
        advanced=False,
    )

    def __bool__(self) -> bool:
        return self.bus_hours_change is not None or self.cost_change is not None


STEP_LIMITS = {
    "max_changes": Setting(
        None,
        "Most changes",
        "All that is done to one line is one change. Left empty: any number.",
        kind=int,
        minimum=1,
        maximum=1000,
        advanced=False,
    ),
    "from_today": Setting(
        False,
        "Start from today's network alone",
        "Otherwise steps are also tried from the solution on show, and the better plan is kept.",
        kind=bool,
        advanced=False,
    ),
}
PLAN_NAME = {"plan": Setting(None, "Name of the plan", "Left empty: that of its file.", kind=str, advanced=False)}
"""These declare the keywords of `save_or_spend` and `with_proposal`, for Processing and the dock."""


@dataclass(frozen=True)
class ProposalParameters(Settings):
    """How someone else's feed is read.

    It takes each field by keyword. docs/reference.md explains them.
    """

    proposal_day: str | None = setting(
        None,
        "Service day of the proposal",
        "Such as 2026-03-18. Left empty: a typical weekday of its own.",
        kind=str,
        advanced=False,
    )


@dataclass(frozen=True)
class CountParameters(Settings):
    """What a table of counted boardings covers, and whether the demand is fitted to it.

    It takes each field by keyword, and raises InputError for a value out of range. docs/reference.md explains them.
    """

    counts_hours: float | None = setting(
        None,
        "Hours that the boardings cover",
        "Left empty: their time window, or else the hours counted of the demand.",
        minimum=0.01,
        maximum=1e6,
        advanced=False,
    )
    fit_counts: bool = setting(
        False,
        "Fit the demand to the counts",
        "Scales the trips so that the model's boardings come nearer to the counts. It is checked on counts held back.",
        kind=bool,
        advanced=False,
    )
    counts_day: tuple[str, ...] | None = setting(
        None,
        "Day of the boardings",
        "Of a table with several days or seasons: one of each as the table writes it, such as weekday, Fall 2024. "
        "weekdays takes the mean of Monday to Friday, mean that of every day, and all adds them up.",
        kind=str,
        many=True,
        added_later=True,
    )
    counts_window: str | None = setting(
        None,
        "Time window of the boardings",
        "Of a table with times, or with a column for each hour: the hours to keep, such as 07:00-09:00.",
        kind=str,
        added_later=True,
    )
    counts_columns: tuple[str, ...] | None = setting(
        None,
        "Columns of the boardings",
        "Needed only when the headers leave it open. Written as role=header, such as factor=num_trips, or with no "
        "header for a role that no column has. The roles are line, stop, boardings, factor, day, season and time.",
        kind=str,
        many=True,
        added_later=True,
    )


@dataclass(frozen=True)
class ConnectionParameters(Settings):
    """Where buses may wait for each other or end their routes, and whether only today's minutes are searched.

    It takes each field by keyword. docs/reference.md explains them.
    """

    hubs: tuple[str, ...] | None = setting(
        None,
        "More hubs",
        "Places where buses may wait for each other, besides those where they do today. Give a stop's name or id for "
        "each, with commas between them.",
        kind=str,
        many=True,
        advanced=False,
        added_later=True,
    )
    retime: bool = setting(
        False,
        "Only retime today's trips",
        "Keeps today's routes and trips, and moves only their minutes, within today's vehicles and rests.",
        kind=bool,
        advanced=False,
    )
    terminals: tuple[str, ...] | None = setting(
        None,
        "More terminals",
        "Places with room for buses to turn and to stand, besides those where routes end today. The search prefers "
        "them to other kerbs. Give a stop's name or id for each, with commas between them.",
        kind=str,
        many=True,
        added_later=True,
    )


@dataclass(frozen=True)
class EditParameters(Settings):
    """What is searched round a plan's edits. It is false if nothing is.

    It takes each field by keyword. docs/reference.md explains them.
    """

    tidy_up: bool = setting(
        False,
        "Tidy up",
        "Moves departures round your edits, to mend the connections that they break.",
        kind=bool,
        advanced=False,
    )
    optimise: bool = setting(
        False,
        "Optimise",
        "Keeps your edits, and searches the other lines and their stops. It takes about a minute.",
        kind=bool,
        advanced=False,
    )

    def __bool__(self) -> bool:
        return self.tidy_up or self.optimise


@dataclass(frozen=True)
class DayParameters(Settings):
    """The periods of the week, the planner's rates and the budget of a year.

    It takes each field by keyword, and raises InputError for a value out of range. docs/reference.md explains them.
    """

    periods: str | None = setting(
        None,
        "Periods",
        "usual, or a list such as: Peak 06:00-09:00; Midday 09:00-16:00 demand=0.6 time=0.9; Weekend weekend "
        "08:00-20:00 headway=60. The factors are of the study's hour. Left out, they come from timed demand and the "
        "feed.",
        kind=str,
        advanced=False,
    )
    longest_headway: float = setting(
        None,
        "Longest headway",
        "No redesigned route runs less often while the budget allows, unless its period has its own limit. Left empty: "
        "30, or with a feed 60 or the line's headway today.",
        unit="minutes",
        minimum=1,
        maximum=240,
        advanced=False,
        reads_as=DefaultNumber(30.0),
    )
    cost_per_bus_hour: float | None = setting(
        None, "Cost of an hour's driving", "Layovers are not counted, so include them in the rate.", advanced=False
    )
    cost_per_km: float | None = setting(None, "Cost of a bus-km", "Added to that of the hours.", advanced=False)
    cost_per_bus: float | None = setting(
        None, "Cost of a bus for a year", "For each of the peak vehicles.", advanced=False
    )
    currency: str | None = setting(None, "Currency", "Such as EUR. It is only shown.", kind=str, advanced=False)
    yearly_budget: float | None = setting(
        None, "Budget of a year, in money", "It needs a rate.", minimum=1, maximum=1e15, advanced=False
    )
    yearly_bus_hours: float | None = setting(
        None,
        "Budget of a year, in bus-hours",
        "With neither budget, each kind of day has today's bus-hours, if they are known.",
        minimum=1,
        advanced=False,
    )
    max_peak_vehicles: int | None = setting(
        None,
        "Most peak vehicles",
        "Left empty: today's, unless a budget is given.",
        kind=int,
        minimum=1,
        advanced=False,
    )
    days_a_year: tuple[float, ...] | None = setting(
        None,
        "Weekdays, Saturdays and Sundays in a year",
        "Three numbers. Left empty: 255, 52 and 58, where holidays count as Sundays.",
        maximum=366,
        many=True,
    )
    move_hours_between_days: bool = setting(
        False,
        "Let bus-hours move between weekdays, Saturdays and Sundays",
        "Only the year as a whole then keeps within today's bus-hours. A budget of a year always allows it.",
        kind=bool,
        advanced=False,
        added_later=True,
    )
    fare: float | None = setting(
        None,
        "Mean fare of a trip",
        "What a trip brings in, after passes and concessions. The report estimates the change in fares with it.",
        advanced=False,
    )


@dataclass(frozen=True)
class AccessParameters(Settings):
    """Which fields hold the people and their destinations, and what counts as frequent service.

    It takes each field by keyword, and raises InputError for a value out of range. docs/reference.md explains them.
    """

    people_field: str | None = setting(
        None, "Field of the residents", "Left empty: the one named population.", kind=str, advanced=False
    )
    group_fields: tuple[str, ...] | None = setting(
        None,
        "Fields of groups",
        "Counts of some of the residents, or shares from 0 to 1, with commas between them. Write AGE65=Over 65 to name "
        "one for the report. Left empty: every field whose counts are never more than the residents.",
        kind=str,
        many=True,
        advanced=False,
    )
    destinations_field: str | None = setting(
        None,
        "Field of the destinations",
        "Write ENROL=school places to name them for the report. Left empty: the one named jobs. A layer of its own "
        "that has none counts one for each feature.",
        kind=str,
        advanced=False,
    )
    frequent_headway: float = setting(
        15.0,
        "Frequent service comes every",
        "All the lines that go on to the same next stop count together.",
        unit="minutes",
        minimum=1,
        maximum=120,
        added_later=True,
    )
    frequent_walk: float = setting(
        400.0,
        "Walk to frequent service",
        "Along the footpaths, and at most the reach of a stop.",
        unit="metres",
        minimum=1,
        maximum=3000,
        added_later=True,
    )


@dataclass(frozen=True)
class ReportParameters(Settings):
    """What the report needs beyond the study.

    It takes each field by keyword. docs/reference.md explains them.
    """

    town: str | None = setting(None, "Name of the town", "For the report's title.", kind=str, advanced=False)

"""The parameters of turning a town's data into zones and demand."""

from __future__ import annotations

from dataclasses import dataclass

from .settings import DefaultNumber, Settings, setting

ACCESS_DISTANCE = 800.0


@dataclass(frozen=True)
class ZoneParameters(Settings):
    """From streets and stops to zones and arcs.

    It takes each field by keyword, and raises InputError for a value out of range. docs/reference.md explains them.
    """

    stop_id: str | None = setting(
        None,
        "Stop id field",
        "The field with the ids that the demand uses. Left empty, it is guessed, and the log says which was taken.",
        kind=str,
        field_of="stops",
        advanced=False,
    )
    zone_size: float = setting(
        400.0,
        "Zone width",
        "Stops share a zone when they are all within this distance of each other, and the walk along the streets is "
        "at most half as long again. So no zone spans a river or a motorway away from a crossing.",
        unit="metres",
        minimum=1,
        maximum=20_000,
        advanced=False,
    )
    speed: float = setting(
        18.0,
        "Bus speed",
        "The commercial speed: the average with stops and traffic lights included. Town buses make 12 to 25.",
        unit="km/h",
        minimum=1,
        maximum=150,
        advanced=False,
    )
    dwell: float = setting(
        0.0,
        "Dwell time per stop",
        "Added to every arc, for one stop in each zone. Leave it at 0 when the bus speed includes the stops.",
        unit="seconds",
        maximum=600,
    )
    zone_id: str | None = setting(
        None,
        "Zone id field",
        "The field with the ids of your own zones. Left empty, it is guessed.",
        kind=str,
        field_of="zones",
    )
    speed_field: str | None = setting(
        None,
        "Speed field",
        "A speed for each street: in km/h, in a unit that the field's name says, or as OpenStreetMap writes it. "
        "Streets without a usable one take their class's speed or the bus speed.",
        kind=str,
        field_of="streets",
    )
    speed_factor: float | None = setting(
        None,
        "Bus speed as a share of the speed field",
        "A bus that stops makes about half the speed limit. Left empty: 0.5 when the field's name says that it is a "
        "limit, as maxspeed does, else 1.",
        minimum=0.01,
        maximum=10,
    )
    class_field: str | None = setting(
        None,
        "Road class field",
        "Left empty: the one that holds the classes of OpenStreetMap, Overture or TIGER, if the streets have one.",
        kind=str,
        field_of="streets",
    )
    class_meanings: tuple[str, ...] | None = setting(
        None,
        "Meanings of the road classes",
        "For classes of your own, the like of each in OpenStreetMap, such as Avenue=primary, Lane=residential, "
        "Stairs=footway. A line that is no street is none.",
        kind=str,
        many=True,
    )
    class_speeds: tuple[str, ...] | None = setting(
        None,
        "Bus speeds by road class",
        "In km/h, such as primary=24, secondary=20, residential=15.",
        kind=str,
        many=True,
    )
    all_streets: bool = setting(
        False,
        "Use footways and private roads too",
        "Otherwise the OpenStreetMap ways that a bus cannot use are left out: footways, steps, tracks, driveways, "
        "private roads.",
        kind=bool,
    )
    direction_field: str | None = setting(
        None,
        "One-way field",
        "Left empty: oneway, or one whose values say a direction in words. Roundabouts are one-way unless they say "
        "otherwise.",
        kind=str,
        field_of="streets",
    )
    forward_values: tuple[str, ...] | None = setting(
        None,
        "One-way values, as drawn",
        "Values that allow only the direction in which the line is drawn. Left empty: yes, true, 1, F, FT.",
        kind=str,
        many=True,
    )
    backward_values: tuple[str, ...] | None = setting(
        None,
        "One-way values, against the drawing",
        "Values that allow only the other direction. Left empty: -1, reverse, T, TF.",
        kind=str,
        many=True,
    )
    ignore_one_way: bool = setting(False, "Treat every street as two-way", "Disregards one-way streets.", kind=bool)
    join_tolerance: float = setting(
        5.0,
        "Join street ends within",
        "A street that ends this near another is joined to it.",
        unit="metres",
        maximum=100,
    )
    join_crossings: bool = setting(
        False,
        "Join streets where they cross",
        "For layers whose streets cross without a shared vertex. Streets that differ in bridge, tunnel or layer stay "
        "apart.",
        kind=bool,
    )
    snap_distance: float = setting(
        150.0,
        "Farthest a stop may be from a street",
        "Stops farther away are left out and reported.",
        unit="metres",
        minimum=0.1,
        maximum=10_000,
    )
    stop_spacing: float = setting(
        300.0,
        "Spacing of candidate stops",
        "With no stop layer, stops are placed along the streets this far apart.",
        unit="metres",
        minimum=20,
        maximum=10_000,
    )
    bus_field: str | None = setting(
        None,
        "Field that allows or forbids buses",
        "no forbids a street. yes allows it, whatever its class or tags, and makes it as fit for buses as a main road. "
        "An empty value changes nothing.",
        kind=str,
        field_of="streets",
    )
    drive_on: str = setting(
        "auto",
        "Traffic drives on the",
        "Decides which stops a bus can use, and which turns cross traffic. auto goes by the stops on one-way streets, "
        "and else by the country.",
        kind=str,
        choices=("auto", "right", "left"),
        added_later=True,
    )


@dataclass(frozen=True)
class TableParameters(Settings):
    """How to read a demand table. All of it is detected unless given.

    It takes each field by keyword, and raises InputError for a value out of range. docs/reference.md explains them.
    """

    demand_kind: str = setting(
        "auto",
        "The table holds",
        "pairs: trips by origin and destination, as rows or as a matrix. tickets: one row a passenger. boardings: "
        "boardings, and perhaps alightings, by stop. population: residents and jobs by place.",
        kind=str,
        choices=("auto", "pairs", "tickets", "boardings", "population"),
    )
    sheet: str | None = setting(
        None,
        "Sheet",
        "The name of a workbook's sheet, a GeoPackage's layer or an OMX file's matrix. Left empty: the first.",
        kind=str,
    )
    origin_column: str | None = setting(None, "Origin column", "Its header, or its number counting from 1.", kind=str)
    destination_column: str | None = setting(
        None, "Destination column", "Its header, or its number counting from 1.", kind=str
    )
    trips_column: str | None = setting(None, "Trips column", "Its header, or its number counting from 1.", kind=str)
    columns: tuple[str, ...] | None = setting(
        None,
        "Columns",
        "Written as role=header, such as line=Linha, time=Hora, or with no header for a role that no column has. The "
        "roles are line, direction, run, day, season, time, factor, stop, order, boardings, alightings, population, "
        "jobs, x, y, origin_x, origin_y, destination_x and destination_y.",
        kind=str,
        many=True,
    )
    transpose: bool = setting(
        False, "The matrix's rows are destinations", "Otherwise they are origins, unless its labels say so.", kind=bool
    )
    decimal: str = setting(
        "auto",
        "Decimal mark",
        "Needed only when the numbers leave it open, as 1.234 does.",
        kind=str,
        choices=("auto", "point", "comma"),
    )
    encoding: str | None = setting(
        None, "Text encoding", "Such as cp1250. Left empty: UTF-8 or UTF-16, and failing those Windows-1252.", kind=str
    )
    time_window: str | None = setting(
        None,
        "Time window",
        "Keeps the rows whose time lies in it, such as 07:00-09:00. The end is not included.",
        kind=str,
    )
    day: tuple[str, ...] | None = setting(
        None,
        "Day",
        "Of a table with several days or types of day: one as the table writes it, or several for their mean. weekdays "
        "takes the mean of Monday to Friday, mean that of every day, and all adds them up. A season, month or year is "
        "named beside the day, as in weekday, Fall 2024.",
        kind=str,
        many=True,
    )
    time_format: str = setting(
        "auto",
        "Times that are plain numbers",
        "Needed only when the numbers leave it open. clock reads 730 and 7.30 as half past seven. The others count "
        "from midnight.",
        kind=str,
        choices=("auto", "clock", "hours", "minutes", "seconds"),
        added_later=True,
    )
    time_shift: float | None = setting(
        None,
        "Shift of the times",
        "Added to every time, to bring those in UTC to the town's clock: -3 in Montevideo.",
        unit="hours",
        minimum=-24,
        maximum=24,
    )

    @property
    def named_columns(self) -> dict[str, str]:
        """The header or number that was given for each role. An empty one says that no column has the role."""
        named = {"origin": self.origin_column, "destination": self.destination_column, "trips": self.trips_column}
        for item in self.columns or ():
            role, _, header = item.partition("=")
            named[role.strip().lower()] = header.strip()
        return {role: header for role, header in named.items() if header is not None}


@dataclass(frozen=True)
class DemandParameters(Settings):
    """From a table to trips per hour between zones.

    It takes each field by keyword, and raises InputError for a value out of range. docs/reference.md explains them.
    """

    period_hours: float | None = setting(
        None,
        "Hours counted",
        "How many hours of service the counts cover: 2 for one morning peak, 44 for 22 of them. With a time window it "
        "may be left empty, and is then one day's window.",
        minimum=0.01,
        maximum=1e6,
        advanced=False,
    )
    threshold: float = setting(
        0.0,
        "Leave out flows below",
        "Pairs of zones with fewer trips are dropped and reported. The thesis uses 1.",
        unit="trips an hour",
    )
    keyed_by: str = setting(
        "auto",
        "The table's ids are of",
        "Needed only when they could be either stops or zones, or either the stop_id or the stop_code of the stops.",
        kind=str,
        choices=("auto", "stops", "zones", "stop_ids", "stop_codes"),
    )
    coordinates_crs: str | None = setting(
        None, "CRS of the table's coordinates", "Such as EPSG:32721. Left empty: longitude and latitude.", kind=str
    )
    walk_distance: float = setting(
        None,
        "Longest walk to a stop",
        "Coordinates, residents and jobs farther than this from every stop are left out and reported. Left empty: "
        "800 for trips by coordinates, and 500 for residents and jobs.",
        reads_as=DefaultNumber(500.0),
        unit="metres",
        minimum=1,
        maximum=50_000,
    )
    total_trips: float | None = setting(
        None,
        "Total trips, if estimated",
        "The bus trips of the whole period, to which an estimate from population and jobs is scaled.",
        minimum=1e-3,
        maximum=1e12,
    )
    decay_distance: float = setting(
        4.0,
        "Distance decay of estimates",
        "In an estimate, a destination this much farther away draws 37% as many trips.",
        unit="km",
        minimum=0.05,
        maximum=1e6,
    )
    return_trips: bool = setting(
        False,
        "Estimate trips home too",
        "Half the trips then go from jobs to homes, as over a whole day. Otherwise all go to jobs, as in the morning.",
        kind=bool,
    )
    max_estimated_pairs: int = setting(
        20_000,
        "Most pairs in an estimate",
        "An estimate gives every pair of zones a trickle, which slows the search. Beyond about this many pairs, each "
        "origin's smallest flows are pooled into a sample of them. No trip is lost.",
        kind=int,
        minimum=100,
        maximum=5_000_000,
    )
    yearly_boardings: float | None = setting(
        None,
        "Boardings a year",
        "Those of the whole network. They give the total trips of an estimate, if that is left empty.",
        minimum=1,
        maximum=1e12,
    )

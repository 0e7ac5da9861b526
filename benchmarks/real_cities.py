"""The real cities that the benchmarks design, and the outside judges that read their feeds."""

import json
import subprocess
import sys
from typing import NamedTuple

from common import DATA, tndp

JUDGE = DATA.parent / "judge"


class City(NamedTuple):
    """A city's files, the hours that its demand covers, and a weekday, a Saturday and a Sunday of its feed."""

    name: str
    streets: str
    hours: int
    dates: tuple[str, str, str]
    window: str = "07:00-09:00"
    demand: str = "trips_design.csv"
    feed: str = "gtfs.zip"
    stops: str = ""
    seats: int = 0

    def file(self, name):
        return DATA / self.name / name

    def design(self, out, *flags):
        """Runs `tndp design`, and returns what comparison.json holds."""
        town = "--streets", self.file(self.streets), "--od", self.file(self.demand), "--period-hours", self.hours
        service = "--feed", self.file(self.feed), "--service-day", self.dates[0], "--service-window", self.window
        stops = ("--stops", self.file(self.stops)) if self.stops else ()
        seats = ("--seats", self.seats) if self.seats else ()
        tndp("design", *town, *service, *stops, *seats, *flags, "--out", out)
        return json.loads((out / "comparison.json").read_text())

    def feeds(self, folders, day=0):
        """Returns today's feed and each folder's proposal as a judge takes them, on one of the three dates."""
        date = self.dates[day].replace("-", "")
        return [f"{feed}@{date}" for feed in (self.file(self.feed), *(out / "proposal.zip" for out in folders))]

    def judged(self, folders, *flags, window=None, script="judge.py"):
        """Returns a judge's figures for today's feed, and then for each proposal's."""
        trips = "--window", window or self.window, "--trips", self.file("trips_check.csv")
        return ask(script, *self.feeds(folders), *trips, *flags)


CITIES = {
    city.name: city
    for city in (
        City("chattanooga", "streets.gpkg", 12, ("2019-05-07", "2019-05-11", "2019-05-12")),
        City("roanoke", "streets.gpkg", 12, ("2024-10-09", "2024-10-12", "2024-10-13")),
        City("newport", "streets.osm.pbf", 2, ("2023-06-14", "2023-06-17", "2023-06-18")),
        City("porto_alegre", "streets.gpkg", 1, ("2019-04-16", "2019-04-20", "2019-04-28"), "12:30-14:30"),
        City(
            "singapore_east",
            "streets.shp",
            80,
            ("2022-10-04", "2022-10-08", "2022-10-09"),
            "06:30-08:30",
            demand="rides_2022.csv",
            feed="../singapore/gtfs_2022.zip",
            stops="stops.shp",
            seats=70,
        ),
    )
}


def gain_by_headways(comparison):
    """Takes what comparison.json holds. Where departures are known, its own gain is by the timetable."""
    return comparison["gain_by_headways" if comparison["by_timetable"] else "gain"]


def ask(script, *arguments):
    """Runs one of the judges, and returns its answer."""
    answer = subprocess.run([sys.executable, JUDGE / script, *map(str, arguments)], check=True, stdout=subprocess.PIPE)
    return json.loads(answer.stdout)


def judge_module():
    """Returns the judge by headways, whose readers of a feed share no code with the project."""
    sys.path.append(str(JUDGE))
    import judge

    return judge

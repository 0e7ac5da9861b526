"""singapore_east with default parameters in the real programs, and Singapore's routes in the desktop.

Usage: in_qgis [FOLDER [LANGUAGE [THEME]]], to keep pictures of the desktop in FOLDER.
"""

import sys
import tempfile
from pathlib import Path

from common import DATA, prepare, timed, tndp
from real_qgis import Profile, succeeded

east = DATA / "singapore_east"
with tempfile.TemporaryDirectory() as scratch:
    pictures, language, theme = (*sys.argv[1:], *(scratch, "en", "default")[len(sys.argv) - 1 :])
    profile = Profile(scratch, language=language, theme=theme)
    inputs = {
        "STREETS": east / "streets.shp",
        "STOPS": east / "stops.shp",
        "DEMAND_FILE": east / "od_stops.csv",
        "PERIOD_HOURS": 88,
    }
    outputs = {name: f"{scratch}/{name}.gpkg" for name in ("SOLUTIONS", "ROUTES", "LOADS", "PROBLEMS", "STUDY")}
    finished, seconds = timed(profile.process, "tndp:designroutesfromstreets", inputs | outputs)
    succeeded(finished)
    print(f"qgis_process, a first run with its compiling: {seconds:.0f} s", flush=True)
    prepare("singapore", f"{scratch}/city")
    tndp("solve", f"{scratch}/city", "--iterations", 2, "--max-solutions", 20, "--out", f"{scratch}/front.json")
    tndp("choose", f"{scratch}/city", "--front", f"{scratch}/front.json", "--out", f"{scratch}/city.gpkg")
    script = Path(__file__).with_name("in_qgis_desktop.py")
    print(
        succeeded(
            profile.desktop(script, TNDP_EAST=str(east), TNDP_CITY=f"{scratch}/city.gpkg", TNDP_PICTURES=pictures)
        )
    )

"""The work of scripts/prove on one machine."""

import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing

from qgis.core import Qgis
from real_qgis import PLUGIN, ROOT, Profile, succeeded

with tempfile.TemporaryDirectory(prefix="prueba año ") as scratch:
    subprocess.run([sys.executable, ROOT / "scripts" / "package", "--out", f"{scratch}/plugin.zip"], check=True)
    profile = Profile(scratch, package=f"{scratch}/plugin.zip")
    town = profile.home / "python" / "plugins" / PLUGIN / "resources" / "sample_town"
    inputs = {"STREETS": town / "streets.geojson", "STOPS": town / "stops.geojson", "DEMAND_FILE": town / "trips.csv"}
    succeeded(
        profile.process(
            "tndp:designroutesfromstreets",
            {**inputs, "PERIOD_HOURS": 2, "TIME_LIMIT": 5, "STUDY": f"{scratch}/study.gpkg"},
        )
    )
    with closing(sqlite3.connect(f"{scratch}/study.gpkg")) as study:
        (routes,) = study.execute("SELECT count(*) FROM routes").fetchone()
    if not routes:
        sys.exit("The study has no routes")
    print(f"QGIS {Qgis.QGIS_VERSION}, headless: a study with {routes} routes")
    succeeded(profile.desktop(ROOT / "scripts" / "walk_through.py", TNDP_PICTURES=scratch))
    print(f"QGIS {Qgis.QGIS_VERSION}, desktop: the tutorial runs through")

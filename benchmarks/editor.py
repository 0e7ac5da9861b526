"""How soon the dock's figures follow an edit, in the real desktop.

Usage: editor [CITY...]. By default, Chattanooga and Porto Alegre.
"""

import sys
import tempfile
from pathlib import Path

from real_cities import CITIES
from real_qgis import Profile, succeeded

for name in sys.argv[1:] or ("chattanooga", "porto_alegre"):
    with tempfile.TemporaryDirectory() as scratch:
        edits, out = Path(scratch, "none.json"), Path(scratch, "out")
        edits.write_text('{"edits": []}')
        CITIES[name].design(out, "--edits", edits)
        script = Path(__file__).with_name("editor_desktop.py")
        print(name, succeeded(Profile(scratch).desktop(script, TNDP_STUDY=str(out / "study.gpkg"))), sep="\n")

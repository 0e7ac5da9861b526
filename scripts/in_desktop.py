"""Runs inside the QGIS desktop: calls `main(iface)` of the script in TNDP_SCRIPT, and exits with its outcome."""

import faulthandler
import os
import runpy
import sys
import traceback

from qgis.PyQt.QtCore import QTimer
from qgis.utils import iface


def fail(*error):
    traceback.print_exception(*error, file=sys.__stderr__)
    sys.__stderr__.flush()
    os._exit(1)


def run():
    faulthandler.enable(sys.__stderr__)
    sys.stdout, sys.excepthook = sys.__stdout__, fail
    sys.path[:0] = [os.path.join(os.environ["TNDP_ROOT"], folder) for folder in ("scripts", "test/support")]
    iface.mainWindow().setGeometry(0, 0, 1366, 768)
    runpy.run_path(os.environ["TNDP_SCRIPT"])["main"](iface)
    sys.stdout.flush()
    os._exit(0)


QTimer.singleShot(500, run)

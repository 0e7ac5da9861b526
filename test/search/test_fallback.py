"""However numba fails, the search runs as plain Python and says why."""

import os
import subprocess
import sys

import pytest
from real_qgis import ROOT

SEARCH = """
import tndp_core
from builders import random_instance
progress = tndp_core.Progress(warn=print)
front = tndp_core.solve(random_instance(1, 5), tndp_core.Parameters(iterations=1), progress=progress)
print("solutions", len(front.solutions) > 0)
"""
BREAK = "def fail(*_, **__): raise RuntimeError('no compiler')\nfrom numba.core.dispatcher import Dispatcher\n"


@pytest.mark.parametrize(
    ("harm", "cause"),
    [
        ("import sys; sys.modules['llvmlite.binding'] = None", "llvmlite"),
        ("import numba.cpython.unsafe.numbers as private; del private.trailing_zeros", "trailing_zeros"),
        (BREAK + "Dispatcher.compile = fail", "no compiler"),
        (BREAK + "import tndp_core.kernels; Dispatcher.compile = fail", "no compiler"),
    ],
)
def test_a_numba_that_fails(harm, cause):
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join([str(ROOT), str(ROOT / "test" / "support")])}
    run = subprocess.run(
        [sys.executable, "-c", harm + SEARCH], env=environment, capture_output=True, text=True, check=False
    )
    assert "solutions True" in run.stdout, run.stderr
    assert "plain Python" in run.stdout and cause in run.stdout

"""All of Singapore from door to door: the time to a first network, and the memory."""

import resource
import tempfile
import time

from common import prepare, timed, tndp

from tndp_core import Parameters, read_instance, solve
from tndp_core.assignment.models import new_evaluator

with tempfile.TemporaryDirectory() as scratch:
    tndp("demo", "--iterations", 1, "--out", f"{scratch}/compiled")
    seconds, megabytes, _ = prepare("singapore", f"{scratch}/city")
    print(f"Prepared in {seconds:.0f} s and {megabytes:.0f} MB", flush=True)
    city, moments, began = read_instance(f"{scratch}/city"), [], time.monotonic()
    front = solve(city, Parameters(time_limit=120), watch=lambda _: moments.append(time.monotonic() - began))
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"First feasible after {moments[0]:.0f} s, in {megabytes:.0f} MB. {front.describe()}")
    solution, seconds = timed(new_evaluator(city, front.parameters).solution, front.solutions[0].routes)
    print(f"A whole evaluation takes {seconds:.1f} s. {solution.describe()}")

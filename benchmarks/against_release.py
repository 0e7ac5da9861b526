"""This tree beside an earlier commit: whether a seed gives the same fronts, and how long each tree takes."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

from common import CASES, DATA
from real_qgis import ROOT

ROUNDS, ITERATIONS = 15, {"thesis": 1000, "improved": 30}
SOLVER = """
import json, sys, time
import tndp_core
for line in sys.stdin:
    folder, preset, changes = json.loads(line)
    instance, began = tndp_core.read_instance(folder), time.perf_counter()
    front = tndp_core.solve(instance, tndp_core.preset(preset, **changes))
    seconds = time.perf_counter() - began
    networks = [[(route.nodes, route.frequency) for route in solution.routes] for solution in front.solutions]
    print(json.dumps([seconds, [front.points, networks]]), flush=True)
"""


def start(tree, cache):
    """A process that solves with the engine in `tree`, and has compiled nothing yet."""
    return subprocess.Popen(
        [sys.executable, "-c", SOLVER],
        cwd=tree,
        env={**os.environ, "TNDP_CACHE": str(cache)},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )


def solve(process, name, **changes):
    print(json.dumps([str(DATA / "instances" / CASES[name][0]), name, changes]), file=process.stdin, flush=True)
    return json.loads(process.stdout.readline())


commit = sys.argv[1] if len(sys.argv) > 1 else sys.exit("Name a commit")
with tempfile.TemporaryDirectory() as scratch:
    subprocess.run(["git", "archive", "-o", Path(scratch, "tree.tar"), commit], cwd=ROOT, check=True)
    subprocess.run(["tar", "-xf", "tree.tar"], cwd=scratch, check=True)
    with start(scratch, Path(scratch, "then")) as then, start(ROOT, Path(scratch, "now")) as now:
        compiling = [solve(process, "mandl", iterations=1)[0] for process in (then, now)]
        print("Compiling the improved method: {:.1f} s then, {:.1f} s now".format(*compiling), flush=True)
        for method, iterations in ITERATIONS.items():
            for name in CASES:
                ratios, same = [], True
                for seed in range(ROUNDS + 1):  # The first round warms up. The trees take turns to go first.
                    runs = {
                        process: solve(process, name, method=method, iterations=iterations, seed=seed)
                        for process in ((then, now) if seed % 2 else (now, then))
                    }
                    same = same and runs[then][1] == runs[now][1]
                    ratios.append(runs[now][0] / runs[then][0])
                fronts = "the same fronts" if same else "OTHER FRONTS"
                print(f"{method} on {name}: {fronts}, in {median(ratios[1:]):.3f} of the time", flush=True)

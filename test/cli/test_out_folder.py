"""What `tndp design` and `tndp plan` do to the files that are in their folder already."""

import errno
import json
import os
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pyogrio
import pytest
from real_qgis import ROOT

from tndp_core import InputError, read_layer, read_study, write_study
from tndp_core.cli import design_commands, out_folder
from tndp_core.cli.main import main, new_parser
from tndp_core.model.change import Change, Changes
from tndp_core.resources import SAMPLE_TOWN

TOWN = (
    f"--streets={SAMPLE_TOWN / 'streets.geojson'}",
    f"--stops={SAMPLE_TOWN / 'stops.geojson'}",
    f"--od={SAMPLE_TOWN / 'trips.csv'}",
    "--period-hours=2",
    "--iterations=1",
)
LINES = f"--lines={SAMPLE_TOWN / 'lines_today.geojson'}"
ZONE = "--timezone=Atlantic/St_Helena"
PERIODS = "--periods=Peak 06:00-09:00"
PEOPLE = f"--people={SAMPLE_TOWN / 'people.geojson'}"
EVERY_FILE = {"study.gpkg", "front.json", "report.html", "comparison.json", "proposal.zip"}
WAITING_RUN = """
import sys
from tndp_core.cli import design_commands
from tndp_core.cli.main import main
design_commands.prepared = lambda *_: input("started\\n")
main(sys.argv[1:])
"""


def design(out, *more):
    return main(["design", *TOWN, f"--out={out}", *more])


def plan(folder, out, *more):
    return main(["plan", str(folder / "study.gpkg"), f"--out={out}", *more])


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture(scope="module")
def designed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("designed")
    assert design(folder, LINES, ZONE) == 0
    assert set(os.listdir(folder)) == EVERY_FILE
    return folder


@pytest.fixture
def out(designed, tmp_path):
    return shutil.copytree(designed, tmp_path / "out")


def test_periods_and_people_are_set_aside_only_when_they_would_go(designed, out, capsys):
    for _ in range(2):
        assert design(out, LINES, ZONE, PERIODS, PEOPLE) == 0
    assert set(os.listdir(out)) == EVERY_FILE
    assert plan(designed, out, ZONE) == 0
    assert "with periods, people. That one is kept as study (replaced).gpkg" in capsys.readouterr().err
    kept = read_study(out / "study (replaced).gpkg")
    assert [period.name for period in kept.week.periods] == ["Peak"] and kept.people


@pytest.mark.parametrize("verdict", ["proposed", "accepted", "rejected"])
def test_changes_are_set_aside_once_the_planner_has_judged_one(designed, out, verdict):
    study = read_study(out / "study.gpkg")
    change = Change("withdraw", study.today[:1], (), verdict == "accepted")
    changes = Changes((), (change,)) if verdict == "rejected" else Changes((change,))
    write_study(out / "study.gpkg", replace(study, changes=changes))
    write_study(out / "study.gpkg", replace(study, changes=changes, files={}))
    assert set(os.listdir(out)) == EVERY_FILE
    write_study(out / "study.gpkg", read_study(designed / "study.gpkg"))
    assert (out / "study (replaced).gpkg").exists() == (verdict != "proposed")


@pytest.mark.parametrize(
    "flag",
    [
        "--feed=proposal.zip",
        "--lines=../out/proposal.zip",
        "--od=front.json",
        "--continue=front.unfinished.json",
        "--keep=study.gpkg|layername=routes",
        "--people=study.gpkg",
    ],
)
def test_an_input_is_never_replaced(out, monkeypatch, capsys, flag):
    shutil.copy(out / "front.json", out / "front.unfinished.json")
    before = contents(out)
    monkeypatch.chdir(out)
    monkeypatch.delattr(design_commands, "prepared")
    assert design(out, flag) == 1
    assert f"is given as {flag.split('=')[0]}, and this run would replace it" in capsys.readouterr().err
    assert contents(out) == before


def test_a_plan_may_read_its_study_and_the_planners_layers_there_but_not_its_feed(out, capsys):
    assert plan(out, out, f"--feed={out / 'proposal.zip'}") == 1
    assert "would replace it" in capsys.readouterr().err
    pyogrio.write_dataframe(read_layer(SAMPLE_TOWN / "people.geojson"), out / "study.gpkg", layer="census")
    assert plan(out, out, ZONE, f"--people={out / 'study.gpkg'}|layername=census") == 0
    assert set(os.listdir(out)) == EVERY_FILE


def test_every_flag_that_names_a_file_is_checked():
    commands = next(action for action in new_parser()._actions if action.dest == "command").choices
    actions = [*commands["design"]._actions, *commands["plan"]._actions]
    flags = {action.dest: action.option_strings[0] for action in actions if action.metavar == "FILE"}
    assert flags == out_folder.INPUTS


def test_a_second_run_is_refused_until_the_first_is_killed(out, capsys):
    command = [sys.executable, "-c", WAITING_RUN, "design", *TOWN, f"--out={out}"]
    with subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as first:
        try:
            assert first.stdout.readline() == "started\n"
            assert (design(out), plan(out, out)) == (1, 1)
            assert capsys.readouterr().err.count(f"Another run is writing into {out}") == 2
        finally:
            first.kill()
    (out / ".proposal.0123abcd.zip").touch()
    assert plan(out, out, ZONE) == 0
    assert set(os.listdir(out)) == EVERY_FILE


def test_results_that_a_run_does_not_write_are_set_aside(out, capsys):
    before = contents(out)
    assert design(out) == 0
    after = contents(out)
    said = capsys.readouterr().err
    for name, aside in (("proposal.zip", "proposal (replaced).zip"), ("comparison.json", "comparison (replaced).json")):
        assert after.pop(aside) == before[name] and aside in said
    assert set(after) == {"study.gpkg", "front.json", "report.html"}


def test_at_no_moment_do_the_usual_names_hold_two_solutions(out, tmp_path, monkeypatch):
    before = contents(out)
    first = json.loads(before["comparison.json"])["solution"]
    moments = []

    def watched(move):
        def move_and_look(*paths):
            moments.append(contents(out))
            move(*paths)
            moments.append(contents(out))

        return move_and_look

    monkeypatch.setattr(os, "replace", watched(os.replace))
    monkeypatch.setattr(Path, "rename", watched(Path.rename))
    assert plan(out, out, ZONE, f"--solution={2 if first == 1 else 1}") == 0
    telling = EVERY_FILE - {"front.json"}
    are_old = [{files[name] == before[name] for name in telling & set(files)} for files in moments]
    assert {True} in are_old and {False} in are_old and {True, False} not in are_old


def test_the_folder_stays_as_it_was_when_the_study_has_to_go_elsewhere(out, monkeypatch, capsys):
    def write_elsewhere(path, study, progress):
        if path.name == "study.gpkg":
            raise InputError("It is locked.")
        write_study(path, study, progress=progress)

    before = contents(out)
    monkeypatch.setattr(out_folder, "write_study", write_elsewhere)
    assert plan(out, out, "--solution=1") == 1
    after = contents(out)
    assert after.pop("study (2).gpkg") and after == before and "Nothing is lost" in capsys.readouterr().err


def test_a_disk_that_fills_after_the_study_loses_no_earlier_result(out, monkeypatch, capsys):
    def fill_the_disk(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = contents(out)
    monkeypatch.setattr(Path, "write_bytes", fill_the_disk)
    assert plan(out, out, "--solution=1") == 1
    after = contents(out)
    assert "free some space" in capsys.readouterr().err
    assert after["report (replaced).html"] == before["report.html"] and set(after) & EVERY_FILE == {"study.gpkg"}


def test_a_run_may_go_on_from_the_folders_own_front(out):
    before = contents(out)
    assert design(out, LINES, ZONE, f"--continue={out / 'front.json'}") == 0
    assert contents(out)["front.json"] != before["front.json"] and set(os.listdir(out)) == EVERY_FILE

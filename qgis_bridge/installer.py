"""Installs packages into the QGIS profile with pip."""

from __future__ import annotations

import importlib
import json
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from qgis.PyQt.QtCore import QProcess, QProcessEnvironment

from ..tndp_core.errors import CancelledError, TndpError
from ..tndp_core.language import tr
from .packages import (
    FOR_SPEED,
    REQUIRED,
    TESTED_BELOW,
    advice,
    installed_version,
    lacking,
    numba_faults,
    packages_folder,
)


def python_program() -> Path:
    """QGIS's own Python. `sys.executable` is often QGIS itself."""
    name, beside = f"python{sys.version_info.major}.{sys.version_info.minor}", Path(sys.executable).parent
    places = (
        Path(sys.prefix, "python.exe"),
        Path(sys.prefix, "bin", name),
        beside / "bin" / name,
        beside / name,
        beside / "python",
    )
    for place in places:
        if place.is_file():
            return place
    raise TndpError(tr("QGIS's Python was not found, so nothing was installed. Install the packages by hand."))


def _pip(arguments: list[str], cancelled: Callable[[], bool]) -> None:
    process, environment = QProcess(), QProcessEnvironment.systemEnvironment()
    # So pip sees what QGIS sees.
    environment.insert("PYTHONPATH", os.pathsep.join(place for place in sys.path if place))
    # Debian asks for this even though nothing goes into the system.
    environment.insert("PIP_BREAK_SYSTEM_PACKAGES", "1")
    process.setProcessEnvironment(environment)
    process.setProcessChannelMode(QProcess.ProcessChannelMode.MergedChannels)
    process.start(str(python_program()), ["-m", "pip", "install", "--no-input", "--only-binary=:all:", *arguments])
    started = process.waitForStarted()
    while started and not process.waitForFinished(100) and process.state() != QProcess.ProcessState.NotRunning:
        if cancelled():
            process.kill()
            process.waitForFinished()
            raise CancelledError(tr("Cancelled. Nothing was written."))
    if not started or process.exitStatus() != QProcess.ExitStatus.NormalExit or process.exitCode() != 0:
        said = bytes(process.readAll()).decode(errors="replace").strip() or process.errorString()
        raise TndpError(f"{_why_it_failed(said)} {tr('pip said: {output}', output=said[-400:])}")


def _why_it_failed(said: str) -> str:
    if re.search(r"Retrying|Connection|Proxy|SSL|timed out|HTTP error", said):
        return tr("The installation failed, as the packages could not be fetched. Check the internet connection.")
    if re.search(r"No matching distribution|ResolutionImpossible|conflicting dependencies", said):
        return tr(
            "The installation failed, as there is no build for this computer and this QGIS's Python and numpy. Try a "
            "newer QGIS."
        )
    return tr("The installation failed, and nothing was changed. Check that QGIS's Python has pip 22.2 or later.")


def _requirement(name: str, least: str) -> str:
    return f"{name}>={least}" + (f",<{TESTED_BELOW[name]}" if name in TESTED_BELOW else "")


def install_missing(cancelled: Callable[[], bool] = bool) -> tuple[list[str], str]:
    """Installs what is required, and then by itself what is optional. Returns the packages, and why those failed."""
    pins = install(lacking(REQUIRED), cancelled) if lacking(REQUIRED) else []
    broken = bool(numba_faults())
    try:
        if wanted := FOR_SPEED if broken else lacking(FOR_SPEED):
            pins += install(wanted, cancelled, afresh=broken)
    except CancelledError:
        raise
    except TndpError as error:
        return pins, str(error)
    return pins, ""


def install(wanted: dict[str, str], cancelled: Callable[[], bool] = bool, *, afresh: bool = False) -> list[str]:
    """Installs and returns what `wanted` needs beyond what QGIS has, or `afresh` all it needs, to suit QGIS's numpy."""
    numpy, target = installed_version("numpy"), packages_folder()
    if numpy is None or "numpy" in wanted:
        raise TndpError(advice({"numpy": REQUIRED["numpy"]}))
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=target.parent) as scratch:
            report, staged = Path(scratch, "report.json"), Path(scratch, "packages")
            _pip(
                [
                    "--dry-run",
                    "--report",
                    str(report),
                    f"numpy=={numpy}",
                    *(["--ignore-installed"] if afresh else []),
                    *(_requirement(name, least) for name, least in wanted.items()),
                ],
                cancelled,
            )
            chosen = [item["metadata"] for item in json.loads(report.read_text(encoding="utf-8"))["install"]]
            pins = [f"{item['name']}=={item['version']}" for item in chosen if item["name"].lower() != "numpy"]
            if pins:
                _pip(["--no-deps", "--target", str(staged), *pins], cancelled)
                _move_in(staged, target)
    except OSError as error:
        raise TndpError(
            tr(
                "The packages could not be put in {folder}: {cause}. Restart QGIS and try again.",
                folder=target,
                cause=error,
            )
        ) from error
    importlib.invalidate_caches()
    return pins


def _move_in(staged: Path, target: Path) -> None:
    target.mkdir(exist_ok=True)
    for new in staged.iterdir():
        older = (
            target.glob(f"{new.name.partition('-')[0]}-*.dist-info")
            if new.suffix == ".dist-info"
            else [target / new.name]
        )
        for old in older:
            if old.is_dir():
                shutil.rmtree(old)
        os.replace(new, target / new.name)

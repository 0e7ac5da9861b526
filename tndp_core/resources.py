"""Where the sample town and the translations are: beside this package in the plugin, inside it in a wheel."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
RESOURCES = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent / "resources"
ICON = RESOURCES / "icons" / "plugin.svg"
TRANSLATIONS = RESOURCES / "translations"
SAMPLE_TOWN = RESOURCES / "sample_town"
SAMPLE_HOURS = 2.0
"""The period that the sample town's counts cover."""

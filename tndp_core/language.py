"""Every text that a user reads passes through `tr`, which looks it up in a Qt translation file.

The file is read here, not by Qt, so that the command line is translated too and worker threads touch no Qt object.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import count
from pathlib import Path
from typing import Any
from xml.parsers import expat

from .resources import TRANSLATIONS

_translations: dict[str, str] = {}
_spoken = ["en"]


def read_translations(path: Path) -> dict[str, str]:
    """Each source text of a `.ts` file with its translation, which is empty where there is none."""
    texts: dict[str, list[str]] = {"source": [], "translation": []}
    inside = [""]

    def opened(tag: str, _: Any) -> None:
        inside[0] = tag
        texts.get(tag, []).append("")

    def read(text: str) -> None:
        if inside[0] in texts:
            texts[inside[0]][-1] += text

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.CharacterDataHandler = opened, read
    parser.EndElementHandler = lambda _: opened("", None)
    parser.Parse(path.read_bytes(), True)
    return dict(zip(texts["source"], texts["translation"]))


def set_language(locale: str) -> None:
    """Sets the language of every message and report, for the whole process.

    Args:
        locale: Such as es or es_UY. A language with no translation gives English.
    """
    path = TRANSLATIONS / f"tndp_{locale[:2].lower()}.ts"
    _translations.clear()
    _spoken[0] = locale[:2].lower() if path.is_file() else "en"
    if path.is_file():
        _translations.update(read_translations(path))


def language() -> str:
    return _spoken[0]


def tr(text: str, /, **values: object) -> str:
    """Returns `text` in the user's language, with `values` put into its `{fields}`."""
    text = _translations.get(text) or text
    if _spoken[0] == "es":
        values = {
            name: _WithDecimalComma(value) if isinstance(value, (int, float)) else value
            for name, value in values.items()
        }
    return text.format(**values) if values else text


def number(value: float, form: str) -> str:
    """A number as the user's language writes it."""
    text = format(value, form)
    return text.replace(",", "\u202f").replace(".", ",") if _spoken[0] == "es" else text


class _WithDecimalComma:
    def __init__(self, value: float) -> None:
        self._value = value

    def __format__(self, form: str) -> str:
        return number(self._value, form)


def listed(items: Iterable[object], most: int = 5) -> str:
    """The first few items, and how many more there are."""
    texts = [str(item) for item in items]
    shown = ", ".join(texts[:most])
    return shown if len(texts) <= most else tr("{items} and {count:,} more", items=shown, count=len(texts) - most)


def numbered(name: str) -> Iterator[str]:
    """Names to try where one may be taken: `name`, and then "name (2)", "name (3)" and so on without end."""
    yield name
    for number in count(2):
        yield f"{name} ({number})"

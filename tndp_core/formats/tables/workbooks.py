"""Reads one sheet of an xlsx or ods workbook.

Both are zipped XML. They are parsed here because not every QGIS has a library for them, and because GDAL guesses at
headers and types, which is the table reader's job.
"""

from __future__ import annotations

import posixpath
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from xml.parsers import expat

from ...errors import InputError
from ...language import listed, tr
from ...limits import check_cells
from ..files import PathLike, choose_sheet, open_archive
from .grid import Cell, Grid, grid_of

Rows = Iterator[tuple[int, list[Cell]]]
OPEN, TEXT, CLOSE = range(3)
Event = tuple[int, str, dict[str, str]]
"""What happened, a tag without its prefix or else the text, and an opening tag's attributes without theirs."""


def workbook_grid(path: PathLike, sheet: str | None) -> Grid:
    name = Path(path).name
    with open_archive(path) as archive:
        try:
            if "content.xml" in archive.namelist():
                sheets = [
                    attributes["name"]
                    for kind, tag, attributes in _events(archive, "content.xml")
                    if (kind, tag) == (OPEN, "table")
                ]
                chosen = choose_sheet(name, sheets, sheet)
                grid = grid_of(name, _ods_rows(archive, chosen, name))
            else:
                members = _xlsx_sheets(archive)
                sheets = list(members)
                chosen = choose_sheet(name, sheets, sheet)
                grid = grid_of(name, _xlsx_rows(archive, members[chosen], name))
        except (LookupError, ValueError, expat.ExpatError):
            raise InputError(
                tr("{file} is not a readable xlsx or ods workbook. Save it again, or as CSV.", file=name)
            ) from None
    if len(sheets) > 1 and sheet is None:
        grid.note(
            tr('read the first sheet, "{sheet}". The others are {others}.', sheet=chosen, others=listed(sheets[1:]))
        )
    return grid


def _events(archive: zipfile.ZipFile, member: str) -> Iterator[Event]:
    def refuse(*_: object) -> None:
        raise ValueError  # No workbook declares entities, and nested ones can expand without end.

    def local(tag: str) -> str:
        return tag.rpartition(":")[2]

    events: list[Event] = []
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.EntityDeclHandler = refuse
    parser.StartElementHandler = lambda tag, attributes: events.append(
        (OPEN, local(tag), {local(key): value for key, value in attributes.items()})
    )
    parser.CharacterDataHandler = lambda text: events.append((TEXT, text, {}))
    parser.EndElementHandler = lambda tag: events.append((CLOSE, local(tag), {}))
    with archive.open(member) as file:
        while True:
            chunk = file.read(1 << 16)
            parser.Parse(chunk, not chunk)
            yield from events
            events.clear()
            if not chunk:
                return


def _xlsx_sheets(archive: zipfile.ZipFile) -> dict[str, str]:
    """The archive member of each visible sheet."""
    targets = {
        item["Id"]: item["Target"] for _, _, item in _events(archive, "xl/_rels/workbook.xml.rels") if "Target" in item
    }
    return {
        item["name"]: posixpath.normpath(posixpath.join("xl", targets[item["id"]])).lstrip("/")
        for kind, tag, item in _events(archive, "xl/workbook.xml")
        if (kind, tag) == (OPEN, "sheet") and item.get("state", "visible") == "visible"
    }


def _shared_strings(archive: zipfile.ZipFile) -> list[str]:
    strings: list[str] = []
    if "xl/sharedStrings.xml" in archive.namelist():
        inside, phonetic = "", False
        for kind, tag, _ in _events(archive, "xl/sharedStrings.xml"):
            if kind != TEXT:
                inside = tag if kind == OPEN else ""
                phonetic = kind == OPEN if tag == "rPh" else phonetic
                if inside == "si":
                    strings.append("")
            elif inside == "t" and not phonetic:
                strings[-1] += tag
    return strings


def _column_number(reference: str) -> int:
    number = 0
    for letter in reference.rstrip("0123456789")[:4]:
        number = number * 26 + ord(letter) - ord("A") + 1
    return number


def _xlsx_rows(archive: zipfile.ZipFile, member: str, name: str) -> Rows:
    strings = _shared_strings(archive)
    cells: list[Cell] = []
    number = column = 0
    inside = value = cell_type = ""
    formula = False
    for kind, tag, attributes in _events(archive, member):
        if kind == TEXT:
            value += tag if inside in ("v", "t") else ""
            continue
        inside = tag if kind == OPEN else ""
        if inside == "row":
            number, column, cells = int(attributes.get("r", number + 1)), 0, []
        elif inside == "c":
            column = _column_number(attributes.get("r", "")) or column + 1
            value, cell_type, formula = "", attributes.get("t", "n"), False
        elif inside == "f":
            formula = cell_type != "str"
        elif (kind, tag) == (CLOSE, "c") and (value or formula):
            cells += [""] * (column - 1 - len(cells))
            if not value:
                cells.append(tr("a formula that was never calculated"))
            elif cell_type == "b":
                cells.append(str(value == "1"))
            else:
                cells.append(strings[int(value)] if cell_type == "s" else float(value) if cell_type == "n" else value)
            check_cells(name, len(cells))
        elif (kind, tag) == (CLOSE, "row"):
            yield number, cells


def _ods_value(attributes: dict[str, str], text: str) -> Cell:
    if "value" in attributes and attributes.get("value-type") != "error":
        return float(attributes["value"])
    if time := re.fullmatch(r"PT(\d+)H(\d+)M(\d+).*", attributes.get("time-value", "")):
        return ":".join(time.groups())
    return attributes.get("date-value", text)


def _ods_rows(archive: zipfile.ZipFile, sheet: str, name: str) -> Rows:
    cells: list[Cell] = []
    cell: dict[str, str] = {}
    number = blanks = row_repeats = paragraphs = 0
    text, wanted, comment = "", False, False
    for kind, tag, attributes in _events(archive, "content.xml"):
        if kind == TEXT:
            text += tag if paragraphs and not comment else ""
        elif tag == "table":
            wanted = attributes.get("name") == sheet
        elif not wanted:
            continue
        elif tag == "annotation":
            comment = kind == OPEN
        elif tag == "p":
            paragraphs += 1 if kind == OPEN else -1
        elif tag == "s" and kind == OPEN:
            text += " "
        elif tag in ("table-cell", "covered-table-cell") and kind == OPEN:
            cell, text = attributes, ""
        elif tag in ("table-cell", "covered-table-cell"):
            value, repeats = _ods_value(cell, text), int(cell.get("number-columns-repeated", 1))
            if value == "":
                blanks += repeats
            else:
                check_cells(name, len(cells) + abs(blanks) + abs(repeats))
                cells += [""] * blanks + [value] * repeats
                blanks = 0
        elif tag == "table-row" and kind == OPEN:
            cells, blanks, row_repeats = [], 0, int(attributes.get("number-rows-repeated", 1))
        elif tag == "table-row":
            check_cells(name, len(cells) * row_repeats)
            for repeat in range(row_repeats if cells else 0):
                yield number + repeat + 1, cells
            number += row_repeats

"""Numbers and times as people write them."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable

from ...errors import InputError
from ...language import tr
from .grid import Cell, Grid, Row

_GROUPING = re.compile(r"(?<=\d)[ '’\u00a0\u202f\u2009](?=\d{3}(?!\d))")
_FORMS = {
    "point": re.compile(
        r"[-+]?(?:\d+|[1-9]\d{0,2}(?:,\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3}|(?=\.\d))(?:\.\d*)?(?:[eE][-+]?\d+)?", re.ASCII
    ),
    "comma": re.compile(r"[-+]?(?:\d+|[1-9]\d{0,2}(?:\.\d{3})+|(?=,\d))(?:,\d+)?(?:[eE][-+]?\d+)?", re.ASCII),
}
_NOTHING = {"", "-", "–", "—"}
_CLOCK = re.compile(
    r"(?:.*[ T])?(\d{1,2})[:h](\d\d)?(?::(\d\d)(?:[.,]\d+)?)?\s*(?:([ap])\.?\s?m\.?)?\s*(?:Z|[-+]\d\d:?\d\d)?",
    re.IGNORECASE | re.ASCII,
)


def _bare(text: str) -> str:
    return _GROUPING.sub("", text.lstrip("'")).replace("−", "-")


def as_number(cell: Cell, decimal: str) -> float | None:
    if not isinstance(cell, str):
        return cell
    if cell.isascii() and cell.isdigit():
        return float(cell)
    text = _bare(cell)
    if not _FORMS[decimal].fullmatch(text):
        return None
    return float(text.replace(",", "") if decimal == "point" else text.replace(".", "").replace(",", "."))


def looks_numeric(cell: Cell) -> bool:
    return any(as_number(cell, decimal) is not None for decimal in _FORMS)


class Numbers:
    """Reads a table's numbers with one decimal mark, which the numbers themselves must settle unless it is given."""

    def __init__(self, grid: Grid, cells: Iterable[tuple[Row, Cell]], decimal: str = "auto") -> None:
        self.grid = grid
        self.decimal = self._detect(cells) if decimal == "auto" else decimal

    def _detect(self, cells: Iterable[tuple[Row, Cell]]) -> str:
        witnesses: dict[str, tuple[Row, str]] = {}
        open_cases: list[tuple[Row, str]] = []
        longest_whole = 0
        for row, cell in cells:
            if not isinstance(cell, str) or cell.isdigit():
                longest_whole = max(longest_whole, len(cell.lstrip("0") or "0") if isinstance(cell, str) else 1)
                continue
            readings = {decimal: number for decimal in _FORMS if (number := as_number(cell, decimal)) is not None}
            if len(readings) == 1:
                witnesses.setdefault(next(iter(readings)), (row, cell))
            elif len(set(readings.values())) == 2:
                open_cases.append((row, cell))
        if len(witnesses) == 2:
            (row, comma), (other_row, point) = witnesses["comma"], witnesses["point"]
            raise self.grid.error(
                row,
                tr(
                    '"{comma}" has a decimal comma, but "{point}" in row {row} has a decimal point. Write all numbers '
                    "one way.",
                    comma=comma,
                    point=point,
                    row=other_row.number,
                ),
            )
        if witnesses or not open_cases:
            return next(iter(witnesses), "point")
        return self._settle(open_cases, longest_whole)

    def _settle(self, cases: list[tuple[Row, str]], longest_whole: int) -> str:
        """Decides numbers like 1.234 by the company they keep."""
        row, cell = cases[0]
        as_decimal, as_thousands = ("point", "comma") if "." in cell else ("comma", "point")
        if len({"." in text for _, text in cases}) == 1:
            if longest_whole > 3 or (not longest_whole and as_decimal == "point" and self.grid.delimiter == ","):
                return self._noted(as_decimal, cell)  # 1234 has no separator, or a program wrote fixed decimals.
            if longest_whole and any(text.endswith("0") for _, text in cases):
                return self._noted(as_thousands, cell)  # Beside a bare 857, a decimal 1.200 would be 1.2.
        raise self.grid.error(
            row,
            tr(
                '"{value}" could have a decimal mark or a thousands separator. Give the decimal mark (--decimal point '
                "or comma).",
                value=cell,
            ),
        )

    def _noted(self, decimal: str, cell: str) -> str:
        self.grid.note(
            tr(
                'read "{text}" as {number:g}. If that is wrong, give the decimal mark.',
                text=cell,
                number=as_number(cell, decimal),
            )
        )
        return decimal

    def number(self, row: Row, cell: Cell, column: str) -> float:
        number = as_number(cell, self.decimal)
        if number is None or not math.isfinite(number):
            raise self.grid.error(
                row, tr('"{value}" in column {column} is not a finite number. Correct it.', value=cell, column=column)
            )
        return number

    def count(self, row: Row, cell: Cell, column: str) -> float:
        """A number of people. A blank or a dash is none."""
        number = 0.0 if cell in _NOTHING else self.number(row, cell, column)
        if not 0 <= number < 1e15:
            raise self.grid.error(
                row,
                tr(
                    "{value} in column {column} is negative or too large to be a count. Correct it.",
                    value=cell,
                    column=column,
                ),
            )
        return number


def clock_hours(cell: Cell) -> float | None:
    """Hours since midnight, from 7:30, 7h30, 7:30 pm, 0730, a date and time, or a spreadsheet's part of a day."""
    if isinstance(cell, str) and (clock := _CLOCK.fullmatch(cell)):
        hours, minutes, seconds = (int(part or 0) for part in clock.groups()[:3])
        if clock[4]:
            hours = hours % 12 + (12 if clock[4].lower() == "p" else 0)
        return hours + minutes / 60 + seconds / 3600 if minutes < 60 and seconds < 60 and hours < 48 else None
    number = as_number(cell.replace(",", ".") if isinstance(cell, str) else cell, "point")
    if number is None or not 0 <= number < 100_000:
        return None
    if number > 10_000 or number < 1:
        return round(number % 1 * 86_400) / 3600
    if number % 1:  # 7.30 may be half past or 7.3 hours.
        return None
    if number < 48 and not (isinstance(cell, str) and len(cell) == 4 and cell.isdigit()):
        return number
    return number // 100 + number % 100 / 60 if number % 100 < 60 and number < 4800 else None


def time_window(text: str) -> tuple[float, float]:
    """The start and end in hours. An end that is not after the start lies in the next day."""
    hours = [clock_hours(part.strip()) for part in re.split(r"[-–]", text)]
    if len(hours) != 2 or hours[0] is None or hours[1] is None:
        raise InputError(tr('The time window is "{text}". Write it as 07:00-09:00.', text=text))
    return hours[0], hours[1] if hours[1] > hours[0] else hours[1] + 24


def clock_text(hours: float) -> str:
    """HH:MM:SS, running on past 24 as GTFS does."""
    seconds = round(hours * 3600)
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"

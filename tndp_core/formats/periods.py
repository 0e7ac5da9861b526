"""Periods as a planner types them: `Peak 06:00-09:00; Saturday saturday 08:00-20:00 demand=0.4 time=0.9`."""

from __future__ import annotations

import re
from itertools import combinations

from ..errors import InputError
from ..language import tr
from ..model.period import DAY_NAMES, SATURDAY, SUNDAY, WEEKDAYS, Period
from ..model.vocabulary import words_of
from .tables.times import clock_text, time_window

USUAL = "usual"
_DAYS = {
    **dict.fromkeys(("weekday", "weekdays", "laborables"), (WEEKDAYS,)),
    **dict.fromkeys(("saturday", "saturdays", "sabado", "sabados"), (SATURDAY,)),
    **dict.fromkeys(("sunday", "sundays", "domingo", "domingos"), (SUNDAY,)),
    **dict.fromkeys(("weekend", "weekends", "finde"), (SATURDAY, SUNDAY)),
    "daily": (WEEKDAYS, SATURDAY, SUNDAY),
}
_RANGES = {"demand": (0.001, 100), "time": (0.2, 5), "headway": (1, 240)}
_PERIOD = re.compile(r"(.*?)\s*(\d\d?(?:[:h]\d\d)?\s*[-–]\s*\d\d?(?:[:h]\d\d)?)((?:\s+\w+\s*=\s*\S+)*)")


def read_periods(text: str) -> list[Period]:
    """A period of several kinds of day becomes one for each. Raises InputError for a text that is no such list."""
    periods = [period for part in re.split(r"[;\n]", text) if part.strip() for period in _read(part.strip())]
    for first, second in combinations(periods, 2):
        if first.days == second.days and any(
            max(first.start, second.start + shift) < min(first.end, second.end + shift) - 1e-9 for shift in (-24, 0, 24)
        ):
            text = tr(
                'Periods "{first}" and "{second}" overlap. Give each hour to one period.',
                first=first.name,
                second=second.name,
            )
            raise InputError(text)
    if not periods:
        raise _unreadable(text)
    return sorted(periods, key=lambda period: (list(DAY_NAMES).index(period.days), period.start))


def _unreadable(part: str) -> InputError:
    return InputError(
        tr('The period "{text}" cannot be read. Write it as Midday 09:00-16:00 demand=0.6 time=0.9.', text=part)
    )


def _read(part: str) -> list[Period]:
    found = _PERIOD.fullmatch(part)
    if not found or re.search(r"\d:\d\d\s*[-–]", found[1]):
        raise _unreadable(part)
    (start, end), values = time_window(found[2]), {}
    if end - start > 24:
        raise _unreadable(part)
    for key, typed in re.findall(r"(\w+)\s*=\s*(\S+)", found[3]):
        if key.lower() not in _RANGES or not re.fullmatch(r"\d*[.,]?\d+", typed):
            raise _unreadable(part)
        value, (low, high) = float(typed.replace(",", ".")), _RANGES[key.lower()]
        if not low <= value <= high:
            raise InputError(
                tr(
                    'In the period "{text}", {name} is {value:g}. Give a number from {low:g} to {high:g}.',
                    text=part,
                    name=key,
                    value=value,
                    low=low,
                    high=high,
                )
            )
        values[key.lower()] = value
    name = found[1].strip(" ,:=")
    words = words_of(name.lower().replace("fin de semana", "finde"))
    days = next((_DAYS[word] for word in reversed(words) if word in _DAYS), (WEEKDAYS,))
    if len(name.split()) > 1 and name.split()[-1] in _DAYS:
        name = name.rsplit(None, 1)[0]
    name = name or hours_text(start, end)
    return [
        Period(f"{name} ({tr(DAY_NAMES[day])})" if days[1:] else name, day, start, end, **values)  # type: ignore[arg-type]
        for day in days
    ]


def hours_text(start: float, end: float) -> str:
    return f"{clock_text(start)[:-3]}-{clock_text(end)[:-3]}"

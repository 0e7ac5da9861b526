"""Which of a table's days are studied. Several are never added up unasked."""

from __future__ import annotations

import datetime
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...errors import UnclearError
from ...language import listed, tr
from ...model.ids import id_text, loose, natural_order, spelling
from ...model.parameters.data import TableParameters
from ...model.vocabulary import is_working_day, words_of
from .columns import Columns
from .grid import Grid
from .times import SMALL_HOURS, Moment, dates_of

WEEKDAYS, MEAN, ALL = "weekdays", "mean", "all"
THINNEST_DAY = 0.4
"""Of the busiest day's trips. A day with fewer is a holiday, or was counted in part."""


class Days(NamedTuple):
    kept: np.ndarray
    """Whether each row is of a day that is studied."""
    divisor: int = 1
    unasked: bool = False


def day_columns(columns: Columns) -> list[int]:
    """Those whose header says so, and those that hold the names of days or dates, whatever their header."""
    if "day" in columns.chosen or "day" in columns.absent:
        return [columns.chosen["day"]] if "day" in columns.chosen else []

    def holds_days(column: int) -> bool:
        texts = {id_text(cell) for cell in columns.cells(column, 500) if cell != ""}
        named = all(len(words_of(text)) < 4 and is_working_day(text) is not None for text in texts)
        dated = all(re.fullmatch(r"\d{4}([-/.]\d\d?){2}|(\d\d?[-/.]){2}\d{4}", text) for text in texts)
        return bool(texts and (named or dated))

    free = [column for column in range(columns.width) if column not in columns.chosen.values()]
    return [column for column in free if columns.suggested[column] == "day" or holds_days(column)]


def day_labels(columns: Columns, moments: Sequence[Moment | None]) -> list[np.ndarray]:
    """Each row's day, once for each column that names days, and for the times if only they hold dates."""
    labels = []
    for column in day_columns(columns):
        texts = [id_text(cell) for cell in columns.cells(column)]
        bare = {text: text.replace("T", " ").split()[0] if ":" in text else text for text in dict.fromkeys(texts)}
        dates, spellings = dates_of(bare.values()), {spelling(day): day for day in reversed(bare.values())}
        days = {text: str(dates.get(day) or spellings[spelling(day)]) for text, day in bare.items()}
        labels.append(np.array([days[text] for text in texts], object))
    if "day" not in columns.absent and not any(dates_of(each) for each in labels):
        dates = dates_of(moment.date for moment in moments if moment)
        dated = {moment: _service_day(moment, dates) for moment in set(moments) if moment}
        labels += [np.array([dated[moment] if moment else "" for moment in moments], object)] if dated else []
    return labels


def _service_day(moment: Moment, dates: dict[str, datetime.date]) -> str:
    if moment.date not in dates or not 1 < dates[moment.date].year < 9999:
        return moment.date
    return str(dates[moment.date] + datetime.timedelta((moment.hours - SMALL_HOURS) // 24))


def _working(labels: np.ndarray) -> dict[str, bool | None]:
    dates = dates_of(labels)
    return {label: dates[label].weekday() < 5 if label in dates else is_working_day(label) for label in set(labels)}


def _named(labels: np.ndarray, answer: str) -> list[str]:
    """The labels that an answer means."""
    exact = [label for label in set(labels) if loose(label) in (loose(answer), str(dates_of([answer]).get(answer)))]
    return exact or [label for label, working in _working(labels).items() if working and loose(answer) == WEEKDAYS]


def day_question(grid: Grid, choices: Sequence[str], cause: str = "") -> UnclearError:
    cause = cause or tr("it holds several days: {days}.", days=listed(choices, 12))
    question = grid.question("day", tr("Choose the day to study"), cause)
    question.choices = list(choices)
    return question


def offered_days(labels: Sequence[np.ndarray]) -> list[str]:
    """The answers that would settle it."""
    several = [each for each in labels if len(set(each) - {""}) > 1]
    days = [day for each in several for day in sorted(set(each) - {""}, key=natural_order)]
    weekdays = any(sum(map(bool, _working(each).values())) > 1 for each in several)
    return list(dict.fromkeys([*([WEEKDAYS] if weekdays else []), *days, MEAN, ALL])) if days else []


def studied_days(grid: Grid, labels: Sequence[np.ndarray], trips: np.ndarray, parameters: TableParameters) -> Days:
    answers = [answer for answer in parameters.day or () if loose(answer) not in (MEAN, ALL)]
    pooling = {loose(answer) for answer in parameters.day or ()} & {MEAN, ALL}
    kept, open_labels = np.ones(len(trips), bool), []
    for each in labels:
        if wanted := [label for answer in answers for label in _named(each, answer)]:
            kept &= np.isin(each, wanted)
        else:
            open_labels.append(each)
    if unknown := [answer for answer in answers if not any(_named(each, answer) for each in labels)]:
        days = listed(dict.fromkeys(day for each in labels for day in each if day), 12) or "-"
        cause = tr('it has no day "{day}". Its days are: {days}.', day=unknown[0], days=days)
        raise day_question(grid, offered_days(labels), cause)
    by_day = pd.Series(trips[kept]).groupby([each[kept] for each in labels] or np.zeros(kept.sum())).sum()
    by_day = by_day[[any(day) if isinstance(day, tuple) else day != "" for day in by_day.index]]
    if len(by_day) <= 1:
        return Days(kept)
    if ALL in pooling:
        grid.note(tr("added up the trips of {count} days.", count=len(by_day)))
        return Days(kept)
    kinds = [set(_working(each[kept & (each != "")]).values()) for each in open_labels if len(set(each[kept])) > 1]
    alike = all(kind == {True} for kind in kinds) and by_day.min() >= THINNEST_DAY * by_day.max()
    if kinds and not pooling and not alike and not (answers and any(dates_of(each) for each in open_labels)):
        choices = offered_days(labels)
        days = listed((day for day in choices if day not in (WEEKDAYS, MEAN, ALL)), 12)
        cause = tr(
            "it holds unlike days: {days}. Name one, or weekdays for the mean of those, mean for that of every day, or "
            "all for their sum.",
            days=days,
        )
        question = day_question(grid, choices, cause)
        question.plain = day_question(grid, choices, tr("it holds several days: {days}.", days=days)).plain
        raise question
    grid.note(tr("it holds {count} days, and the trips are those of a mean day.", count=len(by_day)))
    return Days(kept, len(by_day), unasked=not parameters.day)


def count_of_the_day(columns: Columns, role: str, candidates: list[int], parameters: TableParameters) -> None:
    """Where counts stand under their days' names, gives the role to the column of the day that is studied."""
    by_day = [column for column in candidates if is_working_day(columns.headers[column]) is not None]
    if role in columns.chosen or not by_day:
        return
    answers = [set(words_of(answer)) for answer in parameters.day or ()]
    meant = [
        column for column in candidates if any(answer <= set(words_of(columns.headers[column])) for answer in answers)
    ]
    if not meant and {WEEKDAYS} in answers:
        meant = [column for column in by_day if is_working_day(columns.headers[column])]
    columns.days_in_headers = columns.days_in_headers or [columns.headers[column] for column in candidates]
    if len(meant or candidates) != 1:
        cause = tr("it has counts for several days: {days}.", days=columns.describe(meant or candidates))
        raise day_question(columns.grid, columns.days_in_headers, cause)
    columns.chosen[role] = (meant or candidates)[0]

"""A study's plans that are drawn by stop, and the few figures that follow each edit at once."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple, cast

from ...appraisal.appraisal import Appraisal, Year, year_of
from ...appraisal.effects import Effects
from ...appraisal.interchanges import Connection, broken_connections
from ...editing.draft import PlanEdit
from ...editing.searched import changes_by_line
from ...errors import InputError
from ...language import tr
from ...model.named_plan import BY_A_SEARCH, ListedEdit, NamedPlan
from ..study import Study
from .named_plans import plan_editor
from .proposals import Proposal, plan_maker


class EditRow(NamedTuple):
    """An edit as the planner's list shows it. `fault` says why it does not fit, and is empty if it does."""

    sentence: str
    is_on: bool
    maker: str
    fault: str


def can_be_edited(study: Study) -> bool:
    """Whether it knows today's lines and has their stops, so that a plan can be drawn on them."""
    return study.comparable and study.is_planned_as_a_feed and not study.lacks_its_feed


def edit_rows(study: Study, edits: Sequence[ListedEdit]) -> list[EditRow]:
    edited = plan_editor(study).applied(edits)
    return [
        EditRow(cast(PlanEdit, each.edit).sentence(edited.draft), each.is_on, each.maker, fault)
        for each, fault in zip(edits, edited.faults)
    ]


def edits_of(proposal: Proposal) -> tuple[ListedEdit, ...]:
    """Returns what a search's plan does to each line, as edits from which the planner can go on."""
    return tuple(ListedEdit(each, maker=BY_A_SEARCH) for each in changes_by_line(proposal.plan.modifications()))


def with_edits(study: Study, edits: Sequence[ListedEdit | PlanEdit], name: str = "") -> Study:
    """Adds a plan to a study that is today's feed with some edits, and proposes it.

    Args:
        study: A study that knows today's lines, and whose trips go from door to door.
        edits: What `read_edits` returned, or any edits of `tndp_core.editing`. They are made in turn.
        name: What the plan is called. A plan of the same name is replaced.

    Returns:
        The study with one more of its `plans`. Its verdict, its report and its export are then that plan's.

    Raises:
        InputError: An edit that is switched on does not fit the study's feed or its streets.
    """
    if not study.comparable:
        raise study.headway_question()
    plan_maker(study)
    listed = tuple(each if isinstance(each, ListedEdit) else ListedEdit(each) for each in edits)
    for number, row in enumerate(edit_rows(study, listed), 1):
        if row.fault:
            cause = tr("Edit {number} does not fit this study: {sentence}", number=number, sentence=row.sentence)
            raise InputError(f"{cause} {row.fault}")
    return study.proposing(name or tr("My edits"), NamedPlan(edits=listed))


class QuickFigures(NamedTuple):
    """What can be said of a plan without sending passengers through every period.

    Attributes:
        effects: Those of one of the hours studied.
        years: What today's network takes in a year, and what the plan does.
        broken: The busy interchanges at which fewer buses connect on the day studied, or None without departures.
    """

    effects: Effects
    years: tuple[Year, Year]
    broken: list[Connection] | None

    @classmethod
    def of(cls, appraisal: Appraisal) -> QuickFigures:
        sides = (appraisal.today, appraisal.proposal)
        before, after = (side.perceived_times(side.feed.window, unseen=appraisal.unseen) for side in sides)
        today, proposal = (year_of(side, appraisal.week) for side in sides)
        broken = broken_connections(*sides) if appraisal.appraiser.knows_departures else None
        return cls(Effects.of(before, after, appraisal.appraiser.parameters), (today, proposal), broken)

    @property
    def gain(self) -> float:
        return 0.0 if math.isnan(self.effects.gain) else self.effects.gain

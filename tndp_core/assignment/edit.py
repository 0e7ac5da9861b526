"""A change to one or two routes, which can be swapped into the route table and out again."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..kernels import Array, bundle, inline, step, zeros
from .route_table import PLAIN, Routes, index_route, unindex_route

DRAFTS = 5  # two for the routes changed, the others to build in


@bundle
class Edit(NamedTuple):
    """One row a draft. The first `count[0]` drafts replace the routes named in `route`; size 0 removes one."""

    count: Array
    route: Array
    reshaped: Array  # False: only the frequency changes
    frequency: Array
    size: Array
    turn: Array
    kind: Array
    zones: Array  # [draft, position]


def new_edit(width: int) -> Edit:
    return Edit(
        count=zeros(1, np.int64),
        route=zeros(DRAFTS, np.int64),
        reshaped=zeros(DRAFTS, np.bool_),
        frequency=zeros(DRAFTS),
        size=zeros(DRAFTS, np.int64),
        turn=zeros(DRAFTS, np.int64),
        kind=zeros(DRAFTS, np.int64),
        zones=zeros((DRAFTS, width), np.uint16),
    )


@inline
def stage(edit: Edit, draft: int, route: int, frequency: float, reshaped: bool) -> None:
    """Makes `draft` the last one of the edit. When `reshaped`, its zones become the route's."""
    edit.count[0] = draft + 1
    edit.route[draft] = route
    edit.frequency[draft] = frequency
    edit.reshaped[draft] = reshaped
    edit.kind[draft] = PLAIN


@step
def swap_edit(routes: Routes, edit: Edit, arc_minutes: Array, layover: float) -> None:
    """Exchanges the drafts with their routes. Doing it twice changes nothing."""
    for draft in range(edit.count[0]):
        route = edit.route[draft]
        routes.frequency[route], edit.frequency[draft] = edit.frequency[draft], routes.frequency[route]
        if edit.reshaped[draft]:
            unindex_route(routes, route)
            for position in range(max(routes.size[route], edit.size[draft])):
                zone = routes.zones[route, position]
                routes.zones[route, position] = edit.zones[draft, position]
                edit.zones[draft, position] = zone
            routes.size[route], edit.size[draft] = edit.size[draft], routes.size[route]
            routes.turn[route], edit.turn[draft] = edit.turn[draft], routes.turn[route]
            routes.kind[route], edit.kind[draft] = edit.kind[draft], routes.kind[route]
            index_route(routes, arc_minutes, layover, route)


@inline
def unchanged_ends(routes: Routes, edit: Edit, draft: int) -> tuple[int, int]:
    """How many zones at the head, and at the tail, of a swapped-in route are those of the old one."""
    route = edit.route[draft]
    size, old_size = routes.size[route], edit.size[draft]
    if not edit.reshaped[draft]:
        return size, 0
    head = tail = 0
    common = min(size, old_size) if edit.kind[draft] == PLAIN else 0
    while head < common and routes.zones[route, head] == edit.zones[draft, head]:
        head += 1
    while head + tail < common and routes.zones[route, size - 1 - tail] == edit.zones[draft, old_size - 1 - tail]:
        tail += 1
    return head, tail

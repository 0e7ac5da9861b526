"""Says in words where an edit is."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ..language import tr
from ..model.ids import readable
from .draft import Draft
from .geometry import length_of, point_at


def stretch_name(draft: Draft, ways: Sequence[np.ndarray]) -> str:
    """Returns where some streets are: by the name that most of them have, or else by the stops nearest their ends."""
    if not ways:
        return "?"
    middles = [point_at(way, share * length_of(way)) for way in ways[:20] for share in (0.2, 0.35, 0.5, 0.65, 0.8)]
    street = Counter(map(draft.router.street_at, middles)).most_common(1)[0][0]
    start, end = (draft.name_of(draft.nearest_stop(point)) for point in (ways[0][0], ways[-1][-1]))
    ends = tr("by {place}", place=start) if start == end else tr("from {start} to {end}", start=start, end=end)
    return tr("of {street}, {ends}", street=readable(street), ends=ends) if street else ends

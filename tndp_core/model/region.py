"""How a town's feed was read, and where the rest is if the feed covers a whole region."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

import numpy as np

SQUARE = 0.01
"""The side of a square of the grid, in degrees. That is 1.1 km from south to north."""
MARGIN = 3
"""An area reaches so many squares beyond a place to the north and the south, and as far to the east and the west."""
_AROUND_THE_EARTH = round(360 / SQUARE)


def _squares(degrees: np.ndarray) -> np.ndarray:
    """Takes rows of longitude and latitude, and returns the number of the square that each lies in."""
    columns = np.floor(degrees[:, 0] / SQUARE).astype(np.int64) % _AROUND_THE_EARTH
    rows = np.floor((degrees[:, 1] + 90) / SQUARE).astype(np.int64)
    return rows * _AROUND_THE_EARTH + columns


@dataclass(frozen=True)
class TownArea:
    """The land within about 3 km of a town's streets, as numbered squares of longitude and latitude.

    Unlike a bounding box, it is not widened by one stray street, and it may cross the 180th meridian.
    """

    squares: frozenset[int]

    @classmethod
    def around(cls, degrees: np.ndarray) -> TownArea:
        """Takes rows of longitude and latitude, and returns the area around them."""
        rows, columns = np.divmod(np.unique(_squares(degrees)), _AROUND_THE_EARTH)
        latitude = min(float(np.median(np.abs(degrees[:, 1]))), 80)
        sideways = math.ceil(MARGIN / math.cos(math.radians(latitude)))
        across = (columns[:, None] + np.arange(-sideways, sideways + 1)) % _AROUND_THE_EARTH
        widened = np.unique(rows[:, None] * _AROUND_THE_EARTH + across)
        squares = widened[:, None] + _AROUND_THE_EARTH * np.arange(-MARGIN, MARGIN + 1)
        return cls(frozenset(np.unique(squares).tolist()))

    def holds(self, degrees: np.ndarray) -> np.ndarray:
        """Takes rows of longitude and latitude, and returns whether each lies in the area."""
        return np.isin(_squares(degrees), list(self.squares))


@dataclass(frozen=True)
class Region:
    """The whole of a feed of which only a town's part was read.

    Attributes:
        packed: The whole feed as a zip file, if it is small enough for a study to hold.
        paths: Otherwise, the files or folders from which it was read.
        checksum: What tells whether those are still the same.
        encoding: The encoding that was given for their text.
    """

    packed: bytes = field(default=b"", repr=False)
    paths: tuple[str, ...] = ()
    checksum: str = ""
    encoding: str | None = None


@dataclass(frozen=True)
class FeedReading:
    """What a study must remember to read its feed alike each time that it is opened.

    Attributes:
        bus_types: The route types that count as buses, beside the usual ones.
        area: The town whose lines were read. Without one, all lines were.
        region: The whole feed, if it has lines elsewhere.
        is_checked: Whether faulty trips are left out, and faulty spells mended. The feed of a study from an earlier
            release is read without that, since its plans name the trips that it had then.
        lines_by_agency: Whether two agencies' routes of one number are two lines. In such a study they are one.
    """

    bus_types: tuple[int, ...] = ()
    area: TownArea | None = field(default=None, repr=False)
    region: Region | None = None
    is_checked: bool = True
    lines_by_agency: bool = True

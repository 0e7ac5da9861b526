"""What the wait for the first bus feels like.

People who find a long gap stay at home or at work for most of it, which is less of a burden than standing at a stop.
"""

from __future__ import annotations

import numpy as np

MINUTES_AT_THE_STOP = 15.0
"""So many minutes of a first wait count in full."""
SHARE_ELSEWHERE = 0.5
"""Each minute beyond those counts for this share."""


def felt_wait(minutes: np.ndarray) -> np.ndarray:
    """Takes first waits, and returns them as minutes spent at a stop."""
    return np.minimum(minutes, MINUTES_AT_THE_STOP + SHARE_ELSEWHERE * (minutes - MINUTES_AT_THE_STOP))


def mean_felt_wait(headways: np.ndarray) -> np.ndarray:
    """Takes headways, and returns the mean `felt_wait` of people who wish to leave at any time."""
    beyond = np.maximum(headways - MINUTES_AT_THE_STOP, 0)
    return headways / 2 - (1 - SHARE_ELSEWHERE) * beyond**2 / (2 * np.maximum(headways, MINUTES_AT_THE_STOP))

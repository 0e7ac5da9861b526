"""The outside judge, with its arguments, on the destinations that the trips have. Left alone, it times every place."""

import sys

import numpy as np
from common import DATA

sys.path.append(str(DATA.parent / "judge"))
import judge


class ToSomeDestinations(judge.HyperpathGenerating):
    def assign(self, origins, destinations, trips):
        self._d_vert_ids = np.unique(destinations).astype(self._d_vert_ids.dtype)
        return super().assign(origins, destinations, trips)


judge.HyperpathGenerating = ToSomeDestinations
judge.main()

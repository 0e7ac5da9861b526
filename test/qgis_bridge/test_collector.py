import gc

import pytest


def test_full_collections_wait_for_the_last_of_overlapping_runs():
    from transit_network_designer.qgis_bridge.collector import full_collections_postponed

    before, first = gc.get_threshold(), full_collections_postponed()
    first.__enter__()
    with pytest.raises(ValueError), full_collections_postponed():
        first.__exit__(None, None, None)
        assert gc.get_threshold()[:2] == before[:2] and gc.get_threshold()[2] > 1_000_000
        raise ValueError
    assert gc.get_threshold() == before

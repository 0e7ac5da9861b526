import pytest

from tndp_core import ChangeParameters, LineParameters, Parameters, design, find_changes, read_layer
from tndp_core.progress import SILENT
from tndp_core.resources import SAMPLE_TOWN
from tndp_core.study.preparation import with_drawn_lines


@pytest.fixture(scope="session")
def town(sample):
    """The sample town, designed with today's lines."""
    study = with_drawn_lines(sample, read_layer(SAMPLE_TOWN / "lines_today.geojson"), LineParameters(), SILENT)
    return design(study, Parameters(iterations=9))


@pytest.fixture(scope="session")
def changed(town):
    return find_changes(town, ChangeParameters(max_changes=3), Parameters(iterations=8))

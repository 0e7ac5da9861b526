"""The total of an estimate from residents, and ids that may be those of zones."""

import pytest
from made_up_feeds import MadeUpFeed, clock

from tndp_core import DemandParameters, read_demand_table
from tndp_core.errors import UnclearError
from tndp_core.prepare.demand.totals import with_a_total
from tndp_core.progress import SILENT
from tndp_core.resources import SAMPLE_TOWN


@pytest.fixture(scope="module")
def population():
    return read_demand_table(SAMPLE_TOWN / "people.geojson")


@pytest.fixture(scope="module")
def feed():
    """On weekdays from 06:00 to 16:00, a bus leaves every 10 minutes and drives for 13."""
    feed = MadeUpFeed()
    for start in range(360, 960, 10):
        feed.trip(str(start), "a0 a7", clock(60 * start), hop=780)
    return feed.read()


def test_todays_service_suggests_a_total(population, feed):
    """Two hours have 2.6 bus-hours, each with 20 boardings, and a trip has 1.3 boardings."""
    with pytest.raises(UnclearError, match="The total decides the loads") as question:
        with_a_total(population, DemandParameters(), feed, SILENT)
    assert question.value.suggested == {"total_trips": 40, "period_hours": 2}


def test_a_years_boardings_are_shared_as_its_bus_hours_are(population, feed):
    """The two hours are a fifth of each of 255 days."""
    given = with_a_total(population, DemandParameters(yearly_boardings=255 * 5 * 130), feed, SILENT)
    assert (given.total_trips, given.period_hours) == (100, 2)

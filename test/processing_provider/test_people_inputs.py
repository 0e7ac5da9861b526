"""Rasters, packed layers and a country's grid, as the inputs of algorithms."""

import pytest
from grids import copied, country
from qgis.core import QgsProcessingException, QgsRasterLayer
from qgis_helpers import column, run, run_in_background

from tndp_core.resources import SAMPLE_TOWN

REVIEW = {"FEED": str(SAMPLE_TOWN / "gtfs" / "stops.txt"), "PDF": None, "REVIEW": None}


def residents(results):
    return sum(column(results["COVERAGE"], "people"))


def test_a_raster_layer_and_a_packed_layer_give_the_same_people(project, tmp_path):
    raster = project.addMapLayer(QgsRasterLayer(copied("population.tif", tmp_path), "population"))
    packed = copied("hexagons.gpkg.gz", tmp_path)
    of_the_raster = residents(run("reviewfeed", **REVIEW, PEOPLE_RASTER=raster.id()))
    assert of_the_raster == pytest.approx(13_317, rel=0.05)
    assert residents(run("reviewfeed", **REVIEW, PEOPLE=packed)) == pytest.approx(of_the_raster, rel=0.02)
    with pytest.raises(QgsProcessingException, match='Leave "People" or "Or people, as a raster" empty'):
        run("reviewfeed", **REVIEW, PEOPLE=packed, PEOPLE_RASTER=raster.id())


def test_a_countrys_layer_is_read_round_the_town(tmp_path, monkeypatch):
    country()[["population", "geometry"]].to_file(tmp_path / "country.shp")
    monkeypatch.setattr("transit_network_designer.tndp_core.limits.MAX_FEATURES", 1000)
    results = run_in_background("reviewfeed", **REVIEW, PEOPLE=str(tmp_path / "country.shp"))
    assert residents(results) == pytest.approx(400)

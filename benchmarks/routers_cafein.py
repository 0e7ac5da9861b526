"""Asks cafein what `routers.py` gives it on standard input. It runs in an interpreter of its own."""

import json
import sys
import time

import cafein
import geopandas

job = json.load(sys.stdin)
departure = f"{job['date']} 07:30"
if "stops" in job:
    network = cafein.TransportNetwork.from_gtfs(job["feed"])
    answer = [network.travel_times_from_stop(stop, departure) for stop in job["stops"]]
else:
    network = cafein.TransportNetwork.from_gtfs(job["feed"], osm_pbf=job["streets"])
    places = geopandas.points_from_xy(*zip(*job["doors"]))
    doors = geopandas.GeoDataFrame({"id": range(len(places))}, geometry=places, crs=4326)
    began = time.process_time()
    cafein.TravelTimeMatrix(
        network, doors, departure=departure, departure_time_window=60, max_walking_time=20, workers=1
    )
    answer = time.process_time() - began
json.dump(answer, sys.stdout)

"""Writes resources/sample_town: a made-up town with irregular streets, a river, stops, counts and today's buses."""

import json
from pathlib import Path

import numpy as np
import shapely
from pyproj import Transformer
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import connected_components, dijkstra
from scipy.spatial import Delaunay, cKDTree

FOLDER = Path(__file__).parents[1] / "resources" / "sample_town"
# Open sea in the South Atlantic, so that nobody takes the town for a real one.
ORIGIN, EPSG = 500_000 + 6_120_000j, 32723
# Name, centre, radius, block, turn of the grid in degrees, residents, jobs.
DISTRICTS = (
    ("Centre", 0 + 350j, 800, 115, 12, 5, 22),
    ("Hill", -1500 + 1150j, 780, 150, 40, 9, 2),
    ("Meadows", 250 + 1750j, 720, 140, -15, 8, 1),
    ("Station", 1550 + 1000j, 740, 135, 28, 6, 6),
    ("Campus", 2650 + 1750j, 520, 160, -30, 3, 8),
    ("Old Mill", -1750 - 950j, 680, 145, -22, 6, 2),
    ("South Bank", -250 - 1150j, 800, 125, 5, 10, 5),
    ("Harbour", 1450 - 1000j, 720, 170, -38, 3, 8),
    ("Orchards", -2700 + 500j, 520, 165, 8, 4, 0.5),
)
MAIN_ROADS = ((0, 1), (0, 2), (0, 3), (3, 4), (0, 6), (6, 5), (6, 7), (1, 8), (7, 3), (5, 1), (1, 2), (2, 3))
# Lesser roads that buses can use, from one district's ring road to the next one's.
LINK_ROADS = ((8, 1, 7), (2, 0, 6), (4, 3, 5), (1, 2, 3, 7, 6))
# Name, headway and districts: three lines across the centre on the main roads, and one round it.
LINES_TODAY = (
    ("A", 7.5, (8, 1, 0, 3, 4)),
    ("B", 10, (2, 0, 6, 5)),
    ("C", 10, (7, 6, 0, 1)),
    ("D", 20, (5, 1, 2, 3, 7)),
)
# The timetable has those headways in the peak. At other times, a bus leaves every half hour.
FIRST_MINUTE, PEAK, LAST_MINUTE = 6 * 60, (7 * 60, 9 * 60), 20 * 60
SECONDS_A_KM, SECONDS_AT_A_STOP, SECONDS_AT_THE_HUB = 130, 15, 180
BRIDGES = (-1650, -100, 1500)
TRIPS = 3600
generator = np.random.default_rng(7)


def river(x):
    return -330 + 170 * np.sin(x / 620) + 0.06 * x


def corners():
    """Each district is a warped grid of its own."""
    centres, radii = (np.array([district[column] for district in DISTRICTS]) for column in (1, 2))
    points = []
    for number, (_, centre, radius, block, turn, _, _) in enumerate(DISTRICTS):
        grid = (np.arange(-9, 10)[:, None] * 1.15 + 1j * np.arange(-9, 10)).ravel() * block
        grid = centre + (grid + 45 * np.sin(grid.imag / 260) + 35j * np.sin(grid.real / 310)) * np.exp(
            1j * np.radians(turn)
        )
        own = (np.abs(grid[:, None] - centres) / radii).argmin(axis=1) == number
        edge = radius * (1.12 + 0.14 * np.sin(3 * np.angle(grid - centre) + number))
        points += [point + complex(*generator.normal(0, 7, 2)) for point in grid[own & (np.abs(grid - centre) < edge)]]
    kept = [complex(x, river(x) + side * 125) for x in BRIDGES for side in (-1, 1)]
    for point in points:
        if abs(point.imag - river(point.real)) > 115 and np.abs(np.array(kept) - point).min() > 80:
            kept.append(point)
    return np.array(kept)


def street_edges(points):
    """The relative neighbourhood graph, less a few blocks' sides and all crossings of the river but the bridges."""
    tree = cKDTree(np.column_stack([points.real, points.imag]))
    edges = {
        tuple(sorted(pair)) for corner in Delaunay(tree.data).simplices for pair in zip(corner, np.roll(corner, 1))
    }
    north = points.imag > river(points.real)
    kept = [(2 * bridge, 2 * bridge + 1) for bridge in range(len(BRIDGES))]
    for start, end in sorted(edges):
        length = abs(points[start] - points[end])
        between = (np.maximum(np.abs(points - points[start]), np.abs(points - points[end])) < 0.96 * length).any()
        if not between and length < 420 and north[start] == north[end] and (generator.uniform() > 0.08 or start < 6):
            kept.append((start, end))
    return np.array(kept)


def write(name, features):
    def placed(points):
        return np.column_stack([(ORIGIN + np.array(points)).real, (ORIGIN + np.array(points)).imag]).round(1).tolist()

    lines = []
    for kind, points, properties in features:
        coordinates = {"Point": placed(points)[0], "LineString": placed(points), "Polygon": [placed(points)]}[kind]
        feature = {"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": coordinates}}
        lines.append(json.dumps(feature, separators=(",", ":")))
    crs = json.dumps({"type": "name", "properties": {"name": f"urn:ogc:def:crs:EPSG::{EPSG}"}})
    head = f'{{"type":"FeatureCollection","description":"Made-up data","crs":{crs},"features":[\n'
    (FOLDER / f"{name}.geojson").write_text(head + ",\n".join(lines) + "\n]}\n")


def people(corners):
    """A point every 250 m among the streets. Older people live on the outskirts, and those with no car near jobs."""
    cells = np.unique(np.round(corners / 250)) * 250
    nearness = np.exp(-((np.abs(cells[:, None] - [district[1] for district in DISTRICTS]) / 520) ** 2))
    residents, jobs = (
        nearness / nearness.sum(axis=0) @ [district[column] for district in DISTRICTS] for column in (5, 6)
    )
    residents, jobs = np.round(1000 * residents), np.round(400 * jobs)
    older, no_car = residents * (0.1 + np.abs(cells) / 20_000), residents * (0.2 + 0.3 * jobs / jobs.max())
    fields = {"population": residents, "over_65": older, "no_car": no_car, "jobs": jobs}
    return [
        ("Point", [cell], {name: round(counts[place]) for name, counts in fields.items()})
        for place, cell in enumerate(cells)
    ]


def calls_along(path, stops):
    """Returns the stops on the right of a way, and the seconds at which a bus reaches and leaves each.

    The last of the stops is the hub, at which buses call both ways. Times count from when they leave it.
    """
    line = shapely.LineString(np.column_stack([path.real, path.imag]))
    places = shapely.points(stops.real, stops.imag)
    metres = shapely.line_locate_point(line, places)
    behind, ahead = (shapely.get_coordinates(line.interpolate(metres + step)) @ [1, 1j] for step in (-3, 3))
    on_the_right = ((stops - behind) / (ahead - behind)).imag < 0
    on_the_right[-1] = True
    calls = sorted(np.flatnonzero((shapely.distance(line, places) < 10) & on_the_right), key=metres.__getitem__)
    standing = np.full(len(calls), SECONDS_AT_A_STOP)
    at_the_hub = calls.index(len(stops) - 1) if len(stops) - 1 in calls else 0
    standing[at_the_hub] = SECONDS_AT_THE_HUB
    standing[[0, -1]] = 0
    leaves = np.round((metres[calls] - metres[calls[0]]) * SECONDS_A_KM / 1000) + np.cumsum(standing)
    return calls, leaves - standing - leaves[at_the_hub], leaves - leaves[at_the_hub]


def write_feed(lines, stops, ids, names):
    """The lines across the centre wait for each other there, and leave it together on the hour and the half hour."""
    lon, lat = Transformer.from_crs(EPSG, 4326, always_xy=True).transform((ORIGIN + stops).real, (ORIGIN + stops).imag)
    tables = {
        "agency": ["agency_id,agency_name,agency_url,agency_timezone", "1,Made-up buses,https://example.org,Etc/UTC"],
        "calendar": [
            "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date",
            "weekdays,1,1,1,1,1,0,0,20260101,20351231",
        ],
        "stops": [
            "stop_id,stop_name,stop_lat,stop_lon",
            *(f"{a},{b},{c:.6f},{d:.6f}" for a, b, c, d in zip(ids, names, lat, lon)),
        ],
        "routes": ["route_id,agency_id,route_short_name,route_type", *(f"{name},1,{name},3" for name, _, _ in lines)],
        "trips": ["route_id,service_id,trip_id,direction_id"],
        "stop_times": ["trip_id,arrival_time,departure_time,stop_id,stop_sequence"],
    }
    for name, path, headway in lines:
        minutes = sorted({*range(FIRST_MINUTE, LAST_MINUTE, 30), *np.arange(*PEAK, headway)})
        minutes = [minute for minute in minutes if not PEAK[0] < minute < PEAK[1] or (minute - PEAK[0]) % headway == 0]
        for direction, way in enumerate((path, path[::-1])):
            calls, *times = calls_along(way, stops)
            for number, minute in enumerate(minutes, 1):
                trip = f"{name}{direction}-{number}"
                tables["trips"].append(f"{name},weekdays,{trip},{direction}")
                for place, (stop, *seconds) in enumerate(zip(calls, *times), 1):
                    clock = [round(60 * minute + each) for each in seconds]
                    texts = ",".join(f"{each // 3600:02}:{each // 60 % 60:02}:{each % 60:02}" for each in clock)
                    tables["stop_times"].append(f"{trip},{texts},{ids[stop]},{place}")
    (FOLDER / "gtfs").mkdir(exist_ok=True)
    for table, rows in tables.items():
        (FOLDER / "gtfs" / f"{table}.txt").write_text("\n".join(rows) + "\n")


def main():
    points = corners()
    edges = street_edges(points)
    lengths = np.abs(np.diff(points[edges], axis=1)).ravel()
    part = connected_components(csr_matrix((lengths, edges.T), shape=(len(points),) * 2), directed=False)[1]
    town = part == np.bincount(part).argmax()
    edges, lengths = edges[town[edges[:, 0]]], lengths[town[edges[:, 0]]]
    number = {tuple(edge): row for row, edge in enumerate(edges.tolist())}
    busy = np.zeros(len(edges), bool)

    def nearest(place):
        return int(np.where(town, np.abs(points - place), np.inf).argmin())

    def way(places, costs):
        path = [nearest(places[0])]
        for place in places[1:]:
            graph = csr_matrix((costs, edges.T), shape=(len(points),) * 2)
            parent = dijkstra(graph, directed=False, indices=nearest(place), return_predecessors=True)[1]
            while parent[path[-1]] >= 0:
                path.append(int(parent[path[-1]]))
        return path

    def along_main_roads(*places):
        return way(places, lengths * np.where(main_road, 1, 100))

    def road(*places):
        """The way through some places, which keeps to the bus streets and then is one."""
        path = way(places, lengths * np.where(busy, 0.75, 1))
        busy[[number[min(pair), max(pair)] for pair in zip(path, path[1:])]] = True

    for pair in MAIN_ROADS:
        road(*(DISTRICTS[district][1] for district in pair))
    main_road = busy.copy()
    rings = []
    for index, (_, centre, radius, *_) in enumerate(DISTRICTS):
        ring = centre + 0.62 * radius * np.exp(1j * (index + np.linspace(0, 2 * np.pi, 5)))
        rings.append(
            [place for place in ring if (place.imag > river(place.real)) == (centre.imag > river(centre.real))]
        )
        road(*rings[-1])
    for districts in LINK_ROADS:
        road(*(place for district in districts for place in rings[district][:4]))
    lines = [
        (name, along_main_roads(*(DISTRICTS[district][1] for district in districts)), headway)
        for name, headway, districts in LINES_TODAY
    ]

    places = []
    for start, end in edges[busy][np.argsort(~main_road[busy], kind="stable")]:
        middle, along = (points[start] + points[end]) / 2, points[end] - points[start]
        if start >= 6 and all(abs(middle - other) > 255 for other, _ in places):
            places.append((middle, along / abs(along)))
    stops = np.array([middle + side * along * (12 - 7j) for middle, along in places for side in (1, -1)])
    nearness = np.exp(-((np.abs(stops[:, None] - [district[1] for district in DISTRICTS]) / 520) ** 2))
    residents, jobs = (
        nearness / nearness.sum(axis=0) @ [district[column] for district in DISTRICTS] for column in (5, 6)
    )
    apart = np.abs(stops[:, None] - stops)
    pull = residents[:, None] * jobs**1.5 * np.exp(-apart / 4000) * np.minimum(apart / 900, 1) ** 2
    trips = generator.poisson(TRIPS * (0.8 * pull + 0.2 * pull.T) / pull.sum())
    ids = [f"{stop + 101:04}" for stop in range(len(stops))]
    names = [f"{DISTRICTS[district][0]} {stop // 2 + 1}" for stop, district in enumerate(nearness.argmax(axis=1))]

    classes = np.where(main_road, "primary", np.where(busy, "tertiary", "residential"))
    write(
        "streets",
        [
            ("LineString", points[edge], {"highway": kind, "bridge": "yes" if edge[1] < 6 else ""})
            for edge, kind in zip(edges, classes)
        ],
    )
    write(
        "stops", [("Point", [point], {"stop_id": stop, "name": name}) for point, stop, name in zip(stops, ids, names)]
    )
    write(
        "lines_today",
        [("LineString", points[path], {"name": name, "headway": headway}) for name, path, headway in lines],
    )
    with_the_hub = np.append(stops, points[nearest(DISTRICTS[0][1])]), [*ids, "0100"], [*names, "Centre Interchange"]
    write_feed([(name, points[path], headway) for name, path, headway in lines], *with_the_hub)
    x = np.linspace(-3700, 3700, 60)
    banks = shapely.get_coordinates(shapely.LineString(np.column_stack([x, river(x)])).buffer(65, cap_style="flat"))
    write("river", [("Polygon", banks @ [1, 1j], {"name": "River"})])
    rows = (
        f"{ids[origin]},{ids[destination]},{trips[origin, destination]}\n"
        for origin, destination in zip(*np.nonzero(trips))
    )
    (FOLDER / "trips.csv").write_text("origin_stop,destination_stop,trips\n" + "".join(rows))
    write("people", people(points[np.unique(edges)]))


if __name__ == "__main__":
    main()

"""A made-up OpenStreetMap extract: a crossroads inside a ring road, with a lane that joins two of its arms."""

import pyproj
from builders import EAST, NORTH, UTM

NODES = {
    1: (0, 0),
    2: (-600, 0),
    3: (600, 0),
    4: (0, 600),
    5: (0, -600),
    6: (-600, 600),
    7: (600, 600),
    8: (600, -600),
    9: (-600, -600),
    10: (100, 0),
    11: (100, -600),
}
WAYS = {
    "west": (2, 1),
    "middle": (1, 10),
    "east": (10, 3),
    "north": (1, 4),
    "south": (5, 1),
    "lane": (10, 11),
    "ring": (2, 6, 4, 7, 3, 8, 11, 5, 9, 2),
}
IDS = {name: number for number, name in enumerate(WAYS, 101)}


def write_extract(path, relations=(), **tags):
    """A relation is (kind or tags, from, via ways, to). `tags` gives a way's, in place of highway=tertiary."""

    def written(pairs):
        return "".join(f'<tag k="{key}" v="{value}"/>' for key, value in pairs.items())

    degrees = pyproj.Transformer.from_crs(UTM, 4326, always_xy=True).transform
    lines = [
        '<node id="{}" version="1" lon="{:.7f}" lat="{:.7f}"/>'.format(node, *degrees(EAST + x, NORTH + y))
        for node, (x, y) in NODES.items()
    ]
    for name, nodes in WAYS.items():
        members = "".join(f'<nd ref="{node}"/>' for node in nodes)
        lines.append(
            f'<way id="{IDS[name]}" version="1">{members}{written(tags.get(name, {"highway": "tertiary"}))}</way>'
        )
    for number, (kind, start, via, end) in enumerate(relations, 1):
        roles = [("to", end), *(("via", way) for way in via), ("from", start)]
        members = "".join(f'<member type="way" ref="{IDS.get(way, 999)}" role="{role}"/>' for role, way in roles)
        pairs = {"type": "restriction", **(kind if isinstance(kind, dict) else {"restriction": kind})}
        lines.append(f'<relation id="{number}" version="1">{members}{written(pairs)}</relation>')
    path.write_text('<?xml version="1.0" encoding="UTF-8"?>\n<osm version="0.6">\n' + "\n".join(lines) + "\n</osm>\n")
    return path

"""The turn restrictions of an OpenStreetMap extract.

GDAL reads an extract's ways, and drops the roles of its relations' members. So the relations are read here, from XML
or from the protocol buffers of a .pbf, and written into a field of the ways that they start from.
"""

from __future__ import annotations

import zlib
from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate
from pathlib import Path
from typing import IO, Any, NamedTuple
from xml.parsers import expat

from ..errors import InputError
from ..language import tr
from ..model.ids import id_text
from .files import PathLike, reading

OSM_SUFFIXES = (".osm", ".pbf")
RESTRICTIONS_FIELD = "turn_restrictions"
"""On the way that a turn starts from, as in `no_left_turn > 17; only_straight_on > 5 > 9`: the ways that follow."""
LARGEST_BLOCK = 32 * 2**20
"""Bytes, by the format's own rule."""
_FOR_BUSES = ("restriction:bus", "restriction:psv", "restriction:motor_vehicle", "restriction")
"""The keys that bind a bus, the most specific first."""


class Relation(NamedTuple):
    tags: dict[str, str]
    ways: list[tuple[str, str]]
    """The role and the id of each member that is a way."""


def is_extract(path: PathLike) -> bool:
    return Path(path).suffix.lower() in OSM_SUFFIXES


def with_turn_restrictions(ways: Any, path: PathLike) -> Any:
    """The extract's layer of lines, with RESTRICTIONS_FIELD."""
    if "osm_id" not in ways:
        return ways
    by_way: defaultdict[str, list[str]] = defaultdict(list)
    for relation in _relations(Path(path)):
        if kind := _kind_for_buses(relation.tags):
            starts, via, ends = ([way for its, way in relation.ways if its == role] for role in ("from", "via", "to"))
            for start in starts:
                by_way[start] += [" > ".join([kind, *via, end]) for end in ends]
    ways[RESTRICTIONS_FIELD] = ["; ".join(by_way.get(id_text(way), ())) for way in ways["osm_id"]]
    return ways


def _kind_for_buses(tags: dict[str, str]) -> str:
    """Such as no_left_turn, or empty if a bus need not obey. One that holds at some hours is always obeyed."""
    exempt = {vehicle.strip() for vehicle in tags.get("except", "").split(";")}
    if tags.get("type") not in _FOR_BUSES or exempt & {"bus", "psv"}:
        return ""
    value = next((tags[key] for plain in _FOR_BUSES for key in (plain, f"{plain}:conditional") if key in tags), "")
    kind = value.partition("@")[0].strip()
    return kind if kind.startswith(("no_", "only_")) and not kind.endswith("_on_red") else ""


def _relations(path: Path) -> list[Relation]:
    try:
        with reading(path), path.open("rb") as file:
            return list(_pbf_relations(file)) if path.suffix.lower() == ".pbf" else _xml_relations(file)
    except (expat.ExpatError, zlib.error, LookupError, TypeError, ValueError) as error:
        raise InputError(
            tr(
                "{file}: its turn restrictions cannot be read ({cause}). Download the extract again.",
                file=path.name,
                cause=error,
            )
        ) from None


def _xml_relations(file: IO[bytes]) -> list[Relation]:
    relations: list[Relation] = []
    within: list[str] = []

    def start(name: str, attributes: dict[str, str]) -> None:
        if name == "relation":
            relations.append(Relation({}, []))
        elif within[-1:] == ["relation"] and name == "tag":
            relations[-1].tags[attributes["k"]] = attributes["v"]
        elif within[-1:] == ["relation"] and name == "member" and attributes["type"] == "way":
            relations[-1].ways.append((attributes.get("role", ""), attributes["ref"]))
        within.append(name)

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = start, lambda _: within.pop()
    parser.ParseFile(file)
    return relations


def _pbf_relations(file: IO[bytes]) -> Iterator[Relation]:
    """The numbers are those of the fields in fileformat.proto and osmformat.proto."""
    while size := file.read(4):
        header = dict(_fields(file.read(min(int.from_bytes(size, "big"), LARGEST_BLOCK))))
        blob = dict(_fields(file.read(min(header[3], LARGEST_BLOCK))))
        if header[1] != b"OSMData":
            continue
        block = list(_fields(blob[1] if 1 in blob else zlib.decompressobj().decompress(blob[3], LARGEST_BLOCK)))
        # A group holds one kind of thing, and this first byte says that it is relations.
        groups = [group for number, group in block if number == 2 and group[:1] == b"\x22"]
        texts = [text.decode(errors="replace") for _, text in _fields(dict(block)[1])] if groups else []
        for group in groups:
            for _, message in _fields(group):
                parts = dict(_fields(message))
                keys, values, roles, steps, kinds = (_packed(parts.get(number, b"")) for number in (2, 3, 8, 9, 10))
                members = accumulate(step >> 1 ^ -(step & 1) for step in steps)
                yield Relation(
                    {texts[key]: texts[value] for key, value in zip(keys, values)},
                    [(texts[role], str(member)) for role, member, kind in zip(roles, members, kinds) if kind == 1],
                )


def _varint(content: bytes, at: int) -> tuple[int, int]:
    """The number that starts there, and where it ends."""
    number = 0
    for place in range(10):
        number |= (content[at + place] & 0x7F) << 7 * place
        if content[at + place] < 0x80:
            return number, at + place + 1
    raise ValueError(tr("a number has no end"))


def _packed(content: bytes) -> list[int]:
    numbers, at = [], 0
    while at < len(content):
        number, at = _varint(content, at)
        numbers.append(number)
    return numbers


def _fields(message: bytes) -> Iterator[tuple[int, Any]]:
    """Each field's number and value. The format has only whole numbers and runs of bytes."""
    at = 0
    while at < len(message):
        key, at = _varint(message, at)
        value, at = _varint(message, at)
        if key & 7 == 2:
            yield key >> 3, message[at : at + value]
            at += value
        else:
            yield key >> 3, value

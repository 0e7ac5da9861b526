"""Each damaged file gives a result or a clear error. TNDP_FUZZ_ROUNDS makes the run longer."""

import os
import random
import re
import zipfile
from contextlib import suppress

import openpyxl
import pytest
from builders import instance, route, write_feed

from tndp_core import (
    TableParameters,
    TndpError,
    evaluate,
    read_demand_table,
    read_front,
    read_instance,
    read_networks,
    read_timetable,
)
from tndp_core.formats.fronts import front_text
from tndp_core.formats.instances import instance_texts

ROUNDS = int(os.environ.get("TNDP_FUZZ_ROUNDS", "250"))
SNIPPETS = [
    *',;\t"\n\r-.:=[]{}<>& 0',
    "",
    "\0",
    "\ufeff",
    "1e999",
    "nan",
    "-1",
    "Total",
    "null",
    "true",
    "9" * 30,
    "9" * 5000,
    "²",
    "٣",
    "é",
    "[]",
    "{}",
    "99:99:99",
]
TOWN = instance({"12": 2, "23": 3}, {"13": 9})
TABLES = (
    "Title\nfrom,to,trips\n1,2,3.5\n2,1,4\nTotal,,7.5\n",
    ";a;b;Total\na;;1,5;1,5\nb;2;;2\nTotal;2;1,5;3,5\n",
    "line,time,from,to,weight\n1,07:30,a,b,2\n",
    "stop,line,order,boardings,alightings\na,1,1,5,0\nb,1,2,0,5\n",
    "lon,lat,population,jobs\n1.5,2.5,3,4\n",
    "o_x,o_y,d_x,d_y,trips\n1,2,3,4,5\n",
)


def damaged(dice, text):
    tokens = re.findall(r"[\w.]+|.", text, re.DOTALL)
    for _ in range(dice.randint(1, 4)):
        at = dice.randrange(len(tokens) + 1)
        tokens[at : at + dice.choice([0, 1, 1, 1, 3, 30])] = [
            dice.choice([*SNIPPETS, *dice.choices(tokens or [""], k=12)])
        ]
    return "".join(tokens)


def fuzz(name, folder, files, read):
    for seed in range(ROUNDS):
        dice = random.Random(f"{name} {seed}")
        victim = dice.choice(list(files))
        for file, text in files.items():
            (folder / file).write_bytes((damaged(dice, text) if file == victim else text).encode())
        with suppress(TndpError):
            read()
    for file, text in files.items():
        (folder / file).write_text(text)
    assert read()


@pytest.mark.parametrize("text", TABLES)
def test_tables(tmp_path, text):
    parameters = TableParameters(time_window="07:00-09:00" if "time" in text else None)
    fuzz(text, tmp_path, {"od.csv": text}, lambda: read_demand_table(tmp_path / "od.csv", parameters))


def test_workbooks(tmp_path):
    book = openpyxl.Workbook()
    for row in (["from", "to", "trips"], ["a", "b", 2]):
        book.active.append(row)
    book.save(tmp_path / "od.xlsx")
    with zipfile.ZipFile(tmp_path / "od.xlsx") as archive:
        members = {
            name.replace("/", "+"): archive.read(name).decode()
            for name in archive.namelist()
            if re.search("sheet1|workbook|Strings", name)
        }

    def read():
        with zipfile.ZipFile(tmp_path / "od.xlsx", "w") as archive:
            for name in members:
                archive.write(tmp_path / name, name.replace("+", "/"))
        return read_demand_table(tmp_path / "od.xlsx")

    fuzz("xlsx", tmp_path, members, read)


def test_route_sets(tmp_path):
    fuzz(
        "sets",
        tmp_path,
        {"sets.txt": "One\n2\n1-2-3\n2-3\n6\n4.5\n\nTwo\n1\n3-2\n"},
        lambda: read_networks(tmp_path / "sets.txt", TOWN.network),
    )


def test_fronts(tmp_path):
    text = front_text(evaluate(TOWN, {"One": [route("123", 6), route("12", 2, "21", name="x")]}))
    fuzz("front", tmp_path, {"front.json": text}, lambda: read_front(tmp_path / "front.json"))


def test_instances(tmp_path):
    fuzz(
        "instance",
        tmp_path,
        {f"x_{part}.txt": text for part, text in instance_texts(TOWN).items()},
        lambda: read_instance(tmp_path),
    )


def test_feeds(tmp_path):
    write_feed(
        tmp_path,
        stops="stop_id,stop_lat,stop_lon,parent_station a,1,2, b,1,2.1,a",
        trips="route_id,service_id,trip_id,direction_id r,s,t,0",
        stop_times="trip_id,arrival_time,departure_time,stop_id,stop_sequence t,7:00:00,7:00:00,a,1 t,7:10:00,,b,2",
        frequencies="trip_id,start_time,end_time,headway_secs t,6:00:00,9:00:00,600",
        calendar_dates="service_id,date,exception_type s,20190105,1",
    )
    fuzz(
        "feed",
        tmp_path,
        {file.name: file.read_text() for file in sorted(tmp_path.iterdir())},
        lambda: read_timetable(tmp_path),
    )

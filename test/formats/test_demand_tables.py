import zipfile

import openpyxl
import pytest
from builders import table

from tndp_core import InputError, TableParameters, limits, read_demand_table
from tndp_core.model.ids import match_ids

CLEAN = {("01", "02"): 1200.5, ("02", "01"): 30.0, ("02", "Peñón"): 7.0}
LONG = "from,to,trips\n01,02,1200.5\n02,01,30\n02,Peñón,7\n"


@pytest.fixture
def read(tmp_path):
    def read(content, name="od.csv", factors=None, **parameters):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_demand_table(tmp_path / name, TableParameters(**parameters), factors=factors)

    return read


def pairs(demand):
    return {(row.origin, row.destination): row.trips for row in demand.rows.itertuples() if row.trips}


@pytest.mark.parametrize(
    "content",
    [
        *(
            LONG.encode(encoding)
            for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
        ),
        LONG.replace("\n", "\r"),
        LONG.replace(",", "\t").replace("\n", "\r\n"),
        LONG.replace(",", " , "),
        LONG.replace("ñ", "n\u0303"),
        "sep=;\n" + LONG.replace(",", ";"),
        "ORIGEN;Destino;Viajes\n01;02;1.200,5\n02;01;30\n02;Peñón;7\n",
        "from;to;trips\n01;02;1\u00a0200,5\n02;01;30\n02;Peñón;7\n",
        'from,to,trips\n01,02,"1,200.5"\n02,01,30\n02,Peñón,7\n',
        "Survey of 2024,,\nMorning,peak,\n,,\n"
        + LONG.replace("\n02,01", "\n\n,,\n02,01")
        + "Total,,1237.5\nSource: the council\n",
        "from,to,trips\nTOTAL,,1237.5\n" + LONG.partition("\n")[2],
        LONG + ",,1237.5\n",
        LONG + "from,to,trips\n",
        "from,to,trips\n01,02,1000\n02,01,30\n01,02,200.5\n02,Peñón,7\n01,Peñón,-\n",
        "trips,destination_stop,origin_name,origin_id\n1200.5,02,x,01\n30,01,y,02\n7,Peñón,y,02\n",
        "lähtö,kohde,matkat\n" + LONG.partition("\n")[2],
        LONG.partition("\n")[2],
        ",01,02,Peñón\n01,,1200.5,\n02,30,,7\nPeñón,,,\n",
        "Matrix\nfrom \\ to,01,02,Peñón,Total\n01,0,1200.5,0,1200.5\n02,30,0,7,37\nTotal,30,1200.5,7,1237.5\n",
        "x,Yhteensä,01,02,Peñón\nYhteensä,1237.5,30,1200.5,7\n01,1200.5,,1200.5,\n02,37,30,,7\nPeñón,0,,,\n",
        "to \\ from,01,02\n01,,30\n02,1200.5,\nPeñón,,7\n",
        "01,02,Peñón\n01,0,1200.5,0\n02,30,0,7\nPeñón,0,0,0\n",
    ],
)
def test_each_way_of_saving_gives_the_clean_table(read, content):
    assert pairs(read(content)) == CLEAN


def test_options(read):
    assert pairs(read("a,b,c,d\n9,02,01,5\n", origin_column="c", destination_column="2", trips_column="D")) == {
        ("01", "02"): 5
    }
    assert pairs(read(",a,b\na,,1\nb,2,\n", transpose=True)) == {("b", "a"): 1, ("a", "b"): 2}
    assert pairs(read("from;to;trips\na;b;1.234\n", decimal="comma")) == {("a", "b"): 1234}
    assert pairs(read("from,to,trips\nŁódź,b,1\n".encode("cp1250"), encoding="cp1250")) == {("Łódź", "b"): 1}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("from,to,trips\na,b,1\n\nb,a,-3\n", "od.csv, row 4: -3 .* negative"),
        ("from,to,trips\na,b,inf\n", 'row 2: "inf"'),
        ("from,to,trips\na,b,1e999\n", 'row 2: "1e999"'),
        ("from,to,trips\na,b,many\n", 'row 2: "many" in column "trips"'),
        (",a,b\na,,x\nb,1,\n", 'row 2: "x" in column "b"'),
        ("from;to;trips\na;b;1.234\nb;a;7\n", '"1.234" could have a decimal mark or a thousands separator'),
        ("from;to;trips\na;b;1.5\nb;a;7,5\n", "Write all numbers one way"),
        ("from,to,trips\na,b,1,5\n", "row 2: there are more cells than columns"),
        ("from,to,trips_am,trips_pm\na,b,1,2\n", 'which of the columns "trips_am", "trips_pm"'),
        ("from,to,x1,x2,am,pm\na,b,1,2,3,4\n", "holds the trips"),
        (",a,b,Total\na,,1,5\nb,2,,9\n", "is not the sum of the rest"),
        ('from,to,trips\na,"b,1\nc,d,2\ne,f,3\n', "stray quotation mark"),
        ("from,to,trips\n", "no rows under the header"),
        ("", "od.csv is empty"),
        (b"\xd0\xcf\x11\xe0....", "old format"),
    ],
)
def test_what_cannot_be_read_is_named(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_xlsx(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("Peak")
    for row in (["Trips"], [], [None, "from", "to", "trips"], [None, 12, "007", 1.234], [None, 12.0, "b", "=1+1"]):
        sheet.append(row)
    book.save(tmp_path / "od.xlsx")
    with pytest.raises(InputError, match="row 5.*never calculated"):
        read_demand_table(tmp_path / "od.xlsx", TableParameters(sheet="peak"))
    sheet["D5"] = 2
    book.save(tmp_path / "od.xlsx")
    assert pairs(read_demand_table(tmp_path / "od.xlsx", TableParameters(sheet="peak"))) == {
        ("12", "007"): 1.234,
        ("12", "b"): 2,
    }
    with pytest.raises(InputError, match="Choose one of Sheet, Peak"):
        read_demand_table(tmp_path / "od.xlsx", TableParameters(sheet="Night"))


def ods(path, rows, head=""):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("content.xml", f'{head}<o:document><t:table t:name="OD">{rows}</t:table></o:document>')
    return path


def test_ods_with_repeated_cells(tmp_path):
    def text(*cells):
        return "".join(f"<t:table-cell><x:p>{cell}</x:p></t:table-cell>" for cell in cells)

    blank, twice = (
        '<t:table-cell t:number-columns-repeated="1"/>',
        '<t:table-cell o:value="2.5" t:number-columns-repeated="2"/>',
    )
    rows = (
        f"<t:table-row>{blank}{text('a', 'b', 'c')}</t:table-row><t:table-row>{text('a')}{blank}{twice}</t:table-row>"
    )
    rows += (
        '<t:table-row t:number-rows-repeated="1048000"><t:table-cell t:number-columns-repeated="16384"/></t:table-row>'
    )
    assert pairs(read_demand_table(ods(tmp_path / "od.ods", rows))) == {("a", "b"): 2.5, ("a", "c"): 2.5}


def test_files_that_unpack_to_something_huge(tmp_path, monkeypatch):
    huge = (
        '<t:table-row t:number-rows-repeated="99999999"><t:table-cell o:value="1" '
        't:number-columns-repeated="999"/></t:table-row>'
    )
    with pytest.raises(InputError, match="more than 30,000,000 cells"):
        read_demand_table(ods(tmp_path / "cells.ods", huge))
    with pytest.raises(InputError, match="not a readable"):
        read_demand_table(ods(tmp_path / "entities.ods", "&a;", '<!DOCTYPE d [<!ENTITY a "aaaa">]>'))
    monkeypatch.setattr(limits, "MAX_BYTES", 1_000_000)
    with pytest.raises(InputError, match="holds 2 MB once unpacked"):
        read_demand_table(ods(tmp_path / "bytes.ods", " " * 2_000_000))


@pytest.mark.parametrize(
    ("name", "stations", "trips"),
    [
        ("bart_201806.xlsx", 48, 420_286.38),
        ("denmark_rail_semicolon_bom.csv", 289, 189_318_344),
        ("denmark_rail_totals_dot_thousands.csv", 289, 189_318_344),
    ],
)
def test_real_tables(data, name, stations, trips):
    """Two of BART's 50 stations had not opened, and have no trips."""
    demand = read_demand_table(data / "od_tables" / name)
    assert (len(demand.ids), round(demand.rows["trips"].sum(), 2)) == (stations, trips)


def test_the_rows_of_bart_are_destinations(data):
    assert pairs(read_demand_table(data / "od_tables" / "bart_201806.xlsx"))["EN", "RM"] == pytest.approx(
        113.714, abs=1e-3
    )


TICKETS = "Línea;Hora;Sube;Baja\n1;07:10;a;b\n1;7h59;a;b\n1;09:00;a;b\n02;8:30 am;b;a\n2;;b;a\n"


def test_tickets_give_the_day_and_the_peak(read):
    factors = table("line,buses 1,10 2,4")
    assert pairs(read(TICKETS)) == {("a", "b"): 3, ("b", "a"): 2}
    assert pairs(read(TICKETS, factors=factors)) == {("a", "b"): 30, ("b", "a"): 8}
    peak = read(TICKETS, factors=factors, time_window="07:00-09:00")
    assert (pairs(peak), peak.dropped, peak.window_hours) == (
        {("a", "b"): 20, ("b", "a"): 4},
        {"no_time": 4, "outside_time_window": 10},
        2,
    )
    with pytest.raises(InputError, match='no line "02", "2"'):
        read(TICKETS, factors=table("line,factor 1,10"))


def test_a_window_may_pass_midnight(read):
    night = read("from,to,time,weight\na,b,23:30,2\na,b,2024-05-01 00:30:00,3\na,b,0.5,4\n", time_window="23:00-01:00")
    assert (pairs(night), night.dropped) == ({("a", "b"): 5}, {"outside_time_window": 4})


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        ("stop_id,boardings,alightings\na,1,2\n", "boardings"),
        ("lon,lat,población,empleos\n-56.1,-34.9,5,\n", "population"),
        ("o_lon,o_lat,d_lon,d_lat,trips\n1,2,3,4,5\n", "coordinates"),
    ],
)
def test_the_kind_of_table_is_recognised(read, content, kind):
    assert read(content).kind == kind


def test_ids_match_after_a_spreadsheet_has_been_at_them():
    assert match_ids(["123", "12.0", "007", "abc", "9"], ["00123", "12", "7", "ABC"], "") == {
        "123": "00123",
        "12.0": "12",
        "007": "7",
        "abc": "ABC",
    }
    assert match_ids(["012", "12"], ["012", "12"], "") == {"012": "012", "12": "12"}
    for ids, known in ((["12.0"], ["012", "12"]), (["12", "7"], ["012", "12", "07"])):
        with pytest.raises(InputError, match="could be any of 012, 12"):
            match_ids(ids, known, "od.csv")

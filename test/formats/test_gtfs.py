import math
import zipfile

import pytest
from builders import write_feed

from tndp_core import FeedParameters, InputError, read_feed_stops, read_timetable

STOPS = (
    "stop_id,stop_lat,stop_lon,location_type,parent_station P,-34.0,-57.0,1, a,,,0,P b,-34.0,-56.99,, c,-34.0,-56.98,0,"
)
TIMES = "trip_id,arrival_time,departure_time,stop_id,stop_sequence"
ONE_TRIP = {
    "stops": STOPS,
    "trips": "route_id,service_id,trip_id r,s,t",
    "stop_times": f"{TIMES} t,7:20:00,7:25:00,c,30 t,7:00:00,7:00:00,a,4 t,,,b,12",
}


def read(folder, **parameters):
    return read_timetable(folder, FeedParameters(**parameters))


def test_blank_times_parent_stations_and_an_expired_calendar(tmp_path):
    timetable = read(write_feed(tmp_path, **ONE_TRIP))
    (pattern,) = timetable.patterns
    assert (pattern.line, pattern.stops, pattern.frequency) == ("R", ("a", "b", "c"), 0.5)
    assert pattern.minutes == pytest.approx((0, math.nan, 20), nan_ok=True) and "2019-01-01" in timetable.notes[-1]
    stops = read_feed_stops(tmp_path)
    assert list(stops["stop_id"]) == ["a", "b", "c"] and stops.geometry[0].x == -57


def test_a_zip_with_a_folder_and_byte_order_marks(tmp_path):
    with zipfile.ZipFile(tmp_path / "feed.zip", "w") as archive:
        for file in write_feed(tmp_path / "plain", **ONE_TRIP).iterdir():
            archive.writestr(f"My feed/{file.name}", "\ufeff" + file.read_text().replace("\n", "\r\n"))
    assert read(tmp_path / "feed.zip").patterns[0].stops == ("a", "b", "c")


def test_frequencies(tmp_path):
    feed = write_feed(
        tmp_path,
        **ONE_TRIP,
        frequencies="trip_id,start_time,end_time,headway_secs t,06:00:00,08:00:00,600 t,08:00:00,26:00:00,3000",
    )
    frequencies = [
        read(feed, service_day="2019-03-05", service_window=window).patterns[0].frequency
        for window in ("06:00-07:00", "07:00-09:00", "00:00-02:00")
    ]
    assert frequencies == pytest.approx([6, 3.6, 1.2])


def test_times_past_midnight_belong_to_the_day_before(tmp_path):
    feed = write_feed(tmp_path, **ONE_TRIP | {"stop_times": f"{TIMES} t,24:30:00,24:30:00,a,1 t,24:45:00,24:45:00,b,2"})
    assert read(feed, service_day="2019-03-05", service_window="00:00-01:00").patterns[0].minutes == (0, 15)
    assert read(feed, service_day="2019-03-04", service_window="23:00-01:00").patterns[0].frequency == 0.5
    with pytest.raises(InputError, match="no bus leaves from 00:00 to 01:00 on 2019-03-04"):
        read(feed, service_day="2019-03-04", service_window="00:00-01:00")


def test_calendar_dates_alone_and_the_busiest_weekday(tmp_path):
    tables = {
        "trips": "route_id,service_id,trip_id r,s,t r,x,u r,w,v r,w,z",
        "stop_times": TIMES + "".join(f" {trip},7:00:00,7:00:00,a,1 {trip},7:10:00,7:10:00,b,2" for trip in "tuvz"),
        "calendar_dates": (
            "service_id,date,exception_type s,20240101,1 s,20240104,1 x,20240104,1 s,20240106,1 w,20240106,1"
        ),
    }
    timetable = read(write_feed(tmp_path, stops=STOPS, calendar=None, **tables), service_window="07:00-08:00")
    assert timetable.patterns[0].frequency == 2 and "2024-01-04" in timetable.notes[-1]


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        ({"calendar_dates": "service_id,date,exception_type s,20190305,2"}, "no bus trips on 2019-03-05"),
        ({"trips": None}, "has no trips.txt"),
        ({"stop_times": f"{TIMES} t,7h,7h,a,1"}, 'stop_times.txt, row 2: arrival_time is "7h"'),
        ({"stop_times": f"{TIMES} t,,,z,1"}, 'stop "z" is not in stops.txt'),
        ({"routes": "route_id,route_type r,1"}, "no bus trips on any day"),
        ({"stops": "stop_id a"}, "lacks the column stop_lat"),
    ],
)
def test_a_faulty_feed_is_explained(tmp_path, changed, message):
    with pytest.raises(InputError, match=message):
        read(write_feed(tmp_path, **ONE_TRIP | changed), service_day="2019-03-05")

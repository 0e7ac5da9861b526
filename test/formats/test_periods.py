"""The days in a period's name."""

import pytest

from tndp_core import InputError
from tndp_core.formats.periods import read_periods
from tndp_core.model.period import DAYS

NAMES = {
    "weekdays": "Peak; Mon-Fri; Monday to Friday; M-F; Mo-Fr; L-V; De lunes a viernes; Días hábiles; Entre semana; "
    "Mon, Tue, Wed, Thu & Fri; Weekdays except holidays; Peak, not on holidays; Línea D; Paseo del mar; Sunset; A-B; "
    "Monday to Saturday (Weekdays); Daily except weekends",
    "saturday": "Sat; Sat.; SATURDAYS; Sáb; Sábados; Saturday's market; Off-peak Saturday; Weekend (Saturday)",
    "sunday": "Sun; Dom; Sundays and public holidays; Domingos y festivos; Weekend - Sunday",
    "weekdays saturday": "Monday to Saturday; monday to saturday; Mon–Sat; Monday through Saturday; Lunes a sábado; "
    "lunes a sabado; Desde el lunes hasta el sábado; L a S; M-Sa; Weekdays and Saturdays; Mon-Fri, Sat; "
    "Daily except sunday; Not on Sundays; Todos los días menos los domingos y festivos",
    "saturday sunday": "Saturday and Sunday; saturday and sunday; saturday, sunday; Sat/Sun; Sat Sun; Sat-Sun; "
    "Week-end; Fines de semana; Fin de semana; Sábados, domingos y feriados; S y D; No laborables; Non-working days",
    "weekdays sunday": "Sunday to Friday; Every day but Saturday",
    "weekdays saturday sunday": "Every day; Everyday; Daily; All week; 7 days a week; Mon-Sun; Todos los días; Diario; "
    "Lunes a domingo; Toda la semana; Weekdays and weekends; Daily except holidays",
}
NO_KIND_OF_DAY = (
    "Friday; Friday night; Tuesday to Thursday; Mon-Thu; Fri-Sun; Friday and Saturday; Mon-Wed-Fri; Viernes; Mar-Vie; "
    "M-S; Martes a sábado; Weekdays except Friday; Sunday except Sunday; Holidays; Sábados y festivos"
).split("; ")


def days_of(name):
    return [period.days for period in read_periods(f"{name} 06:00-20:00")]


@pytest.mark.parametrize(("name", "days"), [(name, days) for days in NAMES for name in NAMES[days].split("; ")])
def test_a_name_gives_the_days_that_it_means(name, days):
    assert days_of(name) == days.split()


@pytest.mark.parametrize("name", NO_KIND_OF_DAY)
def test_days_that_are_no_kind_of_day_are_refused(name):
    with pytest.raises(InputError, match=f'"{name} 06:00-20:00" cannot be planned.*Name Monday to Friday'):
        days_of(name)


@pytest.mark.parametrize("days", DAYS)
def test_the_last_word_of_the_dock_wins_over_any_name(days):
    for name in [*"; ".join(NAMES.values()).split("; "), *NO_KIND_OF_DAY, "Sunday A"]:
        periods = read_periods(f"{name} {days} 06:00-20:00")
        assert [(period.name, period.days) for period in periods] == [(name, days)]


def test_a_period_of_several_kinds_of_day_keeps_its_whole_name():
    names = [period.name for period in read_periods("monday to saturday 06:00-20:00")]
    assert names == ["monday to saturday (Weekdays)", "monday to saturday (Saturday)"]

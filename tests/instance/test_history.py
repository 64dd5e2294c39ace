from datetime import date

import pytest

from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.history import History
from fuelplan_gui.instance.problems import InputError


def test_runs_begin_in_the_same_month_of_each_year():
    history = History(date(2001, 1, 1), "month", tuple(map(float, range(24))))
    runs = history.runs(date(2030, 12, 1), 2)
    assert [(run.name, run.values) for run in runs] == [
        ("2001–2002", (11, 12)),
        ("2002–2003", (23, None)),
    ]


def test_a_season_that_no_year_has_is_named():
    with pytest.raises(InputError, match="no value for March in any year"):
        History(date(2001, 1, 1), "month", (1.0, 2.0)).runs(date(2030, 2, 1), 2)


def test_weeks_keep_their_dates_from_year_to_year():
    history = History(date(2001, 5, 17), "week", tuple(map(float, range(52 * 30))))
    assert history.first_day(52 * 20 + 1) == date(2021, 5, 24)
    assert history.first_day(52 * 20 - 1) == date(2021, 5, 10)
    assert history.value_before(date(2031, 5, 17)) == 52 * 30 - 1
    assert history.runs(date(2031, 5, 24), 2)[3].values == (157, 158)


def test_a_value_is_added_after_or_before_with_gaps_between():
    history = History(date(2001, 1, 1), "month", (1.0,))
    assert history.with_value(date(2001, 3, 1), 3.0).values == (1, None, 3)
    earlier = history.with_value(date(2000, 12, 1), 9.0)
    assert (earlier.start, earlier.values[-2:]) == (date(2000, 1, 1), (9, 1))


def test_sixty_years_of_weeks_lose_no_value():
    history = History(date(2020, 1, 4), "week", ())
    mondays = [Calendar(date(2020, 1, 6), "week").first_day(at) for at in range(1, 3131)]
    for number, monday in enumerate(mondays):
        history = history.with_value(monday, number)
    assert list(map(history.value_on, mondays)) == list(range(3130))
    assert list(map(history.value_before, mondays[1:])) == list(range(3129))
    assert len(history.values) == 60 * 52

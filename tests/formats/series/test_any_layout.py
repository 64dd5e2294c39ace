"""One series in every layout, with clutter around it: the right values or a question."""

import csv
import io
import random
from calendar import monthrange
from datetime import date

import pytest

from fuelplan_gui.formats.series.notes import Answers
from fuelplan_gui.formats.series.reading import read_history
from fuelplan_gui.formats.tables.questions import Question
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError
from tests.formats.series.reading import by_month, read
from tests.formats.tables.making import grid_of

YEARS = (2003, 2004, 2005)
MONTHS = [(year, month) for year in YEARS for month in range(1, 13)]
NAMES = [f"{date(2001, month, 1):%b}" for month in range(1, 13)]
MONTH_STYLES = ("%Y-%m", "%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%b %Y", "%b-%y", "%Y%m", "%YM%m")
DAY_STYLES = ("%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%Y%m%d", "%d-%b-%y", "%b %d %Y")
ABOVE = (
    ["Ministry of Energy"],
    ["Monthly report, table 4"],
    ["# Downloaded 2024-03-05"],
    ["Latitude", -34.5],
    ["Updated:", "2024-03-05"],
    ["Period:", "2003-2005"],
    ["Series", 2, "Revision", 7],
    [2024],
    [],
)
BELOW = (["Source: the ministry, 2024"], ["(p) provisional"], [-99.99], ["Rows", 36], ["End"], [])
BETWEEN = ([], ["Method changed"], ["-----"])


def by_date(rng, series):
    style = rng.choice(MONTH_STYLES)
    rows = [
        [f"{date(*when, 1):{style}}", *(each[when] for each in series.values())] for when in MONTHS
    ]
    return [rng.choice(["Date", "Month", "Fecha", "when", ""]), *series], rows, 1


def by_year_and_month(rng, series):
    name = rng.choice([str, lambda month: NAMES[month - 1]])
    rows = [[y, name(m), *(each[y, m] for each in series.values())] for y, m in MONTHS]
    return [*rng.choice([("Year", "Month"), ("Año", "Mes")]), *series], rows, 2


def by_day(rng, series):
    style = rng.choice(DAY_STYLES)
    rows = [
        [f"{date(*when, day):{style}}", *(each[when] for each in series.values())]
        for when in MONTHS
        for day in range(1, monthrange(*when)[1] + 1)
    ]
    return ["Date", *series], rows, 1


def by_block(_rng, series):
    rows = [[y, m, b, *(s[y, m] for s in series.values())] for y, m in MONTHS for b in (1, 2, 3)]
    return ["Year", "Month", "Block", *series], rows, 3


def by_name(rng, series):
    style = rng.choice(MONTH_STYLES)
    rows = [[n, f"{date(*when, 1):{style}}", s[when]] for n, s in series.items() for when in MONTHS]
    if rng.random() < 0.5:
        rows.sort(key=lambda row: row[1])
    return ["Place", "Date", rng.choice(["Value", "GWh"])], rows, 2


def a_row_a_series(rng, series):
    style = rng.choice(["%Y-%m", "%b %Y", "%YM%m", "%Y-%m-%d"])
    rows = [[name, "GWh", *each.values()] for name, each in series.items()]
    return ["Place", "Unit", *(f"{date(*when, 1):{style}}" for when in MONTHS)], rows, 2


def a_row_a_year(rng, series):
    rows = [[n, y, *(s[y, m] for m in range(1, 13))] for n, s in series.items() for y in YEARS]
    header = ["Place", "Year", *rng.choice([NAMES, range(1, 13)])]
    if rng.random() < 0.5:
        header, rows = [*header, "Total"], [[*row, sum(row[2:])] for row in rows]
    return header, rows, 2


def a_column_a_year(_rng, series):
    rows = [
        [n, NAMES[m - 1], *(s[y, m] for y in YEARS)]
        for n, s in series.items()
        for m in range(1, 13)
    ]
    return ["Place", "Month", *YEARS], rows, 2


IN_COLUMNS = (by_date, by_year_and_month, by_day, by_block)
IN_ROWS = (by_name, a_row_a_series, a_row_a_year, a_column_a_year)


def cluttered(rng, header, rows, labels):
    width, body = len(header) - labels, []
    under = [["unit", *[""] * (labels - 1), *["(GWh)"] * width], [*[""] * labels, *["n5"] * width]]
    for row in rows:
        body.append(row)
        if rng.random() < 2 / len(rows):
            total = ["Total", *[""] * (labels - 1), *[9999.5] * width]
            body.append(rng.choice([*BETWEEN, total, header]))
    return [header, *rng.sample(under, rng.randrange(3)), *body]


def written(rng, layout, series, stacked):
    if stacked:
        seed, table = rng.random(), []
        for name, each in series.items():
            header, rows, labels = layout(random.Random(seed), {"GWh": each})
            if layout in IN_ROWS:
                header, rows, labels = header[1:], [row[1:] for row in rows], labels - 1
            table += [[f"Place: {name}"], header, *rows, *rng.sample([[], ["-----"]], 1)]
    else:
        table = cluttered(rng, *layout(rng, series))
    table = [*rng.sample(ABOVE, rng.randrange(5)), *table, *rng.sample(BELOW, rng.randrange(4))]
    separator, mark = rng.choice([(",", "."), (";", ","), ("\t", "."), ("|", ".")])
    width = max(map(len, table)) * rng.randrange(2)
    text = io.StringIO()
    for row in table:
        cells = [str(c).replace(".", mark) if isinstance(c, float) else c for c in row]
        csv.writer(text, delimiter=separator).writerow(cells + [""] * (width - len(cells)))
    return text.getvalue().encode(rng.choice(["utf-8", "cp1252", "utf-16"]))


def check(layout, seed):
    rng = random.Random(f"{layout.__name__} {seed}")
    names = rng.sample(["Salto", "Río Negro", "Palmar"], rng.randint(1, 3))
    series = {name: {when: rng.randrange(4, 4000) / 4 for when in MONTHS} for name in names}
    wanted, stacked = rng.choice(names), len(names) > 1 and rng.random() < 0.3
    data = written(rng, layout, series, stacked)
    replies = {
        "combine": {"combine": "mean"},
        "value": {"meanings": [(wanted, "value")]},
        "where": {"where": [("Place", wanted)]},
    }
    answers = {}
    try:
        read(data)
    except InputError as error:
        for problem in error.problems:
            assert isinstance(problem, Question), problem
            answers |= replies[problem.choice]
    assert len(answers) == (len(names) > 1) + (layout in (by_day, by_block))
    assert by_month(read(data, **answers)) == pytest.approx(series[wanted])


@pytest.mark.parametrize("layout", [*IN_COLUMNS, *IN_ROWS])
def test_a_file_asks_just_what_is_open_and_then_gives_the_series(layout):
    for seed in range(3 if layout is by_day else 12):
        check(layout, seed)


def daily(series):
    days = [date(*when, day) for when in MONTHS for day in range(1, monthrange(*when)[1] + 1)]
    return [[day, series[day.year, day.month]] for day in days]


def half_swapped(rng, series):
    """A spreadsheet swaps what it can. The rest stay text, or are all made dates afterwards."""
    style = rng.choice(["%d/%m/%Y", "%m/%d/%Y", "%Y-%m-%d"])
    rows = [
        [date(day.year, day.day, day.month) if day.day <= 12 else f"{day:{style}}", value]
        for day, value in daily(series)
    ]
    if style != "%Y-%m-%d" and rng.random() < 0.5:
        rows.sort(key=lambda row: (isinstance(row[0], str), str(row[0])))
    return [["Date", "GWh"], *rows]


def with_summary(rng, series):
    header, rows, _labels = rng.choice([by_date, by_day])(rng, {"GWh": series})
    header[0], top = header[0] or "Date", [rng.choice(["Record", header[0], "Day"]), "Peak"]
    dates = [row[0] for row in rng.sample(rows, 3)]
    lost = rng.random() < 0.5
    # The summary's dates may be ones that the table itself lacks.
    rows = [row for row in rows if not (lost and len(rows) > 99 and row[0] in dates)]
    summary = [*rng.sample([["Highest"], []], 1), top, *([day, 9999.5] for day in dates)]
    tables = [summary, [header, *rows]]
    rng.shuffle(tables)
    return [*tables[0], *rng.sample([[], ["History"]], rng.randrange(3)), *tables[1]]


def serials_by_hour(rng, series):
    rows = [[(day - date(1899, 12, 30)).days, *[value] * 24] for day, value in daily(series)[:365]]
    first = rng.randrange(2)
    return [[rng.choice(["Plant A", "", "Date"]), *range(first, first + 24)], *rows]


def lost_dates(rng, series):
    table, rows, _labels = rng.choice([by_date, by_year_and_month])(rng, {"GWh": series})
    rows[rng.randrange(1, 35)][-2] = rng.choice(["", "août", "see note"])
    return [table, *rows]


def lost_heading(rng, series):
    header = ["Year", *NAMES]
    header[rng.randrange(1, 13)] = rng.choice(["Mrz", "Okt.", "août"])
    return [header, *([y, *(series[y, m] for m in range(1, 13))] for y in YEARS)]


def error_heading(rng, series):
    header = ["Year", *range(1, 13)]
    header[rng.randrange(1, 12)] = rng.choice(["#DIV/0!", "#N/A", "#REF!"])
    return [header, *([y, *(series[y, m] for m in range(1, 13))] for y in YEARS)]


def numbered_quarters(rng, series):
    style = rng.choice(["{}-{}", "{}0{}", "{} Q{}"])
    rows = [[style.format(y, m // 3), 3 * series[y, m]] for y, m in MONTHS if m % 3 == 0]
    return [[rng.choice(["Quarter", "Trimestre"]), "GWh"], *rows]


def counted_rows(rng, series):
    header, rows, _labels = by_date(rng, {"GWh": series})
    unit = rng.choice(["", " GWh netos"])
    rows = [
        [number, day, f"{value}{unit}" if unit else value]
        for number, (day, value) in enumerate(rows, 1)
    ]
    return [[rng.choice(["No.", "", "id"]), header[0] or "Date", "GWh"], *rows]


def only_quarters(rng, series):
    layout, last = rng.choice([by_date, a_row_a_series]), rng.choice([0, 1])
    header, rows, labels = layout(rng, {"GWh": {when: 3 * each for when, each in series.items()}})
    if layout is by_date:
        return [header, *rows[2 * last :: 3]]
    return [row[:labels] + row[labels + 2 * last :: 3] for row in (header, *rows)]


def weeks_by_their_end(rng, series):
    days = daily(series)
    start = next(at for at, (day, _value) in enumerate(days) if day.weekday() == 5)
    weeks = [days[at : at + 7] for at in range(start, len(days) - 6, 7)]
    # Only the weeks that lie within one month are kept exact, so the others are left empty.
    rows = [[w[-1][0], w[0][1] if w[0][0].month == w[-1][0].month else "NA"] for w in weeks]
    return [[rng.choice(["Date", "Week ending", "Week of"]), "GWh"], *rows]


DAMAGE = (
    *(half_swapped, with_summary, serials_by_hour, lost_dates, lost_heading, counted_rows),
    *(only_quarters, numbered_quarters, weeks_by_their_end, error_heading),
)


def check_damaged(damage, seed):
    """Return how the file ended: read, asked about and then read, or stopped."""
    rng = random.Random(f"{damage.__name__} {seed}")
    series = {when: rng.randrange(4, 4000) / 4 for when in MONTHS}
    table = [*rng.sample(ABOVE[:3], rng.randrange(3)), *damage(rng, series)]
    text = io.StringIO()
    csv.writer(text).writerows(table)
    grids, answers, outcome = [grid_of(text.getvalue())], Answers(combine="mean"), "read"
    try:
        reading = read_history(grids, Instance(), answers)
    except InputError as error:
        remedies = [
            each.open.answers[0] for each in error.problems if getattr(each, "choice", "") == "fit"
        ]
        if not remedies or "as_read" in remedies[0]:
            return "stopped"
        reading, outcome = (
            read_history(grids, Instance(), answers.with_answers(remedies[0])),
            "asked",
        )
    wanted = {when: series[when] for when in MONTHS[: 12 if damage is serials_by_hour else 36]}
    assert by_month(reading) == pytest.approx(wanted), seed
    return outcome


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_file_gives_the_right_means_or_stops_and_never_another_answer(damage):
    outcomes = {
        check_damaged(damage, seed)
        for seed in range(2 if damage in (half_swapped, serials_by_hour) else 6)
    }
    if damage in (half_swapped, serials_by_hour, weeks_by_their_end, error_heading):
        assert "stopped" not in outcomes

"""Files that invite a wrong reading, or a refusal with no way on, given to the commands."""

import re
import shlex
from calendar import monthrange
from datetime import date, timedelta
from pathlib import Path
from zipfile import ZipFile

import pytest

import fuelplan_gui
from fuelplan_gui.cli.main import main
from fuelplan_gui.forecasting.paths import tree_paths
from fuelplan_gui.formats.series.stamps import read_stamp
from fuelplan_gui.formats.tables.grid import Unreadable
from fuelplan_gui.formats.tables.opening import open_grids
from fuelplan_gui.formats.xml_reader import load
from fuelplan_gui.instance.problems import InputError
from tests.formats.series.reading import asked, by_month, paths, read, said

FILES = Path(__file__).parent / "files"
SUGGESTION = re.compile(r"""--[a-z-]+(?: (?:"[^"]*"|'[^']*'|[\w|-]+(?<!-)))?""")


@pytest.fixture
def tree(tmp_path, capsys):
    """Run `tree`, and give the means of the periods, or None, and what was said."""

    def run(file, options=""):
        out = tmp_path / "out.xml"
        words = ["tree", str(FILES / file), "--branches", "1,1", "-o", str(out)]
        status = main([*words, *shlex.split(options)])
        means = None if status else list(tree_paths(load(out)).mean())
        return means, capsys.readouterr().err

    return run


def rows(heading, *lines):
    return "\n".join([heading, *(line for each in lines for line in each)])


def months(first, count):
    return [
        f"{2001 + at // 12}-{at % 12 + 1:02},{at % 5 + 10}" for at in range(first, first + count)
    ]


@pytest.mark.parametrize(
    ("command", "means", "remark"),
    [
        ("serial_dates_by_hour.xlsx --combine mean", [100, 200], "hours from 1 Jan 2025"),
        ("half_swapped_dates.xlsx --combine mean --date-order dmy", [65.16, 61.43], "put back"),
        ("summary_above.xlsx --map B=value --combine mean", [700, 700], "small table"),
        ("weeks_as_dates.xlsx --branches 2,2 --combine mean", [26.5, 66.5], "weeks from April"),
        ("stages_skipped.csv --branches 2", [11], "period 2, period 3"),
        ("week_ending_fridays.csv --combine mean", [100, 50], "last day"),
        ("week_ending_fridays.csv --combine mean --week-dated first", [100, 60.71], "first day"),
        ("iso48.csv --combine mean", [2.5, 6.5], "ISO weeks"),
        ("before_1900.csv", [21, 22], "January 1898"),
        ("sddp_week_2027.csv --combine sum --step month --branches 1,1,1", [744, 720, 744], "GWh"),
        ("sddp_day.csv --combine sum", [31 * 168, 28 * 168], "unit is GWh"),
        ("units_never_together.csv --several add --absent zero", [60, 60], "counts as zero"),
        ("annual_rows_first.csv --where Code=OILX --start February --branches 1", [12], "OILX"),
        ("sections.xlsx --where Series=Petrol", [3.75, 3.5], "Petrol"),
        (
            "sections.xlsx --where 'Series=Barrels consumed' --where 'section=Diesel used'",
            [101.75, 101.5],
            "Diesel used",
        ),
    ],
)
def test_the_means_are_right(tree, command, means, remark):
    found, told = tree(*command.split(" ", 1))
    assert found == pytest.approx(means, rel=1e-3), told
    assert remark in told


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("half_swapped_dates.xlsx --combine mean", "1 Feb 2025, and may mean 2 Jan 2025"),
        ("weeks_as_dates.xlsx --branches 2,2", "The file has weeks"),
        ("quarters_wide.xlsx --where 'Calendar quarter=Oil' --start March", "for quarters"),
        ("stages_skipped.csv --branches 2,1", "left out: period 2"),
        ("units_never_together.csv --several add", "--absent zero"),
        ("zero_days_omitted.csv --combine sum", "--absent zero"),
        ("annual_rows_first.csv", 'by "Code"'),
        ("seasons.txt", "overlapping seasons"),
        ("no_dates.csv", "has no dates"),
    ],
)
def test_what_stops_a_reading_is_named(tree, command, message):
    found, told = tree(*command.split(" ", 1))
    assert found is None
    assert message in told


def test_days_with_no_row_count_as_zero_when_told():
    text = (FILES / "zero_days_omitted.csv").read_text()
    sums = {}
    for line in text.splitlines()[1:]:
        month = int(line[:4]), int(line[5:7])
        sums[month] = sums.get(month, 0) + float(line[11:])
    assert by_month(read(text, combine="sum", absent="zero")) == sums
    means = {month: total / monthrange(*month)[1] for month, total in sums.items()}
    assert by_month(read(text, combine="mean", absent="zero")) == pytest.approx(means)


def test_an_empty_value_stays_a_gap_and_the_days_after_the_file_are_not_zero():
    days = (date(2001, 1, 1) + timedelta(at) for at in range(70) if at % 5 != 3)
    text = rows("Date,Use", (f"{day},{'NA' if day == date(2001, 2, 1) else 2}" for day in days))
    assert by_month(read(text, combine="sum", absent="zero")) == {(2001, 1): 50}


DELIVERIES = [date(2001, 1, 1) + timedelta(at * 9 + at**2 % 7) for at in range(12)]
HOURS = ",".join(map(str, range(1, 25)))
SWAPPED = [
    f"2001-{d:02}-{m:02}" if d <= 12 else f"{d}/{m}/2001" for m in (1, 3) for d in range(1, 32)
]
MISFITS = {
    "a table below": rows(
        "Month,Use", months(0, 24), ["", "Best,Peak", "2005-03,99", "2004-01,98"]
    ),
    "a table above": rows("Month,Peak", ["2005-03,99", "2004-01,98", "Month,Use"], months(0, 24)),
    "a table that runs on": rows("Month,Use", months(0, 24), ["", "Best,Peak"], months(24, 2)),
    "one row above": rows("Month,Use", ["2001-01,99", "Month,Use"], months(1, 24)),
    "one row below": rows("Month,Use", months(1, 24), ["", "Month,Use", "2001-01,99"]),
    "quarters, then months": rows("Month,Use", months(0, 24)[2::3], months(24, 24)),
    "weeks as dates": rows("Week,Use", (f"200{w}-0{m}-01,5" for m in "12" for w in "1234")),
    "swapped headings": rows(",".join(["Item", *SWAPPED]), ["Oil" + ",5.5" * len(SWAPPED)]),
    "a lost date": rows("Month,Use", months(0, 5), ["juin,7"], months(6, 18)),
    "a blank date": rows("Month,Use", months(0, 5), [",7"], months(6, 18)),
    "other dates at the end": rows("Month,Use", months(0, 24), [f"{m}-ième 2003,7" for m in "123"]),
    "a lost heading": rows("Year,Jan,Feb,Mrz,Apr", ["2001,1,2,3,4", "2002,5,6,7,8"]),
    "uneven dates": rows("Date,Use", (f"{day},5" for day in DELIVERIES)),
    "sparse months": rows("Month,Use", (months(at, 1)[0] for at in (0, 1, 4, 6, 9, 12, 16))),
    "quarters": rows("Year,Period,Use", (f"{y},{q},5" for y in (2001, 2002) for q in range(1, 5))),
    "a counter": rows("Month,No.", (f"{m[:7]},{n}" for n, m in enumerate(months(0, 24), 1))),
    "dates as values": rows("Month,X", (f"{m[:7]},{m[:4]}{m[5:7]}15" for m in months(0, 24))),
    "a lost first number": rows("Run,,2,3", ["a,1.5,2.5,3.5", "b,1.5,2.5,3.5"]),
    "days by hours": rows(f"n,{HOURS}", (f"{day}" + ",5.5" * 24 for day in range(1, 32))),
}


@pytest.mark.parametrize("name", MISFITS)
def test_a_reading_that_leaves_something_unexplained_is_asked_about(name):
    assert "fit" in asked(MISFITS[name])
    assert read(MISFITS[name], as_read=True, combine="mean").warnings


@pytest.mark.parametrize(
    "text",
    [
        rows("Month,Use", months(0, 12), ["Calendar 2001,140"], months(12, 12)),
        rows("Month,Use", months(0, 12), ["Method changed,see the note"], months(12, 12)),
        rows("Month,Use", months(12, 12), ["", "Month,Use"], months(0, 12)),
        rows("Month,Use", months(0, 24), ["Count,24", "Skew,0.1", "Range,4"]),
        rows("Month,Use", months(0, 24), [f"Change on {year},4" for year in (1999, 2000, 2001)]),
        rows("Month,Burn", (f"{month[:7]},{45000 + at}" for at, month in enumerate(months(0, 24)))),
    ],
)
def test_totals_notes_and_pages_draw_no_question(text):
    assert len(by_month(read(text))) == 24


ASKING = {
    **MISFITS,
    "signs in names": rows(
        '"a=b",Month,Use', (f"{name},{m}" for name in ('"$US ""x"""', "-y") for m in months(0, 3))
    ),
    "a dash in a heading": rows("Month,-a,b", (f"{month},1" for month in months(0, 3))),
    "a label twice": rows("Item,2001-01,2001-02,2001-03", ["Oil,1,2,3", "Oil,4,5,6", "Gas,7,8,9"]),
}
ASKING_FILES = [
    "half_swapped_dates.xlsx",
    "summary_above.xlsx",
    "weeks_as_dates.xlsx",
    "sections.xlsx",
    "sections.xlsx --where 'Series=Barrels consumed'",
    "annual_rows_first.csv",
    "units_never_together.csv",
    "units_never_together.csv --several add",
    "zero_days_omitted.csv --combine sum",
    "long_stations.csv",
    "daily.csv --combine mean --step week",
]


@pytest.mark.parametrize("case", [*ASKING, *ASKING_FILES])
def test_each_flag_that_is_suggested_leads_to_a_tree(tree, tmp_path, case):
    file, _space, options = case.partition(" ")
    if case in ASKING:
        file, options = tmp_path / "history.csv", ""
        file.write_text(ASKING[case], encoding="utf-8")

    def suggestions(told):
        return [flag.split("|")[0] for flag in SUGGESTION.findall(told)]

    first = suggestions(tree(file, options)[1])
    assert first
    for flag in first:
        given = f"{options} --branches 1 {flag}"
        for _question in range(3):
            means, told = tree(file, given)
            if means:
                break
            given += f" {suggestions(told)[0]}"
        assert means, (given, told)


def test_python_is_told_the_argument_that_answers():
    study = load(FILES / "small.xml")
    with pytest.raises(InputError, match="Swap them back: date_order='dmy'"):
        fuelplan_gui.replay(study, FILES / "half_swapped_dates.xlsx", combine="mean")
    # The file is then read, and it is the study that cannot be replayed.
    with pytest.raises(InputError, match="needs a standing offer"):
        fuelplan_gui.replay(
            study, FILES / "half_swapped_dates.xlsx", combine="mean", date_order="dmy"
        )


def sddp(kind, first, year, stages):
    top = f"Varies per block?,0,Unit,MWh,{kind},{first},{year}\nBy series?,1\n# of agents,1"
    return rows(f"{top}\nStag,Seq.,Blck,T", (f"{stage},1,1,28" for stage in stages))


@pytest.mark.parametrize(
    ("kind", "first", "stages", "sums"),
    [
        # 2028 is a leap year, and SDDP has no 29 February: it goes on at the rate of the 28th.
        (5, 32, 59, [29 * 28, 31 * 28]),
        (4, 745, 59 * 24, [29 * 24 * 28, 31 * 24 * 28]),
        (6, 11, 3, [30, 31]),
    ],
)
def test_sddp_stages_of_days_hours_and_28_days(kind, first, stages, sums):
    reading = read(sddp(kind, first, 2028, range(1, stages + 1)), combine="sum")
    assert paths(reading) == [pytest.approx(sums)]
    assert "unit is MWh" in said(reading)


@pytest.mark.parametrize(("kind", "name"), [(3, "quarters"), (10, "years"), (9, "several months")])
def test_long_sddp_stages_are_refused_by_name(kind, name):
    with pytest.raises(InputError, match=name):
        read(sddp(kind, 1, 2027, range(1, 5)))


def test_sddp_stages_are_not_taken_for_months_where_the_first_line_is_spoilt():
    text = (FILES / "sddp_day.csv").read_text().replace("2027", "20x7")
    assert asked(text, combine="sum") == ["fit"]


@pytest.mark.parametrize("kind", [1, 2])
def test_a_skipped_sddp_stage_is_a_gap(kind):
    assert paths(read(sddp(kind, 1, 2027, (1, 2, 4)))) == [[28, 28, None, 28]]


@pytest.mark.parametrize(
    ("heading", "first", "begins"),
    [("Week starting", 3, "3 Jan"), ("Week ending", 7, "1 Jan"), ("Date", 3, "28 Dec")],
)
def test_the_heading_or_else_fridays_say_which_day_dates_a_week(heading, first, begins):
    days = (date(2025, 1, first) + timedelta(weeks=at) for at in range(8))
    reading = read(rows(f"{heading},Use", (f"{day},49" for day in days)), combine="mean")
    assert f"from {begins}" in reading.account


def test_day_numbers_of_a_spreadsheet_are_dates_in_rows_or_in_headings():
    # Day 36892 is 1 January 2001.
    down = rows("Plant,Flow", (f"{36892 + at},{at // 31}" for at in range(59)))
    assert by_month(read(down, combine="mean")) == {(2001, 1): 0, (2001, 2): 1}
    firsts = "36892,36923,36951,36982,37012,37043"
    across = rows(f"Item,{firsts}", ["Oil,1.5,2.5,3.5,4.5,5.5,6.5"])
    assert by_month(read(across)) == {(2001, month): month + 0.5 for month in range(1, 7)}


def test_iso_weeks_as_headings_or_with_their_day():
    weeks = [f"2021-W{week:02}" for week in range(1, 49)]
    wide = rows(",".join(["Item", *weeks]), [",".join(["Oil", *map(str, range(101, 149))])])
    assert by_month(read(wide, combine="sum"))[2021, 2] == 105 + 106 + 107 + 108
    days = rows("Date,Use", (f"{w}-{day},{w[-2:]}" for w in weeks[:9] for day in range(1, 8)))
    assert by_month(read(days, combine="mean"))[2021, 2] == 6.5


@pytest.mark.parametrize(
    "error", ["#N/A", "#DIV/0!", "#¡VALOR!", "#¿NOMBRE?", "#I/T", "#GETTING_DATA"]
)
def test_an_error_that_excel_saved_as_0_is_refused_by_its_cell(tmp_path, capsys, error):
    file = tmp_path / "offers.ods"
    with ZipFile(FILES / "na_price.ods") as source, ZipFile(file, "w") as copy:
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(b"#N/A", error.encode()))
    assert (
        main(["import", str(file), str(tmp_path / "o.xml"), "--into", str(FILES / "small.xml")])
        == 2
    )
    told = capsys.readouterr().err
    assert "C3" in told
    assert error in told


def test_an_error_of_its_own_type_is_named_even_with_no_text(tmp_path):
    file = tmp_path / "offers.ods"
    error = b'<table:table-cell office:value-type="error" office:string-value="#REF!"/>'
    cell = rb"<table:table-cell[^>]*><text:p>#N/A</text:p></table:table-cell>"
    with ZipFile(FILES / "na_price.ods") as source, ZipFile(file, "w") as copy:
        for name in source.namelist():
            copy.writestr(name, re.sub(cell, error, source.read(name)))
    assert open_grids(file)[0].cell(3, 2) == Unreadable("#REF!")


@pytest.mark.parametrize("error", ["#DIV/0!", "#N/A", "#¡REF!"])
@pytest.mark.parametrize("word", ["", "Period "])
@pytest.mark.parametrize("place", range(4))
def test_an_error_among_numbered_headings_moves_no_period(error, word, place):
    headings = [error if at == place else f"{word}{at + 1}" for at in range(4)]
    reading = read(rows(",".join(["Scenario", *headings]), ["a,10,20,30,40", "b,10,20,30,40"]))
    # The last column may have been a total, and is left out with a remark.
    assert paths(reading) == [[10, 20, 30, 40][: 4 - (place == 3)]] * 2
    assert ("left out: E" in said(reading)) == (place == 3)


QUARTERS = [(year, quarter) for year in (2001, 2002) for quarter in range(1, 5)]


@pytest.mark.parametrize(
    "text",
    [
        *(
            rows(f"{heading},Oil", (f"{form.format(y=y, q=q)},5.5" for y, q in QUARTERS))
            for heading, form in [
                ("Date", "{y} Q{q}"),
                ("Fecha", "{q}T{y}"),
                ("Quarter", "{y}-{q}"),
                ("Trimestre", "{y}0{q}"),
                ("Year,Quarter", "{y},{q}"),
            ]
        ),
        "Quarter,Oil\n2023-03-01,5\n2023-06-01,6",
        "Year,Jan-Mar,Apr-Jun,Jul-Sep,Oct-Dec\n2001,5,6,7,9\n2002,5,6,7,9",
        "Scenario,Q1,Q2,Q3\ndry,5,6,8\nwet,5,6,8",
        "Scenario,2027 Q1,2027 Q2\ndry,5,7\nwet,5,7",
        rows("Scenario,Quarter,Value", (f"{y},{q},5.5" for y, q in QUARTERS)),
    ],
)
def test_quarters_are_refused_by_name_however_they_are_written(text):
    with pytest.raises(InputError, match="for quarters"):
        read(text)


def test_months_are_read_though_a_column_gives_their_quarter():
    lines = (f"2001,Q{(month + 2) // 3},{month},{month}.5" for month in range(1, 5))
    assert list(by_month(read(rows("Year,Quarter,Month,Use", lines))).values()) == [
        1.5,
        2.5,
        3.5,
        4.5,
    ]


def test_a_column_that_numbers_each_paths_rows_is_not_its_first_period():
    lines = [f"{name},{month},5.5" for name in ("dry", "wet") for month in (1, 2, 3)]
    assert asked(rows("Scenario,Monat,Wert", lines)) == ["fit"]
    assert paths(read(rows("Scenario,Period,Wert", lines))) == [[5.5] * 3] * 2


def test_a_second_table_is_found_under_a_row_for_each_year():
    years = [f"{year},1,2,3" for year in range(2001, 2013)]
    text = rows("Year,Jan,Feb,Mar", years, ["", "Forecast,Jan,Feb,Mar", "2013,9,9,9"])
    assert asked(text) == ["fit"]


SUNDAYS = [date(2021, 1, 10) + timedelta(weeks=at) for at in range(6)]


@pytest.mark.parametrize(
    ("text", "begins"),
    [
        *(
            (rows(f"{heading},Use", (f"{day},49" for day in SUNDAYS)), begins)
            for heading, begins in [
                ("Semana al", 4),
                ("Week to", 4),
                ("WeekEnd", 4),
                ("W/E date", 4),
                ("Figures for weeks ending Sunday\nDate", 4),
                ("Report for the week ending 14 February\nDate", 10),
                ("Ending stocks\nDate", 10),
                ("Week start (Sun to Sat)", 10),
            ]
        ),
        (rows("Week,Use", (f"Week ending {day:%d %b %Y},49" for day in SUNDAYS)), 4),
        (rows("Plant" + "".join(f",w/e {day}" for day in SUNDAYS), ["A" + ",49" * 6]), 4),
    ],
)
def test_a_weeks_last_day_may_be_named_in_other_words_and_places(text, begins):
    assert f"weeks from {begins} Jan 2021" in read(text, combine="mean").account


@pytest.mark.parametrize("count", [12, 48])
@pytest.mark.parametrize(
    ("heading", "form"), [("Week", "{:02}/2021"), ("Año ISO,Semana ISO", "2021,{}")]
)
def test_numbered_weeks_are_not_taken_for_months(heading, form, count):
    text = rows(f"{heading},Use", (f"{form.format(at)},{at}" for at in range(1, count + 1)))
    assert by_month(read(text, combine="sum"))[2021, 2] == 5 + 6 + 7 + 8


def test_headings_that_were_all_given_one_year_run_on_past_december():
    headings = [f"2024-{month:02}-0{week}" for month in (11, 12, 1) for week in range(1, 5)]
    values = ",10" * 4 + ",20" * 4 + ",30" * 4
    text = rows(",".join(["Scenario", *headings]), [f"dry{values}", f"wet{values}"])
    assert paths(read(text, combine="mean")) == [pytest.approx([10, 20, 30])] * 2


def test_one_years_months_that_became_days_of_january_are_swapped_back():
    text = rows("Date,Use", (f"2021-01-{month:02},{month}.5" for month in range(1, 13)))
    assert "fit" in asked(text)
    assert by_month(read(text, date_order="dmy")) == {(2021, m): m + 0.5 for m in range(1, 13)}


def test_the_quick_reading_of_dates_in_figures_agrees_with_the_general_one():
    numbers = (0, 1, 2, 12, 13, 30, 31, 32)
    for text in (f"{one}/{two:02}/2021" for one in numbers for two in numbers):
        assert read_stamp(text) == read_stamp(f"{text} "), text


@pytest.mark.parametrize(
    ("years", "kept", "flags"),
    [
        (2, lambda year, month: True, []),
        (5, lambda year, month: True, ["--fit", "--latest"]),
        (5, lambda year, month: month < 3, ["--fit"]),
        (3, lambda year, month: month != 1 + year % 2, []),
    ],
)
def test_a_fitted_model_is_offered_only_where_it_works(tree, tmp_path, years, kept, flags):
    file = tmp_path / "history.csv"
    dates = [(y, m) for y in range(2000, 2000 + years) for m in range(1, 13) if kept(y, m)]
    file.write_text(rows("Month,Use", (f"{y}-{m:02},{50 + y * m * 7 % 23}" for y, m in dates)))
    assert re.findall(r"--[a-z]+", tree(file, "--branches 3,3")[1].splitlines()[-1]) == flags
    for flag in flags:
        assert tree(file, f"--branches 3,3 {flag}{' 60' * (flag == '--latest')}")[0]


def test_a_mistyped_date_is_refused_with_a_way_on():
    with pytest.raises(InputError, match=r'A7.*"2001-0x" is not a date or a month. Correct it'):
        read(rows("Month,Use", months(0, 5), ["2001-0x,7"], months(6, 18)))

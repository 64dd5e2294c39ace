import threading
from pathlib import Path
from zipfile import ZipFile

import pytest
from openpyxl import Workbook

from fuelplan_gui.desktop.importing.history_source import HistorySource
from fuelplan_gui.desktop.importing.source import SourceFile
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError
from tests.desktop.driving import named, show
from tests.desktop.importing.test_dialogs import pick
from tests.formats.series.test_misreads import MISFITS
from tests.formats.tables.making import xlsx

FILES = Path(__file__).parents[2] / "formats" / "series" / "files"


def read(page):
    return page.reading(Instance())(threading.Event())


def opened(qtbot, path):
    """Of a file that asks something."""
    page = show(qtbot, HistorySource(SourceFile(path)))
    with qtbot.waitSignal(page.needs_attention), pytest.raises(InputError):
        read(page)
    return page


def test_a_plant_and_a_way_of_combining_are_chosen_from_lists(qtbot):
    page = opened(qtbot, FILES / "stag_seq_blck.csv")
    assert [named(page, name).currentIndex() for name in ("Series", "A period is")] == [-1, -1]
    pick(named(page, "Series"), "Demand2")
    with pytest.raises(InputError, match="mean"):
        read(page)
    pick(named(page, "A period is"), "Their sum (a volume)")
    assert read(page).history.paths[0].values[0] == 204
    assert '"Demand2" as 13 paths' in page.account.text()
    assert [named(page, f"Column {at}").currentText() for at in "CDE"] == [
        "Load block",
        "(leave out)",
        "Value",
    ]
    pick(named(page, "Series"), "Add them up")
    assert read(page).history.paths[0].values[0] == 10 + 204 + 1002
    assert named(page, "Series").currentText() == "Add them up"


def test_the_chosen_station_is_drawn(qtbot):
    page = opened(qtbot, FILES / "long_stations.csv")
    chart = named(page, "The series as it is read")
    for station, first_months in (("South", [20, 40]), ("North", [10, 20])):
        pick(named(page, "Station"), station)
        read(page)
        chart.draw()
        assert chart.figure.axes[0].lines[0].get_ydata()[:2].tolist() == first_months


def test_opening_a_long_file_shows_progress_and_can_be_stopped(qtbot, tmp_path):
    path = tmp_path / "long.csv"
    path.write_text("Date,Value\n" + "2001-01,1\n" * 12_000)
    page, stop, shown = show(qtbot, HistorySource(SourceFile(path))), threading.Event(), []
    bar = named(page, "Progress")
    bar.valueChanged.connect(lambda done: (shown.append(done), done > 0 and stop.set()))
    with pytest.raises(InputError, match="Stopped"):
        page.reading(Instance())(stop)
    assert 0 < shown[-1] < bar.maximum()
    assert not bar.isVisible()


def test_the_bar_shows_no_share_while_a_large_workbook_is_unpacked(qtbot, tmp_path):
    path = tmp_path / "large.xlsx"
    path.write_bytes(xlsx([["Date", "Value"], ["2001-01", 1], ["2001-02", 2]]))
    with ZipFile(path, "a") as book:
        book.writestr("xl/media/photo.bin", bytes(3_000_000))
    page, ranges = show(qtbot, HistorySource(SourceFile(path))), []
    bar = named(page, "Progress")
    page.needs_attention.connect(lambda: ranges.append((bar.isVisible(), bar.maximum())))
    page.reading(Instance())(threading.Event())
    assert ranges[0] == (True, 0)
    assert not bar.isVisible()


def test_a_sheet_and_the_order_of_its_dates_are_chosen_from_lists(qtbot, tmp_path):
    book = Workbook()
    for sheet, first in ((book.active, 10), (book.create_sheet("South"), 20)):
        days = ("01/01/2001", "01/02/2001", "02/01/2001", "02/02/2001")
        for row in [("Date", "Flow"), *zip(days, range(first, first + 4), strict=True)]:
            sheet.append(row)
    book.save(tmp_path / "rivers.xlsx")
    page = opened(qtbot, tmp_path / "rivers.xlsx")
    pick(named(page, "Sheet to read"), "South")
    with pytest.raises(InputError, match="order of dates"):
        read(page)
    pick(named(page, "Order of dates"), "Month first: 12/31")
    with pytest.raises(InputError, match="mean"):
        read(page)
    assert named(page, "Order of dates").currentText() == "Month first: 12/31"


def test_weekly_stages_become_weeks_or_months(qtbot, tmp_path):
    heading = "By block?,0,Unit,GWh,1,1,2031\nBy sequence?,1\nAgents,1\nStag,Seq.,Blck,Plant\n"
    rows = (f"{stage},{path},1,{7 * path}" for stage in range(1, 10) for path in (1, 2))
    (tmp_path / "weeks.csv").write_text(heading + "\n".join(rows))
    page = show(qtbot, HistorySource(SourceFile(tmp_path / "weeks.csv")))
    assert read(page).history.paths[0].values == (7,) * 9
    pick(named(page, "Periods are"), "Months")
    with pytest.raises(InputError, match="mean"):
        read(page)
    pick(named(page, "A period is"), "Their sum (a volume)")
    assert read(page).history.paths[0].values == (31, 28)
    pick(named(page, "Periods are"), "Weeks")
    assert read(page).history.paths[0].values == (7,) * 9


def test_two_answers_given_before_the_file_is_read_again_both_hold(qtbot):
    page = opened(qtbot, FILES / "stag_seq_blck.csv")
    pick(named(page, "Series"), "Demand2")
    pick(named(page, "A period is"), "Their sum (a volume)")
    assert read(page).history.paths[0].values[0] == 204


def test_swapped_dates_are_put_back_from_a_list(qtbot):
    page = opened(qtbot, FILES / "half_swapped_dates.xlsx")
    pick(named(page, "A period is"), "Their mean (a flow or a price)")
    pick(named(page, "What to do"), "Swap them back")
    assert read(page).history.values == pytest.approx([65.16, 61.43], abs=0.01)


def test_a_table_below_is_cut_off_and_can_be_brought_back(qtbot, tmp_path):
    (tmp_path / "history.csv").write_text(MISFITS["a table below"])
    page = opened(qtbot, tmp_path / "history.csv")
    pick(named(page, "What to do"), "Only down to row 25")
    assert len(read(page).history.values) == 24
    pick(named(page, "What to do"), "All the rows")
    with pytest.raises(InputError, match="Another table"):
        read(page)


def test_missing_rows_and_the_day_that_dates_a_week_are_chosen_from_lists(qtbot):
    page = opened(qtbot, FILES / "units_never_together.csv")
    pick(named(page, "Unit"), "Add them up")
    with pytest.raises(InputError, match="counts as zero"):
        read(page)
    pick(named(page, "No row means"), "Zero")
    assert set(read(page).history.values) == {60}
    page = opened(qtbot, FILES / "week_ending_fridays.csv")
    pick(named(page, "A period is"), "Their mean (a flow or a price)")
    assert read(page).history.values[1] == 50
    pick(named(page, "A week's date is"), "Its first day")
    assert read(page).history.values[1] == pytest.approx(60.71, abs=0.01)

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPushButton

from fuelplan_gui.desktop.importing.history_dialog import HistoryDialog
from fuelplan_gui.desktop.importing.menu import open_or_import
from fuelplan_gui.desktop.importing.reduce_dialog import ReduceDialog
from fuelplan_gui.desktop.importing.table_dialog import TableDialog, WorkbookDialog
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.formats.tables.workbook import to_workbook
from fuelplan_gui.formats.xml_writer import to_xml
from fuelplan_gui.shipped import SAMPLE_DATA
from tests.desktop.driving import (
    click,
    named,
    set_initial_stock,
    show,
    solve_in,
    trigger,
    type_into,
)
from tests.formats.tables.making import xlsx
from tests.known_cases import load_case

HISTORY = SAMPLE_DATA / "history.csv"


@pytest.fixture
def settled(qtbot):
    def wait(dialog):
        qtbot.waitUntil(lambda: not dialog.busy)
        return dialog

    return wait


def pick(box, text):
    """With the keyboard, in the open list."""
    box.showPopup()
    box.view().setCurrentIndex(box.model().index(box.findText(text), 0))
    QTest.keyClick(box.view(), Qt.Key.Key_Return)
    assert box.currentText() == text


def tick(box):
    QTest.keyClick(box, Qt.Key.Key_Space)


def column(table, index):
    return [table.item(row, index).text() for row in range(table.rowCount())]


def can_apply(dialog):
    return next(each for each in dialog.findChildren(QPushButton) if each.isDefault()).isEnabled()


def test_from_an_empty_window_to_a_plan(qtbot, windows, dialogs, settled):
    def history(dialog):
        pick(named(settled(dialog), "First month"), "May")
        click(settled(dialog), "Use This Tree")

    window = windows.add()
    dialogs.choose_file(HISTORY)
    dialogs.expect(history)
    click(window, "Tree from History…")
    dialogs.choose_file(SAMPLE_DATA / "cargoes.csv")
    dialogs.expect(lambda dialog: click(settled(dialog), "Import"))
    trigger(window, "import-cargoes")

    instance = window.document.instance
    assert [period.label for period in instance.periods] == ["May", "June", "July"]
    assert (instance.cargo("Tender July").period, window.document.history.count()) == (3, 2)
    set_initial_stock(window.document, 40)
    plan = solve_in(qtbot, window)
    assert (plan.status, len(plan.scenarios())) == ("optimal", 18)


def test_a_column_is_mapped_in_the_preview_and_undo_takes_all_back(
    qtbot, document, settled, tmp_path
):
    path, before = tmp_path / "offers.xlsx", to_xml(document.instance)
    path.write_bytes(xlsx([["Cargo", "Period", "Offer", "Volume"], ["<b>A</b>", 2, "1.570", 20]]))
    dialog = settled(show(qtbot, TableDialog(document, None, path, "cargoes")))
    assert 'No column gives "Price"' in dialog.messages.toPlainText()
    assert not can_apply(dialog)

    pick(named(dialog, "Column C"), "Price")
    assert "cell C2" in settled(dialog).messages.toPlainText()
    dialog.accept()
    assert (dialog.isVisible(), to_xml(document.instance)) == (True, before)

    pick(named(dialog, "Decimal mark"), "Comma: 1,5")
    assert "on offer or already bought" in settled(dialog).messages.toPlainText()
    click(dialog, "Already bought")
    assert column(named(settled(dialog), "After the import"), 0)[-1] == "<b>A</b>"
    click(dialog, "Import")
    assert (document.instance.cargo("<b>A</b>").price, document.history.count()) == (1570, 1)
    document.history.undo()
    assert to_xml(document.instance) == before


def test_a_tree_with_unknown_headings(qtbot, document, settled, tmp_path):
    path = tmp_path / "tree.csv"
    path.write_text("Autumn,Odds,Burn\ndry,40%,9\nwet,60%,2\n")
    dialog = settled(show(qtbot, TableDialog(document, None, path, "tree")))
    meanings = {"A": "Outcome, period 1", "B": "Probability", "C": "Thermal demand, period 1"}
    for letter, meaning in meanings.items():
        pick(named(dialog, f"Column {letter}"), meaning)
    assert "To mend afterwards" in settled(dialog).messages.toPlainText()
    click(dialog, "Import")
    assert [(b.node.name, b.node.probability) for b in document.instance.tree.branches()] == [
        ("dry", 0.4),
        ("wet", 0.6),
    ]


def test_an_opened_workbook_is_never_saved_over_the_study_before_it(window, dialogs, tmp_path):
    document, path = window.document, tmp_path / "all.xlsx"
    document.reset(load_case("rt1207"), tmp_path / "before.xml")
    path.write_bytes(to_workbook(load_case("rules")))
    dialogs.choose_file(path)
    trigger(window, "open")
    assert document.instance == load_case("rules")
    assert (document.path, document.proposed_path) == (None, tmp_path / "all.xml")
    dialogs.answer("Don't Save")
    window.close()


def test_a_whole_workbook_and_one_that_is_cut_off(qtbot, document, settled, tmp_path):
    path, data = tmp_path / "all.xlsx", to_workbook(load_case("rules"))
    path.write_bytes(data[:2000])
    dialog = settled(show(qtbot, WorkbookDialog(document, None, path)))
    assert "cut off" in dialog.messages.toPlainText()
    assert not can_apply(dialog)
    path.write_bytes(data)
    click(settled(show(qtbot, WorkbookDialog(document, None, path))), "Import")
    assert document.instance == load_case("rules")
    document.history.undo()
    assert document.instance == load_case("rt1207")


def test_a_short_history_gets_the_model(qtbot, settled):
    document = Document()
    dialog = show(qtbot, HistoryDialog(document, None, HISTORY))
    type_into(named(dialog, "Branches"), "3 3 3 3", Qt.Key.Key_Tab)
    assert "a model fitted to the history" in settled(dialog).summary.text()
    assert named(dialog, "Periods").value() == 4
    chart = named(settled(dialog), "Tree over the History")
    chart.draw()
    lines = {each.get_gid(): len(each.get_segments()) for each in chart.figure.axes[0].collections}
    assert lines == {"under": 50, "over": 9 + 27 + 81}
    click(dialog, "Use This Tree")
    assert len(document.instance.tree.leaves()) == 81


def test_inflows_are_converted_and_an_old_preview_is_never_applied(qtbot, settled, tmp_path):
    path, document = tmp_path / "rivers.csv", Document()
    path.write_text("Year,Jan,Feb\n2001,10,1\n2002,40,1\n")
    dialog = show(qtbot, HistoryDialog(document, None, path))
    type_into(named(dialog, "Branches"), "2", Qt.Key.Key_Tab)
    assert can_apply(settled(dialog))
    assert named(dialog, "Inflows").isVisible() and not named(dialog, "a").isVisible()
    tick(named(dialog, "Inflows"))
    assert not can_apply(dialog)
    for name, text in (("a", "100"), ("b", "2")):
        type_into(named(dialog, name), text, Qt.Key.Key_Tab)
    click(settled(dialog), "Use This Tree")
    assert [b.node.values["thermal-demand"] for b in document.instance.tree.branches()] == [20, 80]


def test_reducing_shows_both_plans(qtbot, document, settled):
    dialog = show(qtbot, ReduceDialog(document, None))
    type_into(named(dialog, "Scenarios to keep"), "5", Qt.Key.Key_Tab)
    tick(named(dialog, "Solve both trees, and compare the plans"))
    assert "Before: expected cost 39,509.73" in settled(dialog).messages.toPlainText()
    named(dialog, "Scenarios kept").draw()
    click(dialog, "Reduce")
    assert (len(document.instance.tree.leaves()), document.history.count()) == (5, 1)


@pytest.mark.parametrize(
    ("name", "title"), [("history.csv", "Tree from History"), ("cargoes.csv", "Import Cargoes")]
)
def test_a_dropped_file_opens_its_preview_and_cancel_changes_nothing(
    document, dialogs, settled, name, title
):
    dialogs.expect(lambda dialog: click(settled(dialog), "Cancel"))
    open_or_import(None, document, SAMPLE_DATA / name)
    assert (dialogs.messages, document.history.count()) == ([title], 0)


def test_the_first_month_is_chosen_for_periods_with_no_labels(qtbot, settled):
    document = Document()
    dialog = settled(
        show(qtbot, TableDialog(document, None, SAMPLE_DATA / "cargoes.csv", "cargoes"))
    )
    assert "are now May, June and July" in dialog.messages.toPlainText()
    pick(named(dialog, "First month"), "April")
    click(settled(dialog), "Import")
    assert document.instance.period_name(1) == "April"
    assert document.instance.cargo("Term May").period == 2
    assert not document.problems.has_errors()
    document.history.undo()
    assert to_xml(document.instance) == to_xml(Document().instance)


def test_the_latest_value_moves_the_tree_and_is_kept(qtbot, settled):
    document = Document()
    dialog = show(qtbot, HistoryDialog(document, None, HISTORY))
    usual = settled(dialog).outcome.detail[0].scenarios.mean()[0]
    assert "starts from an average year" in dialog.messages.toPlainText()
    type_into(named(dialog, "Latest value"), "45", Qt.Key.Key_Tab)
    assert settled(dialog).outcome.detail[0].scenarios.mean()[0] > 1.2 * usual
    assert "in the history's average year" in dialog.summary.text()
    chart = named(dialog, "Tree over the History")
    chart.draw()
    assert "From the latest value" in [line.get_gid() for line in chart.figure.axes[0].lines]
    click(dialog, "Use This Tree")

    again = settled(show(qtbot, HistoryDialog(document, None, None)))
    assert named(again, "Latest value").text() == "45"
    assert to_xml(again.outcome.instance) == to_xml(document.instance)


def test_the_capacity_is_proposed_from_the_record_month_and_can_be_typed(qtbot, settled, tmp_path):
    burn = [20, 35, 50, 41, 28, 33, 47] * 12
    burn[30] = 58
    rows = (f"{2019 + at // 12}-{at % 12 + 1:02},{value}" for at, value in enumerate(burn))
    (tmp_path / "burn.csv").write_text("\n".join(["Month,Burn", *rows]))
    document = Document()
    dialog = settled(show(qtbot, HistoryDialog(document, None, tmp_path / "burn.csv")))
    assert named(dialog, "Plant capacity").text() == "58"
    assert "capacity is assumed to be the highest demand" in dialog.messages.toPlainText()
    type_into(named(dialog, "Plant capacity"), "44", Qt.Key.Key_Tab)
    assert settled(dialog).outcome.detail[0].scenarios.values.max() <= 44
    assert "capacity is assumed" not in dialog.messages.toPlainText()
    click(dialog, "Use This Tree")
    assert document.instance.recipe.capacity == 44

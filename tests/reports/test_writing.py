import csv
import io

import pytest
from openpyxl import load_workbook

import fuelplan_gui
from fuelplan_gui.formats.tables.sheets import Sheet, to_xlsx
from fuelplan_gui.formats.xml_writer import fingerprint
from fuelplan_gui.language import set_language
from fuelplan_gui.reports.contents import Report, ReportedAnalysis
from fuelplan_gui.reports.node_table import node_row
from fuelplan_gui.reports.writing import save_report
from fuelplan_gui.solving.options import SolveOptions
from fuelplan_gui.solving.search import search
from fuelplan_gui.wording.findings.section import Section
from tests.known_cases import EXPECTED, load_case
from tests.random_instances import random_instance
from tests.solved_cases import solved


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_the_workbook_holds_the_reports_figures_as_numbers(tmp_path):
    instance, plan = solved("rt1207")
    save_report(Report(instance, plan), tmp_path / "a.xlsx")
    book = load_workbook(tmp_path / "a.xlsx")
    summary = {row[0]: row[1] for row in book["Summary"].values}
    assert summary["Expected cost"] == pytest.approx(39509.725)
    assert (summary["C11"], summary["C22"], summary["Study"]) == (20, 20, "RT 12-07 test case")
    assert (summary["Hash (SHA-256)"], summary["Solver"]) == (fingerprint(instance), plan.method)
    assert summary["Status"] == "Optimal plan"
    assert 0 <= summary["Gap"] <= 1e-4
    headings, _today, *rows = book["Nodes"].values
    stocks = {row[0]: row[headings.index("Closing stock")] for row in rows}
    assert stocks == pytest.approx(EXPECTED["rt1207.xml"]["stock"])
    _headings, *scenarios = book["Scenarios"].values
    assert sum(row[1] * row[2] for row in scenarios) == pytest.approx(39509.725)
    assert ("C21", "import", 20, "Period 2", "already committed", 1) in book["Orders"].values


def test_names_stay_text(tmp_path):
    report = Report(*solved("awkward"))
    save_report(report, tmp_path / "a.xlsx")
    cells = [cell for sheet in load_workbook(tmp_path / "a.xlsx") for row in sheet for cell in row]
    assert {"=1+1", "=SUM(A1)"} <= {cell.value for cell in cells}
    formulas = [cell for cell in cells if cell.data_type == "f"]
    assert {cell.parent.title for cell in formulas} == {"Month by month"}
    assert not {"=1+1", "=SUM(A1)"} & {cell.value for cell in formulas}
    save_report(report, tmp_path / "a.csv")
    last = rows_of(tmp_path / "a.csv")[-1]
    assert (last["Node"], last["Study"]) == ("'@засуха/cold", "'=1+1")


def test_csv_numbers_ignore_the_locale(tmp_path):
    set_language("es")
    save_report(Report(*solved("rt1207")), tmp_path / "a.csv")
    row = rows_of(tmp_path / "a.csv")[2]
    assert (row["Nodo"], row["Stock de cierre"], row["Estado"]) == (
        "average",
        "93.5",
        "Plan óptimo",
    )


@pytest.mark.parametrize("seed", range(8))
def test_each_row_adds_up(seed):
    instance = random_instance(seed, decimals=True, terms=seed % 2)
    plan = search(instance, SolveOptions())
    for node_id in plan.nodes:
        row = node_row(instance, plan, node_id)
        gained = row["production"] + row["adjustment"] + row["imports"] + row["emergency"]
        lost = row["thermal"] + row["other"] + row["exports"] + row["disposal"]
        assert row["opening"] + gained - lost == pytest.approx(row["closing"], abs=1e-5)


def test_the_public_function_names_pins_and_refuses_a_plan_that_is_out_of_date(tmp_path):
    instance, path = load_case("rt1207"), tmp_path / "a.csv"
    plan = fuelplan_gui.solve(instance, fix={"C11": 30})
    fuelplan_gui.write_report(instance, plan, str(path))
    today = rows_of(path)[0]
    assert today["Status"] == "Best plan with the pinned orders"
    assert "C11 = 30" in today["Note"]
    written = path.read_bytes()
    instance.initial_stock = 81
    with pytest.raises(fuelplan_gui.InputError, match="Solve it again"):
        fuelplan_gui.write_report(instance, plan, path)
    assert path.read_bytes() == written


def test_no_plan_is_no_report(tmp_path):
    with pytest.raises(fuelplan_gui.InputError, match="no plan to report"):
        save_report(Report(*solved("infeasible")), tmp_path / "a.pdf")
    assert not list(tmp_path.iterdir())


def test_a_plan_fits_its_instance_after_saving_and_loading(tmp_path):
    instance = load_case("rt1207")
    low = instance.tree.find(["low"])
    branch = instance.tree.branch(low)
    instance.tree.remove(low)
    instance.tree.insert(0, branch)
    plan = fuelplan_gui.solve(instance)
    fuelplan_gui.save(instance, tmp_path / "a.xml")
    fuelplan_gui.write_report(fuelplan_gui.load(tmp_path / "a.xml"), plan, tmp_path / "a.csv")
    stocks = {row["Node"]: float(row["Closing stock"]) for row in rows_of(tmp_path / "a.csv")[1:]}
    assert stocks == pytest.approx(EXPECTED["rt1207.xml"]["stock"])


@pytest.mark.parametrize(
    ("case", "added"),
    [
        ("rt1207", {}),
        ("emergency", {"Emergency fuel": [0, 10, 0], "Disposal": [0, 0, 5]}),
        ("take-or-pay", {"Fuel not taken": [0, 0, 30], "Penalty": [0, 0, 600]}),
    ],
)
def test_a_terms_columns_come_after_the_origin_and_only_where_it_is_used(tmp_path, case, added):
    instance = load_case(case)
    fuelplan_gui.write_report(instance, fuelplan_gui.solve(instance), tmp_path / "a.csv")
    rows = rows_of(tmp_path / "a.csv")
    last = list(rows[0])[list(rows[0]).index("Gap") + 1 : list(rows[0]).index("Cautions")]
    assert {name: [float(row[name]) for row in rows] for name in last} == added


def test_a_csv_ends_with_the_cautions_and_the_supply(tmp_path):
    save_report(Report(*solved("rt1207")), tmp_path / "a.csv")
    row = rows_of(tmp_path / "a.csv")[-1]
    assert row["Cautions"].startswith("Stock left after Period 3 counts as worthless")
    assert float(row["Whole plan: Above the maximum, chance"]) == pytest.approx(0.06)


def test_the_workbook_opens_on_month_by_month_and_is_ready_to_read_and_print(tmp_path):
    save_report(Report(*solved("rt1207")), tmp_path / "a.xlsx")
    book = load_workbook(tmp_path / "a.xlsx")
    assert book.sheetnames[0] == "Summary"
    assert book.active.title == "Month by month"
    assert [each.title for each in book if each.sheet_view.tabSelected] == ["Month by month"]
    assert book.active._charts[0].legend.overlay is False
    for sheet in book:
        assert sheet.sheet_properties.pageSetUpPr.fitToPage
        assert sheet.print_title_rows == "$1:$1"
        assert sheet.page_setup.fitToWidth == (2 if sheet.title == "Nodes" else 1)
        figures = [cell for row in sheet for cell in row if isinstance(cell.value, int | float)]
        assert "General" not in {cell.number_format for cell in figures}, sheet.title
    [full] = [row[1] for row in book["Summary"] if row[0].value == "Chance of full tanks"]
    assert (full.value, full.number_format) == (pytest.approx(0.06), "0.0%")


@pytest.mark.parametrize(("language", "shown"), [("en", "+1,250.50"), ("es", "+1.250,50")])
def test_the_analyses_that_were_run_are_sheets_of_numbers(tmp_path, language, shown):
    set_language(language)
    table = Section("", ["It matters."], [["Name", "Cost", "Risk"], ["1,5", shown, "12%"]])
    analysis = ReportedAnalysis("Sensitivity", sections=[table])
    save_report(Report(*solved("rt1207"), analyses=[analysis]), tmp_path / "a.xlsx")
    rows = list(load_workbook(tmp_path / "a.xlsx")["Sensitivity"].values)
    assert rows[2] == ("1,5", 1250.5, 0.12)
    assert rows[-1][0] == "It matters."


def test_headings_stand_over_their_figures_and_a_text_keeps_clear_of_them():
    sheet = Sheet("Orders", ["Cargo", "Volume", "Due"], [["Spot", 45_000, "May"]])
    headings, cells = load_workbook(io.BytesIO(to_xlsx([sheet]))).active.rows
    assert [each.alignment.horizontal for each in headings] == ["left", "right", "left"]
    assert [each.alignment.indent for each in cells] == [0, 0, 1]
    assert headings[0].font.name == cells[0].font.name

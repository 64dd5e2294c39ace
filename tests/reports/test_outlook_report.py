import io
from dataclasses import replace

import openpyxl
import pytest
from pypdf import PdfReader

import fuelplan_gui
from fuelplan_gui.api.outlook import outlook as outlook_of
from fuelplan_gui.cli.main import main
from fuelplan_gui.language import show_chance
from fuelplan_gui.wording.findings.outlook import cash_section
from tests.analysis.test_offers import study as one_period
from tests.roomy_study import roomy_study


@pytest.fixture(scope="module")
def study():
    return roomy_study()


def pages_of(path):
    pages = PdfReader(io.BytesIO(path.read_bytes())).pages
    return [" ".join(page.extract_text().split()) for page in pages]


def test_reports_take_supply_and_cash_from_the_outlook(study, tmp_path):
    fuelplan_gui.save(study, tmp_path / "study.xml")
    plan = fuelplan_gui.solve(study)
    outlook = outlook_of(study, plan)
    assert show_chance(outlook.short) != show_chance(plan.chance_short())
    assert (
        main(["report", str(tmp_path / "study.xml"), str(tmp_path / "a.pdf"), "--no-reasons"]) == 0
    )
    first, second, *others = pages_of(tmp_path / "a.pdf")
    assert (
        "Supply (next 12 months, from 1,000 futures)" in first and "Cash (next 12 months" in first
    )
    assert f"Chance of running short {show_chance(outlook.short)}" in first
    assert "Chance of full tanks in none of 1,000 futures" in first
    assert "Outlook, next 12 months" in second and "December 2027" in second and len(others) <= 2

    fuelplan_gui.write_report(study, plan, tmp_path / "a.xlsx", reasons=False)
    rows = list(openpyxl.load_workbook(tmp_path / "a.xlsx")["Outlook"].values)[1:13]
    assert [row[1] for row in rows] == pytest.approx([each.short for each in outlook.periods])


def test_without_it_the_figures_are_labelled_as_the_trees(study, tmp_path):
    fuelplan_gui.save(study, tmp_path / "study.xml")
    files = [str(tmp_path / name) for name in ("study.xml", "a.pdf")]
    assert main(["report", *files, "--no-reasons", "--no-outlook"]) == 0
    first = pages_of(tmp_path / "a.pdf")[0]
    assert "on this tree" in first and "It does not branch in February 2027 and March" in first


def test_large_cash_is_given_in_millions():
    """20 are bought at 610,000 in the one period."""
    dear = one_period('<import id="A" period="1" price="610000" volume="20"/>')
    dear = replace(dear, initial_stock=30.0)
    headings, row = cash_section(outlook_of(dear, fuelplan_gui.solve(dear))).rows
    assert (headings[1], row[1]) == ("Cash, expected (millions)", "12.2")

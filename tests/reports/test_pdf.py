import io
import re
from dataclasses import replace

import pytest
from matplotlib.backends.backend_pdf import PdfPages
from pypdf import PdfReader

from fuelplan_gui.analysis.order_reasons import OrderReason
from fuelplan_gui.charts.colours import LIGHT
from fuelplan_gui.charts.figure import styled
from fuelplan_gui.formats.xml_writer import fingerprint
from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.instance import Instance, Period
from fuelplan_gui.instance.tree import Branch, Node, ScenarioTree
from fuelplan_gui.language import set_language
from fuelplan_gui.reports.contents import Report
from fuelplan_gui.reports.pages import Pages
from fuelplan_gui.reports.pdf import to_pdf
from fuelplan_gui.solving.options import Pin, SolveOptions
from fuelplan_gui.solving.search import search
from tests.solved_cases import solved


def texts_of(data):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(data)).pages]


def pages_of(instance, plan, **more):
    return texts_of(to_pdf(Report(instance, plan, **more), lambda _number: None))


def test_the_reports_case():
    instance, plan = solved("rt1207")
    pages = pages_of(instance, plan, reasons={"C11": OrderReason("dearer", 600)}, appendix=True)
    for text in (
        "RT 12-07 test case",
        "import, for Period 1 Without it: 600.00 dearer",
        "import, for Period 2 Already committed",
        "Stock paths",
        "Caution: Stock left after Period 3 counts as worthless",
        "Chance of running short 0%",
        "Expected cost 39,509.73",
    ):
        assert text in pages[0]
    origin = f"{fingerprint(instance)} · Solver: {plan.method} · Status: Optimal plan · Gap: 0"
    parts = f"Month by month.*{origin}.*Appendix.*cancel C22 if.*Risk.*tree.*Actions by scenario"
    assert re.search(parts, " ".join(pages[1:]))
    assert "low/low/high 3% 47,400.00 Period 2: cancel C22" in pages[-1]
    # Of the report's stocks, only those after average/low, at 30% x 20%, are above 130.
    assert "Chance of full tanks 6% most likely in Period 2" in pages[0]


@pytest.mark.filterwarnings("error")
def test_awkward_names_a_gap_and_a_pin_in_spanish():
    set_language("es")
    instance, plan = solved("awkward")
    plan = replace(plan, status="feasible", gap=0.025, pins=(Pin("=SUM(A1)", 0),))
    pages = pages_of(instance, plan, appendix=True)
    for text in ("=1+1", "No pedir nada hoy", "en más de 2,5%", "Pedidos fijados: =SUM(A1) = 0 t"):
        assert text in pages[0]
    assert "Plan óptimo" not in pages[0]
    for text in ("<b>$x^$ & Ñandú", "Ελλάδα", "@засуха", "muy " * 40 + "largo"):
        assert text in " ".join(pages)


def test_a_wide_tree_is_cut_short_and_says_so():
    outcomes = [Branch(Node(f"n{n}", "rest", {"production": n})) for n in range(150)]
    instance = Instance(
        periods=(Period(),), defaults={"holding-cost": 1}, tree=ScenarioTree(outcomes)
    )
    text = " ".join(pages_of(instance, search(instance, SolveOptions()), appendix=True))
    assert "Only the start of the tree fits here: it has 150 scenarios" in text
    assert re.search(r"The 30 dearest scenarios .{,50} n149 0.7% 149.00", text)


def test_many_orders_leave_the_risk_and_the_plot_on_the_first_page():
    cargoes = tuple(Cargo(f"Ship{n}x", price=2 + n, sizes=(5,), required=True) for n in range(12))
    tree = ScenarioTree([Branch(Node("only", "rest"))])
    instance = Instance(periods=(Period(),), cargoes=cargoes, tree=tree)
    first, second, *_rest = pages_of(instance, search(instance, SolveOptions()))
    assert re.search("Ship0x 5 10.00 at 2.*go on after this page.*Supply.*Stock paths", first)
    assert all(f"Ship{n}x 5" in first + second for n in range(12))


def test_a_row_taller_than_a_page_loses_nothing():
    data = io.BytesIO()
    with styled(LIGHT), PdfPages(data) as pdf:
        pages = Pages(pdf, "", lambda _number: None)
        pages.table([("Heading", 0.2, "<")], [["x" * 1500], ["last"]])
        pages.finish()
    texts = texts_of(data.getvalue())
    assert len(texts) > 1
    assert "".join(texts).count("x") == 1500
    assert "last" in texts[-1]


def test_the_default_is_a_few_pages_that_end_with_the_assumptions_and_room_to_sign():
    pages = pages_of(*solved("rt1207"))
    assert len(pages) <= 4
    for text in (
        "The tree has 18 scenarios, up to Period 3. Its demands and their chances were entered",
        "Stock today 80",
        "Minimum stock 80 to 100",
        "C22 Period 2 20 / 30 / 40 560 can be cancelled for 1,000",
        "Approved by",
    ):
        assert text in pages[-1]
    assert "Appendix" not in " ".join(pages)


def test_a_long_study_with_many_cargoes_keeps_to_four_pages_and_says_what_it_left_out():
    branch = Branch(Node("only"))
    for _period in range(47):
        branch = Branch(Node("only"), (branch,))
    instance = Instance(
        periods=(Period(),) * 48,
        defaults={"other-demand": 5, "stock-min": 1, "emergency-price": 9, "production": 1},
        cargoes=tuple(Cargo(f"Ship{n}x", period=n + 1, price=2, volume=3) for n in range(48)),
        tree=ScenarioTree([branch]),
        assumed={"emergency-price": 9},
    )
    plan = search(instance, SolveOptions())
    pages = pages_of(instance, plan)
    assert len(pages) == 4
    assert "has the later periods" in pages[2]
    assert "Emergency price 9 (assumed, not entered)" in pages[3]
    assert "lists all the cargoes" in pages[3]
    appendix = " ".join(pages_of(instance, plan, appendix=True)[4:])
    assert "Ship47x Period 48 3 2" in appendix

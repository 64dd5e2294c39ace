import io
from dataclasses import replace

from pypdf import PdfReader

import fuelplan_gui
from fuelplan_gui.cli.main import main
from fuelplan_gui.instance.assumed_prices import with_assumed
from tests.solving.sketches import sketch

TREE = (
    '<node name="dry" probability="1/4" thermal-demand="10"/><node name="wet" probability="3/4"/>'
)
SHIP = '<import id="A" period="1" price="100" sizes="10"/>'


def printed(study, tmp_path, capsys):
    fuelplan_gui.save(study, tmp_path / "study.xml")
    assert main(["solve", str(tmp_path / "study.xml")]) == 0
    return " ".join(capsys.readouterr().out.split())


def test_the_command_and_the_pdf_say_when_the_order_rests_on_the_assumed_price(tmp_path, capsys):
    # The ship costs 1,000. Without it, emergency fuel costs 2.5 times its price on average:
    # 500 at half the margin of 200, 750 as it is, and 1,250 at twice the margin.
    study = with_assumed(sketch(TREE, SHIP), {"emergency-price": 300})
    fuelplan_gui.write_report(study, fuelplan_gui.solve(study), tmp_path / "plan.pdf")
    first_page = PdfReader(io.BytesIO((tmp_path / "plan.pdf").read_bytes())).pages[0]
    for text in (printed(study, tmp_path, capsys), " ".join(first_page.extract_text().split())):
        assert "not entered by you" in text and "Emergency price 300" in text
        assert "over the cargoes (200), today's order is the same." in text
        assert "over the cargoes (500), today's order would change to 10 of A." in text


def test_an_order_that_holds_either_way_says_so_and_a_typed_price_is_not_tried(tmp_path, capsys):
    study = with_assumed(sketch(TREE, SHIP), {"emergency-price": 200})
    assert "is the same at half and at twice" in printed(study, tmp_path, capsys)
    assert "margin" not in printed(replace(study, assumed={}), tmp_path, capsys)

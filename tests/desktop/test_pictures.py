"""Saving the tree and the charts as pictures, through the one dialog that they share."""

import re

import pytest
from lxml import etree
from PySide6.QtGui import QImage

from fuelplan_gui.desktop.canvas.pictures import save_picture
from fuelplan_gui.desktop.widgets.picture_export import Picture
from fuelplan_gui.formats.safe_writing import WriteError
from fuelplan_gui.instance.edits.value_edits import set_on_nodes
from tests.desktop.canvas.hands import even_tree
from tests.desktop.driving import click, solve_in, trigger
from tests.desktop.editors.entering import choose


@pytest.fixture
def solved(qtbot, window):
    solve_in(qtbot, window)
    window.document.select([window.document.instance.tree.find(["low", "low"])])
    return window


@pytest.fixture
def export(window, dialogs, tmp_path):
    def save(action, name, size="A4 page, landscape", colours="In colour"):
        def answer(dialog):
            choose(dialog, "Size", size)
            choose(dialog, "Colours", colours)
            click(dialog, "Save…")

        dialogs.expect(answer)
        dialogs.choose_file(tmp_path / name)
        trigger(window, action)
        return tmp_path / name

    return save


def texts_of(path):
    return [each.text for each in etree.parse(path).iterfind(".//{*}text")]


def is_grey(path):
    colours = set(re.findall(r"[:\"] ?#(..)(..)(..)\b", path.read_text(encoding="utf-8")))
    return all(red == green == blue for red, green, blue in colours) and len(colours) > 2


@pytest.mark.parametrize("action", ["export-tree", "save-chart"])
def test_a_picture_has_the_chosen_size_and_colours(solved, export, action):
    page = re.search(rb"MediaBox \[ ?0 0 ([\d.]+) ([\d.]+)", export(action, "a.pdf").read_bytes())
    assert (float(page[1]), float(page[2])) == pytest.approx((842, 595), abs=1)
    image = QImage(str(export(action, "a.png", "Figure in a document", "In grey")))
    assert (image.width(), image.height()) == pytest.approx((1260, 709), abs=1)
    assert image.allGray()
    assert not is_grey(export(action, "colour.svg"))
    assert is_grey(export(action, "grey.svg", colours="In grey"))


def test_a_chart_keeps_its_selection(solved, export):
    assert "low/low" in export("save-chart", "chart.svg").read_text(encoding="utf-8")


def test_the_tree_has_its_text_as_text_and_a_key(solved, export):
    texts = texts_of(export("export-tree", "tree.svg"))
    assert {"RT 12-07 test case", "cancel C22", "47,400.00", "Closing stock"} <= set(texts)
    assert {"outside the band", "probability of the branch"} <= set(texts)
    assert texts.count("average") == 1 + 3 + 9


def test_a_zoomed_tree_is_saved_as_it_is_on_the_screen(window, export):
    document = window.document
    document.reset(even_tree(6))
    first, last = (document.instance.tree.find(letter * 6) for letter in "ac")
    document.edit(
        "", set_on_nodes(document.instance, {first: {"name": "<&>"}, last: {"name": "z"}})
    )
    document.select([first])
    texts = texts_of(export("export-tree", "tree.svg", "As on the screen"))
    assert "<&>" in texts and "z" not in texts
    assert 10 < texts.count("0.1%") < 25


def test_a_failure_to_write_is_told(window, tmp_path):
    with pytest.raises(WriteError):
        save_picture(window.workbench.tree.canvas, Picture(tmp_path / "no" / "tree.pdf", (8, 5)))

"""A plan or a pin is never lost unasked."""

from dataclasses import replace

import pytest

from fuelplan_gui.desktop.study.document import Document, Result
from fuelplan_gui.desktop.study.document_files import open_file
from fuelplan_gui.formats.xml_reader import from_xml
from fuelplan_gui.solving.options import Pin
from fuelplan_gui.solving.plan import Plan
from fuelplan_gui.solving.saved_plan import read_saved_plan
from tests.desktop.driving import press, set_initial_stock, solve_in, trigger

OPTIMUM = pytest.approx(39_509.725)


def in_file(path):
    data = path.read_bytes()
    return read_saved_plan(data, from_xml(data))


@pytest.fixture
def saved(qtbot, window):
    """A window whose file holds its proved plan."""
    solve_in(qtbot, window)
    press(window, "Ctrl+S")
    return window


def test_solve_stop_and_save_leaves_the_proved_plan_in_the_file(qtbot, saved, case_file):
    open_file(saved, saved.document, case_file)
    trigger(saved, "solve")
    trigger(saved, "stop")
    qtbot.waitUntil(lambda: not saved.solving.running)
    press(saved, "Ctrl+S")
    plan = in_file(case_file).plan
    assert (plan.status, plan.objective) == ("optimal", OPTIMUM)


def test_undoing_a_solved_trial_brings_back_the_plan_of_the_file(qtbot, saved, case_file):
    set_initial_stock(saved.document, 90)
    assert solve_in(qtbot, saved).objective != OPTIMUM
    trigger(saved, "undo")
    assert saved.document.plan.objective == OPTIMUM
    press(saved, "Ctrl+S")
    assert in_file(case_file).plan.objective == OPTIMUM


def result(document, status, cost=None, bound=None, **changes):
    plan = Plan(status, cost, cost, bound, nodes={} if cost is None else {0: None})
    return replace(Result(document.instance, plan, (), document.revision), **changes)


@pytest.mark.parametrize(
    ("first", "later", "kept"),
    [
        (("optimal", 100, 100), ("no-plan",), ("optimal", 100, 100)),
        (("optimal", 100, 100), ("feasible", 120, 90), ("optimal", 100, 100)),
        (("optimal", 100, 100), ("feasible", 100, 90), ("optimal", 100, 100)),
        (("optimal", -100, -100), ("optimal", -99, -101), ("optimal", -100, -100)),
        (("feasible", 100, 95), ("feasible", 100, 80), ("feasible", 100, 95)),
        (("feasible", 100, 80), ("feasible", 100, 95), ("feasible", 100, 95)),
        (("feasible", 100, 80), ("feasible", 99, 70), ("feasible", 99, 70)),
        (("feasible", 100, 80), ("optimal", 100.5, 99.9), ("optimal", 100, 99.9)),
        (("no-plan",), ("feasible", 120, 90), ("feasible", 120, 90)),
    ],
)
def test_the_better_of_two_results_is_kept(document, first, later, kept):
    document.show_result(result(document, *first))
    document.show_result(result(document, *later))
    assert (document.plan.status, document.plan.objective, document.plan.bound) == kept


def test_a_result_for_an_undone_edit_does_not_replace_the_current_plan(document):
    document.show_result(result(document, "optimal", 100))
    set_initial_stock(document, 90)
    overtaken = result(document, "optimal", 50)
    document.history.undo()
    document.show_result(overtaken)
    assert document.plan.objective == 100


def test_a_dearer_plan_for_a_changed_study_is_shown(document):
    document.show_result(result(document, "optimal", 100))
    set_initial_stock(document, 90)
    document.show_result(result(document, "feasible", 150))
    assert document.plan.objective == 150


def test_closing_asks_about_pins_that_were_set_or_removed(window, dialogs, case_file):
    document = window.document
    pin = Pin(document.instance.cargoes[0].id, 0)
    document.set_pins([pin])
    assert window.isWindowModified()
    dialogs.answer("Cancel")
    assert not window.close()
    press(window, "Ctrl+S")
    open_file(window, document, case_file)
    assert [each.cargo for each in document.pins] == [pin.cargo]
    assert not document.unsaved
    document.set_pins([])
    dialogs.answer("Save")
    assert window.close()
    assert in_file(case_file).pins == ()


def test_a_study_opened_after_an_unsaved_one_has_no_changes_to_save(qtbot):
    document = Document()
    document.reset(document.instance, unsaved=True)
    assert document.unsaved
    document.reset(document.instance)
    assert not document.unsaved

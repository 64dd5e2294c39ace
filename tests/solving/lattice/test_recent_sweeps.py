"""A study that is solved again with a small change takes its later steps from the last sweep."""

from dataclasses import replace

import pytest

from fuelplan_gui.instance.standing_offers import written_out
from fuelplan_gui.solving.lattice import recent_sweeps
from fuelplan_gui.solving.lattice.steps import RevealStep
from fuelplan_gui.solving.options import Pin, SolveOptions
from fuelplan_gui.solving.search import search
from tests.benchmarks.buyer_studies import buyer_study
from tests.benchmarks.planner_studies import planner_study

STUDIES = {
    "corridor": lambda: buyer_study(0, (2, 2, 1, 1), rivals=True),
    "exact": lambda: planner_study(0, (2, 2, 2, 1, 1), terms=True),
}


def _repriced(study, due):
    cargo = next(each for each in study.cargoes if each.sizes and each.period == due)
    dearer = cargo.with_premium(cargo.premium + 3)
    return replace(
        study, cargoes=tuple(dearer if each is cargo else each for each in study.cargoes)
    )


def _changed(study, change):
    """The study and the pins."""
    if change == "pin":
        return study, (Pin(next(each.id for each in study.cargoes if each.sizes), 0),)
    if change == "early price":
        return _repriced(study, 2), ()
    if change == "late price":
        return _repriced(study, study.horizon), ()
    return replace(study, defaults={**study.defaults, change: study.defaults[change] * 1.1}), ()


@pytest.mark.parametrize("kind", STUDIES)
@pytest.mark.parametrize(
    ("change", "is_shared"),
    [
        ("pin", True),
        ("early price", True),
        ("late price", False),
        ("holding-cost", False),
        ("stock-min", False),
        ("emergency-price", False),
    ],
)
def test_the_result_is_that_of_a_fresh_process(monkeypatch, kind, change, is_shared):
    study = written_out(STUDIES[kind]())
    variant, pins = _changed(study, change)
    swept, back = [], RevealStep.back
    monkeypatch.setattr(
        RevealStep, "back", lambda *given: swept.append(given[0].period) or back(*given)
    )

    def solved(*earlier):
        monkeypatch.setattr(recent_sweeps, "_recent", [])
        for each in earlier:
            search(each)
        swept.clear()
        return replace(search(variant, SolveOptions(pins=pins)), seconds=0), len(swept)

    (fresh, steps), (again, steps_again) = solved(), solved(study)
    assert again == fresh
    assert (steps_again < steps) == is_shared


def test_no_more_is_kept_than_fits(monkeypatch):
    monkeypatch.setattr(recent_sweeps, "_recent", [])
    monkeypatch.setattr(recent_sweeps, "_MOST_BYTES", 1000)
    assert search(STUDIES["corridor"]()).status == "optimal"
    assert recent_sweeps._recent == []

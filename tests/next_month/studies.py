"""Seeded studies that can be moved on for ever, with every kind of tree and of contract."""

from dataclasses import replace
from datetime import date
from pathlib import Path
from random import Random

from fuelplan_gui.forecasting.building import build
from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.cargo import Cancel, Cargo, Delay
from fuelplan_gui.instance.edits.three_outcomes import with_outcomes
from fuelplan_gui.instance.edits.tree_builder import Outcome
from fuelplan_gui.instance.instance import Instance, Period
from fuelplan_gui.instance.recipe import Hydro, Recipe
from fuelplan_gui.instance.rules import Event, Rule
from fuelplan_gui.next_month.facts import as_planned
from fuelplan_gui.next_month.step import move_on, usual_ahead
from fuelplan_gui.solving.search import search
from tests.histories import river

FILES = Path(__file__).parent / "files"
START = date(2027, 1, 1)
TREES = ("history", "outcomes", "drawn")


def running_study(seed, tree="outcomes"):
    draw = Random(seed)
    spot = Cargo(
        "Spot",
        every=1,
        sizes=(20.0, 30.0),
        ships=draw.choice([1, 2]),
        lead_time=draw.choice([1, 2]),
        notice=draw.choice([0, 1, 2]),
        cancel=Cancel(15, 20),
        delays=(Delay(1, 4, 7),),
        premium=draw.choice([5.0, 12.0]),
        fee=draw.choice([0.0, 30.0]),
        tolerance=draw.choice([0.0, 0.1]),
        supplier="Atlas & Co",
    )
    term = Cargo("Term", period=1, price=95, volume=25, cancel=Cancel(10), supplier="Norte")
    dated = Cargo(
        "Dated", period=3, price=90, sizes=(15.0,), cancel=Cancel(6), delays=(Delay(1, 2),)
    )
    dated = replace(
        dated, arrives=date(2027, 3, 10), lead_days=draw.choice([20, 45]), notice_days=5
    )
    sale = Cargo("Sale", "export", period=2, price=99, volume=8, fee=3)
    taken = (Event("delivered", "Term"), Event("delivered", "Dated"))
    study = Instance(
        name=f"Running {seed}",
        initial_stock=draw.randint(20, 50),
        final_stock_value=80,
        defaults={
            **{"other-demand": 6, "production": 10, "increase-limit": 4, "increase-cost": 130},
            **{"stock-min": 15, "shortfall-limit": 15, "shortfall-cost": 60, "holding-cost": 2},
            **{"stock-max": 60, "excess-limit": 10, "excess-cost": 9, "price-index": 100},
            **{"emergency-price": 250, "disposal-price": 40},
        },
        # The refinery is shut in the last month, which the next one must not copy.
        periods=(Period(), Period(), Period(values={"production": 0})),
        calendar=Calendar(START),
        cargoes=(term, dated, sale, spot),
        rules=(Rule("total-volume", taken, min=45, penalty=20),),
    )
    if tree == "history":
        recipe = Recipe(START, (2, 2, 1), Hydro(50, 0.004), latest=4000)
        return build(study, river(6), recipe).instance
    outcomes = [
        Outcome(name, {"thermal-demand": demand}, 0.5, {0: after_wet, 1: after_dry})
        for name, demand, after_wet, after_dry in (("wet", 15, 0.7, 0.4), ("dry", 45, 0.3, 0.6))
    ]
    study = with_outcomes(study, outcomes, lasting=True)
    return study if tree == "outcomes" else replace(study, outcome_recipe=None)


def after_months(study, demands):
    """Each month goes as planned."""
    for demand in demands:
        study = move_on(study, as_planned(study, search(study), demand), usual_ahead(study)).study
    return study

"""A small study with futures beyond its tree, for the tests of what shows an outlook."""

from datetime import date

from fuelplan_gui.forecasting.building import build
from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.recipe import Hydro, Recipe
from tests.histories import river
from tests.solving.sketches import chain, sketch


def roomy_study():
    """Its tree branches in the first of three months, and its tanks are too large to fill."""
    offer = '<import id="Spot" period="1" every="1" price="640" sizes="20 40" lead-time="2"/>'
    defaults = (
        'stock-min="60" stock-max="1e4" holding-cost="30" emergency-price="1500" disposal-price="0"'
    )
    general = 'initial-stock="95" final-stock-value="600"'
    study = sketch(chain(0, 0, 0), offer, periods=3, defaults=defaults, general=general)
    study.calendar = Calendar(date(2027, 1, 1))
    recipe = Recipe(study.calendar.start, (2, 1, 1), Hydro(70, 0.007), 5000.0)
    return build(study, river(12), recipe).instance

"""Studies for the player's tests, and a batch that works in the test's own process."""

from concurrent.futures import Future
from dataclasses import replace
from datetime import date

from fuelplan_gui.batches.batch import Batch
from fuelplan_gui.batches.warm_solvers import Workers
from fuelplan_gui.forecasting.building import build
from fuelplan_gui.formats.xml_reader import from_xml
from fuelplan_gui.instance.checks.instance_checks import check
from fuelplan_gui.instance.problems import errors_in
from fuelplan_gui.instance.recipe import Hydro, Recipe
from fuelplan_gui.instance.what_ifs import WhatIf
from fuelplan_gui.playing.outlook import outlook
from fuelplan_gui.playing.question import OutlookQuestion
from fuelplan_gui.solving.options import SolveOptions
from fuelplan_gui.solving.search import search
from tests.histories import river
from tests.random_instances import random_instance

EXACT = SolveOptions(gap=1e-9)
SPOT = """<import id="Spot" period="1" every="1" price="640" sizes="20 40 60" lead-time="2">
  <cancel cost="120"/></import>"""


class BatchHere(Batch):
    """The real solver, without the time that it takes to start a process and talk to it."""

    def _open(self):
        def done(value):
            future = Future()
            future.set_result(value)
            return future

        return Workers(
            lambda study, options, _explain: done(search(study, options)),
            lambda work: done(work()),
        )


def outlook_of(
    study, plan=None, *, options=EXACT, like=None, demand=(), late=(), changes=(), **asked
):
    what_if = WhatIf(
        "", like, tuple(demand), tuple(dict(late).items()), tuple(dict(changes).items())
    )
    with BatchHere(options) as batch:
        return outlook(study, OutlookQuestion(what_if, **asked), batch, plan)


def study_with(cargoes=SPOT, rules="", defaults="", periods="<period/>" * 3, demand=30):
    """Its tree is one path, with that thermal demand in each of three months."""
    return from_xml(
        f"""<fuelplan version="1" initial-stock="95" currency="kUSD" final-stock-value="640">
      <defaults other-demand="8" stock-min="60" stock-max="130" shortfall-limit="60" {defaults}
        shortfall-cost="400" excess-limit="70" excess-cost="150" holding-cost="6"
        emergency-price="1500" disposal-price="0" thermal-demand="{demand}"/>
      <periods start="2027-01-01">{periods}</periods>
      <cargoes>{cargoes}</cargoes><rules>{rules}</rules>
      <tree><node name="a" probability="1"><node name="b" probability="1">
        <node name="c" probability="1"/></node></node></tree></fuelplan>""".encode()
    )


def from_history(study, branches=(2, 2, 1), latest=5000.0):
    recipe = Recipe(date(2027, 1, 1), branches, Hydro(70, 0.007), latest)
    return build(study, river(12), recipe).instance


def with_every_term(seed, **how):
    """A random study that always has a plan for its tanks, or None if it has errors."""
    study = random_instance(seed, decimals=True, terms=True, offers=seed % 3 > 0, **how)
    if seed % 3 == 2:
        study.cargoes = (replace(study.cargoes[0], ships=2), *study.cargoes[1:])
    last_resorts = {"emergency-price": 251.3, "disposal-price": 0.0}
    study = replace(study, defaults={**last_resorts, "holding-cost": 0.37, **study.defaults})
    return None if errors_in(check(study)) else study

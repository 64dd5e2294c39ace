"""Analyses with the text that the public API and the JSON promise beside their data."""

from dataclasses import replace

from fuelplan_gui.analysis.comparison import Comparison
from fuelplan_gui.analysis.decision import Analysis
from fuelplan_gui.analysis.offers import Ranking
from fuelplan_gui.analysis.sensitivity import Tornado
from fuelplan_gui.analysis.solved import Solved
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.wording.findings.differences import worded_change
from fuelplan_gui.wording.published import plan


def analysis(instance: Instance, result: Analysis) -> Analysis:
    return replace(result, optimum=plan(instance, result.optimum))


def ranking(result: Ranking) -> Ranking:
    return replace(result, plan=plan(result.instance, result.plan))


def tornado(instance: Instance, result: Tornado) -> Tornado:
    return replace(result, base=replace(result.base, plan=plan(instance, result.base.plan)))


def comparison(result: Comparison) -> Comparison:
    before, after = (
        Solved(side.instance, plan(side.instance, side.plan))
        for side in (result.before, result.after)
    )
    return replace(
        result, before=before, after=after, inputs=list(map(worded_change, result.changes))
    )

"""A plan as a report or as rows, as `fuelplan_gui` exports them."""

from contextlib import closing, suppress
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Literal

from fuelplan_gui.analysis.offers import Ranking
from fuelplan_gui.analysis.record_review import cargo_rows, period_rows
from fuelplan_gui.api.arguments import public
from fuelplan_gui.api.values import read_object
from fuelplan_gui.formats.xml_writer import fingerprint
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import _
from fuelplan_gui.replaying.results import Replay
from fuelplan_gui.reports import rows
from fuelplan_gui.reports.contents import Report
from fuelplan_gui.reports.writing import (
    refuse_no_plan,
    refuse_offers_unless_pdf,
    save_report,
    with_award,
    with_outlook,
    with_reasons,
)
from fuelplan_gui.solving.child.process import SolverProcess
from fuelplan_gui.solving.options import SolveOptions
from fuelplan_gui.solving.plan import Plan
from fuelplan_gui.solving.request import refuse_outdated

TableName = Literal[
    "orders",
    "actions",
    "cargoes",
    "nodes",
    "scenarios",
    "costs",
    "balance",
    "record",
    "past-cargoes",
]


@public
def write_report(
    instance: Instance,
    plan: Plan,
    path: str | PathLike[str],
    *,
    replay: object = None,
    offers: object = None,
    reasons: bool = True,
    appendix: bool = False,
    outlook: bool = True,
) -> None:
    """Write the plan that `solve` gave for this instance, as .pdf, .xlsx or .csv.

    `reasons` takes one more solve for each of today's orders. With `outlook`, a study that has
    futures beyond its tree takes its supply and cash from them, unless they leave it with no plan.
    A PDF can carry what `replay` and `offers` gave for it, and an `appendix` of details.
    Raises InputError if there is no plan, or if the instance has changed since it was solved.
    """
    carried: Replay | None = None if replay is None else read_object(Replay, "replay", replay)
    if carried and Path(path).suffix.lower() != ".pdf":
        raise InputError(_("Only a PDF report can carry a replay."))
    if carried and not carried.is_for(instance):
        raise InputError(_("The replay is not of the study as it now stands."))
    report = Report(instance, plan_on_tree(instance, plan), replay=carried, appendix=appendix)
    if offers is not None:
        ranking: Ranking = read_object(Ranking, "offers", offers)
        refuse_offers_unless_pdf(Path(path))
        if fingerprint(ranking.instance) != report.hash:
            raise InputError(_("The offers were not ranked for the study as it now stands."))
        report = with_award(report, ranking)
    if outlook:
        with suppress(InputError):
            report = with_outlook(report, Path(path), SolveOptions())
    if reasons:
        with closing(SolverProcess()) as process:
            report = with_reasons(report, Path(path), SolveOptions(), process)
    save_report(report, Path(path))


@public
def table(
    instance: Instance, plan: Plan | None, name: TableName, *, scenario: str | None = None
) -> list[rows.Row]:
    """Give one of the plan's tables as a list of dictionaries, which `pandas.DataFrame` takes.

    The "balance" is expected, or else for a `scenario`: a path such as "dry/wet", or its start.
    The "record" and its "past-cargoes" are the study's own, so for them the plan may be None.
    """
    if name in ("record", "past-cargoes") and scenario is None:
        return (period_rows if name == "record" else cargo_rows)(instance.record)
    if plan is None:
        raise InputError(_('The table "{name}" needs a plan, from solve().').format(name=name))
    plan = plan_on_tree(instance, plan)
    if scenario is None:
        return rows.TABLES[name](instance, plan)
    if name != "balance":
        raise InputError(_('Only the table "balance" takes a scenario.'))
    paths = {"/".join(node.path): node_id for node_id, node in plan.nodes.items()}
    if scenario not in paths:
        raise InputError(_('The tree has no path "{path}".').format(path=scenario))
    return rows.balance_rows(instance, plan, paths[scenario])


def plan_on_tree(instance: Instance, plan: Plan) -> Plan:
    """Give the plan with this instance's node ids.

    An instance that was saved and loaded again is the same study, but its nodes may have other ids.
    """
    refuse_outdated(instance, plan)
    refuse_no_plan(instance, plan)
    tree, by_path = instance.tree, {node.path: node for node in plan.nodes.values()}
    return replace(plan, nodes={node_id: by_path[tree.path(node_id)] for node_id in tree.walk()})

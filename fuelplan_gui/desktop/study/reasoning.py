"""Working out in the background why today's orders are placed, and what they rest on."""

import threading
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from fuelplan_gui.analysis.emergency_margin import OtherMargin, other_margins
from fuelplan_gui.analysis.order_reasons import OrderReasons, find_reasons
from fuelplan_gui.desktop.study.background import BackgroundWork, Publish, Work
from fuelplan_gui.desktop.study.document import Document, Result
from fuelplan_gui.solving.child.process import SolverProcess
from fuelplan_gui.solving.options import SolveOptions


class Explanation(NamedTuple):
    """The `margins` come last, and are None until then."""

    reasons: OrderReasons
    margins: list[OtherMargin] | None = None


class Reasoning(BackgroundWork):
    """The work of finding the reasons for today's orders.

    It has a solver process of its own, which is ended when the plan is solved again.
    """

    def prepare(self, result: Result, options: SolveOptions) -> tuple[Explanation, Work]:
        return Explanation({}), partial(work_out, result, options)


def work_out(
    result: Result,
    options: SolveOptions,
    stop: threading.Event,
    publish: Publish = lambda _found: None,
) -> Explanation:
    """Explain a result. This touches no widget, and so can run on any thread."""
    found, plan = Explanation({}), replace(result.plan, pins=result.pins)
    # It starts only if there is something to solve.
    with closing(SolverProcess()) as process:
        for subject, reason in find_reasons(result.instance, plan, options, process, stop):
            publish(found := Explanation({**found.reasons, subject: reason}))
        margins = other_margins(result.instance, plan, options, process, stop)
    publish(found := found._replace(margins=margins))
    return found


def current_explanation(document: Document) -> Explanation:
    """Give what is found so far for the result on show, and for no other."""
    reasoning = document.findChild(Reasoning)
    return (reasoning and reasoning.found()) or Explanation({})


def reasons_are_coming(document: Document) -> bool:
    reasoning = document.findChild(Reasoning)
    return bool(reasoning and reasoning.working)

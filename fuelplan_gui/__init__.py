"""Fuelplan: plan fuel cargoes under uncertain demand.

The names in `__all__` are the public API, which docs/commands.md describes. Every submodule is
internal. Names are imported on first use, so that the solver's process and the commands start fast.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fuelplan_gui.api.analyses import advance as advance
    from fuelplan_gui.api.analyses import analyze as analyze
    from fuelplan_gui.api.analyses import compare as compare
    from fuelplan_gui.api.analyses import frontier as frontier
    from fuelplan_gui.api.analyses import offers as offers
    from fuelplan_gui.api.analyses import sweep as sweep
    from fuelplan_gui.api.analyses import tornado as tornado
    from fuelplan_gui.api.builder import Builder as Builder
    from fuelplan_gui.api.figures import chart as chart
    from fuelplan_gui.api.files import check as check
    from fuelplan_gui.api.files import export as export
    from fuelplan_gui.api.files import load as load
    from fuelplan_gui.api.files import save as save
    from fuelplan_gui.api.outlook import outlook as outlook
    from fuelplan_gui.api.replay import replay as replay
    from fuelplan_gui.api.reporting import table as table
    from fuelplan_gui.api.reporting import write_report as write_report
    from fuelplan_gui.api.solving import solve as solve
    from fuelplan_gui.instance.instance import Instance as Instance
    from fuelplan_gui.instance.problems import InputError as InputError
    from fuelplan_gui.instance.problems import Problem as Problem
    from fuelplan_gui.solving.errors import SolverError as SolverError
    from fuelplan_gui.solving.plan import Plan as Plan

_HOMES = {
    "Builder": "api.builder",
    "InputError": "instance.problems",
    "Instance": "instance.instance",
    "Plan": "solving.plan",
    "Problem": "instance.problems",
    "SolverError": "solving.errors",
    "advance": "api.analyses",
    "analyze": "api.analyses",
    "chart": "api.figures",
    "check": "api.files",
    "compare": "api.analyses",
    "export": "api.files",
    "frontier": "api.analyses",
    "load": "api.files",
    "offers": "api.analyses",
    "outlook": "api.outlook",
    "replay": "api.replay",
    "save": "api.files",
    "solve": "api.solving",
    "sweep": "api.analyses",
    "table": "api.reporting",
    "tornado": "api.analyses",
    "write_report": "api.reporting",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__

"""Trying what Fuelplan needs of this computer, for a report to paste into a bug report."""

import locale
import platform
import sys
import sysconfig
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from math import isclose
from pathlib import Path

from fuelplan_gui.formats.xml_reader import load
from fuelplan_gui.formats.xml_writer import fingerprint, save
from fuelplan_gui.language import _, show_number
from fuelplan_gui.shipped import EXAMPLES
from fuelplan_gui.solving.child.process import solve_once
from fuelplan_gui.solving.errors import SolverError
from fuelplan_gui.solving.options import SolveOptions, Solver
from fuelplan_gui.versions import library_versions, version_lines

# The optimum of the report's case.
_KNOWN_COST = 39509.725
_SECONDS_TO_SOLVE = 60


class TrialFailed(Exception):
    """A trial of this computer has failed. The error's text is written for people."""


@dataclass(frozen=True)
class Trial:
    subject: str
    passed: bool
    remark: str


def examine(try_window: Callable[[], str], folder: Path | None = None) -> list[Trial]:
    """Saving is tried within `folder`, or else among the temporary files. Nothing is left."""
    return [*examine_core(folder), *examine_drawing(try_window)]


def examine_core(folder: Path | None) -> list[Trial]:
    """Try the solvers and the files. This takes seconds, and may run on any thread."""
    trials: dict[str, Callable[[], str]] = {
        _("Automatic solver"): partial(_try_solver, "auto"),
        "HiGHS": partial(_try_solver, "highs"),
        "CBC": partial(_try_solver, "cbc"),
        _("Saving"): partial(_try_saving, folder),
        _("Workbooks"): _try_workbook,
    }
    return [_outcome(subject, attempt) for subject, attempt in trials.items()]


def examine_drawing(try_window: Callable[[], str]) -> list[Trial]:
    """Try charts and the window. Qt and matplotlib's shared settings need the main thread."""
    return [_outcome(_("Charts"), _try_chart), _outcome(_("The window"), try_window)]


def verdict(trials: Sequence[Trial]) -> str:
    if failed := [each.subject for each in trials if not each.passed]:
        return _("These do not work on this computer: {names}.").format(names=", ".join(failed))
    return _("Everything that was tried works on this computer.")


def report(trials: Sequence[Trial]) -> str:
    marks = {True: _("works"), False: _("FAILS")}
    lines = [
        f"[{marks[each.passed]}] {each.subject}: {each.remark}".replace("\n", "\n  ")
        for each in trials
    ]
    text = "\n".join([*lines, "", *_installation()])
    # The home folder's name is often the user's own.
    home = Path.home()
    return text.replace(str(home), "~") if home.name else text


def _installation() -> list[str]:
    lines = [
        ", ".join(version_lines()),
        ", ".join(library_versions()),
        f"{platform.platform()}, {sysconfig.get_platform()}, {locale.getpreferredencoding(False)}",
        sys.executable,
    ]
    if sys.platform != "linux":
        lines.append(_("Fuelplan's developers have tried it only on Linux."))
    return lines


def _outcome(subject: str, attempt: Callable[[], str]) -> Trial:
    try:
        return Trial(subject, True, attempt())
    except SolverError as error:
        return Trial(subject, False, f"{error}\n{error.details}".strip())
    except (TrialFailed, OSError) as error:
        return Trial(subject, False, str(error))
    except Exception as error:
        return Trial(subject, False, f"{type(error).__name__}: {error}")


def _try_solver(solver: Solver) -> str:
    plan = solve_once(load(EXAMPLES["rt1207"]), SolveOptions(solver, _SECONDS_TO_SOLVE, gap=1e-7))
    if plan.status != "optimal" or not isclose(plan.objective or 0, _KNOWN_COST, rel_tol=1e-6):
        wrong = _("The example should cost {cost}, but the answer was: {answer}.")
        answer = f"{plan.status}, {plan.objective}"
        raise TrialFailed(wrong.format(cost=show_number(_KNOWN_COST), answer=answer))
    return _("solved the example to its known cost")


def _try_saving(folder: Path | None) -> str:
    study = load(EXAMPLES["rt1207"])
    with tempfile.TemporaryDirectory(prefix="fuelplan-", dir=folder) as scratch:
        path = Path(scratch, "año 1.xml")
        # Replacing a file takes other rights than making one.
        path.write_bytes(b"")
        save(study, path)
        if fingerprint(load(path)) != fingerprint(study):
            raise TrialFailed(_("The file did not read back as it was written."))
    return _("saved and reopened a study in {folder}").format(folder=path.parents[1])


def _try_workbook() -> str:
    from fuelplan_gui.formats.tables.workbook import to_workbook
    from fuelplan_gui.formats.tables.workbook_reading import from_workbook
    from fuelplan_gui.formats.tables.workbooks.reading import read_workbook

    study = load(EXAMPLES["rt1207"])
    again = from_workbook(read_workbook(to_workbook(study), None))[0]
    if again.tree.probabilities() != study.tree.probabilities():
        raise TrialFailed(_("The file did not read back as it was written."))
    return _("wrote and read an Excel workbook")


def _try_chart() -> str:
    from fuelplan_gui.charts.figure import save_chart
    from fuelplan_gui.charts.files import PICTURE_KINDS
    from fuelplan_gui.charts.paths import draw_demand_paths

    drawing = partial(draw_demand_paths, load(EXAMPLES["rt1207"]))
    with tempfile.TemporaryDirectory(prefix="fuelplan-") as scratch:
        for kind in PICTURE_KINDS:
            save_chart(drawing, Path(scratch, f"chart.{kind}"), inches=(5, 3))
    return _("drew a chart as PNG, SVG and PDF")

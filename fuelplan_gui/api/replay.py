"""The replay, as `fuelplan_gui` exports it."""

from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Literal, Unpack

from fuelplan_gui.api.analyses import How, batch_for
from fuelplan_gui.api.arguments import public
from fuelplan_gui.forecasting.proposal import usual_branches
from fuelplan_gui.formats.series.notes import Answers, OpenChoice
from fuelplan_gui.formats.series.reading import Reading, read_history
from fuelplan_gui.formats.tables.opening import open_grids
from fuelplan_gui.formats.tables.table import TableChoices
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.recipe import Hydro, read_branches, show_branches
from fuelplan_gui.language import _
from fuelplan_gui.replaying import playing
from fuelplan_gui.replaying.results import Replay
from fuelplan_gui.solving.options import DEFAULT_GAP


@public
def replay(
    instance: Instance,
    history: str | PathLike[str] | None = None,
    *,
    branches: Sequence[int] | None = None,
    hydro: Sequence[float] | None = None,
    column: str | None = None,
    where: Mapping[str, str] | None = None,
    combine: Literal["mean", "sum"] | None = None,
    several: Literal["add", "paths"] | None = None,
    sheet: str | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    week_dated: Literal["first", "last"] | None = None,
    absent: Literal["zero", "gap"] | None = None,
    header_row: int | None = None,
    last_row: int | None = None,
    as_read: bool = False,
    **how: Unpack[How],
) -> Replay:
    """Compare the tree with other ways of planning, over years that they did not learn from.

    `history` is a file, or else the study's own. `hydro` is (a, b), if the values are inflows.
    `column` names the values. It and the later arguments say how the file is read, as the
    command's flags of the same names do.
    """
    if hydro is not None and len(hydro) != 2:
        raise InputError(_("hydro needs two numbers, a and b."))
    conversion = Hydro(*hydro) if hydro else None
    counts = (
        usual_branches(instance) if branches is None else read_branches(show_branches(branches))
    )
    if history is None:
        records, conversion = playing.own_history(instance, conversion)
    else:
        meanings = [(column, "value")] if column else []
        answers = Answers(
            sheet=sheet,
            choices=TableChoices(header_row),
            meanings=meanings,
            where=list((where or {}).items()),
            combine=combine,
            several=several,
            date_order=date_order,
            week_dated=week_dated,
            absent=absent,
            last_row=last_row,
            as_read=as_read,
        )
        records = playing.require_history(_read(Path(history), instance, answers).history)
    how.setdefault("gap", DEFAULT_GAP)
    with batch_for(**how) as batch:
        return playing.replay(instance, records, counts, conversion, batch)


def _read(path: Path, instance: Instance, answers: Answers) -> Reading:
    """Read the file. If the reading does not fit it, the error names the arguments that answer."""
    try:
        return read_history(open_grids(path), instance, answers)
    except InputError as error:
        for choice in (each.open for each in error.problems if isinstance(each, OpenChoice)):
            for phrase, given in zip(choice.options, choice.answers, strict=False):
                error.add_note(
                    ", ".join(f"{phrase}: {key}={each!r}" for key, each in given.items())
                )
        raise

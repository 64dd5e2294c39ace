"""What the user has said about a file, and what reading it has to say or ask."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from fuelplan_gui.formats.tables.grid import Grid
from fuelplan_gui.formats.tables.questions import Question, asking
from fuelplan_gui.formats.tables.table import TableChoices
from fuelplan_gui.instance.calendar import TimeStep
from fuelplan_gui.instance.problems import InputError, Place, Problem
from fuelplan_gui.instance.written_dates import DateOrder
from fuelplan_gui.language import _, ngettext, show_number

Combine = Literal["mean", "sum"]
Several = Literal["add", "paths"]
WeekDated = Literal["first", "last"]
Absent = Literal["zero", "gap"]


@dataclass(frozen=True)
class Answers:
    """What the user has said about a file. Each field is a flag of the commands.

    `meanings` pair a column's name with a field, and `where` pair it with the text to keep.
    `start` is a month or a date, as typed. `as_read` accepts a reading that fits the file badly.
    """

    sheet: str | None = None
    choices: TableChoices = field(default_factory=TableChoices)
    meanings: Sequence[tuple[str, str]] = ()
    where: Sequence[tuple[str, str]] = ()
    combine: Combine | None = None
    several: Several | None = None
    start: str | None = None
    step: TimeStep | None = None
    date_order: DateOrder | None = None
    week_dated: WeekDated | None = None
    absent: Absent | None = None
    last_row: int | None = None
    as_read: bool = False

    def with_answers(self, given: Mapping[str, Any]) -> "Answers":
        """Change fields by name. `header_row` is one of the table's choices."""
        own = {name: value for name, value in given.items() if name != "header_row"}
        header_row = given.get("header_row", self.choices.header_row)
        return replace(self, choices=replace(self.choices, header_row=header_row), **own)


@dataclass(frozen=True)
class ReadingChoice:
    """A choice that the file calls for. It is open until one or more `options` are `chosen`.

    `column` names the column whose texts are the options; `columns` are those that they head.
    In a choice of the kind "fit", the options are phrases, and each stands for its `answers`.
    """

    kind: Literal[
        "sheet", "value", "where", "combine", "step", "date-order", "week-dated", "absent", "fit"
    ]
    options: Sequence[str]
    chosen: Sequence[str] = ()
    column: str = ""
    columns: Sequence[int] = ()
    answers: Sequence[Mapping[str, Any]] = ()


@dataclass(frozen=True, slots=True)
class OpenChoice(Question):
    open: ReadingChoice


class Notes:
    """The choices, warnings and faults that one reading collects.

    Rows are given by their index, from 0. Faults of one kind become one line with a count.
    """

    def __init__(self) -> None:
        self.grid = Grid()
        self.choices: list[ReadingChoice] = []
        self.warnings: list[Problem] = []
        self.questions: list[Problem] = []
        self._faults: dict[str, tuple[int, Problem, int]] = {}

    def ask(self, choice: ReadingChoice, question: str) -> None:
        """Note a choice. Reading goes on past an open one, so that all are asked at once."""
        self.choices.append(choice)
        if not choice.chosen:
            self.questions.append(OpenChoice("error", Place(), question, choice.kind, choice))

    def warn(self, message: str, row: int | None = None, asks: str = "") -> None:
        """`asks` is a choice that would change what the message tells of."""
        problem = self.grid.problem("warning", message, None if row is None else row + 1)
        self.warnings.append(asking(problem, asks) if asks else problem)

    def fault(
        self, kind: str, message: str, row: int, column: int | None, count: int = 1, asks: str = ""
    ) -> None:
        first, problem, before = self._faults.get(kind, (row, None, 0))
        if problem is None or row < first:
            first, problem = row, self.grid.problem("error", message, row + 1, column)
            problem = asking(problem, asks) if asks else problem
        self._faults[kind] = first, problem, before + count

    def refusal(self, message: str, asks: str = "") -> InputError:
        """An open question comes first, since its answer may remove the cause."""
        problem = Problem("error", Place(), message)
        return InputError(self.questions or [asking(problem, asks) if asks else problem])

    def stop_at_faults(self) -> None:
        if self._faults:
            faults = [_counted(problem, count) for _row, problem, count in self._faults.values()]
            raise InputError(self.questions or faults)

    def stop_at_questions(self) -> None:
        if self.questions:
            raise InputError(self.questions)


def _counted(problem: Problem, count: int) -> Problem:
    if count == 1:
        return problem
    more = ngettext("There is {count} more like it.", "There are {count} more like it.", count - 1)
    more = more.format(count=show_number(count - 1))
    return replace(problem, message=f"{problem.message} {more}")


def not_a_history() -> str:
    return _("This does not look like a history. Expected a row a year with a column a month, "
             "columns of dates and values, or forecast paths. Copy the dates and values into a "
             "sheet of their own, under the headings Date and Value.")  # fmt: skip

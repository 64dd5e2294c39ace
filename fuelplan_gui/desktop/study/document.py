"""The open instance and all that views share about it. Views change it only through `edit`."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from fuelplan_gui.desktop.study.result import Result as Result
from fuelplan_gui.desktop.study.result import better_of, relabelled, renamed_pins
from fuelplan_gui.instance.checks.live_checks import LiveChecks
from fuelplan_gui.instance.edits.relabelling import only_relabels, renamed_cargoes
from fuelplan_gui.instance.edits.steps import Change, Step, apply
from fuelplan_gui.instance.instance import Instance, Period
from fuelplan_gui.instance.model_fields import REMARKS
from fuelplan_gui.instance.parameters import PARAMETERS
from fuelplan_gui.instance.prices import follows_index
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.tree import ROOT, Branch, Node, ScenarioTree
from fuelplan_gui.language import _
from fuelplan_gui.solving.options import Pin
from fuelplan_gui.solving.plan import Plan

_BASIC = ("thermal-demand", "other-demand", "production", "stock-min", "stock-max")
# A limit means little without its cost, nor a cost without its limit.
_PARTNERS = {
    f"{kind}-{one}": f"{kind}-{other}"
    for kind in ("increase", "decrease", "shortfall", "excess")
    for one, other in (("limit", "cost"), ("cost", "limit"))
}


def new_instance() -> Instance:
    """Make the smallest study that can be solved, which has one period with one outcome."""
    outcome = Branch(Node(_("average"), "rest"))
    return Instance(periods=(Period(),), tree=ScenarioTree([outcome]))


class Document(QObject):
    was_reset = Signal()
    edited = Signal(Change)
    selection_changed = Signal()
    # A new result, or the one shown went out of date or became current again.
    result_changed = Signal()
    pins_changed = Signal()
    # A Place for whichever view shows that part of the instance to go to.
    reveal_requested = Signal(object)
    # With the name of a page under Analyses, which is to be opened.
    analysis_requested = Signal(str)
    # A line for the status bar.
    said = Signal(str)
    # After any of the above, and after saving: actions work out their state again.
    state_changed = Signal()

    def __init__(self, instance: Instance | None = None) -> None:
        super().__init__()
        self.parameters = ShownParameters()
        self.history = QUndoStack(self)
        self.history.indexChanged.connect(self.state_changed)
        self.history.cleanChanged.connect(self.state_changed)
        for signal in (
            self.was_reset,
            self.selection_changed,
            self.result_changed,
            self.pins_changed,
        ):
            signal.connect(self.state_changed)
        if instance:
            self.reset(instance)
        else:
            self.begin_new()

    def begin_new(self, instance: Instance | None = None) -> None:
        """Start a new study, either empty or as the guide made it."""
        self.reset(instance or new_instance(), unsaved=instance is not None)

    def reset(self, instance: Instance, path: Path | None = None, *, unsaved: bool = False) -> None:
        """Replace everything, the undo history too."""
        self.problems = LiveChecks(instance)
        self.parameters.start(instance)
        self.instance = instance
        self.path = path
        # What Save As suggests for a study that has no file yet.
        self.proposed_path: Path | None = None
        # Of the file as it was last read or written, to notice a change made elsewhere.
        self.digest_on_disk = ""
        self.selection: frozenset[int] = frozenset()
        self.current: int | None = None
        self.pins: tuple[Pin, ...] = ()
        self.result: Result | None = None
        # Why the plan in the file is not on show, if it is not.
        self.why_no_saved_plan = ""
        # Whether the file has the result's plan, or had it when it was opened.
        self.plan_is_saved = True
        # The result that the file holds. It comes back when undoing leads to its study.
        self._filed_result: Result | None = None
        # The last finished plan before this one, to show what a change did.
        self.previous_result: Result | None = None
        # Stands for all that a plan depends on; undo and redo bring earlier ones back.
        self.revision = object()
        # Made anew whenever only a name, a label or a unit changes.
        self.labels = object()
        # Made anew by every edit.
        self.last_edit = object()
        # Text that is still being typed, by the field of the instance that it is for.
        self.typing: dict[str, str] = {}
        self._reworded = False
        self.was_reset.emit()
        self.history.clear()
        # Clearing an empty undo stack leaves it marked as changed.
        self.history.setClean()
        if unsaved:
            self.history.resetClean()

    @property
    def unsaved(self) -> bool:
        return not self.history.isClean()

    @property
    def out_of_date(self) -> bool:
        return bool(self.result and not self._is_current(self.result))

    @property
    def plan(self) -> Plan | None:
        """Give the result's plan, as long as it is a plan for the study as it now stands."""
        return self.result.plan if self.result and not self.out_of_date else None

    def edit(self, text: str, steps: Iterable[Step]) -> Change:
        """Make one undo step, unless nothing changes. Passing a limit raises InputError."""
        before = replace(self.instance)
        undoing, change = apply(self.instance, list(steps))
        if undoing:
            same = only_relabels(before, self.instance, change, undoing)
            command = _Edit(self, text, undoing, self.problems.update(change))
            self._announce(before, change, self.revision if same else object())
            self.history.push(command)
        return change

    def note_typing(self, name: str, text: str) -> None:
        """Note text that is being typed, so that the recovery file has it before it is entered."""
        before = dict(self.typing)
        self.typing[name] = text.strip()
        if text.strip() == getattr(self.instance, name).strip():
            del self.typing[name]
        if self.typing != before:
            self.state_changed.emit()

    def refuse_errors(self) -> None:
        if self.problems.has_errors():
            raise InputError(_("The study has errors. Mend them first: see Problems."))

    def select(self, node_ids: Iterable[int], current: int | None = None) -> None:
        """Select nodes everywhere. `current` is the one to inspect; a leaf means its scenario."""
        selection = frozenset(filter(self.instance.tree.__contains__, node_ids))
        if current not in selection:
            current = self.current if self.current in selection else min(selection, default=None)
        if (selection, current) != (self.selection, self.current):
            self.selection, self.current = selection, current
            self.selection_changed.emit()

    def selected_nodes(self) -> list[int]:
        """List the selected nodes, except today, which holds no data."""
        return sorted(self.selection - {ROOT})

    def set_pins(self, pins: Iterable[Pin], *, from_file: bool = False) -> None:
        """Set the pins for the next solves.

        They are saved with the study, like any other change.
        """
        before, self.pins = self.pins, tuple(pins)
        if self.pins != before and not from_file:
            self.history.resetClean()
        self._recall_filed_result()
        self.pins_changed.emit()
        self.result_changed.emit()

    def show_result(self, result: Result) -> bool:
        """Show a result, unless the current plan is better. Return whether it was taken."""
        shown = self.result
        chosen = better_of(shown, result) if shown and self.plan and self.plan.nodes else result
        if chosen is shown:
            return False
        if shown and shown.final and shown.plan.nodes:
            self.previous_result = shown
        self.result, self.plan_is_saved = chosen, False
        self._reword_result()
        self.result_changed.emit()
        return chosen is result

    def show_filed_result(self, result: Result) -> None:
        """Show the plan that the study's file holds."""
        self._filed_result = result
        if (self.result is None or self._is_current(result)) and self.show_result(result):
            self.plan_is_saved = True

    def note_saved(self) -> None:
        self._filed_result = self.result if self.plan and self.plan.nodes else None
        self.plan_is_saved = True
        self.history.setClean()

    def _is_current(self, result: Result) -> bool:
        return result.revision is self.revision and result.pins == self.pins

    def _recall_filed_result(self) -> None:
        """Bring back the file's plan once the study is as it was.

        Without this, saving the study would delete the plan from its file.
        """
        filed = self._filed_result
        if filed and self.out_of_date and self._is_current(filed):
            self.result, self.previous_result, self.plan_is_saved = filed, None, True
            self._reword_result()

    def _reword_result(self) -> None:
        if self._reworded and self.result and self.result.revision is self.revision:
            self.result = relabelled(self.result, self.instance)

    def _follow_labels(self, before: Instance, change: Change) -> None:
        self._reworded = True
        if change.edited or change.fields - REMARKS:
            self.labels = object()
            self.pins = renamed_pins(self.pins, renamed_cargoes(before, self.instance))

    def _announce(self, before: Instance, change: Change, revision: object) -> None:
        was_out_of_date, shown = self.out_of_date, self.result
        if revision is self.revision:
            self._follow_labels(before, change)
        self.revision, self.last_edit = revision, object()
        self._reword_result()
        self._recall_filed_result()
        for name in change.fields:
            self.typing.pop(name, None)
        # Trimmed before anyone hears of the edit, so that no view meets a node that is gone.
        gone = {each for each in change.removed & self.selection if each not in self.instance.tree}
        if gone:
            self.selection -= gone
            if self.current in gone:
                self.current = min(self.selection, default=None)
        self.parameters.follow(self.instance, change)
        self.edited.emit(change)
        if gone:
            self.selection_changed.emit()
        if self.out_of_date != was_out_of_date or self.result is not shown:
            self.result_changed.emit()


class _Edit(QUndoCommand):
    """An undo step.

    It holds the steps that lead to the other side of an edit, and swaps them as it goes.
    """

    def __init__(
        self, document: Document, text: str, steps: list[Step], suspects: set[int]
    ) -> None:
        super().__init__(text)
        self._document = document
        self._steps, self._suspects = steps, suspects
        self._revision = document.revision
        self._pushed = False

    def undo(self) -> None:
        document = self._document
        before = replace(document.instance)
        self._steps, change = apply(document.instance, self._steps)
        document.problems.update(change, self._suspects)
        revision, self._revision = self._revision, document.revision
        document._announce(before, change, revision)

    def redo(self) -> None:
        # Qt redoes a command as it is pushed, when the edit has been made already.
        if self._pushed:
            self.undo()
        self._pushed = True


class ShownParameters(QObject):
    """The node parameters that the editors show: the basic ones, and others once used or added.

    One that is shown stays until another study is opened, so emptying a cell hides no row.
    """

    added = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._used: set[str] = set()

    def __contains__(self, attribute: str) -> bool:
        used = self._used
        return attribute in _BASIC or attribute in used or _PARTNERS.get(attribute) in used

    def __iter__(self) -> Iterator[str]:
        return filter(self.__contains__, PARAMETERS)

    def add(self, attribute: str) -> None:
        if attribute not in self:
            self._used.add(attribute)
            self.added.emit(attribute)

    def start(self, instance: Instance) -> None:
        self._used = instance.parameters_given()
        self.follow(instance, Change())

    def follow(self, instance: Instance, change: Change) -> None:
        tree = instance.tree
        self._used.update(instance.defaults, *(period.values for period in instance.periods))
        self._used.update(*(tree[each].values for each in change.edited | change.added))
        if follows_index(instance):
            self._used.add("price-index")

"""A whole tree from a short description: each period's outcomes, and their chances."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from fuelplan_gui.instance.edits.period_edits import resize_periods
from fuelplan_gui.instance.edits.steps import Step, replace_tree
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.limits import refuse_above_limits
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.quantity import REST, Probability
from fuelplan_gui.instance.tree import ROOT, SUM_TOLERANCE, Branch, Node, ScenarioTree, shares
from fuelplan_gui.language import _, show_number


@dataclass(frozen=True)
class Outcome:
    """One outcome of a stage.

    `chances` has its chance after each outcome of the stage before, by index. Where none is given,
    `chance` holds.
    """

    name: str
    values: Mapping[str, float] = field(default_factory=dict)
    chance: Probability = REST
    chances: Mapping[int, Probability] = field(default_factory=dict)


@dataclass(frozen=True)
class Stage:
    """One period. Only if it is `conditional` do its chances depend on the period before."""

    outcomes: tuple[Outcome, ...]
    conditional: bool = False

    def chances_after(self, previous: int) -> list[Probability]:
        return [
            each.chances.get(previous, each.chance) if self.conditional else each.chance
            for each in self.outcomes
        ]

    def reached_after(self, previous: int) -> list[int]:
        """List the outcomes that can follow that one. An outcome with no chance gets no branch."""
        return [at for at, share in enumerate(shares(self.chances_after(previous))) if share > 0]


def widths(stages: Sequence[Stage]) -> list[int]:
    """Count the nodes that each period would have, without building any.

    The last count is the number of scenarios.
    """
    counts, found = [1], []
    for stage in stages:
        following = [0] * len(stage.outcomes)
        for previous, count in enumerate(counts):
            for at in stage.reached_after(previous):
                following[at] += count
        counts = following
        found.append(sum(counts))
    return found


def refuse_faults(instance: Instance, stages: Sequence[Stage]) -> None:
    before: tuple[Outcome, ...] = ()
    for number, stage in enumerate(stages, start=1):
        if fault := _fault(stage, before):
            raise InputError(f"{instance.period_name(number)}: {fault}")
        before = stage.outcomes
    refuse_above_limits(nodes=sum(widths(stages)), periods=len(stages))


def build_tree(instance: Instance, stages: Sequence[Stage]) -> list[Step]:
    """Replace the tree, and give the instance as many periods as there are stages."""
    refuse_faults(instance, stages)
    return [*resize_periods(instance, len(stages)), *replace_tree(instance, branches_of(stages))]


def branches_of(stages: Sequence[Stage]) -> tuple[Branch, ...]:
    # What follows an outcome does not depend on the way to it, so branches are shared.
    below: list[tuple[Branch, ...]] = [()] * len(stages[-1].outcomes)
    for number in reversed(range(len(stages))):
        origins = len(stages[number - 1].outcomes) if number else 1
        below = [_branches(stages[number], previous, below) for previous in range(origins)]
    return below[0]


def without_outcome(stages: Sequence[Stage], number: int, gone: int) -> list[Stage]:
    """The next period's chances stay with the outcomes that they follow."""
    changed = list(stages)
    kept = tuple(each for at, each in enumerate(stages[number].outcomes) if at != gone)
    changed[number] = replace(stages[number], outcomes=kept)
    for later in stages[number + 1 : number + 2]:
        outcomes = tuple(
            replace(o, chances={at - (at > gone): p for at, p in o.chances.items() if at != gone})
            for o in later.outcomes
        )
        changed[number + 1] = replace(later, outcomes=outcomes)
    return changed


def stages_of(tree: ScenarioTree) -> list[Stage]:
    """Describe a tree as stages, as nearly as possible.

    Of the nodes that share a name in a period, the first stands for them all.
    """
    stages: list[Stage] = []
    parents = [ROOT]
    while True:
        firsts: dict[str, int] = {}
        tables = []
        for parent in parents:
            children = tree.children(parent)
            tables.append({tree[child].name: tree[child].probability for child in children})
            for child in children:
                firsts.setdefault(tree[child].name, child)
        if not firsts:
            return stages
        conditional = any(table != tables[0] for table in tables)
        outcomes = tuple(
            Outcome(
                name,
                tree[node_id].values,
                tables[0].get(name, 0.0),
                {at: table.get(name, 0.0) for at, table in enumerate(tables) if conditional},
            )
            for name, node_id in firsts.items()
        )
        stages.append(Stage(outcomes, conditional))
        parents = list(firsts.values())


def _branches(
    stage: Stage, previous: int, below: Sequence[tuple[Branch, ...]]
) -> tuple[Branch, ...]:
    chances = stage.chances_after(previous)
    return tuple(
        Branch(Node(stage.outcomes[at].name, chances[at], stage.outcomes[at].values), below[at])
        for at in stage.reached_after(previous)
    )


def _fault(stage: Stage, before: Sequence[Outcome]) -> str:
    names = [outcome.name for outcome in stage.outcomes]
    if not names:
        return _("Give at least one outcome.")
    if not all(names):
        return _("Outcome {number} needs a name.").format(number=names.index("") + 1)
    if twice := [name for name in names if names.count(name) > 1]:
        return _('Two outcomes are named "{name}".').format(name=twice[0])
    conditional = stage.conditional and bool(before)
    origins = range(len(before) if conditional else 1)
    for previous in origins:
        total = sum(shares(stage.chances_after(previous)), Fraction(0))
        if abs(total - 1) > SUM_TOLERANCE:
            shown = show_number(float(total), 7)
            if not conditional:
                return _("The probabilities sum to {total}; expected 1.").format(total=shown)
            message = _('After "{name}" the probabilities sum to {total}; expected 1.')
            return message.format(name=before[previous].name, total=shown)
    reached = {at for previous in origins for at in stage.reached_after(previous)}
    if never := [name for at, name in enumerate(names) if at not in reached]:
        return _('"{name}" has no chance of happening.').format(name=never[0])
    return ""

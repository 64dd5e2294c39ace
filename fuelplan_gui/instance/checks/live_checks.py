"""An instance's problems, kept up to date by rechecking only what an edit can have changed."""

from collections.abc import Collection, Iterable, Iterator
from itertools import filterfalse

from fuelplan_gui.instance.cargo_names import cargoes_by_name
from fuelplan_gui.instance.checks.contract_checks import check_cargo_count
from fuelplan_gui.instance.checks.instance_checks import check_contracts, check_setup
from fuelplan_gui.instance.checks.node_checks import check_node
from fuelplan_gui.instance.checks.price_checks import PRICES_COMPARED, check_prices
from fuelplan_gui.instance.checks.trap_checks import LIMITS_AND_COSTS, check_traps
from fuelplan_gui.instance.edits.steps import Change
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.overrides import overridden_figures
from fuelplan_gui.instance.prices import follows_index
from fuelplan_gui.instance.problems import Part, Problem, errors_in
from fuelplan_gui.instance.tree import Node

_FEW = 100
_COMPARED = PRICES_COMPARED | LIMITS_AND_COSTS


def _without_demands(node: Node) -> object:
    values = [each for each in node.values.items() if not each[0].endswith("-demand")]
    return node.name, node.terms, values


class LiveChecks:
    """A node's problems are found by its id: their `place.name` misses an ancestor's renaming."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._check_all()

    def _check_all(self) -> None:
        instance = self._instance
        self.by_node: dict[int, list[Problem]] = {}
        self._horizon = instance.horizon
        # The nodes that have ever set one end of the band, and so may inherit the other.
        self._with_band: set[int] = set()
        # Those that have ever set a price or limit which is compared across the whole tree.
        self._with_prices: set[int] = set()
        # Each node as it was when the rest was last checked.
        self._nodes = dict(instance.tree.outcomes())
        self._of_contracts = check_cargo_count(instance)
        self._too_many_cargoes = bool(self._of_contracts)
        if self._too_many_cargoes:
            self.outside_tree = check_setup(instance) + self._of_contracts
            return
        self._recheck(instance.tree.walk())
        self._of_contracts = check_contracts(instance)
        self._overridden = overridden_figures(instance)
        self.outside_tree = self._check_the_rest()

    def __iter__(self) -> Iterator[Problem]:
        yield from self.outside_tree
        for problems in self.by_node.values():
            yield from problems

    def has_errors(self) -> bool:
        return any(errors_in(problems) for problems in (self.outside_tree, *self.by_node.values()))

    def of(self, part: Part, key: int) -> list[Problem]:
        """List the problems of a cargo, a rule, a period or the defaults."""
        return [p for p in self.outside_tree if (p.place.part, p.place.key) == (part, key)]

    def reword(self) -> None:
        """Problems are worded when they are found, so a change of language needs this."""
        if not self._too_many_cargoes:
            self._of_contracts = check_contracts(self._instance)
        self.update(Change(), self.by_node)

    def update(self, change: Change, suspects: Collection[int] | None = None) -> set[int]:
        """Check again what the change touched, and return those nodes that had or have a problem.

        Only they can differ when the edit is undone or redone: pass them as `suspects` then.
        """
        instance = self._instance
        if self._too_many_cargoes or (change.fields and check_cargo_count(instance)):
            before = set(self.by_node)
            self._check_all()
            return before | self.by_node.keys()
        stale = self._stale_after(change) | change.removed if suspects is None else set(suspects)
        had = stale & self.by_node.keys()
        for node_id in had:
            del self.by_node[node_id]
        self._horizon = instance.horizon
        self._recheck(sorted(filter(instance.tree.__contains__, stale)))
        overridden, self._overridden = self._overridden, overridden_figures(instance)
        if not self._only_demands_and_chances(change) or overridden != self._overridden:
            if change.fields or follows_index(instance):
                self._of_contracts = check_contracts(instance)
            self.outside_tree = self._check_the_rest()
        return had | (stale & self.by_node.keys())

    def _only_demands_and_chances(self, change: Change) -> bool:
        """Tell whether the edit changed only a few demands and probabilities.

        Those are the commonest edits. Outside the tree, only the check of overridden figures
        depends on them.
        """
        tree = self._instance.tree
        # Past a few nodes, comparing them takes longer than checking.
        only = 0 < len(change.edited) <= _FEW and change == Change(edited=change.edited)
        only = only and all(
            each in self._nodes
            and _without_demands(self._nodes[each]) == _without_demands(tree[each])
            for each in change.edited
        )
        self._nodes.update((each, tree[each]) for each in change.edited | change.added)
        return only

    def _check_the_rest(self) -> list[Problem]:
        instance = self._instance
        priced = list(filter(instance.tree.__contains__, self._with_prices))
        return (
            check_setup(instance)
            + self._of_contracts
            + check_prices(instance, priced)
            + check_traps(instance, priced)
        )

    def _stale_after(self, change: Change) -> set[int]:
        tree, horizon = self._instance.tree, self._instance.horizon
        shifted = change.rearranged or horizon != self._horizon
        stale = change.edited | change.added | change.reshaped
        stale.update(map(tree.parent, change.edited))
        if shifted or change.fields & {"cargoes", "calendar", "defaults", "periods"}:
            stale |= tree.with_terms()
        if shifted or change.fields & {"defaults", "periods"}:
            stale |= self._with_band
        if shifted:
            # Branches may have come to end too soon or too late, or ceased to.
            stale.update(self.by_node)
            for period, level in enumerate(tree.levels()):
                if period < horizon:
                    stale.update(filterfalse(tree.children, level))
                elif period == horizon + 1:
                    stale.update(level)
        return stale

    def _recheck(self, node_ids: Iterable[int]) -> None:
        instance, tree = self._instance, self._instance.tree
        cargoes = cargoes_by_name(instance)
        for node_id in node_ids:
            values = tree[node_id].values
            if "stock-min" in values or "stock-max" in values:
                self._with_band.add(node_id)
            if not _COMPARED.isdisjoint(values):
                self._with_prices.add(node_id)
            if problems := check_node(instance, node_id, cargoes):
                self.by_node[node_id] = problems

"""The nodes that a strip stands for: a bundle of them for each period."""

from typing import NamedTuple

from fuelplan_gui.desktop.canvas.rows import with_ancestors
from fuelplan_gui.instance.edits.steps import Change
from fuelplan_gui.instance.instance import Instance

DEMAND = "thermal-demand"


class Bundle(NamedTuple):
    period: int
    nodes: list[int]
    # The least and the greatest.
    demands: tuple[float, float]


class Bundles:
    """A cache of bundles, each kept by the node that it follows until there is an edit below it."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._known: dict[int, dict[int, list[Bundle]]] = {}

    def after(self, node_id: int, last: int) -> list[Bundle]:
        """Return what follows a node, up to that period."""
        known = self._known.setdefault(node_id, {})
        if last not in known:
            tree = self._instance.tree
            periods = range(tree.depth(node_id) + 1, last + 1)
            levels = zip(periods, tree.levels(tree.children(node_id)), strict=False)
            known[last] = [self._bundle(period, nodes) for period, nodes in levels]
        return known[last]

    def update(self, change: Change) -> None:
        if change.rearranged or change.fields & {"defaults", "periods"}:
            self._known.clear()
        elif self._known:
            touched = with_ancestors(self._instance.tree, change.edited | change.reshaped)
            for node_id in self._known.keys() & (touched | change.removed):
                del self._known[node_id]

    def _bundle(self, period: int, nodes: list[int]) -> Bundle:
        tree, inherited = self._instance.tree, self._instance.period_values(period)[DEMAND]
        demands = {tree[each].values.get(DEMAND, inherited) for each in nodes}
        return Bundle(period, nodes, (min(demands), max(demands)))

"""A tree as arrays with a row for each scenario, so that thousands of them plot at once."""

from collections.abc import Callable, Collection, Sequence
from copy import copy

import numpy as np

from fuelplan_gui.charts.figure import shorten
from fuelplan_gui.charts.traces import Floats, Ints
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.tree import ROOT, path_text
from fuelplan_gui.language import _, show_chance, show_number
from fuelplan_gui.solving.plan import Plan


class Scenarios:
    """A tree's scenarios as arrays, with a row for each scenario and a column for each period.

    In an unfinished tree, a short scenario repeats its last node.
    """

    def __init__(self, instance: Instance, plan: Plan | None = None) -> None:
        self.instance, self.plan = instance, plan
        tree = instance.tree
        rows: list[tuple[int, ...]] = [(ROOT,)]
        for _period in range(tree.height()):
            rows = [(*row, child) for row in rows for child in tree.children(row[-1]) or row[-1:]]
        self.lineage = np.array(rows, dtype=np.int64)
        self._node_ids, places = np.unique(self.lineage, return_inverse=True)
        self._places = places.reshape(self.lineage.shape)
        leaves = [row[-1] for row in rows]
        if plan:
            self.probability = np.array([plan.nodes[leaf].probability for leaf in leaves])
        else:
            probabilities = tree.probabilities()
            self.probability = np.array([probabilities[leaf] for leaf in leaves])

    def __len__(self) -> int:
        return len(self.lineage)

    def through(self, node_ids: Collection[int]) -> Ints:
        """Give the rows of the scenarios that run through any of those nodes."""
        return np.flatnonzero(np.isin(self.lineage[:, 1:], list(node_ids)).any(axis=1))

    def given(self, rows: Ints) -> "Scenarios":
        """Keep only those scenarios, with their chances given that one of them happens."""
        part = copy(self)
        part.lineage, part._places = self.lineage[rows], self._places[rows]
        chances = self.probability[rows] if self.probability[rows].any() else np.ones(len(rows))
        part.probability = chances / chances.sum()
        return part

    def short_names(self) -> list[str]:
        """Name each scenario by its outcomes in only those periods where these scenarios differ."""
        tree, widths = self.instance.tree, [len(set(column)) for column in self.lineage.T.tolist()]
        parting = [at for at in range(1, len(widths)) if widths[at] > widths[at - 1]]
        shared = "…/" if parting and parting[0] > 1 else ""
        rows = self.lineage.tolist()
        return [shared + "/".join(tree[row[at]].name for at in parting) for row in rows]

    def along(self, figure_at: Callable[[int], float]) -> Floats:
        """Lay a figure of each node along every scenario."""
        figures = np.array([figure_at(node) for node in self._node_ids.tolist()], dtype=float)
        return figures[self._places]

    def stocks(self) -> Floats:
        nodes = self.plan.nodes if self.plan else {}
        return self.along(lambda node_id: nodes[node_id].stock)

    def costs(self) -> Floats:
        """Give each scenario's whole cost."""
        nodes = self.plan.nodes if self.plan else {}
        return np.array([nodes[leaf].cost_so_far for leaf in self.lineage[:, -1].tolist()])

    def parameter(self, attribute: str) -> Floats:
        tree = self.instance.tree
        periods = range(self.lineage.shape[1])
        inherited = [self.instance.period_values(period)[attribute] for period in periods]
        return self.along(
            lambda node: tree[node].values.get(attribute, inherited[tree.depth(node)])
        )

    def mean(self, figures: Floats) -> Floats:
        return np.asarray(self.probability @ figures / (self.probability.sum() or 1))

    def percentiles(self, figures: Floats, shares: Sequence[float]) -> Floats:
        """For each share, the least figure at or below which that much probability lies."""
        return np.asarray(
            np.quantile(figures, shares, axis=0, weights=self.probability, method="inverted_cdf")
        )

    def name(self, row: int) -> str:
        return path_text(self.instance.tree.path(int(self.lineage[row, -1])))

    def heading(self, row: int) -> str:
        chance = _("Probability: {chance}").format(chance=show_chance(self.probability[row]))
        return f"{self.name(row)}\n{chance}"


def selection_label(instance: Instance, selected: Collection[int]) -> str:
    """Name the selected node for a chart's key, or count the nodes if there are several."""
    known = [node_id for node_id in selected if node_id in instance.tree]
    if len(known) != 1:
        return _("Selected: {count} nodes").format(count=show_number(len(known)))
    return _("Selected: {name}").format(name=shorten(path_text(instance.tree.path(known[0])), 36))

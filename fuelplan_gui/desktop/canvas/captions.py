"""What the picture says about each node, worked out when first asked for after a change."""

from collections.abc import Collection
from fractions import Fraction
from functools import cache, cached_property

from fuelplan_gui.desktop.canvas.bundles import DEMAND, Bundle, Bundles
from fuelplan_gui.desktop.canvas.rows import with_ancestors
from fuelplan_gui.desktop.canvas.solved import NodeNote, SolvedTree
from fuelplan_gui.desktop.canvas.viewpoint import Figure as Figure
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.widgets.entries import node_count
from fuelplan_gui.instance.edits.tree_edits import wrong_sum
from fuelplan_gui.instance.problems import Severity, errors_in
from fuelplan_gui.instance.tree import ROOT, path_text
from fuelplan_gui.language import _, show_chance, show_percent
from fuelplan_gui.solving.instructions import Kind
from fuelplan_gui.wording.no_plan import no_plan_details
from fuelplan_gui.wording.node_plan import show_node_volume


def figure_caption(figure: Figure) -> str:
    return {"demand": _("demand"), "stock": _("stock"), "ahead": _("cost ahead")}[figure]


def kind_name(kind: Kind) -> str:
    return {
        "order": _("order"),
        "sell": _("sale"),
        "cancel": _("cancellation"),
        "delay": _("delay"),
        "resize": _("nomination"),
        "increase": _("more production"),
        "decrease": _("less production"),
        "emergency": _("emergency"),
        "disposal": _("disposal"),
    }[kind]


class Captions:
    """The texts and figures of the nodes.

    They hold for one state of the document, so make new ones after an edit or a new result.
    """

    def __init__(self, document: Document, bundles: Bundles, solved: SolvedTree | None) -> None:
        self.bundles, self.solved = bundles, solved
        self.instance = document.instance
        self.tree = document.instance.tree
        self.problems = document.problems.by_node
        plan = document.plan
        self.planned = solved.nodes if solved else {}
        self.blamed = frozenset(plan.blamed_nodes if plan else ())
        self._explanation = no_plan_details(self.instance, plan) if plan and self.blamed else ""
        self._shares: dict[int, dict[int, Fraction]] = {}
        self._chances = {ROOT: 1.0}
        # A tree repeats few figures, and each repaint asks for them again.
        self.chance_text, self._volume_text = cache(show_chance), cache(show_node_volume)
        self._period_values = cache(self.instance.period_values)

    @cached_property
    def troubled(self) -> set[int]:
        """Give the nodes that have a problem or are blamed, and all the nodes above them."""
        return with_ancestors(self.tree, [*self.problems, *self.blamed])

    def severity(self, node_id: int) -> Severity | None:
        problems = self.problems.get(node_id)
        if node_id in self.blamed or (problems and errors_in(problems)):
            return "error"
        return "warning" if problems else None

    def worst(self, node_ids: list[int]) -> Severity | None:
        found = set(map(self.severity, self.troubled.intersection(node_ids)))
        return "error" if "error" in found else "warning" if "warning" in found else None

    def wrong_sum(self, node_id: int) -> float | None:
        return wrong_sum(self.tree, node_id) if node_id in self.problems else None

    def demand(self, node_id: int) -> float:
        own = self.tree[node_id].values.get(DEMAND)
        return self._period_values(self.tree.depth(node_id))[DEMAND] if own is None else own

    def share(self, node_id: int) -> float:
        """Give the probability of the branch, given its parent."""
        given = self.tree[node_id].probability
        return float(self._exact_share(node_id) if isinstance(given, str) else given)

    def _exact_share(self, node_id: int) -> Fraction:
        parent = self.tree.parent(node_id)
        if parent not in self._shares:
            self._shares[parent] = self.tree.child_shares(parent)
        return self._shares[parent][node_id]

    def chance(self, node_id: int) -> float:
        """Give the probability of reaching the node, from the branches' probabilities as typed."""
        if node_id not in self._chances:
            self._chances[node_id] = self.chance(self.tree.parent(node_id)) * self.share(node_id)
        return self._chances[node_id]

    def figure_text(self, node_id: int, figure: Figure) -> str:
        if figure == "demand" or self.solved is None:
            return self._volume_text(self.demand(node_id))
        if figure == "stock":
            return self._volume_text(self.planned[node_id].stock)
        return self.solved.cost_text(self.solved.cost_ahead(node_id), rounded=node_id != ROOT)

    def figure_notes(self, node_id: int, shown: Collection[Figure]) -> list[NodeNote]:
        """Return the figures that are not beside the node's name, each with its word."""
        if node_id == ROOT:
            notes = [
                NodeNote(figure_caption("stock"), show_node_volume(self.instance.initial_stock))
            ]
            if self.solved:
                notes.append(
                    NodeNote(figure_caption("ahead"), self.figure_text(ROOT, "ahead"), "text")
                )
            return notes
        figures: list[Figure] = ["demand"]
        if self.solved and self.tree.depth(node_id) < self.instance.horizon:
            figures.append("ahead")
        missing = (each for each in figures if each not in shown)
        return [NodeNote(figure_caption(each), self.figure_text(node_id, each)) for each in missing]

    def sum_notes(self, node_id: int) -> list[NodeNote]:
        total = self.wrong_sum(node_id)
        return [] if total is None else [NodeNote(_("sum"), show_percent(total, 5), "error")]

    def description(self, node_id: int) -> str:
        """All there is to say, for the tooltip and for screen readers."""
        lines = [path_text(self.tree.path(node_id))]
        if self.solved:
            lines += self.solved.decisions(node_id)
        if node_id != ROOT:
            share = show_percent(self.share(node_id), 2)
            lines.append(_("Probability of this branch: {share}").format(share=share))
            demand = show_node_volume(self.demand(node_id), self.instance.volume_unit)
            lines.append(_("Thermal demand: {volume}").format(volume=demand))
        if self.solved:
            lines += self.solved.figures(node_id)
        elif node_id != ROOT:
            chance = show_chance(self.chance(node_id))
            lines.append(_("Chance from today: {chance}").format(chance=chance))
        lines += [problem.message for problem in self.problems.get(node_id, ())]
        return "\n".join([*lines, self._explanation] if node_id in self.blamed else lines)

    def bundle_description(self, bundle: Bundle) -> str:
        name, unit = self.instance.period_name(bundle.period), self.instance.volume_unit
        if len(bundle.nodes) == 1:
            return f"{name}: {self.description(bundle.nodes[0])}"

        def ends(least: float, most: float) -> dict[str, str]:
            return {"least": show_node_volume(least), "most": show_node_volume(most, unit)}

        lines = [
            f"{name}: {node_count(len(bundle.nodes))}",
            _("Thermal demand: {least} to {most}").format(**ends(*bundle.demands)),
        ]
        if self.solved:
            stocks = self.solved.stocks(bundle)
            text = _("Closing stock: {least} to {most}, and {mean} on average")
            lines.append(
                text.format(mean=show_node_volume(stocks.mean), **ends(stocks.least, stocks.most))
            )
            lines += [f"{kind_name(k)}: {show_chance(p)}" for k, p in stocks.decided.items()]
        return "\n".join([*lines, _("Click to select them, or double-click to zoom in.")])

"""What the tree says about a plan: its decisions in few words, its stocks and its costs."""

from collections import Counter
from functools import cached_property
from typing import NamedTuple

from fuelplan_gui.desktop.canvas.bundles import Bundle
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.language import _, ngettext, show_fixed, show_money, show_number
from fuelplan_gui.solving.instructions import NEGLIGIBLE, Action, Kind
from fuelplan_gui.solving.plan import NodePlan, Plan
from fuelplan_gui.wording.actions import offer_of
from fuelplan_gui.wording.node_plan import PlanAtNodes, show_node_volume

# The theme's colour for each kind of decision, in the order in which they are listed.
TONES: dict[Kind, str] = {
    "order": "good",
    "sell": "good",
    "cancel": "error",
    "delay": "delay",
    "resize": "good",
    "increase": "accent",
    "decrease": "accent",
    "emergency": "warning",
    "disposal": "warning",
}
_AMOUNTS: tuple[Kind, ...] = ("increase", "decrease", "emergency", "disposal")
_MOST_SAMPLED = 100


class NodeNote(NamedTuple):
    """A few words on a node, with the figure that goes with them."""

    words: str
    figure: str = ""
    # The name of one of the theme's colours.
    tone: str = "faint_text"
    # The mark that stands for it where there is no room for words.
    kind: Kind | None = None

    @property
    def text(self) -> str:
        return f"{self.words} {self.figure}".rstrip()


class Stocks(NamedTuple):
    """The closing stocks of a group of nodes, and the share of them that takes each decision."""

    least: float
    mean: float
    most: float
    decided: dict[Kind, float]


class SolvedTree(PlanAtNodes):
    """What a plan adds to the picture of the tree.

    Everything is worked out when it is first asked for, and kept for as long as the plan.
    """

    def __init__(self, instance: Instance, plan: Plan) -> None:
        super().__init__(instance, plan)
        self._exports = {each.id for each in instance.dated_cargoes if each.direction == "export"}
        self._notes: dict[int, tuple[list[NodeNote], list[NodeNote]]] = {}
        self._stocks: dict[tuple[int, int], Stocks] = {}
        self._samples: dict[int, list[int]] = {}

    @cached_property
    def stock_ends(self) -> tuple[float, float]:
        stocks = [node.stock for node in self.nodes.values()]
        return min(stocks), max(stocks)

    @cached_property
    def cost_ends(self) -> tuple[float, float]:
        costs = [node.cost_so_far for node in self.plan.scenarios().values()]
        return min(costs), max(costs)

    @cached_property
    def all_kinds(self) -> list[Kind]:
        """List the kinds of decision that are taken after today."""
        found = {kind for node in self.nodes.values() if node.path for kind in self.kinds(node)}
        return [kind for kind in TONES if kind in found]

    @cached_property
    def leaves_band(self) -> bool:
        return any(map(is_outside_band, self.nodes.values()))

    def kinds(self, node: NodePlan) -> list[Kind]:
        """List what is decided at a node. This is much quicker than wording it."""
        found: list[Kind] = [kind for kind in _AMOUNTS if getattr(node, kind) > NEGLIGIBLE]
        for order in node.orders:
            found.append("sell" if order.cargo in self._exports else "order")
        if node.cancelled:
            found.append("cancel")
        if node.delayed:
            found.append("delay")
        if any(abs(more) > NEGLIGIBLE for _cargo, more in node.tolerance_used):
            found.append("resize")
        return [kind for kind in TONES if kind in found] if len(found) > 1 else found

    def notes(self, node_id: int) -> tuple[list[NodeNote], list[NodeNote]]:
        """Return a node's decisions one by one, and summed up by kind for where room is short."""
        if node_id not in self._notes:
            actions = self.actions(node_id)
            by_kind = [[each for each in actions if each.kind == kind] for kind in TONES]
            brief = [_brief_note(alike) for alike in by_kind if alike]
            self._notes[node_id] = list(map(_full_note, actions)), brief
        return self._notes[node_id]

    def band_notes(self, node_id: int) -> list[NodeNote]:
        node = self.nodes[node_id]
        if node_id == ROOT or not is_outside_band(node):
            return []
        text = (
            _("{volume} below min.") if node.shortfall > node.excess else _("{volume} above max.")
        )
        return [
            NodeNote(
                text.format(volume=show_node_volume(max(node.shortfall, node.excess))),
                "",
                "warning",
            )
        ]

    @cached_property
    def committed_notes(self) -> tuple[list[NodeNote], list[NodeNote]]:
        """Return the cargoes that were bought before today, one by one and as a count."""
        names = {cargo.id for cargo in self.instance.dated_cargoes if cargo.committed}
        orders = [order for order in self.plan.todays_orders if order.cargo in names]
        text = _("committed {cargo}:")
        listed = [
            NodeNote(text.format(cargo=each.cargo), show_node_volume(each.volume))
            for each in orders
        ]
        return listed, [
            NodeNote(_("cargoes committed"), show_number(len(orders)))
        ] if orders else []

    def deciding_nodes(self, period: int) -> list[int]:
        """Return the nodes of a period that have something to say, or a sample of many."""
        if period not in self._samples:
            nodes = self.instance.tree.at_period(period)
            found = [
                n for n in nodes if self.kinds(self.nodes[n]) or is_outside_band(self.nodes[n])
            ]
            self._samples[period] = found[:: 1 + len(found) // _MOST_SAMPLED]
        return self._samples[period]

    def stocks(self, bundle: Bundle) -> Stocks:
        key = bundle.nodes[0], len(bundle.nodes)
        if key not in self._stocks:
            nodes = [self.nodes[each] for each in bundle.nodes]
            total = sum(node.probability for node in nodes)
            mean, decided = 0.0, Counter[Kind]()
            for node in nodes:
                share = node.probability / total if total else 1 / len(nodes)
                mean += share * node.stock
                for kind in self.kinds(node):
                    decided[kind] += share  # type: ignore[assignment]
            stocks = [node.stock for node in nodes]
            shares: dict[Kind, float] = {kind: decided[kind] for kind in TONES if kind in decided}
            self._stocks[key] = Stocks(min(stocks), mean, max(stocks), shares)
        return self._stocks[key]

    def cost_text(self, cost: float, *, rounded: bool = False) -> str:
        """Show all of a tree's costs to the same digit, in millions if the largest calls for it."""
        largest = max(map(abs, self.cost_ends))
        if largest >= 1e6:
            decimals = 0 if largest >= 1e9 else 1 if largest >= 1e7 else 2
            return _("{amount}M").format(amount=show_fixed(cost / 1e6, decimals))
        if largest >= 1e5 or (rounded and largest >= 1000):
            return show_fixed(cost, 0)
        return show_money(cost)


def is_outside_band(node: NodePlan) -> bool:
    return node.shortfall > NEGLIGIBLE or node.excess > NEGLIGIBLE


def _full_note(action: Action) -> NodeNote:
    templates = {
        "order": _("order {cargo}:"),
        "sell": _("sell {cargo}:"),
        "resize": _("nominate {cargo}:"),
        "cancel": _("cancel {cargo}"),
        "delay": _("delay {cargo} by {count}"),
    }
    if action.kind not in templates:
        return _brief_note([action])
    cargo = action.cargo
    if action.ships:
        cargo = _("{count} ships of {offer}").format(
            count=len(action.ships), offer=offer_of(action)
        )
    words = templates[action.kind].format(cargo=cargo, count=action.periods)
    figure = show_node_volume(action.volume) if action.volume else ""
    return NodeNote(words, figure, TONES[action.kind], action.kind)


def _brief_note(actions: list[Action]) -> NodeNote:
    kind, count = actions[0].kind, sum(len(each.ships) or 1 for each in actions)
    words = {
        "order": _("order"),
        "sell": _("sell"),
        "resize": _("nominate"),
        "cancel": ngettext("cancel {count} cargo", "cancel {count} cargoes", count),
        "delay": ngettext("delay {count} cargo", "delay {count} cargoes", count),
        "increase": _("production"),
        "decrease": _("production"),
        "emergency": _("emergency"),
        "disposal": _("disposal"),
    }[kind].format(count=count)
    volume = sum(action.volume for action in actions)
    sign = {"increase": "+", "decrease": "−"}.get(kind, "")
    return NodeNote(words, sign + show_node_volume(volume) if volume else "", TONES[kind], kind)

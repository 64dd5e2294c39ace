"""The plan as a policy: what it orders at each node, against the fuel that is already secured."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from fuelplan_gui.analysis.situations import situations
from fuelplan_gui.charts.colours import Theme
from fuelplan_gui.charts.figure import Key, add_key, shorten
from fuelplan_gui.charts.scenarios import selection_label
from fuelplan_gui.charts.traces import Traces
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.tree import path_text
from fuelplan_gui.language import _, show_amount, show_chance, with_unit
from fuelplan_gui.solving.plan import Plan

_MARKERS = "osD^vP"


@dataclass(frozen=True)
class NodeOrder:
    """What a plan orders at one node.

    `secured` is the stock and the cargoes on their way, before the node orders or cancels.
    `ordered` is what its decisions add to that, so cancellations and sales count against it.
    """

    node_id: int
    period: int
    secured: float
    ordered: float


def node_orders(instance: Instance, plan: Plan) -> list[NodeOrder]:
    """List the orders of every node in the periods in which the plan orders or cancels anything."""
    found = [
        NodeOrder(node_id, len(plan.nodes[node_id].path), each.secured, each.ordered)
        for node_id, each in situations(instance, plan).items()
    ]
    periods = {each.period for each in found if each.ordered}
    return [each for each in found if each.period in (periods or {0})]


def draw_policy(
    instance: Instance, plan: Plan, axes: Axes, theme: Theme, selected: Collection[int] = ()
) -> Traces:
    """Draw a dot for each node. If nodes are `selected`, the dots of other periods fade."""
    orders = node_orders(instance, plan)
    points = np.array([(each.secured, each.ordered) for each in orders])
    periods = np.array([each.period for each in orders])
    chances = np.array([plan.nodes[each.node_id].probability for each in orders])
    chosen = np.array([each.node_id in selected for each in orders])
    hues = theme.text, theme.accent, theme.error, theme.good, theme.delay, theme.warning
    listed = np.unique(periods[chosen] if chosen.any() else periods).tolist()
    key: Key = []
    for at, period in enumerate(np.unique(periods).tolist()):
        colour, marker = hues[at % len(hues)], _MARKERS[(at + at // len(hues)) % len(_MARKERS)]
        here, front = periods == period, period in listed
        sizes = 14 + 130 * np.sqrt(chances[here])
        dots = axes.scatter(points[here, 0], points[here, 1], sizes, marker=marker)
        dots.set(color=colour if front else theme.line, alpha=0.7, lw=0, zorder=2 + front)
        dots.set_gid(f"period {period}")
        if front:
            mark = Line2D([], [], color=colour, marker=marker, ls="")
            key.append((mark, shorten(instance.period_name(period), 20)))
    if chosen.any():
        (rings,) = axes.plot(*points[chosen].T, "o", ms=16, mfc="none", mec=theme.text, zorder=4)
        key.append((rings, selection_label(instance, selected)))
    add_key(axes, key)
    unit = shorten(instance.volume_unit, 16)
    net = any(each.ordered < 0 for each in orders)
    axes.set_ylabel(with_unit(_("Net order") if net else _("Ordered"), unit))
    secured = with_unit(_("Stock and cargoes on their way"), unit)
    axes.set_xlabel(_("{figure}. A larger dot is a likelier node.").format(figure=secured))
    axes.axhline(0, color=theme.faint_text, lw=0.8, zorder=1)
    axes.margins(0.05, 0.15)
    axes.grid(axis="y")

    def describe(row: int) -> str:
        order, node = orders[row], plan.nodes[orders[row].node_id]
        facts = {
            _("Probability"): show_chance(node.probability),
            _("Stock and cargoes on their way"): show_amount(order.secured, instance.volume_unit),
            _("Net order"): show_amount(order.ordered, instance.volume_unit),
        }
        name = path_text(node.path) if node.path else _("Today")
        return "\n".join([name, *(f"{label}: {fact}" for label, fact in facts.items())])

    node_ids = np.array([[each.node_id] for each in orders])
    return Traces(axes, points[:, None].repeat(2, axis=1), node_ids, describe, chances)

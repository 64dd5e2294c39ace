"""The first periods of the tree, with the plan's stock and decisions, at a size that prints."""

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection

from fuelplan_gui.charts.colours import Theme
from fuelplan_gui.charts.figure import Key, add_key_below, shorten
from fuelplan_gui.charts.period_axis import axis_name
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.language import _, show_chance, show_number
from fuelplan_gui.solving.instructions import actions_at
from fuelplan_gui.solving.plan import Plan
from fuelplan_gui.wording.actions import decisions_text

MOST_ROWS = 36
_MOST_PERIODS = 6
_BOX_WIDTH = 0.82
_HALF_HEIGHT = 0.44
_CHARACTERS_AN_INCH = 19


def periods_that_fit(instance: Instance) -> int:
    periods = range(1, min(instance.horizon, _MOST_PERIODS) + 1)
    return max(
        (period for period in periods if instance.tree.width(period) <= MOST_ROWS), default=1
    )


def draw_plan_tree(instance: Instance, plan: Plan, axes: Axes, theme: Theme) -> None:
    tree, last = instance.tree, periods_that_fit(instance)
    ends = tree.at_period(last)[:MOST_ROWS]
    rows = {node_id: float(row) for row, node_id in enumerate(ends)}
    for period in range(last - 1, -1, -1):
        for node_id in tree.at_period(period):
            below = [rows[child] for child in tree.children(node_id) if child in rows]
            rows[node_id] = (below[0] + below[-1]) / 2
    start = 0.4
    room = int(
        _BOX_WIDTH * axes.bbox.width / axes.figure.dpi / (last + 1 - start) * _CHARACTERS_AN_INCH
    )
    boxes, edges = [], []
    for node_id, row in rows.items():
        node, parent = plan.nodes[node_id], tree.parent(node_id)
        period = len(node.path)
        left, right = max(period, start), period + _BOX_WIDTH
        top, bottom = row - _HALF_HEIGHT, row + _HALF_HEIGHT
        boxes.append([(left, top), (right, top), (right, bottom), (left, bottom)])
        text = _("stock {volume}").format(volume=show_number(node.stock, 1))
        if node_id != ROOT:
            bend = left - (1 - _BOX_WIDTH) / 2
            edges.append(
                [(right - 1, rows[parent]), (bend, rows[parent]), (bend, row), (left, row)]
            )
            chance = show_chance(node.probability / (plan.nodes[parent].probability or 1))
            after = f" · {chance}" if len(tree.children(parent)) > 1 else ""
            name = shorten(node.path[-1], max(4, room - len(after))) + after
            demand = show_number(instance.values(node_id)["thermal-demand"], 1)
            first = _joined(name, decisions_text(instance, node), room)
            text = first + "\n" + _joined(text, _("demand {volume}").format(volume=demand), room)
        elif len(text) > room * (right - left):
            text = text.replace(" ", "\n")
        axes.text(left + 0.035, row, text, size=6.5, va="center", linespacing=1.05)
    axes.add_collection(LineCollection(edges, color=theme.faint_text, lw=0.6))
    axes.add_collection(PolyCollection(boxes, facecolor=theme.window, edgecolor=theme.line, lw=0.6))
    names = [shorten(axis_name(instance, period), room * 3 // 4) for period in range(last + 1)]
    centres = [(max(period, start) + period + _BOX_WIDTH) / 2 for period in range(last + 1)]
    axes.set_xticks(centres, names)
    axes.set(xlim=(start - 0.02, last + _BOX_WIDTH + 0.06), ylim=(len(ends) - 0.4, -0.6), yticks=[])
    axes.xaxis.tick_top()
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    add_key_below(axes, _decisions(axes, theme, instance, plan, rows))


def _joined(text: str, more: str, room: int) -> str:
    return f"{text} · {more}" if more and len(text + more) + 3 <= room else text


def _decisions(
    axes: Axes, theme: Theme, instance: Instance, plan: Plan, rows: dict[int, float]
) -> Key:
    """Draw a mark down the right edge of a node for each kind of decision made there."""
    key: Key = []
    for kinds, label, marker, colour, offset in (
        ({"order", "sell"}, _("Order"), "o", theme.accent, -0.3),
        ({"delay"}, _("Delay"), "D", theme.delay, 0),
        ({"cancel"}, _("Cancellation"), "X", theme.error, 0.3),
    ):
        marks = [
            (len(plan.nodes[node_id].path) + _BOX_WIDTH, row + offset)
            for node_id, row in rows.items()
            if any(action.kind in kinds for action in actions_at(instance, plan.nodes[node_id]))
        ]
        if marks:
            (dots,) = axes.plot(*zip(*marks, strict=True), marker, color=colour, ms=6, mew=0)
            key.append((dots, label))
    return key

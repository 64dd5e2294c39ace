"""Colouring the nodes by a parameter or a result, and the legend that explains it."""

import math
from collections.abc import Callable, Iterable
from functools import cache, cached_property
from itertools import pairwise

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QLinearGradient

from fuelplan_gui.charts.colours import Theme
from fuelplan_gui.desktop.canvas.pens import RIGHT, Pens, blend
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.instance.edits.steps import Change
from fuelplan_gui.instance.parameters import PARAMETERS, UnitKind
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.language import N_, _, show_chance
from fuelplan_gui.solving.plan import NodePlan
from fuelplan_gui.wording.node_plan import show_node_volume

PROBABILITY = "probability"
RESULTS: dict[str, tuple[str, UnitKind, Callable[[NodePlan], float]]] = {
    "stock": (N_("Closing stock"), "volume", lambda node: node.stock),
    "shortfall": (N_("Stock below the minimum"), "volume", lambda node: node.shortfall),
    "excess": (N_("Stock above the maximum"), "volume", lambda node: node.excess),
    "increase": (N_("Extra production"), "volume", lambda node: node.increase),
    "decrease": (N_("Production given up"), "volume", lambda node: node.decrease),
    "emergency": (N_("Emergency fuel"), "volume", lambda node: node.emergency),
    "disposal": (N_("Disposal"), "volume", lambda node: node.disposal),
    "ordered": (N_("Volume ordered"), "volume", lambda node: sum(o.volume for o in node.orders)),
    "cost": (N_("Cost in the period"), "money", lambda node: sum(node.costs.values())),
    "cost-so-far": (N_("Cost so far"), "money", lambda node: node.cost_so_far),
}
# Yellow to blue, ever darker: the order survives any colour blindness, and a grey print.
_SCALE = ("#fdf3bf", "#a5d6cf", "#4a9bcb", "#173f7c")
# Stock is tinted only lightly, from orange through the paper to blue, so that words stay legible.
_LOW_STOCK, _HIGH_STOCK = "#f08c00", "#3d9fe0"


def colouring_label(key: str) -> str:
    if key == PROBABILITY:
        return _("Probability")
    return _(RESULTS[key][0] if key in RESULTS else PARAMETERS[key].label)


def is_offered(document: Document, key: str | None) -> bool:
    """An optional parameter is offered once the study has it, and so is what it makes possible."""
    attribute = key if key in PARAMETERS else f"{key}-price"
    return attribute not in PARAMETERS or attribute in document.parameters


@cache
def _shades(stock: bool, theme: Theme) -> list[QColor]:
    """Return the colours of a scale, from its low end to its high end."""
    paper = theme.paper
    if theme.grey:
        stops = [QColor(paper), QColor("#b4b4b4" if stock else "#404040")]
    elif stock:
        strength = 0.24 if theme.dark else 0.32
        middle = blend(theme.faint_text, paper, 0.1 if theme.dark else 0.04)
        stops = [blend(_LOW_STOCK, paper, strength), middle, blend(_HIGH_STOCK, paper, strength)]
    else:
        stops = list(map(QColor, _SCALE))
    steps = [blend(b, a, step / 24) for a, b in pairwise(stops) for step in range(24)]
    return [*steps, stops[-1]]


def ink_on(colour: QColor) -> str:
    brightness = 0.299 * colour.red() + 0.587 * colour.green() + 0.114 * colour.blue()
    return "#10141a" if brightness > 118 else "#ffffff"


class Colouring:
    def __init__(self, document: Document, key: str) -> None:
        self.key = key
        self._document = document
        self._values: dict[int, float] = {}
        if key not in RESULTS:
            self._read(document.instance.tree.walk())
        elif document.plan:
            # To the solver's precision, or its noise would be spread over the whole scale.
            figure, nodes = RESULTS[key][2], document.plan.nodes
            self._values = {each: round(figure(nodes[each]), 6) for each in nodes if each != ROOT}

    @cached_property
    def ends(self) -> tuple[float, float] | None:
        """Give the least and the greatest value. An unlimited one gets no colour."""
        values = self._values.values()
        return (min(values), max(values)) if values else None

    def update(self, change: Change) -> None:
        if self.key in RESULTS:
            return
        tree = self._document.instance.tree
        for node_id in change.removed:
            self._values.pop(node_id, None)
        everywhere = change.rearranged or change.fields & {"defaults", "periods"}
        stale = set(tree.outcomes()) if everywhere else change.edited | change.added
        if self.key == PROBABILITY:
            stale.update(child for each in change.reshaped for child in tree.children(each))
        self._read(stale)
        self.__dict__.pop("ends", None)

    @property
    def is_light(self) -> bool:
        """Tell whether text keeps its own colours on every node."""
        return self.key == "stock"

    def colour(self, node_id: int, theme: Theme) -> QColor | None:
        return self.shade(self._values[node_id], theme) if node_id in self._values else None

    def mean_colour(self, node_ids: list[int], theme: Theme) -> QColor | None:
        """Return the colour for some nodes together, going by a sample of them."""
        # A stride that is a multiple of the branches would meet the same outcome every time.
        count = min(len(node_ids), 24)
        sample = (
            node_ids[int((at + at * 0.618 % 1) * len(node_ids) / count)] for at in range(count)
        )
        values = [self._values[each] for each in sample if each in self._values]
        return self.shade(sum(values) / len(values), theme) if values else None

    def shade(self, value: float, theme: Theme) -> QColor:
        low, high = self.ends or (0, 0)
        flat = 0.5 if self.is_light else 0
        share = (value - low) / (high - low) if 0 < high - low < math.inf else flat
        shades = _shades(self.is_light, theme)
        return shades[round(max(0, min(share, 1)) * (len(shades) - 1))]

    def paint_legend(self, pens: Pens, box: QRectF) -> float:
        """Set against the right of the box. Returns how far left it reaches."""
        theme = pens.theme
        if self.ends is None:
            text = _("Solve to see this") if self.key in RESULTS else _("No node has a value")
            pens.write(box, text, theme.faint_text, "small", RIGHT)
            return box.right() - pens.width(text, "small")
        low, high = self.ends
        last = f"{self._text(high)} {self._unit()}".rstrip()
        pens.write(box, last, theme.text, "small", RIGHT)
        width = 64 if high > low else 16
        left = box.right() - pens.width(last, "small") - width - 6
        bar = QRectF(left, box.center().y() - 5, width, 10)
        gradient = QLinearGradient(bar.topLeft(), bar.topRight())
        for step in range(7):
            gradient.setColorAt(step / 6, self.shade(low + (high - low) * step / 6, theme))
        pens.stroke(theme.line)
        pens.painter.setBrush(gradient)
        pens.painter.drawRoundedRect(bar, 2, 2)
        if high > low:
            before = QRectF(box.left(), box.top(), left - box.left() - 6, box.height())
            pens.write(before, self._text(low), theme.text, "small", RIGHT)
            left -= pens.width(self._text(low), "small") + 6
        return left

    def _text(self, value: float) -> str:
        return show_chance(value) if self.key == PROBABILITY else show_node_volume(value)

    def _unit(self) -> str:
        if self.key == PROBABILITY:
            return ""
        kind = RESULTS[self.key][1] if self.key in RESULTS else PARAMETERS[self.key].unit
        return self._document.instance.unit(kind)

    def _read(self, node_ids: Iterable[int]) -> None:
        instance = self._document.instance
        tree = instance.tree
        if self.key == PROBABILITY:
            for parent in set(map(tree.parent, node_ids)):
                for child, share in tree.child_shares(parent).items():
                    self._values[child] = float(share)
            return
        inherited = [instance.period_values(each)[self.key] for each in range(tree.height() + 1)]
        for node_id in node_ids:
            value = tree[node_id].values.get(self.key, inherited[tree.depth(node_id)])
            if node_id != ROOT and math.isfinite(value):
                self._values[node_id] = value
            else:
                self._values.pop(node_id, None)

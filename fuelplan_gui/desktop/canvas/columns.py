"""How wide each period is drawn, and which figures its nodes show.

A period is a column of cards, or else a narrow part of a strip. It is narrow where its nodes are
too close to label, where a run of periods does not branch, or where the width has run out. The
cards first get what they cannot do without, and then share what is left in order of importance.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import groupby

from fuelplan_gui.desktop.canvas.bundles import DEMAND
from fuelplan_gui.desktop.canvas.captions import Captions, Figure, figure_caption
from fuelplan_gui.desktop.canvas.pens import text_width
from fuelplan_gui.desktop.canvas.rows import Rows
from fuelplan_gui.desktop.canvas.solved import NodeNote, SolvedTree
from fuelplan_gui.desktop.canvas.viewpoint import (
    LABELLED,
    ROOMY,
    CanvasLayout,
    PeriodColumn,
    Viewpoint,
)
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.language import _
from fuelplan_gui.wording.node_plan import show_node_volume

NAME_LINE = 20
NOTE_LINE = 12
PADDING = 6
# Between two notes on a line, and what a mark takes.
NOTE_GAP = 9
MARK = 10
CHANCE = 50
# A taller fan says more as a bar for each node than as one strip.
TALLEST_BUNDLE = 6 * LABELLED
_GAP, _STRIP_GAP = 45, 12
_CELL, _WIDEST_CELL, _SHORTEST_STRIP, _LONGEST_STRIP = 24, 70, 64, 280
# How much a strip's cells grow before any cargo is named in full.
_CELL_GROWTH = 12
_WIDEST_NAME, _WIDEST_NOTES = 110, 250
# Rows that are close together are written in smaller type.
_COMPACT_SCALE = 0.92
_MOST_STRETCH = 260
# Long names and figures are looked for along this many paths, among this many siblings.
_PATHS, _SIBLINGS = 5, 8
_ALL: tuple[Figure, ...] = ("demand", "stock", "ahead")


def note_lines(room: float) -> int:
    """Return how many lines fit under a node's name in that height."""
    return max(0, int((room - NAME_LINE - 1) // NOTE_LINE))


@dataclass
class _Needs:
    """What a period's cards need, in pixels, and what they have been granted so far."""

    room: float
    name: float = 30
    demand: float = 0
    figures: dict[Figure, float] = field(default_factory=dict)
    # The widths of the decisions as marks, in brief and in full.
    notes: tuple[float, float, float] = (0, 0, 0)
    # The width of a figure on a line of its own, where the cards are tall enough for such lines.
    stacked: float = 0
    wording: int = 0

    @property
    def width(self) -> float:
        scale = _COMPACT_SCALE if self.room < ROOMY else 1
        first = max(scale * self.name + sum(self.figures.values()), self.stacked)
        notes = self.notes[self.wording] * (scale if self.wording else 1)
        inside = max(first, notes) if self.wording and note_lines(self.room) else first + notes
        return _GAP + 2 * PADDING + inside


def lay_out(rows: Rows, captions: Captions, viewpoint: Viewpoint) -> CanvasLayout:
    solved, tree = captions.solved, rows.tree
    needs = _sampled(rows, captions, viewpoint)
    widths = _figure_widths(captions, max(each.demand for each in needs.values()))
    first: Figure = "stock" if solved else "demand"
    wide = list(range(1, _last_labelled(needs) + 1))
    for period in wide:
        needs[period].figures = {first: widths[first]}
        if solved:
            _measure_notes(needs[period], solved, period)
    today, roomy_today = _today_widths(captions)
    tail = _tail_width(captions, len(wide) < len(needs))

    def spare() -> float:
        strips = _strip_widths(wide, len(needs)).values()
        cards = sum(needs[period].width for period in wide)
        return viewpoint.pixels_wide - viewpoint.kept_free - today - tail - cards - sum(strips)

    def wishes(period: int) -> list[tuple[int, Figure | int]]:
        """List what a period's cards could show besides, each with its rank."""
        if not solved:
            return []
        late = 4 if needs[period].stacked else 0
        ahead: list[tuple[int, Figure | int]] = [(1 + late, "ahead")]
        return [(0, 1), (2 + late, "demand"), *ahead * (period < len(needs)), (3, 2)]

    def grant(period: int, wish: Figure | int) -> None:
        if isinstance(wish, int):
            needs[period].wording = wish
        else:
            needs[period].figures = {**needs[period].figures, wish: widths[wish]}

    def grant_all(*, if_room: bool) -> None:
        left = spare()
        ranked = sorted(
            ((*each, t) for t in wide for each in wishes(t)), key=lambda w: (w[0], w[2])
        )
        for rank, wish, period in ranked:
            card = needs[period]
            before, width = (card.wording, card.figures), card.width
            grant(period, wish)
            kept = _CELL_GROWTH * (len(needs) - len(wide)) if rank >= 3 else 0
            if if_room and card.width - width > max(0.0, left - kept):
                card.wording, card.figures = before
            left -= card.width - width

    grant_all(if_room=False)
    if spare() < 0 and not viewpoint.runs_open:
        wide = _without_runs(rows, wide, len(needs))
    if spare() < _CELL_GROWTH * (len(needs) - len(wide)) and not viewpoint.spread:
        for period in wide:
            needs[period].wording, needs[period].figures = 0, {first: widths[first]}
        while spare() < 0 and len(wide) > 1:
            wide.pop()
        grant_all(if_room=True)

    strips = _strip_widths(wide, len(needs))
    left = max(0.0, spare())
    if left - _CELL_GROWTH * len(strips) >= roomy_today - today or viewpoint.spread:
        left, today = max(0.0, left - roomy_today + today), roomy_today
    # Beyond its first growth, a strip gains less from more width than a card does.
    first_growth = min(_CELL_GROWTH, left / max(1, len(strips)))
    share = (left - first_growth * len(strips)) / (len(wide) + 0.4 * len(strips) + 0.3)
    cell = min(first_growth + 0.4 * share, _WIDEST_CELL - _CELL)
    more = min(max(0.0, left - cell * len(strips)) / (len(wide) + 0.3), _MOST_STRETCH)
    columns = [PeriodColumn(today + 0.3 * more, 4)]
    for period, card in needs.items():
        if period in strips:
            before = columns[-1]
            run = tree.width(period) == tree.width(period - 1) and (before.run or not before.narrow)
            run = run and strips[period] + cell >= _CELL / 2
            gap = 0 if before.narrow else _STRIP_GAP
            columns.append(PeriodColumn(strips[period] + cell, gap, narrow=True, run=run))
        else:
            air = min(0.12 * more, 24)
            figures = {each: card.figures[each] + air for each in _ALL if each in card.figures}
            columns.append(PeriodColumn(card.width + more, round(_GAP + 0.35 * more), figures))
    return CanvasLayout(columns, tail)


def _sampled(rows: Rows, captions: Captions, viewpoint: Viewpoint) -> dict[int, _Needs]:
    """Measure each period along a few paths, so that a large tree takes no longer than a small."""
    tree, whole, found = rows.tree, rows[ROOT].rows, {}
    paths = [(ROOT, (at + 0.5) * whole / _PATHS) for at in range(_PATHS)]
    for period in range(1, viewpoint.periods + 1):
        families = {node_id: rows[node_id] for node_id, _row in paths}
        places = [(families[node_id], row) for node_id, row in paths if families[node_id].children]
        steps = [(span, span.child_at(row), row) for span, row in places]
        paths = [(span.children[at], row - span.starts[at]) for span, at, row in steps]
        heights = sorted(rows[node_id].rows for node_id, _row in paths) or [1]
        found[period] = card = _Needs(heights[len(heights) // 2] * viewpoint.pitch)
        nodes = [tree[each] for span in families.values() for each in span.children[:_SIBLINGS]]
        name = max(map(text_width, {node.name for node in nodes}), default=0)
        card.name = min(max(name + 4, card.name), _WIDEST_NAME)
        inherited = captions.instance.period_values(period)[DEMAND]
        card.demand = max((abs(node.values.get(DEMAND, inherited)) for node in nodes), default=0)
    return found


def _last_labelled(needs: dict[int, _Needs]) -> int:
    """Return the last period of cards. A row that ends in a strip needs more height than a leaf."""
    least = ROOMY if needs[len(needs)].room < LABELLED else LABELLED
    for period in range(1, len(needs)):
        if needs[period + 1].room < least and needs[period].room < TALLEST_BUNDLE:
            return period
    return len(needs)


def _without_runs(rows: Rows, wide: list[int], periods: int) -> list[int]:
    """Leave out the periods that do not branch, where two or more would be drawn as one."""
    width = rows.tree.width

    def could_be_narrow(period: int) -> bool:
        return period not in wide or 1 < width(period - 1) == width(period)

    groups = (
        (narrow, list(each)) for narrow, each in groupby(range(1, periods + 1), could_be_narrow)
    )
    narrow = {period for could, group in groups if could and len(group) > 1 for period in group}
    return [period for period in wide if period not in narrow]


def _strip_widths(wide: list[int], periods: int) -> dict[int, float]:
    widths: dict[int, float] = {}
    for is_wide, each in groupby(range(1, periods + 1), set(wide).__contains__):
        if not is_wide:
            group = list(each)
            length = min(max(_CELL * len(group), _SHORTEST_STRIP), _LONGEST_STRIP)
            widths |= dict.fromkeys(group, length / len(group))
            widths[group[0]] += _STRIP_GAP
    return widths


def _figure_widths(captions: Captions, demand: float) -> dict[Figure, float]:
    def width(figure: Figure, values: Iterable[str]) -> float:
        caption = text_width(figure_caption(figure), "narrow")
        return math.ceil(
            max(caption + (9 if figure == "ahead" else 5), max(map(text_width, values)) + 9)
        )

    widths: dict[Figure, float] = {"demand": width("demand", [show_node_volume(demand), "000.0"])}
    if solved := captions.solved:
        widths["stock"] = width("stock", [*map(show_node_volume, solved.stock_ends), "000.0"])
        costs = (solved.cost_text(-abs(each), rounded=True) for each in solved.cost_ends)
        widths["ahead"] = width("ahead", costs)
    return widths


def _measure_notes(card: _Needs, solved: SolvedTree, period: int) -> None:
    lines, marks, most = note_lines(card.room), 0, 0
    brief_width = full_width = 0.0

    def width(notes: list[NodeNote]) -> float:
        each = [text_width(note.text, "small") + NOTE_GAP for note in notes]
        return max(each, default=0) if len(notes) <= lines else sum(each)

    for node_id in solved.deciding_nodes(period):
        (full, brief), band = solved.notes(node_id), solved.band_notes(node_id)
        marks, most = max(marks, len(brief)), max(most, len(brief))
        # On a single line, the notes begin where the node's own name ends.
        unused = 0 if lines else card.name - text_width(solved.instance.tree[node_id].name) - 4
        brief_width = max(brief_width, min(width(brief), width(full)) - unused)
        full_width = max(full_width, width(full + band) - unused)
    brief_width = max(MARK * marks, min(brief_width, _WIDEST_NOTES))
    card.notes = MARK * marks, brief_width, max(brief_width, min(full_width, _WIDEST_NOTES))
    if lines >= most + 2:
        costs = (solved.cost_text(each, rounded=True) for each in solved.cost_ends)
        caption = figure_caption("ahead")
        card.stacked = max(text_width(f"{caption} {cost}", "small") for cost in costs) + 2


def _today_widths(captions: Captions) -> tuple[float, float]:
    """Return the least, at which a long note has its figure on the next line, and the most."""
    notes = captions.figure_notes(ROOT, ())
    if solved := captions.solved:
        notes = [*notes, *solved.notes(ROOT)[0]]
        notes += [each for each in solved.committed_notes[0][:3] if len(each.text) < 24]
    whole = max(text_width(note.text, "small") + 4 for note in notes)
    words = max(text_width(note.words, "small") + 1 for note in notes)
    least = max(76, min(whole, 124), min(words, 180))
    return 4 + 2 * PADDING + math.ceil(least), 4 + 2 * PADDING + math.ceil(
        max(least, min(whole, 230))
    )


def _tail_width(captions: Captions, grouped: bool) -> float:
    if solved := captions.solved:
        costs = (text_width(solved.cost_text(each), "small") for each in solved.cost_ends)
        return CHANCE + math.ceil(max(text_width(_("cost"), "narrow"), *costs)) + 16
    return CHANCE + (100 if grouped or captions.problems else 40)

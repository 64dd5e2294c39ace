"""What is written on a node's card. A note is written whole, in brief, or as a mark."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from fuelplan_gui.desktop.canvas.captions import Captions, Figure
from fuelplan_gui.desktop.canvas.columns import MARK, NOTE_GAP, PADDING
from fuelplan_gui.desktop.canvas.pens import text_width
from fuelplan_gui.desktop.canvas.solved import NodeNote
from fuelplan_gui.desktop.canvas.viewpoint import PeriodColumn
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.solving.instructions import Kind

# The room that the sign of a problem takes before the name.
BADGE = 13
_SHORTEST_NAME = 24
_MOST_COMMITTED = 3


class Spot(NamedTuple):
    """A note's place. Line 0 is that of the name."""

    note: NodeNote
    line: int
    left: float = 0
    # Whether it has the line to itself, with its figure at the right end.
    spread: bool = False


class Card(NamedTuple):
    # The width that the name may take.
    name: float = 0
    figures: Mapping[Figure, str] = {}
    spots: Sequence[Spot] = ()
    # The number of lines under the name.
    lines: int = 0
    marks: Sequence[Kind] = ()
    marks_left: float = 0


def fill_card(
    captions: Captions, node_id: int, column: PeriodColumn, width: float, lines: int, compact: bool
) -> Card:
    """Choose the fullest wording that fits that width, with that many lines under the name."""
    width -= 2 * PADDING
    indent = BADGE if captions.severity(node_id) else 0
    figures, end = _figures(captions, node_id, column, width, compact)
    if node_id != ROOT and not (captions.solved or indent):
        return Card(end, figures)
    name = text_width(captions.tree[node_id].name, "plain", compact) + 1 if node_id else width
    fitter = _Fitter(width, indent + name + NOTE_GAP, end, compact, len(figures))
    stacked = captions.figure_notes(node_id, figures) if lines > 1 else []
    solved, wrong = captions.solved, captions.sum_notes(node_id)
    full, brief = solved.notes(node_id) if solved else ([], [])
    band = solved.band_notes(node_id) if solved else []
    # The figures that go under the name are kept their lines, unless decisions need those.
    for_notes = max(min(lines, len(brief) + len(wrong)), lines - len(stacked))
    wordings = (full + band, full, brief + band, brief)
    found = (fitter.fit(wrong + each, for_notes) for each in wordings)
    spots, marks = next((each for each in found if each is not None), None), list[Kind]()
    if spots is None:
        spots = fitter.as_many_as_fit(wrong + brief, for_notes)
        written = [spot.note for spot in spots]
        marks = [note.kind for note in brief if note.kind and note not in written]
    if solved and node_id == ROOT:
        room = lines - _last_line(spots) - len(stacked)
        listed, counted = solved.committed_notes
        whole = fitter.stack(listed, 0, min(room, len(listed), _MOST_COMMITTED)) is not None
        stacked[:0] = listed if whole else counted[: max(0, room)]
    for note in stacked:
        spots += fitter.stack([note], _last_line(spots), lines) or []
    for_name = end - indent - MARK * len(marks)
    marks_left = indent + min(name + 2, for_name)
    return Card(for_name, figures, spots, _last_line(spots), marks, marks_left)


def _figures(
    captions: Captions, node_id: int, column: PeriodColumn, width: float, compact: bool
) -> tuple[dict[Figure, str], float]:
    """Return the figures beside the name, and where the first of them begins."""
    texts: dict[Figure, str] = {}
    right = end = width
    for figure, room in reversed(list(column.figures.items())):
        text = captions.figure_text(node_id, figure)
        left = right - text_width(text, "plain", compact) - 5
        # One that is longer than its column may take from the name, but not from another figure.
        if left >= right - room or (
            len(texts) == len(column.figures) - 1 and left > _SHORTEST_NAME
        ):
            texts[figure], end = text, left
        right -= room
    return texts, end


def _last_line(spots: Sequence[Spot]) -> int:
    return max((spot.line for spot in spots), default=0)


class _Fitter(NamedTuple):
    width: float
    # The part of the name's line that is free.
    start: float
    end: float
    compact: bool
    # How many figures stand beside the name.
    figures: int

    def fit(self, notes: list[NodeNote], lines: int) -> list[Spot] | None:
        """Give each note a line of its own, or else run them on. Return None if neither fits."""
        if (spots := self.stack(notes, 0, lines)) is not None:
            return spots
        spots = self.run_on(notes, lines, 1)
        return spots if spots is not None else self.run_on(notes, lines, 0)

    def stack(self, notes: list[NodeNote], after: int, lines: int) -> list[Spot] | None:
        spots: list[Spot] = []
        for note in notes:
            parts = [note]
            if note.figure and self._width(note.text) > self.width:
                parts = [note._replace(figure=""), note._replace(words="")]
            if any(self._width(part.text) > self.width for part in parts):
                return None
            for part in parts:
                # A figure at the right must not be taken for one of the heading's.
                is_listed = note.kind is None and note.tone != "error"
                spread = (is_listed and self.figures < 2) or bool(note.kind and not self.figures)
                spots.append(Spot(part, after + len(spots) + 1, spread=spread))
        return spots if after + len(spots) <= lines else None

    def run_on(self, notes: list[NodeNote], lines: int, line: int) -> list[Spot] | None:
        spots, left = [], 0 if line else self.start
        for note in notes:
            width = self._width(note.text)
            if left + width > (self.width if line else self.end):
                line, left = line + 1, 0
            if line > lines or width > self.width:
                return None
            spots.append(Spot(note, line, left))
            left += width + NOTE_GAP
        return spots

    def as_many_as_fit(self, notes: list[NodeNote], lines: int) -> list[Spot]:
        """The name's line is left to the marks of the others."""
        tries = (self.run_on(notes[:count], lines, 1) for count in range(len(notes), 0, -1))
        return next(filter(None, tries), [])

    def _width(self, text: str) -> float:
        return text_width(text, "small", self.compact)

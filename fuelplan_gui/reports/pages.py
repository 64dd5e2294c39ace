"""Flowing headings, paragraphs, tables and charts down A4 pages.

Matplotlib writes the PDF, so that charts stay sharp and all text is real, in any script.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import Any

from matplotlib.artist import Artist
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.font_manager import FontProperties
from matplotlib.patches import Rectangle
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Bbox

from fuelplan_gui.charts.colours import LIGHT
from fuelplan_gui.charts.figure import Drawing, ThemedFigure
from fuelplan_gui.language import _

# All lengths are in points, and heights run down from the top of the page.
_PAGE_WIDTH, _PAGE_HEIGHT, _MARGIN = 595.3, 841.9, 48
_BOTTOM = _PAGE_HEIGHT - 56
_WIDTH = _PAGE_WIDTH - 2 * _MARGIN
_CELL_PADDING = 4
# A line may end after a space or a slash.
_WORDS = re.compile(r"[^ /]*[ /]|[^ /]+")


@dataclass(frozen=True)
class Style:
    size: float = 9.5
    bold: bool = False
    colour: str = LIGHT.text

    @property
    def leading(self) -> float:
        return 1.35 * self.size


BODY = Style()
NOTE = Style(8, colour=LIGHT.faint_text)


class Pages:
    """The pages of a PDF as they are written.

    Use it while the light theme is in force, and `finish` it.
    """

    def __init__(self, pdf: PdfPages, footer: str, on_page: Callable[[int], object]) -> None:
        self._pdf, self._footer, self._on_page = pdf, footer, on_page
        self.number = 0
        self._start_page()

    def finish(self) -> None:
        page = _("Page {number}").format(number=self.number)
        self._write(self._footer, _MARGIN, _BOTTOM + 16, NOTE)
        self._write(page, _MARGIN + _WIDTH - _width(page, NOTE), _BOTTOM + 16, NOTE)
        self._pdf.savefig(self._figure)  # type: ignore[no-untyped-call]
        self._on_page(self.number)

    def keep_together(self, height: float) -> bool:
        """Turn the page unless that much room is left, and say whether it was turned."""
        if self._top + height <= _BOTTOM or self._top == _MARGIN:
            return False
        self.finish()
        self._start_page()
        return True

    @property
    def room(self) -> float:
        """Give the height that is left on the page."""
        return _BOTTOM - self._top

    def fits(self, height: float, last_page: int) -> bool:
        """Tell whether an unbroken block of that height would end on that page or before it."""
        return self.number + (height > self.room) <= last_page

    def skip(self, height: float) -> None:
        self._top += height

    @staticmethod
    def table_height(
        columns: Sequence[tuple[str, float, str]], rows: Iterable[Sequence[str]], style: Style
    ) -> float:
        """Give the height of a table that has no headings."""
        return 6 + sum(
            max(map(len, _cells(columns, row, style))) * style.leading + 4 for row in rows
        )

    def new_page(self) -> None:
        self.keep_together(_PAGE_HEIGHT)

    def heading(self, text: str, followed_by: float = 60) -> None:
        self.keep_together(35 + followed_by)
        if self._top > _MARGIN:
            self._top += 9
        self.paragraph(text, Style(13, bold=True, colour=LIGHT.accent))

    def paragraph(
        self, text: str, style: Style = BODY, *, indent: bool = False, space_after: float = 4
    ) -> None:
        """Write a paragraph. `indent` lines it up with the text of a table."""
        left = _CELL_PADDING * indent
        for line in wrap(text, _WIDTH - left, style) if text else ():
            self.keep_together(style.leading)
            self._write(line, _MARGIN + left, self._top, style)
            self._top += style.leading
        self._top += space_after * bool(text)

    def table(
        self,
        columns: Sequence[tuple[str, float, str]],
        rows: Iterable[Sequence[str]],
        style: Style = BODY,
        *,
        space_after: float = 6,
        shaded: bool = True,
    ) -> None:
        """A column is a heading, a share of the width, and < or >. Headings repeat on each page."""
        headings = [heading for heading, _share, _side in columns]
        small = replace(NOTE, size=min(NOTE.size, style.size), bold=True)
        for index, row in enumerate(rows):
            cells = _cells(columns, row, style)
            height = max(map(len, cells)) * style.leading + 4
            turned = self.keep_together(height + (30 if index == 0 and any(headings) else 0))
            if any(headings) and (turned or index == 0):
                self._row(columns, _cells(columns, headings, small), small, shaded=False)
            self._row(columns, cells, style, shaded=shaded and index % 2 == 0)
        self._top += space_after

    def chart(self, drawing: Drawing, height: float) -> None:
        self.keep_together(height)
        room = Bbox.from_bounds(_MARGIN, _PAGE_HEIGHT - self._top - height, _WIDTH, height)
        self._figure.add_chart(drawing, Bbox(room.get_points() / 72))
        self._top += height + 4

    def _row(
        self,
        columns: Sequence[tuple[str, float, str]],
        cells: list[list[str]],
        style: Style,
        *,
        shaded: bool,
    ) -> None:
        count = max(map(len, cells))
        # A row taller than a page goes on over the next.
        fitting = max(1, int((_BOTTOM - self._top - 3) / style.leading))
        height, left = min(count, fitting) * style.leading + 4, float(_MARGIN)
        if shaded:
            corner = (_MARGIN, _PAGE_HEIGHT - self._top - height)
            self._figure.add_artist(
                Rectangle(corner, _WIDTH, height, fc=LIGHT.window, zorder=-1, transform=None)
            )
        for (_heading, share, side), lines in zip(columns, cells, strict=True):
            room = share * _WIDTH - 2 * _CELL_PADDING
            for number, line in enumerate(lines[:fitting]):
                indent = _CELL_PADDING + (room - _width(line, style) if side == ">" else 0)
                self._write(line, left + indent, self._top + 2 + number * style.leading, style)
            left += share * _WIDTH
        self._top += height
        if count > fitting:
            self.new_page()
            self._row(columns, [lines[fitting:] for lines in cells], style, shaded=shaded)

    def _start_page(self) -> None:
        self._figure = ThemedFigure(LIGHT, (_PAGE_WIDTH / 72, _PAGE_HEIGHT / 72), dpi=72)
        self._lines = _Lines()
        self._figure.add_artist(self._lines)
        self._top: float = _MARGIN
        self.number += 1

    def _write(self, text: str, left: float, top: float, style: Style) -> None:
        if text:
            self._lines.placed.append((text, left, _PAGE_HEIGHT - top - 1.02 * style.size, style))


class _Lines(Artist):
    """All of a page's lines of text: a Text artist for each would be several times slower."""

    def __init__(self) -> None:
        super().__init__()
        self.placed: list[tuple[str, float, float, Style]] = []

    def draw(self, renderer: Any) -> None:
        pen = renderer.new_gc()
        for text, x, y, style in self.placed:
            pen.set_foreground(style.colour)
            renderer.draw_text(pen, x, y, text, _font(style.size, style.bold), 0)
        pen.restore()


def height_of(paragraph: str, style: Style) -> float:
    lines = wrap(paragraph, _WIDTH - _CELL_PADDING, style)
    return len(lines) * style.leading + 4 if paragraph else 0


def wrap(text: str, room: float, style: Style) -> list[str]:
    lines = []
    for paragraph in text.splitlines() or [""]:
        line, used = "", 0.0
        for word in _pieces(" ".join(paragraph.split()), room, style):
            if line and used + _width(word.rstrip(), style) > room:
                lines.append(line.rstrip())
                line, used = "", 0.0
            line, used = line + word, used + _width(word, style)
        lines.append(line.rstrip())
    return lines


def _pieces(text: str, room: float, style: Style) -> Iterator[str]:
    """Yield the words of a text, and the letters of any word that is longer than a line."""
    for word in _WORDS.findall(text):
        yield from [word] if _width(word.rstrip(), style) <= room else word


def _cells(
    columns: Sequence[tuple[str, float, str]], row: Sequence[str], style: Style
) -> list[list[str]]:
    return [
        wrap(text, share * _WIDTH - 2 * _CELL_PADDING, style)
        for (_heading, share, _side), text in zip(columns, row, strict=True)
    ]


def _width(text: str, style: Style) -> float:
    return style.size * sum(_advance(letter, style.bold) for letter in text)


@lru_cache(4096)
def _advance(letter: str, bold: bool) -> float:
    """Give a letter's width in ems.

    It is measured between two bars, since a letter alone gives only the width of its ink.
    """
    with_it, without = (
        text_to_path.get_text_width_height_descent(text, _font(100, bold), False)[0]
        for text in (f"|{letter}|", "||")
    )
    return float(with_it - without) / 100


@cache
def _font(size: float, bold: bool) -> FontProperties:
    return FontProperties(size=size, weight="bold" if bold else "normal")

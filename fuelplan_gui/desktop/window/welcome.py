"""What an empty window shows: ways to begin, the recent studies, and the examples."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from functools import cached_property, partial
from pathlib import Path

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QAction, QColor, QPainter, QPainterPath, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QPushButton, QVBoxLayout, QWidget

from fuelplan_gui.desktop.canvas.pens import RIGHT, Pens, blend
from fuelplan_gui.desktop.preferences import recent_files
from fuelplan_gui.desktop.widgets.icons import program_icon
from fuelplan_gui.desktop.widgets.plain_text import plain_label, plain_tip
from fuelplan_gui.desktop.widgets.theme import button_style, current_theme
from fuelplan_gui.formats.examples import load_example
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.language import _, show_date
from fuelplan_gui.next_month.file_names import newest_of_each_run

_MOST_RECENT = 4
_WIDEST = 1240
_CARGO_MARK = 5
_MOST_CARGOES = 6


class Welcome(QWidget):
    """The first of `beginnings` is the main one. `examples` are by the names of their files."""

    def __init__(
        self,
        beginnings: Sequence[QAction],
        examples: Mapping[str, QAction],
        open_study: Callable[[Path], None],
    ) -> None:
        super().__init__()
        content = QWidget()
        content.setMaximumWidth(_WIDEST)
        columns = QHBoxLayout(content)
        columns.setSpacing(48)
        columns.addWidget(_ways_to_begin(beginnings))
        columns.addLayout(_studies(examples, open_study), 1)
        row = QHBoxLayout()
        row.addStretch()
        row.addWidget(content, 1)
        row.addStretch()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(32, 8, 32, 8)
        layout.addStretch(1)
        layout.addLayout(row)
        layout.addStretch(2)


def _ways_to_begin(actions: Sequence[QAction]) -> QWidget:
    logo = QLabel()
    logo.setPixmap(program_icon().pixmap(48))
    title = QHBoxLayout()
    title.addWidget(logo)
    title.addSpacing(6)
    title.addWidget(plain_label("Fuelplan", bold=True, scale=2.3), 1)
    purpose = _(
        "Draw the possible futures, list the cargoes on offer, and learn what to order today."
    )
    holder = QWidget()
    holder.setFixedWidth(holder.fontMetrics().averageCharWidth() * 42)
    column = QVBoxLayout(holder)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(8)
    column.addLayout(title)
    column.addWidget(plain_label(purpose, wrap=True, scale=1.1, colour=current_theme().faint_text))
    column.addSpacing(14)
    for action in actions:
        button = QPushButton(action.text())
        button.setToolTip(action.toolTip())
        button.setAutoDefault(True)
        style = button_style("QPushButton", main=action is actions[0])
        button.setStyleSheet(style + "QPushButton { text-align: left; padding: 10px 14px; }")
        button.clicked.connect(action.trigger)
        column.addWidget(button)
    column.addStretch()
    return holder


def _studies(examples: Mapping[str, QAction], open_study: Callable[[Path], None]) -> QVBoxLayout:
    column = QVBoxLayout()
    column.setSpacing(6)
    if recent := newest_of_each_run(recent_files())[:_MOST_RECENT]:
        column.addWidget(plain_label(_("Recent"), bold=True, scale=1.25))
        for path in recent:
            column.addWidget(_RecentStudy(path, partial(open_study, path)))
        column.addSpacing(18)
    column.addWidget(plain_label(_("Examples"), bold=True, scale=1.25))
    row = QHBoxLayout()
    row.setSpacing(14)
    for name, action in examples.items():
        row.addWidget(_Example(name, action))
    column.addLayout(row)
    column.addStretch()
    return column


class _Card(QPushButton):
    def __init__(self, name: str, height: int, run: Callable[[], object]) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFixedHeight(height)
        self.setAutoDefault(True)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.clicked.connect(lambda: run())

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, lit = current_theme(), self.underMouse() or self.hasFocus()
        with QPainter(self) as painter:
            pens = Pens(painter, theme)
            ground = blend(theme.accent, theme.paper, 0.06 * lit)
            pens.card(QRectF(self.rect()), ground, theme.accent if lit else theme.line)
            self.paint_inside(pens, QRectF(self.rect()).adjusted(16, 6, -16, -6))

    def paint_inside(self, pens: Pens, box: QRectF) -> None:
        raise NotImplementedError


class _RecentStudy(_Card):
    def __init__(self, path: Path, run: Callable[[], object]) -> None:
        super().__init__(path.name, 48, run)
        self._path = path
        self.setToolTip(plain_tip(str(path)))

    @cached_property
    def _saved(self) -> str:
        try:
            return show_date(date.fromtimestamp(self._path.stat().st_mtime))
        except (OSError, ValueError, OverflowError):
            return _("not found")

    def paint_inside(self, pens: Pens, box: QRectF) -> None:
        theme, half = pens.theme, box.height() / 2
        pens.write(box.adjusted(0, 0, -130, -half), self._path.stem, theme.text, "bold")
        pens.write(
            box.adjusted(0, half, -130, 0), str(self._path.parent), theme.faint_text, "small"
        )
        pens.write(box, self._saved, theme.faint_text, "plain", RIGHT)


class _Example(_Card):
    def __init__(self, name: str, action: QAction) -> None:
        super().__init__(action.iconText(), 250, action.trigger)
        self._name = name

    @cached_property
    def _instance(self) -> Instance:
        """Read when first shown, which it is not when the window opens on a file."""
        return load_example(self._name)

    def paint_inside(self, pens: Pens, box: QRectF) -> None:
        _paint_study(pens, box.adjusted(6, 10, 0, -82), self._instance)
        words = box.adjusted(0, box.height() - 72, 0, 0)
        pens.write(words.adjusted(0, 0, 0, -52), self._instance.name, pens.theme.text, "bold")
        pens.painter.setFont(self.font())
        pens.painter.setPen(QColor(pens.theme.faint_text))
        pens.painter.drawText(
            words.adjusted(0, 22, 0, 0), Qt.TextFlag.TextWordWrap, self.accessibleName()
        )


def _paint_study(pens: Pens, box: QRectF, instance: Instance) -> None:
    tree, theme = instance.tree, pens.theme
    step, height = box.width() / instance.horizon, box.height() - 4 * _CARGO_MARK
    leaves, chances = tree.leaves(), tree.probabilities()
    rows = {leaf: (at + 0.5) / len(leaves) for at, leaf in enumerate(leaves)}
    for node_id in reversed(list(tree.walk())):
        if children := tree.children(node_id):
            rows[node_id] = (rows[children[0]] + rows[children[-1]]) / 2

    def place(node_id: int) -> QPointF:
        return box.topLeft() + QPointF(step * tree.depth(node_id), height * rows[node_id])

    for node_id in tree.outcomes():
        start, end, bend = place(tree.parent(node_id)), place(node_id), QPointF(step / 2, 0)
        branch = QPainterPath(start)
        branch.cubicTo(start + bend, end - bend, end)
        weight = chances[node_id] ** 0.5
        pens.stroke(blend(theme.accent, theme.paper, 0.4 + 0.6 * weight), 0.8 + 3.5 * weight)
        pens.painter.drawPath(branch)
    pens.fill(theme.accent)
    pens.painter.drawEllipse(place(ROOT), 5, 5)
    pens.fill(theme.line)
    for period in range(1, instance.horizon + 1):
        count = min(_MOST_CARGOES, sum(each.period == period for each in instance.dated_cargoes))
        left = box.left() + step * (period - 0.5) - count * (_CARGO_MARK + 3) / 2
        for at in range(count):
            mark = QRectF(
                left + at * (_CARGO_MARK + 3),
                box.bottom() - 2 * _CARGO_MARK,
                _CARGO_MARK,
                2 * _CARGO_MARK,
            )
            pens.painter.drawRoundedRect(mark, 2, 2)

"""The scrolling picture of the tree, which follows the document. `canvas` adds the editing."""

from collections.abc import Iterable

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from fuelplan_gui.desktop.canvas.bundles import Bundles
from fuelplan_gui.desktop.canvas.captions import Captions
from fuelplan_gui.desktop.canvas.colouring import RESULTS, Colouring
from fuelplan_gui.desktop.canvas.columns import lay_out
from fuelplan_gui.desktop.canvas.painting import Highlights, TreePainter
from fuelplan_gui.desktop.canvas.pens import Pens
from fuelplan_gui.desktop.canvas.placing import Placing
from fuelplan_gui.desktop.canvas.rows import Rows, with_ancestors
from fuelplan_gui.desktop.canvas.solved import SolvedTree
from fuelplan_gui.desktop.canvas.viewpoint import (
    COMFORTABLE_ZOOM,
    HEADING,
    LABELLED,
    CanvasLayout,
    Viewpoint,
)
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.widgets.theme import current_theme
from fuelplan_gui.instance.edits.steps import Change
from fuelplan_gui.instance.tree import ROOT


class TreeView(QAbstractScrollArea):
    # The picture was scrolled, zoomed or laid out anew.
    moved = Signal()
    # Nodes came, went, or were folded.
    reshaped = Signal()
    recoloured = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.viewpoint = Viewpoint(self._columns_for)
        self.colouring: Colouring | None = None
        # Until the planner chooses colours, a solved tree is coloured by its stock.
        self._colours_chosen = False
        self._solved: SolvedTree | None = None
        self._solved_labels: object = None
        self.hovered: int | None = None
        self._placing: Placing | None = None
        self._path: set[int] | None = None
        self._selecting_here = False
        self._to_reveal: int | None = None
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        for bar in (self.horizontalScrollBar(), self.verticalScrollBar()):
            bar.setSingleStep(24)
            bar.actionTriggered.connect(self._follow_bars)
        self._start_afresh()
        document.was_reset.connect(self._start_afresh)
        document.edited.connect(self._follow_edit)
        document.result_changed.connect(self._follow_result)
        document.selection_changed.connect(self._follow_selection)

    @property
    def placing(self) -> Placing:
        if self._placing is None:
            self._placing = Placing(self.rows, self.viewpoint, self.captions)
        return self._placing

    def select(self, node_ids: Iterable[int], current: int | None = None) -> None:
        """Select without scrolling: what is pointed at must stay under the pointer."""
        self._selecting_here = True
        try:
            self.document.select(node_ids, current)
        finally:
            self._selecting_here = False

    def fit(self) -> None:
        """Show the whole tree, and go on doing so as it changes, until the next zoom."""
        self.fitting = True
        self._lay_out()

    def zoom_by(self, factor: float, pixel: QPointF | None = None) -> None:
        """Zoom about a pixel.

        Without one, zoom about the current node if it is in view, or else about the middle.
        """
        if pixel is None:
            placed = self.placing.nodes.get(self.document.current or ROOT)
            pixel = QPointF(self.viewport().rect().center())
            if placed and placed.parent and HEADING < placed.y < self.viewpoint.height:
                pixel = placed.box.center() * self.viewpoint.magnification
        # The scroll bars that now appear move the columns, so the place is noted first.
        viewpoint, point = self.viewpoint, pixel / self.viewpoint.magnification
        period, row = viewpoint.period_at(point.x()), viewpoint.row_at(point.y())
        self._stop_fitting()
        viewpoint.zoom_to(viewpoint.zoom * factor)
        viewpoint.bring(period, row, pixel / viewpoint.magnification)
        self.show_viewpoint()

    def zoom_step(self, steps: float, pixel: QPointF | None = None) -> None:
        # A tall tree is many doublings from its leaves, so the steps are longer far out.
        self.zoom_by((1.25 if self.viewpoint.zoom > 0.2 else 1.8) ** steps, pixel)

    def pan_by(self, right: float, down: float) -> None:
        self.viewpoint.scroll_to(self.viewpoint.left + right, self.viewpoint.top + down)
        self.show_viewpoint()

    def set_folded(self, node_ids: Iterable[int], folded: bool) -> None:
        self.rows.set_folded(node_ids, folded)
        self._lay_out()
        self.reshaped.emit()

    def colour_by(self, key: str | None) -> None:
        self._colours_chosen = True
        self._recolour(key)

    def reveal(self, node_id: int, *, to_edit: bool = False) -> None:
        """Unfold, zoom in and scroll no more than it takes to read the node."""
        tree, viewpoint = self.rows.tree, self.viewpoint
        if hiding := self.rows.folded.intersection(tree.lineage(node_id)[:-1]):
            self.set_folded(hiding, False)
        first, rows = self.rows.first_row(node_id), self.rows[node_id].rows
        period = tree.depth(node_id)

        def hidden() -> bool:
            column = viewpoint.columns[period]
            in_strip = column.narrow and (to_edit or not column.run)
            return node_id != ROOT and (in_strip or rows * viewpoint.pitch < LABELLED)

        if hidden():
            self._stop_fitting()
            viewpoint.zoom, viewpoint.spread = max(viewpoint.zoom, COMFORTABLE_ZOOM), True
            viewpoint.arrange()
            if hidden():
                viewpoint.runs_open = True
                viewpoint.arrange()
            middle = QPointF(viewpoint.width / 2, (viewpoint.height + HEADING) / 2)
            viewpoint.bring(period, first + rows / 2, middle)
        left, right = viewpoint.sides(period)
        after = viewpoint.tail if period == viewpoint.periods else 30
        gap = viewpoint.columns[period].gap
        across = min(left - gap - 10, max(0.0, right + after - viewpoint.width))
        # Any of a subtree's rows will do, since its node slides along them.
        top, bottom = viewpoint.y(first), viewpoint.y(first + rows)
        needed = min(bottom - top, 60) + 4
        down = min(bottom - needed - HEADING, max(0.0, top + needed - viewpoint.height))
        self.pan_by(across, down)

    def show_viewpoint(self) -> None:
        viewpoint = self.viewpoint
        self._placing = None
        for bar, whole, shown, position in (
            (self.horizontalScrollBar(), viewpoint.whole_width, viewpoint.width, viewpoint.left),
            (self.verticalScrollBar(), viewpoint.whole_height, viewpoint.height, viewpoint.top),
        ):
            bar.setRange(0, max(0, round(whole - shown)))
            bar.setPageStep(round(0.9 * shown))
            bar.setValue(round(position))
        self.viewport().update()
        self.moved.emit()

    def paint_over(self, pens: Pens) -> None:
        """Paint nothing here. An editor overrides this to draw on top of the tree."""

    def highlights(self) -> Highlights:
        document = self.document
        if self._path is None:
            self._path = with_ancestors(self.rows.tree, document.selection)
        current = document.current if len(document.selection) > 1 or self.hasFocus() else None
        return Highlights(document.selection, self._path, current, self.hovered)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            painter.scale(self.viewpoint.magnification, self.viewpoint.magnification)
            pens = Pens(painter, current_theme())
            TreePainter(pens, self.placing, self.colouring, self.highlights()).paint()
            self.paint_over(pens)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._lay_out()

    def showEvent(self, event: QShowEvent) -> None:
        self._lay_out()
        if self._to_reveal is not None and self._to_reveal == self.document.current:
            self.reveal(self._to_reveal)
        self._to_reveal = None

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        """The viewpoint leads and the bars follow, so there is nothing to shift."""

    def _follow_bars(self) -> None:
        across, down = self.horizontalScrollBar(), self.verticalScrollBar()
        self.viewpoint.scroll_to(across.sliderPosition(), down.sliderPosition())
        self.show_viewpoint()

    def _start_afresh(self) -> None:
        self.rows = Rows(self.document.instance.tree)
        self._bundles = Bundles(self.document.instance)
        self._renew_captions()
        self.hovered = None
        self._path = None
        self.fitting = True
        self.viewpoint.left = self.viewpoint.top = 0
        self._recolour(self.colouring.key if self.colouring else None)
        self._lay_out()
        self.reshaped.emit()

    def _follow_edit(self, change: Change) -> None:
        self.rows.update(change)
        self._bundles.update(change)
        self._renew_captions()
        if self.colouring:
            self.colouring.update(change)
            self.recoloured.emit()
        if change.reshaped:
            self._path = self.hovered = None
        self._lay_out()
        if change.reshaped:
            self.reshaped.emit()

    def _follow_result(self) -> None:
        self._renew_captions()
        self._lay_out()

    def _renew_captions(self) -> None:
        document, before = self.document, self._solved
        result, plan = document.result, document.plan
        if not (result and plan and plan.nodes):
            self._solved = None
        elif not (before and before.nodes is plan.nodes and self._solved_labels is document.labels):
            self._solved, self._solved_labels = SolvedTree(result.instance, plan), document.labels
        self.captions = Captions(document, self._bundles, self._solved)
        key = self.colouring.key if self.colouring else None
        if self._solved is not before and (key in RESULTS or not self._colours_chosen):
            self._recolour(key)

    def _recolour(self, key: str | None) -> None:
        if not self._colours_chosen:
            key = "stock" if self._solved else None
        self.colouring = Colouring(self.document, key) if key else None
        self.viewport().update()
        self.recoloured.emit()

    def _columns_for(self, viewpoint: Viewpoint) -> CanvasLayout:
        return lay_out(self.rows, self.captions, viewpoint)

    def _follow_selection(self) -> None:
        self._path = None
        self.viewport().update()
        current = self.document.current
        if current is not None:
            self.setAccessibleDescription(self.captions.description(current))
            if not self.isVisible():
                self._to_reveal = current
            elif not self._selecting_here:
                self.reveal(current)

    def _stop_fitting(self) -> None:
        self.fitting = False
        self._lay_out()

    def _lay_out(self) -> None:
        viewpoint, whole = self.viewpoint, self.rows[ROOT]
        viewpoint.rows = whole.rows
        viewpoint.periods = max(1, whole.reach, self.document.instance.horizon)
        scrolls = not self.fitting
        viewpoint.kept_free = 0 if scrolls else self.verticalScrollBar().sizeHint().width()
        if self.fitting:
            viewpoint.pixels_wide, viewpoint.pixels_high = self.width(), self.height()
            viewpoint.zoom = viewpoint.fitting_zoom
            viewpoint.spread = viewpoint.runs_open = False
        # Bars that Qt shows as needed come late, and would cover a node just brought into view.
        policies = Qt.ScrollBarPolicy
        policy = policies.ScrollBarAlwaysOn if scrolls else policies.ScrollBarAlwaysOff
        if policy != self.verticalScrollBarPolicy():
            self.setVerticalScrollBarPolicy(policy)
            self.setHorizontalScrollBarPolicy(policy)
        if scrolls:
            size = self.viewport().size()
            viewpoint.pixels_wide, viewpoint.pixels_high = size.width(), size.height()
        viewpoint.arrange()
        self.pan_by(0, 0)

"""A planner's mouse and keyboard on the tree. Events enter at the window, as real ones do."""

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QKeySequence, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from fuelplan_gui.desktop.canvas.node_field import NodeField
from fuelplan_gui.desktop.canvas.pens import Pens
from fuelplan_gui.desktop.study.document import Result
from fuelplan_gui.instance.instance import Instance, Period
from fuelplan_gui.instance.quantity import Quotient, number_text
from fuelplan_gui.instance.tree import Branch, Node, ScenarioTree

LEFT = Qt.MouseButton.LeftButton
PLAIN = Qt.KeyboardModifier.NoModifier
CONTROL = Qt.KeyboardModifier.ControlModifier
SHIFT = Qt.KeyboardModifier.ShiftModifier


def even_tree(periods, branches=3):
    """Outcomes a, b, c... with demands 0, 10, 20..., equally likely."""
    below = ()
    for _period in range(periods):
        below = tuple(
            Branch(Node(chr(97 + at), Quotient(1, branches), {"thermal-demand": 10.0 * at}), below)
            for at in range(branches)
        )
    return Instance(periods=(Period(),) * periods, tree=ScenarioTree(below))


class Hands:
    def __init__(self, panel):
        self.panel, self.canvas, self.document = panel, panel.canvas, panel.canvas.document

    @property
    def tree(self):
        return self.document.instance.tree

    @property
    def field(self):
        focused = QApplication.focusWidget()
        return focused if isinstance(focused, NodeField) else None

    def id(self, path):
        node_id = self.tree.find(path.split("/") if path else ())
        assert node_id is not None, f"there is no node {path}"
        return node_id

    def branches(self, path):
        """As "name probability" in order."""
        nodes = [self.tree[child] for child in self.tree.children(self.id(path))]
        return [f"{node.name} {number_text(node.probability)}" for node in nodes]

    def selected(self):
        return {"/".join(self.tree.path(node_id)) for node_id in self.document.selection}

    def placed(self, path):
        return self.canvas.placing.nodes[self.id(path)]

    def in_view(self, path):
        placed, viewpoint = self.canvas.placing.nodes.get(self.id(path)), self.canvas.viewpoint
        if placed is None or not placed.labelled:
            return False
        box = placed.box
        across = box.left() >= 0 and box.right() <= viewpoint.width
        return across and box.top() >= 24 and box.bottom() <= viewpoint.height

    def at(self, path, part="name"):
        placing, placed = self.canvas.placing, self.placed(path)
        line = placing.name_box(placed)
        point = {
            "name": QPointF(line.left() + 15, line.center().y()),
            "middle": placed.box.center(),
            "demand": placing.figure_box(line, placed.period, "demand").center(),
            "probability": placing.probability_box(placed).center(),
            "above": QPointF(line.left() + 15, placed.box.top()),
            "below": QPointF(line.left() + 15, placed.box.bottom() - 1),
            "add": placing.add_handle(placed).center(),
            "fold": placing.fold_handle(placed).center(),
        }[part]
        return (point * self.canvas.viewpoint.magnification).toPoint()

    def click(self, where, modifiers=PLAIN, button=LEFT):
        QTest.mouseClick(self._window, button, modifiers, self._spot(where))

    def double_click(self, where):
        QTest.mouseDClick(self._window, LEFT, PLAIN, self._spot(where))

    def point(self, where):
        QTest.mouseMove(self._window, self._spot(where))

    def hold(self, where, modifiers=PLAIN, button=LEFT):
        QTest.mousePress(self._window, button, modifiers, self._spot(where))

    def let_go(self, where, modifiers=PLAIN, button=LEFT):
        QTest.mouseRelease(self._window, button, modifiers, self._spot(where))

    def drag(self, start, end, modifiers=PLAIN, button=LEFT):
        self.hold(start, modifiers, button)
        self.point(end)
        self.canvas.viewport().repaint()
        self.let_go(end, modifiers, button)

    def wheel(self, where, notches, modifiers=PLAIN):
        viewport = self.canvas.viewport()
        spots = QPointF(where), QPointF(viewport.mapToGlobal(where))
        turn = QPoint(), QPoint(0, 120 * notches)
        phase = Qt.ScrollPhase.NoScrollPhase
        event = QWheelEvent(*spots, *turn, Qt.MouseButton.NoButton, modifiers, phase, False)
        QApplication.sendEvent(viewport, event)

    def press(self, *keys):
        for each in keys:
            QTest.keySequence(self._window, QKeySequence(each))

    def type(self, text):
        """A tab is Tab and a new line is Enter."""
        for letter in text:
            key = {"\t": Qt.Key.Key_Tab, "\n": Qt.Key.Key_Return}.get(letter, letter)
            QTest.keyClick(QApplication.focusWidget(), key)

    def show_plan(self, plan):
        document = self.document
        document.show_result(Result(document.instance.copy(), plan, (), document.revision))

    def texts(self, widget=None):
        """Every text that a repaint writes, with its box."""
        written, write = [], Pens.write

        def note(pens, box, text, *style):
            written.append((text, type(box)(box)))
            write(pens, box, text, *style)

        Pens.write = note
        try:
            (widget or self.canvas.viewport()).grab()
        finally:
            Pens.write = write
        return written

    def texts_on(self, path):
        box = self.placed(path).box
        return {text for text, place in self.texts() if box.contains(place.center())}

    def texts_beside(self, path):
        box = self.placed(path).box
        level = [each for each in self.texts() if abs(each[1].center().y() - box.center().y()) < 2]
        return [text for text, place in level if place.left() > box.right()]

    def colour_at(self, point):
        return self.canvas.viewport().grab().toImage().pixelColor(point).name()

    @property
    def _window(self):
        return self.panel.window().windowHandle()

    def _spot(self, where):
        point = self.at(where) if isinstance(where, str) else where
        return self.canvas.viewport().mapTo(self.panel.window(), point)

"""The Tree menu's ways of entering many figures at once."""

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QDialog, QWidget

from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.widgets.actions import MenuAction
from fuelplan_gui.desktop.widgets.fields import finish_typing
from fuelplan_gui.instance.problems import Place
from fuelplan_gui.instance.tree import ROOT
from fuelplan_gui.language import _


def tree_entries(document: Document, parent: QWidget) -> list[QAction]:
    def new_tree() -> None:
        from fuelplan_gui.desktop.editors.nodes.new_tree_dialog import NewTreeDialog

        finish_typing()
        if _run(NewTreeDialog(document, parent)):
            document.reveal_requested.emit(Place("node", ROOT))

    def change() -> None:
        from fuelplan_gui.desktop.editors.nodes.adjust_dialog import AdjustDialog

        finish_typing()
        _run(AdjustDialog(document, parent))

    def has_nodes() -> bool:
        return len(document.selection) > (ROOT in document.selection)

    adjusting = MenuAction(
        parent,
        "change-parameter",
        _("Change a &Parameter…"),
        change,
        shortcuts=["Ctrl+M"],
        tip=_("Change one parameter at all the selected nodes."),
        enabled=has_nodes,
    )
    building = MenuAction(
        parent,
        "new-tree",
        _("New &Tree…"),
        new_tree,
        shortcuts=["Ctrl+T"],
        icon="tree",
        tip=_("Build a whole tree from each period's outcomes."),
    )
    return [building, adjusting]


def _run(dialog: QDialog) -> bool:
    accepted = dialog.exec()
    dialog.deleteLater()
    return bool(accepted)

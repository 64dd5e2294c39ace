"""The Analysis menu. What its entries open is imported when first chosen, for a quick start."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QInputDialog, QWidget

from fuelplan_gui.analysis.todays_choices import on_offer_today, possible_pins
from fuelplan_gui.desktop.analyses.panel import AnalysisPanel
from fuelplan_gui.desktop.preferences import preference, set_preference
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.widgets.actions import Menu, MenuAction
from fuelplan_gui.instance.edits.steps import Change
from fuelplan_gui.language import _


def analysis_menu(
    document: Document, parent: QWidget, panel: AnalysisPanel, has_study: Callable[[], bool]
) -> Menu:
    analyses = _Analyses(document, parent)

    def page(name: str, text: str, tip: str) -> MenuAction:
        return MenuAction(
            parent, name, text, partial(panel.open_page, name), tip=tip, enabled=has_study
        )

    return Menu(
        _("&Analysis"),
        [
            page("outlook", _("Outloo&k…"), _("Risk, cash and what-ifs, over the coming year")),
            page("offers", _("&Offers…"), _("Which offer to order today, and at what price")),
            MenuAction(
                parent,
                "unpin",
                _("&Unpin All Orders"),
                lambda: document.set_pins(()),
                enabled=lambda: document.pins,
            ),
            None,
            page("sweep", _("&Sensitivity…"), _("What matters most, and how much")),
            page("record", _("Re&cord…"), _("What was foreseen, what happened and what it cost")),
            page(
                "replay", _("Repla&y…"), _("What this way of planning would have cost in the past")
            ),
            None,
            MenuAction(
                parent,
                "cluster",
                _("Use a C&luster…"),
                analyses.choose_cluster,
                checked=lambda: preference("scheduler"),
            ),
        ],
    )


class _Analyses(QObject):
    def __init__(self, document: Document, owner: QWidget) -> None:
        super().__init__(owner)
        self._document, self._owner = document, owner
        document.edited.connect(self._drop_lost_pins)

    def choose_cluster(self) -> None:
        label = _("The address of a Dask scheduler, such as tcp://HOST:8786.\n"
                  "Leave it empty to run the analyses on this computer.")  # fmt: skip
        address, accepted = QInputDialog.getText(
            self._owner, _("Use a Cluster"), label, text=preference("scheduler")
        )
        if accepted:
            set_preference("scheduler", address.strip())

    def _drop_lost_pins(self, change: Change) -> None:
        """A pin on a cargo or a size that is gone would make every solve fail."""
        document = self._document
        if document.pins and change.fields & {"cargoes", "periods"}:
            offered = on_offer_today(document.instance)
            possible = {pin for cargo in offered for pin in possible_pins(cargo)}
            if not possible.issuperset(document.pins):
                document.set_pins(pin for pin in document.pins if pin in possible)
                document.said.emit(_("A pin was removed: that order is no longer on offer today."))

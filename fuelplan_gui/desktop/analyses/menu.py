"""The Analysis menu. What its entries open is imported when first chosen, for a quick start."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from fuelplan_gui.analysis.todays_choices import on_offer_today, possible_pins
from fuelplan_gui.desktop.analyses.panel import AnalysisPanel
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.widgets.actions import Menu, MenuAction
from fuelplan_gui.instance.edits.steps import Change
from fuelplan_gui.language import _


def analysis_menu(
    document: Document, parent: QWidget, panel: AnalysisPanel, has_study: Callable[[], bool]
) -> Menu:
    _PinKeeper(document, parent)

    def page(name: str, text: str, tip: str) -> MenuAction:
        return MenuAction(
            parent, name, text, partial(panel.open_page, name), tip=tip, enabled=has_study
        )

    return Menu(
        _("&Analysis"),
        [
            page("outlook", _("Outloo&k…"), _("Risk, cash and what-ifs, over the coming year")),
            page("offers", _("&Offers…"), _("Which offer to order today, and at what price")),
            page("sweep", _("&Sensitivity…"), _("What matters most, and how much")),
            page("record", _("Re&cord…"), _("What was foreseen, what happened and what it cost")),
            page(
                "replay", _("Repla&y…"), _("What this way of planning would have cost in the past")
            ),
        ],
    )


class _PinKeeper(QObject):
    def __init__(self, document: Document, owner: QWidget) -> None:
        super().__init__(owner)
        self._document = document
        document.edited.connect(self._drop_lost_pins)

    def _drop_lost_pins(self, change: Change) -> None:
        """Remove the pins on cargoes or sizes that are gone, which would make every solve fail."""
        document = self._document
        if document.pins and change.fields & {"cargoes", "periods"}:
            offered = on_offer_today(document.instance)
            possible = {pin for cargo in offered for pin in possible_pins(cargo)}
            if not possible.issuperset(document.pins):
                document.set_pins(pin for pin in document.pins if pin in possible)
                document.said.emit(_("A pin was removed: that order is no longer on offer today."))

"""Asking where a report goes and what it holds, and writing it."""

import threading
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QLocale, Qt
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QDialog,
    QProgressDialog,
    QVBoxLayout,
    QWidget,
)

from fuelplan_gui.desktop.preferences import solve_options
from fuelplan_gui.desktop.results.balance import chosen_node
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.study.document_files import file_stem
from fuelplan_gui.desktop.study.last_replay import current_replay
from fuelplan_gui.desktop.study.outlook_work import shared_outlook
from fuelplan_gui.desktop.study.reasoning import Explanation, current_explanation, work_out
from fuelplan_gui.desktop.study.result import Result
from fuelplan_gui.desktop.widgets.controls import dialog_buttons
from fuelplan_gui.desktop.widgets.file_dialogs import choose_target_and_kind
from fuelplan_gui.desktop.widgets.plain_text import plain_label
from fuelplan_gui.desktop.widgets.tasks import wait_for
from fuelplan_gui.formats.safe_writing import write_file
from fuelplan_gui.formats.tables.csv_writing import COMMAS, SEMICOLONS, style_for
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import N_, _
from fuelplan_gui.reports.contents import Report, ReportedAnalysis
from fuelplan_gui.reports.writing import KINDS, make_report

_CSV_KINDS = {
    COMMAS: N_("CSV with commas and decimal points"),
    SEMICOLONS: N_("CSV with semicolons and decimal commas"),
}


class _Stopped(Exception):
    """The planner gave up waiting for the report."""


def write_report(
    document: Document, parent: QWidget, suffix: str, analyses: Sequence[ReportedAnalysis]
) -> None:
    stem = document.path.stem if document.path else ""
    # The word keeps it apart from the instance's own workbook.
    suggested = " ".join([file_stem(document), _("report") + suffix])
    # The CSV that this user's spreadsheet opens in columns comes first.
    own = style_for(QLocale.system().decimalPoint())
    styles = sorted(_CSV_KINDS, key=lambda style: style != own)
    kinds = {
        ".csv": [_CSV_KINDS[style] for style in styles],
        ".pdf": [KINDS[suffix], N_("PDF document with the appendix")],
    }.get(suffix, [KINDS[suffix]])
    filters = [(f"*{suffix}", _(kind)) for kind in kinds]
    target = document.path.absolute().with_name(suggested) if document.path else suggested
    chosen = choose_target_and_kind(parent, _("Write Report"), filters, target)
    if chosen is None:
        return
    path, style = chosen[0], styles[chosen[1]]
    result = document.result
    if result is None or document.out_of_date:
        raise InputError(_("The plan is not for the study as it now stands. Solve it again."))
    instance = replace(result.instance, dismissed_cautions=document.instance.dismissed_cautions)
    plan, chosen_scenario = replace(result.plan, pins=result.pins), chosen_node(document, result)
    report: Report | None = Report(
        instance, plan, stem, analyses=analyses, chosen=chosen_scenario, appendix=chosen[1] == 1
    )
    if report and suffix == ".pdf":
        report = _with_analyses(report, document, parent, analyses)
    elif report:
        report = replace(report, replay=current_replay(document))
    why = _explanation(document, parent, result) if report and suffix != ".csv" else Explanation({})
    if report is None or why is None:
        return
    shared = shared_outlook(document, start=True) if suffix != ".csv" else None
    if shared and not wait_for(parent, _("Write Report"), shared.ended.wait):
        return
    outlook = shared.finished if shared else None
    report = replace(report, reasons=why.reasons, margins=why.margins or (), outlook=outlook)
    if suffix == ".pdf":
        data = _make_pdf(report, parent)
    else:
        data = wait_for(
            parent, _("Write Report"), partial(make_report, report, suffix, style=style)
        )
    if data:
        write_file(path, data)
        document.said.emit(_("The report was written to {path}.").format(path=path))


def _with_analyses(
    report: Report, document: Document, parent: QWidget, found: Sequence[ReportedAnalysis]
) -> Report | None:
    replay = current_replay(document)
    titles = [each.title for each in found] + ([_("Replay")] if replay else [])
    wanted = _choose_analyses(parent, titles)
    if wanted is None:
        return None
    analyses = [each for each in found if each.title in wanted]
    return replace(report, analyses=analyses, replay=replay if _("Replay") in wanted else None)


def _explanation(document: Document, parent: QWidget, result: Result) -> Explanation | None:
    """Wait for the explanation, if it is not complete. None means that the planner gave up."""
    if (found := current_explanation(document)).margins is not None:
        return found
    stop = threading.Event()
    try:
        return wait_for(parent, _("Write Report"), partial(work_out, result, solve_options(), stop))
    finally:
        stop.set()


def _make_pdf(report: Report, parent: QWidget) -> bytes | None:
    progress = QProgressDialog(_("Writing the report…"), _("Stop"), 0, 0, parent)
    progress.setWindowTitle(_("Write Report"))
    progress.setWindowModality(Qt.WindowModality.WindowModal)

    # Matplotlib's settings are shared, so the pages are made here and not in another thread.
    def on_page(number: int) -> None:
        progress.setLabelText(_("Writing the report: page {number}…").format(number=number))
        progress.show()
        QApplication.processEvents()
        if progress.wasCanceled():
            raise _Stopped

    QApplication.setOverrideCursor(Qt.CursorShape.BusyCursor)
    try:
        return make_report(report, ".pdf", on_page)
    except _Stopped:
        return None
    finally:
        QApplication.restoreOverrideCursor()
        progress.reset()
        progress.deleteLater()


def _choose_analyses(parent: QWidget, titles: Sequence[str]) -> list[str] | None:
    """Ask which analyses go into the PDF, if there are any.

    The answer is None if the planner cancels.
    """
    if not titles:
        return []
    dialog = QDialog(parent)
    dialog.setWindowTitle(_("Write Report"))
    layout = QVBoxLayout(dialog)
    layout.addWidget(plain_label(_("Include these analyses, which are up to date:")))
    boxes = {title: QCheckBox(title) for title in titles}
    for box in boxes.values():
        box.setChecked(True)
        layout.addWidget(box)
    layout.addWidget(dialog_buttons(dialog, _("Write Report"))[0])
    accepted = dialog.exec()
    dialog.deleteLater()
    return [title for title, box in boxes.items() if box.isChecked()] if accepted else None

"""Writing a report, of the kind that the file's suffix asks for."""

import threading
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from fuelplan_gui.analysis.emergency_margin import other_margins
from fuelplan_gui.analysis.offers import Ranking
from fuelplan_gui.analysis.order_reasons import find_reasons
from fuelplan_gui.formats.safe_writing import write_file
from fuelplan_gui.formats.tables.csv_writing import COMMAS, CsvStyle
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import N_, _
from fuelplan_gui.reports.contents import Report, ReportedAnalysis
from fuelplan_gui.solving.child.process import SolverProcess
from fuelplan_gui.solving.options import SolveOptions
from fuelplan_gui.solving.plan import Plan
from fuelplan_gui.wording.verdict import assurance

KINDS = {".pdf": N_("PDF document"), ".xlsx": N_("Excel workbook"), ".csv": N_("CSV table")}


def refuse_no_plan(instance: Instance, plan: Plan) -> None:
    if not plan.nodes:
        raise InputError(_("There is no plan to report.") + " " + assurance(instance, plan))


def refuse_unknown_kind(path: Path) -> None:
    if path.suffix.lower() not in KINDS:
        message = _("{name}: a report is written as .pdf, .xlsx or .csv.")
        raise InputError(message.format(name=path.name))


def refuse_offers_unless_pdf(path: Path) -> None:
    if path.suffix.lower() != ".pdf":
        raise InputError(_("Only a PDF report can carry the ranked offers."))


def with_award(report: Report, ranking: Ranking) -> Report:
    return replace(report, analyses=[ReportedAnalysis(_("Offers"), ranking=ranking)])


def with_reasons(
    report: Report, path: Path, options: SolveOptions, process: SolverProcess
) -> Report:
    """They take a solve for each of today's orders. A CSV has no place for them."""
    refuse_unknown_kind(path)
    if path.suffix.lower() == ".csv":
        return report
    instance, plan = report.instance, report.plan
    reasons = dict(find_reasons(instance, plan, options, process))
    return replace(report, reasons=reasons, margins=other_margins(instance, plan, options, process))


def with_outlook(report: Report, path: Path, options: SolveOptions) -> Report:
    """Add the outlook, where the study has futures beyond its tree. Raises NoOutlook.

    The options' time limit is for all of it. If that runs out, the report stays as it is.
    """
    from fuelplan_gui.batches.batch import Batch
    from fuelplan_gui.playing.outlook import outlook
    from fuelplan_gui.playing.question import OutlookQuestion
    from fuelplan_gui.playing.sources import model_of

    study, plan, limit = report.instance, report.plan, options.time_limit
    if path.suffix.lower() == ".csv" or model_of(study) is None:
        return report
    stop = threading.Event()
    timer = threading.Timer(max(0, limit or 0), stop.set)
    if limit is not None:
        timer.start()
    try:
        with Batch(replace(options, time_limit=None), stop=stop) as batch:
            found = outlook(study, OutlookQuestion(), batch, plan, plan.pins)
    finally:
        timer.cancel()
    return replace(report, outlook=found) if found and found.finished else report


def save_report(report: Report, path: Path, style: CsvStyle = COMMAS) -> None:
    """Write a report without checking its plan, for callers that know the plan to be current."""
    refuse_unknown_kind(path)
    write_file(path, make_report(report, path.suffix.lower(), style=style))


def make_report(
    report: Report,
    suffix: str,
    on_page: Callable[[int], object] = lambda _number: None,
    style: CsvStyle = COMMAS,
) -> bytes:
    refuse_no_plan(report.instance, report.plan)
    if suffix == ".pdf":
        from fuelplan_gui.reports.pdf import to_pdf

        return to_pdf(report, on_page)
    from fuelplan_gui.reports.spreadsheets import to_csv, to_xlsx

    return to_xlsx(report) if suffix == ".xlsx" else to_csv(report, style)

"""A finding's shape, and the one way of showing a figure that may be missing or unproved."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass

from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.language import _, show_money, show_percent, show_sum
from fuelplan_gui.solving.options import FINE_GAP
from fuelplan_gui.solving.plan import Plan

UNPROVED_MARK = " *"


@dataclass(frozen=True)
class Section:
    """The first of `rows` has the headings. Columns after `text_columns` hold figures."""

    title: str
    sentences: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()
    text_columns: int = 1
    # Those of `rows` that describe the best plan.
    best_rows: Collection[int] = ()

    def footnote(self) -> str:
        cells = (cell for row in self.rows for cell in row)
        if any(cell.endswith(UNPROVED_MARK) for cell in cells):
            return _("* Not proved: it rests on a solve that was stopped or ran out of time.")
        return ""


def money(instance: Instance, amount: float) -> str:
    return show_sum(amount, instance.currency)


def cost_label(instance: Instance) -> str:
    return _("Risk-weighted cost") if instance.weighs_risk else _("Expected cost")


def risk_set_aside_text(instance: Instance) -> str:
    if instance.short_penalty:
        return _(
            "This analysis uses expected cost alone, and sets aside the risk term and any price on "
            "running short. Its best plan may therefore differ from yours."
        )
    return _(
        "This analysis uses expected cost alone, and sets the risk term aside. "
        "Its best plan may therefore differ from yours."
    )


def marked(text: str, *plans: Plan) -> str:
    return text + UNPROVED_MARK if any(plan.status == "feasible" for plan in plans) else text


def show_cost(plan: Plan) -> str:
    if plan.objective is not None:
        return marked(show_money(plan.objective), plan)
    return _("no plan exists") if plan.status == "infeasible" else _("not solved")


def show_signed(amount: float, show: Callable[[float], str] = show_money) -> str:
    return f"+{show(amount)}" if amount > 0 else show(amount)


def show_change(change: float | None, *plans: Plan) -> str:
    return "" if change is None else marked(show_signed(change), *plans)


def caveat(sentence: str, proved: bool) -> str:
    return sentence if proved else sentence + " " + _("This is not proved.")


def unsolved_note(plans: Iterable[Plan]) -> list[str]:
    statuses = [plan.status for plan in plans]
    if "no-plan" not in statuses:
        return []
    message = _("Not solved: {count} of {total}. They were stopped, failed or ran out of time.")
    return [message.format(count=statuses.count("no-plan"), total=len(statuses))]


def gap_note(gap: float) -> list[str]:
    if gap <= FINE_GAP:
        return []
    message = _(
        "Each cost may be up to {gap} above the best, so small differences may not be real."
    )
    return [message.format(gap=show_percent(gap, 4))]

"""The cargo grid's columns, and what each shows of a cargo."""

from collections.abc import Callable
from dataclasses import dataclass

from fuelplan_gui.desktop.grids.grid_model import ShownCell
from fuelplan_gui.desktop.widgets.controls import unit_text
from fuelplan_gui.desktop.widgets.entries import show_range, show_sizes, show_tolerance
from fuelplan_gui.formats.tables.durations import Duration
from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.edits.cargo_edits import Commitment, commitment_of
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.parameters import UnitKind
from fuelplan_gui.instance.prices import prices_without_terms
from fuelplan_gui.instance.quantity import show_exact
from fuelplan_gui.language import N_, _, show_date
from fuelplan_gui.wording.offers import repetition

DIRECTIONS = {"import": N_("import"), "export": N_("export")}
STATUSES: dict[Commitment, str] = {
    "optional": N_("Optional"),
    "required": N_("Required"),
    "committed": N_("Committed"),
}
_WORDY = ("id", "period", "direction", "status", "every", "last-period", "supplier", "arrives")


@dataclass(frozen=True)
class CargoColumn:
    """One column of the cargo grid.

    `title` and `tip` are in English. A column with `used` shows only once a cargo has that term.
    `key` is that of the same column in an imported table, where there is one.
    """

    key: str
    title: str
    tip: str
    unit: UnitKind | None = None
    used: Callable[[Cargo], object] | None = None

    @property
    def numeric(self) -> bool:
        return self.key not in _WORDY

    def heading(self, instance: Instance) -> str:
        unit = unit_text(instance, self.unit) if self.unit else ""
        if self.key in ("lead-time", "delay-periods", "notice"):
            steps = {"month": _("months"), "week": _("weeks")}
            unit = steps[instance.calendar.step] if instance.calendar else _("periods")
        return f"{_(self.title)}\n{unit}".strip()


# The first four come in the order in which offers are usually listed, to take a bare paste.
# fmt: off
COLUMNS = {column.key: column for column in (
    CargoColumn("id", N_("Cargo"), N_("Rules and terms follow a change of name.")),
    CargoColumn("period", N_("Due"),
           N_("A month, a date or a period's number. For a window or a standing offer, its "
              "first.")),
    CargoColumn("sizes", N_("Volume"),
           N_("The sizes on offer, such as 20; 30, or the volume that is committed."), "volume"),
    CargoColumn("price", N_("Price"),
           N_("Paid for each unit imported, or earned on each exported."), "price"),
    CargoColumn("premium", N_("Premium"),
           N_("Instead of a price: the price index where it is due, plus this. It may be "
              "negative."), "price", lambda cargo: cargo.premium is not None),
    CargoColumn("supplier", N_("Supplier"), N_("Who offers it. This does not affect the plan."),
           used=lambda cargo: cargo.supplier),
    CargoColumn("arrives", N_("Arrives"),
           N_("The day when it is expected, such as the first of its laycan. Deadlines in days "
              "count back from it."), used=lambda cargo: cargo.arrives),
    CargoColumn("direction", N_("Direction"),
           N_("An import is bought and adds to the stock. An export is sold and takes from it.")),
    CargoColumn("status", N_("Status"),
           N_("Optional: at most one size is ordered. Required: exactly one size is ordered. "
              "Committed: it is ordered already.")),
    CargoColumn("cancel-cost", N_("Cancel cost"),
           N_("Paid for each unit cancelled; it may be 0. Empty means that it cannot be "
              "cancelled."), "price"),
    CargoColumn("delay-periods", N_("Delay by"),
           N_("By how many periods it may be delayed, such as 1; 2.")),
    CargoColumn("every", N_("Repeats"),
           N_("A standing offer is one row for a cargo that comes round again."),
           used=lambda cargo: cargo.standing),
    CargoColumn("ships", N_("Ships"),
           N_("For a standing offer: how many equal ships it has each time. Empty means one."),
           used=lambda cargo: cargo.ships != 1),
    CargoColumn("last-period", N_("Until"),
           N_("The end of a delivery window, in which the order also picks the period, or of a "
              "standing offer."), used=lambda cargo: cargo.last_period is not None),
    CargoColumn("lead-time", N_("Lead time"),
           N_("How many periods before it is due the order is placed, or a time such as 45 days. "
              "Empty means today.")),
    CargoColumn("delay-cost", N_("Delay cost"),
           N_("Cost of each unit delayed: one figure, or one for each length."), "price",
           lambda cargo: cargo.delays),
    CargoColumn("notice", N_("Notice"),
           N_("How many periods before it is due a cancellation or a delay must be decided, or a "
              "time such as 30 days."),
           used=lambda cargo: cargo.notice or cargo.notice_days is not None or cargo.cancel
           or cargo.delays),
    CargoColumn("cancel-fee", N_("Cancellation fee"), N_("Paid once for cancelling."), "money",
           lambda cargo: cargo.cancel and cargo.cancel.fee),
    CargoColumn("delay-fee", N_("Delay fee"),
           N_("A flat charge for delaying: one figure, or one for each length."), "money",
           lambda cargo: any(delay.fee for delay in cargo.delays)),
    CargoColumn("fee", N_("Freight fee"),
           N_("For freight and port. Paid once, on exports too, unless it is cancelled."), "money",
           lambda cargo: cargo.fee),
    CargoColumn("tolerance", N_("Tolerance"),
           N_("How much larger or smaller than its size it may be, such as 5%, if it moves on "
              "time."), used=lambda cargo: cargo.tolerance),
)}
# fmt: on


def cell_of(instance: Instance, cargo: Cargo, key: str) -> ShownCell:
    """Give a cell's text and look.

    What can be cancelled or delayed is tinted, and what is committed is bold.
    """
    text = text_of(instance, cargo, key)
    return ShownCell(
        text,
        COLUMNS[key].numeric,
        marked=bool(text) and key in ("cancel-cost", "delay-periods"),
        placeholder="" if text else _placeholder(instance, cargo, key),
        bold=cargo.committed and key == "status",
    )


def text_of(instance: Instance, cargo: Cargo, key: str) -> str:
    match key:
        case "id":
            return cargo.id
        case "supplier":
            return cargo.supplier
        case "arrives":
            return show_date(cargo.arrives) if cargo.arrives else ""
        case "lead-time" if cargo.lead_days is not None:
            return str(Duration(cargo.lead_days, "day"))
        case "notice" if cargo.notice_days is not None:
            return str(Duration(cargo.notice_days, "day"))
        case "period":
            return instance.period_name(cargo.period)
        case "last-period":
            return "" if cargo.last_period is None else instance.period_name(cargo.last_period)
        case "sizes":
            # A faulty file may give both.
            return show_sizes(cargo.volumes + cargo.sizes * cargo.committed)
        case "direction":
            return _(DIRECTIONS[cargo.direction]).capitalize()
        case "status":
            return _(STATUSES[commitment_of(cargo)])
        case "every":
            return repetition(instance, cargo.every)
        case "tolerance":
            return show_tolerance(cargo.tolerance) if cargo.tolerance else ""
        case "delay-periods" | "delay-cost" | "delay-fee":
            figures = tuple(getattr(delay, key.removeprefix("delay-")) for delay in cargo.delays)
            alike = len(set(figures)) == 1 and key != "delay-periods"
            return show_sizes(figures[:1] if alike else figures)
    figure = _figure(cargo, key)
    return "" if figure is None else show_exact(figure)


def _figure(cargo: Cargo, key: str) -> float | None:
    changeable = cargo.notice or cargo.cancel or cargo.delays
    return {
        "price": cargo.price if cargo.premium is None or cargo.price else None,
        "premium": cargo.premium,
        "lead-time": cargo.lead_time,
        "cancel-cost": cargo.cancel.cost if cargo.cancel else None,
        "cancel-fee": cargo.cancel.fee or None if cargo.cancel else None,
        "notice": cargo.notice if changeable else None,
        "fee": cargo.fee or None,
        "ships": cargo.ships if cargo.standing or cargo.ships != 1 else None,
    }[key]


def _placeholder(instance: Instance, cargo: Cargo, key: str) -> str:
    """Say what an empty cell means."""
    if key in ("cancel-cost", "delay-periods"):
        return _("no")
    if key == "lead-time" and not cargo.committed:
        return _("order today")
    if key == "last-period" and cargo.standing:
        return _("no end")
    return _indexed_prices(instance, cargo) if key == "price" else ""


def _indexed_prices(instance: Instance, cargo: Cargo) -> str:
    dues = cargo.offer_periods(instance.horizon) if cargo.standing else cargo.due_periods
    levels = enumerate(instance.tree.levels())
    nodes = (each for period, level in levels if period in dues for each in level)
    prices = prices_without_terms(instance, cargo, nodes)
    return show_range(min(prices), max(prices)) if prices else ""

"""The record in words and tables, for the window, the command and the reports alike."""

import math
from collections.abc import Sequence

from fuelplan_gui.analysis.budget import Variance, variance_of, year_so_far
from fuelplan_gui.analysis.record_review import FEWEST_FOR_A_LEAN, forecast_errors, supplier_totals
from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.record import RecordedCargo, RecordedPeriod
from fuelplan_gui.instance.rules import Rule
from fuelplan_gui.language import (
    N_,
    _,
    ngettext,
    show_amount,
    show_list,
    show_money,
    show_number,
    show_percent,
    show_sum,
    with_unit,
)
from fuelplan_gui.next_month.corrections import Consequences
from fuelplan_gui.wording.figures import periods_text
from fuelplan_gui.wording.findings.section import Section, show_signed

_MOST_RULES_NAMED = 5
# A budget's prices are rounded, which can leave this share of its cash unexplained.
_ROUNDING = 1e-5
_STATUSES = {
    "ordered": N_("Ordered"),
    "delivered": N_("Delivered"),
    "cancelled": N_("Cancelled"),
    "delayed": N_("Delayed"),
}


def no_record_text() -> str:
    return _("The study has no record yet. Each step to the next period adds what was foreseen, "
             "what happened and what it cost.")  # fmt: skip


def period_names(study: Instance) -> list[str]:
    """The name of each period of the record."""
    step = study.calendar.step if study.calendar else "month"
    return [
        each.label
        or (Calendar(each.start, step).name(1) if each.start else "")
        or _("Past period {number}").format(number=number)
        for number, each in enumerate(study.record.periods, start=1)
    ]


def rounded_volume(volume: float) -> str:
    return show_number(volume, volume_decimals(volume))


def volume_decimals(volume: float) -> int:
    """A forecast's decimals mean little, and nothing once it runs to thousands."""
    return 0 if abs(volume) >= 1000 else 1 if abs(volume) >= 10 else 3


def lead_sentence(study: Instance) -> str:
    periods = study.record.periods
    if not periods:
        return no_record_text()
    demand = math.fsum(each.demand for each in periods)
    foreseen = math.fsum(each.forecast_mean for each in periods)
    figures = {
        "span": periods_text(study, len(periods)),
        "demand": f"{rounded_volume(demand)} {study.volume_unit}".rstrip(),
        "foreseen": rounded_volume(foreseen),
        "cash": show_sum(math.fsum(each.cash for each in periods), study.currency),
    }
    if any(each.planned_cash is None for each in periods):
        message = _("In {span}, thermal demand was {demand} against {foreseen} foreseen, and "
                    "{cash} was spent.")  # fmt: skip
        return message.format(**figures)
    planned = show_sum(math.fsum(each.planned_cash or 0.0 for each in periods), study.currency)
    message = _("In {span}, thermal demand was {demand} against {foreseen} foreseen, and {cash} "
                "was spent against {planned} planned.")  # fmt: skip
    return message.format(**figures, planned=planned)


def forecast_sentence(study: Instance) -> str:
    periods = study.record.periods
    errors = forecast_errors(periods)
    outside = _("Demand never fell outside the tree.")
    if errors.above or errors.below:
        outside = _("Demand fell outside the tree in {count} of {total}: {above} above its highest "
                    "outcome, and {below} below its lowest.")  # fmt: skip
    if errors.leans is None:
        lean = _("It takes {fewest} periods to tell whether the forecast leans high or low.")
    elif not errors.leans:
        lean = _("The forecast shows no lean, high or low, beyond what chance would give.")
    elif errors.mean_error > 0:
        lean = _("The forecast leans low, by {volume} a period ({share} of demand).")
    else:
        lean = _("The forecast leans high, by {volume} a period ({share} of demand).")
    error = abs(errors.mean_error)
    return f"{outside} {lean}".format(
        count=errors.above + errors.below,
        total=periods_text(study, len(periods)),
        above=errors.above,
        below=errors.below,
        fewest=FEWEST_FOR_A_LEAN,
        volume=f"{rounded_volume(error)} {study.volume_unit}".rstrip(),
        share=show_percent(error / errors.mean_demand, 0) if errors.mean_demand else "–",
    )


def budget_sentence(study: Instance) -> str:
    """The text is empty if no period of the year so far had a budget."""
    if not (found := year_so_far(study.record.periods)):
        return ""
    total = found[0]

    def signed(amount: float) -> str:
        return show_signed(round(amount, 2), lambda each: show_sum(each, study.currency))

    over = _("{span}: {amount} over the budget.")
    under = _("{span}: {amount} under the budget.")
    split = _("Volume accounts for {volume}, price for {price}, and other costs for {rest}.")
    if abs(total.rest) < _ROUNDING * total.budget_cash:
        split = _("Volume accounts for {volume}, and price for {price}.")
    if any(each.budget and "emergency-price" in each.in_force for each in study.record.periods):
        split += " " + _("Both volume and price include emergency fuel.")
    return f"{over if total.difference > 0 else under} {split}".format(
        span=_so_far_name(study, found[1]),
        amount=show_sum(round(abs(total.difference), 2), study.currency),
        volume=signed(total.by_volume),
        price=signed(total.by_price),
        rest=signed(total.rest),
    )


def further_sentences(study: Instance) -> list[str]:
    """Give the sentences that follow the lead sentence."""
    if not study.record.periods:
        return []
    return [text for text in (forecast_sentence(study), budget_sentence(study)) if text]


def record_sections(study: Instance) -> list[Section]:
    if not study.record.periods:
        return []
    parts = periods_section, budget_section, suppliers_section, cargoes_section
    return [section for part in parts if len((section := part(study)).rows) > 1]


def periods_section(study: Instance) -> Section:
    rows = [
        [
            _("Period"),
            _("Thermal demand"),
            _("Foreseen"),
            _("The tree's range"),
            _("Closing stock"),
            _("Planned stock"),
            _("Emergency fuel"),
            with_unit(_("Cash"), study.currency),
            _("Planned cash"),
        ]
    ]
    for name, each in zip(period_names(study), study.record.periods, strict=True):
        demands = rounded_volume(each.demand), rounded_volume(each.forecast_mean), range_text(each)
        planned_stock = "–" if each.planned_stock is None else rounded_volume(each.planned_stock)
        stocks = rounded_volume(each.stock), planned_stock, rounded_volume(each.emergency)
        planned_cash = "–" if each.planned_cash is None else show_money(each.planned_cash)
        rows.append([name, *demands, *stocks, show_money(each.cash), planned_cash])
    return Section(_("Period by period"), rows=rows)


def range_text(period: RecordedPeriod) -> str:
    low, high = rounded_volume(period.forecast_low), rounded_volume(period.forecast_high)
    return low if low == high else f"{low} – {high}"


def advised_text(period: RecordedPeriod) -> str:
    orders = [f"{each.cargo}: {show_number(each.volume)}" for each in period.advised]
    return show_list(orders) if orders else _("nothing")


def status_text(cargo: RecordedCargo) -> str:
    if cargo.direction == "export" and cargo.status in ("ordered", "delivered"):
        return _("Sold") if cargo.status == "ordered" else _("Shipped")
    if cargo.due_in and cargo.status != "ordered":
        return _("Notice to cancel") if cargo.status == "cancelled" else _("Notice to delay")
    return _(_STATUSES[cargo.status])


def cargoes_section(study: Instance) -> Section:
    rows = [
        [
            _("Period"),
            _("Cargo"),
            _("Supplier"),
            _("What became of it"),
            _("Volume"),
            _("Price paid"),
            with_unit(_("Cash"), study.currency),
        ]
    ]
    for name, period in zip(period_names(study), study.record.periods, strict=True):
        rows += [
            [
                name,
                each.cargo,
                each.supplier,
                status_text(each),
                show_number(each.volume),
                show_number(each.price, 2),
                show_money(each.booked) if each.booked else "",
            ]
            for each in period.cargoes
        ]
    return Section(_("Cargoes"), rows=rows, text_columns=4)


def suppliers_section(study: Instance) -> Section:
    rows = [
        [
            _("Supplier"),
            _("Delivered"),
            _("Cancelled"),
            _("Delayed"),
            _("Volume"),
            _("Mean price"),
            with_unit(_("Cash"), study.currency),
        ]
    ]
    for each in supplier_totals(study.record.periods):
        name = each.supplier or _("Not named")
        name = _("{supplier}, sales").format(supplier=name) if each.direction == "export" else name
        counts = map(str, (each.delivered, each.cancelled, each.delayed))
        price = _price(each.price)
        rows.append([name, *counts, rounded_volume(each.volume), price, show_money(each.cash)])
    return Section(_("By supplier"), rows=rows)


def budget_headings(study: Instance) -> list[str]:
    """The money comes first, and then the volumes and prices behind it."""
    return [
        *(_("Period"), with_unit(_("Cash"), study.currency), _("Budget cash"), _("Difference")),
        *(_("Due to volume"), _("Due to price"), _("Other costs")),
        *(_("Fuel bought"), _("Budget volume"), _("Mean price"), _("Budget price")),
    ]


def named_variances(study: Instance) -> list[tuple[str, Variance]]:
    """Give each period that had a budget, and then the year so far."""
    periods = study.record.periods
    pairs = zip(period_names(study), map(variance_of, periods), strict=True)
    named = [(name, variance) for name, variance in pairs if variance]
    if so_far := year_so_far(periods):
        named.append((_so_far_name(study, so_far[1]), so_far[0]))
    return named


def budget_section(study: Instance) -> Section:
    rows: list[Sequence[str]] = [budget_headings(study)]
    for name, each in named_variances(study):
        changes = each.difference, each.by_volume, each.by_price, each.rest
        cash = show_money(each.cash), show_money(each.budget_cash)
        split = (show_signed(round(change, 2) + 0.0) for change in changes)
        volumes = rounded_volume(each.volume), rounded_volume(each.budget_volume)
        rows.append([name, *cash, *split, *volumes, _price(each.price), _price(each.budget_price)])
    total = [len(rows) - 1] if year_so_far(study.record.periods) else []
    return Section(_("Against the budget"), rows=rows, best_rows=total)


def consequences_text(study: Instance, following: Consequences) -> str:
    texts = []
    if following.stock is not None:
        old, new = (
            show_amount(x, study.volume_unit) for x in (study.initial_stock, following.stock)
        )
        texts.append(_("Today's stock would go from {old} to {new}.").format(old=old, new=new))
    if following.history:
        texts.append(_("The history would take the corrected value."))
        if study.tree_is_from_recipe():
            texts.append(_("The tree would be built again from it."))
    for was, now in zip(study.rules, following.rules or study.rules, strict=True):
        if now != was:
            message = _('The rule "{old}" would become "{new}".')
            texts.append(message.format(old=was.sentence(), new=now.sentence()))
    return " ".join(texts)


def rules_in_doubt_text(rules: Sequence[Rule]) -> str:
    text = _("If that cargo counted towards one of these rules, what is left to take has changed "
             "too. Correct it on the Rules tab.")  # fmt: skip
    return "\n\n".join([text, *(rule.sentence() for rule in rules[:_MOST_RULES_NAMED])])


def _price(price: float | None) -> str:
    return "–" if price is None else show_number(price, 2)


def _so_far_name(study: Instance, count: int) -> str:
    """It says how many periods count, if some of the year's had no budget."""
    periods = study.record.periods
    last = periods[-1].start
    name = _("{year} so far").format(year=last.year) if last else _("So far")
    own = [each for each in periods if not last or (each.start and each.start.year == last.year)]
    if count == len(own):
        return name
    return ngettext(
        "{span}, {count} budgeted period", "{span}, {count} budgeted periods", count
    ).format(span=name, count=count)

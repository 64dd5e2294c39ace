"""The problems of cargoes and rules."""

from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from statistics import median_low

from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.cargo import Cargo
from fuelplan_gui.instance.cargo_names import cargoes_by_name, later_namesake, no_such_cargo
from fuelplan_gui.instance.checks.inspection import Inspection, period_place
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.limits import MAX_CARGOES, MAX_DAYS, MAX_SHIPS
from fuelplan_gui.instance.prices import sample_price
from fuelplan_gui.instance.problems import Problem
from fuelplan_gui.instance.quantity import show_exact
from fuelplan_gui.instance.rules import Rule
from fuelplan_gui.instance.source import NO_SOURCE
from fuelplan_gui.instance.standing_offers import count_cargoes, dated_names, dated_rule
from fuelplan_gui.language import _, show_date, show_number


def cargo_place(cargo_id: str) -> str:
    return _("cargo {cargo}").format(cargo=cargo_id)


def rule_place(index: int) -> str:
    return _("rule {number}").format(number=index + 1)


def events_of_another_rule() -> str:
    return _('A rule on volume lists what is "delivered", and no other rule does.')


def price_and_premium() -> str:
    return _("Give either a price or a premium over the index, not both.")


def periods_and_days(attribute: str) -> str:
    if attribute == "lead-days":
        return _("Give the lead time either in periods or in days, not both.")
    return _("Give the notice either in periods or in days, not both.")


def ships_need_an_offer() -> str:
    return _("Only a standing offer can have several ships. Make this cargo repeat, or list each "
             "ship as a cargo of its own.")  # fmt: skip


def day_needs_one_period() -> str:
    return _("A day of arrival is for a cargo of one period, not for a window or a standing offer.")


def has_valid_dates(cargo: Cargo, horizon: int) -> bool:
    """Tell whether the cargo is due within the horizon.

    If it is not, that is the problem to report, and not what follows from it.
    """
    return 1 <= cargo.period <= (cargo.last_period or cargo.period) <= horizon


def check_cargo_count(instance: Instance) -> list[Problem]:
    """With too many cargoes, the other checks would take too long to be worth waiting for."""
    found = Inspection("general", 0, str, instance.sources.get("cargoes", NO_SOURCE))
    if (count := count_cargoes(instance)) > MAX_CARGOES:
        message = _("With its standing offers written out, the study has {count} cargoes, and the "
                    "most is {most}. Use fewer offers, ships or periods.")  # fmt: skip
        found.error(
            "cargoes", message.format(count=show_number(count), most=show_number(MAX_CARGOES))
        )
    return found.problems


def check_cargoes(instance: Instance) -> Iterator[Problem]:
    usual_price = _usual(sample_price(instance, cargo) for cargo in instance.cargoes)
    usual_volume = _usual(volume for cargo in instance.cargoes for volume in cargo.volumes)
    ids: set[str] = set()
    offers = dated_names(instance)
    taken = {name: offer for offer, names in offers.items() for name in names}
    for index, cargo in enumerate(instance.cargoes):
        found = Inspection("cargo", index, partial(cargo_place, cargo.id), cargo.source)
        if not cargo.id:
            found.error("id", _("The cargo has no name."))
        elif cargo.id in ids:
            message = _('Two cargoes are named "{cargo}"; each needs a name of its own.')
            found.error("id", message.format(cargo=cargo.id))
        elif cargo.id in taken:
            message = _('"{cargo}" is the name of a cargo of the standing offer {offer}.')
            found.error("id", message.format(cargo=cargo.id, offer=taken[cargo.id]))
        elif offers and (offer := later_namesake(cargo.id, instance)):
            message = _('"{cargo}" is the name of a later cargo of the standing offer {offer}. '
                        "Rename it before the study reaches that period.")  # fmt: skip
            found.warn("id", message.format(cargo=cargo.id, offer=offer.id))
        ids.add(cargo.id)
        _check_price(found, cargo, usual_price)
        _check_tolerance(found, cargo.tolerance)
        _check_volumes(found, cargo, usual_volume)
        if cargo.standing:
            _check_offer(found, cargo, instance)
        elif instance.periods:
            _check_dates(found, cargo, instance.horizon)
        found.not_negative("lead-time", _("The lead time"), cargo.lead_time or 0)
        found.not_negative("notice", _("The notice"), cargo.notice)
        _check_ships(found, cargo)
        _check_days(found, cargo, instance.calendar)
        _check_changes(found, cargo)
        yield from found.problems


def check_rules(instance: Instance) -> Iterator[Problem]:
    cargoes, names = cargoes_by_name(instance), dated_names(instance)
    offers = {cargo.id: cargo for cargo in instance.cargoes if cargo.standing}
    for index, rule in enumerate(instance.rules):
        found = Inspection("rule", index, partial(rule_place, index), rule.source)
        if rule.kind == "total-volume":
            _check_total_volume(found, rule)
        else:
            _check_count(found, rule, dated_rule(rule, names))
        _check_events(
            found, rule, cargoes if rule.kind == "implies" else cargoes | offers, instance
        )
        yield from found.problems


def _usual(figures: Iterable[float]) -> float:
    return median_low([abs(figure) for figure in figures if abs(figure) > 0] or [0.0])


def _check_price(found: Inspection, cargo: Cargo, usual: float) -> None:
    found.price("price", _("The price"), cargo.price)
    found.warn_of_outlier("price", _("The price"), cargo.price, usual)
    if cargo.premium is not None:
        found.finite("premium", _("The premium"), cargo.premium)
        if cargo.price:
            found.error("premium", price_and_premium())
    found.not_negative("fee", _("The fee"), cargo.fee)


def _check_tolerance(found: Inspection, tolerance: float) -> None:
    if not 0 <= tolerance < 1:
        message = _("The tolerance is {value}; expected from 0 to under 1, such as 0.05 or 5%.")
        found.error("tolerance", message.format(value=show_exact(tolerance)))


def _check_volumes(found: Inspection, cargo: Cargo, usual: float) -> None:
    if cargo.committed and cargo.sizes:
        found.error("sizes", _("Give either sizes to choose from or a committed volume, not both."))
    elif not cargo.volumes:
        found.error("sizes", _("Give the sizes to choose from, or a committed volume."))
    attribute, label = ("volume", _("The volume")) if cargo.committed else ("sizes", _("A size"))
    seen: set[float] = set()
    for volume in cargo.volumes:
        if found.positive(attribute, label, volume):
            found.warn_of_outlier(attribute, label, volume, usual)
        if volume in seen:
            message = _("The size {value} is listed twice.")
            found.error(attribute, message.format(value=show_exact(volume)))
        seen.add(volume)
    if cargo.committed:
        window = cargo.last_period is not None and not cargo.standing
        for attribute, given, message in (
            ("required", cargo.required, _("A committed cargo cannot also be required.")),
            ("last-period", window, _("A committed cargo has no window.")),
            ("lead-time", cargo.lead_time is not None, _("A committed cargo has no lead time.")),
            ("lead-days", cargo.lead_days is not None, _("A committed cargo has no lead time.")),
        ):
            if given:
                found.error(attribute, message)


def _check_dates(found: Inspection, cargo: Cargo, horizon: int) -> None:
    if not 1 <= cargo.period <= horizon:
        message = _("It is due in period {period}; expected a period from 1 to {last}.")
        found.error("period", message.format(period=cargo.period, last=horizon))
    elif cargo.last_period is not None and not cargo.period <= cargo.last_period <= horizon:
        message = _("Its window ends in period {period}; expected a period from {first} to {last}.")
        text = message.format(period=cargo.last_period, first=cargo.period, last=horizon)
        found.error("last-period", text)
    elif (cargo.lead_time or 0) > cargo.period and not cargo.committed:
        message = _(
            "With a lead time of {lead_time}, its order date for {period} has passed. It is "
            "planned as if it could be ordered today."
        )
        period = period_place(cargo.period)
        found.warn("lead-time", message.format(lead_time=cargo.lead_time, period=period))


def _check_offer(found: Inspection, offer: Cargo, instance: Instance) -> None:
    """Its periods may lie past the horizon, which reaches them as the study rolls forward."""
    if instance.calendar is None:
        message = _("A standing offer needs a calendar: give the periods a start date.")
        found.error("every", message)
    found.positive("every", _("The number of periods between its cargoes"), offer.every or 0)
    found.positive("period", _("The period of its first cargo"), offer.period)
    if offer.last_period is not None and offer.last_period < offer.period:
        message = _("The offer ends in period {last}, before it begins in period {first}.")
        found.error("last-period", message.format(last=offer.last_period, first=offer.period))


def _check_ships(found: Inspection, cargo: Cargo) -> None:
    if not 1 <= cargo.ships <= MAX_SHIPS:
        message = _("The number of ships is {value}; expected a whole number from 1 to {most}.")
        found.error("ships", message.format(value=cargo.ships, most=MAX_SHIPS))
    elif cargo.ships > 1 and not cargo.standing:
        found.error("ships", ships_need_an_offer())


def _check_days(found: Inspection, cargo: Cargo, calendar: Calendar | None) -> None:
    before = len(found.problems)
    _check_arrival(found, cargo, calendar)
    for attribute, days, also_in_periods in (
        ("lead-days", cargo.lead_days, cargo.lead_time is not None),
        ("notice-days", cargo.notice_days, cargo.notice != 0),
    ):
        if days is None:
            continue
        if not 0 <= days <= MAX_DAYS:
            message = _("The number of days is {value}; expected from 0 to {most}.")
            found.error(attribute, message.format(value=days, most=MAX_DAYS))
        elif also_in_periods:
            found.error(attribute, periods_and_days(attribute))
        elif cargo.arrives is None:
            message = _("A deadline in days needs the day when the cargo arrives. Give that day, "
                        "or give the deadline in periods.")  # fmt: skip
            found.error(attribute, message)
    if calendar and cargo.arrives and len(found.problems) == before:
        _warn_of_past_deadlines(found, cargo, calendar)


def _check_arrival(found: Inspection, cargo: Cargo, calendar: Calendar | None) -> None:
    if cargo.arrives is None:
        return
    if calendar is None:
        message = _("A day of arrival needs a calendar: give the periods a start date.")
        found.error("arrives", message)
    elif cargo.standing or len(cargo.due_periods) > 1:
        found.error("arrives", day_needs_one_period())
    elif (period := calendar.period_of(cargo.arrives)) != cargo.period:
        message = _("It arrives on {date}, which is in period {actual}, but it is due in period "
                    "{period}. Change one of the two.")  # fmt: skip
        day = show_date(cargo.arrives)
        found.error("arrives", message.format(date=day, actual=period, period=cargo.period))


def _warn_of_past_deadlines(found: Inspection, cargo: Cargo, calendar: Calendar) -> None:
    order_by = cargo.order_deadline(cargo.period, calendar)
    if cargo.lead_days is not None and order_by < calendar.deadline(0) and not cargo.committed:
        message = _("Its order date, {date}, has passed. It is planned as if it could be ordered "
                    "today.")  # fmt: skip
        found.warn("lead-days", message.format(date=show_date(order_by)))
    if cargo.rights_lapsed and (cargo.cancel or cargo.delays):
        message = _("Its right to be cancelled or delayed lapsed on {date}, so it is planned as "
                    "a firm cargo.")  # fmt: skip
        lapsed = show_date(cargo.change_deadline(cargo.period, calendar))
        found.warn("notice-days", message.format(date=lapsed))


def _check_changes(found: Inspection, cargo: Cargo) -> None:
    if cargo.cancel:
        found.source = cargo.cancel.source
        found.not_negative("cost", _("The cancellation cost"), cargo.cancel.cost)
        found.not_negative("fee", _("The cancellation fee"), cargo.cancel.fee)
    lengths: set[int] = set()
    for delay in cargo.delays:
        found.source = delay.source
        found.positive("periods", _("The length of a delay"), delay.periods)
        found.not_negative("cost", _("The cost of a delay"), delay.cost)
        found.not_negative("fee", _("The fee of a delay"), delay.fee)
        if delay.periods in lengths and delay.periods > 0:
            message = _("A delay of length {periods} is listed twice.")
            found.error("periods", message.format(periods=delay.periods))
        lengths.add(delay.periods)


def _check_count(found: Inspection, rule: Rule, dated: Rule) -> None:
    events = len(rule.events)
    if rule.kind == "implies":
        if events != 2:
            message = _('An "if" rule needs exactly 2 events; this one has {count}.')
            found.error("", message.format(count=events))
    elif not events:
        found.error("", _("The rule has no events."))
    elif found.not_negative("count", _("The count"), rule.count):
        events = len(dated.events)
        if rule.kind == "at-least" and rule.count > events:
            message = _("It asks for {count} events but lists only {listed}: no plan can meet it.")
            found.warn("count", message.format(count=rule.count, listed=events))
        if len(set(dated.events)) < events:
            found.warn("", _("An event is listed twice, and so counts twice."))


def _check_total_volume(found: Inspection, rule: Rule) -> None:
    for attribute, label, value in (
        ("min", _("The least volume"), rule.min),
        ("max", _("The greatest volume"), rule.max),
        ("penalty", _("The penalty"), rule.penalty),
    ):
        found.not_negative(attribute, label, value or 0)
    if rule.min is None and rule.max is None:
        found.error("min", _("Give the least volume to take, the greatest, or both."))
    elif rule.min is None and rule.penalty is not None:
        found.error("penalty", _("A penalty needs the least volume, below which it is paid."))
    elif rule.min is not None and rule.max is not None and rule.min > rule.max >= 0:
        # With a penalty the rule can still be kept, by paying it.
        report = found.error if rule.penalty is None else found.warn
        message = _("The least volume, {low}, is above the greatest, {high}.")
        report("min", message.format(low=show_exact(rule.min), high=show_exact(rule.max)))
    if not rule.events and rule.penalty is None:
        found.error("", _("The rule lists no cargoes."))
    elif not rule.events:
        found.warn("", _("The rule lists no cargoes, so its penalty is paid in full."))


def _never_delayed(cargo: Cargo, horizon: int) -> bool:
    if cargo.standing:
        return not cargo.delays
    return has_valid_dates(cargo, horizon) and not cargo.delays_offered(cargo.period, horizon)


def _allows_for_later_cargoes(rule: Rule, offer: Cargo) -> bool:
    """A minimum does, if the offer has an end. A maximum does if those cargoes can be declined."""
    if rule.kind != "total-volume" or offer.last_period is None:
        return False
    return rule.max is None or offer.cancel is not None or not (offer.committed or offer.required)


def _check_events(
    found: Inspection, rule: Rule, cargoes: Mapping[str, Cargo], instance: Instance
) -> None:
    horizon = instance.horizon
    for event in rule.events:
        found.source = event.source
        cargo = cargoes.get(event.cargo)
        if cargo is None:
            found.error("cargo", no_such_cargo(event.cargo, instance))
        elif (event.kind == "delivered") != (rule.kind == "total-volume"):
            found.error("", events_of_another_rule())
        elif event.kind == "cancelled" and not cargo.cancel:
            message = _("{cargo} cannot be cancelled, so that event never happens.")
            found.warn("cargo", message.format(cargo=cargo.id))
        elif event.kind == "delayed" and _never_delayed(cargo, horizon):
            message = _("{cargo} cannot be delayed, so that event never happens.")
            found.warn("cargo", message.format(cargo=cargo.id))
        if cargo and cargo.outlasts(horizon) and not _allows_for_later_cargoes(rule, cargo):
            message = _(
                "The standing offer {offer} goes on past the last period, and only its cargoes "
                "within the periods count here."
            )
            found.warn("cargo", message.format(offer=cargo.id))

"""The outlook in words: supply, cash, a what-if, a risk target, and how it was worked out."""

from collections.abc import Sequence
from functools import partial
from itertools import groupby

from fuelplan_gui.analysis.inputs import find_input
from fuelplan_gui.analysis.solved import Solved
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.parameters import PARAMETERS
from fuelplan_gui.instance.what_ifs import WhatIf
from fuelplan_gui.language import (
    _,
    ngettext,
    show_amount,
    show_chance,
    show_fixed,
    show_list,
    show_number,
    show_percent,
    show_sum,
)
from fuelplan_gui.playing.results import Outlook, PeriodOutlook
from fuelplan_gui.playing.sources import periods_a_year
from fuelplan_gui.wording import verdict
from fuelplan_gui.wording.figures import show_volume
from fuelplan_gui.wording.findings.section import Section, show_signed
from fuelplan_gui.wording.plan_change import order_changes

# A what-if that moves a volume by less than this share of a period's demand is not worth a word.
_WORTH_SAYING = 0.02
_CHANCE_WORTH_SAYING = 0.01


def outlook_sections(outlook: Outlook) -> list[Section]:
    """Give all that `fuelplan outlook` prints."""
    sections = [supply_section(outlook), cash_section(outlook), method_section(outlook)]
    if outlook.target:
        sections.insert(0, target_section(outlook))
    if outlook.base and (outlook.what_if.late or outlook.what_if.changes):
        sections.insert(0, what_if_section(outlook, outlook.base))
    return sections


def chance_text(outlook: Outlook, chance: float) -> str:
    """Never say 0% of what was only not drawn, nor give a chance where there is one future."""
    if outlook.source == "given":
        return _("yes") if chance else _("no")
    if outlook.sampled and chance in (0, 1):
        text = _("in all of {count} futures") if chance else _("in none of {count} futures")
        return text.format(count=show_number(outlook.futures))
    return show_chance(chance)


def chance_cell(outlook: Outlook, chance: float) -> str:
    """Give the same for a table's cell, where there is less room."""
    if outlook.sampled and not chance:
        return _("none of {count}").format(count=show_number(outlook.futures))
    return chance_text(outlook, chance) if outlook.source == "given" else show_chance(chance)


def sum_text(outlook: Outlook, amount: float, currency: str = "") -> str:
    """Show money with three digits where it comes from a sample, as more would mean nothing."""
    if outlook.sampled and 100 <= abs(amount) < 999_500:
        return show_amount(float(f"{amount:.3g}"), currency, 0)
    return show_sum(amount, currency)


def span_text(outlook: Outlook) -> str:
    count, calendar = len(outlook.periods), outlook.instance.calendar
    if calendar is None:
        text = ngettext("next {count} period", "next {count} periods", count)
    elif calendar.step == "week":
        text = ngettext("next {count} week", "next {count} weeks", count)
    else:
        text = ngettext("next {count} month", "next {count} months", count)
    return text.format(count=count)


def what_if_text(study: Instance, what_if: WhatIf) -> str:
    """Say what is supposed, as in "1945 repeats; Term 2027-01 comes 20 days late"."""
    parts = []
    if what_if.like is not None:
        parts.append(_("{year} repeats").format(year=what_if.like))
    if what_if.demand:
        demands = show_list(map(show_number, what_if.demand), most=6)
        parts.append(_("thermal demand is {demands}").format(demands=demands))
    for name, days in what_if.late:
        text = ngettext("{cargo} comes {count} day late", "{cargo} comes {count} days late", days)
        parts.append(text.format(cargo=name, count=days))
    for name, value in what_if.changes:
        found = find_input(study, name)
        amount = show_amount(value, found.unit(study))
        parts.append(_("{input} is {value}").format(input=found.label, value=amount))
    return "; ".join(parts)


def supply_section(outlook: Outlook) -> Section:
    study, unit = outlook.instance, outlook.instance.volume_unit
    one = outlook.source == "given"
    headings = [_("Period"), _("Runs short"), _("Full tanks"), _("Thermal demand"), _("Cargoes")]
    headings += [_("Stock")] if one else [_("Stock, low"), _("Stock, median"), _("Stock, high")]
    rows = [[*headings, _("Days of cover")]]
    for each in outlook.periods:
        stocks = [each.stock.p50] if one else [each.stock.p5, each.stock.p50, each.stock.p95]
        days = outlook.days_of_cover(each.period, each.stock.p50)
        rows.append([
            study.period_name(each.period),
            chance_cell(outlook, each.short),
            chance_cell(outlook, each.full),
            _volume_cell(each.demand.mean),
            show_number(each.cargoes.mean, 1) if each.cargoes.mean >= 0.1 else "0",
            *map(_volume_cell, stocks),
            "" if days is None else show_number(days, 0),
        ])  # fmt: skip
    if not any(row[-1] for row in rows[1:]):
        rows = [row[:-1] for row in rows]
    sentences = [*trouble_sentences(outlook), *ships_sentences(outlook)]
    if not one:
        sentences.append(
            _("The stock closes below its low figure in 1 future of 20, and above its high one in "
              "1 of 20. Demand and cargoes are means.")
        )  # fmt: skip
    title = _("Supply, {span}").format(span=span_text(outlook))
    return Section(f"{title} ({unit})" if unit else title, sentences, rows)


def trouble_sentences(outlook: Outlook) -> list[str]:
    study, periods = outlook.instance, outlook.periods
    if outlook.source == "given":
        short, full = (
            [p.period for p in periods if getattr(p, name)] for name in ("short", "full")
        )
        return [
            _("It runs short in {periods}.").format(periods=_periods(study, short))
            if short
            else _("It never runs short."),
            _("The tanks are full in {periods}.").format(periods=_periods(study, full))
            if full
            else _("The tanks are never full."),
        ]
    sentences = []
    for name, text in (
        ("short", _("Chance of running short at some time: {chance}.")),
        ("full", _("Chance of full tanks at some time: {chance}.")),
    ):
        sentences.append(text.format(chance=chance_text(outlook, getattr(outlook, name))))
        worst = max(periods, key=lambda each: getattr(each, name))
        if chance := getattr(worst, name):
            sentences[-1] += " " + _("It is likeliest in {period} ({chance}).").format(
                period=study.period_phrase(worst.period), chance=show_chance(chance)
            )
    return sentences


def ships_sentences(outlook: Outlook) -> list[str]:
    """Say where the risk is beyond the reach of any order."""
    study, sentences = outlook.instance, []
    first = outlook.first_orderable or len(outlook.periods) + 1
    too_soon = outlook.periods[: first - 1]
    if any(each.short for each in too_soon) and not outlook.target:
        sentences.append(_no_order_helps(study, too_soon))
    if scarce := outlook.too_few_ships:
        text = _("Too few ships are on offer for {periods}. Fuel can run short then even if "
                 "every cargo is taken, in its largest size.")  # fmt: skip
        sentences.append(text.format(periods=_periods(study, scarce)))
    return sentences


def cash_section(outlook: Outlook) -> Section:
    study, one = outlook.instance, outlook.futures == 1
    headings = [_("Cash")] if one else [_("Cash, expected"), _("Cash, bad case")]
    worst = outlook.worst_cash.p95
    if in_millions := worst >= 1e7:
        headings = [f"{each} ({_('millions')})" for each in headings]

    def cash_cell(amount: float) -> str:
        if in_millions:
            return show_fixed(amount / 1e6, 1)
        return show_number(amount, 0 if worst >= 1000 else 2)

    rows = [
        [_("Period"), *headings, _("Ordered"), _("Cancelled"), _("Emergency fuel"), _("Disposal")]
    ]
    for each in outlook.periods:
        cash = [each.cash.mean] if one else [each.cash.mean, each.cash.p95]
        volumes = (each.ordered, each.cancelled, each.emergency, each.disposal)
        rows.append([
            study.period_name(each.period),
            *(cash_cell(amount) for amount in cash),
            *(_volume_cell(volume.mean) for volume in volumes),
        ])  # fmt: skip
    title = _("Cash, {span}").format(span=span_text(outlook))
    title = f"{title} ({study.currency})" if study.currency else title
    volumes_in = [_("Volumes are in {unit}.").format(unit=study.volume_unit)]
    return Section(title, cash_sentences(outlook) + volumes_in * bool(study.volume_unit), rows)


def cash_sentences(outlook: Outlook) -> list[str]:
    study, dearest = outlook.instance, max(outlook.periods, key=lambda each: each.cash.p95)
    figures = {
        name: sum_text(outlook, amount, study.currency)
        for name, amount in (
            ("cash", outlook.cash.mean),
            ("bad", outlook.cash.p95),
            ("cost", outlook.cost.mean),
            ("worst", outlook.worst_cash.p95),
            ("most", dearest.cash.p95),
        )
    }
    if outlook.futures == 1:
        texts = [
            _("The cash comes to {cash}. Less the value of the stock left, the cost is {cost}."),
            _("The dearest period is {period}, with {most}."),
        ]
    else:
        texts = [
            _("The expected cash is {cash}, and 1 future in 20 needs more than {bad}. Less the "
              "value of the stock left, the expected cost is {cost}."),
            _("In 1 future of 20, some single period needs more than {worst}. The bad case, which "
              "1 future in 20 exceeds, is highest in {period}: {most}."),
        ]  # fmt: skip
    return [text.format(period=study.period_phrase(dearest.period), **figures) for text in texts]


def what_if_section(outlook: Outlook, base: Outlook) -> Section:
    """Set a what-if beside a base, which need not have the same futures."""
    supposed = what_if_text(base.instance, outlook.what_if)
    sentences = [extra_cost_sentence(outlook, base), *_risk_change(outlook, base)]
    sentences += response_sentences(outlook, base)
    sentences += _what_if_cautions(outlook)
    title = _("What if: {supposed}").format(supposed=supposed)
    return Section(title, sentences, comparison_rows(outlook, base))


def _risk_change(outlook: Outlook, base: Outlook) -> list[str]:
    """Name the period that is hit, since the year's totals can hide it."""
    pairs = zip(outlook.periods, base.periods, strict=False)
    new, old = max(pairs, key=lambda pair: abs(pair[0].short - pair[1].short))
    if outlook.source == "given" or abs(new.short - old.short) < _CHANCE_WORTH_SAYING:
        return []
    text = _("The chance of running short changes most in {period}: {before} in the base, and "
             "{after} here.")  # fmt: skip
    before, after = chance_cell(base, old.short), chance_cell(outlook, new.short)
    period = outlook.instance.period_phrase(new.period)
    return [text.format(period=period, before=before, after=after)]


def _what_if_cautions(outlook: Outlook) -> list[str]:
    text = _("{cargo} still comes within the same period, so only the daily stock can differ.")
    cautions = [text.format(cargo=name) for name in outlook.hardly_late]
    if outlook.crowded:
        text = _(
            "Every berth is taken in {periods}, so the late ship is assumed to get an extra one."
        )
        cautions.append(text.format(periods=_periods(outlook.instance, outlook.crowded)))
    for name, _value in outlook.what_if.changes:
        cautions += filter(None, [find_input(outlook.instance, name).caution])
        if name.endswith(".probability") and outlook.source != "tree":
            cautions.append(
                _("A branch's probability changes today's orders, and not the futures.")
            )
    return cautions


def comparison_rows(outlook: Outlook, base: Outlook) -> list[list[str]]:
    # A single future has no bad case. Beside the base's, a drought would seem to need less cash.
    one = outlook.futures == 1

    def column(each: Outlook) -> list[str]:
        study, periods, worst = each.instance, each.periods, each.worst_cash
        return [
            chance_cell(each, each.short),
            chance_cell(each, each.full),
            show_volume(study, sum(period.emergency.mean for period in periods)),
            show_volume(study, sum(period.disposal.mean for period in periods)),
            *(
                sum_text(each, amount, study.currency)
                for amount in (each.cash.mean, worst.mean if one else worst.p95, each.cost.mean)
            ),
        ]

    labels = [_("Runs short"), _("Full tanks"), _("Emergency fuel"), _("Disposal"), _("Cash")]
    labels.append(_("Cash in the worst period") if one else _("Cash in the worst period, bad case"))
    labels.append(_("Cost: cash less the stock left"))
    rows = zip(labels, column(base), column(outlook), strict=True)
    return [["", _("Base"), _("What if")], *map(list, rows)]


def extra_cost_sentence(outlook: Outlook, base: Outlook) -> str:
    currency, paired = (
        outlook.instance.currency,
        outlook.extra_cost if outlook.base is base else None,
    )
    if len(outlook.periods) != len(base.periods):
        return _("It is not as long as the base, so their totals do not compare.")
    extra = paired.mean if paired else outlook.cost.mean - base.cost.mean
    if abs(extra) <= 1e-9 * abs(base.cost.mean):
        return _("It costs the same as the base.")
    text = (
        _("It costs {amount} more than the base.")
        if extra > 0
        else _("It costs {amount} less than the base.")
    )
    text = text.format(amount=sum_text(base, abs(extra), currency))
    if paired and paired.low < paired.high:
        low, high = (
            show_signed(each, partial(sum_text, base)) for each in (paired.low, paired.high)
        )
        text += " " + _("The 95% interval of the change is {low} to {high}.").format(
            low=low, high=high
        )
    return text


def response_sentences(outlook: Outlook, base: Outlook) -> list[str]:
    """Say what the buyer would do about it: today, and then in the periods that follow."""
    study = outlook.instance
    changes = order_changes(Solved(base.instance, base.plan), Solved(study, outlook.plan))
    today = _("Today's orders change: {changes}.").format(changes="; ".join(changes))
    sentences = [today if changes else _("Today's orders are the same.")]
    pairs = list(zip(outlook.periods, base.periods, strict=False))
    least = _WORTH_SAYING * max(each.all_demand for each in base.periods)
    for name, more, less in (
        ("ordered", _("The buyer would order {volume} more, most of all in {period}."),
         _("The buyer would order {volume} less, most of all in {period}.")),
        ("cancelled", _("The buyer would cancel {volume} more, most of all in {period}."),
         _("The buyer would cancel {volume} less, most of all in {period}.")),
        ("delayed", _("The buyer would delay {volume} more, most of all in {period}."),
         _("The buyer would delay {volume} less, most of all in {period}.")),
        ("emergency", _("It takes {volume} more emergency fuel, most of all in {period}."),
         _("It takes {volume} less emergency fuel, most of all in {period}.")),
        ("disposal", _("It disposes of {volume} more, most of all in {period}."),
         _("It disposes of {volume} less, most of all in {period}.")),
    ):  # fmt: skip
        steps = {
            new.period: getattr(new, name).mean - getattr(old, name).mean for new, old in pairs
        }
        if abs(total := sum(steps.values())) > least:
            period = study.period_phrase(max(steps, key=lambda at: steps[at] * total))
            text = more if total > 0 else less
            sentences.append(text.format(volume=show_volume(study, abs(total)), period=period))
    return sentences


def _target_sentences(outlook: Outlook) -> list[str]:
    target, study = outlook.target, outlook.instance
    assert target
    tested = outlook.periods[target.first_period - 1 :]
    penalty = show_amount(outlook.short_penalty, study.unit("price"))
    if not tested:
        found = _("No import can be ordered for any of these periods, so there is nothing to test.")
    elif not target.met:
        found = _("The target cannot be met. The safest way found puts a price of {penalty} on "
                  "running short, and its riskiest period is {period} ({chance}).")  # fmt: skip
    elif outlook.short_penalty:
        found = _("The target is met by planning with a price of {penalty} on running short, which "
                  "nobody pays. The riskiest period is then {period} ({chance}).")  # fmt: skip
    else:
        found = _("The target is met with no price on running short. The riskiest period is "
                  "{period} ({chance}).")  # fmt: skip
    worst = max(tested or outlook.periods, key=lambda each: each.short)
    period, chance = study.period_phrase(worst.period), chance_text(outlook, worst.short)
    sentences = [found.format(penalty=penalty, period=period, chance=chance)]
    if untested := outlook.periods[: target.first_period - 1]:
        sentences.append(_no_order_helps(study, untested) + " " + _("The test leaves that out."))
    if not target.met and outlook.too_few_ships:
        sentences += ships_sentences(outlook)
    return sentences


def target_section(outlook: Outlook) -> Section:
    target, base, study = outlook.target, outlook.base, outlook.instance
    assert target and base and outlook.extra_cost
    sentences = [*_target_sentences(outlook), extra_cost_sentence(outlook, base)]
    if (count := len(outlook.periods)) != periods_a_year(study) and outlook.extra_cost.mean:
        yearly = outlook.extra_cost.mean * periods_a_year(study) / count
        amount = show_signed(yearly, lambda each: sum_text(base, each, study.currency))
        sentences[-1] += " " + _("At that rate, a year comes to {amount}.").format(amount=amount)
    rows = [[_("Price on running short"), _("Riskiest period"), _("Average period")]]
    rows[0].append(_("Extra cost"))
    rows += [
        [
            show_number(point.short_penalty),
            chance_cell(outlook, point.chance),
            chance_cell(outlook, point.mean_chance),
            show_signed(round(point.cost - base.cost.mean, 6), partial(sum_text, base)),
        ]
        for point in target.curve
    ]
    chosen = 1 + [point.short_penalty for point in target.curve].index(outlook.short_penalty)
    title = _("At most {share} in any period").format(share=show_percent(target.share))
    sentences += response_sentences(outlook, base)
    return Section(title, sentences, rows, text_columns=0, best_rows=[chosen])


def method_section(outlook: Outlook) -> Section:
    study = outlook.instance
    orders = (
        f"{order.cargo}: {show_volume(study, order.volume)}"
        for order in verdict.todays_orders(study, outlook.plan)
    )
    today = _("Today's orders: {orders}.").format(orders="; ".join(orders) or _("no orders"))
    return Section(_("How it was worked out"), [source_sentence(outlook), today, *notes(outlook)])


def remarks(outlook: Outlook) -> list[str]:
    """List what a reader of the JSON should be told as well."""
    found = [source_sentence(outlook)] if outlook.source == "tree" else []
    if outlook.target:
        found += _target_sentences(outlook)
    elif outlook.too_few_ships:
        found += ships_sentences(outlook)
    return [*found, *_what_if_cautions(outlook), *notes(outlook)]


def source_sentence(outlook: Outlook) -> str:
    text = {
        "history": _("These figures are from {count} futures, drawn from the model of the "
                     "history. In each of them the study is planned again every period."),
        "outcomes": _("These figures are from {count} futures, drawn from the study's outcomes. "
                      "In each of them the study is planned again every period."),
        "tree": _("These figures are the plan's own, on the scenarios of its tree. They cannot "
                  "show what the tree lacks."),
        "given": _("These figures are for the one demand that was given. The study is planned "
                   "again every period, without knowing what comes next."),
    }[outlook.source]  # fmt: skip
    return text.format(count=show_number(outlook.futures))


def notes(outlook: Outlook) -> list[str]:
    """List what the figures assume, and how far they can be trusted."""
    study, found = outlook.instance, []
    if outlook.futures_asked:
        text = _("The study is too rich to plan for many futures at once, so {count} of the "
                 "{asked} that were asked for were planned one by one.")  # fmt: skip
        asked = show_number(outlook.futures_asked)
        found.append(text.format(count=show_number(outlook.futures), asked=asked))
    if outlook.sampled:
        chance = outlook.riskiest.short
        text = _("With that many futures, a chance of {chance} may be off by {margin}, 19 times "
                 "in 20.")  # fmt: skip
        shown = chance if 0 < chance < 1 else 0.05
        margin = show_percent(outlook.margin(shown))
        found.append(text.format(chance=show_chance(shown), margin=margin))
    if outlook.what_if.like is not None and len(outlook.periods) < periods_a_year(study):
        text = _("The history from {year} is played up to {period}.")
        last = study.period_phrase(len(outlook.periods))
        found += [text.format(year=outlook.what_if.like, period=last)] * outlook.finished
    if outlook.price_swing:
        text = _("The cash includes swings of the price index, of {swing} a month. Decisions "
                 "follow the study's own index.")  # fmt: skip
        found.append(text.format(swing=show_percent(outlook.price_swing)))
    for name, price in outlook.proposed_prices.items():
        text = _("{parameter} is not given, so the proposed one is used: {price}.")
        price_text = show_amount(price, study.unit("price"))
        found.append(text.format(parameter=_(PARAMETERS[name].label), price=price_text))
    if outlook.unproved or outlook.plan.status != "optimal":
        found.append(_("Some plans were not proved to be the best."))
    if not outlook.finished:
        found.append(_("The outlook is not finished: these are its first figures."))
    return found


def _no_order_helps(study: Instance, periods: Sequence[PeriodOutlook]) -> str:
    text = _("No order can help any more in {periods}.")
    return text.format(periods=_periods(study, [each.period for each in periods]))


def _periods(study: Instance, periods: Sequence[int]) -> str:
    """Name the periods, with three or more in a row as "March 2027 to May 2027"."""
    names = []
    for _step, pairs in groupby(enumerate(periods), lambda pair: pair[1] - pair[0]):
        run = [study.period_phrase(period) for _at, period in pairs]
        names += [_("{start} to {end}").format(start=run[0], end=run[-1])] if run[2:] else run
    return show_list(names)


def _volume_cell(volume: float) -> str:
    return show_number(round(volume, 1), 0 if volume >= 100 else 1)

"""The summary's Supply and Cash as the outlook gives them, and the Outlook page's key figures."""

from typing import Literal

from fuelplan_gui.language import _, show_amount, show_number
from fuelplan_gui.playing.results import Outlook
from fuelplan_gui.wording.figures import Figure
from fuelplan_gui.wording.findings import outlook as words
from fuelplan_gui.wording.findings.key_figures import KeyFigure
from fuelplan_gui.wording.findings.section import show_signed
from fuelplan_gui.wording.summary import Part
from fuelplan_gui.wording.supply import has_a_maximum, likeliest_text, steering_text, stock_today
from fuelplan_gui.wording.verdict import todays_orders

Trouble = Literal["short", "full"]


def outlook_parts(outlook: Outlook) -> list[Part]:
    """Give the two parts that take the place of the tree's Supply and Money."""
    study, span = outlook.instance, words.span_text(outlook)
    supply = [stock_today(study), *_trouble(outlook, "short")]
    if outlook.full or has_a_maximum(study):
        supply += _trouble(outlook, "full")
    source = _("{span}, from {count} futures").format(span=span, count=show_number(outlook.futures))
    remarks = [*words.ships_sentences(outlook), *_caveats(outlook), steering_text(study)]
    cash = [
        _cash(outlook, _("Expected"), outlook.cash.mean, _bad_case(outlook)),
        _cash(outlook, _worst_label(outlook), outlook.worst_cash.p95, _worst_note()),
    ]
    return [
        Part(_("Supply"), source, supply, " ".join(filter(None, remarks))),
        Part(_("Cash"), ", ".join(filter(None, [span, study.currency])), cash),
    ]


def outlook_figures(outlook: Outlook) -> list[KeyFigure]:
    currency = outlook.instance.currency
    return [
        _chance_card(outlook, "short"),
        _chance_card(outlook, "full"),
        KeyFigure(
            _("Expected cash, {span}").format(span=words.span_text(outlook)),
            words.sum_text(outlook, outlook.cash.mean, currency),
            _bad_case(outlook),
        ),
        KeyFigure(
            _worst_label(outlook),
            words.sum_text(outlook, outlook.worst_cash.p95, currency),
            _worst_note(),
        ),
    ]


def figures_beside(outlook: Outlook, base: Outlook) -> list[KeyFigure]:
    """Lead a what-if or a risk target with its cost, its risk and today's orders."""
    study, span = outlook.instance, words.span_text(outlook)
    figures = []
    if len(outlook.periods) == len(base.periods):
        extra = round(outlook.cost.mean - base.cost.mean, 6)
        amount = show_signed(extra, lambda each: words.sum_text(base, each, study.currency))
        figures.append(KeyFigure(_("Cost against the base"), amount, span))
    against = _("base: {figure}")
    label, chances = _chance_card(outlook, "short").label, [outlook.short, base.short]
    if target := outlook.target:
        label = _("Chance of running short in the riskiest period")
        tested = (
            each.periods[target.first_period - 1 :] or each.periods for each in (outlook, base)
        )
        chances = [max(period.short for period in periods) for periods in tested]
    own, bases = map(words.chance_text, (outlook, base), chances)
    return [
        *figures,
        KeyFigure(label, own, against.format(figure=bases)),
        KeyFigure(_("Order today"), _ordered(outlook), against.format(figure=_ordered(base))),
    ]


def _ordered(outlook: Outlook) -> str:
    study = outlook.instance
    imports = {cargo.id for cargo in study.dated_cargoes if cargo.direction == "import"}
    orders = todays_orders(study, outlook.plan)
    return show_amount(
        sum(each.volume for each in orders if each.cargo in imports), study.volume_unit
    )


def _label(name: Trouble) -> str:
    return _("Chance of running short") if name == "short" else _("Chance of full tanks")


def _likeliest(outlook: Outlook, name: Trouble) -> str:
    worst = max(outlook.periods, key=lambda each: getattr(each, name))
    chance = getattr(worst, name)
    return likeliest_text(outlook.instance, worst.period, chance) if chance else ""


def _chance_card(outlook: Outlook, name: Trouble) -> KeyFigure:
    label = _("Runs short") if outlook.source == "given" else _label(name)
    chance = words.chance_text(outlook, getattr(outlook, name))
    return KeyFigure(label, chance, _likeliest(outlook, name))


def _trouble(outlook: Outlook, name: Trouble) -> list[Figure]:
    """Give the chance, and under it the mean volume of the last resort."""
    chance, note = getattr(outlook, name), _likeliest(outlook, name)
    figures = [
        Figure(_label(name), chance, "chance", note, text=words.chance_text(outlook, chance))
    ]
    label = _("Emergency fuel, on average") if name == "short" else _("Disposal, on average")
    amounts = (each.emergency if name == "short" else each.disposal for each in outlook.periods)
    if volume := sum(each.mean for each in amounts):
        figures.append(Figure(label, volume, "volume", detail=True))
    return figures


def _cash(outlook: Outlook, label: str, amount: float, note: str) -> Figure:
    return Figure(label, amount, "sum", note, text=words.sum_text(outlook, amount))


def _bad_case(outlook: Outlook) -> str:
    return _("1 future in 20 is above {amount}").format(
        amount=words.sum_text(outlook, outlook.cash.p95)
    )


def _worst_label(outlook: Outlook) -> str:
    calendar = outlook.instance.calendar
    if calendar is None:
        return _("Worst period, bad case")
    return _("Worst week, bad case") if calendar.step == "week" else _("Worst month, bad case")


def _worst_note() -> str:
    return _("1 future in 20 has a dearer one")


def _caveats(outlook: Outlook) -> list[str]:
    """Give the outlook's notes only where few futures or proposed prices make it less sure."""
    return words.notes(outlook) if outlook.futures_asked or outlook.proposed_prices else []

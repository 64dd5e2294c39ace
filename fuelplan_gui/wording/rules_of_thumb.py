"""What to do later, in words: "In April, cancel Spot May if thermal demand is below 20,000"."""

from collections.abc import Iterable

from fuelplan_gui.analysis.rules_of_thumb import Advice, RuleOfThumb, Threshold
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.language import N_, _, show_amount, show_chance
from fuelplan_gui.wording.actions import instruction_sentence

# By the signal, and by whether the rule acts above its limit.
_CONDITIONS = {
    ("secured", False): N_("the stock and cargoes on their way are below {limit}"),
    ("secured", True): N_("the stock and cargoes on their way are above {limit}"),
    ("ending", False): N_("the stock would end below {limit}"),
    ("ending", True): N_("the stock would end above {limit}"),
    ("demand", False): N_("thermal demand is below {limit}"),
    ("demand", True): N_("thermal demand is above {limit}"),
    ("index", False): N_("the price index is below {limit}"),
    ("index", True): N_("the price index is above {limit}"),
}
_AMOUNTS = {
    "increase": N_("raise production"),
    "decrease": N_("lower production"),
    "emergency": N_("get emergency fuel"),
    "disposal": N_("dispose of fuel"),
}


def advice_sentence(instance: Instance, advice: Advice) -> str:
    if not isinstance(advice, RuleOfThumb):
        return instruction_sentence(instance, advice)
    text = _("In {period}, {action} (matches the plan in {share} of cases).")
    if advice.threshold:
        text = _("In {period}, {action} if {condition} (matches the plan in {share} of cases).")
    return text.format(
        period=instance.period_phrase(advice.period),
        action=_action(instance, advice),
        condition=advice.threshold and _condition(instance, advice.threshold),
        share=show_chance(advice.match),
    )


def terms_explained(advice: Iterable[Advice]) -> str:
    return " ".join(term_meanings(advice))


def term_meanings(advice: Iterable[Advice]) -> list[str]:
    """Say how to read the rules of thumb. Where there are none, there is nothing to say."""
    rules = [each for each in advice if isinstance(each, RuleOfThumb)]
    texts = []
    if any(rule.threshold and rule.threshold.signal == "secured" for rule in rules):
        texts.append(
            _(
                "The stock and cargoes on their way are the period's closing stock and all that is "
                "still to come, before anything is ordered or cancelled in that period."
            )
        )
    if rules:
        texts.append(
            _(
                "After the first period these are rules of thumb, and not all of the plan's "
                "decisions. Solve again when the time comes."
            )
        )
    return texts


def _condition(instance: Instance, threshold: Threshold) -> str:
    unit = instance.unit("price" if threshold.signal == "index" else "volume")
    text = _(_CONDITIONS[threshold.signal, threshold.above])
    return text.format(limit=show_amount(threshold.limit, unit))


def _action(instance: Instance, rule: RuleOfThumb) -> str:
    if rule.kind in _AMOUNTS:
        return _(_AMOUNTS[rule.kind])
    due = instance.period_phrase(rule.due)
    if rule.kind in ("cancel", "delay"):
        cargo = rule.cargo or (_("a cargo due in {period}") if rule.due else _("a cargo"))
        text = _("cancel {cargo}") if rule.kind == "cancel" else _("delay {cargo}")
        return text.format(cargo=cargo if rule.cargo else cargo.format(period=due))
    what = show_amount(rule.volume, instance.volume_unit)
    if rule.or_more:
        what = _("at least {volume}").format(volume=what)
    if rule.cargo:
        what = _("{volume} of {cargo}").format(volume=what, cargo=rule.cargo)
    if rule.due:
        what = _("{volume} for {period}").format(volume=what, period=due)
    return (_("order {volume}") if rule.kind == "order" else _("sell {volume}")).format(volume=what)

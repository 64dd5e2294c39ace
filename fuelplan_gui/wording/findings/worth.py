"""What planning on the tree is worth: plain words first, acronyms second."""

from fuelplan_gui.analysis.decision import Analysis
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.tree import path_text
from fuelplan_gui.language import _, show_chance, show_list
from fuelplan_gui.wording.findings.section import Section, caveat, money


def worth_section(instance: Instance, analysis: Analysis) -> Section:
    unproved, mean = analysis.unproved, analysis.mean_value
    if analysis.wait_and_see is None or analysis.evpi is None:
        foresight = _(
            "What a perfect forecast is worth is unknown: some scenarios were not solved."
        )
    else:
        if analysis.with_risk:
            sentence = _(
                "If you knew the future before ordering, the risk-weighted cost would be {cost} "
                "(wait-and-see). So a perfect forecast would save {saving}, and no forecast is "
                "worth more (expected value of perfect information, EVPI)."
            )
        else:
            sentence = _(
                "If you knew the future before ordering, you would spend {cost} on average "
                "(wait-and-see). So a perfect forecast would save {saving}, and no forecast is "
                "worth more (expected value of perfect information, EVPI)."
            )
        cost, saving = money(instance, analysis.wait_and_see), money(instance, analysis.evpi)
        sentence = sentence.format(cost=cost, saving=saving)
        foresight = caveat(sentence, "evpi" not in unproved)
    if analysis.vss == 0 and not analysis.mean_value_orders:
        hedging = _(
            "The value of the stochastic solution (VSS) is 0, but says little here: it compares "
            "today's orders alone, and the plan for the expected case orders nothing today."
        )
    elif analysis.vss is not None:
        sentence = (
            _(
                "Planning on the tree saves {saving} over ordering for the expected case "
                "(value of the stochastic solution, VSS)."
            )
            if analysis.vss
            else _(
                "Today's orders for the expected case do as well as the tree's, if the tree is "
                "followed from then on (the value of the stochastic solution, VSS, is 0)."
            )
        ).format(saving=money(instance, analysis.vss))
        hedging = caveat(sentence, "vss" not in unproved)
    elif mean and (mean.on_tree or mean.alone).status == "infeasible":
        hedging = (
            _("Ordering for the expected case cannot cover every scenario; the best plan does.")
            if mean.on_tree
            else _("The expected case, taken alone, has no plan; the tree has.")
        )
        hedging += " " + _(
            "So no saving can be worked out (value of the stochastic solution, VSS)."
        )
    else:
        hedging = _("What planning on the tree saves is unknown: the expected case was not solved.")
    return Section(
        _("What the tree is worth"), [hedging, _replanning(instance, analysis), foresight]
    )


def _replanning(instance: Instance, analysis: Analysis) -> str:
    replanning, extra = analysis.replanning, analysis.replanned_vss
    if replanning and replanning.stuck:
        likeliest = sorted(replanning.stuck, key=lambda path: -replanning.stuck[path])
        sentence = _(
            "Planning on the mean again in every period ends with no plan at all, with a chance "
            "of {chance}: at {nodes}. The tree's plan covers every scenario."
        ).format(
            chance=show_chance(replanning.chance_stuck),
            nodes=show_list(map(path_text, likeliest), most=4),
        )
        return caveat(sentence, replanning.proved)
    if analysis.replanned_cost is None or extra is None:
        return _("What planning on the mean again in every period costs was not worked out.")
    sentence = (
        _(
            "Planning on the mean again in every period costs {cost}, which is {extra} more "
            "than the tree's plan."
        )
        if extra > 0
        else _(
            "Planning on the mean again in every period costs {cost}, no more than the tree's plan."
        )
    ).format(cost=money(instance, analysis.replanned_cost), extra=money(instance, extra))
    return caveat(sentence, "replanned_vss" not in analysis.unproved)

"""The help's texts."""

from fuelplan_gui.language import _

Rows = list[tuple[str, str]]


def first_steps() -> Rows:
    return [
        (
            _("See a finished study"),
            _(
                "Choose File > Open Example, and press F5. What to order today is at the top "
                "right. The tree and the What to do tab say what follows, in each future."
            ),
        ),
        (
            _("Begin your own"),
            _(
                "Choose File > New Study. One page asks for your tanks, your demand and the usual "
                "offer, and ends in a plan. The uncertain demand comes from a history, or from "
                "three outcomes."
            ),
        ),
        (
            _("Refine it"),
            _(
                "The Set-up tab has the figures of each period, and Add Parameter shows more, such "
                "as a holding cost. On the Tree tab you can draw any future, and Tree > New Tree "
                "replaces them all."
            ),
        ),
        (
            _("List the cargoes"),
            _(
                "The Cargoes tab is a grid: type in its last row, or paste your offers from a "
                "spreadsheet. A tinted cell shows what can be cancelled or delayed. Clauses that "
                "tie cargoes together go on the Rules tab. File > Import reads a whole file."
            ),
        ),
        (
            _("Solve"),
            _(
                "Press F5. If there is no plan, the summary says which limit cannot be met, where "
                "and by how much. Change that, or let Plan anyway put a price on it."
            ),
        ),
        (
            _("Award a tender"),
            _(
                "Press Import Tender on the Cargoes tab. Analysis > Offers ranks the offers, and "
                "gives the price at which each would win or lose."
            ),
        ),
        (
            _("Look at the year ahead"),
            _(
                "Analysis > Outlook gives the chance of running short and the cash needed in each "
                "month, and answers what-ifs such as a drought or a late ship. Set the Budget "
                "keeps its figures. File > Report as PDF writes the plan up for a manager."
            ),
        ),
        (
            _("A month later"),
            _(
                "Press Next Month. Type the real demand, correct the cargoes where you did not "
                "follow the plan, and give the measured stock and any new prices. You get the new "
                "plan in a file of its own, and last month's stays as it is."
            ),
        ),
        (
            _("See how you did"),
            _(
                "Analysis > Record sets each past month against what was foreseen and against the "
                "budget. Analysis > Replay says what this way of planning would have saved over a "
                "simple ordering rule in past years."
            ),
        ),
    ]


def keys_in_no_menu() -> dict[str, Rows]:
    return {
        _("Moving in the tree"): [
            ("←  →", _("To the parent, to the first branch")),
            ("↑  ↓", _("To the next node of the period")),
            (_("Home, End"), _("To today, to the last period")),
            (_("Shift with an arrow"), _("Add to the selection")),
            (_("Ctrl with the wheel"), _("Zoom")),
        ],
        _("In a chart"): [
            ("+  −  0", _("Zoom in, zoom out, show the whole chart")),
            ("←  →  ↑  ↓", _("Move a zoomed chart")),
        ],
        _("Anywhere"): [
            ("Ctrl+Tab", _("To the next tab")),
            (_("Menu key"), _("Open the menu of the tree or of a grid")),
        ],
        _("In a grid"): [
            (_("Enter, Tab"), _("Take what you typed, and go down or to the right")),
            (_("Ctrl+Enter"), _("Put what you typed in every selected cell")),
            (_("Alt+Down"), _("Open the cell's list")),
        ],
    }


def glossary() -> dict[str, Rows]:
    return {
        _("The future"): [
            (_("Study"), _("All that you enter, saved as one file: tree, cargoes and rules.")),
            (_("Outcome"), _("One way that a period may turn out, such as dry or wet.")),
            (_("Node"), _("A box in the tree: an outcome, after the outcomes that lead to it.")),
            (_("Scenario"), _("One whole future: a path from today to the last period.")),
            (
                _("Outlook"),
                _("The risk and the cash of the coming year, found by playing many futures."),
            ),
            (_("Bad case"), _("A figure that only 1 future in 20 exceeds.")),
        ],
        _("Stock"): [
            (_("Band"), _("The range from the minimum stock to the maximum.")),
            (_("Shortfall, excess"), _("Stock below the band, or above it. Each has a cost.")),
            (_("Hard limits"), _("The band with the shortfall and excess allowed. Never passed.")),
            (_("Emergency fuel"), _("Fuel got at once, in any amount, at a high price.")),
            (_("Disposal"), _("Fuel got rid of at once, in any amount, at a low price.")),
            (_("Running short"), _("Having stock below the minimum, or needing emergency fuel.")),
            (_("Full tanks"), _("Having stock above the maximum, or having to dispose of fuel.")),
            (_("Final stock value"), _("What each unit left after the last period is worth.")),
        ],
        _("Cargoes"): [
            (_("Committed"), _("Already ordered. It may still be cancelled or delayed.")),
            (_("Standing offer"), _("A cargo that is on offer again and again, as every month.")),
            (_("Premium"), _("What a cargo costs above the price index.")),
            (
                _("Break-even price"),
                _("The price at which ordering an offer costs as much as not ordering it."),
            ),
            (_("Window"), _("The periods among which you choose the delivery as you order.")),
            (
                _("Lead time"),
                _("How many periods ahead a cargo is ordered. With none, it is ordered today."),
            ),
            (_("Notice"), _("How many periods ahead a cancellation or a delay must be decided.")),
            (_("Terms"), _("A price or a cancellation cost that holds only at one node.")),
        ],
        _("The plan"): [
            (_("Reason"), _("What the best plan without that order would cost and risk.")),
            (
                _("Rule of thumb"),
                _("A single threshold for a later decision, and how often it matches the plan."),
            ),
            (
                _("Month by month"),
                _("The stock's balance sheet: expected, or for the scenario that you select."),
            ),
            (_("Expected cost"), _("The mean cost of the scenarios, weighted by probability.")),
            (_("Tail cost"), _("The mean cost of the dearest scenarios, such as the worst 10%.")),
            (_("Risk weight"), _("How much the tail cost counts against the expected cost.")),
            (_("Gap"), _("The most by which another plan could be better than the one shown.")),
            (_("Pin"), _("To fix one of today's orders yourself, and plan the rest around it.")),
            (
                _("Price on running short"),
                _("A price that makes the plan more cautious. Nobody pays it."),
            ),
        ],
        _("From month to month"): [
            (_("Record"), _("What was foreseen for each past period, and what happened in it.")),
            (
                _("Budget"),
                _("The expected volumes, prices and cash, as they were when you set it."),
            ),
        ],
    }

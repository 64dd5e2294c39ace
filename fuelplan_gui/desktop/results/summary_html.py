"""The sections of the summary, laid out."""

from collections.abc import Iterable, Sequence

from fuelplan_gui.analysis.cautions import Caution
from fuelplan_gui.analysis.emergency_margin import OtherMargin
from fuelplan_gui.analysis.order_reasons import OrderReasons
from fuelplan_gui.desktop.results import rich_text as rich
from fuelplan_gui.desktop.study.document import Result
from fuelplan_gui.desktop.widgets.theme import current_theme
from fuelplan_gui.instance.assumed_prices import outdated_prices
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.language import _
from fuelplan_gui.wording import verdict
from fuelplan_gui.wording.cautions import caution_text, replacement_offer
from fuelplan_gui.wording.figures import INDENT, figure_rows
from fuelplan_gui.wording.summary import Part, assumed_part, order_lines, why_no_order

_LONGEST_UNBROKEN = 22


def next_steps_html(instance: Instance) -> str:
    """Say what a new instance still seems to lack."""
    steps = (
        (instance.tree.width(instance.horizon) < 2, _("Draw the futures with Tree > New Tree.")),
        (not instance.initial_stock, _("Give the initial stock and its limits on the Set-up tab.")),
        (not instance.cargoes, _("List what is on offer on the Cargoes tab.")),
    )
    lacking = [f"- {text}" for lacks, text in steps if lacks]
    return rich.prose(
        "\n".join([*lacking, _("Press F5 to solve, and see here what to order today.")])
    )


def orders_html(result: Result, reasons: OrderReasons, *, coming: bool) -> str:
    """`coming` says that the missing reasons are being worked out."""
    instance, plan = result.instance, result.plan
    waiting = rich.faint(_("Working out why…")) if coming else ""
    rows = "".join(
        f"<tr><td>{rich.large(line.cargo, 'large')}</td><td align=right><nobr>"
        f"{rich.large(line.volume, 'large')}</nobr></td></tr>"
        f"<tr><td colspan=2>{rich.faint(line.terms)}<br>{rich.plain(line.value)}</td></tr>"
        f"<tr><td colspan=2 style='padding: 0 0 5px 10px'>"
        f"{rich.plain(line.reason) or waiting}</td></tr>"
        for line in order_lines(instance, plan, reasons)
    )
    nothing = "<div>" + rich.large(_("Order nothing today."), "large") + "</div>"
    nothing += f"<div>{rich.plain(why_no_order(instance, reasons)) or waiting}</div>"
    html = rich.title(_("Order today"), top=4) + (rich.table(rows) if rows else nothing)
    if changes := verdict.also_today(instance, plan):
        html += f"<div>{rich.large(changes, 'medium')}</div>"
    return html + rich.line(verdict.committed_text(instance, plan), current_theme().faint_text)


def parts_html(instance: Instance, parts: Iterable[Part]) -> str:
    return "".join(
        rich.title(part.title, part.aside)
        + "".join(_figure_html(*row) for row in figure_rows(instance, part.figures))
        + rich.line(part.remark, current_theme().faint_text)
        for part in parts
    )


def assumed_html(instance: Instance, margins: Sequence[OtherMargin]) -> str:
    """Its links are named "change-prices" and "update-prices"."""
    if (part := assumed_part(instance, margins)) is None:
        return ""
    links = [rich.link("change-prices", _("Change them"))]
    if outdated_prices(instance):
        links.append(rich.link("update-prices", _("Update them, and solve")))
    theme = current_theme()
    colour = theme.warning if links[1:] or any(m.changed for m in margins) else theme.faint_text
    figures = parts_html(instance, [part._replace(remark="")])
    return figures + rich.line(part.remark, colour) + f"<div>{' &nbsp; '.join(links)}</div>"


def caution_html(instance: Instance, caution: Caution) -> str:
    """Its links are named "replace:KIND" and "dismiss:KIND"."""
    links = [rich.link(f"dismiss:{caution.kind}", _("It is meant: dismiss"))]
    if caution.replacement:
        offer = replacement_offer(instance, caution.replacement)
        links.insert(0, rich.link(f"replace:{caution.kind}", offer))
    choices = " &nbsp; ".join(f"<nobr>{link}</nobr>" for link in links)
    bar = f"<td width=3 bgcolor='{current_theme().warning}'></td><td width=6></td>"
    text = f"<td>{rich.plain(caution_text(instance, caution))}<br>{choices}</td>"
    return rich.table(f"<tr>{bar}{text}</tr>") + "<p style='margin: 0; font-size: 3px'>&nbsp;</p>"


def _figure_html(label: str, figure: str, note: str) -> str:
    """Put a figure in its own table, so that a wide one does not squeeze other rows' labels."""
    detail = label.startswith(INDENT)
    shown = rich.plain(figure) if detail else f"<b>{rich.plain(figure)}</b>"
    # A phrase that is kept on one line would be broken in the middle of a word.
    shown = f"<nobr>{shown}</nobr>" if len(figure) <= _LONGEST_UNBROKEN else shown
    cells = f"<td>{rich.plain(label)}</td><td align=right>{shown}</td>"
    below = f"<tr><td width={20 if detail else 10}></td><td>{rich.faint(note)}</td></tr>"
    return rich.table(f"<tr>{cells}</tr>") + (rich.table(below) if note else "")

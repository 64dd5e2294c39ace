"""A labelled figure, kept as a number for workbooks and shown alike everywhere else."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.language import (
    money_decimals,
    ngettext,
    show_amount,
    show_chance,
    show_fixed,
    show_sum,
)

# This begins the label of a detail. Text that is wrapped keeps spaces of this kind.
INDENT = "\N{NO-BREAK SPACE}" * 3


@dataclass(frozen=True)
class Figure:
    """A "sum" is money that may be shown in millions. A `detail` is part of the figure above it.

    `text` takes the place of the value where the value alone would mislead.
    """

    label: str
    value: float
    kind: Literal["money", "sum", "volume", "price", "chance"] = "money"
    note: str = ""
    detail: bool = False
    text: str = ""


def figure_rows(instance: Instance, figures: Sequence[Figure]) -> list[tuple[str, str, str]]:
    """Label, figure and note. Money has no unit here: the title above it gives the currency."""
    money = [each.value for each in figures if each.kind in ("money", "sum")]
    sums = iter(in_column(money))

    def shown(figure: Figure) -> str:
        match figure.kind:
            case "volume":
                return show_volume(instance, figure.value)
            case "price":
                return show_amount(figure.value, instance.unit("price"))
            case "chance":
                return figure.text or show_chance(figure.value)
        exact = next(sums)
        rounded = figure.kind == "sum" and abs(figure.value) >= 1e6
        return figure.text or (show_sum(figure.value) if rounded else exact)

    return [(INDENT * each.detail + each.label, shown(each), each.note) for each in figures]


def show_volume(instance: Instance, volume: float, decimals: int = 2) -> str:
    """Show a mean or an extreme volume, without the last digits, which say nothing."""
    return show_amount(volume, instance.volume_unit, 0 if volume >= 100 else decimals)


def periods_text(study: Instance, count: int) -> str:
    """Say a number of the study's periods, such as "2 months"."""
    if study.calendar is None:
        text = ngettext("{count} period", "{count} periods", count)
    elif study.calendar.step == "week":
        text = ngettext("{count} week", "{count} weeks", count)
    else:
        text = ngettext("{count} month", "{count} months", count)
    return text.format(count=count)


def in_column(sums: Sequence[float]) -> list[str]:
    """Show sums with the same decimals, since 1.725 under 37,928 would look like 1,725."""
    largest = max(map(abs, sums), default=0)
    decimals = money_decimals(largest) if largest >= 1 or not largest else 4
    return [show_fixed(each, decimals) for each in sums]

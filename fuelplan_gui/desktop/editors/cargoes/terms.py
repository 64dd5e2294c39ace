"""A cargo with one of its terms as typed in a cell. Dates are read apart, a column at a time."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from fuelplan_gui.desktop.editors.cargoes.columns import DIRECTIONS, STATUSES
from fuelplan_gui.desktop.widgets import entries
from fuelplan_gui.formats.numbers import quoted
from fuelplan_gui.formats.tables import headings
from fuelplan_gui.formats.tables.durations import with_deadline
from fuelplan_gui.formats.tables.headings import Field, field_named, plain, words
from fuelplan_gui.instance.cargo import Cancel, Cargo
from fuelplan_gui.instance.checks.contract_checks import ships_need_an_offer
from fuelplan_gui.instance.edits import cargo_edits
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.prices import sample_price
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import _, decimal_mark, in_every_language

_STATUS_WORDS = (
    Field("optional", STATUSES["optional"], "offer, on offer, open, oferta"),
    Field("required", STATUSES["required"], "mandatory, requerido"),
    Field("committed", STATUSES["committed"], "firm, bought, ordered, firme, comprado, pedido"),
)
_NOTHING = {"no", "none", "never", "today", "nunca", "hoy", "ninguno"}


def is_blank(text: str) -> bool:
    """Tell whether a text is empty, a dash, or the words that the grid shows in an empty cell."""
    shown = (plain(each) for word in ("order today", "no end") for each in in_every_language(word))
    return not text.strip("-–— ") or plain(text) in {*_NOTHING, *shown}


def read_status(text: str) -> Any:
    return _word(text, _STATUS_WORDS, STATUSES)


def with_term(instance: Instance, cargo: Cargo, key: str, text: str) -> Cargo:
    """For any column but the status, the dates and the deadlines."""
    if key == "id":
        return replace(cargo, id=" ".join(text.split()))
    if key == "supplier":
        return replace(cargo, supplier=" ".join(text.split()))
    text = "" if is_blank(text) else text

    def figure(read: Callable[[str, str], Any]) -> Any:
        return read(text, decimal_mark()) if text else None

    match key:
        case "direction":
            return replace(cargo, direction=_word(text, headings.DIRECTIONS, DIRECTIONS))
        case "sizes":
            return _with_volumes(cargo, figure(entries.read_volumes) or ())
        case "price" if text:
            return cargo.with_price(figure(entries.read_price))
        case "price" if cargo.premium is None:
            raise InputError(_("A cargo needs a price, or a premium over the index."))
        case "price":
            return replace(cargo, price=0.0)
        case "premium" if text:
            return cargo.with_premium(figure(entries.read_price))
        case "premium":
            return cargo.with_price(sample_price(instance, cargo))
        case "every":
            return cargo_edits.with_repetition(cargo, _interval(instance, text) if text else None)
        case "ships":
            return _with_ships(cargo, figure(entries.read_ships) or 1)
        case "fee":
            return replace(cargo, fee=figure(entries.read_amount) or 0.0)
        case "tolerance":
            text = text.lstrip("±").removeprefix("+/-")
            return replace(cargo, tolerance=figure(entries.read_tolerance) or 0.0)
        case "cancel-cost":
            cost = figure(entries.read_amount)
            cancel = None if cost is None else replace(cargo.cancel or Cancel(), cost=cost)
            return replace(cargo, cancel=cancel)
        case "cancel-fee":
            fee = figure(entries.read_amount) or 0.0
            cancel = replace(cargo.cancel or Cancel(), fee=fee) if fee or cargo.cancel else None
            return replace(cargo, cancel=cancel)
        case "delay-periods":
            return cargo_edits.with_delay_lengths(cargo, figure(_read_lengths) or ())
    return _with_charges(cargo, key.removeprefix("delay-"), figure(entries.read_amounts) or (0.0,))


def with_typed_deadline(instance: Instance, cargo: Cargo, key: str, text: str) -> tuple[Cargo, str]:
    """Set the lead time or the notice from 2, or from "30 days". The remark may be empty."""
    step = instance.calendar.step if instance.calendar else "month"
    return with_deadline(
        cargo, key, None if is_blank(text) else entries.read_time(text, decimal_mark()), step
    )


def _with_ships(cargo: Cargo, ships: int) -> Cargo:
    if ships > 1 and not cargo.standing:
        raise InputError(ships_need_an_offer())
    return replace(cargo, ships=ships)


def _word(text: str, known: tuple[Field, ...], titles: Mapping[Any, str]) -> Any:
    """Read a choice by any of its names, or by the first letters of its title.

    A blank text means the first choice.
    """
    if is_blank(text):
        return next(iter(titles))
    begun = [key for key, title in titles.items() if plain(_(title)).startswith(plain(text))]
    if found := field_named(text, known) or (begun[0] if len(begun) == 1 else ""):
        return found
    message = _("{text} is not known here; expected one of: {words}.")
    raise InputError(message.format(text=quoted(text), words=", ".join(map(_, titles.values()))))


def _with_volumes(cargo: Cargo, volumes: tuple[float, ...]) -> Cargo:
    if not cargo.committed:
        return replace(cargo, sizes=volumes)
    if len(volumes) != 1:
        raise InputError(_("A committed cargo needs one volume."))
    return replace(cargo, volume=volumes[0], sizes=())


def _interval(instance: Instance, text: str) -> int:
    """Read how often an offer repeats, written as 2, "every 2 months" or "monthly"."""
    if instance.calendar is None:
        raise InputError(_("A standing offer needs a calendar: give the periods a start date."))
    parts = [word for word in words(text) if word not in ("every", "each", "cada")]
    counts = [word for word in parts if word.isdecimal()]
    steps = [field_named(word, headings.STEP_WORDS) for word in parts if word not in counts]
    if not steps:
        return entries.read_length(text.split()[-1], decimal_mark())
    if steps != [instance.calendar.step] or len(counts) > 1:
        message = _("{text} is not a number of the study's periods.")
        raise InputError(message.format(text=quoted(text)))
    written = (word for word in text.split() if any(map(str.isdecimal, word)))
    return entries.read_length(next(written, "1"), decimal_mark())


def _read_lengths(text: str, decimal: str) -> list[int]:
    # A lone 0 is how a table says "no delay", and no length has decimals.
    listed = [] if text == "0" else text.replace(";", " ").replace(",", " ").split()
    lengths = [entries.read_length(each, decimal) for each in listed]
    if len(set(lengths)) < len(lengths):
        raise InputError(_("A delay of that length is already listed."))
    return lengths


def _with_charges(cargo: Cargo, name: Any, figures: tuple[float, ...]) -> Cargo:
    if any(figures) and not cargo.delays:
        raise InputError(_("Say first by how many periods it may be delayed."))
    if len(figures) == 1:
        figures *= len(cargo.delays)
    if len(figures) != len(cargo.delays):
        raise InputError(_("Give one figure, or one for each length of delay."))
    pairs = zip(cargo.delays, figures, strict=True)
    charges: list[tuple[Any, dict[str, Any]]] = [(delay, {name: each}) for delay, each in pairs]
    return replace(cargo, delays=tuple(replace(delay, **charge) for delay, charge in charges))

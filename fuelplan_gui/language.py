"""The language of text for people, and how numbers are shown to them. Files use neither."""

import gettext
import io
import math
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import ROUND_HALF_UP, Decimal, localcontext
from functools import cache

from fuelplan_gui.shipped import RESOURCES

LANGUAGES = {"en": "English", "es": "Español"}


@dataclass
class _Choice:
    code: str = "en"
    decimal_mark: str = "."


_choice = _Choice()


def set_language(code: str, decimal_mark: str | None = None) -> None:
    """Choose the language. The decimal mark is that language's usual one, unless given."""
    _choice.code = code
    _choice.decimal_mark = decimal_mark or ("," if code == "es" else ".")


def current_language() -> str:
    return _choice.code


def decimal_mark() -> str:
    return _choice.decimal_mark


@cache
def _catalogue(code: str) -> gettext.NullTranslations:
    if code == "en":
        return gettext.NullTranslations()
    from babel.messages import mofile, pofile

    # Compiled in memory, so that there is no binary catalogue to fall out of date.
    compiled = io.BytesIO()
    with (RESOURCES / "translations" / f"{code}.po").open("rb") as source:
        mofile.write_mo(compiled, pofile.read_po(source))
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)


def _(text: str) -> str:
    return _catalogue(_choice.code).gettext(text) if text else ""


def ngettext(one: str, many: str, count: int) -> str:
    return _catalogue(_choice.code).ngettext(one, many, count)


def in_every_language(text: str) -> list[str]:
    """Translate a word into every language, so that it can be recognised in any file."""
    return [_catalogue(code).gettext(text) for code in LANGUAGES]


def N_(text: str) -> str:
    """Mark a text in a table for the catalogue; `_` translates it when it is shown."""
    return text


def localise(number_text: str) -> str:
    """Turn a number written the English way into the reader's way."""
    if _choice.decimal_mark == ".":
        return number_text
    return number_text.translate(str.maketrans(".,", ",."))


def show_number(value: float, decimals: int = 3) -> str:
    """Show a number grouped and rounded, with no trailing zeros. A small one keeps 3 digits."""
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if 1e-9 < abs(value) < 0.1 and decimals:
        decimals = max(decimals, 2 - math.floor(math.log10(abs(value))))
    text = f"{value:z,.{decimals}f}"
    return localise(text.rstrip("0").rstrip(".") if "." in text else text)


def show_percent(share: float, decimals: int = 1) -> str:
    return f"{show_number(100 * share, decimals)}%"


def show_chance(chance: float) -> str:
    """Show a worked-out probability with two digits, as 66% or 6.2%, never rounded to 0 or 100."""
    if 1e-12 < chance < 0.001:
        return f"<{show_percent(0.001)}"
    if 0.99 < chance < 1 - 1e-9:
        return ">99%"
    return show_percent(chance, 0 if chance >= 0.1 else 1)


def show_amount(value: float, unit: str, decimals: int = 3) -> str:
    return f"{show_number(value, decimals)} {unit}".rstrip()


def show_fixed(value: float, decimals: int) -> str:
    """Show that many decimals. A half is rounded up, so that a total agrees with its parts."""
    with localcontext(rounding=ROUND_HALF_UP):
        return localise(f"{Decimal(f'{value:.8f}'):z,.{decimals}f}")


def money_decimals(amount: float) -> int:
    return 0 if abs(amount) >= 1e5 else 2


def show_money(amount: float, currency: str = "") -> str:
    """Show money with cents, since 214.275 could be read as thousands.

    A small sum keeps three digits.
    """
    if abs(amount) < 1:
        return show_amount(amount, currency)
    return f"{show_fixed(amount, money_decimals(amount))} {currency}".rstrip()


def show_sum(amount: float, currency: str = "") -> str:
    """Show money in a sentence or a summary: from a million on, as "62.1 million USD"."""
    if abs(amount) < 1e6:
        return show_money(amount, currency)
    millions = show_number(float(f"{amount / 1e6:.3g}"))
    text = _("{amount} million {currency}") if currency else _("{amount} million")
    return text.format(amount=millions, currency=currency)


def show_month(day: date) -> str:
    text = _format_date(day, "LLLL y")
    return text[0].upper() + text[1:]


def show_month_in_sentence(day: date) -> str:
    """Name a month within a sentence, where Spanish has lower case: "marzo de 2027"."""
    from babel.dates import format_skeleton

    return format_skeleton("yMMMM", day, locale=_choice.code)


def show_month_name(number: int, *, in_sentence: bool = False) -> str:
    name = _format_date(date(2001, number, 1), "LLLL")
    return name if in_sentence else name.capitalize()


def show_date(day: date) -> str:
    """Show a date with the month in letters, so that it has one reading everywhere."""
    return _format_date(day, "d MMM y")


def _format_date(day: date, pattern: str) -> str:
    from babel.dates import format_date

    return format_date(day, pattern, _choice.code)


def with_unit(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label


def show_list(items: Iterable[str], most: int = 8) -> str:
    """Join as "A, B and C", cutting a long list short."""
    names = list(items)
    if len(names) > most:
        names[most - 1 :] = [_("{count} more").format(count=show_number(len(names) - most + 1))]
    if len(names) < 2:
        return "".join(names)
    return _("{others} and {last}").format(others=", ".join(names[:-1]), last=names[-1])

"""What a spreadsheet adds to numbers: currency signs, lists, and a decimal mark by the column."""

import re
from collections.abc import Callable, Iterable, Sequence

from fuelplan_gui.formats.numbers import has_two_readings, quoted, read_number, read_sizes
from fuelplan_gui.formats.tables.grid import Cell, cell_text
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import _

_CURRENCY = re.compile(r"(?:US\$|U\$S|R\$|USD|EUR|[$€£])\s*")
_ITEMS = re.compile(r"[;|/]|,?\s+")
_LAST_MARK = re.compile(r"[-+−]?(?:\d[\d.,'’]*)?([.,])\d+(?:[eE][-+]?\d+)?%?")
# Spaces that group thousands, rather than part the items of a list: 1 500 or 20 000.
_GROUPING_SPACE = re.compile(r"(?<=\d)(?:[\u00a0\u202f\u2009](?=\d{3}\b)| (?=0\d\d\b))")
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_OTHER_MARK = {".": ",", ",": "."}
_FEWEST_GROUPED = 5


def bare(text: str) -> str:
    """Strip a currency sign or a guarding apostrophe from a number, and turn (5) into -5."""
    text = _CURRENCY.sub("", text.translate(_FULL_WIDTH)).strip().removeprefix("'")
    return f"-{text[1:-1]}" if re.fullmatch(r"\([\d.,]+\)", text) else text


def decimal_mark_of(cells: Iterable[Cell]) -> str | None:
    """Find the decimal mark that texts such as 16,5 or 1.234.567 show, if they agree."""
    shown = set()
    for cell in cells:
        for item in _ITEMS.split(bare(cell)) if isinstance(cell, str) else ():
            found = _LAST_MARK.fullmatch(item[:60])
            if found and not has_two_readings(item) and _is_number(item.rstrip("%")):
                grouping = item.count(found[1]) > 1
                shown.add(_OTHER_MARK[found[1]] if grouping else found[1])
    return shown.pop() if len(shown) == 1 else None


def mark_by_grouping(columns: Iterable[Sequence[Cell]]) -> str | None:
    """Find the decimal mark where many cells such as 1.570 stand among cells such as 850.

    As decimals they would be neither trimmed, like 1.57, nor padded alike, like 850.000.
    """
    grouped: list[str] = []
    hundreds = False
    for cells in columns:
        texts = [bare(cell) for cell in cells if isinstance(cell, str)]
        if own := list(filter(has_two_readings, texts)):
            grouped += own
            hundreds |= any(re.fullmatch(r"[1-9]\d\d", text) for text in texts)
    marks = {text[-4] for text in grouped}
    untrimmed = any(text.endswith("0") for text in grouped)
    if hundreds and untrimmed and len(grouped) >= _FEWEST_GROUPED and len(marks) == 1:
        return _OTHER_MARK.get(marks.pop())
    return None


def could_be_two_sizes(cell: Cell) -> bool:
    """Tell whether a cell could be two sizes, as 10,15 could.

    16,5 could not, since that list would be out of order.
    """
    pair = (
        re.fullmatch(r"(\d{1,9}),([1-9]\d{0,8})", cell.strip()) if isinstance(cell, str) else None
    )
    return pair is not None and int(pair[1]) < int(pair[2]) and not has_two_readings(pair[0])


def settle_mark(text: str, judge: Callable[[], str | None], usual: str | None) -> str | None:
    """Choose the decimal mark for a text.

    One such as 1.570 is refused if nothing shows the mark.
    """
    if "," not in text and not re.search(r"\.\d{3}\b", text):
        return "."
    if mark := judge():
        return mark
    for item in filter(has_two_readings, _ITEMS.split(text)):
        if not (usual and usual in item):
            message = _("{text} could mean {small} or {large}, and its column does not tell. "
                        "Choose the decimal mark, or write the one that you mean.")  # fmt: skip
            small = item.replace(",", ".").rstrip("0").rstrip(".")
            large = re.sub("[.,]", "", item)
            raise InputError(message.format(text=quoted(item), small=small, large=large))
    return usual


def read_cell(cell: Cell, mark: str | None, usual: str | None) -> float:
    """Read a number by its column's decimal mark, or else by the one that is usual in the file."""
    if isinstance(cell, float):
        return cell
    text = bare(cell_text(cell))
    return read_number(text, settle_mark(text, lambda: mark, usual))


def read_list(text: str, decimal: str | None) -> tuple[float, ...]:
    """Read a list such as 20; 30; 40. Spaces, commas or slashes may also separate the numbers."""
    text = _GROUPING_SPACE.sub("", text)
    if ";" in text:
        return tuple(read_number(item, decimal) for item in text.split(";") if item.strip())
    # "N/A" is one word, and its error quotes it whole.
    if has_two_readings(text) or text[:1] == "#" or text[:1].isalpha():
        return (read_number(text, decimal),)
    return read_sizes(re.sub(r"[|/]|\b(?:or|o)\b", ";", text), decimal)


def _is_number(text: str) -> bool:
    try:
        read_number(text, ".")
    except InputError:
        return False
    return True


def holds_numbers(cells: Iterable[Cell]) -> bool:
    """Tell whether most of a column's cells hold numbers."""
    votes = [
        isinstance(cell, float) or (isinstance(cell, str) and _is_number(bare(cell).rstrip("%")))
        for cell in cells
    ]
    return sum(votes) * 2 > len(votes)

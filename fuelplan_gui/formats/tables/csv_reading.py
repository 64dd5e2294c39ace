"""CSV files, whatever their encoding and separator."""

import codecs
import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice, repeat

from fuelplan_gui.formats.reading import decode_legacy, decode_unicode, is_mostly_utf8
from fuelplan_gui.formats.tables.csv_writing import FORMULA_STARTS
from fuelplan_gui.formats.tables.grid import Cell, Grid, ReadingProgress, refuse_too_many
from fuelplan_gui.formats.tables.spaced_columns import line_up
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import _

_ROWS_AT_A_TIME = 5_000
_MOST_REMEMBERED = 20_000
_PIECE = 60_000
# A file with none of these needs no look at each of its cells.
_GUARDS_AND_BLANKS = ("'", '="', '" ', *"\t\xa0\u2009\u202f\u3000")
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?[;,\t ]*(?=[\r\n])', re.IGNORECASE)
_INVISIBLE = "\0\ufeff\u200b\u200e\u200f\x1a"
# What Excel writes in the West: as "CSV", "CSV (MS-DOS)" and "CSV (Macintosh)".
_WESTERN = ("cp1252", "cp850", "mac-roman")
_WESTERN_TEXT = re.compile(
    r"(?<=[A-Za-z])[áéíóúüñçãõâêôàèäö](?![A-Z])|\b[áéíóúñÁÉÍÓÚÑ](?=[a-z])"
    r"|(?<=[A-Z])[ÁÉÍÓÚÜÑÇÃÕ](?![a-z])|’(?=s\b)|(?<= )[–—](?= )|(?<=m)³|(?<=\d)\xa0(?=\d)"
)
_SEPARATORS = "\t;|,"
_SAMPLE = 100_000
_ONE_VALUE = re.compile(r"[^\t;|,]*(?:, [^\t;|,]*)?|[-+\d.,%\s]+")
_COMMENT = re.compile(r"^[#%].*\n", re.MULTILINE)
_SPACED_FIGURES = re.compile(r"^ *[^\s;|,]+(?: +[^\s;|,]+)*? +-?[\d.]+ *\r?$", re.MULTILINE)
# A negative figure may fill its whole column, as in 2.7-999.9.
_RUN_TOGETHER = re.compile(r"(?<=\d)(?=-\d+\.\d)")
_TABBED = re.compile(r"([,;])\t")


def read_csv(
    data: bytes, encoding: str | None = None, progress: ReadingProgress | None = None
) -> Grid:
    grid = Grid(is_csv=True)
    text = _decode(data, encoding, grid.remarks).rstrip("\0")
    if text.count("\0") > len(text) / 50 or text.startswith(("%PDF", "<")):
        raise InputError(_("This is neither a workbook (.xlsx) nor a text table (.csv)."))
    for sign in _INVISIBLE:
        text = text.replace(sign, "")
    text = unicodedata.normalize("NFC", text)
    if declared := _DECLARED_SEPARATOR.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator, text = _with_one_separator(text)
    # Where commas separate the cells, a decimal comma is the exception.
    grid.decimal = "." if separator == "," else None
    total, cells = max(text.count("\n"), text.count("\r")) + 1, 0
    for some in _batches(text, separator, grid):
        grid.lines += some
        cells += sum(map(len, some))
        refuse_too_many(rows=len(grid.lines), cells=cells)
        if progress:
            progress(min(len(grid.lines), total), total)
    if separator == " ":
        line_up(grid, text)
    return grid


def _batches(text: str, separator: str, grid: Grid) -> Iterator[list[Sequence[Cell]]]:
    known: dict[str, str | None] = {}
    # Only with no quotation marks is the end of a line sure to be the end of a row.
    for piece in [text] if '"' in text else _pieces(text):
        is_guarded = any(sign in piece for sign in _GUARDS_AND_BLANKS if sign != separator)
        if not is_guarded and (lines := _even_lines(piece, separator)):
            yield lines
            continue
        rows = _rows(piece, separator, grid)
        if is_guarded:
            rows = ([_cell(each) if each.strip() else "" for each in row] for row in rows)
        while lines := _lines(islice(rows, _ROWS_AT_A_TIME), known):
            yield lines


def _pieces(text: str) -> Iterator[str]:
    """Yield the text in pieces of whole lines, each without its last line ending."""
    begins = 0
    while (ends := text.find("\n", begins + _PIECE)) >= 0:
        yield text[begins:ends].removesuffix("\r")
        begins = ends + 1
    yield text[begins:]


def _even_lines(piece: str, separator: str) -> list[Sequence[Cell]]:
    """Plain rows of one width are cut all at once, in half the time. Otherwise there are none."""
    if len(piece) > 2 * _PIECE:
        return []
    rows = piece.replace("\r\n", "\n").split("\n")
    joined, width = separator.join(["", *rows]), rows[0].count(separator) + 1
    is_plain = not any(sign in joined for sign in ('"', "\r", f"{separator} "))
    if not is_plain or separator == " " or width == 1:
        return []
    if set(map(str.count, rows, repeat(separator))) != {width - 1}:
        return []
    cells = joined.split(separator)
    columns = (_kept_once(cells[at::width]) for at in range(1, width + 1))
    return list(zip(*columns, strict=True))


def _kept_once(column: list[str]) -> Iterable[Cell]:
    first = column[:50]
    if len(set(first)) == len(first) and all(column):
        return column
    known: dict[str, str | None] = {"": None}
    return map(known.setdefault, column, column)


def _lines(rows: Iterable[list[str]], known: dict[str, str | None]) -> list[Sequence[Cell]]:
    """Turn rows into cells. A text that repeats, as dates and names do, is stored only once."""
    if len(known) > _MOST_REMEMBERED:
        known.clear()
    known[""] = None
    return [tuple(map(known.setdefault, row, row)) for row in rows]


def _cell(text: str) -> str:
    """Strip the guards with which a CSV file keeps text from being taken for something else."""
    if text[0] == "'" and text[1:].startswith(FORMULA_STARTS):
        return text[1:]
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


def _rows(text: str, separator: str, grid: Grid) -> Iterator[list[str]]:
    # A quote that is never closed swallows the rest of the file, and so this last line.
    end = "\0"
    # StringIO would take four bytes for each letter.
    data = io.BytesIO(f"{text}\n{end}".encode(errors="replace"))
    lines = io.TextIOWrapper(data, "utf-8", newline="")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    begins = first = len(grid.lines) + 1
    with suppress(csv.Error):
        for row in reader:
            if row == [end]:
                return
            if row and row[-1].endswith(end):
                break
            yield row
            begins = first + reader.line_num
    message = _("A quotation mark opens here and is not closed, or a cell is far too long.")
    raise InputError([grid.problem("error", message, begins)])


def _decode(data: bytes, encoding: str | None, remarks: list[str]) -> str:
    if encoding:
        try:
            return data.decode(encoding)
        except (LookupError, ValueError):
            message = _('The file cannot be read in the encoding "{encoding}".')
            raise InputError(message.format(encoding=encoding)) from None
    if (text := decode_unicode(data)) is not None:
        return text
    guess = "cp1252" if is_mostly_utf8(data) else _guess_encoding(data[:200_000])
    if codecs.lookup(guess).name == "cp1252":
        return decode_legacy(data)
    message = _("The file was read as {encoding}. If names look wrong, choose its encoding.")
    remarks.append(message.format(encoding=guess))
    return data.decode(guess, errors="replace")


def _guess_encoding(sample: bytes) -> str:
    # A few accents among figures are too little for statistics, but plain to see.
    if re.search(rb"[\x80-\xff]{3}", sample):
        from charset_normalizer import from_bytes

        lines = b"\n".join(line for line in sample.splitlines() if not line.isascii())
        if best := from_bytes(lines).best():
            return best.encoding
    return max(_WESTERN, key=lambda name: len(_WESTERN_TEXT.findall(sample.decode(name, "ignore"))))


def _with_one_separator(text: str) -> tuple[str, str]:
    """Find the separator, and return it with a text that has only that between its cells."""
    sample = _COMMENT.sub("", text[:_SAMPLE]) or text[:_SAMPLE]
    if len(_TABBED.findall(sample)) == sample.count("\t") > 0:
        text, sample = _TABBED.sub(r"\1", text), _TABBED.sub(r"\1", sample)
    separator = max(_SEPARATORS, key=lambda each: _fit(sample, each))
    # Notes above a table in spaced columns may have commas in them.
    spaced = len(_SPACED_FIGURES.findall(sample))
    lines = sum(separator in line for line in sample.splitlines())
    if _fit(sample, separator) and spaced <= 2 * lines:
        return separator, text
    return " ", _RUN_TOGETHER.sub(" ", text)


def _fit(text: str, separator: str) -> float:
    """Score how well a separator cuts the first rows: evenly, and into single values."""
    rows = []
    with suppress(csv.Error):
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator)
        rows = [row for row in islice(filter(any, reader), 200) if len(row) > 1]
    even = max(Counter(map(len, rows)).values(), default=0)
    return even + sum(sum(bool(_ONE_VALUE.fullmatch(c)) for c in row) / len(row) for row in rows)

"""What the commands share: exit statuses, reading the instance, and printing."""

import argparse
import codecs
import io
import json
import sys
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from enum import IntEnum
from pathlib import Path
from typing import TypeAlias, TypeVar

from fuelplan_gui.charts.files import picture_kind
from fuelplan_gui.formats.xml_reader import load
from fuelplan_gui.instance.checks.instance_checks import check
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError, errors_in
from fuelplan_gui.language import N_, _

Value = TypeVar("Value")
Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"
_HANDLER = "fuelplan-nearest"
_STAND_INS = {
    **dict.fromkeys("‐‑‒–—−", "-"),
    **dict.fromkeys("‘’", "'"),
    **dict.fromkeys("“”«»", '"'),
    **dict.fromkeys("•·†", "*"),
    **dict.fromkeys("¿¡", ""),
    "×": "x",
    "±": "+/-",
    "→": "->",
    "←": "<-",
    "≤": "<=",
    "≥": ">=",
    "∞": "inf",
    "€": "EUR",
    "£": "GBP",
}
# These are argparse's texts, listed for translation. One that it words otherwise stays English.
_ARGPARSE_WORDS = (
    N_("usage: "),
    N_("positional arguments"),
    N_("options"),
    N_("show this help message and exit"),
    N_("%(prog)s: error: %(message)s\n"),
    N_("argument %(argument_name)s: %(message)s"),
    N_("the following arguments are required: %s"),
    N_("one of the arguments %s is required"),
    N_("unrecognized arguments: %s"),
    N_("not allowed with argument %s"),
    N_("expected one argument"),
    N_("ambiguous option: %(option)s could match %(matches)s"),
    N_("invalid %(type)s value: %(value)r"),
    N_("invalid choice: %(value)r (choose from %(choices)s)"),
)


class Exit(IntEnum):
    DONE = 0
    FAILED = 1
    BAD_INPUT = 2
    INFEASIBLE = 3
    NO_PLAN = 4


def add_command(
    commands: Commands, name: str, run: Callable[[argparse.Namespace], Exit], summary: str
) -> argparse.ArgumentParser:
    # A script's abbreviation would stop working when a flag is added.
    parser = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
    parser.set_defaults(run=run)
    return parser


class OutputFile(argparse.Action):
    """A path to write. A missing folder is bad usage, and is found before any long work."""

    def __call__(
        self, parser: object, namespace: argparse.Namespace, text: object, option: object = None
    ) -> None:
        path = Path(str(text))
        if not path.parent.is_dir():
            raise InputError(_("The folder {folder} does not exist.").format(folder=path.parent))
        setattr(namespace, self.dest, path)


class _ChartFile(OutputFile):
    def __call__(
        self, parser: object, namespace: argparse.Namespace, text: object, option: object = None
    ) -> None:
        super().__call__(parser, namespace, text)
        picture_kind(getattr(namespace, self.dest))


def add_chart_option(parser: argparse.ArgumentParser) -> None:
    summary = _("also draw it, as .png, .svg or .pdf")
    parser.add_argument("--chart", action=_ChartFile, metavar="PICTURE", help=summary)


def load_finished(path: Path) -> Instance:
    """Read an instance that is to be solved: errors refuse it, and warnings are shown."""
    instance = load(path)
    problems = check(instance)
    if errors_in(problems):
        raise InputError(problems)
    for problem in problems:
        warn(str(problem))
    return instance


def read_option(option: str, text: str, reader: Callable[[str], Value]) -> Value:
    try:
        return reader(text)
    except InputError as error:
        raise InputError(f"{option}: {error}") from None


def warn(text: str) -> None:
    # With standard error closed, `print` would put it among the results.
    if sys.stderr:
        print(text, file=sys.stderr)


def print_json(result: object) -> None:
    print(json.dumps(result, allow_nan=False))


def print_table(rows: Sequence[Sequence[str]], text_columns: int = 1) -> None:
    """Line up rows; the columns after the first `text_columns` hold figures."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (
            cell.ljust(width) if index < text_columns else cell.rjust(width)
            for index, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        print(f"  {'  '.join(cells)}".rstrip())


def print_nearest_signs() -> None:
    codecs.register_error(_HANDLER, _replace_signs)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_HANDLER)


def _replace_signs(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_nearest_sign, error.object[error.start : error.end])), error.end


def _nearest_sign(sign: str) -> str:
    """A letter of another script keeps its code, so that two names never print alike."""
    parts = unicodedata.normalize("NFKD", sign)
    plain = "".join(_STAND_INS.get(part, part) for part in parts if not unicodedata.combining(part))
    return plain if plain.isascii() else sign.encode("ascii", "backslashreplace").decode()


@contextmanager
def translated_usage() -> Iterator[None]:
    """Translate argparse's own words meanwhile.

    It asks gettext's global catalogue, which follows the locale and not `--language`.
    """
    names = vars(argparse)
    usual = names["_"]
    names["_"] = lambda text: _(text) if text in _ARGPARSE_WORDS else text
    try:
        yield
    finally:
        names["_"] = usual

"""`fuelplan import`, and the options of every command that reads a table."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from fuelplan_gui.cli.terminal import Commands, Exit, OutputFile, add_command, read_option, warn
from fuelplan_gui.formats.numbers import quoted, read_number, read_whole
from fuelplan_gui.formats.tables.questions import Question
from fuelplan_gui.formats.xml_reader import load
from fuelplan_gui.formats.xml_writer import save
from fuelplan_gui.instance.checks.instance_checks import check
from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.problems import InputError, Problem, errors_in
from fuelplan_gui.instance.spelling import with_suggestion
from fuelplan_gui.language import N_, _

if TYPE_CHECKING:
    from fuelplan_gui.formats.tables.cargo_import import CargoChoices
    from fuelplan_gui.formats.tables.headings import Field
    from fuelplan_gui.formats.tables.table import Table, TableChoices

_MOST_PROBLEMS_SHOWN = 20
# The flag that answers each kind of Question.
_FLAGS = {
    "hidden-rows": "--hidden-rows keep|skip",
    "laycan": "--laycan first|last|window",
    "date-order": "--date-order dmy|mdy",
    "skip-later": "--skip-later",
    "start": "--start",
    "first-day": "--start 2027-05-17",
    "sheet": "--sheet NAME",
    "decimal": "--decimal .|,",
    "combine": "--combine mean|sum",
    "quantity": "--quantity offered|bought",
    "award": "--award N",
    "convert": "--convert COLUMN=FACTOR",
    "replace-offers": "--replace-offers",
    "replace-purchases": "--replace-purchases",
}
_HINTS = {
    "replace-offers": N_("{flag} alone drops the old offers, and keeps committed cargoes."),
    "start": N_("Leave out {flag}, or change the study's calendar."),
    "skip-later": N_("{flag} leaves out the cargoes that are due after the last period."),
    "replace-purchases": N_("{flag} replaces committed cargoes; the plan may order them again."),
}


def add_commands(commands: Commands) -> None:
    summary = _("make a study from a workbook, or add one table's cargoes or tree to it")
    parser = add_command(commands, "import", _import, summary)
    parser.add_argument("tables", type=Path, metavar="TABLES")
    parser.add_argument("out", action=OutputFile, metavar="OUT.xml")
    parser.add_argument(
        "--into", type=Path, metavar="FILE", help=_("the study to which one table is added")
    )
    parser.add_argument(
        "--as",
        dest="content",
        choices=("cargoes", "tree"),
        help=_("what the table holds (default: judged by its headings)"),
    )
    for flag, summary in (
        ("--replace-offers", _("drop the study's offers that are not in the table")),
        ("--replace-purchases", _("let the table replace cargoes that are already committed")),
        ("--replace", _("drop all the cargoes that the study has, the committed ones too")),
        ("--skip-later", _("leave out the cargoes that are due after the last period")),
    ):
        parser.add_argument(flag, action="store_true", help=summary)
    parser.add_argument(
        "--start",
        metavar="MONTH",
        help=_("the month of period 1, if the study has no dates (default: the first cargo's)"),
    )
    parser.add_argument(
        "--laycan",
        choices=("first", "last", "window"),
        help=_("if it spans periods: due on its first day, on its last, or when the plan picks"),
    )
    parser.add_argument(
        "--date-order", choices=("dmy", "mdy"), help=_("how to read a date such as 03/04/2027")
    )
    parser.add_argument(
        "--quantity",
        choices=("offered", "bought"),
        help=_("what a column such as Quantity or Volume holds (default: bought)"),
    )
    parser.add_argument(
        "--award", metavar="N", help=_("add the rule that at most N of the offers are ordered")
    )
    parser.add_argument(
        "--convert",
        action="append",
        default=[],
        metavar="COLUMN=FACTOR",
        help=_("multiply a column that is in another unit, as in E=6.29 (may be repeated)"),
    )
    add_table_options(parser)


def add_table_options(parser: ArgumentParser) -> None:
    parser.add_argument("--sheet", metavar="NAME", help=_("which sheet of a workbook to read"))
    parser.add_argument(
        "--map",
        action="append",
        default=[],
        metavar="COLUMN=FIELD",
        help=_("what a column holds, as in Ship=cargo or D=ignore (may be repeated)"),
    )
    parser.add_argument("--header-row", type=int, metavar="N", help=_("the row of the headings"))
    parser.add_argument(
        "--decimal", choices=(".", ","), metavar="MARK", help=_("the decimal mark: . or ,")
    )
    parser.add_argument("--encoding", metavar="NAME", help=_("a CSV file's encoding, as in cp1250"))
    parser.add_argument(
        "--hidden-rows",
        choices=("keep", "skip"),
        help=_("read or leave out the rows that a workbook hides or filters out"),
    )


def with_flags(error: InputError) -> str:
    """Give the message, and under it the flag that settles each kind of question."""
    return "\n".join([str(error), *flag_hints(error.problems)])


def flag_hints(problems: Iterable[Problem]) -> Iterator[str]:
    for choice in dict.fromkeys(each.choice for each in problems if isinstance(each, Question)):
        if choice in _FLAGS:
            hint = _HINTS.get(choice, N_("Say so with {flag}."))
            yield _(hint).format(flag=_FLAGS[choice])


def chosen_table(
    options: Namespace,
    make: Callable[["TableChoices"], "Table"],
    fields_of: Callable[["Table"], tuple["Field", ...]],
) -> "Table":
    """Give the table as `add_table_options` asked for it."""
    from fuelplan_gui.formats.tables.table import TableChoices

    table = make(TableChoices(options.header_row, {}, options.decimal))
    columns = {}
    for text in options.map:
        heading, key = meaning_given(text, fields_of(table))
        columns[table.column_called(heading)] = key
    return make(TableChoices(table.header_row, columns, options.decimal)) if columns else table


def meaning_given(text: str, fields: tuple["Field", ...]) -> tuple[str, str]:
    """Give the column and the field's key in one --map."""
    from fuelplan_gui.formats.tables.headings import field_named
    from fuelplan_gui.formats.tables.table import IGNORED

    heading, _sign, name = text.rpartition("=")
    key = IGNORED if name in ("", IGNORED) else field_named(name, fields)
    if not heading or key is None:
        message = _("--map is {text}; expected a column and a field, as in Ship=cargo.")
        known = [field.key for field in fields]
        raise InputError(with_suggestion(message.format(text=quoted(text)), name, known))
    return heading, key


def write_instance(instance: Instance, path: Path, warnings: Sequence[Problem]) -> None:
    """Unfinished work is written too, with what there is to mend."""
    for line in (*map(str, warnings), *flag_hints(warnings)):
        warn(line)
    save(instance, path)
    # Read back, so that the problems give the lines of the file that was written.
    problems = check(load(path))
    for problem in problems[:_MOST_PROBLEMS_SHOWN]:
        warn(str(problem))
    if errors_in(problems):
        message = _("{path} is written, but cannot be solved yet: fuelplan check lists why.")
        warn(message.format(path=path))


def refuse_overwriting(source: Path, out: Path) -> None:
    if out.suffix.lower() in (".xlsx", ".xls", ".ods", ".csv") or (
        out.exists() and out.resolve() == source.resolve()
    ):
        message = _("{path} would be overwritten with XML. Give an .xml file to write.")
        raise InputError(message.format(path=out))


def _cargo_choices(options: Namespace) -> "CargoChoices":
    from fuelplan_gui.formats.tables.cargo_dates import DateChoices
    from fuelplan_gui.formats.tables.cargo_import import CargoChoices
    from fuelplan_gui.formats.tables.study_dates import read_start

    start = None if options.start is None else read_option("--start", options.start, read_start)
    return CargoChoices(
        DateChoices(start, options.date_order, options.laycan, options.skip_later),
        drop_others=options.replace or options.replace_offers,
        replace_purchases=options.replace or options.replace_purchases,
        quantity=options.quantity,
        award=None if options.award is None else read_option("--award", options.award, _read_award),
    )


def _read_award(text: str) -> int:
    if (count := read_whole(text)) < 1:
        raise InputError(_("{text} is too small; expected more than 0.").format(text=quoted(text)))
    return count


def _factors(texts: Iterable[str], table: "Table") -> dict[int, float]:
    """Read each --convert. A column goes by its heading, its letter, or what it holds."""
    from fuelplan_gui.formats.tables.cargo_table import FIELDS
    from fuelplan_gui.formats.tables.headings import field_named, without_unit, words

    factors: dict[int, float] = {}
    for text in texts:
        name, _sign, figure = text.rpartition("=")
        factor = read_option("--convert", figure, read_number) if name else 0
        if factor <= 0:
            message = _("--convert is {text}; expected a column and a factor above 0, as in "
                        "Premium=6.29.")  # fmt: skip
            raise InputError(message.format(text=quoted(text)))
        try:
            columns = [table.column_called(name)]
        except InputError:
            bare = [at for at, t in table.headings.items() if words(without_unit(t)) == words(name)]
            if not (columns := bare or table.columns(field_named(name, FIELDS) or "")):
                raise
        factors |= dict.fromkeys(columns, factor)
    return factors


def _import(options: Namespace) -> Exit:
    from fuelplan_gui.formats.tables import merging
    from fuelplan_gui.formats.tables.hidden_rows import settle_hidden
    from fuelplan_gui.formats.tables.opening import grid_named, open_grids
    from fuelplan_gui.formats.tables.workbook_reading import from_workbook, is_whole_instance

    refuse_overwriting(options.tables, options.out)
    cargo_choices = _cargo_choices(options)
    grids = open_grids(options.tables, options.encoding)
    given: merging.Content | None = options.content
    of_cargoes = options.quantity or options.award or options.convert
    if of_cargoes and given == "tree":
        raise InputError(_("--quantity, --award and --convert are for a table of cargoes."))
    given = "cargoes" if of_cargoes else given
    one_table = options.into or given or options.sheet or options.map
    warnings: Sequence[Problem]
    if is_whole_instance(grids) and not one_table:
        instance, warnings = from_workbook(
            grids, options.decimal, options.hidden_rows, cargo_choices.dates
        )
    else:
        grid, content = merging.likeliest(
            [grid_named(grids, options.sheet)] if options.sheet else grids,
            [given] if given else ["cargoes", "tree"],
        )
        if len(grids) > 1 and not options.sheet:
            warn(
                _('Only the sheet "{name}" is read; --sheet chooses another.').format(
                    name=grid.name
                )
            )
        grid = settle_hidden(grid, options.hidden_rows)
        table = chosen_table(
            options,
            lambda choices: merging.table_of(content, grid, choices),
            lambda table: merging.fields_of(content, table),
        )
        base = load(options.into) if options.into else Instance()
        cargo_choices = replace(cargo_choices, factors=_factors(options.convert, table))
        imported = merging.import_table(base, content, table, cargo_choices)
        instance, warnings = imported.instance, imported.warnings
    write_instance(instance, options.out, warnings)
    print(merging.counts(instance))
    return Exit.DONE

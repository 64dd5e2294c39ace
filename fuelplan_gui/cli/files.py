"""`fuelplan check` and `fuelplan export`."""

from argparse import Namespace
from pathlib import Path

from fuelplan_gui.cli.terminal import Commands, Exit, OutputFile, add_command, load_finished, warn
from fuelplan_gui.formats.reading import read_file
from fuelplan_gui.formats.xml_reader import from_xml, load
from fuelplan_gui.instance.checks.instance_checks import check
from fuelplan_gui.instance.problems import InputError, Place, Problem, errors_in
from fuelplan_gui.language import _, ngettext, show_number
from fuelplan_gui.solving.exports.by_suffix import FORMATS, export, format_of
from fuelplan_gui.solving.request import refuse_too_large


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "check", _check, _("list every problem of a study"))
    parser.add_argument("file", type=Path, metavar="FILE")

    summary = _("write a study, or its model, in another format")
    parser = add_command(commands, "export", _export, summary)
    parser.add_argument("file", type=Path, metavar="FILE")
    suffixes = ", ".join(f"{suffix} ({_(each.label)})" for suffix, each in FORMATS.items())
    parser.add_argument("out", action=OutputFile, metavar="OUT", help=suffixes)


def _check(options: Namespace) -> Exit:
    problems = _problems_of(read_file(options.file))
    for problem in problems:
        print(problem)
    errors = len(errors_in(problems))
    warn(_count(errors, len(problems) - errors) if problems else _("No problems."))
    return Exit.BAD_INPUT if errors else Exit.DONE


def _problems_of(data: bytes) -> list[Problem]:
    try:
        instance = from_xml(data)
    except InputError as error:
        return error.problems
    problems = sorted(check(instance), key=lambda problem: problem.place.line or 0)
    try:
        refuse_too_large(instance)
    except InputError as error:
        # The file itself is sound, and can be edited and exported as tables.
        if not {each.message for each in error.problems} <= {each.message for each in problems}:
            problems.append(Problem("warning", Place(), str(error)))
    return problems


def _count(errors: int, warnings: int) -> str:
    return _("Found {errors} and {warnings}.").format(
        errors=ngettext("{count} error", "{count} errors", errors).format(
            count=show_number(errors)
        ),
        warnings=ngettext("{count} warning", "{count} warnings", warnings).format(
            count=show_number(warnings)
        ),
    )


def _export(options: Namespace) -> Exit:
    if format_of(options.out).needs_finished:
        instance = load_finished(options.file)
    else:
        instance = load(options.file)
        if errors_in(check(instance)):
            warn(_('The study is unfinished, and is exported as it is. See "fuelplan check".'))
    export(instance, options.out)
    return Exit.DONE

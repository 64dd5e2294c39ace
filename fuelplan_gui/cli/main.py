"""The `fuelplan` command: choose a subcommand, and turn every failure into an exit status."""

import argparse
import atexit
import gc
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import LANGUAGES, _, set_language
from fuelplan_gui.solving.child.launching import TRIAL_ARGUMENT, WORKER_ARGUMENT, launch_early
from fuelplan_gui.solving.errors import SolverError


def main(arguments: Sequence[str] | None = None) -> int:
    if sys.argv[1:] == [WORKER_ARGUMENT]:
        from fuelplan_gui.solving.child.worker import serve

        serve()
    if sys.argv[1:] == [TRIAL_ARGUMENT]:
        from fuelplan_gui.desktop.program.window_trial import answer_trial

        return answer_trial()
    if arguments is None and "solve" in sys.argv[1:4]:
        # The commands are imported only after this, so that both processes load at once.
        launch_early()
        # Python's last collection of garbage would be a tenth of a small solve's time.
        atexit.register(gc.freeze)
    try:
        return _run_reporting_failures(list(sys.argv[1:] if arguments is None else arguments))
    except KeyboardInterrupt:
        print(_("Interrupted."), file=sys.stderr)
        return 1


def _run_reporting_failures(arguments: list[str]) -> int:
    from fuelplan_gui.cli.terminal import Exit, print_nearest_signs, translated_usage, warn

    print_nearest_signs()
    try:
        with translated_usage():
            return _run(arguments)
    except InputError as error:
        from fuelplan_gui.cli.importing import with_flags

        warn(with_flags(error))
        return Exit.BAD_INPUT
    except BrokenPipeError:
        # The reader has gone, as `head` does; Python would complain again while exiting.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (OSError, SolverError) as error:
        warn(str(error))
    return Exit.FAILED


def _run(arguments: list[str]) -> int:
    from fuelplan_gui.cli import (
        analyses,
        files,
        history,
        importing,
        outlook,
        program,
        replay,
        report,
        solve,
    )

    common = argparse.ArgumentParser(prog="fuelplan", add_help=False, allow_abbrev=False)
    common.add_argument("--language", choices=LANGUAGES)
    common.add_argument("--version", action="store_true")
    chosen, rest = common.parse_known_args(arguments)
    set_language(chosen.language or "en")
    if chosen.version:
        return program.print_versions()

    parser = argparse.ArgumentParser(
        prog="fuelplan",
        allow_abbrev=False,
        usage="fuelplan [--language en|es] [FILE | COMMAND ...]",
        description=_(
            "Plan fuel cargoes under uncertain demand. With no command, open the editor."
        ),
    )
    parser.add_argument("--language", choices=LANGUAGES, help=_("language of text for people"))
    parser.add_argument("--version", action="store_true", help=_("show the versions"))
    commands = parser.add_subparsers(prog="fuelplan", metavar="COMMAND", required=True)
    # Each imports what is slow only when one of its commands runs.
    for module in (files, solve, outlook, report, analyses, importing, history, replay, program):
        module.add_commands(commands)

    if not rest or (len(rest) == 1 and rest[0] not in commands.choices and _is_file(rest[0])):
        from fuelplan_gui.desktop.program.launch import launch

        return launch(Path(rest[0]) if rest else None, chosen.language)
    options = parser.parse_args(rest)
    return int(options.run(options))


def _is_file(argument: str) -> bool:
    """Tell whether an argument is a file's name, rather than an option or a misspelt command."""
    return not argument.startswith("-") and ("." in argument or Path(argument).exists())

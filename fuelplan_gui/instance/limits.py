"""How large an instance may be."""

from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import _, show_number

MAX_FILE_BYTES = 100_000_000
MAX_NODES = 250_000
MAX_PERIODS = 120
MAX_CARGOES = 2_000
MAX_SHIPS = 10
MAX_DAYS = 3_660
MAX_MAGNITUDE = 1e15


def refuse_above_limits(*, nodes: int = 0, periods: int = 0, cargoes: int = 0) -> None:
    for count, most, message in (
        (nodes, MAX_NODES, _("A tree can have at most {most} nodes.")),
        (periods, MAX_PERIODS, _("A tree can be at most {most} periods deep.")),
        (cargoes, MAX_CARGOES, _("A study can have at most {most} cargoes.")),
    ):
        if count > most:
            raise InputError(message.format(most=show_number(most)))

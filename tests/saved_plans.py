"""How the release's tests reach what only the window reads. Change this as the code moves."""

from pathlib import Path

from fuelplan_gui import load
from fuelplan_gui.solving.saved_plan import read_saved_plan


def reopened(path):
    """The file's plan, or None if it is not current, and its pins as (cargo, volume, period)."""
    saved = read_saved_plan(Path(path).read_bytes(), load(path))
    return saved.plan, [(pin.cargo, pin.volume, pin.period) for pin in saved.pins]


def tree_is_as_built(path):
    return load(path).tree_is_from_recipe()

"""The kinds of file that a chart is saved as. This needs no matplotlib, so it is quick to ask."""

from pathlib import Path

from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import N_, _

PICTURE_KINDS = {"png": N_("PNG picture"), "svg": N_("SVG drawing"), "pdf": N_("PDF document")}


def picture_filters() -> dict[str, str]:
    """Give a file dialog the name of each kind of picture, by its pattern."""
    return {f"*.{kind}": _(name) for kind, name in PICTURE_KINDS.items()}


def picture_kind(path: Path) -> str:
    kind = path.suffix.lower().lstrip(".")
    if kind not in PICTURE_KINDS:
        message = _("{name}: a chart is saved as .png, .svg or .pdf.")
        raise InputError(message.format(name=path.name))
    return kind

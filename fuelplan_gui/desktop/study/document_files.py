"""Opening and saving the document, asking first wherever work could be lost."""

import hashlib
import re
from pathlib import Path

from PySide6.QtWidgets import QWidget

from fuelplan_gui.desktop.preferences import remember_file
from fuelplan_gui.desktop.study.document import Document
from fuelplan_gui.desktop.study.reopening import show_saved_plan, wait_for_saved_plan
from fuelplan_gui.desktop.widgets.fields import finish_typing
from fuelplan_gui.desktop.widgets.file_dialogs import choose_target
from fuelplan_gui.desktop.widgets.plain_text import ask, show_error
from fuelplan_gui.formats.examples import load_example
from fuelplan_gui.formats.reading import read_file
from fuelplan_gui.formats.safe_writing import WriteError, write_file
from fuelplan_gui.formats.xml_reader import from_xml
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.language import _
from fuelplan_gui.shipped import EXAMPLES
from fuelplan_gui.solving.saved_plan import to_xml_with_plan


def document_name(document: Document) -> str:
    return document.path.name if document.path else document.instance.name or _("Untitled")


def file_stem(document: Document) -> str:
    """Suggest a file's name: that of the study's file, or else one made from its title."""
    if document.path:
        return document.path.stem
    return " ".join(re.findall(r"[\w-]+", document.instance.name))[:60] or _("plan")


def confirm_discard(parent: QWidget, document: Document) -> bool:
    """Offer to save the study's edits, and tell whether it may now be replaced."""
    finish_typing()
    if document.unsaved:
        heading, text = _("Save the changes to {name}?"), _("If not, they will be lost.")
    elif document.path and document.plan and document.plan.nodes and not document.plan_is_saved:
        heading, text = _("Save the plan in {name}?"), _("If not, you will have to solve again.")
    else:
        return True
    heading = heading.format(name=document_name(document))
    answer = ask(parent, heading, text, [_("Save"), _("Don't Save")])
    return save(parent, document) if answer == 0 else answer == 1


def open_file(parent: QWidget, document: Document, path: Path) -> None:
    """Open a study.

    An example opens as a copy in the reader's language, so that saving asks for a new place.
    """
    try:
        data = read_file(path)
        instance = from_xml(data)
        # Asked only once the file is known to open.
        if not confirm_discard(parent, document):
            return
        # Answering may have saved over this very file.
        if path.is_file() and (saved := read_file(path)) != data:
            data, instance = saved, from_xml(saved)
    except InputError as error:
        show_error(parent, _("{name} could not be opened.").format(name=path.name), str(error))
        return
    if example := next((name for name, each in EXAMPLES.items() if each == path.resolve()), None):
        document.reset(load_example(example))
        return
    document.reset(instance)
    _note_on_disk(document, path, data)
    show_saved_plan(document, data)


def save(parent: QWidget, document: Document) -> bool:
    finish_typing()
    path = document.path
    if path is None:
        return save_as(parent, document)
    if _changed_on_disk(path, document.digest_on_disk):
        heading = _("{name} has changed on disk since you opened it.").format(name=path.name)
        text = _("Overwriting it will lose the changes that were made elsewhere.")
        answer = ask(parent, heading, text, [_("Save As…"), _("Overwrite")])
        if answer != 1:
            return answer == 0 and save_as(parent, document)
    return save_to(parent, document, path)


def save_as(parent: QWidget, document: Document) -> bool:
    finish_typing()
    suggested = document.path or document.proposed_path or f"{file_stem(document)}.xml"
    path = choose_target(parent, _("Save As"), {"*.xml": _("Fuelplan studies")}, suggested)
    return path is not None and save_to(parent, document, path)


def save_to(parent: QWidget, document: Document, path: Path) -> bool:
    wait_for_saved_plan(document)
    data = to_xml_with_plan(document.instance, document.plan, document.pins)
    try:
        write_file(path, data)
    except WriteError as error:
        show_error(parent, _("Your work was not saved. Try Save As, in another place."), str(error))
        return False
    document.note_saved()
    _note_on_disk(document, path, data)
    document.said.emit(_("Saved {name}.").format(name=path.name))
    return True


def _note_on_disk(document: Document, path: Path, data: bytes) -> None:
    document.path = path.absolute()
    document.digest_on_disk = hashlib.sha256(data).hexdigest()
    remember_file(path.parent.resolve() / path.name)
    document.state_changed.emit()


def _changed_on_disk(path: Path, digest: str) -> bool:
    """Tell by its content whether the file has changed.

    A clock can be coarse, and a file that was touched but is unchanged is no conflict.
    """
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest() != digest
    except OSError:
        # Nothing there to lose, or a fault that the write will meet and explain.
        return False

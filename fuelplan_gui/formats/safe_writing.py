"""Writing a file so that a failure leaves the old one whole."""

import ctypes
import errno
import os
import secrets
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from fuelplan_gui.language import _

# The parts of a security descriptor, as SECURITY_INFORMATION numbers them.
_OWNER, _GROUP, _ACCESS_LIST = 1, 2, 4


class WriteError(OSError):
    """A file could not be written. Its text is for people."""


def write_file(path: Path, data: bytes) -> None:
    """Write beside the target, then swap. Links, permissions and the owner are kept."""
    try:
        _write(Path(os.path.realpath(path)), data)
    except OSError as error:
        message = _("{path} could not be written: {cause}. Nothing was overwritten.")
        raise WriteError(message.format(path=path, cause=_cause(error))) from error


def _write(target: Path, data: bytes) -> None:
    old = target.stat() if target.exists() else None
    if old and not target.is_file():
        raise OSError(errno.EISDIR, "")
    # A rename would replace a read-only file without complaint.
    if old and not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, "")
    with _name_beside(target) as draft:
        with draft.open("xb") as file:
            if old:
                _copy_access(target, draft, old)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if old and old.st_nlink > 1:
            _replace_linked(target, draft, data)
        else:
            draft.replace(target)


@contextmanager
def _name_beside(target: Path) -> Iterator[Path]:
    path = target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}.tmp")
    try:
        yield path
    finally:
        with suppress(OSError):
            path.unlink()


def _copy_access(target: Path, draft: Path, old: os.stat_result) -> None:
    if hasattr(os, "chown"):
        # Anyone may keep the group, but only a privileged user the owner.
        with suppress(OSError):
            os.chown(draft, -1, old.st_gid)
            os.chown(draft, old.st_uid, -1)
    # Some shared drives have no permissions to copy.
    with suppress(OSError):
        shutil.copystat(target, draft)
    if sys.platform == "win32":
        copy_access_list(target, draft)


def _replace_linked(target: Path, draft: Path, data: bytes) -> None:
    """A swap alone would part a file from its hard links, which can only be written in place.

    The draft stands in for the file while that is done, so the target is whole at every moment.
    """
    before = target.read_bytes()
    with _name_beside(target) as linked:
        os.link(target, linked)
        draft.replace(target)
        try:
            _overwrite(linked, data)
        except BaseException:
            _overwrite(linked, before)
            linked.replace(target)
            raise
        linked.replace(target)


def _overwrite(target: Path, data: bytes) -> None:
    with target.open("r+b") as file:
        file.write(data)
        file.truncate()
        os.fsync(file.fileno())


def _cause(error: OSError) -> str:
    causes = {
        errno.ENOSPC: _("the disk is full"),
        errno.EACCES: _("it or its folder is read-only, or another program has it open"),
        errno.EROFS: _("the disk is read-only"),
        errno.ENOENT: _("its folder does not exist"),
        errno.EISDIR: _("it is not an ordinary file"),
    }
    return causes.get(error.errno or 0) or error.strerror or str(error)


def copy_access_list(source: Path, target: Path) -> None:
    """Copy a Windows file's access list, owner and group, as far as the user's rights allow.

    ReplaceFile would keep the list too, but it takes several steps, and can fail between them
    with no file under the name.
    """
    security = _security_library()
    for part in (_ACCESS_LIST, _GROUP, _OWNER):
        size = ctypes.c_uint32()
        # With no room for the descriptor, this only gives its size.
        security.GetFileSecurityW(str(source), part, None, 0, ctypes.pointer(size))
        descriptor = ctypes.create_string_buffer(size.value)
        if size.value and security.GetFileSecurityW(
            str(source), part, descriptor, size.value, ctypes.pointer(size)
        ):
            security.SetFileSecurityW(str(target), part, descriptor)


def _security_library() -> Any:
    return ctypes.CDLL("advapi32")

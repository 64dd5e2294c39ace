"""A save on Windows keeps the access list. Elsewhere, a stand-in answers for Windows."""

import os
import subprocess
from pathlib import Path
from types import SimpleNamespace

import pytest

from fuelplan_gui.formats import safe_writing
from fuelplan_gui.formats.safe_writing import write_file

OWNER, ACCESS_LIST = 1, 4


class Security:
    """Descriptors go with the file, not with its name, and only the owner's cannot be set."""

    def __init__(self):
        self.parts = {}

    def GetFileSecurityW(self, name, part, buffer, room, needed):
        descriptor = self.parts.get((Path(name).stat().st_ino, part), b"")
        needed.contents.value = len(descriptor)
        if not descriptor or room < len(descriptor):
            return 0
        buffer.raw = descriptor
        return 1

    def SetFileSecurityW(self, name, part, buffer):
        assert Path(name).stat().st_size == 0, "others could read the draft"
        if part != OWNER:
            self.parts[Path(name).stat().st_ino, part] = buffer.raw
        return part != OWNER


@pytest.mark.parametrize("listed", [b"only\0the buyers", None], ids=["NTFS", "FAT"])
def test_the_list_passes_to_the_new_file(tmp_path, monkeypatch, listed):
    path, security = tmp_path / "plan.xml", Security()
    path.write_bytes(b"old")
    if listed:
        security.parts = {(path.stat().st_ino, part): listed for part in (OWNER, ACCESS_LIST)}
    monkeypatch.setattr(safe_writing, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(safe_writing, "_security_library", lambda: security)
    write_file(path, b"new")
    assert path.read_bytes() == b"new"
    assert security.parts.get((path.stat().st_ino, ACCESS_LIST)) == listed


@pytest.mark.skipif(os.name != "nt", reason="only Windows has access lists of this kind")
def test_windows_itself_shows_the_same_list(tmp_path):
    path = tmp_path / "plan.xml"
    path.write_bytes(b"old")
    subprocess.check_call(["icacls", path, "/inheritance:d", "/grant", "*S-1-5-32-546:R"])
    before = subprocess.check_output(["icacls", path])
    write_file(path, b"new")
    assert subprocess.check_output(["icacls", path]) == before

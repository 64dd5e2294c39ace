import json
import shutil
from datetime import date
from pathlib import Path

import pytest

HERE = Path(__file__).parent
# Text for people, and figures that depend on how the plan was found.
FREE_KEYS = {"method", "bound", "gap", "text", "high-final-value"}


@pytest.fixture(autouse=True)
def files(folder, tmp_path):
    """This release's files lie beside the first one's."""
    shutil.copytree(HERE / "inputs", tmp_path, dirs_exist_ok=True)
    for name in ("saved", "printed"):
        shutil.copytree(HERE / name, tmp_path / name, dirs_exist_ok=True)


@pytest.fixture
def assert_as_printed():
    """Compare a result with what the release gave. With `keys_only`, the figures are free."""

    def compare(result, name, keys_only=False):
        new = json.loads(json.dumps(result, default=date.isoformat))
        _assert_holds(new, json.loads((HERE / "printed" / name).read_bytes()), name, keys_only)

    return compare


def _assert_holds(new, old, place, keys_only):
    if isinstance(old, dict):
        for key, value in old.items():
            assert key in new, f"{place} has lost {key}"
            _assert_holds(new[key], value, f"{place}.{key}", keys_only or key in FREE_KEYS)
    elif isinstance(old, list):
        assert isinstance(new, list) and len(new) == len(old), place
        for index, pair in enumerate(zip(new, old, strict=True)):
            _assert_holds(*pair, f"{place}[{index}]", keys_only)
    elif keys_only:
        assert isinstance(new, str) == isinstance(old, str), place
    else:
        assert new == (pytest.approx(old, abs=1e-5) if isinstance(old, float) else old), place

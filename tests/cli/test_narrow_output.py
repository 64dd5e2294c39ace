import io
import sys

import pytest

from fuelplan_gui.cli.main import main
from fuelplan_gui.cli.terminal import print_nearest_signs
from fuelplan_gui.shipped import EXAMPLES


def narrow_stdout(monkeypatch, encoding):
    written = io.BytesIO()
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(written, encoding, write_through=True))
    return lambda: written.getvalue().decode(encoding)


@pytest.mark.parametrize(
    ("encoding", "expected"),
    [
        ("utf-8", "1–3 × −5 m³… ¿Óptimo? 東"),
        ("cp1252", "1–3 × -5 m³… ¿Óptimo? \\u6771"),
        ("cp437", "1-3 x -5 m3... ¿Optimo? \\u6771"),
        ("ascii", "1-3 x -5 m3... Optimo? \\u6771"),
    ],
)
def test_a_sign_that_the_encoding_lacks_becomes_the_nearest(monkeypatch, encoding, expected):
    printed = narrow_stdout(monkeypatch, encoding)
    print_nearest_signs()
    print("1–3 × −5 m³… ¿Óptimo? 東", end="")
    assert printed() == expected


def test_a_command_prints_no_codes(monkeypatch):
    printed = narrow_stdout(monkeypatch, "ascii")
    assert main(["--language", "es", "solve", str(EXAMPLES["rt1207"])]) == 0
    assert "optimo" in printed().lower()
    assert "\\" not in printed()

"""A short run of the monkey, and proof that it notices what it is there for."""

import pytest

from fuelplan_gui.desktop.editors.nodes.inspector import Inspector
from fuelplan_gui.desktop.program.appearance import apply_appearance
from tests.desktop import monkey
from tests.desktop.monkey import CASES, Monkey

SMALL = [CASES / f"{name}.xml" for name in ("rt1207", "delay", "rules", "standing", "take-or-pay")]


@pytest.fixture
def let_loose(window, dialogs, tmp_path):
    # The monkey answers dialogs itself.
    dialogs.finish()
    yield lambda seed: Monkey(window, tmp_path, seed, SMALL, longest_task=1)
    apply_appearance("en")


@pytest.mark.parametrize("seed", [1, 2])
def test_random_use_raises_nothing_and_leaves_no_panel_stale(let_loose, seed):
    let_loose(seed).play(30)


def test_it_notices_an_exception_in_a_slot(let_loose, window):
    window.document.was_reset.connect(lambda: 1 / 0)
    with pytest.raises(AssertionError, match="ZeroDivisionError"):
        let_loose(1).play(0)


def test_it_notices_a_panel_that_is_not_kept_up_to_date(let_loose, window, monkeypatch):
    monkeypatch.setattr(monkey, "_PATIENCE_SECONDS", 0)
    window.document.select([1])
    inspector = window.findChild(Inspector)
    monkeypatch.setattr(inspector, "refresh", lambda _change: None)
    with pytest.raises(AssertionError, match="Only in the used window"):
        let_loose(1).play(0)

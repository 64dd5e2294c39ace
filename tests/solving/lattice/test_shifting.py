import numpy as np
import pytest

from fuelplan_gui.solving.lattice.orders.grid_steps import Underestimate

EVERY_ROW = slice(None)


def between(table, place):
    """The line between two levels, which is infinite unless both are allowed."""
    below = int(np.floor(place))
    if place == below:
        return table[below]
    return table[below] * (below + 1 - place) + table[below + 1] * (place - below)


@pytest.mark.parametrize("seed", range(20))
def test_the_underestimate_is_never_above_the_table(seed):
    draw = np.random.default_rng(seed)
    table = np.where(draw.random(30) < 0.2, np.inf, draw.normal(0, 10, 30))
    fraction = draw.integers(1, 8) / 8
    lowered = Underestimate(table, draw.normal(0, 10, 1)).at(fraction, EVERY_ROW)
    for place in np.arange(0, len(lowered) - 1, 1 / 8):
        assert between(lowered, place) <= between(table, place + fraction) + 1e-9


def test_a_straight_table_is_read_exactly():
    lowered = Underestimate(np.array([0.0, 4, 8, 12, 16]), np.array([4.0])).at(0.25, EVERY_ROW)
    assert lowered.tolist() == [1, 5, 9, 13]


def test_a_cliff_digs_no_hole_at_its_foot():
    lowered = Underestimate(np.array([2e9, 1e9, 0, 0, 0]), np.zeros(1)).at(0.5, EVERY_ROW)
    assert lowered.min() == 0

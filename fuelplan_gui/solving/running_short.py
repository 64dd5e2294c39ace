"""The one definition of running short and of full tanks, for plans, the outlook and the replay."""

from typing import Any

# A volume below this is the solver's rounding.
_NEGLIGIBLE = 1e-6


def runs_short(shortfall: Any, emergency: Any) -> Any:
    """Say whether a period has any shortfall or emergency fuel. It takes numbers or arrays."""
    return (shortfall > _NEGLIGIBLE) | (emergency > _NEGLIGIBLE)


def tanks_full(excess: Any, disposal: Any) -> Any:
    """Say whether a period has any excess or disposal. It takes numbers or arrays."""
    return (excess > _NEGLIGIBLE) | (disposal > _NEGLIGIBLE)

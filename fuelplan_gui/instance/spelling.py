"""Comparing names, and suggesting what a misspelt one was meant to be."""

from bisect import bisect
from collections.abc import Iterable
from difflib import get_close_matches
from functools import lru_cache

from fuelplan_gui.language import _

_MOST_COMPARED = 100


def with_suggestion(message: str, word: str, known: Iterable[str]) -> str:
    """Give the message, followed by the nearest known word if one is near."""
    nearest = nearest_word(word, known)
    if nearest is None:
        return message
    question = _('Did you mean "{word}"?').format(word=nearest)
    return f"{message} {question}"


def plain_name(name: str) -> str:
    """Give a name in the form in which it is compared, whatever its case and spacing."""
    return " ".join(name.casefold().split())


def nearest_word(word: str, known: Iterable[str]) -> str | None:
    return _nearest(word[:80].casefold(), tuple(known))


# One slip is often repeated on thousands of nodes.
@lru_cache(maxsize=256)
def _nearest(word: str, known: tuple[str, ...]) -> str | None:
    spellings, ordered = _spellings(known)
    # Comparing is slow, so of a long list only the neighbours in the alphabet are tried.
    middle = min(bisect(ordered, word), len(ordered) - _MOST_COMPARED // 2)
    first = max(0, middle - _MOST_COMPARED // 2)
    matches = get_close_matches(word, ordered[first : first + _MOST_COMPARED], n=1)
    return spellings[matches[0]] if matches else None


@lru_cache(maxsize=8)
def _spellings(known: tuple[str, ...]) -> tuple[dict[str, str], list[str]]:
    spellings = {each[:80].casefold(): each for each in known}
    return spellings, sorted(spellings)

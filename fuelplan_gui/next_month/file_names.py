"""The files of a run of periods: the next one's name, and which of several is the newest."""

import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import chain, count
from pathlib import Path
from typing import NamedTuple

from fuelplan_gui.instance.instance import Instance
from fuelplan_gui.instance.labelled_calendar import calendar_of_labels

_COPY = re.compile(r" \(\d+\)$")
_NUMBER = re.compile(r"(.*) (\d{1,3})")
_STAMP = re.compile(r"[ _-]*\d{4}-\d\d(-\d\d)?")
# A larger file is not worth the wait, and is listed on its own.
_MOST_BYTES_SKIMMED = 5_000_000


class _PlaceInRun(NamedTuple):
    """Where a file stands in a run of periods.

    Files that share any of their `marks` are of one run. The later has more `progress`.
    """

    marks: frozenset[tuple[object, ...]] = frozenset()
    progress: tuple[bytes, int] = (b"", 0)


def newest_of_each_run(paths: Sequence[Path]) -> list[Path]:
    """Each file gives way to the newest of its run. Variants of the same period all stay."""
    places = {path: _place_in_run(path) for path in paths}

    def newest(path: Path) -> Path:
        run = [path, *(other for other in paths if places[other].marks & places[path].marks)]
        latest = max(run, key=lambda each: places[each].progress)
        return path if latest == path else newest(latest)

    return list(dict.fromkeys(map(newest, paths)))


def _place_in_run(path: Path) -> _PlaceInRun:
    """The file is only skimmed, since the welcome page must not wait for it."""
    data = b""
    with suppress(OSError):
        data = path.read_bytes() if path.stat().st_size <= _MOST_BYTES_SKIMMED else b""

    def first(tag: str, attribute: str) -> bytes:
        found = re.search(rf'<{tag}\s(?:[^<>]*?\s)?{attribute}="([^"]*)"'.encode(), data)
        return found[1] if found else b""

    if b"<fuelplan" not in data:
        return _PlaceInRun()
    start, past = first("periods", "start"), data.count(b"<past ")
    began = (start, first("fuelplan", "initial-stock"))
    began = (first("past", "start"), first("past", "opening-stock")) if past else began
    name = first("fuelplan", "name")
    # Studies that keep no record are told by their files' names.
    stem = _STAMP.sub("", _COPY.sub("", path.stem))
    return _PlaceInRun(frozenset({(name, began), (name, path.parent, stem)}), (start, past))


def next_path(path: Path, old: Instance, new: Instance) -> Path:
    """After "gas 2027-03.xml" or "gas March.xml" comes "gas 2027-04.xml" or "gas April.xml"."""
    stem = _next_stem(_COPY.sub("", path.stem), _names(old), _names(new))
    stems = chain([stem], (f"{stem} ({number})" for number in count(2)))
    paths = (path.with_name(f"{each}.xml") for each in stems)
    return next(each for each in paths if not each.exists())


def _next_stem(stem: str, old: dict[str, str], new: dict[str, str]) -> str:
    for kind, name in old.items():
        pattern = re.compile(rf"(?<![^\W_]){re.escape(name)}(?![^\W_])", re.IGNORECASE)
        if kind in new and pattern.search(stem):
            return pattern.sub(new[kind], stem, count=1)
    if new:
        return f"{stem} {next(iter(new.values()))}"
    numbered = _NUMBER.fullmatch(stem)
    return f"{numbered[1]} {int(numbered[2]) + 1}" if numbered else f"{stem} 2"


def _names(instance: Instance) -> dict[str, str]:
    """List the ways of naming the first period, starting with the best for a file's name."""
    labels = [period.label for period in instance.periods]
    found = calendar_of_labels(labels)
    calendar = instance.calendar or (found.calendar if found and found.has_year else None)
    if calendar is None:
        label = " ".join(re.findall(r"[\w-]+", labels[0]))[:40]
        return {"label": label} if label else {}
    return {
        "stamp": calendar.stamp(1),
        "name": calendar.name(1),
        "yearless": calendar.yearless_name(1),
    }

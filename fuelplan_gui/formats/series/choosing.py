"""From the series that a table holds to the one that is read. Where there are more, it asks."""

from dataclasses import dataclass, field

import numpy as np

from fuelplan_gui.formats.numbers import quoted
from fuelplan_gui.formats.series import vocabulary
from fuelplan_gui.formats.series.columns import Column, Columns, Ints, group_numbers
from fuelplan_gui.formats.series.layout import TableLayout
from fuelplan_gui.formats.series.notes import Answers, Notes, ReadingChoice, Several, not_a_history
from fuelplan_gui.formats.series.row_times import RowTimes
from fuelplan_gui.formats.series.sddp import sddp_heading
from fuelplan_gui.formats.series.stacks import stacked_titles
from fuelplan_gui.formats.series.stamps import year_of
from fuelplan_gui.formats.tables.grid import Cell, cell_text
from fuelplan_gui.formats.tables.headings import words
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.spelling import with_suggestion
from fuelplan_gui.language import _, show_list, show_number

# These stand among the columns for the titles over stacked series, and for the rows' numbers.
_TITLES, _ROWS = -1, -2
_LONGEST_FORECAST = 24
_SHORTEST_RUN = 6


@dataclass(frozen=True)
class ChosenColumns:
    """The columns to read. If there are several, they are times, or else what `several` says."""

    values: list[int]
    several: Several | None = None


@dataclass
class ChosenRows:
    """The rows that hold the wanted series.

    `paths` are the columns that tell paths apart, and `added` are those that tell apart the series
    to be added up.
    """

    rows: Ints
    paths: list[Column] = field(default_factory=list)
    added: list[Column] = field(default_factory=list)
    names: list[str] = field(default_factory=list)


def choose_columns(layout: TableLayout, answers: Answers, notes: Notes) -> ChosenColumns:
    block = layout.block
    if layout.across:
        several: Several | None = "paths" if layout.across.field == "path" else None
        return ChosenColumns(list(layout.across.values), several)
    filters = {words(name) for name, _text in answers.where}
    offered = [at for at in layout.columns("value") if words(block.title(at)) not in filters]
    picked = [at for at in layout.columns("value") if layout.chosen.get(at) == "value"]
    offered = sorted({*offered, *picked})
    if not offered:
        raise notes.refusal(not_a_history())
    if len(offered) == 1:
        return ChosenColumns(offered)
    named = [at for at in offered if vocabulary.field_of(block.headings.get(at, "")) == "value"]
    # SDDP's columns are all plants or loads, whatever they are called.
    named = [] if sddp_heading(block.grid) else named
    several = answers.several
    if picked and not several:
        is_short = len(block.sample) <= _LONGEST_FORECAST or layout.column("period") is not None
        several = "add" if layout.columns("path") else "paths" if is_short else None
    values = picked or (named if len(named) == 1 and not several else offered)
    is_settled = len(values) == 1 or several is not None
    titles = [block.title(at) for at in offered]
    chosen = [block.title(at) for at in values] if is_settled else []
    message = _("Several columns hold numbers: {headings}. Say which is the value.")
    if picked:
        message = _("Several series are chosen: {headings}. Say if they are added up or are paths.")
    question = message.format(headings=_listed([block.title(at) for at in values]))
    notes.ask(ReadingChoice("value", titles, chosen, columns=offered), question)
    if not is_settled:
        return ChosenColumns(values[:1])
    return ChosenColumns(values, several if len(values) > 1 else None)


class RowChooser:
    def __init__(
        self, layout: TableLayout, columns: Columns, times: RowTimes, answers: Answers, notes: Notes
    ) -> None:
        self._layout, self._columns, self._times = layout, columns, times
        self._answers, self._notes = answers, notes
        self._titles: tuple[str, Column] | None = None

    def choose(self, rows: Ints, values: list[int]) -> ChosenRows:
        layout = self._layout
        self._titles = stacked_titles(layout, rows, self._times)
        self._take_years_from_titles()
        self._chosen = chosen = ChosenRows(rows)
        chosen.paths += [self._names(at) for at in layout.columns("path")]
        kept: dict[int, list[str]] = {}
        for name, text in self._answers.where:
            kept.setdefault(self._column_called(name), []).append(text)
        for at, texts in kept.items():
            self._keep(at, texts)
        left = [at for at in layout.columns("name", "value") if at not in (*values, *kept)]
        left += [_TITLES] if self._titles and _TITLES not in kept else []
        while (key := self._next_key(left)) is not None:
            left.remove(key)
            self._settle(key, self._names(key).listed(chosen.rows), [])
        is_plain = not (self._times.parts or chosen.names or chosen.added)
        if is_plain and len(np.unique(self._slots())) < len(chosen.rows):
            numbers = np.zeros(len(layout.block.grid.lines), np.int64)
            numbers[chosen.rows] = np.arange(len(chosen.rows)) + 1
            chosen.paths.append(Column([None, *map(str, numbers[chosen.rows])], numbers))
        elif not chosen.paths and "minute" not in self._times.parts:
            self._settle_repeats()
            # Rows that nothing else tells apart can still be chosen by their numbers.
            if not self._times.parts and len(np.unique(self._slots())) < len(chosen.rows):
                self._settle(_ROWS, self._names(_ROWS).listed(chosen.rows), [])
        return chosen

    def _take_years_from_titles(self) -> None:
        if self._titles is None or "year" in self._times.parts:
            return
        fields, titles = self._layout.time_fields, self._titles[1]
        lacks_years = {"month", "date", "week"} & fields and "year" not in fields
        if lacks_years and all(map(_year_in, titles.cells[1:])):
            self._times.parts["year"], self._titles = titles.read(_year_in), None

    def _settle_repeats(self) -> None:
        """Take many rows in turn with one date as its parts, and read a repeated row once."""
        rows, slots, lines = self._chosen.rows, self._slots(), self._layout.block.grid.lines
        firsts = np.unique(slots, return_index=True)[1]
        in_turn = np.count_nonzero(np.diff(slots)) + 1 == len(firsts)
        if "year" in self._times.parts and in_turn and len(rows) >= 4 * len(firsts):
            self._times.parts["block"], self._times.has_repeats = np.arange(len(lines)), True
            return
        again = np.flatnonzero(firsts[slots] != np.arange(len(rows))).tolist()
        if copies := [at for at in again if lines[rows[at]] == lines[rows[firsts[slots[at]]]]]:
            self._notes.warn(_("Rows that are there twice are read once."), int(rows[copies[0]]))
            self._chosen.rows = np.delete(rows, copies)

    def _title(self, at: int) -> str:
        if at == _ROWS:
            return "row"
        return self._titles[0] if self._titles and at == _TITLES else self._layout.block.title(at)

    def _names(self, at: int) -> Column:
        if at == _ROWS:
            return Column.of(str(row + 1) for row in range(len(self._layout.block.grid.lines)))
        return self._titles[1] if self._titles and at == _TITLES else self._columns[at].as_names()

    def _column_called(self, name: str) -> int:
        if self._titles and words(name) == words(self._titles[0]):
            return _TITLES
        try:
            return self._layout.block.column_called(name)
        except InputError:
            if words(name) in (("row",), ("fila",)):
                return _ROWS
            # Titles seldom say what they name, so any word will do for them.
            if self._titles:
                return _TITLES
            raise

    def _keep(self, at: int, texts: list[str]) -> None:
        names = self._names(at)
        options = names.listed(self._chosen.rows)
        picked = []
        for text in texts:
            if (option := _option_called(text, options, in_part=at == _TITLES)) is None:
                if not any(options):
                    message = _("The column {column} is empty. Choose the rows by another.")
                    raise self._notes.refusal(message.format(column=quoted(self._title(at))))
                self._notes.choices.append(ReadingChoice("where", options, (), self._title(at)))
                message = _("No row has {text} under {column}; there are {names}.").format(
                    text=quoted(text), column=quoted(self._title(at)), names=_listed(options)
                )
                raise self._notes.refusal(with_suggestion(message, text, options[:1000]))
            picked.append(option)
        self._settle(at, options, list(dict.fromkeys(picked)))

    def _settle(self, at: int, options: list[str], picked: list[str]) -> None:
        """Keep the rows that are picked, and take several of them as paths or as one sum."""
        chosen, names, several = self._chosen, self._names(at), self._answers.several
        is_filter = self._layout.roles.get(at, "name") not in ("name", "value")
        if not several and not picked and self._are_paths(at, options):
            chosen.paths.append(names)
            return
        several = several or ("add" if picked and chosen.paths else None)
        is_settled = len(picked) == 1 or several is not None or is_filter
        message = _("The rows hold {count} series, by {column}: {names}. Say which to read, or "
                    "that they are added up or are paths.")  # fmt: skip
        listed = picked or options
        in_turn = len(listed) > 1 and self._never_meet(names)
        if in_turn:
            message = _("The rows hold {count} series with different dates, by {column}: {names}. "
                        "Say which to read, or add them up to read them as one.")  # fmt: skip
        question = message.format(
            count=show_number(len(listed)), column=quoted(self._title(at)), names=_listed(listed)
        )
        choice = ReadingChoice("where", options, listed if is_settled else (), self._title(at))
        self._notes.ask(choice, question)
        wanted = set(listed if is_settled else listed[:1])
        is_wanted = names.read(lambda cell: cell_text(cell) in wanted, bool)
        chosen.rows = chosen.rows[is_wanted[chosen.rows]]
        if len(wanted) > 1 and not is_filter and not (in_turn and several == "add"):
            (chosen.added if several == "add" else chosen.paths).append(names)
        if len(wanted) == 1 or several == "add":
            chosen.names.append(show_list(listed, 4) if len(wanted) > 1 else listed[0])

    def _are_paths(self, at: int, names: list[str]) -> bool:
        layout = self._layout
        if self._chosen.paths:
            return False
        if layout.columns("probability") or all(map(vocabulary.names_a_path, names)):
            return True
        heading = layout.block.headings.get(at, "")
        could_be_codes = "year" in self._times.parts or vocabulary.field_of(heading) == "name"
        is_free = vocabulary.is_called_series(heading) or not could_be_codes
        return is_free and at >= 0 and vocabulary.only_numbers(names)

    def _slots(self) -> Ints:
        """Number the rows, alike where they are for the same time, path and series."""
        chosen = self._chosen
        keys = [*self._times.parts.values(), *(each.codes for each in chosen.paths + chosen.added)]
        return group_numbers(np.zeros(len(chosen.rows)), *(key[chosen.rows] for key in keys))

    def _never_meet(self, names: Column) -> bool:
        """Tell whether no time has rows of two of those names."""
        slots = self._slots()
        return bool(group_numbers(slots, names.codes[self._chosen.rows]).max() == slots.max())

    def _may_be_series(self, at: int) -> bool:
        """Tell whether names that share no date may be series. Each needs one run of rows."""
        layout, rows = self._layout, self._chosen.rows
        heading = layout.block.headings.get(at, "")
        if at == _TITLES or vocabulary.field_of(heading) == "name":
            return True
        if layout.roles[at] == "value" and not vocabulary.says_code(heading):
            return False
        names = self._names(at)
        codes = names.codes[rows]
        sizes = np.unique(codes, return_counts=True)[1]
        has_one_run_each = codes[0] and np.count_nonzero(np.diff(codes)) + 1 == len(sizes)
        long = np.count_nonzero(sizes >= (2 if layout.across else _SHORTEST_RUN))
        if not has_one_run_each or long < 2:
            return False
        return vocabulary.may_name_series(heading, names.listed(rows))

    def _next_key(self, left: list[int]) -> int | None:
        """Find the column that best tells the rows' series apart, if they hold several."""
        rows, slots, layout = self._chosen.rows, self._slots(), self._layout
        distinct = int(slots.max()) + 1
        repeats = len(rows) - distinct
        # The hour that comes twice when clocks go back is no second series.
        if "minute" in self._times.parts and repeats <= len(rows) / 500:
            repeats = 0
        merits = {}
        for at in left:
            is_number = layout.roles.get(at) == "value"
            says_so = self._may_be_series(at)
            if not (repeats or (says_so and self._times.parts and not self._chosen.paths)):
                continue
            codes = (self._columns[at] if is_number else self._names(at)).codes[rows]
            count = len(np.unique(codes))
            gain = int(group_numbers(slots, codes).max()) + 1 - distinct if repeats else 0
            if is_number and not says_so and (count > len(rows) / 2 or gain < len(rows) / 4):
                continue
            if count > 1 and (gain or (says_so and not self._chosen.names)):
                # Titles that have only numbers say less than any column does.
                is_titled = at == _TITLES and not vocabulary.only_numbers(
                    self._names(at).listed(rows)
                )
                # Rows with no times are chosen by their own names first, and then by section.
                comes_first = at != _TITLES or bool(self._times.parts)
                merits[at] = not is_number, comes_first, gain, is_titled
        return max(merits, key=merits.__getitem__, default=None)


def _year_in(title: Cell) -> int:
    years = [word for word in words(cell_text(title)) if year_of(word)]
    return int(years[0]) if len(years) == 1 and len(words(cell_text(title))) <= 2 else 0


def _option_called(text: str, options: list[str], *, in_part: bool) -> str | None:
    def figure(name: str) -> str:
        return name.strip().lstrip("0")

    for alike in (str.strip, figure, words):
        found = [option for option in options if alike(option) == alike(text)]
        if len(found) == 1:
            return found[0]
    found = [option for option in options if in_part and set(words(text)) <= set(words(option))]
    return found[0] if len(found) == 1 else None


def _listed(names: list[str]) -> str:
    return show_list((name if len(name) <= 40 else f"{name[:40]}…" for name in names), 12)

"""Reads the four lines that head a file of PSR SDDP results, in whatever language it was run.

The first line ends with the unit, the kind of stage, the first stage and its year. The third
counts the plants. The fourth names the stage, the sequence, the block and the plants. The kinds
of stage and their lengths are those of PSR's own reader, PSRClassesInterface.jl.
"""

import re
from dataclasses import dataclass
from itertools import islice

from fuelplan_gui.formats.tables.grid import Grid, cell_text, is_filled

SDDP_COLUMNS = {0: "period", 1: "path", 2: "block"}
# By kind of stage. The year has no 29 February, and one of 13 stages has 28 days in each.
_STAGES_A_YEAR = {1: 52, 2: 12, 3: 4, 4: 8760, 5: 365, 6: 13, 7: 6, 8: 3, 9: 2, 10: 1, 11: 1}
_MOST_ROWS_ABOVE = 8
_FIRST_LINE = re.compile(r"[^\d,][^,]*,\d,[^,]*,?(.*),(\d\d?),(\d{1,4}),([12]\d{3})")


@dataclass(frozen=True)
class SddpHeading:
    """The heading of an SDDP file.

    Stage 1 is stage `number` of `year`. `stages_a_year` is 0 for a kind that is not known.
    """

    stages_a_year: int
    number: int
    year: int
    unit: str
    header_row: int


def sddp_heading(grid: Grid) -> SddpHeading | None:
    filled = (at for at, line in enumerate(grid.lines) if is_filled(line))
    rows = list(islice(filled, _MOST_ROWS_ABOVE + 4))
    lines = [",".join(cell_text(c) for c in grid.lines[at][:8] if c is not None) for at in rows]
    # A spreadsheet may have added a title above, or decimals to the whole numbers.
    lines = [re.sub(r"\.0+\b", "", line) for line in lines]
    for at in range(len(rows) - 3):
        found, names = _FIRST_LINE.fullmatch(lines[at]), lines[at + 3].split(",")
        counts_plants = lines[at + 2].rpartition(",")[2].strip().isdecimal()
        if found and counts_plants and len(names) > 3 and not any(map(str.isdecimal, names[:3])):
            kind, number, year = map(int, found.groups()[1:])
            a_year = _STAGES_A_YEAR.get(kind, 0)
            return SddpHeading(a_year, number, year, found[1], rows[at + 3] + 1)
    return None

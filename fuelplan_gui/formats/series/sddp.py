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
_FIRST_LINE = re.compile(r"[^\d,][^,]*,\d,[^,]*,?(.*),(\d\d?),(\d{1,4}),([12]\d{3})")


@dataclass(frozen=True)
class SddpHeading:
    """Stage 1 is stage `number` of `year`. `stages_a_year` is 0 for a kind that is not known."""

    stages_a_year: int
    number: int
    year: int
    unit: str
    header_row: int


def sddp_heading(grid: Grid) -> SddpHeading | None:
    rows = list(islice((at for at, line in enumerate(grid.lines) if is_filled(line)), 4))
    lines = [[cell_text(cell) for cell in grid.lines[at] if cell is not None] for at in rows]
    if len(lines) < 4 or len(lines[3]) < 4 or any(text.isdecimal() for text in lines[3][:3]):
        return None
    found = _FIRST_LINE.fullmatch(",".join(lines[0]))
    if not found or not lines[2][-1].isdecimal():
        return None
    kind, number, year = map(int, found.groups()[1:])
    return SddpHeading(_STAGES_A_YEAR.get(kind, 0), number, year, found[1], rows[3] + 1)

from datetime import date
from pathlib import Path

import pytest

from fuelplan_gui.cli.main import main
from fuelplan_gui.formats.xml_reader import load
from fuelplan_gui.formats.xml_writer import save
from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.cargo import Cargo
from tests.formats.tables.making import FILES

BLANK = FILES / "blank_study.xml"
every_kind = pytest.mark.parametrize("book", ["calc.xls", "calc.ods", "calc.xlsx"])


@pytest.fixture
def take(tmp_path, capsys):
    """The study that was written, or None, and what was said."""

    def run(table, *flags, into=BLANK):
        path, out = FILES / table if "\n" not in table else tmp_path / "t.csv", tmp_path / "o.xml"
        if "\n" in table:
            path.write_text(table, encoding="utf-8")
        out.unlink(missing_ok=True)
        status = main(["import", str(path), str(out), "--into", str(into), *flags])
        assert status == (0 if out.exists() else 2)
        return load(out) if out.exists() else None, capsys.readouterr().err

    return run


def due(study):
    return [study.period_name(cargo.period) for cargo in study.cargoes]


@pytest.mark.parametrize(
    ("name", "months", "calendar"),
    [
        ("day_month_eta.csv", ["May", "June", "July"], None),
        ("laycan_no_year.csv", ["May", "June"], None),
        ("laycan.csv", ["May 2027", "June 2027"], Calendar(date(2027, 5, 1))),
    ],
)
def test_etas_and_laycans_date_a_blank_study(take, name, months, calendar):
    study, _said = take(name)
    assert (due(study), study.horizon, study.calendar) == (months, len(months), calendar)


@pytest.mark.parametrize(
    ("table", "hint", "flags", "expected"),
    [
        ("30 May-2 Jun 2027", "--laycan first|last|window", "--laycan last", "June 2027"),
        ("05/06/2027", "--date-order dmy|mdy", "--date-order mdy", "May 2027"),
    ],
)
def test_a_question_names_its_flag(take, table, hint, flags, expected):
    table = f"Vessel,Laycan,Quantity,Price\nAlba,{table},30,612.5\n"
    study, said = take(table)
    assert study is None
    assert "cell B2" in said
    assert hint in said
    assert due(take(table, *flags.split())[0]) == [expected]


@pytest.mark.parametrize("name", ["strict", "print_titles", "odd_font", "empty_fill", "row_filter"])
def test_a_workbook_is_not_refused_for_its_looks(take, name):
    assert take(f"{name}.xlsx")[0].cargoes == (Cargo("A", price=100, sizes=(20,)),)


def test_a_formula_that_was_never_calculated_is_not_zero(take):
    study, said = take("uncalculated.xlsx")
    assert study is None
    assert 'cell C2: error: The formula "=80*1.25" has no stored value' in said


def test_a_filtered_row_is_asked_about(take):
    study, said = take("filtered_row.xlsx")
    assert study is None
    assert "Row 3 is hidden or filtered out" in said
    assert "--hidden-rows keep|skip" in said
    for choice, names in (("skip", ["A"]), ("keep", ["A", "Withdrawn"])):
        study, said = take("filtered_row.xlsx", "--hidden-rows", choice)
        assert [cargo.id for cargo in study.cargoes] == names
        assert "Row 3 is hidden" in said


@every_kind
def test_offers_keep_their_merges_formulas_and_hidden_rows(take, book):
    assert "Row 6 is hidden" in take(book, "--sheet", "Offers & bids")[1]
    study, _said = take(book, "--sheet", "Offers & bids", "--hidden-rows", "skip")
    assert study.calendar == Calendar(date(2027, 5, 1))
    assert study.cargoes == (
        Cargo("Cañón", price=100, sizes=(20,), arrives=date(2027, 5, 12)),
        Cargo("Bruma", price=612.5, sizes=(20, 30), arrives=date(2027, 5, 12)),
    )


@every_kind
def test_percent_cells_are_probabilities(take, book):
    tree = take(book, "--sheet", "Tree")[0].tree
    assert [tree[node].probability for node in tree.at_period(1)] == pytest.approx([0.4, 0.6])


@every_kind
def test_errors_and_percentages_are_no_costs(take, book):
    study, said = take(book, "--sheet", "Faults")
    assert study is None
    assert [line.partition(", ")[2] for line in said.splitlines()] == [
        'cell E2: error: The cell shows the error "#DIV/0!".',
        "cell E3: error: The cell shows 10%; expected a number, not a percentage.",
        'cell D4: error: The cell shows the error "#N/A".',
    ]


@every_kind
def test_the_hidden_rows_of_a_history_are_asked_about(tmp_path, capsys, book):
    out = tmp_path / "tree.xml"
    line = ["tree", str(FILES / book), "--sheet", "History", "--branches", "1", "-o", str(out)]
    assert main(line) == 2
    assert "Rows 26–37 are hidden" in capsys.readouterr().err
    for choice, january in (("skip", 10), ("keep", 40)):
        assert main([*line, "--hidden-rows", choice]) == 0
        study = load(out)
        assert study.values(study.tree.at_period(1)[0])["thermal-demand"] == january


@pytest.fixture
def bought(tmp_path):
    path = Path(tmp_path, "bought.xml")
    path.write_text(
        '<fuelplan version="1" initial-stock="0"><periods start="2027-06-01"><period/></periods>'
        '<cargoes><import id="Gulf" period="1" volume="45" price="600"/>'
        '<import id="Old" period="1" sizes="5" price="1"/></cargoes>'
        '<tree><node name="a" probability="1"/></tree></fuelplan>'
    )
    return path


@pytest.mark.parametrize(
    ("flags", "volumes", "told"),
    [
        ([], [45, None], "--replace-purchases"),
        (["--replace-offers"], [45], "Gulf is already committed"),
        (["--replace-purchases"], [None, None], "were committed"),
        (["--replace"], [None], "were committed"),
    ],
)
def test_a_purchase_is_undone_only_if_asked(take, bought, flags, volumes, told):
    table = "Cargo,Period,Price,Sizes\nPast,May,1,1\nGulf,June,620,30 45\n"
    study, said = take(table, *flags, into=bought)
    assert [cargo.volume for cargo in study.cargoes] == volumes
    assert told in said


def test_a_start_that_disagrees_with_the_calendar_is_an_error(take, bought):
    study, said = take("Cargo,Period,Price,Sizes\nA,1,1,1\n", "--start", "May", into=bought)
    assert study is None
    assert "June 2027" in said
    assert "--start" in said


def test_a_standing_offer_imported_after_a_roll_is_not_bought_twice(take, tmp_path):
    offers = "Cargo,Period,Every,Price,Sizes,Lead time\nSpot,2027-05,1,{},20,2\n"
    before, rolled = tmp_path / "before.xml", tmp_path / "rolled.xml"
    before.write_text(
        '<fuelplan version="1" initial-stock="20"><defaults thermal-demand="20" stock-min="0"/>'
        '<periods start="2027-05-01"><period/><period/><period/></periods><tree>'
        + '<node name="a" probability="1">' * 3
        + "</node></node></node></tree></fuelplan>"
    )
    save(take(offers.format(600), into=before)[0], before)
    assert main(["advance", str(before), "--outcome", "a", "-o", str(rolled)]) == 0
    study, _said = take(offers.format(650), into=rolled)
    assert [(each.id, each.volume, each.price) for each in study.dated_cargoes] == [
        ("Spot 2027-06", 20, 600),
        ("Spot 2027-07", 20, 600),
    ]
    assert study.cargo("Spot").price == 650

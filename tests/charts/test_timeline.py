from dataclasses import replace

from fuelplan_gui.charts.timeline import draw_timeline
from fuelplan_gui.charts.timeline_rows import offer_text, story, timeline_row
from fuelplan_gui.instance.cargo import Cancel, Cargo, Delay
from fuelplan_gui.instance.instance import Instance, Period
from tests.known_cases import load_case
from tests.solved_cases import drawn, part, solved

SIX_PERIODS = Instance(periods=(Period(),) * 6)


def periods_of(axes, name):
    return [round(x) for x in part(axes, name).get_xdata()]


def spans_of(axes, name):
    boxes = [path.get_extents() for path in part(axes, name).get_paths()]
    return [(round(box.x0), round(box.x1)) for box in boxes]


def test_order_notice_window_and_delays():
    cargo = Cargo(
        "A", period=4, last_period=5, sizes=(10,), lead_time=3, notice=1, cancel=Cancel(),
        delays=(Delay(2),),
    )  # fmt: skip
    axes, _traces = drawn(draw_timeline, replace(SIX_PERIODS, cargoes=(cargo,)), None, range(5))
    assert periods_of(axes, "order") == [1, 2]
    assert periods_of(axes, "notice") == [3, 4]
    assert spans_of(axes, "import") == [(4, 5)]
    # From period 5, a delay of two would pass the horizon.
    assert spans_of(axes, "delay") == [(6, 6)]


def test_chances_after_a_solve():
    axes, traces = drawn(draw_timeline, *solved("rt1207"), range(3, 4))
    texts = [text.get_text() for text in axes.texts]
    assert texts[0] == "C22"
    assert texts[2:6] == ["Arrives", "94%", "Cancelled", "6%"]
    assert "Expected volume: 18.8" in traces.describe(0)
    assert traces.keys.tolist() == [[3]]


def test_cargoes_that_are_not_finished_still_have_a_row():
    cargoes = (Cargo("late", period=9), Cargo("backwards", period=3, last_period=1))
    axes, traces = drawn(draw_timeline, replace(SIX_PERIODS, cargoes=cargoes), None, range(5))
    assert {"late", "backwards"} <= {text.get_text() for text in axes.texts}
    assert len(traces.points) == 2


def test_a_standing_offer_is_one_row_with_the_dates_of_its_orders():
    axes, traces = drawn(draw_timeline, *solved("standing"), range(5))
    assert traces.keys.tolist() == [[0]]
    assert spans_of(axes, "import") == [(2, 2), (3, 3)]
    assert periods_of(axes, "order") == [0, 1]
    assert [text.get_text() for text in axes.texts][2:4] == ["Order by", "30 Nov 2027, …"]
    assert "Order by: 30 Nov 2027 and 31 Dec 2027" in traces.describe(0)
    assert "Expected volume: 20" in traces.describe(0)


def test_many_sizes_are_not_cut_short_nor_shown_as_a_range():
    cargoes = (Cargo("Spot", sizes=(25_000, 38_000, 60_000)),)
    axes, traces = drawn(draw_timeline, replace(SIX_PERIODS, cargoes=cargoes), None, range(1))
    assert "25,000 / 38,000 / 60,000" in traces.describe(0)
    assert "optional: 25,000/…/60,000" in [text.get_text() for text in axes.texts]


def test_a_row_has_the_real_deadlines_and_one_box_for_all_ships():
    days, ships = load_case("days"), load_case("ships")
    assert "Last notice: 11 Jan 2027" in story(days, timeline_row(days, days.cargoes[0], {}))
    assert "Order by: 3 Feb 2027" in story(days, timeline_row(days, days.cargoes[2], {}))
    row = timeline_row(ships, ships.cargoes[0], {})
    assert (row.spans, offer_text(row.cargo)) == (
        [range(2, 3), range(3, 4)],
        "optional: 3 × 20 / 30",
    )


def test_a_box_is_as_full_as_its_cargo_is_likely():
    axes, _traces = drawn(draw_timeline, *solved("contracts"), range(2))
    whole = part(axes, "import").get_paths()[0].get_extents().height
    levels = [path.get_extents() for path in part(axes, "import-chance").get_paths()]
    assert [round(level.height / whole, 6) for level in levels] == [0.25, 0.25]
    (delayed,) = part(axes, "delay-chance").get_paths()
    assert round(delayed.get_extents().height / whole, 6) == 0.75


def test_a_deadline_in_days_is_marked_in_the_period_that_holds_it():
    """Early's notice ends on 11 January and Late's on 5 February. March is ordered by the 3rd."""
    axes, _traces = drawn(draw_timeline, load_case("days"), None, range(3))
    assert periods_of(axes, "notice") == [1, 2]
    assert periods_of(axes, "order") == [0, 0, 2]


def test_the_sizes_of_several_ships_are_whole():
    offer = replace(load_case("ships").cargoes[0], sizes=(30_000, 45_000))
    axes, _traces = drawn(
        draw_timeline, replace(load_case("ships"), cargoes=(offer,)), None, range(1)
    )
    assert axes.texts[1].get_text() == "optional: 3 × 30,000 / 45,000"


def test_a_year_of_months_is_named_on_one_line():
    year = replace(load_case("ships"), periods=(Period(),) * 12)
    axes, _traces = drawn(draw_timeline, year, None, range(1), inches=(9, 3))
    names = [label.get_text() for label in axes.get_xticklabels()]
    assert names[:4] == ["Today", "Jan\n2027", "Feb", "Mar"] and len(names) == 13

"""The history that a study keeps, and rolling forward with what really happened."""

from dataclasses import replace
from datetime import date

import pytest
from lxml import etree

from fuelplan_gui.cli.main import main
from fuelplan_gui.forecasting import building
from fuelplan_gui.forecasting.building import build, forecast_of
from fuelplan_gui.formats.tables.opening import open_grids
from fuelplan_gui.formats.tables.workbook import to_workbook
from fuelplan_gui.formats.tables.workbook_reading import from_workbook
from fuelplan_gui.formats.xml_reader import from_xml, load
from fuelplan_gui.formats.xml_writer import save, to_xml
from fuelplan_gui.instance.calendar import Calendar
from fuelplan_gui.instance.instance import Period
from fuelplan_gui.instance.problems import InputError
from fuelplan_gui.instance.recipe import Hydro, Recipe
from fuelplan_gui.language import set_language
from fuelplan_gui.next_month.following import EditedTree, Told, follow_plan
from fuelplan_gui.shipped import EXAMPLES, RESOURCES
from fuelplan_gui.solving.search import search
from fuelplan_gui.wording.findings.next_month import advanced_section
from tests.histories import history_of, river, scores
from tests.rolling import roll_forward


@pytest.fixture
def study():
    return load(EXAMPLES["monthly"])


def weekly(study):
    start = date(2027, 5, 3)
    history = replace(history_of(60 + 5 * scores(4, 0.8, a_year=52), "week"), name="=North")
    study = replace(study, calendar=Calendar(start, "week"))
    return build(study, history, Recipe(start, (2, 2, 2), Hydro(80, 0.9), 0.0)).instance


def next_period(study, plan, actual, **told):
    return follow_plan(study, plan, Told(actual=actual, **told))


def edited(study):
    study = study.copy()
    study.tree[1] = replace(study.tree[1], values={"thermal-demand": 1})
    return study


@pytest.mark.parametrize(("change", "language"), [(replace, "en"), (weekly, "es")])
def test_the_history_and_recipe_come_back_from_the_file_and_the_workbook(
    study, change, language, tmp_path
):
    study = change(study)
    set_language(language)
    (tmp_path / "study.xlsx").write_bytes(to_workbook(study))
    book, warnings = from_workbook(open_grids(tmp_path / "study.xlsx"))
    assert warnings == []
    for again in (from_xml(to_xml(study)), book):
        assert (again.history, again.recipe) == (study.history, study.recipe)
        assert again.tree_is_from_recipe()
    etree.XMLSchema(file=RESOURCES / "fuelplan.xsd").assertValid(etree.fromstring(to_xml(study)))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b"23.2 20 21.2", b"23.2 x 21.2", "Value 2 of the history"),
        (b'branches="3 3 2"', b'branches="3 0"', "The branches are"),
        (b'<history start="1976-01-01"', b"<history", 'needs the attribute "start"'),
    ],
)
def test_a_spoilt_history_is_refused(study, old, new, message):
    with pytest.raises(InputError, match=message):
        from_xml(to_xml(study).replace(old, new))


def test_a_dry_month_joins_the_history_and_the_next_tree_remembers_it(study):
    plan = search(study)
    dry, wet = (next_period(study, plan, actual) for actual in (30, 8))
    after = dry.study
    assert [study.tree[each.facts.outcome].name for each in (dry, wet)] == ["high", "low"]
    assert (after.calendar.start, after.horizon, after.tree.width(3)) == (date(2026, 2, 1), 3, 18)
    assert after.history.values == (*study.history.values, 30)
    assert after.initial_stock == 70 + 30 - 30 - 6
    assert after.tree_is_from_recipe()
    assert dry.built.scenarios.mean()[0] > 2 * wet.built.scenarios.mean()[0]
    # March's cargo is ordered at the end of January, so on the new tree.
    assert after.cargo("Spot 2026-03").order_period(2) == 0
    assert next_period(study, plan, 30, stock=0).study.initial_stock == 0
    assert next_period(study, plan, 120).period.unexplained == 120 + 6 - 70 - 30


def test_rolling_again_and_again_keeps_the_horizon_and_every_value(study):
    inflows = river(1, seed=3).values[:4]
    recipe = Recipe(study.calendar.start, (2, 2, 1), Hydro(50, 0.004), latest=4000)
    study = build(study, river(5), recipe).instance
    study.periods = (Period(values={"production": 2}),) * 3
    for inflow in inflows:
        old, result = study, next_period(study, search(study), inflow)
        study = result.study
    assert (study.calendar.start, study.horizon) == (date(2026, 5, 1), 3)
    assert study.history.values[-6:] == (None, 4000, *inflows)
    assert study.periods[2].values == {"production": 2}
    assert "check them: Production 2." in " ".join(advanced_section(old, result).sentences)


def test_an_edited_tree_is_never_replaced_unasked(study, tmp_path, capsys):
    assert roll_forward(study, search(study), "high").study.tree_is_from_recipe()
    study, out = edited(study), tmp_path / "next.xml"
    with pytest.raises(EditedTree):
        next_period(study, search(study), 20)
    save(study, tmp_path / "study.xml")
    command = ["advance", str(tmp_path / "study.xml"), "--actual", "20", "-o", str(out)]
    assert (main(command), out.exists()) == (2, False)
    assert "--replace-tree" in capsys.readouterr().err
    assert main([*command, "--replace-tree"]) == 0
    assert (load(out).recipe.latest, load(out).tree_is_from_recipe()) == (20, True)


def test_a_53rd_week_overwrites_no_other(study, tmp_path):
    history = replace(
        history_of(60 + 5 * scores(10, 0.8, a_year=52), "week"), start=date(2020, 1, 4)
    )
    start = date(2029, 12, 17)
    history = replace(history, values=history.values[: history.index_of(start)])
    study = replace(study, calendar=Calendar(start, "week"))
    study = build(study, history, Recipe(start, (1, 1, 1), Hydro(80, 0.9), 60.0)).instance
    for actual in (17.0, 24.0, 31.0):
        study = next_period(study, search(study), actual).study
    days = [date(2029, 12, day) for day in (17, 24, 31)]
    assert list(map(study.history.value_on, days)) == [17, 24, 31]
    assert study.history.value_before(days[2]) == 24
    assert from_xml(to_xml(study)).history == study.history
    (tmp_path / "study.xlsx").write_bytes(to_workbook(study))
    assert from_workbook(open_grids(tmp_path / "study.xlsx"))[0].history == study.history


@pytest.mark.parametrize(
    ("start", "recent"),
    [(date(2029, 12, 24), [3, 10, 17]), (date(2029, 12, 31), [10, 17, 24])],
)
def test_the_forecast_goes_on_from_the_weeks_around_a_53rd(monkeypatch, start, recent):
    history = replace(
        history_of(60 + 5 * scores(10, 0.8, a_year=52), "week"), start=date(2020, 1, 4)
    )
    for day in (3, 10, 17, 24):
        history = history.with_value(date(2029, 12, day), day)
    monkeypatch.setattr(building, "forecast_after", lambda _model, _hydro, values, *_rest: values)
    assert forecast_of(history, Recipe(start, (1,), latest=recent[-1]))[-3:] == recent

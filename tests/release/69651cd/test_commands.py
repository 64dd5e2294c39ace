"""The commands, flags and JSON keys that the release added."""

import json
import re
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest

TABLE = "--hidden-rows --date-order"
HISTORY = f"{TABLE} --step --where --combine --several"
FLAGS = {
    "solve": "--why",
    "report": "--no-reasons --csv",
    "advance": "--actual --replace-tree",
    "analyze": "--with-risk",
    "tornado": "--with-risk",
    "replay": f"""{HISTORY} --branches --year --report --chart --hydro --start --sheet --map
        --header-row --decimal --encoding --solver --time-limit --gap --json --jobs --scheduler""",
    "backtest": HISTORY,
    "import": f"{TABLE} --laycan --skip-later --replace-offers --replace-purchases",
    "tree": f"{HISTORY} --latest",
    "doctor": "",
}


def elements(name, path):
    return [each.attrib for each in ElementTree.parse(name).findall(path)]


@pytest.mark.parametrize("command", FLAGS)
def test_a_command_keeps_its_flags(run, command):
    offered = re.findall(r"--?\w[\w-]*", run(f"{command} --help").out)
    assert {"--help", *FLAGS[command].split()} <= set(offered)


@pytest.mark.parametrize("language", ["en", "es"])
def test_solve_with_reasons_and_cautions(run, assert_as_printed, language):
    output = run(f"--language {language} solve terms.xml --json --why --gap 0")
    assert_as_printed(json.loads(output.out), "solve.json")


def test_analyze_with_risk(run, assert_as_printed):
    output = run("analyze saved/history-en.xml --json --with-risk --jobs 1")
    assert_as_printed(json.loads(output.out), "analyze.json")


def test_replay_keeps_its_keys_and_its_policies(run, assert_as_printed):
    output = run("replay no-risk.xml --json --branches 2,1 --jobs 1")
    result, old = json.loads(output.out), json.loads(Path("printed/replay.json").read_bytes())
    by_name = {policy["name"]: policy for policy in result["policies"]}
    result["policies"] = [by_name[policy["name"]] for policy in old["policies"]]
    assert_as_printed(result, "replay.json", keys_only=True)


def test_a_tree_keeps_its_history_and_recipe(run):
    run("tree burn.csv --into saved/history-en.xml --branches 3,2 --latest 30 -o out.xml")
    (recipe,) = elements("out.xml", "recipe")
    assert (recipe["start"], recipe["branches"], recipe["latest"]) == ("2027-01-01", "3 2", "30")
    assert elements("out.xml", "history")[0]["start"] == "2015-01-01"
    nodes = elements("out.xml", "tree/node/node")
    assert nodes and all({"name", "probability", "thermal-demand"} <= set(each) for each in nodes)


def test_a_history_is_chosen_and_combined_by_flags(run):
    days = [f"{day}/{month}/{year}" for year in (2024, 2025) for month in range(1, 13)
            for day in range(1, 29)]  # fmt: skip
    rows = [f"{day},{plant},{burn}" for day in days for plant, burn in (("A", 2), ("B", 5))]
    Path("days.csv").write_text("\n".join(["Date,Plant,Burn", *rows]))
    flags = "--branches 1 --start June --step month --combine mean --date-order dmy --latest none"
    for choice, demand in (("--where Plant=B", 5), ("--several add", 7)):
        run(f"tree days.csv {flags} {choice} -o out.xml")
        assert float(elements("out.xml", "tree/node")[0]["thermal-demand"]) == demand


def test_advance_with_what_happened(run):
    run("advance saved/history-en.xml --actual 31 --stock 22 -o next.xml")
    assert elements("next.xml", ".")[0]["initial-stock"] == "22"
    assert elements("next.xml", "periods")[0]["start"] == "2027-02-01"
    assert len(elements("next.xml", "periods/period")) == 2
    assert ElementTree.parse("next.xml").findtext("history").split()[-1] == "31"


def test_advance_replaces_an_edited_tree_only_when_told(run):
    study = Path("saved/history-en.xml").read_bytes()
    Path("edited.xml").write_bytes(study.replace(b'demand="16.1"', b'demand="17"'))
    assert "--replace-tree" in run("advance edited.xml --actual 31 -o next.xml", status=2).err
    run("advance edited.xml --actual 31 --replace-tree -o next.xml")


@pytest.mark.parametrize(
    ("laycan", "periods"), [("first", "1 1"), ("last", "2 2"), ("window", "1 2")]
)
def test_import_by_laycan(run, laycan, periods):
    rows = ["New,2027-01-28 to 2027-02-03,600,20", "Late,2027-09-01 to 2027-09-05,600,20"]
    Path("offers.csv").write_text("\n".join(["Cargo,Laycan,Price,Sizes", *rows]))
    run(f"import offers.csv out.xml --into saved/history-en.xml --laycan {laycan} --skip-later")
    spot, new = elements("out.xml", "cargoes/*")
    assert (spot["id"], new["id"]) == ("Spot", "New")
    assert [new["period"], new.get("last-period", new["period"])] == periods.split()


@pytest.mark.parametrize(("style", "mark"), [("commas", ","), ("semicolons", ";")])
def test_a_csv_report_in_each_style(run, style, mark):
    run(f"report small.xml plan.csv --csv {style} --no-reasons")
    assert Path("plan.csv").read_text("utf-8-sig").startswith(f"Node{mark}Period{mark}")


@pytest.mark.parametrize("language", ["en", "es"])
def test_a_workbook_report_keeps_its_sheets_headings_and_figures(run, language):
    run(f"--language {language} report terms.xml plan.xlsx --gap 0 --no-reasons")
    book = openpyxl.load_workbook("plan.xlsx")
    for place, sheet in enumerate(openpyxl.load_workbook(f"printed/report-{language}.xlsx")):
        new, old = list(book[sheet.title].values), list(sheet.values)
        assert new[0][: len(old[0])] == old[0]
        # Orders, cargoes, scenarios and nodes. The rows of the other sheets are sentences.
        if place in (1, 3, 4, 5):
            for new_row, old_row in zip(new, old, strict=True):
                for new_cell, old_cell in zip(new_row, old_row, strict=False):
                    if isinstance(old_cell, int | float):
                        assert new_cell == pytest.approx(old_cell, abs=1e-4), sheet.title

import json
import os
import signal
import subprocess
import sys
from types import SimpleNamespace

import psutil
import pytest

from fuelplan_gui.cli.main import main
from fuelplan_gui.formats.xml_writer import save
from fuelplan_gui.shipped import SAMPLE_DATA
from fuelplan_gui.solving.child.process import SolverProcess
from tests.batches.solver_processes import wait_until
from tests.known_cases import CASES
from tests.solving.sketches import stubborn
from tests.solving.survivors import survivors

REPORT = str(CASES / "rt1207.xml")


@pytest.fixture
def solve(capsys):
    return lambda *arguments: (main(["solve", *map(str, arguments)]), *capsys.readouterr())


@pytest.fixture
def hard_file(tmp_path):
    save(stubborn(5), tmp_path / "stubborn.xml")
    return tmp_path / "stubborn.xml"


def test_the_table_for_a_person(solve):
    status, out, err = solve(SAMPLE_DATA / "rt1207.xml")
    lines = [" ".join(line.split()) for line in out.splitlines()]
    assert (status, err) == (0, "")
    assert lines[0] == "Optimal plan."
    assert lines[2:5] == [
        "Order today",
        "C11 import, for Period 1 20 10,800.00 at 540",
        "C22 import, for Period 2 20 11,200.00 at 560",
    ]
    assert "Expected cost 39,509.73" in lines and "Chance of running short 0%" in lines
    rule = "6% In Period 2, cancel C22 if the stock and cargoes on their way are above 150 (matches"
    assert any(line.startswith(rule) for line in lines)


def test_json_with_a_pin(solve):
    status, out, _err = solve(REPORT, "--json", "--solver=cbc", "--fix", "C11=30", "--gap", "0%")
    result = json.loads(out)
    assert (status, result["status"], result["method"]) == (0, "optimal", "CBC")
    assert (result["objective"], result["bound"], result["gap"]) == (39724, 39724, 0)
    assert result["orders"][0] == {"cargo": "C11", "volume": 30, "period": 1, "decided_at": []}
    assert (len(result["nodes"]), result["nodes"][0]["path"]) == (31, [])


def test_no_plan_is_explained(solve):
    status, out, _err = solve(CASES / "infeasible.xml", "--json")
    result = json.loads(out)
    assert (status, result["status"], result["objective"]) == (3, "infeasible", None)
    assert "high/high/high" in result["explanation"]


def test_no_plan_in_time(solve, hard_file):
    status, out, err = solve(hard_file, "--json", "--solver=highs", "--time-limit", "0.001")
    assert (status, json.loads(out)["status"]) == (4, "no-plan")
    assert "allow more time" in err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--fix C11", "expected a cargo and a volume"),
        ("--fix C11=lots", '--fix C11: "lots" is not a number'),
        ("--fix C11=25", "It comes in 20, 30 and 40"),
        ("--fix c11=20", 'Did you mean "C11"?'),
        ("--fix C21=0", "already committed"),
        ("--fix C11=20 --fix C11=30", "two different volumes"),
        ("--gap 5", "For 1%, give 0.01"),
        ("--gap nan", "not a finite number"),
        ("--time-limit -1", "above 0"),
    ],
)
def test_bad_options(solve, arguments, message):
    status, out, err = solve(REPORT, *arguments.split())
    assert (status, out) == (2, "")
    assert message in err


def test_a_flag_cannot_be_abbreviated(solve):
    with pytest.raises(SystemExit) as refusal:
        solve(REPORT, "--time", "5")
    assert refusal.value.code == 2


def test_warnings_stay_out_of_the_json_when_standard_error_is_closed(solve, tmp_path, monkeypatch):
    text = (CASES / "delay.xml").read_text("utf-8")
    (tmp_path / "gift.xml").write_text(text.replace('price="100"', 'price="-1"'), "utf-8")
    assert "warning" in solve(tmp_path / "gift.xml", "--json")[2]
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", None)
        assert json.loads(solve(tmp_path / "gift.xml", "--json")[1])["status"] == "optimal"


def test_ctrl_c_prints_the_best_plan_so_far(solve, hard_file, monkeypatch):
    real_solve = SolverProcess.solve

    def interrupted(process, instance, options, on_plan):
        def then_interrupt(plan):
            on_plan(plan)
            signal.raise_signal(signal.SIGINT)

        return real_solve(process, instance, options, then_interrupt)

    monkeypatch.setattr(SolverProcess, "solve", interrupted)
    status, out, err = solve(hard_file, "--solver=highs")
    assert (status, err) == (1, "Interrupted.\n")
    assert "may exist" in out
    assert "What to do later" in out


@pytest.mark.skipif(sys.platform == "win32", reason="needs process groups")
def test_ctrl_c_in_a_terminal_is_clean(hard_file, tmp_path, monkeypatch):
    # Only the solver's process imports mip, and only once it has been given its job.
    solving = tmp_path / "solving"
    (tmp_path / "sitecustomize.py").write_text(
        "import pathlib, sys\n"
        "sys.addaudithook(lambda event, about: event == 'import' and about[0] == 'mip' "
        f"and pathlib.Path({str(solving)!r}).touch())"
    )
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    command = [sys.executable, "-m", "fuelplan_gui", "solve", hard_file, "--solver=highs"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, start_new_session=True, text=True, **pipes) as running:
        try:
            wait_until(solving.exists)
            children = psutil.Process(running.pid).children()
            os.killpg(running.pid, signal.SIGINT)
            _out, err = running.communicate(timeout=60)
        finally:
            running.kill()
    assert children
    assert (running.returncode, err) == (1, "Interrupted.\n")
    assert not survivors(children)


@pytest.mark.parametrize("module", ["networkx", "fuelplan_gui.cli.solve"])
def test_ctrl_c_while_the_command_loads_is_clean(module):
    script = (
        "import signal, sys\n"
        "from fuelplan_gui.cli.main import main\n"
        f"sys.addaudithook(lambda event, about: event == 'import' and about[0] == {module!r} "
        "and signal.raise_signal(signal.SIGINT))\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "sys.exit(main())"
    )
    command = [sys.executable, "-c", script, "solve", REPORT]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stderr) == (1, "Interrupted.\n")


def test_a_cancellation_that_is_due_today_is_not_listed_as_a_later_one(tmp_path, capsys):
    path = tmp_path / "today.xml"
    path.write_text(
        '<fuelplan version="1" name="Today" initial-stock="0"><periods><period/></periods><cargoes>'
        '<import id="A" period="1" price="9" volume="5" notice="1"><cancel/></import>'
        '</cargoes><tree><node name="only" probability="1"/></tree></fuelplan>'
    )
    assert main(["solve", str(path)]) == 0
    printed = capsys.readouterr().out
    assert "Also today: cancel A." in printed
    assert "Later decisions" not in printed


@pytest.mark.parametrize(("reading", "left"), [(200, 800), (3000, 500)])
def test_reading_the_file_counts_against_the_time_limit(reading, left, monkeypatch):
    clock = iter([100, 100 + reading])
    monkeypatch.setattr("fuelplan_gui.cli.solve.time", SimpleNamespace(monotonic=clock.__next__))
    given, solve = [], SolverProcess.solve

    def watched(process, instance, options, on_plan):
        given.append(options.time_limit)
        return solve(process, instance, options, on_plan)

    monkeypatch.setattr(SolverProcess, "solve", watched)
    assert main(["solve", str(CASES / "delay.xml"), "--time-limit", "1000"]) == 0
    assert given == [left]

import json
import os
import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from app import cli
from app.kinds import sequencing
from app.sources import load
from core.solving import Method
from tests.app.unruly import DOCUMENT, SCRIPTED, Script, fail_at_once

ROOT = Path(__file__).parents[3]
SCRIPTED_MAIN = """
import dataclasses, sys, main
from app.kinds import sequencing
from tests.app.unruly import SCRIPTED
sequencing.KIND = dataclasses.replace(sequencing.KIND, methods=(SCRIPTED,))
status = main.main()
assert not {"numba", "scipy", "highspy", "gurobipy", "PySide6"} & set(sys.modules)
sys.exit(status)
"""
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs signals and pseudo-terminals")


@pytest.fixture
def ballast(capsys):
    def call(*arguments, status=0):
        assert cli.run([str(argument) for argument in arguments], None) == status
        out, err = capsys.readouterr()
        assert "Traceback" not in err
        return err if status == 2 else json.loads(out) if "--json" in arguments else out

    return call


@pytest.fixture
def write(tmp_path):
    def write(**changes):
        path = tmp_path / "two.json"
        path.write_text(json.dumps(DOCUMENT | changes))
        return path

    return write


@pytest.fixture
def offer(monkeypatch):
    return lambda method: monkeypatch.setattr(sequencing, "KIND", replace(sequencing.KIND, methods=(method,)))


def start(*arguments, **streams):
    return subprocess.Popen([sys.executable, "-c", SCRIPTED_MAIN, *map(str, arguments)], cwd=ROOT, **streams)


def test_a_solved_run_is_listed_and_shown(ballast, write, tmp_path):
    other = tmp_path / "other.sqlite"
    result = ballast("solve", write(), "--method", "compact", "--gamma", 0.5, "--json", "--workspace", other)
    assert result.items() >= {"run": 1, "kind": "sequencing", "status": "optimal"}.items()
    assert result["objective"] == pytest.approx(4.5)
    assert result["solution"]["starts"] == {"A": 0, "B, late": 1}
    assert ballast("--workspace", other, "show", 1, "--json") == result
    text = ballast("show", 1, "--log", "--workspace", other)
    assert all(part in text for part in ("gamma 0.5", "Proved optimal", "A costs 1.50 more", "best 4.50"))
    del result["solution"]
    assert ballast("runs", "--json", "--workspace", other) == [result]
    assert ballast("runs", "--json") == []


def test_an_impossible_instance_exits_1_with_a_reason(ballast, write):
    result = ballast("solve", write(closed=[1]), "--method", "nominal-low", "--json", status=1)
    assert (result["status"], result["solution"], result["objective"]) == ("infeasible", None, None)
    assert result["reason"] in ballast("show", 1)


@pytest.mark.parametrize(("then", "status"), [("refuse", 1), ("object", 2)])
def test_a_failure_without_a_plan_sets_the_status(ballast, write, offer, then, status):
    offer(Method("failing", "", fail_at_once, Script))
    ballast("solve", write(), "--option", f"then={then}", "--json", status=status)
    assert [run["stopped_by"] for run in ballast("runs", "--json")] == ["error"]


def test_names_stay_text(ballast, write, offer):
    offer(SCRIPTED)
    file = write(name="[red]:smile:[/oops]\x1b[2J\nx")
    for text in (ballast("solve", file), ballast("runs")):
        assert r"[red]:smile:[/oops]\x1b[2J\nx" in text


def test_evaluate(ballast, write):
    answer = ballast("evaluate", write(), "--order", '"B, late", A', "--gamma", 0.5, "--json")
    assert [answer[key] for key in ("nominal", "worst_continuous", "worst_discrete")] == [9, 10.5, 9]
    assert "10.50" in ballast("evaluate", write(), "--order", '"B, late",A', "--gamma", 0.5)
    assert '"B, late" is missing' in ballast("evaluate", write(), "--order", "A", status=2)
    refusal = ballast("evaluate", write(closed=[1]), "--order", 'A,"B, late"', "--json", status=1)
    assert "no allowed start" in refusal["reason"]


def test_generate(ballast, tmp_path):
    flags = ["generate", "sequencing", "--size", 4, "--seed", 3, "--discrete", "--option", "gamma=2"]
    ballast(*flags, "-o", tmp_path / "made.json")
    instance = load(tmp_path / "made.json").instance
    assert (len(instance.jobs), instance.uncertainty.gamma, instance.uncertainty.discrete) == (4, 2, True)
    assert ballast(*flags, "--json") == instance.document()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("solve bakery-nite", 'did you mean the example "bakery-night"'),
        ("solve bakery-night --method magic", "choose from auto"),
        ("solve bakery-night --option colour", "KEY=VALUE"),
        ("solve bakery-night --time-limit soon", "--time-limit"),
        ("solve bakery-night --gamma nan", "gamma: must be a finite number"),
        ("solve bakery-night --front", "has no front"),
        ('evaluate bakery-night --order "A', "stray quote"),
        ("generate juggling", "choose from sequencing"),
        ("generate sequencing --size 0", "size: must be greater"),
        ("show 4", "there is no run 4"),
        ("runs --workspace .", "is a folder"),
    ],
)
def test_bad_usage_exits_2(ballast, arguments, message):
    assert message in ballast(*arguments.split(), status=2)


def test_a_malformed_file_is_named_with_place_and_cause(ballast, write):
    file = write(jobs=[{"name": "A", "duration": "2"}])
    assert f'{file}: jobs[0].duration (in "A"): must be a number' in ballast("solve", file, status=2)


def test_listings(ballast):
    for method in ballast("methods", "--json"):
        assert method["name"] in ballast("methods")
    for example in ballast("examples", "--json"):
        assert load(example["name"]).instance.name == example["title"]
    assert ballast("examples").startswith("furnace-week")
    assert ballast("--version").startswith("ballast 0.")


def test_doctor_describes_a_damaged_workspace(ballast, private_workspace):
    private_workspace.write_text("not a database " * 20)
    report = ballast("doctor", "--json")
    assert "damaged" in report["files"]["contents"]
    assert set(report["backends"]) == {"gurobi", "highs"}


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_without_a_display_an_example_is_solved(capsys, monkeypatch):
    for name in ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)
    assert cli.run([], None) == 0
    out, err = capsys.readouterr()
    assert "There is no display" in err
    assert "Proved optimal" in out


@posix
def test_ctrl_c_in_a_terminal_stores_and_prints_the_best_plan(write, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    screen, terminal = os.openpty()
    with start(
        "solve", write(), "--option", "then=hang", "--json", stdout=subprocess.PIPE, stderr=terminal
    ) as program:
        os.close(terminal)
        shown = b""
        while b"Searching   best 9.00   bound 1.00   gap 88.9 %" not in shown:
            shown += os.read(screen, 4096)
        program.send_signal(signal.SIGINT)
        program.send_signal(signal.SIGINT)
        result = json.loads(program.stdout.read())
    os.close(screen)
    assert (program.returncode, result["stopped_by"], result["objective"]) == (0, "user", 9)


def test_closed_pipes_do_not_cost_the_run(ballast, write):
    with start("solve", write(), stdout=subprocess.PIPE, stderr=subprocess.PIPE) as program:
        program.stdout.close()
        program.stderr.close()
    assert program.returncode == 0
    assert ballast("show", 1, "--json")["status"] == "optimal"


def test_a_plan_prints_in_ascii(write, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    with start("solve", write(name="Öfen"), stdout=subprocess.PIPE) as program:
        assert b"###..." in program.stdout.read()
    assert program.returncode == 0

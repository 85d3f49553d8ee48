import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from app import cli
from app.cli.sweeping import parse_gammas
from app.sources import load
from tests.robust.sequencing import oracle


def sweep(capsys, *arguments, status=0):
    assert cli.run(["sweep", *map(str, arguments)], None) == status
    return capsys.readouterr()


def test_ranges_and_lists():
    assert parse_gammas("0:3") == [0, 1, 2, 3]
    assert parse_gammas("0:5:2") == [0, 2, 4]
    assert parse_gammas("0:0.3:0.1") == [0, 0.1, 0.2, 0.3]
    assert parse_gammas("4.5, 0,2,0:1") == [0, 1, 2, 4.5]


@pytest.mark.parametrize(
    "text", ["", "a:b", "5:1", "0:5:0", "-1:2", "0:1e9", "nan", "0:inf", "1:2:3:4", "1e13"]
)
def test_a_bad_range_is_bad_input(capsys, text):
    assert sweep(capsys, "kiln", f"--gamma={text}", status=2).err.startswith("--gamma")


def test_a_bad_limit_names_its_flag(capsys):
    assert sweep(capsys, "kiln", "--gamma=1", "--time-limit=0", status=2).err.startswith("--time-limit")


def test_json_matches_brute_force(capsys):
    answer = json.loads(sweep(capsys, "kiln", "--gamma", "0,1.5", "--discrete", "--json").out)
    assert (answer["discrete"], answer["stopped_by"]) == (True, "finished")
    kiln = load("kiln").instance
    best = [oracle.best(kiln.changed(uncertainty={"gamma": g, "discrete": True})) for g in (0, 1.5)]
    assert [point["objective"] for point in answer["points"]] == pytest.approx(best)


def test_an_infeasible_instance_has_no_sweep(capsys, tmp_path):
    (file := tmp_path / "tight.json").write_text(
        json.dumps({"kind": "sequencing", "name": "T", "horizon": 1, "jobs": [{"name": "A", "duration": 2}]})
    )
    assert json.loads(sweep(capsys, file, "--gamma", "0:2", "--json", status=1).out)["status"] == "infeasible"


@pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
def test_ctrl_c_prints_what_is_done():
    command = [sys.executable, "main.py", "sweep", "furnace-week", "--gamma", "0:200", "--time-limit", "0.2"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen(command, cwd=Path(__file__).parents[3], **pipes) as process:
        assert any("worst case" in line for line in process.stderr)
        process.send_signal(signal.SIGINT)
        out, _ = process.communicate(timeout=60)
    assert process.returncode == 0
    assert "Pessimistic" in out
    assert "of 201 points" in out

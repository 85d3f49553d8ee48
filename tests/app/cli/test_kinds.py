import json
import subprocess
import sys
from pathlib import Path

import pytest

from app import cli
from app.catalog import KINDS, TITLES
from app.sources import load
from tests.storage.formats.projects.test_network_files import PSPLIB


def ballast(*arguments):
    return cli.run(list(map(str, arguments)), None)


@pytest.fixture
def project(tmp_path):
    path = tmp_path / "small.mm"
    path.write_text(PSPLIB.replace(":  7", ":  5"))
    return path


def test_each_entry_is_of_its_own_kind():
    assert [kind.instance.model_fields["kind"].default for kind in KINDS.values()] == list(TITLES)


def test_a_kind_is_imported_only_when_it_is_used():
    script = """
import sys
from app.catalog import KINDS, TITLES
from app.sources import load
used = lambda: [name for name in TITLES if f"app.kinds.{name}" in sys.modules]
assert list(KINDS) == list(TITLES) and "project" in KINDS and not used()
load("resources/examples/kiln.json")
assert used() == ["sequencing"]
list(KINDS.values())
assert not {"numba", "scipy", "highspy", "gurobipy", "ortools"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", script], cwd=Path(__file__).parents[3], check=True, timeout=120)


@pytest.mark.parametrize("command", [("evaluate", "--order", "1,2"), ("sweep", "--gamma", "0:2")])
def test_a_command_that_the_kind_lacks_is_a_usage_error_after_the_notes(project, command, capsys):
    assert ballast(command[0], project, *command[1:]) == 2
    note, error = capsys.readouterr().err.splitlines()
    assert "not the stated 5" in note
    assert "a project instance cannot be" in error


def test_generate_from_a_file_keeps_its_network(project, tmp_path):
    output = tmp_path / "priced.json"
    assert ballast("generate", "project", "--from", project, "--option", "extension=costs", "-o", output) == 0
    given, extended = load(project).instance, load(output).instance
    assert [a.after for a in extended.activities] == [a.after for a in given.activities]
    assert isinstance(json.loads(output.read_text())["resources"][0]["price"], list)


def test_generate_from_a_file_refuses_what_makes_no_sense(project, capsys):
    for arguments, message in [
        (("sequencing", "--from", "kiln"), "cannot be generated from a file"),
        (("project", "--from", "kiln"), "is a sequencing instance"),
        (("project", "--from", project, "--size", 9), "--size"),
        (("project", "--from", project, "-o", project), "is being read"),
    ]:
        assert ballast("generate", *arguments) == 2
        assert message in capsys.readouterr().err

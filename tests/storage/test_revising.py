from datetime import timedelta

import pytest

from core.errors import InputError
from storage.records import RunSettings
from storage.workspace import Workspace

FIRST = {"kind": "any", "name": "First", "size": 1}


@pytest.fixture
def workspace(private_workspace):
    with Workspace(private_workspace) as opened:
        yield opened


@pytest.mark.parametrize("source", [None, "file.json"])
def test_adding_again_never_replaces_an_edit(workspace, source):
    original = workspace.add_instance(FIRST, source)
    edited = workspace.revise(original.instance_id, FIRST | {"size": 2}, spare=[original.id])
    assert workspace.add_instance(FIRST, source).instance_id != original.instance_id
    assert workspace.instance(original.instance_id).revision == edited
    assert workspace.document(original.id) == FIRST


def test_notes_leave_the_problem_as_it_is(workspace):
    original = workspace.add_instance(FIRST)
    noted = workspace.revise(original.instance_id, FIRST | {"name": "B", "scenarios": [1]})
    assert noted.id != original.id and noted.problem == original.problem
    assert workspace.revise(original.instance_id, FIRST | {"size": 2}).problem != original.problem


def test_what_is_deleted_can_come_back_until_it_is_purged(workspace):
    revision = workspace.add_instance(FIRST)
    owner, run_id = revision.instance_id, workspace.add_run(revision.id, RunSettings("auto"), {})
    workspace.set_deleted(owner, run_id, True)
    workspace.revise(owner, FIRST | {"size": 2})
    workspace.purge()
    assert workspace.runs() == [] and workspace.instance(owner).runs == 0
    workspace.set_deleted(owner, run_id, False)
    assert workspace.run(run_id).revision == revision
    workspace.set_deleted(owner, None, True)
    assert workspace.instances() == workspace.runs() == []
    workspace.purge(timedelta(0))
    with pytest.raises(InputError):
        workspace.run(run_id, even_deleted=True)

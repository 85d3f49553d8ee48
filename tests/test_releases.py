"""Whatever a release has stored keeps opening, whole. `scripts/make_release_fixtures.py` adds a release."""

import json
import shutil
from pathlib import Path

import pytest

from app.catalog import KINDS
from app.results import best_solution, result_document, solved_instance, stored_front
from app.sources import load
from app.studies.analysis import analyse
from app.studies.reading import read_material
from app.versions import ballast_version
from storage.workspace import Workspace

RELEASES = sorted(Path(__file__).with_name("releases").iterdir())
every_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def holds(now, then):
    """Later releases may add keys."""
    if isinstance(then, dict):
        return all(key in now and holds(now[key], value) for key, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(holds, now, then))
    return now == then


def test_this_release_has_a_file_of_every_kind():
    files = Path(__file__).with_name("releases").glob(f"{ballast_version()}/instances/*.json")
    assert {load(file).instance.kind for file in files} == set(KINDS)


@every_release
def test_instance_files_open_whole(release):
    for file in (release / "instances").iterdir():
        stored = json.loads(file.read_text("utf-8"))
        assert holds(load(file).instance.document() | {"format": stored["format"]}, stored), file.name


@every_release
def test_a_workspace_opens_whole_and_its_plans_still_pass(release, private_workspace):
    shutil.copyfile(release / "workspace.sqlite", private_workspace)
    with Workspace() as workspace:
        runs = workspace.runs()[::-1]
        stored = json.loads((release / "runs.json").read_text("utf-8"))
        assert holds([result_document(workspace, run) for run in runs], stored)
        for run in runs:
            kind, instance = KINDS[run.revision.kind], solved_instance(workspace, run)
            if run.settings.front:
                assert [kind.check_point(instance, point) for point in stored_front(workspace, run)]
            else:
                kind.check(instance, best_solution(workspace, run), run.objective)
                assert workspace.trace(run.id)
        assert workspace.draft(1)["horizon"] == "unfinished"
        assert analyse(read_material(workspace, 1)).tally == (2, 2, 0)

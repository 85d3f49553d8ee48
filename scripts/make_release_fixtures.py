"""Writes what this release stores into tests/releases/VERSION, where the tests then open it for ever."""

import sys
from pathlib import Path

from app.catalog import KINDS
from app.results import result_document
from app.runner import Request, Runner
from app.sources import examples, load_example
from app.studies.coordinator import Coordinator
from app.studies.definition import Study
from app.studies.planning import plan
from app.versions import ballast_version
from storage.formats.json_file import write_json
from storage.workspace import Workspace

RELEASES = Path(__file__).parent.parent / "tests" / "releases"


def main() -> None:
    folder = RELEASES / ballast_version()
    if folder.exists():
        sys.exit(f"{folder} exists, and a release's files never change.")
    (folder / "instances").mkdir(parents=True)
    with Workspace(folder / "workspace.sqlite") as workspace:
        with Runner(workspace) as runner:
            for example in examples():
                loaded, kind = load_example(example.name), KINDS[example.kind]
                write_json(folder / "instances" / f"{example.name}.json", loaded.instance.document())
                revision = workspace.add_instance(loaded.instance.document(), loaded.source)
                if kind.methods:
                    runner.submit(Request(revision, time_limit=1)).wait()
                if kind.fronts:
                    runner.submit(
                        Request(revision, "nsga2", {"population": 4, "generations": 1}, front=True)
                    ).wait()
        workspace.save_draft(1, workspace.document(1) | {"horizon": "unfinished"})
        study = Study.parse(
            {"name": "Kept", "instances": "kiln", "methods": ["auto", "static"], "evaluate": True}
        )
        Coordinator(workspace, plan(workspace, study)).run()
        write_json(folder / "runs.json", [result_document(workspace, run) for run in workspace.runs()[::-1]])


if __name__ == "__main__":
    main()

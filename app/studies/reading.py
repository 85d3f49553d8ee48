"""All that a study's results are worked out from, as plain data that can go to a worker."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from app.studies.definition import Study
from storage.records import Document, TrialRecord

if TYPE_CHECKING:
    from storage.workspace import Workspace


class Material(NamedTuple):
    """`fronts` and `solutions` are by trial, and `documents` by revision. The last two serve to evaluate plans."""

    study_id: int
    study: Study
    trials: list[TrialRecord]
    fronts: dict[int, list[tuple[float, ...]]]
    solutions: dict[int, Document]
    documents: dict[int, Document]


def read_material(workspace: Workspace, study_id: int) -> Material:
    study = Study.parse(workspace.studies.get(study_id).definition, f"study {study_id}")
    material = Material(study_id, study, workspace.studies.trials(study_id), {}, {}, {})
    for trial in material.trials:
        if not (trial.run and trial.finished):
            continue
        if trial.settings.front:
            material.fronts[trial.id] = workspace.front_objectives(trial.run.id)
        elif study.evaluate or study.rank_by:
            if trial.revision.id not in material.documents:
                material.documents[trial.revision.id] = workspace.document(trial.revision.id)
            if solution := workspace.solution(trial.run.id):
                material.solutions[trial.id] = solution
    return material

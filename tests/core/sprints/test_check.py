import numpy as np
import pytest
from scipy.stats import spearmanr

from core.errors import CheckError, InputError
from core.sprints.analysis import conflict_matrix, moment_of_inertia
from core.sprints.check import check, objectives
from core.sprints.generator import extend, generate
from core.sprints.methods import GeneratorOptions
from core.sprints.model import SprintPlan
from tests.core.sprints.oracle import sketch

WISHES = {"work": 2, "rest": 1, "deadline_buffer": 1, "spare": 2}
INSTANCE = sketch([6, 5, 2], 6, [3], min_fill=3, preferences=WISHES)


def plan(*sprints, underfilled=()):
    return SprintPlan(sprint={f"A{i}": sprint for i, sprint in enumerate(sprints)}, underfilled=underfilled)


def test_objectives_by_hand():
    assert objectives(INSTANCE, plan(0, 3, 3)) == (3, 2, 2, 4, 5)
    check(INSTANCE, plan(0, 3, 3), (3, 2, 2, 4, 5))


@pytest.mark.parametrize(
    ("wrong", "claimed", "words"),
    [
        (plan(0, 0, 1), None, "more than the capacity"),
        (plan(4, 0, 0), None, "after its deadline"),
        (plan(0, 6, 0), None, "outside the horizon"),
        (plan(0, 1), None, "has no sprint"),
        (plan(0, 1, 1, 1), None, "no activity named"),
        (plan(0, 1, 2), None, "underfilled"),
        (plan(0, 1, 1, underfilled=(1,)), None, "underfilled"),
        (plan(0, 3, 3), (3, 2, 1, 4, 5), "rhythm"),
    ],
)
def test_faults_are_found(wrong, claimed, words):
    with pytest.raises(CheckError, match=words):
        check(INSTANCE, wrong, claimed)


@pytest.mark.parametrize(
    ("keys", "place"), [({"min_fill": 11}, "min_fill"), ({"preferences": {"spare": 11}}, "preferences.spare")]
)
def test_fills_beyond_the_capacity_are_mistakes(keys, place):
    with pytest.raises(InputError, match=place):
        sketch([1], 1, **keys)


def test_conflicts_are_spearmans():
    front = np.random.default_rng(0).integers(4, size=(30, 5))
    assert conflict_matrix(front) == pytest.approx(spearmanr(front).statistic)
    front[:, 1] = 7
    assert np.isnan(conflict_matrix(front)[1]).all()
    assert np.isnan(conflict_matrix([])).all()


def test_moment_of_inertia():
    assert moment_of_inertia([plan(0, 1), plan(4, 3)]) == 2 * (4 + 1)


def test_extension_follows_the_thesis():
    instance = extend(sketch([4] * 30, 30), seed=3)
    deadlines = [each.deadline for each in instance.activities if each.deadline is not None]
    assert instance.sprints == 60
    assert len(set(deadlines)) == len(deadlines) == 10
    assert instance.preferences.deadline_buffer < min(deadlines) <= max(deadlines) < 60
    assert generate(GeneratorOptions(size=1)) == generate(GeneratorOptions(size=1))

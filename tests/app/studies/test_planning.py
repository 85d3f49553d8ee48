import json

import pytest

from app.sources import load
from app.studies.definition import levels
from app.studies.planning import bundled_studies, plan_file
from core.errors import InputError
from storage.workspace import Workspace

GRID = """
seeds = [3, 4]
time_limit = inf

[[instances]]
files = ["plants/*.json", "bakery-night"]

[[instances]]
generate = "sequencing"
options = { size = "4:6:2", gamma = 1, seed = [0, 1] }

[[methods]]
name = "local-search"
options = { restarts = [1, 2] }
overrides = { gamma = 2 }
time_limit = 5

[[methods]]
name = "auto"
label = "Ours"
"""


@pytest.fixture
def workspace():
    with Workspace() as opened:
        yield opened


@pytest.fixture
def planned(workspace, tmp_path):
    (tmp_path / "plants").mkdir()
    (tmp_path / "plants" / "öfen [1].json").write_text(json.dumps(load("kiln").instance.document()))

    def planned(text, encoding="utf-8"):
        (tmp_path / "mine.toml").write_bytes(text.encode(encoding))
        return workspace.studies.trials(plan_file(workspace, str(tmp_path / "mine.toml")))

    return planned


def test_ranges_include_both_ends_without_rounding():
    assert levels("1:1.4:0.05") == (1, 1.05, 1.1, 1.15, 1.2, 1.25, 1.3, 1.35, 1.4)
    assert levels([7, "1:3", "auto", 2]) == (7, 1, 2, 3, "auto")


def test_every_combination_becomes_a_trial(planned):
    trials = planned(GRID)
    assert len(trials) == 6 * 3 * 2
    assert list({t.instance: t.family for t in trials}.items())[:3] == [
        ("öfen [1].json", ""),
        ("bakery-night", ""),
        ("size=4 seed=0", "size=4"),
    ]
    assert [
        (t.variant, t.settings.seed, t.settings.time_limit, t.settings.overrides) for t in trials[:4]
    ] == [
        ("local-search restarts=1", 3, 5, {"gamma": 2}),
        ("local-search restarts=2", 3, 5, {"gamma": 2}),
        ("Ours", 3, None, {}),
        ("local-search restarts=1", 4, 5, {"gamma": 2}),
    ]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_another_way_is_the_same_study(planned, workspace, encoding):
    assert planned(GRID) == planned(GRID.replace("\n", "\r\n"), encoding)
    assert len(workspace.studies.all()) == 1


def test_an_edited_study_keeps_the_trials_that_it_still_wants(planned):
    before = {t.id for t in planned(GRID) if t.settings.seed == 4}
    after = planned(GRID.replace("[3, 4]", "[4, 5]").replace("Ours", "Renamed"))
    assert {t.id for t in after if t.settings.seed == 4} == before and len(after) == 36


def test_editing_an_instance_leaves_a_study_its_data(planned, workspace):
    [trial] = planned('instances = "kiln"')
    document = workspace.document(trial.revision.id)
    workspace.revise(trial.revision.instance_id, document | {"uncertainty": {"gamma": 3}})
    assert workspace.studies.trials(1) == [trial] and workspace.document(trial.revision.id) == document


def test_generated_data_can_be_added_to_files(planned, workspace):
    trials = planned('[[instances]]\nfiles = "study-term"\ngenerate = "sprints"\noptions.seed = [1, 2]')
    assert [t.instance for t in trials] == ["study-term seed=1", "study-term seed=2"]
    assert trials[0].settings.front and trials[0].revision.problem != trials[1].revision.problem


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("instances = [", "mine.toml: end of document: not valid TOML"),
        ('instances = "C:\\Users\\a.json"', "line 1, .*single quotes"),
        ("seeds = 1", "instances: is required"),
        ('instances = "kiln"\nseed = 1', 'did you mean "seeds"'),
        ('instances = "kiln"\nseeds = "5:1"', "seeds: the range"),
        ('instances = "kiln"\nseeds = 9999999999', "seed: must be less"),
        ('instances = ["kiln", "lost/*.sm"]', r"instances\[1\]: no file matches"),
        ('instances = "lost.json"', "lost.json: there is no such file"),
        ('instances = ["kiln", "van-depot"]', "must be of one kind"),
        (
            'instances = "kiln"\nmethods = ["auto", "magic"]',
            r'methods\[1\]: sequencing has no method "magic"',
        ),
        ('instances = "kiln"\n[[methods]]\nname = "auto"\noptions.x = 1', "x: unknown key"),
        ('instances = "kiln"\nfront = true', "has one objective"),
        ('instances = "kiln"\nrank_by = "luck"', "rank_by: must be one of nominal"),
        ('instances = "study-term"\nevaluate = true', "by their indicators"),
        ('[[instances]]\ngenerate = "sequencing"\noptions.size = [4, 0]', "size: must be greater"),
        ('[[instances]]\ngenerate = "sequencing"\noptions.size = 2026-01-01', "size: must be a number"),
        ('[[instances]]\ngenerate = "project"\nfiles = "kiln"', "kiln: is not a project instance"),
        ("[[instances]]\nstored = 9", "there is no instance 9"),
        ("[[instances]]\nstored = 999999999999", "there is no instance"),
        ("[[instances]]", "names no instance"),
    ],
)
def test_a_mistake_is_placed_and_nothing_is_stored(planned, workspace, text, message):
    with pytest.raises(InputError, match=message):
        planned(text)
    assert workspace.studies.all() == workspace.instances() == []


@pytest.mark.parametrize(
    ("name", "instances", "runs"),
    [
        ("quick-look", 12, 144),
        ("thesis-jobs", 120, 720),
        ("thesis-gamma", 400, 1600),
        ("thesis-horizon", 180, 720),
        ("thesis-algorithms", 20, 420),
    ],
)
def test_the_bundled_studies_have_the_published_sizes(workspace, name, instances, runs):
    trials = workspace.studies.trials(plan_file(workspace, name))
    assert (len({t.revision.id for t in trials}), len(trials)) == (instances, runs)
    assert name == "quick-look" or f"{runs:,} runs" in bundled_studies()[name].description

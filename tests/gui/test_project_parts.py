from itertools import product

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from app.sources import load_example
from core.project.check import faults
from core.project.model import Project
from core.project.problem import build_problem
from gui.editors.notations import Length
from gui.presenters.project.critical import critical
from gui.presenters.project.links import Predecessors, spelled_out
from tests.gui.test_projects import task

NAMES = ["Dig", "Dig SS", "Dig-2", "Dig FS+1d", 'a, "b"', "Glass", "12"]
LINKS = st.fixed_dictionaries(
    {
        "activity": st.sampled_from(NAMES),
        "link": st.sampled_from(["FS", "SS", "FF", "SF"]),
        "lag": st.integers(-3, 3),
    }
)
TIMELINES = [None, *(load_example(name).instance.timeline for name in ("building-job", "factory-day"))]


@given(st.lists(LINKS, min_size=1, max_size=3), st.sampled_from(TIMELINES))
def test_predecessors_are_read_as_they_are_written(links, timeline):
    notation = Predecessors(Length(timeline), NAMES)
    read = notation.parse(notation.show(links), None)
    assert [{"link": "FS", "lag": 0} | spelled_out(link) for link in read] == links


@settings(max_examples=40)
@given(st.integers(0, 10**6))
def test_no_slipping_of_others_makes_room_for_a_critical_activity(seed):
    random, starts, activities = np.random.default_rng(seed), {}, []
    for name in "ABCDE":
        after = [
            {"activity": a, "link": str(random.choice(["FS", "SS", "FF"]))}
            for a in starts
            if random.random() < 0.2
        ]
        activities.append(task(name, int(random.integers(1, 4)), *after, Crew=int(random.integers(3))))
        crew = [{"name": "Crew", "capacity": 2}]
        project = Project.parse({"name": "P", "horizon": 20, "resources": crew, "activities": activities})
        modes = dict.fromkeys([*starts, name], 1)
        starts[name] = next(slot for slot in range(20) if not faults(project, starts | {name: slot}, modes))
    problem, slots = build_problem(project), np.array(list(starts.values()))
    found, end = critical(problem, slots, np.arange(5)), (slots + problem.duration).max()
    assert found.any()
    for slips in map(np.array, product((0, 1), repeat=5)):
        if slips[found].any() and (slots + slips + problem.duration).max() == end:
            assert faults(project, dict(zip(starts, (slots + slips).tolist(), strict=True)), modes)

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.errors import InputError
from core.project.model import LinkType
from storage.formats.imports import ImportSettings, Notes
from storage.formats.projects.outline import Dependency, Outline, Supply, Task, to_project


def convert(*tasks, resources=()):
    notes = Notes()
    project = to_project(Outline("Job", list(tasks), list(resources)), ImportSettings(), notes)
    return project, " ".join(sentence for said in vars(notes).values() for sentence in said)


def early_minutes(project):
    """Start and finish without levelling, by name."""
    length = {a.name: a.modes[0].duration for a in project.activities}
    starts = {a.name: max(a.release, a.pinned or 0) for a in project.activities}
    for a in project.activities * len(length):
        for link in a.after:
            moment = starts[link.activity] + link.lag + length[link.activity] * (link.link[0] == "F")
            starts[a.name] = max(starts[a.name], moment - length[a.name] * (link.link[1] == "F"))
    slot = project.timeline.slot_minutes
    return {name: (start * slot, (start + length[name]) * slot) for name, start in starts.items()}


children = st.lists(st.tuples(st.integers(0, 200), st.integers(0, 90)), min_size=1, max_size=6)


@settings(max_examples=60)
@given(children, children, st.sampled_from(LinkType), st.integers(-100, 300))
def test_a_link_between_summaries_holds_tightly_for_their_spans(first, second, link, lag):
    tasks = [Task("A", "A"), Task("B", "B", after=[Dependency("A", link, lag)])]
    for group, parts in (("A", first), ("B", second)):
        tasks += [
            Task(f"{group}{i}", f"{group}{i}", m, group, start_from=s) for i, (m, s) in enumerate(parts)
        ]
    dates = early_minutes(convert(*tasks)[0])

    def edge(end, spans):
        return min(start for start, _ in spans) if end == "S" else max(finish for _, finish in spans)

    needed = edge(link[0], [(s, s + m) for m, s in first]) + lag
    alone = edge(link[1], [(s, s + m) for m, s in second])
    assert edge(link[1], [dates[f"B{i}"] for i in range(len(second))]) == max(needed, alone)


def test_slots_are_the_longest_that_keep_lengths_exact():
    project, _ = convert(Task("1", "a", 240), Task("2", "b", 360, after=[Dependency("1", lag=90)]))
    assert project.timeline.slot_minutes == 30


def test_a_very_long_plan_gets_longer_slots_and_says_so():
    project, notes = convert(Task("1", "a", 1), Task("2", "b", 600_000))
    assert project.timeline.slot_minutes == 15
    assert 'Durations rounded up to whole slots: "a".' in notes


def test_names_are_made_unique_without_taking_another():
    project, _ = convert(Task("1", "a"), Task("2", "a"), Task("3", "a (2)"), Task("4", " "))
    assert [a.name for a in project.activities] == ["a", "a (3)", "a (2)", "Task 4"]


def test_what_no_plan_could_keep_gives_way_and_is_listed():
    project, notes = convert(
        Task("1", "a", 60, use={"c": 2}, start_on=0),
        Task("2", "b", 60, use={"c": 1}, start_on=0),
        Task("3", "c", 120, finish_by=60),
        resources=[Supply("c", "Crew", 1)],
    )
    assert project.resources[0].capacity == 2
    assert [(a.pinned, a.deadline) for a in project.activities] == [(0, None), (None, None), (None, None)]
    for said in ("raised from 1 to 2", 'earliest dates: "b"', 'even without levelling: "c"'):
        assert said in notes


def test_the_horizon_holds_the_levelled_plan_and_little_more():
    tasks = [Task(str(i), str(i), 60, use={"c": 1}) for i in range(40)]
    assert 20 <= convert(*tasks, resources=[Supply("c", "Crew", 2)])[0].horizon <= 25


def test_a_cycle_is_named():
    with pytest.raises(InputError, match='"a" → "b" → "a"'):
        convert(Task("1", "a", after=[Dependency("2")]), Task("2", "b", after=[Dependency("1")]))

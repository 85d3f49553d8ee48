"""Patterson's format, which the RanGen sets use too: one stream of numbers, wrapped anywhere."""

from pathlib import Path

from core.project.model import Project
from storage.formats.imports import ImportSettings, Notes
from storage.formats.projects.network_file import Job, Line, one_after_another, project_of, read_lines


def read(path: Path, settings: ImportSettings, notes: Notes) -> Project:
    lines = read_lines(path)
    words = ((line, word) for line in lines for word in line.text.split())

    def take(what: str) -> tuple[Line, str]:
        if (found := next(words, None)) is None:
            raise lines[-1].error(f"the file ends before {what}")
        return found

    def count(what: str) -> int:
        return Line.count(*take(what), what)

    def amount(what: str) -> float:
        return Line.amount(*take(what), what)

    size, kinds = count("the number of jobs"), count("the number of resources")
    if not size:
        raise lines[0].error("there must be at least one job")
    resources = [{"name": f"R{n}", "capacity": amount(f"the capacity of R{n}")} for n in range(1, kinds + 1)]
    jobs = []
    for job in range(1, size + 1):
        duration = count(f"the duration of job {job}")
        use = [amount(f"job {job}'s use of {resource['name']}") for resource in resources]
        following = range(count(f"job {job}'s number of successors"))
        successors = [Line.successor(*take(f"a successor of job {job}"), job, size) for _ in following]
        jobs.append(Job(successors, [(duration, use)]))
    if extra := next(words, None):
        raise extra[0].error(f"the file goes on after the last of its {size} jobs")
    return project_of(path, jobs, resources, one_after_another(jobs), settings, notes)

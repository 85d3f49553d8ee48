"""Keeps the risks in stored scenarios in step with the jobs and the horizon."""

from collections.abc import Callable, Mapping
from typing import Any

from gui.editors.document import Document, is_number, listed, read, written


def following_jobs(document: Document, names: Mapping[str, str | None]) -> Document:
    def follow(risk: Any) -> Any:
        job = read(risk, ("job",))
        if not isinstance(job, str) or job not in names:
            return risk
        return names[job] and written(risk, ("job",), names[job])

    return _with_risks(document, follow)


def within_horizon(document: Document, horizon: int) -> Document:
    return _with_risks(
        document, lambda risk: None if is_number(slot := read(risk, ("slot",))) and slot >= horizon else risk
    )


def _with_risks(document: Document, change: Callable[[Any], Any]) -> Document:
    """`change` returns None for a risk that must go."""
    for index, scenario in enumerate(listed(document, "scenarios")):
        old = listed(scenario, "raised")
        if (new := [risk for risk in map(change, old) if risk is not None]) != old:
            document = written(document, ("scenarios", index, "raised"), new or None)
    return document

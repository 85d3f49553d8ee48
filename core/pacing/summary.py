"""Paces in the planner's words. Importing this loads no solver."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from core.pacing.check import Repetition, played
from core.pacing.model import Pace, Pacing
from core.summary import Figure, Row, Summary


class Block(NamedTuple):
    """Repetitions of one task in a row."""

    task: int
    name: str
    repetitions: Sequence[Repetition]

    @property
    def start(self) -> float:
        return self.repetitions[0].start

    @property
    def end(self) -> float:
        return self.repetitions[-1].end

    @property
    def title(self) -> str:
        return f"{len(self.repetitions)} × {self.name}"

    @property
    def power_text(self) -> str:
        powers = [each.power for each in self.repetitions]
        return " to ".join(dict.fromkeys(f"{power:,.5g}" for power in _rounded(powers))) + " W"


def _rounded(powers: Sequence[float]) -> list[float]:
    return [round(power) if power >= 10 else float(f"{power:.2g}") for power in (min(powers), max(powers))]


def blocks(instance: Pacing, repetitions: Sequence[Repetition]) -> list[Block]:
    runs = groupby(repetitions, lambda each: each.task)
    return [Block(task, instance.tasks[task].name, list(run)) for task, run in runs]


def seconds_text(seconds: float) -> str:
    return f"{seconds:.3g} s" if abs(seconds) < 1 else f"{seconds:,.2f} s"


def time_text(instance: Pacing, seconds: float) -> str:
    return seconds_text(seconds)


def figures(instance: Pacing, repetitions: Sequence[Repetition]) -> tuple[Figure, ...]:
    total, waits = repetitions[-1].end, sum(each.wait for each in repetitions)
    count = len(blocks(instance, repetitions))
    return (
        Figure("Total time", seconds_text(total), "from the first repetition to the last", total, "s"),
        Figure("Work", seconds_text(total - waits), "spent on repetitions", total - waits, "s"),
        Figure("Transitions", seconds_text(waits), "spent between them", waits, "s"),
        Figure("Blocks", f"{count:,}", "runs of one task", count),
    )


def summarise(instance: Pacing, pace: Pace) -> Summary:
    repetitions = played(instance, pace)
    total = repetitions[-1].end
    rows = tuple(
        Row(
            (block.title, seconds_text(block.start), seconds_text(block.end), block.power_text),
            (block.start / total, block.end / total),
        )
        for block in blocks(instance, repetitions)
    )
    columns = ("Block", "Start", "Finish", "Power")
    return Summary(figures(instance, repetitions), "The order", columns, rows, ("0 s", seconds_text(total)))

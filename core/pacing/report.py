"""A pace as tables, charts and calendar events. Importing this loads no solver."""

from collections.abc import Sequence

from core.pacing.check import Repetition, played
from core.pacing.model import Pace, Pacing
from core.pacing.summary import blocks, figures
from core.report import Cell, Chart, Column, Event, GanttChart, Lane, Report, ScatterChart, Table

_TIME = Column("Time", "s")


def repetition_table(instance: Pacing, repetitions: Sequence[Repetition]) -> Table:
    columns = [Column("Number"), Column("Task"), Column("Start", "s"), Column("Duration", "s")]
    columns += [Column("Power", "W"), *(Column(f"{each.name} left", "J") for each in instance.reserves)]
    rows: list[Sequence[Cell]] = [
        (
            number,
            instance.tasks[each.task].name,
            *(
                round(max(value, 0.0), 9) + 0.0
                for value in (each.start, each.end - each.start, each.power, *each.levels)
            ),
        )
        for number, each in enumerate(repetitions, 1)
    ]
    return Table("Repetitions", columns, rows)


def report(instance: Pacing, pace: Pace) -> Report:
    repetitions = played(instance, pace)
    runs = blocks(instance, repetitions)
    columns = [Column("Task"), Column("Repetitions"), Column("Start", "s"), Column("Finish", "s")]
    rows = [(run.name, len(run.repetitions), run.start, run.end, run.power_text) for run in runs]
    tables = [repetition_table(instance, repetitions), Table("Blocks", [*columns, Column("Power")], rows)]
    lanes = [
        Lane(task.name, [(run.start, run.end) for run in runs if run.name == task.name])
        for task in instance.tasks
    ]
    charts: list[Chart] = [
        GanttChart("The order", repetitions[-1].end, lanes, _TIME.heading),
        ScatterChart("Pace", _TIME, Column("Power", "W"), [(each.start, each.power) for each in repetitions]),
    ]
    for index, reserve in enumerate(instance.reserves):
        levels = [(0.0, reserve.start), *((each.end, max(each.levels[index], 0)) for each in repetitions)]
        charts.append(ScatterChart(reserve.name, _TIME, Column("Level", "J"), levels))
    slot = 3600 * instance.hours
    events = [
        Event(f"block {number}", run.title, run.start / slot, run.end / slot, run.power_text)
        for number, run in enumerate(runs, 1)
    ]
    return Report(instance.name, instance.timeline, tables, figures(instance, repetitions), charts, events)

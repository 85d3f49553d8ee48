"""A front as a table for reading, and as the tables and charts of a report."""

from collections.abc import Sequence
from itertools import combinations, pairwise

from app.catalog import kind_named
from core.instances import Instance
from core.report import Cell, Column, ScatterChart, Table
from core.solving import Point
from core.summary import Objective


def objectives_of(instance: Instance) -> Sequence[Objective]:
    return kind_named(instance.kind).offered_fronts().objectives(instance)


def _steps(points: Sequence[Point]) -> list[tuple[float, float]]:
    """What each point but the last gains on the first of two objectives, and pays on the second, over the next."""
    values = [point.objectives for point in points]
    return [(after[0] - own[0], own[1] - after[1]) for own, after in pairwise(values)]


def front_lines(instance: Instance, points: Sequence[Point]) -> list[tuple[str, ...]]:
    """The header, then a line for each of the sorted points."""
    objectives = objectives_of(instance)
    columns = [["Point", *map(str, range(1, len(points) + 1))]]
    columns += [[o.title, *(o.text(p.objectives[i]) for p in points)] for i, o in enumerate(objectives)]
    if len(objectives) == 2 and len(points) > 1:
        first, second = objectives
        steps = [
            f"{first.text(gain)} {first.less} for {second.text(paid)} more" for gain, paid in _steps(points)
        ]
        columns.append(["Against the next point", *steps, ""])
    if any(point.proved for point in points):
        columns.append(["Proved", *("yes" if point.proved else "" for point in points)])
    return list(zip(*columns, strict=True))


def front_table(instance: Instance, points: Sequence[Point]) -> Table:
    objectives = objectives_of(instance)
    columns = [Column("Point"), *(Column(o.title, o.unit) for o in objectives), Column("Proved")]
    rows: list[list[Cell]] = [
        [number, *_scaled(objectives, point.objectives), "yes" if point.proved else "no"]
        for number, point in enumerate(points, 1)
    ]
    if len(objectives) == 2 and points:
        first, second = objectives
        columns.append(Column(f"{first.less.capitalize()} than the next point", first.unit))
        columns.append(Column(f"{second.title} over the next point", second.unit))
        for row, step in zip(rows, _steps(points), strict=False):
            row += _scaled(objectives, step)
        rows[-1] += [None, None]
    return Table("Front", columns, rows)


def front_charts(
    instance: Instance, points: Sequence[Point], title: str = "The front", chosen: int | None = None
) -> list[ScatterChart]:
    """One for each pair of objectives. `chosen` is a point's index."""
    objectives = objectives_of(instance)
    axes = [Column(objective.title, objective.unit) for objective in objectives]
    values = [_scaled(objectives, point.objectives) for point in points]
    return [
        ScatterChart(title, axes[x], axes[y], [(value[x], value[y]) for value in values], chosen)
        for x, y in combinations(range(len(axes)), 2)
        if points
    ]


def _scaled(objectives: Sequence[Objective], values: Sequence[float]) -> list[float]:
    return [float(value * objective.scale) for objective, value in zip(objectives, values, strict=True)]

"""A problem and the options, as the arrays that the kernels work on."""

from collections.abc import Sequence

import numpy as np

from core.arrays import Floats, Indices
from core.project.gans.kernels.placing import Shop
from core.project.gans.kernels.state import Chromosomes, Desk, Graph, Rules
from core.project.gans.predictor import new_predictor
from core.project.genetic import Ground, needs_annealing
from core.project.kernels.serial import Bench, Modes
from core.project.methods import GansOptions
from core.project.packing import new_risks
from core.project.problem import Problem
from core.solving.dice import new_dice

_UNLIMITED = 2**62


def new_shop(
    problem: Problem, options: GansOptions, layers: Sequence[Floats], random: np.random.Generator
) -> Shop:
    packed, count, links = Ground(problem).packed, problem.activities, problem.links
    side, mirrored = packed.sides

    def indices(each: int = 1) -> Indices:
        return np.zeros(each * count, np.int32)

    events = 2 * links.before + links.from_finish, 2 * links.after + links.to_finish
    rows = np.column_stack([*events, links.lag.clip(-(2**28), 2**28)]).astype(np.int32)
    return Shop(
        modes=packed.modes,
        side=side,
        graph=Graph(rows, mirrored.link_first, mirrored.links),
        risks=new_risks(problem),
        predictor=new_predictor(problem, layers),
        rules=Rules(
            block=max(2, round(options.block_share * count)),
            iterations=options.iterations,
            predictor_share=float(options.predictor_share),
            delay_share=0.5 * (options.delays and bool(needs_annealing(problem))),
            recording=False,
            budget=problem.budget + 1e-12 * abs(problem.budget) + 1e-11,
            makespan_weight=float(problem.makespan_weight),
            cost_weight=float(problem.cost_weight),
        ),
        bench=Bench(
            free=side.capacity.copy(),
            room=side.limit.copy(),
            event=indices(2),
            mode=indices(),
            consumed=np.zeros(packed.modes.consumes.shape[1]),
            reach=np.zeros(2, np.int64),
            dice=new_dice(random),
        ),
        desk=Desk(
            placed=np.zeros(count, np.bool_),
            in_block=np.zeros(count, np.bool_),
            waiting=np.zeros(count, np.bool_),
            gap=indices(),
            starts=indices(),
            stack=indices(),
            listed=indices(),
            block=indices(),
            after=indices(),
            kept_event=indices(2),
            schedules=np.array([0, min(options.schedules or _UNLIMITED, _UNLIMITED)]),
        ),
    )


def blank_chromosomes(size: int, activities: int, random: np.random.Generator) -> Chromosomes:
    return Chromosomes(
        core=random.integers(activities, size=size),
        gain=np.zeros(size),
        event=np.zeros((size, 2 * activities), np.int32),
        mode=np.zeros((size, activities), np.int32),
        order=np.zeros((size, activities), np.int32),
        objective=np.full(size, np.inf),
        violation=np.full(size, np.inf),
    )


def frugal_modes(problem: Problem, modes: Modes) -> Indices:
    """Each activity's mode of least energy, among those that keep the strictest limits if any does."""
    strictest = [window.limit.min() / window.slots for window in problem.windows]
    too_strong = (modes.rate > np.array(strictest) * (1 + 1e-12)).any(axis=1)
    energy = modes.rate.sum(axis=1) * problem.duration
    ranked = np.lexsort((problem.duration, modes.cheapest, energy, too_strong, problem.owner))
    return ranked[problem.first_mode[:-1]].astype(np.int32)

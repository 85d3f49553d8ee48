"""One thread's genetic search, in epochs that each begin with a fresh population."""

from collections.abc import Callable, Iterator

import numpy as np

from core.arrays import Floats, Ints
from core.project.kernels import breeding
from core.project.kernels.serial import Bench
from core.project.network import Network
from core.project.packing import Packed, new_risks
from core.project.problem import Problem
from core.solving.dice import new_dice


class Breeder:
    def __init__(
        self, problem: Problem, network: Network, packed: Packed, random: np.random.Generator
    ) -> None:
        self._problem, self._network, self._packed, self._random = problem, network, packed, random
        links, closing = problem.links, network.closing
        cycles = np.column_stack(
            [2 * links.before + links.from_finish, 2 * links.after + links.to_finish, links.lag]
        )
        cost = packed.sides[0].cost
        self._cost_range = float(np.ptp(cost, axis=1).sum() + np.ptp(cost[:, 0]) * problem.activities) or 1.0
        self._goal = breeding.Goal(
            makespan_weight=float(problem.makespan_weight),
            cost_weight=float(problem.cost_weight),
            budget=float(problem.budget + 1e-12 * abs(problem.budget) + 1e-11),
            fine=float(problem.makespan_weight * packed.mirror + problem.cost_weight * self._cost_range + 1),
            mirror=packed.mirror,
            in_time_order=bool((links.from_finish > links.to_finish).all() and (links.lag >= 0).all()),
            closing=cycles[closing].clip(-(2**28), 2**28).astype(np.int32),
        )
        self._risks, self._dice = new_risks(problem), new_dice(random)
        self._tails = self._longest_tails()
        self._renew(2)
        self.children = 0

    def _renew(self, size: int) -> None:
        count, rows = self._problem.activities, size + 1
        self._people = people = breeding.Population(
            order=np.zeros((rows, 2, count), np.int32),
            start=np.zeros((rows, count), np.int32),
            mode=np.zeros((rows, count), np.int32),
            taste=np.zeros((rows, 3)),
            fitness=np.zeros(rows),
            size=np.zeros(1, np.int64),
            distance=np.zeros(rows),
            taken=np.zeros(count, np.bool_),
            key=np.zeros(count, np.int32),
            tally=np.zeros(2 * self._packed.mirror + 2, np.int32),
            record=np.full(1, np.inf),
            record_start=np.zeros(count, np.int32),
            record_mode=np.zeros(count, np.int32),
        )
        consumed = np.zeros(self._packed.modes.consumes.shape[1])
        forward, backward = (
            Bench(
                side.capacity.copy(),
                side.limit.copy(),
                np.zeros(2 * count, np.int32),
                people.mode[-1],
                consumed,
                np.zeros(2, np.int64),
                self._dice,
            )
            for side in self._packed.sides
        )
        self._benches = forward, backward

    def _longest_tails(self) -> Floats:
        """The time that must remain after each activity, for its successors and for deadlines."""
        problem, side = self._problem, self._packed.sides[1]
        duration = np.minimum.reduceat(problem.duration, problem.first_mode[:-1])
        due = (
            np.minimum.reduceat(-(problem.latest + problem.duration), problem.first_mode[:-1])
            + problem.horizon
        )
        tails = np.zeros(problem.activities)
        for activity in self._network.order[::-1]:
            later = side.links[side.link_first[activity] : side.link_first[activity + 1], 0] >> 1
            tails[activity] = max(due[activity], (tails[later] + duration[later]).max(initial=0))
        return tails

    def _breed(self, children: int, radius: float) -> None:
        packed = self._packed
        breeding.breed(
            packed.modes, packed.sides, self._benches, self._goal, self._risks, self._people, children, radius
        )

    def _take_in(self, keys: Floats, modes: Ints, taste: Floats) -> None:
        people = self._people
        people.mode[-1], people.taste[-1] = modes, taste
        breeding.list_by(self._packed.sides[0], self._network.order, keys, people.order[-1, 0])
        self._breed(0, 0.0)

    def adopt(self, starts: Ints, modes: Ints) -> None:
        """Let a plan from elsewhere join the population."""
        self._take_in(starts.astype(np.float64), modes, self._people.taste[self._fittest].copy())

    def _immigrate(self) -> None:
        """A newcomer with a taste of its own, the modes that suit it, and urgent activities first."""
        problem, random, modes = self._problem, self._random, self._packed.modes
        count, consumables = problem.activities, modes.consumes.shape[1]
        typical = float(problem.duration.mean()) + 0.1
        per_share, per_burden = (
            count * typical * 10 ** random.uniform(-1.5, 0.3),
            10 ** random.uniform(-0.7, 1.5),
        )
        taste = np.array([self._per_cost(typical), per_share, per_burden])
        weights = np.asarray(random.exponential(size=consumables))
        score = modes.duration + per_burden * modes.burden + taste[0] * modes.cheapest
        score += modes.consumes @ (per_share * consumables * weights / max(weights.sum(), 1e-9))
        score += random.normal(0, 0.2 * (typical + per_burden * modes.burden.mean()), len(score))
        chosen = np.lexsort((score, problem.owner))[problem.first_mode[:-1]]
        self._take_in(random.normal(-self._tails, 0.15 * (np.ptp(self._tails) + 1)), chosen, taste)

    def _per_cost(self, typical: float) -> float:
        """Slots of an activity's finish per unit of money. Few activities delay the project, hence the range."""
        problem, random = self._problem, self._random
        if problem.cost_weight and problem.makespan_weight:
            return (
                problem.cost_weight / problem.makespan_weight * problem.activities ** random.uniform(-0.1, 1)
            )
        if not problem.cost_matters:
            return 0.0
        spread = self._cost_range / problem.activities
        return (
            (problem.horizon if problem.cost_weight else typical) / spread * 10 ** random.uniform(-1.5, 1.5)
        )

    def epoch(self, children: int, progress: Callable[[], float]) -> Iterator[None]:
        """Breed a fresh population, sized for about so many children, until `progress()` has risen to 1."""
        size = int(np.clip(children**0.5 / 3, 8, 250))
        self._renew(size)
        for _ in range(size):
            self._immigrate()
            self.children += 1
            yield
        starts = self._people.start[: self._people.size[0]]
        radius = 0.3 * float(np.abs(starts - np.roll(starts, 1, axis=0)).mean())
        work = (
            self._problem.activities
            * (1 + self._problem.duration.mean() / 8)
            * (1 + 5 * self._problem.cost_matters)
        )
        batch = int(min(children / 20, 60_000 / work)) + 1
        while (done := progress()) < 1:
            self._breed(batch, radius * (1 - done))
            self.children += batch
            yield

    @property
    def _fittest(self) -> int:
        return int(self._people.fitness[: self._people.size[0]].argmin())

    @property
    def objective(self) -> float:
        """Of the epoch's best feasible plan; infinite while it has none."""
        return float(self._people.record[0])

    def best(self) -> tuple[Ints, Ints]:
        """The starts and modes of the epoch's best feasible plan, or else of its least faulty one."""
        people, member = self._people, self._fittest
        if self.objective < np.inf:
            return people.record_start.astype(np.int64), people.record_mode.astype(np.int64)
        return people.start[member].astype(np.int64), people.mode[member].astype(np.int64)

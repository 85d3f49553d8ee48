"""Train the mode predictor of `gans`, and measure whether it helps.

    python -m scripts.train_mode_predictor train      # rewrites the weights in resources/
    python -m scripts.train_mode_predictor measure

As in §5.2 of Macháček's thesis, it learns from optimal plans of small projects with an energy budget.
"""

import argparse
import json
import time
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints
from core.project.gans.kernels.searching import improve
from core.project.gans.predictor import WEIGHTS, WIDTHS, blank_layers
from core.project.gans.shop import blank_chromosomes, new_shop
from core.project.generator import critical_path_bound, generate
from core.project.methods import METHODS, GansOptions, GeneratorOptions
from core.project.model import Project, Schedule
from core.project.problem import build_problem
from core.solving import Limits, Status

METHOD = {method.name: method for method in METHODS}
UNSEEN = 1_000_000
"""The first seed of the projects on which the search is measured."""


class Samples(NamedTuple):
    features: Floats
    traits: Floats  # [sample, mode, trait]
    best: Ints  # the mode in the optimal plan

    @property
    def targets(self) -> Floats:
        return self.traits[np.arange(len(self.best)), self.best]


def energy_project(size: int, seed: int) -> Project:
    options = GeneratorOptions(
        size=size,
        seed=seed,
        extension="energy",
        quarter_slots=15 if seed % 2 else 1,
        resource_factor=(0.5, 1.0)[seed // 2 % 2],
        resource_strength=(0.25, 0.5, 0.75)[seed % 3],
    )
    return generate(options)


def samples_of(project: Project, plan: Schedule, random: np.random.Generator) -> Samples:
    """Reschedule the block around each activity with the search's own kernel, but in the optimal modes."""
    problem, count = build_problem(project), len(project.activities)
    shop = new_shop(
        problem, GansOptions(predictor_share=1, iterations=1, delays=False), blank_layers(), random
    )
    starts, modes = problem.arrays_of(plan)
    features, activities = [], []
    for core in range(count):
        pool = blank_chromosomes(1, count, random)
        pool.core[0], pool.violation[0], pool.objective[0] = core, 0, plan.makespan
        pool.event[0] = np.column_stack([starts, starts + problem.duration[modes]]).ravel()
        pool.mode[0], pool.order[0] = modes, starts.argsort()
        shop.predictor.features[:] = np.nan
        # Blocks as large as those of bigger projects, where the predictor is used.
        rules = shop.rules._replace(recording=True, block=int(random.integers(2, count + 1)))
        improve(shop._replace(rules=rules), pool, np.zeros(1, np.int64))
        seen = np.flatnonzero(~np.isnan(shop.predictor.features[:, 0]))
        features.append(shop.predictor.features[seen])
        activities.append(seen)
    rows = np.concatenate(activities)
    traits = shop.predictor.traits.reshape(count, -1, WIDTHS[-1])
    return Samples(np.concatenate(features), traits[rows], problem.number[modes][rows] - 1)


def forward(layers: list[Floats], features: Floats) -> list[Floats]:
    """The input, and each layer's output."""
    signals = [features]
    for layer in layers:
        output = signals[-1] @ layer[:, :-1].T + layer[:, -1]
        signals.append(output if layer is layers[-1] else np.maximum(output, 0))
    return signals


def gradients(layers: list[Floats], features: Floats, targets: Floats) -> list[Floats]:
    """Of the mean squared error."""
    *inputs, output = forward(layers, features)
    error, found = 2 * (output - targets) / targets.size, []
    for layer, signal in zip(layers[::-1], inputs[::-1], strict=True):
        found.append(np.column_stack([error.T @ signal, error.sum(axis=0)]))
        error = (error @ layer[:, :-1]) * (signal > 0)
    return found[::-1]


def fit(training: Samples, validation: Samples, epochs: int, random: np.random.Generator) -> list[Floats]:
    """Adam on batches of 32. Returns the layers of the epoch with the least validation error."""
    layers = [
        random.uniform(-1, 1, (outputs, inputs + 1)) / inputs**0.5 for inputs, outputs in pairwise(WIDTHS)
    ]
    means, squares, targets = blank_layers(), blank_layers(), training.targets
    best, least, step = layers, np.inf, 0
    for _ in range(epochs):
        for batch in np.array_split(random.permutation(len(targets)), max(1, len(targets) // 32)):
            step += 1
            slopes = gradients(layers, training.features[batch], targets[batch])
            for layer, slope, mean, square in zip(layers, slopes, means, squares, strict=True):
                mean += 0.1 * (slope - mean)
                square += 0.001 * (slope**2 - square)
                layer -= 0.001 * mean / (1 - 0.9**step) / (np.sqrt(square / (1 - 0.999**step)) + 1e-8)
        error = float(np.mean((forward(layers, validation.features)[-1] - validation.targets) ** 2))
        if error < least:
            best, least = [layer.copy() for layer in layers], error
    return best


def accuracy(samples: Samples, predicted: Floats) -> float:
    nearest = ((samples.traits - predicted.reshape(-1, 1, WIDTHS[-1])) ** 2).sum(axis=2).argmin(axis=1)
    return float((nearest == samples.best).mean())


def processor_limits(seconds: float) -> Limits:
    """Unlike a time limit, these leave as many projects solved on a busy computer."""
    end = time.process_time() + seconds
    return Limits(threads=1, stop=lambda: time.process_time() > end)


def train(projects: int) -> None:
    random, solved = np.random.default_rng(0), []
    for seed in range(projects):
        project = energy_project(8, seed)
        result = METHOD["cp"].run(project, processor_limits(0.6))
        if result.status == Status.OPTIMAL and result.solution:
            solved.append(samples_of(project, result.solution, random))
    # Split by project, since one activity gives several samples with the same answer.
    training, validation, held_out = (
        Samples._make(map(np.concatenate, zip(*(solved[index] for index in part), strict=True)))
        for part in np.split(random.permutation(len(solved)), [len(solved) * 8 // 10, len(solved) * 9 // 10])
    )
    layers = [layer.round(5) for layer in fit(training, validation, 200, random)]
    report = {
        "optimal_projects": len(solved),
        "training_samples": len(training.best),
        "held_out_samples": len(held_out.best),
        "accuracy": round(accuracy(held_out, forward(layers, held_out.features)[-1]), 3),
        "accuracy_of_mean_traits": round(accuracy(held_out, training.targets.mean(axis=0)), 3),
        "accuracy_of_commonest_mode": round(
            float((held_out.best == np.bincount(training.best).argmax()).mean()), 3
        ),
    }
    print(json.dumps(report, indent=2))
    document = report | {"layers": [layer.tolist() for layer in layers]}
    (Path(__file__).parents[1] / "resources" / WEIGHTS).write_text(json.dumps(document) + "\n", "utf-8")


def measure(projects: int) -> None:
    """Print the mean deviation from the critical path in percent, and its change against random modes."""
    instances = [energy_project(50, UNSEEN + seed) for seed in range(projects)]
    bounds, shares = np.array([critical_path_bound(project) for project in instances]), (0, 0.25, 0.5, 1)
    print("schedules  share  deviation  change ± standard error")
    for schedules in (5_000, 50_000):
        makespans = [
            [
                METHOD["gans"].run(project, schedules=schedules, predictor_share=share).objective
                for project in instances
            ]
            for share in shares
        ]
        deviations = 100 * (np.array(makespans) / bounds - 1)
        for share, row in zip(shares, deviations, strict=True):
            change = row - deviations[0]
            error = change.std(ddof=1) / projects**0.5
            print(
                f"{schedules:9}  {share:5}  {row.mean():9.1f}  {change.mean():+6.1f} ± {error:.1f}",
                flush=True,
            )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("task", choices=("train", "measure"))
    parser.add_argument("--projects", type=int, help="by default 100 to train and 12 to measure")
    arguments = parser.parse_args()
    if arguments.task == "train":
        train(arguments.projects or 100)
    else:
        measure(arguments.projects or 12)

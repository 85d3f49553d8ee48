"""The mode predictor of §5.2: eight features of the sub-problem in, three traits of the wanted mode out."""

from typing import NamedTuple

import numpy as np

from core.arrays import Flags, Floats, Indices
from core.project.gans.kernels.state import Graph, due_at, ready_at
from core.project.kernels.serial import Bench, Modes, Side
from core.solving.compiled import inlined, inner, signed, summing


class Predictor(NamedTuple):
    """Energy is the first resource that has a window. Each layer is [output, input], then a column of biases."""

    traits: Floats  # [mode, (duration, energy, use of the scarcest resource)]
    constants: Floats  # [activity, (spread of durations, of shares; most energy in a block, in all)]
    mean_share: Floats  # [activity, resource], of its capacity
    price: Floats  # of energy, by slot
    first: Floats
    second: Floats
    third: Floats
    features: Floats  # [activity, feature], as last seen
    signals: Floats  # [layer, output]


@inlined
def _ratio(above: float, below: float) -> float:
    return above / below if below > 0 else 0.0


@inner
def describe(
    predictor: Predictor,
    modes: Modes,
    side: Side,
    graph: Graph,
    bench: Bench,
    placed: Flags,
    rest: Indices,
    makespan: int,
    budget_left: float,
) -> None:
    """Note the features of the first of the activities that remain. Logarithms tame their long tails."""
    activity, constants = rest[0], predictor.constants
    begin, last_ready, first_due, end = makespan, 0, makespan, 0
    window = successors = energy = share = room = price = 0.0
    for other in rest:
        ready = ready_at(side, bench.event, placed, other, signed(0))
        due = due_at(graph, bench.event, placed, other, signed(0), makespan)
        begin, last_ready = min(begin, ready), max(last_ready, ready)
        first_due, end = min(first_due, due), max(end, due)
        energy += constants[other, 3]
        if other == activity:
            window = max(0, due - ready)
    for link in range(graph.leaving_first[activity], graph.leaving_first[activity + 1]):
        successors += not placed[graph.leaving[link, 0] >> 1]
    for resource in range(predictor.mean_share.shape[1]):
        total = 0.0
        for other in rest:
            total += predictor.mean_share[other, resource]
        share = max(share, total / len(rest))
    end = min(end, len(predictor.price))
    if len(modes.block_slots) and begin < end:
        first, last = begin // modes.block_slots[0], (end - 1) // modes.block_slots[0]
        for block in range(first, last + 1):
            room += bench.room[0, block] / (last + 1 - first)
        for slot in range(begin, end):
            price = max(price, predictor.price[slot])
    values = (
        constants[activity, 0],
        _ratio(window, first_due - last_ready),
        successors / len(rest),
        constants[activity, 1],
        _ratio(constants[activity, 2], room),
        _ratio(price * constants[activity, 3], budget_left),
        share,
        _ratio(price * energy, budget_left),
    )
    for feature in range(len(values)):
        predictor.features[activity, feature] = np.log1p(min(values[feature], 100.0))


@summing
def _layer(weights: Floats, inputs: Floats, outputs: Floats, rectified: bool) -> None:
    for row in range(len(weights)):
        total = weights[row, len(inputs)]
        for column in range(len(inputs)):
            total += weights[row, column] * inputs[column]
        outputs[row] = max(total, 0.0) if rectified else total


@inner
def predicted_mode(predictor: Predictor, first_mode: Indices, activity: int) -> int:
    """The mode whose traits are nearest to those that the network gives for the noted features."""
    signals, inputs = predictor.signals, predictor.features[activity]
    for depth, weights in enumerate((predictor.first, predictor.second, predictor.third)):
        _layer(weights, inputs, signals[depth], depth < 2)
        inputs = signals[depth]
    best, least = signed(first_mode[activity]), np.inf
    for mode in range(first_mode[activity], first_mode[activity + 1]):
        distance = 0.0
        for trait in range(3):
            distance += (predictor.traits[mode, trait] - inputs[trait]) ** 2
        if distance < least:
            best, least = mode, distance
    return best

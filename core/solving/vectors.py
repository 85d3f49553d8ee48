"""Four floats at a time, for kernels whose rows are too short for the compiler to vectorise well.

A vector supports `+`, `-` and `*`. Loads and stores take an index into a contiguous array as if it were flat.
They check no bounds, so rows must be padded.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

LANES = 4
_LLVM = ir.VectorType(ir.DoubleType(), LANES)


def padded(length: int) -> int:
    return -(-length // LANES) * LANES


class _Vector(types.Type):
    def __init__(self) -> None:
        super().__init__("Vector")


_VECTOR = _Vector()
register_model(_Vector)(lambda manager, kind: models.PrimitiveModel(manager, kind, _LLVM))


def _address(context: Any, builder: Any, row_type: Any, row: Any, index: Any) -> Any:
    data = context.make_array(row_type)(context, builder, row).data
    return builder.bitcast(builder.gep(data, [index]), _LLVM.as_pointer())


def _pick(builder: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    return builder.select(builder.fcmp_ordered("<", left, right), then, otherwise)


def _shuffle(builder: Any, vector: Any, lanes: list[int]) -> Any:
    return builder.shuffle_vector(vector, vector, ir.Constant(ir.VectorType(ir.IntType(32), LANES), lanes))


def _fold(builder: Any, vector: Any, combine: Callable[[Any, Any], Any]) -> Any:
    for lanes in ([2, 3, 0, 1], [1, 0, 3, 2]):
        vector = combine(vector, _shuffle(builder, vector, lanes))
    return builder.extract_element(vector, ir.IntType(32)(0))


@intrinsic
def load(typing: Any, row: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(_address(context, builder, row, *args), align=8, typ=_LLVM)

    return _VECTOR(row, types.intp), emit


@intrinsic
def store(typing: Any, row: Any, index: Any, vector: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        builder.store(args[2], _address(context, builder, row, *args[:2]), align=8)

    return types.void(row, types.intp, _VECTOR), emit


@intrinsic
def spread(typing: Any, value: Any) -> Any:
    """The same value in every lane."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        first = builder.insert_element(ir.Constant(_LLVM, None), args[0], ir.IntType(32)(0))
        return _shuffle(builder, first, [0] * LANES)

    return _VECTOR(types.float64), emit


@intrinsic
def where_below(typing: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    return _VECTOR(*[_VECTOR] * 4), lambda context, builder, signature, args: _pick(builder, *args)


@intrinsic
def lower(typing: Any, left: Any, right: Any) -> Any:
    return _VECTOR(_VECTOR, _VECTOR), lambda context, builder, signature, args: _pick(builder, *args, *args)


@intrinsic
def least(typing: Any, vector: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return _fold(builder, args[0], lambda left, right: _pick(builder, left, right, left, right))

    return types.float64(_VECTOR), emit


@intrinsic
def total(typing: Any, vector: Any) -> Any:
    return types.float64(_VECTOR), lambda context, builder, _, args: _fold(builder, args[0], builder.fadd)


def _define(operation: Any, instruction: str) -> None:
    type_callable(operation)(lambda _: lambda left, right: _VECTOR if left == right == _VECTOR else None)
    lower_builtin(operation, _Vector, _Vector)(
        lambda _, builder, __, args: getattr(builder, instruction)(*args)
    )


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")

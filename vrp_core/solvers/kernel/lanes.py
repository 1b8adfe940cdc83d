"""Sixteen numbers at a time, for kernels: one instruction each, where a loop would branch.

A `Lanes` value holds 32-bit floats, 32-bit integers or truth values. It takes +, -, *, <, <= and
==, with another or with a plain number. LLVM splits the work to suit the processor, and every
operation is exactly rounded, so all machines get the same results.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable
from numpy.typing import DTypeLike

from vrp_core.solvers.kernel.compiled import Array
from vrp_core.solvers.kernel.prefetch import CACHE_LINE

WIDTH = 16
_INT = ir.IntType(32)


class Lanes(types.Type):  # type: ignore[misc]
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(name=f"Lanes({dtype})")


FLOATS, INTEGERS, TRUTHS = Lanes(types.float32), Lanes(types.int32), Lanes(types.boolean)
_ELEMENT = {FLOATS: ir.FloatType(), INTEGERS: _INT, TRUTHS: ir.IntType(1)}
register_model(Lanes)(
    lambda manager, kind: models.PrimitiveModel(manager, kind, ir.VectorType(_ELEMENT[kind], WIDTH))
)


def aligned_zeros(shape: tuple[int, int], dtype: DTypeLike) -> Array:
    """An array that starts on a cache line, so that loading a row's lanes never straddles two."""
    size = shape[0] * shape[1] * np.dtype(dtype).itemsize
    raw = np.zeros(size + CACHE_LINE, np.uint8)
    skip = -raw.ctypes.data % CACHE_LINE
    return raw[skip : skip + size].view(dtype).reshape(shape)


def _operation(result: Callable[..., Any]) -> Callable[[Callable[..., Any]], Any]:
    """Make `emit(builder, context, kinds, *values)` callable in kernels, typed by `result`."""

    def define(emit: Callable[..., Any]) -> Any:
        def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            return emit(builder, context, signature.args, *values)

        type_callable(emit)(lambda _: result)
        lower_builtin(emit, types.VarArg(types.Any))(lower)
        return emit

    return define


def _holding(kind: Any) -> Lanes:
    """The lanes for a number, for an array's elements, or the lanes themselves."""
    return FLOATS if isinstance(getattr(kind, "dtype", kind), types.Float) else INTEGERS


def _spread(builder: Any, context: Any, kind: Any, value: Any, lanes: Lanes) -> Any:
    if isinstance(kind, Lanes):
        return value
    number = context.cast(builder, value, kind, lanes.dtype)
    one = builder.insert_element(ir.VectorType(number.type, WIDTH)(None), number, _INT(0))
    return builder.shuffle_vector(one, one, _integers([0] * WIDTH))


def _integers(values: Any) -> Any:
    return ir.VectorType(_INT, WIDTH)([_INT(value) for value in values])


def _address(builder: Any, context: Any, kind: Any, array: Any, at: Any) -> Any:
    return builder.gep(context.make_array(kind)(context, builder, array).data, [at])


def _llvm(builder: Any, name: str, result: Any, *values: Any) -> Any:
    kind = ir.FunctionType(result, [value.type for value in values])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), values)


@_operation(lambda array, at: _holding(array))
def load(builder: Any, context: Any, kinds: Any, array: Any, at: Any) -> Any:
    """`array[at : at + WIDTH]`, unchecked."""
    vector = context.get_value_type(_holding(kinds[0]))
    address = _address(builder, context, kinds[0], array, at)
    return builder.load(builder.bitcast(address, vector.as_pointer()), align=4)


@_operation(lambda array, at, lanes: types.none)
def store(builder: Any, context: Any, kinds: Any, array: Any, at: Any, lanes: Any) -> Any:
    address = _address(builder, context, kinds[0], array, at)
    builder.store(lanes, builder.bitcast(address, lanes.type.as_pointer()), align=4)
    return context.get_dummy_value()


@_operation(lambda array, indices, at: _holding(array))
def gather(builder: Any, context: Any, kinds: Any, array: Any, indices: Any, at: Any) -> Any:
    """`array[indices[at : at + WIDTH]]`, unchecked."""
    lanes = context.get_value_type(_holding(kinds[0]))(None)
    first = _address(builder, context, kinds[1], indices, at)
    for lane in map(_INT, range(WIDTH)):
        index = builder.zext(builder.load(builder.gep(first, [lane])), ir.IntType(64))
        element = builder.load(_address(builder, context, kinds[0], array, index))
        lanes = builder.insert_element(lanes, element, lane)
    return lanes


@_operation(lambda number: _holding(number))
def spread(builder: Any, context: Any, kinds: Any, number: Any) -> Any:
    """The number in every lane."""
    return _spread(builder, context, kinds[0], number, _holding(kinds[0]))


@_operation(lambda: INTEGERS)
def lane_numbers(builder: Any, context: Any, kinds: Any) -> Any:
    return _integers(range(WIDTH))


@_operation(lambda lanes: lanes)
def following(builder: Any, context: Any, kinds: Any, lanes: Any) -> Any:
    """Each lane takes the value of the next, and the last that of the first."""
    return builder.shuffle_vector(lanes, lanes, _integers([*range(1, WIDTH), 0]))


@_operation(lambda truths, yes, no: _holding(yes))
def where(builder: Any, context: Any, kinds: Any, truths: Any, yes: Any, no: Any) -> Any:
    both = zip(kinds[1:], (yes, no), strict=True)
    return builder.select(
        truths, *(_spread(builder, context, *v, _holding(kinds[1])) for v in both)
    )


@_operation(lambda floats: floats)
def root(builder: Any, context: Any, kinds: Any, floats: Any) -> Any:
    return _llvm(builder, f"llvm.sqrt.v{WIDTH}f32", floats.type, floats)


@_operation(lambda floats: floats)
def floor(builder: Any, context: Any, kinds: Any, floats: Any) -> Any:
    return _llvm(builder, f"llvm.floor.v{WIDTH}f32", floats.type, floats)


def _larger(builder: Any, one: Any, other: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", one, other), one, other)


def _smaller(builder: Any, one: Any, other: Any) -> Any:
    return builder.select(builder.fcmp_ordered("<", one, other), one, other)


@_operation(lambda floats, other: floats)
def larger(builder: Any, context: Any, kinds: Any, floats: Any, other: Any) -> Any:
    return _larger(builder, floats, _spread(builder, context, kinds[1], other, FLOATS))


@_operation(lambda floats, other: floats)
def smaller(builder: Any, context: Any, kinds: Any, floats: Any, other: Any) -> Any:
    return _smaller(builder, floats, _spread(builder, context, kinds[1], other, FLOATS))


@_operation(lambda floats: floats)
def running_sum(builder: Any, context: Any, kinds: Any, floats: Any) -> Any:
    """Each lane with all those before it."""
    for step in (1, 2, 4, 8):
        earlier = _integers(n - step if n >= step else WIDTH for n in range(WIDTH))
        floats = builder.fadd(floats, builder.shuffle_vector(floats, floats.type(None), earlier))
    return floats


@_operation(lambda number, lows, highs: lows)
def squeezed_onward(builder: Any, context: Any, kinds: Any, number: Any, *limits: Any) -> Any:
    """What becomes of a number that is forced between each lane's limits in turn."""
    return _squeezed(builder, _spread(builder, context, kinds[0], number, FLOATS), limits, -1)


@_operation(lambda number, lows, highs: lows)
def squeezed_back(builder: Any, context: Any, kinds: Any, number: Any, *limits: Any) -> Any:
    """The same, from the last lane."""
    return _squeezed(builder, _spread(builder, context, kinds[0], number, FLOATS), limits, 1)


def _squeezed(builder: Any, floats: Any, limits: Any, towards: int) -> Any:
    """Two squeezes in a row make one, so each step doubles the lanes that the limits stand for."""

    def squeeze(values: Any) -> Any:
        return _smaller(builder, _larger(builder, values, limits[0]), limits[1])

    for step in (1, 2, 4, 8):
        source = _integers(min(max(n + towards * step, 0), WIDTH - 1) for n in range(WIDTH))
        limits = [squeeze(builder.shuffle_vector(limit, limit, source)) for limit in limits]
    return squeeze(floats)


@_operation(lambda floats, number: floats)
def preceding(builder: Any, context: Any, kinds: Any, floats: Any, number: Any) -> Any:
    """Each lane takes the value of the one before, and the first that number."""
    first = _spread(builder, context, kinds[1], number, FLOATS)
    return builder.shuffle_vector(floats, first, _integers([WIDTH, *range(WIDTH - 1)]))


@_operation(lambda floats: types.float32)
def least(builder: Any, context: Any, kinds: Any, floats: Any) -> Any:
    for step in (8, 4, 2, 1):
        other = builder.shuffle_vector(floats, floats, _integers(n ^ step for n in range(WIDTH)))
        floats = _smaller(builder, floats, other)
    return builder.extract_element(floats, _INT(0))


@_operation(lambda lanes, lane: lanes.dtype)
def pick(builder: Any, context: Any, kinds: Any, lanes: Any, lane: Any) -> Any:
    return builder.extract_element(lanes, lane)


@_operation(lambda truths: types.int64)
def bits(builder: Any, context: Any, kinds: Any, truths: Any) -> Any:
    """A number whose bit n is lane n."""
    return builder.zext(builder.bitcast(truths, ir.IntType(WIDTH)), ir.IntType(64))


@_operation(lambda number: types.int64)
def lowest_bit(builder: Any, context: Any, kinds: Any, number: Any) -> Any:
    return builder.cttz(number, ir.IntType(1)(0))


@_operation(lambda number: types.int64)
def count_bits(builder: Any, context: Any, kinds: Any, number: Any) -> Any:
    return builder.ctpop(number)


def _define_operator(function: Any, name: str) -> None:
    """`name` is LLVM's for arithmetic, or the sign of a comparison. Lanes come first."""

    def result(left: Any, right: Any) -> Any:
        return (left if name.isalpha() else TRUTHS) if isinstance(left, Lanes) else None

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        lanes, left = signature.args[0], values[0]
        right = _spread(builder, context, signature.args[1], values[1], lanes)
        if name.isalpha():
            return getattr(builder, "f" * (lanes == FLOATS) + name)(left, right)
        return (builder.fcmp_ordered if lanes == FLOATS else builder.icmp_signed)(name, left, right)

    type_callable(function)(lambda _: result)
    for other in (Lanes, types.Number):
        lower_builtin(function, Lanes, other)(lower)


for _name in ("add", "sub", "mul"):
    _define_operator(getattr(operator, _name), _name)
for _function, _name in ((operator.lt, "<"), (operator.le, "<="), (operator.eq, "==")):
    _define_operator(_function, _name)

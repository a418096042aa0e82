"""A number type for kernels that holds WIDTH floats, so that scalar formulas run on many series at once.

The compiler will not keep a recursion's state in vector registers unasked, and plain loops over the lanes are
over twice as slow. LLVM splits a vector into whatever registers the processor has. Nothing checks bounds.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.extending import models, overload, register_model

WIDTH = 16

_INDEX = ir.IntType(32)
_FLOATS = ir.VectorType(ir.DoubleType(), WIDTH)


class _Vector(types.Type):
    pass


_VECTOR = _Vector("vector")
register_model(_Vector)(lambda manager, kind: models.PrimitiveModel(manager, kind, _FLOATS))


def intrinsic(typer: Callable[..., Any]) -> Callable[..., Any]:
    """numba's, whose own annotation would have callers pass the typing context too."""
    return extending.intrinsic(typer)


def _spread(builder: Any, value: Any) -> Any:
    """A vector as it is, and a float in every lane."""
    if value.type == _FLOATS:
        return value
    first = builder.insert_element(_FLOATS(None), value, _INDEX(0))
    return builder.shuffle_vector(first, first, ir.VectorType(_INDEX, WIDTH)(None))


def _address(context: Any, builder: Any, kind: Any, array: Any, at: Any) -> Any:
    return builder.gep(context.make_array(kind)(context, builder, array).data, [at])


def _collect(builder: Any, base: Any, offsets: list[Any]) -> Any:
    vector = _FLOATS(None)
    for lane, offset in enumerate(offsets):
        vector = builder.insert_element(vector, builder.load(builder.gep(base, [offset])), _INDEX(lane))
    return vector


@intrinsic
def zeros(_: Any) -> Any:
    return _VECTOR(), lambda *_: _FLOATS(None)


@intrinsic
def load(_: Any, array: Any, at: Any) -> Any:
    """array.flat[at : at + WIDTH]. Here and below, arrays are contiguous."""

    def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        address = _address(context, builder, array, *args)
        return builder.load(builder.bitcast(address, _FLOATS.as_pointer()), align=8)

    return _VECTOR(array, types.intp), build


@intrinsic
def store(_: Any, array: Any, at: Any, vector: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, args: Any) -> None:
        address = _address(context, builder, array, *args[:2])
        builder.store(args[2], builder.bitcast(address, _FLOATS.as_pointer()), align=8)

    return types.void(array, types.intp, _VECTOR), build


@intrinsic
def load_down(_: Any, array: Any, at: Any) -> Any:
    """array.flat[at::WIDTH][:WIDTH]: a piece of one column of a tile."""

    def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        offsets = [_INDEX(row * WIDTH) for row in range(WIDTH)]
        return _collect(builder, _address(context, builder, array, *args), offsets)

    return _VECTOR(array, types.intp), build


@intrinsic
def gather(_: Any, array: Any, at: Any, offsets: Any) -> Any:
    """array.flat[at + offsets]."""

    def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        places = [_address(context, builder, offsets, args[2], _INDEX(lane)) for lane in range(WIDTH)]
        return _collect(builder, _address(context, builder, array, *args[:2]), [*map(builder.load, places)])

    return _VECTOR(array, types.intp, offsets), build


@intrinsic
def prefetch(_: Any, array: Any, at: Any) -> Any:
    """Ask for array.flat[at : at + WIDTH] to be cached. It is harmless past the array's end."""

    def build(context: Any, builder: Any, signature: Any, args: Any) -> None:
        address = _address(context, builder, array, *args)
        kind = ir.FunctionType(ir.VoidType(), [address.type, _INDEX, _INDEX, _INDEX])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        for line in range(0, WIDTH, 8):
            builder.call(function, [builder.gep(address, [_INDEX(line)]), _INDEX(0), _INDEX(2), _INDEX(1)])

    return types.void(array, types.intp), build


@intrinsic
def until(_: Any, ends: Any, t: Any, vector: Any) -> Any:
    """The vector, with 0 in each lane whose end is t or earlier."""

    def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        running = builder.fcmp_ordered("<", _spread(builder, args[1]), args[0])
        return builder.select(running, args[2], _FLOATS(None))

    return _VECTOR(_VECTOR, types.float64, _VECTOR), build


@intrinsic
def magnitude(_: Any, vector: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        name, kind = f"llvm.fabs.v{WIDTH}f64", ir.FunctionType(_FLOATS, [_FLOATS])
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), args)

    return _VECTOR(_VECTOR), build


def _define(function: Any, instruction: str) -> None:
    @intrinsic
    def apply(_: Any, left: Any, right: Any) -> Any:
        def build(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            return getattr(builder, instruction)(*(_spread(builder, value) for value in args))

        return _VECTOR(left, right), build

    @overload(function)
    def _(left, right):  # type: ignore[no-untyped-def]  # numba wants the lambda's signature here
        if _VECTOR in (left, right) and {left, right} <= {_VECTOR, types.float64}:
            return lambda left, right: apply(left, right)
        return None


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")

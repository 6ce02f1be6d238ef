"""Eight numbers at a time, for the band kernels, whose loops are too short for the compiler to vectorise well."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, register_model

from frame_fe.solver.kernels.records import LANES

_VECTOR = ir.VectorType(ir.DoubleType(), LANES)
_INDICES = ir.VectorType(ir.IntType(32), LANES)


class _Lanes(types.Type):  # type: ignore[misc]
    pass


_LANES = _Lanes("Lanes")


@register_model(_Lanes)
class _Model(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _VECTOR)


def _address(builder: Any, view: Any, index: Any) -> Any:
    first = builder.bitcast(builder.extract_value(view, 0), ir.DoubleType().as_pointer())
    return builder.bitcast(builder.gep(first, [index]), _VECTOR.as_pointer())


@intrinsic  # type: ignore[untyped-decorator]
def load(_: Any, view: Any, index: Any) -> Any:
    """Return view[index : index + LANES]."""
    return _LANES(view, types.intp), lambda _, builder, __, args: builder.load(_address(builder, *args), align=8)


@intrinsic  # type: ignore[untyped-decorator]
def store(_: Any, view: Any, index: Any, lanes: Any) -> Any:
    def generate(context: Any, builder: Any, _: Any, args: Any) -> Any:
        builder.store(args[2], _address(builder, *args[:2]), align=8)
        return context.get_dummy_value()

    return types.none(view, types.intp, lanes), generate


@intrinsic  # type: ignore[untyped-decorator]
def spread(_: Any, value: Any) -> Any:
    """Return a number in every lane."""

    def generate(context: Any, builder: Any, _: Any, args: Any) -> Any:
        first = builder.insert_element(_VECTOR(ir.Undefined), args[0], ir.IntType(32)(0))
        return builder.shuffle_vector(first, first, _INDICES([0] * LANES))

    return _LANES(types.float64), generate


@intrinsic  # type: ignore[untyped-decorator]
def plus_product(_: Any, total: Any, first: Any, second: Any) -> Any:
    """Return total + first * second."""

    def generate(context: Any, builder: Any, _: Any, args: Any) -> Any:
        return builder.fadd(args[0], builder.fmul(*args[1:], flags=["contract"]), flags=["contract"])

    return _LANES(total, first, second), generate


@intrinsic  # type: ignore[untyped-decorator]
def summed(_: Any, lanes: Any) -> Any:
    def generate(context: Any, builder: Any, _: Any, args: Any) -> Any:
        total, half = args[0], LANES // 2
        while half:
            total = builder.fadd(
                total, builder.shuffle_vector(total, total, _INDICES([i ^ half for i in range(LANES)]))
            )
            half //= 2
        return builder.extract_element(total, ir.IntType(32)(0))

    return types.float64(lanes), generate


@intrinsic  # type: ignore[untyped-decorator]
def only_after(_: Any, lanes: Any, last: Any) -> Any:
    """Return the lanes with zero in those up to `last`."""

    def generate(context: Any, builder: Any, _: Any, args: Any) -> Any:
        first = builder.insert_element(_INDICES(ir.Undefined), args[1], ir.IntType(32)(0))
        limit = builder.shuffle_vector(first, first, _INDICES([0] * LANES))
        return builder.select(builder.icmp_signed(">", _INDICES(list(range(LANES))), limit), args[0], _VECTOR(None))

    return _LANES(lanes, types.int32), generate

"""Eight numbers at a time, for loops that are too short for the compiler to vectorise well."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, register_model

from frame_fe.solver.kernels.records import LANES

Lanes = Any

_VECTOR = ir.VectorType(ir.DoubleType(), LANES)
_INDEX = ir.IntType(32)
_INDICES = ir.VectorType(_INDEX, LANES)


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


def _repeated(builder: Any, value: Any) -> Any:
    first = builder.insert_element(ir.VectorType(value.type, LANES)(ir.Undefined), value, _INDEX(0))
    return builder.shuffle_vector(first, first, _INDICES([0] * LANES))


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
    return _LANES(types.float64), lambda _, builder, __, args: _repeated(builder, args[0])


@intrinsic  # type: ignore[untyped-decorator]
def lane(_: Any, lanes: Any, index: Any) -> Any:
    return types.float64(lanes, types.intp), lambda _, builder, __, args: builder.extract_element(*args)


@intrinsic  # type: ignore[untyped-decorator]
def with_lane(_: Any, lanes: Any, index: Any, value: Any) -> Any:
    """Return the lanes with one of them changed."""
    signature = _LANES(lanes, types.intp, types.float64)
    return signature, lambda _, builder, __, args: builder.insert_element(args[0], args[2], args[1])


@intrinsic  # type: ignore[untyped-decorator]
def plus_product(_: Any, total: Any, first: Any, second: Any) -> Any:
    """Return total + first * second. `first` may be a single number."""

    def generate(context: Any, builder: Any, _: Any, args: Any) -> Any:
        factor = args[1] if first is _LANES else _repeated(builder, args[1])
        flags = ["contract", "nsz"]
        return builder.fadd(args[0], builder.fmul(factor, args[2], flags=flags), flags=flags)

    return _LANES(total, first, second), generate


@intrinsic  # type: ignore[untyped-decorator]
def greater_of(_: Any, first: Any, second: Any) -> Any:
    return _LANES(first, second), lambda _, builder, __, args: builder.select(builder.fcmp_ordered(">", *args), *args)


@intrinsic  # type: ignore[untyped-decorator]
def sums_of(_: Any, eight: Any) -> Any:
    """Return the sum of each of LANES sets of lanes."""

    def generate(context: Any, builder: Any, _: Any, args: Any) -> Any:
        parts, run = [builder.extract_value(args[0], i) for i in range(LANES)], 1
        while len(parts) > 1:
            kept = [i + LANES - run if i & run else i for i in range(LANES)]
            halves = _INDICES(kept), _INDICES([i + run for i in kept])
            pairs = zip(parts[::2], parts[1::2], strict=True)
            parts = [builder.fadd(*(builder.shuffle_vector(*pair, half) for half in halves)) for pair in pairs]
            run *= 2
        return parts[0]

    return _LANES(eight), generate


@intrinsic  # type: ignore[untyped-decorator]
def only(_: Any, lanes: Any, first: Any, end: Any) -> Any:
    """Return the lanes with zero in all but a range of them."""

    def generate(context: Any, builder: Any, _: Any, args: Any) -> Any:
        numbers, low, high = _INDICES(list(range(LANES))), *(_repeated(builder, bound) for bound in args[1:])
        within = builder.and_(builder.icmp_signed(">=", numbers, low), builder.icmp_signed("<", numbers, high))
        return builder.select(within, args[0], _VECTOR(None))

    return _LANES(lanes, types.int32, types.int32), generate


@intrinsic  # type: ignore[untyped-decorator]
def all_between(_: Any, lanes: Any, low: Any, high: Any) -> Any:
    """Say whether low <= lanes <= high in every lane. NaN is outside."""

    def generate(context: Any, builder: Any, _: Any, args: Any) -> Any:
        inside = builder.and_(builder.fcmp_ordered(">=", *args[:2]), builder.fcmp_ordered("<=", args[0], args[2]))
        bits = ir.IntType(LANES)
        return builder.icmp_unsigned("==", builder.bitcast(inside, bits), bits(-1))

    return types.boolean(lanes, low, high), generate

"""How numerical kernels are compiled and cached."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast
from zlib import crc32

from numba import njit
from numba.core.caching import FunctionCache

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels allocate nothing, so they need no reference counting, which would cost more than the arithmetic.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_ARITHMETIC = {"contract", "reassoc", "nsz"}  # lets sums vectorise, and keeps infinities and NaN


def kernel(function: Function) -> Function:
    """Compile a function that only other kernels call."""
    return cast(Function, njit(no_cpython_wrapper=True, fastmath=_ARITHMETIC, **_OPTIONS)(function))


def entry_kernel(function: Function) -> Function:
    """Compile a function that Python calls, and keep the machine code on disk."""
    dispatcher = njit(cache=True, fastmath=_ARITHMETIC, **_OPTIONS)(function)
    dispatcher._cache = _FolderCache(function)
    return cast(Function, dispatcher)


class _FolderCache(FunctionCache):  # type: ignore[misc]
    """Numba watches only a kernel's own file, so it would run stale code after a callee had changed."""

    def _index_key(self, signature: Any, codegen: Any) -> Any:
        folder = Path(self._py_func.__code__.co_filename).parent
        return (*super()._index_key(signature, codegen), _digest(folder))


@cache
def _digest(folder: Path) -> int:
    return crc32(b"".join(path.read_bytes() for path in sorted(folder.glob("*.py"))))

"""How numerical kernels are compiled and cached."""

import gc
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast
from zlib import crc32

from numba import njit
from numba.core.caching import FunctionCache
from numba.core.compiler import Compiler, DefaultPassBuilder
from numba.core.types import unliteral

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"contract", "reassoc", "nsz"},  # lets sums vectorise, and keeps infinities and NaN
    "_nrt": False,  # kernels allocate nothing, and reference counting would cost more than the arithmetic
    "no_cfunc_wrapper": True,
}
# Kernels have no closures, no array expressions and no overloads to inline.
_IDLE_PASSES = ("inline_closure_likes", "nopython_rewrites", "inline_overloads")


def kernel(function: Function, *, inline: bool = False) -> Function:
    """Compile a function that only other kernels call."""
    dispatcher = njit(no_cpython_wrapper=True, forceinline=inline, pipeline_class=_InnerCompiler, **_OPTIONS)(function)
    template = dispatcher.get_call_template
    # Left alone, Numba compiles the function again for each constant that is passed to it.
    dispatcher.get_call_template = lambda args, keywords: template(tuple(map(unliteral, args)), keywords)
    return cast(Function, dispatcher)


def inlined_kernel(function: Function) -> Function:
    """Compile a function into each of its callers."""
    return kernel(function, inline=True)


def entry_kernel(function: Function) -> Function:
    """Compile a function that Python calls, and keep the machine code on disk."""
    dispatcher = njit(pipeline_class=_EntryCompiler, **_OPTIONS)(function)
    with suppress(RuntimeError):  # with nowhere to write, it is compiled on each run
        dispatcher._cache = _FolderCache(function)
    return cast(Function, dispatcher)


class _InnerCompiler(Compiler):  # type: ignore[misc]
    """Stops at LLVM's intermediate code. Numba would optimise and emit it again for each caller above it."""

    def define_pipelines(self) -> Any:
        pipeline = DefaultPassBuilder.define_nopython_pipeline(self.state)
        pipeline.passes = [each for each in pipeline.passes if each[0].name() not in _IDLE_PASSES]
        pipeline.finalize()
        return [pipeline]

    def compile_extra(self, function: Any) -> Any:
        context = self.state.targetctx
        library = self.state.library = context.codegen().create_library(function.__qualname__)
        library.enable_object_caching()
        library._optimize_final_module = lambda: None
        library._finalize_final_module = lambda: setattr(library, "_finalized", True)
        self.state.flags.no_compile = True
        result = super().compile_extra(function)
        handle = [].clear  # Numba files a function under a built-in of its own, which here is never called
        context.insert_user_function(handle, result.fndesc, [library])
        return result._replace(entry_point=handle)


class _EntryCompiler(Compiler):  # type: ignore[misc]
    """Spares Numba two costs: collecting millions of small objects, and typing the same operation many times."""

    def compile_extra(self, function: Any) -> Any:
        context, collecting = self.state.typingctx, gc.isenabled()
        resolve, known = context.resolve_function_type, dict[Any, Any]()

        def remembering(operation: Any, args: Any, keywords: Any) -> Any:
            if keywords:
                return resolve(operation, args, keywords)
            if (key := (operation, *args)) not in known:
                known[key] = resolve(operation, args, keywords)
            return known[key]

        gc.disable()
        context.resolve_function_type = remembering
        try:
            return super().compile_extra(function)
        finally:
            context.resolve_function_type = resolve
            if collecting:
                gc.enable()


class _FolderCache(FunctionCache):  # type: ignore[misc]
    """Numba watches only a kernel's own file, so it would run stale code after a callee had changed."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Numba would first import all that it needs to compile, SciPy too, which is a third of a short run."""
        with self._guard_against_spurious_io_errors():
            return self._load_overload(signature, context)

    def _index_key(self, signature: Any, codegen: Any) -> Any:
        folder = Path(self._py_func.__code__.co_filename).parent
        return (*super()._index_key(signature, codegen), _digest(folder))


@cache
def _digest(folder: Path) -> int:
    return crc32(b"".join(path.read_bytes() for path in sorted(folder.glob("*.py"))))

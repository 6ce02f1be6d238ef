"""The cases of a scan, spread over this machine's cores or over an executor."""

import signal
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, as_completed
from math import ceil
from multiprocessing import current_process
from time import perf_counter
from typing import Any, TypeVar

from section_lib.errors import InputError

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

_WORTH_A_POOL = 4.0  # seconds of work left; workers take one or two to start
_SAMPLE = 0.2  # seconds of work from which the rest is judged
_TASKS = 32  # each carries the frame, and solves it intact once
_IDLE = 10  # seconds after which a worker ends, so that none outlives a killed parent


def spread(
    solve: Callable[[Sequence[Item]], list[Outcome]],
    lost: Callable[[Item, BaseException], Outcome],
    items: Sequence[Item],
    executor: Any,
    workers: int | None,
) -> Iterator[list[Outcome]]:
    """Yield outcomes as they finish. `solve` must pickle, and `lost` stands in for an item whose task died."""
    if workers is not None and (type(workers) is not int or workers < 1 or executor is not None):
        raise InputError(f"workers is {workers!r}. Give a whole number from 1, or an executor, and not both.")
    if executor is not None:
        executor = executor.get_executor(pure=False) if hasattr(executor, "get_executor") else executor
        if isinstance(executor, type) or not hasattr(executor, "submit"):
            raise InputError(f"executor is {executor!r}. Give a running concurrent.futures executor or a Dask client.")
        yield from _on(executor, solve, lost, items, cancel=True)
        return
    spent, may_start = 0.0, workers != 1 and current_process().name == "MainProcess"
    for done, item in enumerate(items):
        left = len(items) - done
        if may_start and spent > _SAMPLE and left > 1 and spent / (done - 1) * left > _WORTH_A_POOL:
            # Loky's workers start afresh and never import the user's script, so it needs no main guard.
            from loky import ProcessPoolExecutor, cpu_count

            if may_start := (cores := min(workers or cpu_count(), left)) > 1:
                deaf = (signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to answer
                pool = ProcessPoolExecutor(cores, timeout=_IDLE, initializer=signal.signal, initargs=deaf)
                try:
                    yield from _on(pool, solve, lost, items[done:], cancel=False)
                finally:
                    pool.shutdown(kill_workers=True)
                return
        started = perf_counter()
        outcomes = solve([item])
        spent += (perf_counter() - started) * (done > 0)  # the first also loads the kernels
        yield outcomes


def _on(
    executor: Executor,
    solve: Callable[[Sequence[Item]], list[Outcome]],
    lost: Callable[[Item, BaseException], Outcome],
    items: Sequence[Item],
    cancel: bool,
) -> Iterator[list[Outcome]]:
    size = ceil(len(items) / _TASKS)
    batches = [items[first : first + size] for first in range(0, len(items), size)]
    futures = {executor.submit(solve, batch): batch for batch in batches}
    try:
        for future in as_completed(futures):
            try:
                outcomes = future.result()
            except Exception as error:
                outcomes = [lost(item, error) for item in futures[future]]
            yield outcomes
    finally:
        for future in futures if cancel else ():
            future.cancel()

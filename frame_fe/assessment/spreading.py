"""The cases of a scan, spread over this machine's cores or over an executor."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, as_completed
from math import ceil
from time import perf_counter
from typing import Any, TypeVar

from frame_fe.assessment.workers import WORTH_A_POOL, as_executor, free_cores, local_pool
from section_lib.errors import InputError

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

_SAMPLE = 0.2  # seconds of work from which the rest is judged
_TASKS = 32  # each carries the frame, and solves it intact once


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
        yield from _on(as_executor(executor), solve, lost, items, cancel=True)
        return
    spent = 0.0
    for done, item in enumerate(items):
        left = len(items) - done
        slow = spent > _SAMPLE and spent / (done - 1) * left > WORTH_A_POOL
        if slow and (cores := min(workers or free_cores(), left)) > 1:
            with local_pool(cores) as pool:
                yield from _on(pool, solve, lost, items[done:], cancel=False)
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

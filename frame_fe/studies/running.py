"""Samples run in this process, in a pool of local processes, or on any concurrent.futures executor."""

import warnings
from collections import deque
from collections.abc import Generator, Iterator, Mapping, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import suppress
from queue import Empty, SimpleQueue
from time import perf_counter
from typing import Any

from frame_fe.assessment.workers import WORTH_A_POOL, as_executor, free_cores, local_pool
from frame_fe.studies.design import Design, whole
from frame_fe.studies.outcomes import Evaluation, Row, StudyError
from section_lib.errors import InputError

Batch = list[tuple[int, Mapping[str, Any]]]

_BATCH_TIME = 0.2  # seconds of work: it hides the cost of sending, and is all that a kill can waste
_LARGEST_BATCH = 1000
_IN_FLIGHT = 512  # batches, on an executor whose size is unknown
_DIED = "its worker process died"


def run_samples(
    evaluate: Evaluation, design: Design, numbers: Sequence[int], workers: int | None, executor: Executor | None
) -> Generator[list[Row], None, None]:
    """Yield the rows of these samples as they finish, each once. BrokenExecutor is a failure that no sample caused."""
    waiting = deque(numbers)
    if executor is not None:
        yield from _Dispatch(evaluate, design, waiting).on(executor, _IN_FLIGHT)
        return
    cores = free_cores() if workers is None else workers
    if workers is None and cores > 1:
        yield from _while_quick(evaluate, design, waiting)
    if min(cores, len(waiting)) > 1 and _can_travel(evaluate, design, insist=workers is not None):
        yield from _on_local_pools(_Dispatch(evaluate, design, waiting), min(cores, len(waiting)))
    for number in waiting:
        yield [evaluate(number, design.inputs(number))]


def checked_executor(workers: int | None, executor: Any) -> Executor | None:
    """Return the executor, or that of a Dask client."""
    if workers is not None and whole(workers, "workers", 1) and executor is not None:
        raise InputError("workers is for this machine's cores, and an executor or a cluster has its own. Give one.")
    return None if executor is None else as_executor(executor)


def _while_quick(evaluate: Evaluation, design: Design, waiting: deque[int]) -> Iterator[list[Row]]:
    """Run samples here for as long as a pool would not repay its start. The first also compiles the solver, once."""
    done, spent, last = 0, 0.0, 0.0
    while waiting and last < WORTH_A_POOL and (spent < 0.1 or spent / (done - 1) * len(waiting) < WORTH_A_POOL):
        number, started = waiting.popleft(), perf_counter()
        row = evaluate(number, design.inputs(number))
        last = perf_counter() - started
        done, spent = done + 1, spent + last * bool(done)
        yield [row]


def _can_travel(evaluate: Evaluation, design: Design, *, insist: bool) -> bool:
    import cloudpickle

    try:
        cloudpickle.dumps((evaluate, design.listed))
    except Exception as error:  # an object's own way of pickling may raise anything
        why = f"The function cannot be sent to other processes ({error}). Make that object inside it"
        if insist:
            raise InputError(f"{why}, or give workers=1.") from None
        warnings.warn(f"{why} to use every core. The study goes on with one.", stacklevel=2)
        return False
    return True


class _Parcel:
    """Travels by cloudpickle, whatever the executor uses; between threads it is not copied at all."""

    def __init__(self, evaluate: Evaluation, batch: Batch) -> None:
        self.evaluate, self.batch = evaluate, batch

    def __reduce__(self) -> tuple[Any, ...]:
        import cloudpickle

        return _unpack, (cloudpickle.dumps((self.evaluate, self.batch)),)


def _unpack(packed: bytes) -> _Parcel:
    import pickle

    return _Parcel(*pickle.loads(packed))


def run_batch(parcel: _Parcel) -> tuple[list[Row], float]:
    """Return the rows, and the time that one took."""
    started = perf_counter()
    rows = [parcel.evaluate(number, inputs) for number, inputs in parcel.batch]
    return rows, (perf_counter() - started) / len(rows)


class _Dispatch:
    """Keeps an executor fed with batches. Those lost with a worker become `suspects`, and are then run singly."""

    def __init__(self, evaluate: Evaluation, design: Design, waiting: deque[int]) -> None:
        self.evaluate, self.design, self.waiting = evaluate, design, waiting
        self.suspects: deque[int] = deque()
        self.pace = _BATCH_TIME

    def on(self, executor: Executor, window: int, *, own: bool = False) -> Iterator[list[Row]]:
        """Yield rows. If a pool of our `own` breaks, return, so that another can go on."""
        flying: dict[Future[Any], list[int]] = {}
        landed: SimpleQueue[Future[Any]] = SimpleQueue()
        broken = False
        try:
            while flying or ((self.waiting or self.suspects) and not broken):
                # A broken pool loses all its batches, so only a sample that was alone in it can be blamed.
                while not broken and (self.waiting or self.suspects) and len(flying) < window:
                    if own and self.suspects and flying:
                        break
                    alone, numbers = bool(self.suspects), self._next(window)
                    future = self._submit(executor, numbers)
                    flying[future] = numbers
                    future.add_done_callback(landed.put)
                    if own and alone:
                        break
                future = _next_of(landed)
                numbers = flying.pop(future)
                if future.cancelled() or (error := future.exception()) is not None:
                    error = None if future.cancelled() else future.exception()
                    if not _is_death(error, own):
                        raise _as_fault(error) from None
                    if len(numbers) == 1 and (not own or (alone and not broken)):
                        yield [Row(numbers[0], {}, _DIED)]
                    else:
                        self.suspects.extend(numbers)
                    broken = own
                else:
                    rows, self.pace = future.result()
                    yield rows
        finally:
            for future in flying if not own else ():
                future.cancel()

    def _next(self, window: int) -> list[int]:
        if self.suspects:
            return [self.suspects.popleft()]
        size = min(_BATCH_TIME / max(self.pace, 1e-9), len(self.waiting) / window, _LARGEST_BATCH)
        return [self.waiting.popleft() for _ in range(max(1, int(size)))]

    def _submit(self, executor: Executor, numbers: list[int]) -> Future[Any]:
        parcel = _Parcel(self.evaluate, [(number, self.design.inputs(number)) for number in numbers])
        try:
            return executor.submit(run_batch, parcel)
        except Exception as error:  # each executor has errors of its own
            failed: Future[Any] = Future()
            failed.set_exception(error)
            return failed


def _on_local_pools(dispatch: _Dispatch, workers: int) -> Iterator[list[Row]]:
    while dispatch.waiting or dispatch.suspects:
        with local_pool(workers) as pool:
            try:  # workers that cannot even start are no sample's fault
                pool.submit(bool, _Parcel(dispatch.evaluate, [])).result()
            except BrokenExecutor as error:
                raise BrokenExecutor(f"The workers could not start: {error} Run with one worker.") from error
            yield from dispatch.on(pool, 2 * workers, own=True)


def _next_of(landed: SimpleQueue[Future[Any]]) -> Future[Any]:
    while True:
        with suppress(Empty):
            return landed.get(timeout=0.5)  # on Windows, an endless wait is deaf to Ctrl-C


def _is_death(error: BaseException | None, own: bool) -> bool:
    """Dask reruns what a lost worker held, and says KilledWorker of a task that has killed several."""
    return isinstance(error, BrokenExecutor) if own else type(error).__name__ == "KilledWorker"


def _as_fault(error: BaseException | None) -> BaseException:
    if isinstance(error, StudyError | KeyboardInterrupt):
        return error
    why = "its tasks were cancelled" if error is None else f"{type(error).__name__}: {error}".rstrip(". ")
    guard = ' A pool of your own needs the script under `if __name__ == "__main__":`.'
    return BrokenExecutor(
        f"The executor stopped the study ({why}). Mend it, or leave it out, and run again."
        + guard * isinstance(error, BrokenExecutor)
    )

"""First-order pushover beside OpenSeesPy, and at scale: `python -m tests.benchmarks.pushover`.

Both sides are warm, and are timed in turn from building the model to the collapse factor. In a round, each runs
for 50 ms and at least three times. The figures are medians, taken round by round so that the machine's drift cancels.
"""

import random
import resource
import subprocess
import sys
import tempfile
import time
from functools import partial
from os import environ

import numpy as np

import frame_fe as fe
from frame_fe.solver.layout import lay_out
from tests.benchmarks.bare_kernel import bare_kernel
from tests.frames import BENCHMARKS, benchmark_frame


def seconds(job):
    start = time.perf_counter()
    job()
    return time.perf_counter() - start


def usual_seconds(job):
    times = []
    while len(times) < 3 or sum(times) < 0.05:
        times.append(seconds(job))
    return np.median(times)


def ours(size):
    lay_out.cache_clear()  # nothing of the last run's model may be reused
    return fe.pushover(*benchmark_frame(*size)).load_factor


def beside_opensees():
    from tests.benchmarks import opensees_peer

    print("frame   frame-fe ms   OpenSeesPy ms   times faster   (quartiles)   over the bare kernel")
    for size, rounds in (((3, 3), 60), ((10, 5), 40), ((30, 10), 8)):
        jobs = partial(ours, size), opensees_peer.fastest(*size), bare_kernel(*benchmark_frame(*size))
        assert abs(ours(size) / BENCHMARKS[size][1] - 1) < 1e-6
        times = [[usual_seconds(job) for job in jobs] for _ in range(rounds)]
        mine, theirs, bare = 1e3 * np.transpose(times)
        low, ratio, high = np.quantile(theirs / mine, (0.25, 0.5, 0.75))
        print(
            f"{size[0]:>2}x{size[1]:<4} {np.median(mine):11.2f} {np.median(theirs):15.1f} {ratio:14.1f} "
            f"{low:8.1f}-{high:<6.1f} {np.median(mine / bare):14.1f}"
        )


def at_scale():
    print("\nframe    error    events   seconds   ps for each event, equation and band entry   peak MB")
    ours((3, 3))
    for size in ((30, 10), (60, 20), (100, 40)):
        frame, push = benchmark_frame(*size)
        shuffled = [
            dict(random.Random(0).sample(list(part.items()), len(part))) for part in (frame.nodes, frame.members)
        ]
        frame = fe.Frame(*shuffled, frame.supports)
        start = time.perf_counter()
        result = fe.pushover(frame, push)
        taken, system = time.perf_counter() - start, result._path.system
        each = 1e12 * taken / (len(result.events) * system.offset("equations") * system.offset("width"))
        error, memory = (
            abs(result.load_factor / BENCHMARKS[size][1] - 1),
            resource.getrusage(resource.RUSAGE_SELF).ru_maxrss,
        )
        name = f"{size[0]:>3}x{size[1]:<3}"
        print(f"{name} {error:7.0e} {len(result.events):8} {taken:9.2f} {each:20.0f} {memory / 1024:33.0f}")


def start_up():
    def command(case, cache):
        line = [sys.executable, "-m", "frame_fe", "run", f"cases/{case}.toml", "--no-files"]
        return seconds(
            lambda: subprocess.run(line, env={**environ, "NUMBA_CACHE_DIR": cache}, capture_output=True, check=True)
        )

    with tempfile.TemporaryDirectory() as cache:
        print(f"\nfirst run of the main job, compiling: {command('column_loss', cache):.1f} s")
        print(f"the portal after that: {min(command('portal', cache) for _ in range(5)):.2f} s")


if __name__ == "__main__":
    for part in sys.argv[1:] or ("beside_opensees", "at_scale", "start_up"):
        {job.__name__: job for job in (beside_opensees, at_scale, start_up)}[part]()

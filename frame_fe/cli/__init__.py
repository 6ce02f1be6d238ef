"""The frame-fe command."""

import gc
import os
import signal
import sys


def main() -> None:
    # Imports make many objects and no garbage; looking for it meanwhile takes a fifth of a short run.
    gc.set_threshold(1_000_000)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the matrices are too small to repay a pool of threads
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # spares a search of every installed package
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))  # so that half-written files go
    from frame_fe.cli.commands import app

    try:
        app(prog_name="frame-fe")
    finally:
        gc.freeze()  # spares the search for garbage at exit too

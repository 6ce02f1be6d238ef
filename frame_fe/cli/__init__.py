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
    from frame_fe.cli.commands import UNFINISHED, app

    try:
        app(prog_name="frame-fe")
    except Exception:  # Python would exit 1, which a script takes for a failed check
        sys.excepthook(*sys.exc_info())
        print("This is a fault in frame-fe, and says nothing about the frame.", file=sys.stderr)
        sys.exit(UNFINISHED)
    finally:
        gc.freeze()  # spares the search for garbage at exit too

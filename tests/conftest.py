"""Compiles the kernels before parallel workers start, or each would compile them again."""

import os
import subprocess
import sys

import pytest

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the workers already fill the cores
os.environ.setdefault("MPLBACKEND", "Agg")

_CASES = ("portal", "seismic", "section_column")  # the frame solver in its two forms, and the fibre kernels


@pytest.hookimpl(tryfirst=True)
def pytest_sessionstart(session):
    if not session.config.pluginmanager.has_plugin("dsession"):
        return
    commands = ([sys.executable, "-m", "frame_fe", "run", f"cases/{name}.toml", "--no-files"] for name in _CASES)
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}  # a test will report any fault
    for process in [subprocess.Popen(command, cwd=session.config.rootpath, **quiet) for command in commands]:
        process.wait()

"""Libraries that the tests can do without."""

from importlib import import_module

import pytest


def optional(module, *, extra):
    """Return the module, or skip the test and say why."""
    __tracebackhide__ = True
    try:
        return import_module(module)
    except Exception as error:  # OpenSeesPy raises RuntimeError when a system library is missing
        pytest.skip(f'{module}, of the "{extra}" extra, cannot load: {error}', allow_module_level=True)

"""OpenSeesPy at its best, on the benchmark frames: one element a member, with stiff springs at its ends."""

from functools import partial
from itertools import product
from os import devnull
from timeit import repeat

import openseespy.opensees as ops

from tests.frames import BENCHMARKS

STEPS = 100


def build(storeys, bays, system, stiff, tolerance):
    """Build the frame, with a node under each midspan load. Return the roof node.

    `stiff` is a spring's stiffness over its member's EI / L.
    """
    ops.wipe()
    ops.logFile(devnull, "-noEcho")
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("Linear", 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    across, element = 2 * bays + 1, 0

    def node(level, place):
        return level * across + place + 1

    for place in range(0, across, 2):
        ops.node(node(0, place), 3.0 * place, 0.0)
        ops.fix(node(0, place), 1, 1, 1)
    for level in range(1, storeys + 1):
        above, beam, column = storeys - level, 2 * level, 2 * level + 1
        ops.uniaxialMaterial("Steel01", beam, 150.0 + 10 * above, stiff * 48_000 / 3, 1e-9)
        ops.uniaxialMaterial("Steel01", column, 274.0 + 25 * above, stiff * 64_000 / 3, 1e-9)
        for place in range(across):
            here = node(level, place)
            ops.node(here, 3.0 * place, 3.0 * level)
            if place % 2:
                ops.load(here, 0.0, -BENCHMARKS[storeys, bays][0], 0.0)
            else:
                element += 1
                ops.element("componentElement2d", element, here - across, here, 4.8e6, 1.0, 64e3, 1, column, column)
            if place:
                element += 1
                ops.element("componentElement2d", element, here - 1, here, 3.6e6, 1.0, 48e3, 1, beam, beam)
        ops.load(node(level, 0), 1.0, 0.0, 0.0)
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system(system)
    ops.test("NormDispIncr", tolerance, 25)
    ops.algorithm("Newton")
    return node(storeys, 0)


def push(roof, distance, steps=STEPS, after_each=None):
    """Push in equal steps, cut on failure. Return the last load factor."""
    step = size = distance / steps
    start = ops.nodeDisp(roof, 1)
    ops.integrator("DisplacementControl", roof, 1, step)
    ops.analysis("Static")
    while abs(ops.nodeDisp(roof, 1) - start) < abs(distance) * (1 - 1e-9) and abs(size) > 1e-6 * abs(step):
        failed = ops.analyze(1) != 0
        if failed or size != step:
            size = size / 2 if failed else step if abs(2 * size) >= abs(step) else 2 * size
            ops.integrator("DisplacementControl", roof, 1, size)
        if after_each and not failed and after_each():
            break
    return ops.getTime()


def collapse_factor(storeys, bays, *settings):
    return push(build(storeys, bays, *settings), 1.02 * BENCHMARKS[storeys, bays][2])


def fastest(storeys, bays):
    """Return the job with the fastest settings that still find the collapse factor within 0.1 %."""
    systems = ("SparseSYM",) if storeys > 10 else ("BandSPD", "ProfileSPD", "SparseSYM")
    timed = []
    for settings in product(systems, (100, 1000), (1e-6, 1e-8)):
        job = partial(collapse_factor, storeys, bays, *settings)
        if abs(job() / BENCHMARKS[storeys, bays][1] - 1) < 1e-3:
            timed.append((min(repeat(job, number=1, repeat=1 if storeys > 10 else 3)), settings))
    return partial(collapse_factor, storeys, bays, *min(timed)[1])

"""Time section_lib beside structuralcodes and OpenSeesPy: python -m tests.benchmarks.sections

Every side is warm and builds its own section. Our caches of sections and laws are emptied before each run.
"""

import sys
from time import process_time

import numpy as np
import openseespy.opensees as ops

import section_lib as sl
from section_lib.units import MPa, mm
from tests.section_lib.peers import in_structuralcodes

COMPRESSION, POINTS = 800.0, 100


def empty_caches():
    for module in [module for name, module in sys.modules.items() if name.startswith("section_lib")]:
        for value in vars(module).values():
            if hasattr(value, "cache_clear"):
                value.cache_clear()


def race(jobs, rounds):
    """Return each job's least processor time in ms and its result. They take turns, to share the noise."""
    times, results = [[] for _ in jobs], []
    for _ in range(rounds):
        results.clear()
        for job, own in zip(jobs, times, strict=True):
            for _ in range(30):  # quick jobs run many times in a round
                empty_caches()
                start = process_time()
                result = job()
                own.append(process_time() - start)
                if own[-1] > 0.05:
                    break
            results.append(result)
    return [1e3 * min(own) for own in times], results


def column():
    return sl.rectangle(
        b=0.4,
        h=0.4,
        concrete=sl.ParabolaRectangle(fc=30 * MPa),
        steel=sl.ElasticPlastic(fy=500 * MPa, ultimate_strain=0.045),
        bars=[sl.Perimeter(count=8, diameter=20 * mm, inset=50 * mm)],
        displace_concrete=False,
    )


def structuralcodes_curve(section):
    calculator = in_structuralcodes(section, integrator="fiber").section_calculator
    curve = calculator.calculate_moment_curvature(
        n=-COMPRESSION * 1e3, num_pre_yield=POINTS // 2, num_post_yield=POINTS // 2
    )
    return abs(curve.m_y).max() / 1e6


def opensees_curve(section, ultimate):
    """Forty layers, and the ultimate curvature given for free."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.uniaxialMaterial("Concrete01", 1, -30 * MPa, -0.002, -30 * MPa, -0.0035)
    ops.uniaxialMaterial("Steel01", 2, 500 * MPa, 200_000 * MPa, 0.0)
    ops.section("Fiber", 1)
    ops.patch("rect", 1, 40, 1, -0.2, -0.2, 0.2, 0.2)
    for bar in section.bars:
        ops.fiber(bar.y - 0.2, bar.x - 0.2, bar.area, 2)
    for node, held in ((1, (1, 1, 1)), (2, (0, 1, 0))):
        ops.node(node, 0.0, 0.0)
        ops.fix(node, *held)
    ops.element("zeroLengthSection", 1, 1, 2, 1)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, -COMPRESSION, 0.0, 0.0)
    ops.integrator("LoadControl", 0.0)
    ops.system("BandGeneral")
    ops.test("NormUnbalance", 1e-6, 30)
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.algorithm("Newton")
    ops.analysis("Static")
    ops.analyze(1)
    ops.timeSeries("Linear", 2)
    ops.pattern("Plain", 2, 2)
    ops.load(2, 0.0, 0.0, 1.0)
    ops.integrator("DisplacementControl", 2, 3, ultimate / POINTS)
    moments = []
    for _ in range(POINTS):
        assert ops.analyze(1) == 0
        moments.append(ops.getLoadFactor(2))
    return max(moments)


def structuralcodes_surface(section):
    return in_structuralcodes(section, integrator="fiber").section_calculator.calculate_nmm_interaction_domain().forces


def main():
    section = column()
    ultimate = section.moment_curvature(COMPRESSION).ultimate.curvature
    jobs = [
        lambda: column().moment_curvature(COMPRESSION, points=POINTS),
        lambda: opensees_curve(section, ultimate),
        lambda: structuralcodes_curve(section),
        lambda: column().interaction_surface(levels=35, directions=33),
        lambda: structuralcodes_surface(section),
    ]
    (curve, opensees, peer_curve, surface, peer_surface), results = race(jobs, 6)
    response, opensees_peak, peer_peak, ours, theirs = results
    print(f"Peak moments: {response.peak_moment:.2f}, peers {peer_peak:.2f} and {opensees_peak:.2f}")
    print(f"Surface points: {np.size(ours.points[:, 1:, 0])}, structuralcodes {len(theirs)}\n")
    rows = [
        ("Moment-curvature", curve, "structuralcodes", peer_curve, 100),
        ("Moment-curvature", curve, "OpenSeesPy", opensees, 1),
        ("P-M-M surface", surface, "structuralcodes", peer_surface, 20),
    ]
    print("| Job | section_lib, ms | Peer | Peer, ms | Times faster | Target |\n" + "|---" * 6 + "|")
    for job, own, peer, time, target in rows:
        print(f"| {job} | {own:.2f} | {peer} | {time:.1f} | {time / own:.1f} | {target} |")
    return int(any(time / own < target for _, own, _, time, target in rows))


if __name__ == "__main__":
    sys.exit(main())

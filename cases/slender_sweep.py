"""The stiffness of slender columns over a published study's ranges, and its regression refitted.

The effective stiffness is alpha Ec Ig + Es Is, by the secant method at an edge strain of 0.003. The study swept square
and L-shaped columns and printed alpha = -0.074 + 0.007 fc/25 + 0.488 P/P0 - 0.02 L/(10 B). The table that it fitted
changes one input at a time about one stocky column, so the fit is made twice: in that way, and over the whole range.

Run it as: python slender_sweep.py [SAMPLES]
"""

import sys
from math import radians, sqrt

import numpy as np

import frame_fe as fe
import section_lib as sl
from section_lib.units import MPa

SIDE, INSET = 0.6, 0.05  # assumed, as is Ec = 4700 sqrt(fc) in MPa
PUBLISHED = {"constant": -0.074, "fc/25": 0.007, "P/P0": 0.488, "L/(10 B)": -0.02}
INPUTS = {  # the value in the study's central column, the range, and the number of steps across it
    "fc": (25, 15, 60, 10),  # MPa
    "fy": (400, 200, 600, 5),
    "notch": (1 / 3, 0, 0.6, 7),  # the side of the corner that is cut away, over B
    "length_ratio": (10, 10, 30, 5),
    "steel_ratio": (0.02, 0.005, 0.04, 8),
    "angle": (45, 0, 90, 7),
    "load_ratio": (0.5, 0.01, 0.9, 18),
}


def stiffness(fc, fy, notch, length_ratio, steel_ratio, angle, load_ratio):
    materials = {
        "concrete": sl.ParabolaRectangle(fc=fc * MPa, Ec=4700 * sqrt(fc) * MPa),
        "steel": sl.ElasticPlastic(fy=fy * MPa),
        "bars": [sl.Perimeter(area=steel_ratio * SIDE**2 * (1 - notch**2), inset=INSET)],
    }
    legs = dict.fromkeys(("web_width", "flange_thickness"), SIDE * (1 - notch))
    section = sl.l_shape(b=SIDE, h=SIDE, **legs, **materials) if notch else sl.rectangle(b=SIDE, h=SIDE, **materials)
    column = {"length": length_ratio * SIDE, "angle": radians(angle)}
    squash = section.strength().squash_load
    found = sl.effective_stiffness(section, compression=load_ratio * squash, **column)
    if (secant := found["secant"].stiffness) is None:  # under this load it can take no moment at all
        return {"alpha": None}
    return {"alpha": (secant - found.steel_stiffness) / found.concrete_stiffness}


def one_at_a_time():
    central = {name: value for name, (value, *_) in INPUTS.items()}
    rows = [central | {name: value} for name, (_, *steps) in INPUTS.items() for value in np.linspace(*steps)]
    return fe.study(stiffness, {name: [row[name] for row in rows] for name in INPUTS}, paired=True)


def whole_range(samples):
    vary = {name: fe.distribution("uniform", low=low, high=high) for name, (_, low, high, _) in INPUTS.items()}
    return fe.study(stiffness, vary, samples=samples, sampling="sobol")


def compare(title, study):
    alpha, fc, load, length = map(study.numbers, ("alpha", "fc", "load_ratio", "length_ratio"))
    stands = np.isfinite(alpha)
    terms, alpha = np.column_stack([np.ones(study.samples), fc / 25, load, length / 10])[stands], alpha[stands]
    fits = {"published": np.array([*PUBLISHED.values()]), "refitted": np.linalg.lstsq(terms, alpha, rcond=None)[0]}
    spent = study.samples - study.failed - len(alpha)
    print(f"{title}: {len(alpha)} columns are fitted, {spent} carry no moment, {study.failed} failed.")
    print(" " * 12 + "".join(f"{name:>10}" for name in (*PUBLISHED, "rms error")))
    for name, factors in fits.items():
        error = sqrt(np.mean((terms @ factors - alpha) ** 2))
        print(f"  {name:10}" + "".join(f"{value:10.3f}" for value in (*factors, error)))


if __name__ == "__main__":
    compare("One input at a time", one_at_a_time())
    study = whole_range(int(sys.argv[1]) if sys.argv[1:] else 1024)
    compare("\nThe whole range", study)
    print("\nShare of the variance of alpha over the whole range:")
    for one in study.influence("alpha"):
        print(f"  {one.input:14}{one.share:6.3f}")

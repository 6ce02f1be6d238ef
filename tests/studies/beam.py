"""A simply supported beam under a uniform load, which collapses at 8 Mp / (w L^2)."""

from math import log1p, sqrt

import frame_fe as fe

SPAN, MEAN, COV = 6.0, 120.0, 0.2
STRENGTH = fe.distribution("lognormal", mean=MEAN, cov=COV)
MEDIAN, DISPERSION = MEAN / sqrt(1 + COV**2), sqrt(log1p(COV**2))


def pushed(Mp, load=20.0):
    member = fe.Member("A", "B", fe.Section(EA=1e6, EI=1e4, Mp=Mp))
    frame = fe.Frame(
        nodes={"A": (0, 0), "B": (SPAN, 0)}, members={"AB": member}, supports={"A": "pinned", "B": "roller"}
    )
    return fe.pushover(frame, push=fe.Loads().uniform("AB", fy=-load))


def by_hand(Mp, load=20.0):
    return {"load_factor": 8 * Mp / (load * SPAN**2)}


def document(**study):
    return {
        "sections": {"beam": {"EA": 1e6, "EI": 1e4, "Mp": "120 kN.m"}},
        "nodes": {"A": [0, 0], "B": [SPAN, 0]},
        "members": {"AB": {"nodes": ["A", "B"], "section": "beam"}},
        "supports": {"A": "pinned", "B": "roller"},
        "loads": {"Q": {"uniform": [{"members": "AB", "fy": -20}]}},
        "analyses": {"push": {"type": "pushover", "push": {"Q": 1}}, "many": {"type": "study", **study}},
    }

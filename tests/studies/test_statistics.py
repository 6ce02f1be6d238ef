"""Samples, probabilities, fragilities and influence against closed forms."""

from math import log, pi, sin
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import frame_fe as fe
from frame_fe.studies.statistics import fit_outcomes, probability
from tests.studies.beam import DISPERSION, MEDIAN, SPAN, STRENGTH, by_hand, pushed

EXACT = stats.norm.cdf(log(20 * SPAN**2 / 8 / MEDIAN) / DISPERSION)
WEAK = "load_factor < 1"


def study(function, vary, **options):
    return fe.study(function, vary, workers=1, **options)


def test_a_beam_of_lognormal_strength_collapses_with_the_closed_form_probability():
    result = study(pushed, {"Mp": STRENGTH}, samples=600, sampling="random", collapse=WEAK)
    found = result.probability
    assert found.lower < EXACT < found.upper < found.lower + 0.055
    assert result.numbers("load_factor") == pytest.approx(result.numbers("Mp") * 8 / (20 * SPAN**2))
    assert "buckling" in result.unchecked


@pytest.mark.parametrize("sampling", ["latin_hypercube", "sobol"])
def test_stratified_samples_miss_that_probability_by_less_than_one_sample(sampling):
    result = study(by_hand, {"Mp": STRENGTH}, samples=1024, sampling=sampling, collapse=WEAK)
    assert result.probability.estimate == pytest.approx(EXACT, abs=1 / 1024)


@pytest.mark.parametrize("sampling", ["latin_hypercube", "sobol", "random"])
def test_the_seed_decides_the_draws(sampling):
    first, same, other = (study(by_hand, {"Mp": STRENGTH}, samples=5, sampling=sampling, seed=s) for s in (3, 3, 4))
    assert first.table == same.table != other.table


@pytest.mark.parametrize("collapses", [0, 1, 17, 50])
def test_the_interval_is_that_of_clopper_and_pearson(collapses):
    found = probability(collapses, 0, 50)
    assert (found.lower, found.upper) == pytest.approx(tuple(stats.binomtest(collapses, 50).proportion_ci(0.95)))


@pytest.mark.parametrize("fails", [lambda Mp: Mp < 85, lambda Mp: Mp > 130])
def test_the_interval_holds_even_if_failures_pick_their_samples(fails):
    def stalling(Mp):
        return SimpleNamespace(status="stalled", verdict=None, load_factor=0.1) if fails(Mp) else by_hand(Mp)

    with pytest.warns(UserWarning, match="samples failed, such as: the solver stalled"):
        result = study(stalling, {"Mp": STRENGTH}, samples=2000, collapse=WEAK)
    lost, found = fails(result.numbers("Mp")), result.probability
    assert found.failed == result.failed == lost.sum() == result.errors["the solver stalled"]
    assert np.isnan(result.numbers("collapsed")[lost]).all()
    assert found.collapses == (result.numbers("Mp")[~lost] < 90).sum()
    assert abs(found.estimate - EXACT) > 0.03
    assert found.lower < EXACT < found.upper


def test_nothing_is_known_if_every_sample_fails():
    with pytest.warns(UserWarning, match="ZeroDivisionError"):
        result = study(lambda Mp: Mp / 0, {"Mp": STRENGTH}, samples=4, collapse="value < 1")
    found = result.probability
    assert (result.status, found.estimate, found.lower, found.upper) == ("stalled", None, 0, 1)
    with pytest.raises(fe.InputError, match=r'no column "value"\. 4 of 4 samples failed'):
        result.numbers("value")


@pytest.mark.parametrize(
    ("outputs", "collapse", "collapsed"),
    [
        ({"status": "collapse_under_hold", "load_factor": None}, WEAK, True),
        ({"status": "unbounded", "load_factor": None}, WEAK, False),
        ({"load_factor": float("nan")}, WEAK, None),
        ({"verdict": "collapse", "drift": 0.0}, "drift > 0.02", True),
        ({"verdict": "collapse", "reserve_factor": 0.8}, "reserve_factor < 0.5", False),
        ({"verdict": "stable"}, None, False),
        ({"passed": False}, "passed == false", True),
        ({"load_factor": 1.5}, "load_factor <= demand", True),
        ({"load_factor": 1.5}, lambda row: row["load_factor"] > row["demand"], False),
    ],
)
@pytest.mark.filterwarnings("ignore:1 of 1 samples failed")
def test_what_counts_as_a_collapse(outputs, collapse, collapsed):
    assert study(lambda demand: outputs, {"demand": [2]}, collapse=collapse).table["collapsed"] == (collapsed,)


def test_the_three_kinds_of_fragility_give_the_beams_lognormal():
    median = 8 * MEDIAN / SPAN**2
    listed = study(by_hand, {"Mp": STRENGTH, "load": [16, 22, 28, 34]}, samples=1000, collapse=WEAK)
    loads = fe.distribution("uniform", low=10, high=45)
    drawn = study(by_hand, {"Mp": STRENGTH, "load": loads}, samples=4096, sampling="sobol", collapse=WEAK)
    capacity = study(by_hand, {"Mp": STRENGTH, "load": 1}, samples=1000)
    for curve in (*listed.fragilities(), *drawn.fragilities("load"), *capacity.fragilities()):
        assert (curve.median, curve.dispersion) == pytest.approx((median, DISPERSION), rel=0.02)
        exact = stats.norm.cdf(np.log(np.array(curve.levels) / median) / DISPERSION)
        assert all(p.lower <= value <= p.upper for p, value in zip(curve.probabilities, exact, strict=True))
        assert curve.fitted(curve.levels) == pytest.approx(exact, abs=0.01)
    assert listed.probability is None
    assert [where for where, _ in listed.probabilities] == [{"load": load} for load in (16, 22, 28, 34)]
    (at_28,) = (curve for curve in listed.fragilities("load_factor") if curve.where == {"load": 28})
    assert at_28.median == pytest.approx(median / 28, rel=1e-3)
    assert drawn.fragilities("Mp")[0].dispersion < 0


def test_a_fit_follows_negative_loads_and_refuses_parted_outcomes():
    levels, outcomes = np.array([1.0, 2, 3, 4, 5, 6]), np.array([0, 0, 1, 0, 1, 1], bool)
    median, dispersion = fit_outcomes(levels, outcomes)
    assert fit_outcomes(-levels, outcomes) == pytest.approx((-median, dispersion))
    assert fit_outcomes(levels, levels > 3) is None


def test_influence_gives_the_sobol_indices_of_ishigamis_function():
    angle = fe.distribution("uniform", low=-pi, high=pi)
    result = study(
        lambda x, y, z: sin(x) + 7 * sin(y) ** 2 + 0.1 * z**4 * sin(x),
        dict.fromkeys("xyz", angle),
        samples=8192,
        sampling="sobol",
    )
    assert [one.input for one in result.influence()] == ["y", "x", "z"]
    assert [one.share for one in result.influence()] == pytest.approx([0.4424, 0.3139, 0], abs=0.015)


def test_influence_of_listed_numbers_and_words_is_exact():
    result = study(lambda a, kind: -a + 4 * (kind == "y"), {"a": [0, 2], "kind": ["x", "y"]})
    found = [(one.input, one.share, one.correlation) for one in result.influence()]
    assert found == [("kind", pytest.approx(0.8), None), ("a", pytest.approx(0.2), pytest.approx(-(0.2**0.5)))]


@pytest.mark.parametrize("kind", ["normal", "lognormal", "gumbel", "gamma", "uniform"])
@pytest.mark.parametrize("mean", [30, -30])
def test_a_distribution_has_the_mean_and_scatter_asked_for(kind, mean):
    shares = (np.arange(100_000) + 0.5) / 100_000
    values = fe.distribution(kind, mean=mean, cov=0.2).ppf(shares)
    assert (values.mean(), values.std()) == pytest.approx((mean, 6), rel=1e-3)
    assert kind in ("normal", "uniform") or stats.skew(values) * mean > 0
    cut = fe.distribution(kind, mean=mean, sd=6, low=mean - 3, high=mean + 8).ppf(shares)
    assert cut.mean() == pytest.approx(values[(values > mean - 3) & (values < mean + 8)].mean(), rel=1e-4)


def test_a_triangle_has_its_mode():
    assert fe.distribution("triangular", low=1, mode=2, high=5).ppf([0, 0.25, 1]) == pytest.approx([1, 2, 5])


def test_lists_are_crossed_or_paired_and_share_their_draws():
    def add(a, b, c=0.0):
        return {"a": a + b + c}

    table = pd.DataFrame(study(add, {"a": np.arange(2), "b": {"low": 10, "high": 20}}).table)
    assert table[["sample", "a", "b", "result.a"]].values.tolist() == [
        [1, 0, "low", 10],
        [2, 0, "high", 20],
        [3, 1, "low", 11],
        [4, 1, "high", 21],
    ]
    paired = study(add, {"a": [1, 2], "c": stats.norm(0, 1), "b": (10, 20)}, paired=True, samples=3).table
    assert paired["b"] == (10, 10, 10, 20, 20, 20)
    assert paired["c"][:3] == paired["c"][3:]


@pytest.mark.parametrize(
    ("vary", "options", "words"),
    [
        ({"mp": [1]}, {}, 'takes no "mp". Did you mean "Mp"'),
        ({"load": [1]}, {}, "missing a required argument"),
        ({"Mp": []}, {}, "is empty"),
        ({"Mp": {1, 2}}, {}, "has no order"),
        ({"Mp": STRENGTH}, {}, "samples is missing"),
        ({"Mp": STRENGTH}, {"samples": 10**9}, "more than the limit"),
        ({"Mp": STRENGTH}, {"samples": 2.5}, "whole number"),
        ({"Mp": stats.norm(0, -1)}, {"samples": 2}, "Check its parameters"),
        ({"Mp": [1]}, {"samples": 5}, "no input has a distribution"),
        ({"Mp": [1, 2], "load": [1, 2, 3]}, {"paired": True}, "2 and 3 values"),
        ({"Mp": [1]}, {"record": "mechanism.knd"}, 'Did you mean "kind"'),
        ({"Mp": [1]}, {"record": "mechanism"}, "Name one of its parts"),
        ({"Mp": [1]}, {"record": "curve[0]"}, "count from 1"),
        ({"Mp": [1]}, {"collapse": "load_factr < 1"}, 'Did you mean "load_factor"'),
        ({"Mp": [1]}, {"collapse": "load_factor = 1"}, "one comparison"),
        ({"Mp": [1]}, {"collapse": "load_factor < demnd"}, "a word with a number"),
        ({"Mp": STRENGTH}, {"samples": 9999, "fragility": "Mp"}, "nothing says what a collapse is"),
    ],
)
def test_a_faulty_study_is_refused(vary, options, words):
    with pytest.raises(fe.InputError, match=words):
        study(pushed, vary, **options)


@pytest.mark.parametrize(
    ("kind", "keys", "words"),
    [
        ("lognormel", {"mean": 1, "cov": 0.1}, 'Did you mean "lognormal"'),
        ("normal", {"mean": 1, "cov": 15}, "write 0.15"),
        ("normal", {"mean": 1, "cov": 0.1, "sd": 1}, "one of sd and cov"),
        ("normal", {"mean": 1, "sd": 0.1, "low": 30}, "leave nothing"),
        ("lognormal", {"mean": 0, "sd": 1}, "mean is 0"),
        ("uniform", {"low": 2, "high": 1}, "below the high"),
        ("triangular", {"low": 1, "mode": 3, "high": 2}, "mode between"),
    ],
)
def test_a_faulty_distribution_is_refused(kind, keys, words):
    with pytest.raises(fe.InputError, match=words):
        fe.distribution(kind, **keys)

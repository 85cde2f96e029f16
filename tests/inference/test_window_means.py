"""The evidence for a mean in a window, against the dense reference."""

import numpy as np
import pytest
from dense_averages import Averaged
from numpy.testing import assert_allclose, assert_array_equal
from seeded_flows import random_flows

from netexplorer.inference.evidence import window_means
from netexplorer.inference.evidence.window_means import AmountMeans, ContactMeans, cut
from netexplorer.windows import Window


@pytest.mark.parametrize("question", ["average", "amount"])
@pytest.mark.parametrize("seed", range(6))
def test_values_sums_paths_and_rungs(question, seed, monkeypatch):
    flows, kind = random_flows(seed), {"average": ContactMeans, "amount": AmountMeans}[question]
    monkeypatch.setattr(kind, "block_size", 50)
    monkeypatch.setattr(window_means, "_BLOCK_PERIODS", 7)
    y, parts = flows.values(question), cut(Window(*flows.window), flows.parts)
    dense, means = Averaged(y, question, flows.window, 1, flows.parts), kind(flows.activity, parts)
    pairs, expected = np.arange(len(flows.rows)), dense.log_e[:, flows.rows]
    for place in (0, 13, 24):
        level = dense.levels[place]
        assert_allclose(means.log_e(pairs, level), expected[place], atol=1e-8)
        ends = means.path(pairs[-1], level)[0][[part.stop - 1 for part in parts]]
        assert ends.min() == pytest.approx(expected[place, -1])
    sums = [y[flows.rows, slice(*part)].sum(axis=1) for part in parts]
    assert_allclose(means.sums(pairs).T, sums)
    for rung, log_e in zip(means.climb(dense.levels, np.ones(len(pairs))), expected, strict=True):
        assert_array_equal(rung.pair, np.flatnonzero(log_e >= 1))
        assert_allclose(rung.log_e, log_e[rung.pair])

"""Ordered locations, against linear programming and the min-max formula."""

import numpy as np
import pytest
from scipy import optimize

import survlib as sl
from survlib import laplace


def solve(groups, **options):
    samples = {i: sl.Lifetimes(x, allow_negative=True) for i, x in enumerate(groups)}
    return laplace.ordered_locations(samples, **options)


def random_groups(seed):
    rng = np.random.default_rng(seed)
    sizes = rng.integers(1, 7, rng.integers(2, 8))
    return [rng.laplace(-i / 2, 2, n).round(seed % 2 * 6) for i, n in enumerate(sizes)]


def least_mean_deviation(groups):
    x, k = np.concatenate(groups), len(groups)
    member = np.repeat(np.eye(k), [len(group) for group in groups], axis=0)
    rises = np.c_[np.diff(np.eye(k), axis=0), np.zeros((k - 1, 2 * x.size))]
    return optimize.linprog(
        np.r_[np.zeros(k), np.full(2 * x.size, 1 / x.size)],
        A_ub=rises,
        b_ub=np.zeros(k - 1),
        A_eq=np.c_[member, np.eye(x.size), -np.eye(x.size)],
        b_eq=x,
        bounds=[(None, None)] * k + [(0, None)] * 2 * x.size,
    ).fun


@pytest.mark.parametrize("seed", range(40))
def test_the_solution_is_optimal_and_is_the_min_max_of_medians(seed):
    groups = random_groups(seed)
    result, k = solve(groups), len(groups)
    assert result.scale == pytest.approx(least_mean_deviation(groups), rel=1e-9)
    expected = [
        min(
            max(np.median(np.concatenate(groups[r : s + 1])) for s in range(j, k))
            for r in range(j + 1)
        )
        for j in range(k)
    ]
    assert result.table["location"].tolist() == pytest.approx(expected)
    backwards = solve(groups[::-1], increasing=True).table["location"]
    assert backwards.tolist()[::-1] == pytest.approx(expected)


def test_the_table_keeps_labels_in_their_order_and_honours_counts():
    samples = {"b": sl.Lifetimes([1, 9], count=[4, 1]), "a": sl.Lifetimes([3, 4, 5])}
    result = laplace.ordered_locations(samples)
    assert result.table.index.tolist() == ["b", "a"]
    assert result.table.to_numpy().tolist() == [[5, 1, 2], [3, 4, 2]]
    assert "common scale 2.125" in repr(result)


@pytest.mark.parametrize(
    ("samples", "options", "message"),
    [
        ({}, {}, "not empty"),
        ([sl.Lifetimes([1])], {}, "must be a dict"),
        ({"a": [1, 2]}, {}, "in sample 'a', expected Lifetimes"),
        ({30: sl.Lifetimes([1, 2], [1, 0])}, {}, "in sample 30, .* complete sample"),
        ({"a": sl.Lifetimes([1])}, {"increasing": "no"}, "True or False"),
    ],
)
def test_bad_input_is_named(samples, options, message):
    with pytest.raises(sl.DataError, match=message):
        laplace.ordered_locations(samples, **options)

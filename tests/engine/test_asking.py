"""Whom to ask about what."""

import numpy as np
import pytest

from benchmarks.made_up_panels import found_by_waves
from engine.insight.asking import choose_pairs


def test_a_first_round_gives_each_row_one_rater_and_each_expert_the_same_load():
    nobody = np.zeros((4, 12), dtype=bool)
    chosen = choose_pairs(np.full(12, np.nan), np.zeros(12), nobody, ~nobody, 12)
    assert (chosen.sum(axis=0).tolist(), chosen.sum(axis=1).tolist()) == ([1] * 12, [3] * 4)


def test_the_most_doubtful_row_is_asked_until_another_gains_more():
    rated = np.zeros((6, 4), dtype=bool)
    rated[0] = True
    in_top = np.array([1, 0.5, 0.2, 0])  # gains of 0.125, 0.083, 0.063 against 0.08, 0.053
    asked = [choose_pairs(in_top, np.arange(4), rated, np.ones_like(rated), n).sum(axis=0).tolist() for n in (2, 3, 4)]
    assert asked == [[0, 2, 0, 0], [0, 2, 1, 0], [0, 3, 1, 0]]


def test_of_two_equal_rows_the_higher_rank_is_asked():
    rated = np.array([[True, True], [False, False]])
    chosen = choose_pairs(np.array([0.4, 0.6]), np.array([2, 1]), rated, np.ones_like(rated), 1)
    assert np.argwhere(chosen).tolist() == [[1, 1]]


def test_second_raters_are_mixed_so_that_leans_can_be_compared():
    rated = np.repeat(np.eye(4, dtype=bool), 6, axis=1)
    both = rated | choose_pairs(np.full(24, 0.5), np.arange(24), rated, np.ones_like(rated), 24)
    assert (both.astype(int) @ both.T).min() >= 2


@pytest.mark.parametrize("seed", range(10))
def test_nobody_is_asked_twice_or_beyond_their_items_or_their_time(seed):
    chance = np.random.default_rng(seed)
    rated, knows = chance.random((5, 30)) < 0.3, chance.random((5, 30)) < 0.6
    in_top = np.where(rated.any(axis=0), chance.random(30), np.nan)
    chosen = choose_pairs(in_top, np.arange(30), rated, knows, 1000, 7)
    assert not (chosen & (rated | ~knows)).any()
    assert chosen.sum(axis=1).tolist() == np.minimum(7, (knows & ~rated).sum(axis=1)).tolist()


def test_three_chosen_waves_find_nearly_what_all_pairs_find():
    found = found_by_waves(panels=12)
    assert found["all"] - found["chosen"] <= 0.3
    assert found["chosen"] > found["even"]

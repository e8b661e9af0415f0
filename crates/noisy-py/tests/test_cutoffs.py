"""Every cutoff keeps a cost that equals it but for floating-point rounding."""

import math

import noisy_text as nt
import numpy as np
import pytest

TRUTH = "bananatree"
OBSERVED = "bononotree"
COSTS = {("a", "o"): 0.1}
THREE_TENTHS = 0.1 + 0.1 + 0.1  # 0.30000000000000004


def distance(max_cost, **options):
    return nt.distance(TRUTH, OBSERVED, max_cost=max_cost, **options)


def cdist(max_cost, **options):
    cost = nt.cdist([TRUTH], [OBSERVED], max_cost=max_cost, **options)[0, 0]
    return None if math.isinf(cost) else cost


def match(max_cost, **options):
    matches = nt.Dictionary([TRUTH], **options).match([OBSERVED], top=None, max_cost=max_cost)
    return matches[0].cost if matches else None


def nearest(max_cost, **options):
    found = nt.Dictionary([TRUTH], **options).nearest(OBSERVED, max_cost=max_cost)
    return None if found is None else found.cost


@pytest.mark.parametrize("cost_within", [distance, cdist, match, nearest])
@pytest.mark.parametrize(
    "options",
    [
        {"costs": COSTS},
        {"costs": {**COSTS, ("rn", "m"): 0.5}},
        {"costs": COSTS, "substitutions": 3},
        {"costs": COSTS, "transposition_cost": 1},
    ],
)
def test_a_cost_equal_to_max_cost_is_kept(cost_within, options):
    assert THREE_TENTHS > 0.3
    assert cost_within(0.3, **options) == THREE_TENTHS
    assert cost_within(0.299999, **options) is None


@pytest.mark.parametrize("cost_within", [distance, cdist, match, nearest])
@pytest.mark.parametrize("kind", ["conditional", "joint", "dvhmm"])
def test_a_models_cost_is_kept_by_a_cutoff_one_rounding_error_below_it(cost_within, kind):
    model = nt.train([(TRUTH, OBSERVED)], kind=kind)
    cost = cost_within(None, model=model)
    assert cost_within(math.nextafter(cost, 0), model=model) == pytest.approx(cost)
    assert cost_within(cost * 0.999999, model=model) is None


def test_a_float32_matrix_applies_the_cutoff_before_it_rounds():
    assert cdist(0.3, costs=COSTS, dtype="float32") == np.float32(0.3)
    assert cdist(0.299999, costs=COSTS, dtype="float32") is None


def test_token_lists_keep_a_cost_equal_to_max_cost():
    assert nt.distance(list(TRUTH), list(OBSERVED), costs=COSTS, max_cost=0.3) == THREE_TENTHS


@pytest.mark.parametrize(
    ("cutoff", "count"),
    [
        ({"max_cost": 0.3}, 1),
        ({"max_cost": 0.299999}, 0),
        ({"max_cost": 0, "cost_per_character": 0.03}, 1),
        ({"max_cost": 0, "cost_per_character": 0.029999}, 0),
    ],
)
def test_a_finder_keeps_a_cost_equal_to_its_cutoff(cutoff, count):
    finder = nt.Finder([TRUTH], costs=COSTS, **cutoff)
    assert [found.cost for found in finder.find(OBSERVED)] == [THREE_TENTHS] * count
    assert [term.count for term in finder.bag(OBSERVED)] == [1] * count

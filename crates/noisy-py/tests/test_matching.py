import inspect
import math
import pickle
import random

import noisy_text as nt
import numpy as np
import pandas as pd
import polars as pl
import pytest
from rapidfuzz import distance, fuzz

PEERS = {
    "levenshtein": distance.Levenshtein.normalized_similarity,
    "osa": distance.OSA.normalized_similarity,
    "damerau": distance.DamerauLevenshtein.normalized_similarity,
    "indel": distance.Indel.normalized_similarity,
    "lcs": distance.LCSseq.normalized_similarity,
    "jaro": distance.Jaro.similarity,
    "jaro_winkler": distance.JaroWinkler.similarity,
    "token_sort": lambda a, b: fuzz.token_sort_ratio(a, b) / 100,
    "token_set": lambda a, b: fuzz.token_set_ratio(a, b) / 100,
}


def random_texts(count, seed):
    rng = random.Random(seed)
    lengths = rng.choices([0, 1, 3, 5, 8, 12, 70, 220], [1, 1, 4, 4, 4, 4, 1, 1], k=count)
    return ["".join(rng.choices("aabcé漢 ", k=length)) for length in lengths]


@pytest.mark.parametrize("metric", PEERS)
def test_similarities_equal_those_of_rapidfuzz(metric):
    left, right = random_texts(40, 1), random_texts(40, 2)
    expected = np.array([[PEERS[metric](a, b) for b in right] for a in left])
    pairs = [[nt.similarity(a, b, metric=metric) for b in right] for a in left]
    assert np.allclose(pairs, expected)
    assert np.allclose(nt.cdist(left, right, metric=metric, similarity=True), expected)
    assert np.allclose(nt.cpdist(left, right, metric=metric, similarity=True), expected.diagonal())
    is_kept = expected >= 0.5 - 1e-12
    assert np.allclose(nt.cdist(left, right, metric=metric, min_similarity=0.5), expected * is_kept)
    joined = nt.join(left, right, metric=metric, min_similarity=0.5)
    kept = {
        (i, j)
        for i, j in zip(*is_kept.nonzero(), strict=True)
        if left[i].strip() and right[j].strip()
    }
    assert {(match.index, match.query_index) for match in joined} == kept


def test_the_fast_calls_agree_with_the_general_ones():
    for a, b in zip(random_texts(60, 3), random_texts(60, 4), strict=True):
        for metric in [*PEERS, "hamming"]:
            for function, cutoff in [
                (nt.distance, {}),
                (nt.distance, {"max_cost": 3}),
                (nt.similarity, {}),
                (nt.similarity, {"min_similarity": 0.4}),
            ]:
                fast = function(a, b, metric=metric, **cutoff)
                general = function(a, b, metric=metric, unit="char", **cutoff)
                assert (fast, type(fast)) == (general, type(general))
    for function in (nt.distance, nt.similarity):
        assert nt.Scoring.__optional_keys__ < inspect.signature(function).parameters.keys()
    with pytest.raises(ValueError, match="0 or more"):
        nt.distance("a", "b", max_cost=-1)
    with pytest.raises(ValueError, match="from 0 to 1"):
        nt.similarity("a", "b", min_similarity=90)
    with pytest.raises(ValueError, match="no similarity"):
        nt.similarity("a", "b", costs={("a", "b"): 0.5})


def test_case_processors_and_closed_costs():
    assert nt.distance("İstanbul", "ISTANBUL", ignore_case=True) == 0
    assert nt.distance("a b", "a c", processor=str.split) == 1
    assert nt.similarity(["b", "A"], ["a", "b"], metric="token_sort", ignore_case=True) == 1
    assert nt.Dictionary([" Cat "], processor=str.strip).nearest("Cat").entry == " Cat "
    costs = {("B", "8"): 0.25, ("8", ""): 0.125}
    assert nt.distance("AB", "A", costs=costs, closed=True) == 0.375
    assert nt.Finder(["AB"], costs=costs, closed=True, max_cost=0.4).find("A")[0].cost == 0.375
    assert nt.cdist(["a"], ["ab"], metric="hamming").tolist() == [[math.inf]]


def test_frequencies_break_ties_under_any_metric():
    for options in [{}, {"metric": "jaro"}, {"costs": {}}, {"insertions": 0}]:
        found = nt.Dictionary({"cat": 5, "cot": 900, "cut": 5}, **options).match(["cxt"], top=3)
        assert [match.index for match in found] == [1, 0, 2]
    with pytest.raises(ValueError, match="entry 1"):
        nt.Dictionary({"a": 1, "b": math.nan})


@pytest.mark.parametrize("missing", [None, math.nan, pd.NA])
def test_missing_values_never_match_and_results_carry_labels(missing):
    entries = pd.Series([missing, "nan", "cat"], index=["x", "y", "z"], dtype=object)
    queries = pd.Series(["cot", missing], index=[10, 20], dtype=object)
    [match] = pickle.loads(pickle.dumps(nt.Dictionary(entries))).match(queries)
    assert (match.index, match.label, match.query_label) == (2, "z", 10)
    assert nt.cdist(entries, queries).tolist() == [[math.inf] * 2, [3, math.inf], [1, math.inf]]
    assert nt.cpdist(queries, ["cat", "nan"]).to_dict() == {10: 1, 20: math.inf}
    assert nt.cpdist(queries, queries, similarity=True).tolist() == [1, 0]
    assert nt.distance(missing, "a") is None and nt.similarity(missing, missing) is None
    with pytest.warns(UserWarning, match="starting with pair 1") as warned:
        model = nt.train([("corn", "com"), (missing, "nan"), ("barn", "bam")] * 20)
    assert len(warned) == 1
    assert model.errors(1)[0].observed == "m"


def test_a_match_that_the_first_release_pickled_opens():
    match = nt.Match.__new__(nt.Match)
    match.__setstate__(["a", "b", 1.0, 2, 3])
    assert match == nt.Match("a", "b", 1.0, 2, 3)


@pytest.mark.parametrize("library", [pd, pl])
def test_tables_of_pandas_and_polars(library):
    left = library.DataFrame({"name": ["Ann Smith", None, "Bob Jones", ""], "cost": [1, 2, 3, 4]})
    right = library.DataFrame({"name": [None, "Bob Jomes", "Ann Smith", ""], "year": [1, 2, 3, 4]})
    joined = nt.join(left, right, on="name")
    assert isinstance(joined, library.DataFrame)
    assert {name: joined[name].to_list() for name in joined.columns} == {
        "left_index": [0, 2],
        "name_left": ["Ann Smith", "Bob Jones"],
        "cost_left": [1, 3],
        "right_index": [2, 1],
        "name_right": ["Ann Smith", "Bob Jomes"],
        "year": [3, 2],
        "cost": [0, 1],
    }
    assert nt.join(left["name"], right["name"], min_similarity=0.95)["similarity"].to_list() == [1]
    assert len(nt.join(left, on="name")) == 0
    twice = nt.join(joined, joined, on="name_left")
    assert len(set(twice.columns)) == 2 * len(joined.columns) + 3
    with pytest.raises(ValueError, match="no column 'year'"):
        nt.join(left, right, on="year")
    with pytest.warns(UserWarning, match="cpdist"):
        nt.distance(left["name"][2:], right["name"][2:])
    pairs = library.DataFrame({"observed": ["com", "bam"] * 20, "truth": ["corn", "barn"] * 20})
    assert nt.train(pairs).errors(1)[0].observed == "m"
    assert nt.wer(pairs["truth"], pairs["observed"]) == 1


def test_a_join_keeps_labels_and_takes_several_columns_and_a_model():
    people = pd.DataFrame(
        {"first": ["Ann", "Ann", "Bob"], "last": ["Horn", "Hom", None]}, list("abc")
    )
    found = nt.join(people, on=["first", "last"], max_cost=2)
    assert found[["left_index", "right_index", "cost"]].to_numpy().tolist() == [["a", "b", 2]]
    model = nt.train([("corn", "com", 20), ("turn", "turn", 50), ("bad", "bad", 50)])
    [match] = nt.join(["bump", "burn"], ["bum"], model=model)
    assert (match.entry, match.cost) == ("burn", nt.distance("burn", "bum", model=model))


def test_join_keys_are_those_of_the_command():
    joined = nt.join(pd.Series(["Jose\u0301  "]), pd.Series(["Jos\u00e9"]), max_cost=0)
    assert joined.text_left.tolist() == ["Jose\u0301  "]
    left = pd.DataFrame({"name": ["Smith", "Jones"], "zip": [1234, None]})
    right = pd.DataFrame({"name": ["Smith"], "zip": [1234]})
    assert nt.join(left, right, on=["name", "zip"]).cost.tolist() == [0]
    with pytest.raises(TypeError, match="right_on"):
        nt.join(left, on="name", right_on="zip")
    with pytest.raises(ValueError, match="at least 1"):
        nt.join(left, on="name", top=0)

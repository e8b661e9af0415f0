import math
import pickle

import noisy_text as nt
import numpy as np
import pandas as pd
import pytest


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, 2),
        ({"metric": "osa"}, 1),
        ({"max_cost": 2}, 2),
        ({"max_cost": 1}, None),
        ({"costs": {("ab", "ba"): 0.25}}, 0.25),
        ({"costs": pd.DataFrame([("ab", "ba", 0.5)])}, 0.5),
        ({"insertions": range(2, 9)}, 4),
        ({"insertions": {0}, "substitutions": 1}, None),
        ({"transpositions": "1-", "transposition_cost": 0.5}, 0.5),
    ],
)
def test_each_metric_gives_the_same_cost_in_every_call(options, expected):
    assert nt.distance("ab", "ba", **options) == expected
    assert nt.cdist(["ab"], ["ba"], **options)[0, 0] == (math.inf if expected is None else expected)
    options = dict(options)
    max_cost = options.pop("max_cost", None)
    dictionary = pickle.loads(pickle.dumps(nt.Dictionary(["ab"], **options)))
    assert getattr(dictionary.nearest("ba", max_cost=max_cost), "cost", None) == expected


def test_offsets_are_python_string_indices():
    truth, observed = "😀naïve", "😀nave"
    [edit] = [edit for edit in nt.align(truth, observed) if edit.kind != "match"]
    assert (edit.kind, edit.truth, edit.truth_start, edit.observed_end) == ("delete", "ï", 3, 3)
    assert nt.distance("é" * 500, "e" * 500) == 500


def test_tokens():
    assert nt.distance([1, (2, 3), "a b"], np.array([1])) == 2
    for options in ({}, {"costs": {("be", "he"): 0.5}}):
        edits = nt.align(["to", "be", "or"], ["so", "to", "he"], **options)
        assert [token for edit in edits for token in edit.truth] == ["to", "be", "or"]
        assert [token for edit in edits for token in edit.observed] == ["so", "to", "he"]
    assert nt.Dictionary([["a", "b"], ["a", "c"]]).nearest(["x", "y", "c"]).entry == ["a", "c"]


def test_pandas_columns_are_accepted_and_results_convert_to_frames():
    truths, observed = pd.Series(["cat", "dog", "cow"], index=[7, 8, 9]), ["cot", "a" * 300]
    matrix = nt.cdist(truths, iter(observed))
    assert matrix.dtype == np.int32
    assert matrix.tolist() == [[1, 299], [2, 300], [1, 300]]
    assert nt.cdist(truths, observed, dtype=np.uint8, threads=1)[0].tolist() == [1, 255]
    assert nt.cdist([], observed).shape == (0, 2)
    frame = pd.DataFrame(nt.Dictionary(truths).match(observed, top=2, max_cost=1))
    assert frame[["query", "entry", "index"]].to_numpy().tolist() == [
        ["cot", "cat", 0],
        ["cot", "cow", 2],
    ]


def test_finder():
    text = "😀 the har-\nbonr, the Harbour"
    finder = pickle.loads(pickle.dumps(nt.Finder(["harbour"], ignore_case=True)))
    assert finder.find(text) == [
        nt.Occurrence("harbour", "har-\nbonr", 1, 6, 15, 1),
        nt.Occurrence("harbour", "Harbour", 2, 21, 28, 0),
    ]
    assert finder.bag(text) == [nt.Term("harbour", 2, 1 + math.exp(-1))]


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: nt.distance("a", 1), TypeError, "observed is 1"),
        (lambda: nt.distance(1, "a"), TypeError, "truth is 1"),
        (lambda: nt.distance("a", "b", metrik="osa"), TypeError, "metrik"),
        (lambda: nt.distance("a", "b", metric="x"), ValueError, "one of levenshtein"),
        (lambda: nt.distance("a", "b", metric="osa", costs={}), ValueError, "give one"),
        (lambda: nt.distance("a", "b", costs={("a", "b"): -1}), ValueError, "from 0 up"),
        (lambda: nt.distance("a", "b", insertions=-1), ValueError, "not a set of counts"),
        (lambda: nt.distance("\ud800", "b"), ValueError, "surrogate"),
        (lambda: nt.cdist("abc", ["a"]), TypeError, "a list or a column"),
        (lambda: nt.cdist(pd.Series(["a", 1]), ["a"]), TypeError, r"truths\[1\]"),
        (lambda: nt.cdist(["a"], ["a"], costs={}, dtype="uint8"), ValueError, "float64"),
        (lambda: nt.cdist(["a"], ["a"], threads=0), ValueError, "threads"),
        (lambda: nt.Finder(["a", ""]), ValueError, "word 1"),
        (lambda: nt.train(pd.DataFrame({"ocr": ["a"], "gt": ["b"]})), ValueError, "truth"),
        (lambda: nt.train([]), ValueError, "nothing to learn"),
        (lambda: nt.train(["ab"]), TypeError, "pair 0"),
        (lambda: nt.Model.load("no such file"), FileNotFoundError, "no such file"),
        (lambda: nt.Model.load(__file__), ValueError, "not a model"),
        (lambda: nt.read_text("no such file"), FileNotFoundError, "no such file"),
        (lambda: nt.evaluate(["a"], []), ValueError, "1 truths and 0"),
    ],
)
def test_bad_input(call, error, message):
    with pytest.raises(error, match=message):
        call()

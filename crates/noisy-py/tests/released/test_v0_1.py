"""The Python calls of release 0.1.0. This file is never edited; see compatibility/README.md."""

# A later lint or style must not force an edit.
# ruff: noqa
# fmt: off

import copy
import io
import json
import math
import pickle
from collections import Counter
from pathlib import Path

import noisy_text as nt
import numpy as np
import pandas as pd
import pytest
from pytest import approx

STORED = Path(__file__).parents[4] / "compatibility/tests/v0_1/stored"
PAIRS = [("corn", "com", 20), ("turn", "turn", 50), ("bad", "bad", 50)]
TRUTH, OBSERVED = "Look at the crowds there. They wait.", "Look at the. crowds th re. They wait."
DOCUMENTS = {
    "text": "old bam",
    "sentences": "old bam\n",
    "tagged": "old_ADJ bam_NOUN\n",
    "conllu": "1\told\t_\tADJ\tJJ\t_\t0\t_\t_\t_\n2\tbam\t_\tNOUN\tNN\t_\t0\t_\t_\t_\n\n",
    "hocr": '<html><body><div class="ocr_page"><span class="ocr_line">'
    '<span class="ocrx_word">old</span> <span class="ocrx_word">bam</span>'
    "</span></div></body></html>",
    "alto": '<alto><TextLine><String CONTENT="old"/><SP/><String CONTENT="bam"/></TextLine></alto>',
    "page": '<PcGts><Page><TextRegion id="r"><TextLine id="l">'
    '<Word id="a"><TextEquiv><Unicode>old</Unicode></TextEquiv></Word>'
    '<Word id="b"><TextEquiv><Unicode>bam</Unicode></TextEquiv></Word>'
    "<TextEquiv><Unicode>old bam</Unicode></TextEquiv></TextLine>"
    "<TextEquiv><Unicode>old bam</Unicode></TextEquiv></TextRegion></Page></PcGts>",
}


@pytest.fixture(scope="module")
def model():
    return nt.train(PAIRS)


def fields(items, names):
    """Returns only the named attributes, since a later release may add others."""
    return [tuple(getattr(item, name) for name in names.split()) for item in items]


def assert_has(actual, expected):
    assert {name: actual[name] for name in expected} == approx(expected)


def write(path, text):
    path.parent.mkdir(exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


def test_the_examples_of_the_readme_and_the_manual(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert nt.distance("kitten", "sitting") == 3
    assert nt.distance("modern", "modem", costs={("rn", "m"): 0.5}) == 0.5
    assert nt.cdist(["cat", "dog"], ["cot"]).tolist() == [[1], [2]]
    model = nt.train([("corn", "com", 20), ("turn", "turn", 50), ("bad", "bad", 50)])
    model.save("ocr.model")
    assert nt.Dictionary(["bump", "burn"], model=model).nearest("bum").entry == "burn"
    [found] = nt.Finder(["barn"], model=model, whole_words=True).find("they burn the old bam")
    assert (found.text, found.start) == ("bam", 18)
    assert nt.evaluate("the old barn", "the old bam").wer == approx(1 / 3)


def test_the_public_names():
    names = """Confusion Counting Counts Dictionary Document Edit Evaluation Finder LearnedError
        Match Model Occurrence Reading Scoring Term align cdist distance evaluate read_text train"""
    for name in names.split():
        assert name in nt.__all__ and callable(getattr(nt, name))
    assert isinstance(nt.__version__, str)
    keys = {
        nt.Scoring: """metric costs model unit insertions deletions substitutions transpositions
            transposition_cost transposition_weight""",
        nt.Counting: "like unit form white_space ignore_case ignore_punctuation equivalences",
        nt.Reading: "format level encoding dehyphenate",
    }
    for options, names in keys.items():
        assert set(names.split()) <= options.__optional_keys__


@pytest.mark.parametrize(
    "kind, values",
    [
        (nt.Confusion, dict(truth="a", observed="b", count=2)),
        (nt.LearnedError, dict(truth="a", observed="b", probability=0.5, count=None)),
        (nt.Match, dict(query="a", entry="b", cost=1.0, query_index=2, index=3)),
        (nt.Occurrence, dict(word="a", text="b", line=1, start=2, end=3, cost=1.0)),
        (nt.Term, dict(word="a", count=2, score=1.5)),
        (
            nt.Edit,
            dict(
                kind="substitute",
                truth="a",
                observed="b",
                cost=1.0,
                truth_start=0,
                truth_end=1,
                observed_start=2,
                observed_end=3,
            ),
        ),
    ],
)
def test_results_are_dataclasses(kind, values):
    result = kind(**values)
    assert result == kind(*values.values()) == pickle.loads(pickle.dumps(result))
    assert hash(result) == hash(kind(**values))
    assert list(pd.DataFrame([result]).columns)[: len(values)] == list(values)


@pytest.mark.parametrize(
    "truth, observed, options, expected",
    [
        ("kitten", "sitting", {}, 3),
        ("ab", "ba", dict(metric="levenshtein"), 2),
        ("ab", "ba", dict(metric="osa"), 1),
        ("ca", "abc", dict(metric="damerau"), 2),
        ("modern", "modem", dict(costs={("rn", "m"): 0.5}), 0.5),
        ("lane", "1an", dict(costs=[("l", "1", 0.25), ("e", "", 0.5)]), 0.75),
        ("l", "1", dict(costs=pd.DataFrame({"from": ["l"], "to": ["1"], "cost": [0.25]})), 0.25),
        ("e\u0301", "x", dict(unit="char"), 2),
        ("e\u0301", "x", dict(unit="grapheme"), 1),
        ("the old barn", "the old bam", dict(unit="word"), 1),
        (["the", "old", "barn"], ["the", "bam"], {}, 2),
        ([1, 2, 3], [1, 3], {}, 1),
        (["old", "barn"], ["old", "bam"], dict(costs={("barn", "bam"): 0.25}), 0.25),
        ("cat", "cot", dict(insertions="1-"), 2),
        ("cat", "cot", dict(insertions=range(2, 4)), 4),
        ("cat", "cot", dict(deletions=1), 2),
        ("cat", "cot", dict(substitutions={0, 3}), 2),
        ("abcd", "bacd", dict(transpositions=1), 1),
        ("abcd", "bacd", dict(transposition_cost=0.5), 0.5),
        ("ae", "ca", dict(costs={("e", "c"): 0.125}, transposition_weight=2), 1.25),
        ("ab", "ba", dict.fromkeys(["metric", "costs", "model", "unit", "insertions"]), 2),
    ],
)
def test_every_call_takes_the_scoring_options(truth, observed, options, expected):
    expected = approx(expected)
    assert nt.distance(truth, observed, **options) == expected
    assert sum(edit.cost for edit in nt.align(truth, observed, **options)) == expected
    assert nt.cdist([truth], [observed], **options)[0, 0] == expected
    assert nt.Dictionary([truth], **options).nearest(observed).cost == expected


def test_distance():
    assert type(nt.distance(truth="kitten", observed="sitting")) is int
    assert type(nt.distance("ab", "ba", metric="osa", max_cost=1)) is int
    assert nt.distance("kitten", "sitting", max_cost=3) == 3
    assert nt.distance("kitten", "sitting", max_cost=None) == 3
    assert nt.distance("kitten", "sitting", max_cost=2) is None
    assert nt.distance("cat", "cot", insertions=5) is None


def test_align(model):
    names = "kind truth observed cost truth_start truth_end observed_start observed_end"
    assert fields(nt.align(truth="érn", observed="ém", costs={("rn", "m"): 0.5}), names) == [
        ("match", "é", "é", 0, 0, 1, 0, 1),
        ("replace", "rn", "m", 0.5, 1, 3, 1, 2),
    ]
    for truth, observed, kind in [
        ("a", "b", "substitute"),
        ("", "b", "insert"),
        ("a", "", "delete"),
        ("ab", "ba", "transpose"),
    ]:
        assert [edit.kind for edit in nt.align(truth, observed, metric="osa")] == [kind]
    assert fields(nt.align(["barn"], ["bam"]), "truth observed") == [(["barn"], ["bam"])]
    assert ("rn", "m") in fields(nt.align("corn", "com", model=model), "truth observed")
    assert nt.align("cat", "cot", insertions=5) is None


def test_cdist():
    truths, observed = ["cat", "dog"], ["cot", "dog", "cart"]
    matrix = nt.cdist(truths=pd.Series(truths), observed=iter(observed), threads=1)
    assert (matrix.dtype, matrix.tolist()) == (np.int32, [[1, 3, 1], [2, 0, 4]])
    matrix = nt.cdist(np.array(truths), observed, max_cost=1)
    assert matrix.dtype == np.float64
    assert matrix.tolist() == [[1, math.inf, 1], [math.inf, 0, math.inf]]
    for dtype, beyond in [
        (np.uint8, 255),
        ("int32", 2**31 - 1),
        (np.float32, math.inf),
        (float, math.inf),
    ]:
        matrix = nt.cdist(truths, ["cot"], max_cost=1, dtype=dtype)
        assert (matrix.dtype, matrix.tolist()) == (np.dtype(dtype), [[1], [beyond]])


def test_dictionary(model):
    dictionary = nt.Dictionary(entries=["cat", "cot", "dog"])
    assert len(dictionary) == 3
    names = "query entry cost query_index index"
    assert fields(dictionary.match(["cut", "dog"]), names) == [
        ("cut", "cat", 1, 0, 0),
        ("dog", "dog", 0, 1, 2),
    ]
    found = dictionary.match(queries=["cot"], top=2, threads=1)
    assert fields(found, "entry cost") == [("cot", 0), ("cat", 1)]
    assert len(dictionary.match(["cot"], top=None)) == 3
    assert len(dictionary.match(["cot"], top=None, max_cost=1)) == 2
    assert dictionary.nearest(query="dig", max_cost=1).entry == "dog"
    assert dictionary.nearest("xyz", max_cost=1) is None
    assert nt.Dictionary(io.StringIO("cat\ndog\n")).nearest("dig").entry == "dog"
    for weighted in [
        nt.Dictionary(["cat", "cot"], frequencies=[1, 1e6], model=model),
        nt.Dictionary({"cat": 1, "cot": 1e6}, model=model),
    ]:
        assert weighted.nearest("cut").entry == "cot"
        assert pickle.loads(pickle.dumps(weighted)).nearest("cut").entry == "cot"


def test_finder():
    finder = nt.Finder(words=["harbour", "pilot boat"])
    text = "Café pi1ot boat\nin the har-\nbour, the harbonr."
    found = finder.find(document=text, threads=1)
    assert fields(found, "word text line start end cost") == [
        ("pilot boat", "pi1ot boat", 1, 5, 15, 1),
        ("harbour", "har-\nbour", 2, 23, 32, 0),
        ("harbour", "harbonr", 3, 38, 45, 1),
    ]
    assert pickle.loads(pickle.dumps(finder)).find(text) == found
    assert fields(finder.bag(document=text, threads=1), "word count score") == [
        ("harbour", 2, approx(1 + math.exp(-1))),
        ("pilot boat", 1, approx(math.exp(-1))),
    ]


@pytest.mark.parametrize(
    "options, text, expected",
    [
        ({}, "a bran", []),
        (dict(metric="osa", max_cost=1, whole_words=True), "a bran", ["bran"]),
        (dict(metric="levenshtein", max_cost=1), "a burn", ["burn"]),
        (dict(costs={("rn", "m"): 0.25}, max_cost=0.5), "a bam", ["bam"]),
        (dict(max_cost=0, cost_per_character=0.25), "a burn", ["burn"]),
        (dict(whole_words=False), "barns", ["barn"]),
        (dict(whole_words=True), "barns", []),
        (dict(ignore_case=True), "a BARN", ["BARN"]),
        (dict(join_lines=True), "ba-\nrn", ["ba-\nrn"]),
        (dict(join_lines=False), "ba-\nrn", []),
        (dict(max_cost=1, overlapping=False), "barn", ["barn"]),
        (dict(max_cost=1, overlapping=True), "barn", ["arn", "bar", "barn"]),
    ],
)
def test_the_options_of_a_finder(options, text, expected):
    assert sorted(hit.text for hit in nt.Finder(["barn"], **options).find(text)) == expected


@pytest.mark.parametrize("kind", ["dvhmm", "conditional", "joint", "dvhmm4", "dvhmm6"])
def test_every_kind_of_model_is_trained_and_kept(kind, tmp_path):
    passes = []
    model = nt.train(
        pairs=PAIRS,
        kind=kind,
        unit="char",
        smoothing=0.5,
        max_passes=2,
        on_pass=lambda number, log_likelihood: passes.append((number, log_likelihood < 0)),
        threads=1,
    )
    assert isinstance(model, nt.Model) and (model.kind, model.unit) == (kind, "char")
    assert passes[:2] == [(1, True), (2, True)]
    assert nt.distance("corn", "com", model=model) < nt.distance("corn", "bad", model=model)
    model.save(path=tmp_path / "a.model")
    assert nt.Model.load(path=str(tmp_path / "a.model")) == model
    assert nt.Model.load(write(tmp_path / "a.json", model.to_json())) == model
    assert nt.Model.from_json(json=model.to_json()) == model
    assert json.loads(model.to_json())["kind"] == kind
    assert pickle.loads(pickle.dumps(model)) == copy.deepcopy(model) == model
    assert hash(copy.deepcopy(model)) == hash(model)


def test_train_takes_many_forms_of_pairs(model):
    expected = approx(nt.distance("corn", "com", model=model))
    for pairs in [
        iter(PAIRS),
        Counter({(truth, observed): weight for truth, observed, weight in PAIRS}),
        pd.DataFrame(PAIRS, columns=["truth", "observed", "weight"]),
    ]:
        assert nt.distance("corn", "com", model=nt.train(pairs)) == expected
    assert nt.train([("corn", "com")], unit="grapheme").unit == "grapheme"
    assert nt.train([("old barn", "old bam")], unit="word").unit == "word"
    assert nt.train([(["old", "barn"], ["old", "bam"])]).unit == "word"


def test_stored_models_give_their_scores():
    for row in (STORED / "scores.tsv").read_text(encoding="utf-8").splitlines():
        name, truth, observed, cost = row.split("\t")
        for ending in ["model", "json"]:
            model = nt.Model.load(STORED / f"{name}.{ending}")
            assert nt.distance(truth, observed, model=model) == approx(float(cost))


def test_learned_errors(model):
    [error] = model.errors(top=1)
    assert isinstance(error, nt.LearnedError) and (error.truth, error.observed) == ("rn", "m")
    assert model.errors()[0] == error
    [stored] = nt.Model.load(STORED / "dvhmm.model").errors(1)
    assert (stored.probability, stored.count) == approx((0.085512497, 3.9925538))
    assert nt.train(PAIRS, kind="conditional").errors(1)[0].count is None


def test_sample(model):
    assert model.sample("corn " * 20, seed=7) == model.sample("corn " * 20, seed=7)
    operations = [{"from": a, "to": b, "probability": 1.0} for a, b in ["l1", "11", "oo"]]
    header = {"version": 1, "kind": "conditional", "unit": "char", "stop": 1.0}
    always = nt.Model.from_json(
        json.dumps({**header, "symbols": ["l", "1", "o"], "operations": operations})
    )
    assert always.sample(truth="lol\nol") == "1o1\no1"
    assert always.sample(["lo", "ol"], seed=3) == ["1o", "o1"]


def test_counts_add_up(model):
    whole = model.counts(pairs=PAIRS, threads=1)
    parts = model.counts(PAIRS[:1]) + pickle.loads(pickle.dumps(model.counts(PAIRS[1:])))
    assert isinstance(parts, nt.Counts)
    assert parts.log_likelihood == approx(whole.log_likelihood)
    assert whole.log_likelihood < 0


def test_the_scores_of_an_evaluation():
    evaluation = nt.evaluate(truth=TRUTH, observed=OBSERVED, keep_text=True, threads=1)
    assert isinstance(evaluation, nt.Evaluation)
    assert (evaluation.cer, evaluation.wer) == approx((2 / 36, 3 / 7))
    scores, [page] = evaluation.scores, evaluation.pages
    rate = "truth observed errors rate"
    agreement = "truth observed correct precision recall f1"
    changes = "splits merges regroupings insertions deletions"
    for level, names, values in [
        ("characters", rate, [36, 37, 2, 2 / 36]),
        ("words", rate, [7, 8, 3, 3 / 7]),
        ("unordered_words", rate, [7, 8, 3, 3 / 7]),
        ("symbols", agreement, [36, 37, 35, 35 / 37, 35 / 36, 70 / 73]),
        ("punctuation", agreement, [2, 3, 2, 2 / 3, 1, 0.8]),
        ("white_space", agreement, [6, 7, 6, 6 / 7, 1, 12 / 13]),
        ("sentences", agreement, [2, 3, 2, 2 / 3, 1, 0.8]),
        ("tokens", agreement, [9, 11, 9, 9 / 11, 1, 0.9]),
        ("sentence_changes", changes, [1, 0, 0, 0, 0]),
        ("token_changes", changes, [1, 0, 0, 1, 0]),
    ]:
        expected = dict(zip(names.split(), values, strict=True))
        assert_has(scores[level], expected)
        assert_has(page, {f"{level}.{name}": value for name, value in expected.items()})
    assert scores["exact"] is True
    assert_has(page, dict(name="0", cer=2 / 36, wer=3 / 7, exact=True))
    [figure] = [figure for figure in scores["figures"] if figure["name"] == "cer"]
    assert_has(figure, dict(pooled=2 / 36, mean=2 / 36))
    assert {"pooled_interval", "mean_interval"} <= figure.keys()
    assert evaluation.notes == []
    assert nt.evaluate("", "a").cer is None


def test_the_methods_of_an_evaluation():
    evaluation = nt.evaluate("an old mill", "an o1d mill") + nt.evaluate("old", "o1d")
    assert evaluation.wer == approx(2 / 4)
    assert fields(evaluation.confusions(), "truth observed count") == [("l", "1", 2)]
    assert evaluation.confusions("characters") == evaluation.confusions()
    assert fields(evaluation.confusions(level="tokens"), "truth observed count") == [
        ("old", "o1d", 2)
    ]
    assert pickle.loads(pickle.dumps(evaluation)).scores == evaluation.scores
    for page in [evaluation.to_html(), evaluation.to_html(title="A"), evaluation._repr_html_()]:
        assert isinstance(page, str) and page


def test_evaluate_takes_many_forms_of_pages(tmp_path):
    truths, observed = ["a barn", "a cow"], ["a bam", "a cow"]
    assert nt.evaluate(truths, observed, keep_text=False).wer == 0.25
    assert nt.evaluate(pd.Series(truths), pd.Series(observed)).wer == 0.25
    assert nt.evaluate([["a", "barn"]], [["a", "bam"]]).wer == 0.5
    named = nt.evaluate(dict(zip("xy", truths)), dict(zip("xy", observed)))
    assert [(page["name"], page["wer"]) for page in named.pages] == [("x", 0.5), ("y", 0)]
    for name, truth, text in zip("xy", truths, observed):
        write(tmp_path / f"truth/{name}.gt.txt", truth)
        write(tmp_path / f"ocr/{name}.txt", text)
    assert nt.evaluate(tmp_path / "truth", tmp_path / "ocr").wer == 0.25
    files = [tmp_path / "ocr/x.txt", tmp_path / "ocr/missing.txt"]
    assert nt.evaluate(tmp_path / "truth/x.gt.txt", files[0]).wer == 0.5
    assert nt.evaluate(truths, files, skip_bad_files=True).wer == 0.5


def test_documents_of_tokens_and_tags():
    truth = nt.Document(sentences=[[("old", "ADJ"), ("barn", "NOUN")]])
    observed = pickle.loads(pickle.dumps(nt.Document([[("old", "ADJ"), ("bam", "VERB")]])))
    evaluation = nt.evaluate(truth, observed)
    assert_has(evaluation.scores["tags"], dict(truth=2, observed=2, correct=1, f1=0.5))
    assert fields(evaluation.confusions("tags"), "truth observed count") == [("NOUN", "VERB", 1)]
    assert nt.evaluate(nt.Document([["old", ("barn", None)]]), "old bam").wer == 0.5
    other = DOCUMENTS["conllu"].replace("NN", "NNS")
    for xpos, correct in [(False, 2), (True, 1)]:
        evaluation = nt.evaluate(DOCUMENTS["conllu"], other, format="conllu", xpos=xpos)
        assert evaluation.scores["tags"]["correct"] == correct


@pytest.mark.parametrize(
    "truth, observed, options, errors, length",
    [
        ("old  barn", "old barn", dict(like="jiwer"), 1, 9),
        ("\ufb01n", "fin", dict(like="dinglehopper"), 0, 3),
        ("q\u0301", "q", dict(unit="char"), 1, 2),
        ("q\u0301", "q", dict(unit="grapheme"), 1, 1),
        ("\xe9", "e\u0301", dict(form="nfc", unit="char"), 0, 1),
        ("\xe9", "e\u0301", dict(form="nfd", unit="char"), 0, 2),
        ("\xe9", "e\u0301", dict(form="unchanged", unit="char"), 2, 1),
        ("\ufb01n", "fin", dict(form="nfkc"), 0, 3),
        (" a  b", "a b", dict(white_space="collapse"), 0, 3),
        (" a  b", "a b", dict(white_space="trim"), 1, 4),
        (" a  b", "a b", dict(white_space="remove"), 0, 2),
        (" a  b", "a b", dict(white_space="keep"), 2, 5),
        ("Barn", "barn", dict(ignore_case=True), 0, 4),
        ("barn.", "barn", dict(ignore_punctuation=True), 0, 4),
        ("\u017fo", "so", dict(equivalences={"\u017f": "s"}), 0, 2),
        ("har-\nbour", "harbour", dict(dehyphenate=True), 0, 7),
        ("a_X", "a", dict(truth_format="tagged"), 0, 1),
        ("old bam", DOCUMENTS["alto"], dict(observed_format="alto"), 0, 7),
        ("old bam", DOCUMENTS["page"], dict(observed_format="page", level="word"), 0, 7),
    ],
)
def test_the_options_of_evaluate(truth, observed, options, errors, length):
    characters = nt.evaluate(truth, observed, **options).scores["characters"]
    assert_has(characters, dict(errors=errors, truth=length))


@pytest.mark.parametrize("name", DOCUMENTS)
def test_read_text_reads_every_format(name, tmp_path):
    path = write(tmp_path / "document", DOCUMENTS[name])
    assert nt.read_text(path=path, format=name).strip() == "old bam"
    if name not in ["sentences", "tagged"]:
        assert nt.read_text(str(path)).strip() == "old bam"


def test_the_options_of_read_text(tmp_path):
    path = write(tmp_path / "page.xml", DOCUMENTS["page"])
    for level in ["region", "line", "word"]:
        assert nt.read_text(path, level=level) == "old bam"
    path = write(tmp_path / "a.txt", "the har-\nbour")
    assert nt.read_text(path, dehyphenate=True).split() == ["the", "harbour"]
    path.write_bytes(b"caf\xe9")
    assert nt.read_text(path, encoding="windows-1252") == "café"
    assert nt.evaluate("café", path, encoding="windows-1252").cer == 0
    assert nt.read_text(write(path, "café"), encoding="auto") == "café"

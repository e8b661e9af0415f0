"""The second release's new Python calls. This file is never edited; see compatibility/README.md."""

# A later lint or style must not force an edit.
# ruff: noqa
# fmt: off

import dataclasses
import math
import pickle
from pathlib import Path

import noisy_text as nt
import numpy as np
import pandas as pd
import polars as pl
import pytest
from pytest import approx

STORED = Path(__file__).parents[4] / "compatibility/tests/v0_2/stored"
PAIRS = [tuple(row.split("\t")) for row in (STORED / "pairs.tsv").read_text().splitlines()]
TRUTH = "The old farmer walked through the little garden.\nHer mother turned to the shore."
OBSERVED = "The old farmer walked through tbe little garden.\nHer mother tumed to the shore."
TRUTHS = ["the mill burned", "nobody was hurt"]
OLD = ["the mill turned", "nobody hurt"]
CHAIN = {("B", "8"): 0.25, ("8", ""): 0.25}
REGISTER = {"name": ["Ann Horner", "Bob Stern", None], "town": ["Leeds", "York", "Hull"]}
SCANNED = {"name": ["BOB STERN", "Ann Homer"], "page": [7, 9]}

# Warnings are not frozen, and these inputs are small enough to cause many.
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.fixture(scope="module")
def model():
    return nt.Model.load(STORED / "pairs.model")


def fields(items, names):
    """Returns only the named attributes, since a later release may add others."""
    return [tuple(getattr(item, name) for name in names.split()) for item in items]


def field_names(kind):
    return {field.name for field in dataclasses.fields(kind)}


def copied(value):
    return pickle.loads(pickle.dumps(value))


def write(folder, name, text):
    path = folder / name
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(text.encode())
    return path


def test_the_new_names_are_exported():
    classes = "Alternative Change Comparison Corrector Difference HeldOut NoisyText Page Quality"
    others = "Segment Spelling cer compare cpdist join pairs similarity wer"
    assert {*classes.split(), *others.split()} <= set(nt.__all__)


# Correction


def test_a_corrector_corrects_one_text_or_many(model):
    corrector = nt.Corrector(model=model)
    assert (model.kind, corrector.model.kind) == ("corrector", "corrector")
    assert corrector.correct(OBSERVED) == TRUTH
    assert corrector.correct(text=[OBSERVED, TRUTH], threads=1) == [TRUTH, TRUTH]
    assert corrector.correct(pd.Series([OBSERVED])) == [TRUTH]


def test_changes_have_string_indices(model):
    corrector = nt.Corrector(model)
    changes = corrector.changes(OBSERVED)
    names = "line start end observed corrected"
    assert fields(changes, names) == [(1, 30, 33, "tbe", "the"), (2, 60, 65, "tumed", "turned")]
    assert all(isinstance(change, nt.Change) for change in changes)
    assert all(corrector.min_confidence < change.confidence <= 1 for change in changes)
    assert all(isinstance(change.alternatives, tuple) for change in changes)
    assert {*names.split(), "confidence", "alternatives"} <= set(pd.DataFrame(changes).columns)
    assert list(map(len, corrector.changes(text=[OBSERVED, TRUTH], threads=1))) == [2, 0]
    last = corrector.changes(OBSERVED.replace("old", "öld"))[-1]
    assert (last.start, last.end) == (60, 65)


def test_a_change_may_have_alternatives(model):
    text = "Tbe otber children turned to the shore after dinner.\n"
    change = nt.Corrector(model).changes(text)[0]
    assert change.corrected == "The" and {"text", "confidence"} <= field_names(nt.Alternative)
    for alternative in change.alternatives:
        assert alternative.text != "The" and 0 <= alternative.confidence <= 1


def test_a_corrector_can_change_less_and_be_pickled(model):
    unchanging = copied(nt.Corrector(model, min_confidence=1))
    assert (unchanging.min_confidence, unchanging.correct(OBSERVED)) == (1, OBSERVED)
    keeping = copied(nt.Corrector(model, keep=["TUMED"]))
    assert keeping.correct(OBSERVED) == OBSERVED.replace("tbe", "the")


def test_the_page_of_changes(model):
    corrector = nt.Corrector(model)
    assert "farmer" in corrector.to_html(OBSERVED)
    assert "farmer" in corrector.to_html(text=[TRUTH, OBSERVED], threads=1)
    assert "first-page" in corrector.to_html({"first-page": OBSERVED})


def test_quality(model):
    corrector = nt.Corrector(model)
    quality = corrector.quality(OBSERVED)
    assert isinstance(quality, nt.Quality) and quality.characters == 78
    assert quality.cer == approx(quality.errors / 78)
    clean, empty = corrector.quality(text=[TRUTH, ""], threads=1)
    assert clean.cer < quality.cer and empty.cer is None
    lines = corrector.line_qualities(text=OBSERVED, threads=1)
    assert [line.characters for line in lines] == [48, 30]
    assert {"characters", "errors", "cer"} <= set(pd.DataFrame(lines).columns)


def test_stored_correctors(model):
    no_truth = nt.Corrector(nt.Model.load(STORED / "no-truth.model"))
    assert no_truth.correct(TRUTH.replace("the little", "tbe little")) == TRUTH
    unchanging = nt.Corrector(nt.Model.load(STORED / "nothing-learned.model"))
    assert unchanging.correct(OBSERVED) == OBSERVED
    assert nt.distance("the", "tbe", model=model) == approx(2.58187301664855)


def test_a_corrector_is_trained_on_pairs(tmp_path):
    model = nt.train(PAIRS, text="They left the shore in the rain.", words=["lantern"])
    held_out = model.held_out
    assert isinstance(held_out, nt.HeldOut) and (model.kind, model.noisy) == ("corrector", None)
    assert held_out.errors_after < held_out.errors_before < held_out.characters
    assert held_out.right_words_broken < held_out.right_words
    assert held_out.changes_to_truth < held_out.words
    assert held_out.errors_removed == approx(1 - held_out.errors_after / held_out.errors_before)
    model.save(tmp_path / "ocr.model")
    for same in [model, copied(model), nt.Model.load(tmp_path / "ocr.model")]:
        assert nt.Corrector(same).correct(OBSERVED) == TRUTH


def test_a_corrector_needs_no_clean_text():
    model = nt.train(pairs=PAIRS, kind="corrector", threads=1)
    assert nt.Corrector(model).correct(OBSERVED) == TRUTH


def test_a_corrector_is_trained_with_no_truth(tmp_path):
    (tmp_path / "latin1.txt").write_bytes(b"The caf\xe9 owner had seen the shore.")
    model = nt.train(
        noisy=[STORED / "noisy.txt", tmp_path, tmp_path / "missing.txt", TRUTH],
        text=STORED / "clean.txt",
        seed=7,
        encoding="windows-1252",
        skip_bad_files=True,
    )
    assert nt.Corrector(model).correct(TRUTH.replace("the little", "tbe little")) == TRUTH
    noisy = model.noisy
    assert isinstance(noisy, nt.NoisyText) and (noisy.outcome, model.held_out) == ("learned", None)
    assert 0 < noisy.errors_found < noisy.characters_used <= noisy.characters
    assert noisy.passes > 0 and 0.5 < noisy.known_word_share <= 1
    assert isinstance(noisy.spellings, tuple)
    assert {"truth", "observed"} <= field_names(nt.Spelling)


def test_pairs_are_read_from_folders_and_transcripts(tmp_path):
    write(tmp_path, "truth/a.gt.txt", "the old harbour")
    write(tmp_path, "ocr/a.txt", "tbe old har-\nbour")
    found = nt.pairs(truth=tmp_path / "truth", observed=tmp_path / "ocr", dehyphenate=True)
    assert found == [("the old harbour", "tbe old harbour")]
    truth = write(tmp_path, "ref.trn", "the mill burned (u1)\nnobody was hurt (u2)\n")
    observed = write(tmp_path, "old.trn", "nobody hurt (u2)\nthe mill turned (u1)\n")
    assert nt.pairs(truth, observed) == list(zip(TRUTHS, OLD, strict=True))


# Layout and search


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("page.hocr", "hocr"),
        ("page.alto.xml", "alto"),
        ("page.page.xml", "page"),
        ("page.abbyy.xml", "abbyy"),
        ("page.tsv", "tesseract-tsv"),
    ],
)
def test_a_page_has_segments(name, kind):
    page = nt.Page(str(STORED / name))
    assert (page.path, page.format, page.text) == (STORED / name, kind, "Her motber turned")
    assert nt.read_text(STORED / name, format=kind) == page.text
    word = page.segments[1]
    assert isinstance(word, nt.Segment) and word.confidence == approx(0.5)
    names = "text level start end page box"
    assert fields([word], names) == [("motber", "word", 4, 10, 1, (40, 10, 100, 30))]
    assert b"40" in page.path.read_bytes()[word.source_start : word.source_end]
    columns = {*names.split(), "confidence", "source_start", "source_end"}
    assert columns <= set(pd.DataFrame(page.segments).columns)


@pytest.mark.parametrize("name", ["page.hocr", "page.alto.xml", "page.page.xml"])
def test_a_page_is_written_back(name, tmp_path):
    page = nt.Page(path=STORED / name, encoding="utf-8")
    for path in [tmp_path / name, tmp_path / f"{name}.gz"]:
        page.write(path=path, text="Her mother turned")
        written = nt.Page(path)
        assert (written.format, written.text) == (page.format, "Her mother turned")
        assert fields(written.segments, "box") == fields(page.segments, "box")
    assert path.read_bytes().startswith(b"\x1f\x8b")


def test_hits_have_their_context_page_and_boxes():
    finder, page = nt.Finder(["mother"]), nt.Page(STORED / "page.hocr")
    names = "text context page boxes"
    assert fields(finder.find(page), names) == [("motber", page.text, 1, ((40, 10, 100, 30),))]
    assert fields(finder.find(page.text), names) == [("motber", page.text, None, ())]
    assert fields(finder.bag(page), "word count") == [("mother", 1)]


def test_the_page_of_hits(tmp_path):
    finder, path = nt.Finder(["mother"]), STORED / "page.hocr"
    assert "turned" in finder.to_html(path)
    assert "turned" in finder.to_html(paths=[path], images=tmp_path, threads=1, format="hocr")


@pytest.mark.parametrize(
    ("kind", "contents"),
    [
        ("kaldi", "u1 the mill\n"),
        ("trn", "the mill (u1)\n"),
        ("ctm", "u1 1 0.5 0.2 mill\nu1 1 0.1 0.2 the\n"),
        ("srt", "1\n00:00:00,000 --> 00:00:01,000\nthe <i>mill</i>\n"),
        ("vtt", "WEBVTT\n\n00:00.000 --> 00:01.000\n<v Ann>the mill\n"),
    ],
)
def test_transcripts_are_read(kind, contents, tmp_path):
    assert nt.read_text(write(tmp_path, f"a.{kind}", contents), format=kind) == "the mill"


# Distances, similarities and joins


def test_similarity():
    assert nt.similarity("Smith", "Smyth") == approx(0.8)
    assert nt.similarity(truth="Smith", observed="Smyth", min_similarity=0.8) == approx(0.8)
    assert nt.similarity("Smith", "Smyth", min_similarity=0.9) is None
    assert nt.similarity("Martha", "Marhta", metric="jaro") == approx(17 / 18)
    assert nt.similarity("Martha", "Marhta", metric="jaro_winkler") == approx(173 / 180)
    assert nt.similarity("Smith John", "John Smyth", metric="token_sort") == approx(0.9)
    assert nt.similarity("Smith John", "Dr John Smith", metric="token_set") == 1
    assert nt.distance("Martha", "Marhta", metric="jaro") == approx(1 / 18)


def test_the_new_scoring_options():
    assert nt.distance("SMITH", "Smyth", ignore_case=True) == 1
    assert nt.distance(" Smith ", "Smyth", processor=str.strip) == 1
    assert nt.distance("Smith", "Smyth", normalized=True) == approx(0.2)
    assert nt.distance("Barn", "arn", costs=CHAIN, closed=True) == approx(0.5)
    assert nt.distance("aaa", "bbb", costs={("a", "b"): 0.1}, max_cost=0.3) == approx(0.3)
    assert fields(nt.align("A", "a", processor=str.lower), "kind") == [("match",)]
    finder = nt.Finder(["Barn"], costs=CHAIN, closed=True, max_cost=0.5)
    assert fields(finder.find("arn"), "text cost") == [("arn", approx(0.5))]


def test_matrices_of_similarities():
    names = ["Smith", "Smooth"]
    assert nt.cdist(names, ["Smyth"], similarity=True)[:, 0] == approx([0.8, 2 / 3])
    assert nt.cdist(names, ["Smyth"], min_similarity=0.7)[:, 0] == approx([0.8, 0])


def test_cpdist():
    truths, observed = ["Smith", "Jones"], ["Smyth", "Janus"]
    costs = nt.cpdist(truths=truths, observed=observed, dtype="uint8", threads=1)
    assert (costs.tolist(), costs.dtype) == ([1, 2], np.uint8)
    assert nt.cpdist(truths, observed, max_cost=1).tolist() == [1, math.inf]
    assert nt.cpdist(truths, observed, similarity=True) == approx([0.8, 0.6])
    assert nt.cpdist(truths, observed, min_similarity=0.7) == approx([0.8, 0])
    assert nt.cpdist(truths, observed, metric="indel").tolist() == [2, 4]
    assert nt.cpdist(pd.Series(truths, index=["a", "b"]), observed).to_dict() == {"a": 1, "b": 2}


def test_a_dictionary_gives_similarities_and_labels():
    entries = pd.Series(["Jones", "Smith", None], index=["a", "b", "c"])
    matches = nt.Dictionary(entries, similarity=True).match(pd.Series(["Smyth"], index=["q"]))
    names = "entry label query_label similarity cost"
    assert fields(matches, names) == [("Smith", "b", "q", approx(0.8), approx(0.2))]
    assert set(names.split()) <= set(pd.DataFrame(matches).columns)

    dictionary = nt.Dictionary(pl.Series(["Jones", "Smith"]))
    assert fields(dictionary.match(["Smyth", "Brown"], min_similarity=0.8), "entry") == [("Smith",)]
    assert dictionary.nearest("Smyth", min_similarity=0.8).similarity == approx(0.8)
    assert dictionary.nearest("Smyth", min_similarity=0.9) is None
    assert fields([dictionary.nearest("Smyth")], names) == [("Smith", None, None, None, 1)]


def test_pandas_tables_are_joined():
    register, scanned = pd.DataFrame(REGISTER, index=["a", "b", "c"]), pd.DataFrame(SCANNED)
    joined = nt.join(register, scanned, on="name", max_cost=2, ignore_case=True)
    columns = ["left_index", "name_left", "town", "right_index", "name_right", "page", "cost"]
    assert list(joined.columns)[: len(columns)] == columns
    assert joined[columns].values.tolist() == [
        ["a", "Ann Horner", "Leeds", 1, "Ann Homer", 9, 2],
        ["b", "Bob Stern", "York", 0, "BOB STERN", 7, 0],
    ]
    other = scanned.rename(columns={"name": "person"})
    joined = nt.join(
        left=register, right=other, on="name", right_on="person", min_similarity=0.8, threads=1
    )
    assert joined[["person", "similarity"]].values.tolist() == [["Ann Homer", approx(0.8)]]
    best = nt.join(register.name, scanned.name, top=1, similarity=True, ignore_case=True)
    assert best.left_index.tolist() == ["b", "a"] and best.similarity.tolist() == approx([1, 0.8])


def test_polars_tables_are_joined():
    joined = nt.join(pl.DataFrame(REGISTER), pl.DataFrame(SCANNED), on="name", max_cost=2)
    columns = ["left_index", "name_left", "right_index", "name_right", "cost"]
    assert joined.select(columns).rows() == [(0, "Ann Horner", 1, "Ann Homer", 2)]


def test_lists_are_joined_and_one_table_gives_its_near_duplicates():
    names = "entry index query query_index cost"
    assert fields(nt.join(["Smith", "Jones"], ["Jonas"]), names) == [("Jones", 1, "Jonas", 0, 1)]
    people = pd.DataFrame({"first": ["Ann", "Bob", "Ann"], "last": ["Smith", "Smith", "Smyth"]})
    duplicates = nt.join(people, on=["first", "last"])
    assert duplicates[["left_index", "right_index", "cost"]].values.tolist() == [[0, 2, 1]]


def test_a_join_takes_a_model():
    known = {"truth": ["Turner", "Barnes", "Holmes"], "observed": ["Tumer", "Bames", "Holmes"]}
    model = nt.train(pl.concat([pl.DataFrame(known)] * 20))
    register, scanned = ["Holmer", "Horner"], ["Homer"]
    assert nt.join(register, scanned, top=1)[0].entry == "Holmer"
    assert nt.join(register, scanned, top=1, model=model)[0].entry == "Horner"


# Error rates and comparisons


def test_wer_and_cer(tmp_path):
    assert nt.wer("the old barn", "the old bam") == approx(1 / 3)
    assert nt.wer(truth=TRUTHS, observed=OLD, threads=1) == approx(2 / 6)
    assert nt.cer(truth=TRUTHS, observed=OLD, threads=1) == approx(5 / 30)
    assert nt.wer(pd.Series(TRUTHS), pl.Series(OLD)) == approx(2 / 6)
    assert nt.wer({"a": "one", "b": "two"}, {"b": "two", "a": "won"}) == 0.5
    assert nt.wer("", "um") is None
    truth = write(tmp_path, "ref.trn", "the mill burned (u1)\nnobody was hurt (u2)\n")
    observed = write(tmp_path, "text", "u2 nobody hurt\nu1 the mill turned\n")
    assert nt.wer(truth, observed, truth_format="trn", observed_format="kaldi") == approx(2 / 6)


def test_the_new_counting_options():
    assert nt.wer("the mill", "The Mill", processor=str.lower) == 0
    assert nt.cer("the mill", "The Mill", ignore_case=True) == 0
    assert (
        nt.wer("a grey drum", "um a gray drum", word_equivalences={"um": "", "gray": "grey"}) == 0
    )
    for rule, rate in [("space", 1 / 3), ("unicode", 1 / 4), ("mixed", 1 / 4)]:
        assert nt.evaluate("我用 Rust 写", "我有 Rust 写", split_words=rule).wer == approx(rate)


def test_an_evaluation_of_utterances():
    evaluation = nt.evaluate("\n".join(TRUTHS), "\n".join(OLD), lines=True)
    words = evaluation.scores["words"]
    assert (words["substitutions"], words["deletions"], words["insertions"]) == (1, 1, 0)
    assert [evaluation.scores["utterances"][name] for name in ["truth", "errors"]] == [2, 2]
    assert evaluation.scores["upper_bounds"] is False
    columns = ["words.substitutions", "words.deletions", "words.insertions", "characters.deletions"]
    assert pd.DataFrame(evaluation.pages)[columns].values.tolist() == [[1, 0, 0, 0], [0, 1, 0, 4]]
    assert "turned" in evaluation.aligned_lines()

    rates = nt.evaluate(TRUTHS, OLD, rates_only=True)
    assert rates.wer == approx(2 / 6) and "tokens" not in rates.scores


def test_totals_by_group():
    ids = ["ann_1", "bob_1"]
    evaluation = nt.evaluate(dict(zip(ids, TRUTHS, strict=True)), dict(zip(ids, OLD, strict=True)))
    columns = ["name", "cer", "wer", "words.errors", "characters.truth", "utterances.truth"]
    for groups in ["speaker", ["ann", "bob"], {"bob_1": "bob", "ann_1": "ann"}]:
        assert pd.DataFrame(evaluation.totals_by(groups=groups))[columns].values.tolist() == [
            ["ann", approx(1 / 15), approx(1 / 3), 1, 15, 1],
            ["bob", approx(4 / 15), approx(1 / 3), 1, 15, 1],
        ]


def test_systems_are_compared():
    comparison = nt.compare(TRUTHS * 10, {"old": OLD * 10, "new": TRUTHS * 10})
    assert isinstance(comparison, nt.Comparison) and isinstance(comparison.notes, list)
    assert fields(copied(comparison).differences, "a b figure difference") == [
        ("old", "new", "cer", approx(5 / 30)),
        ("old", "new", "wer", approx(1 / 3)),
    ]
    wer = comparison.differences[1]
    assert isinstance(wer, nt.Difference) and wer.p < 0.05
    assert wer.interval == approx((1 / 3, 1 / 3))
    assert (comparison.systems["old"].wer, comparison.systems["new"].wer) == (approx(1 / 3), 0)
    assert {"systems", "differences", "largest_differences"} <= comparison.scores.keys()
    assert "Two recognisers" in comparison.to_html(title="Two recognisers")
    assert "nobody" in comparison.to_html() and "nobody" in comparison._repr_html_()


def test_a_comparison_takes_groups_and_options():
    upper, by = [text.upper() for text in TRUTHS], ["ann", "bob"]
    options = {"keep_text": False, "threads": 1, "ignore_case": True, "rates_only": True}
    systems = {"old": nt.evaluate(TRUTHS, OLD), "new": nt.evaluate(TRUTHS, TRUTHS)}
    for comparison in [
        nt.compare(TRUTHS, OLD, upper, by=by, **options),
        nt.Comparison(systems=systems, by=by, threads=1),
    ]:
        assert comparison.differences[1].difference == approx(1 / 3)
        assert [group["name"] for group in comparison.scores["systems"][0]["groups"]] == by
    one_page = nt.compare(TRUTHS[0], OLD[0], TRUTHS[0])
    assert fields(one_page.differences, "interval p") == [(None, None)] * 2

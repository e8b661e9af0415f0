"""The Dask calls of release 0.1.0. This file is never edited; see compatibility/README.md."""

# A later lint or style must not force an edit.
# ruff: noqa
# fmt: off

import noisy_text as nt
import noisy_text.dask as ntd
import pytest
from dask import bag
from distributed import Client
from pytest import approx

PAIRS = [("corn", "com"), ("turn", "turn"), ("bad", "bad")] * 10
TRUTHS, OBSERVED = ["a barn", "a cow"], ["a bam", "a cow"]


@pytest.fixture(scope="module")
def client():
    with Client(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as client:
        yield client


def texts(found):
    return [[occurrence.text for occurrence in document] for document in found.compute()]


def test_the_example_of_the_manual(client):
    model = ntd.train(client, [("corn", "com"), ("turn", "turn")] * 50)
    found = ntd.find(client, nt.Finder(["barn"], model=model), ["a bam", "a cow"]).compute()
    assert [len(occurrences) for occurrences in found] == [1, 0]
    assert ntd.evaluate(client, ["a barn", "a cow"], ["a bam", "a cow"]).wer == 0.25
    assert {"evaluate", "find", "train"} <= set(ntd.__all__)


@pytest.mark.parametrize("kind", ["dvhmm", "conditional"])
def test_train_gives_the_model_of_one_machine(client, kind):
    options, passes = dict(kind=kind, unit="char", smoothing=0.5, max_passes=2), []
    model = ntd.train(
        client=client,
        pairs=bag.from_sequence(PAIRS, npartitions=3),
        on_pass=lambda number, log_likelihood: passes.append(number),
        **options,
    )
    assert (model.kind, passes[:2]) == (kind, [1, 2])
    expected = nt.distance("barn", "bam", model=nt.train(PAIRS, **options))
    assert nt.distance("barn", "bam", model=model) == approx(expected)


def test_find_takes_bags_and_files(client, tmp_path):
    finder, documents = nt.Finder(["harbour"]), bag.from_sequence(["a harbonr", "a cow"])
    found = ntd.find(client=client, finder=finder, documents=documents)
    assert isinstance(found, bag.Bag) and texts(found) == [["harbonr"], []]
    path = tmp_path / "a.txt"
    path.write_bytes(b"caf\xe9 har-\nbour")
    options = dict(format="text", level=None, encoding="windows-1252", dehyphenate=True)
    assert texts(ntd.find(client, finder, [path], **options)) == [["harbour"]]


def test_evaluate_takes_lists_bags_and_folders(client, tmp_path):
    upper = [text.upper() for text in OBSERVED]
    evaluation = ntd.evaluate(
        client=client, truth=TRUTHS, observed=upper, keep_text=True, ignore_case=True
    )
    assert isinstance(evaluation, nt.Evaluation) and evaluation.wer == 0.25
    assert ntd.evaluate(client, bag.from_sequence(list(zip(TRUTHS, OBSERVED)))).wer == 0.25
    named = ntd.evaluate(client, bag.from_sequence(list(zip("xy", TRUTHS, OBSERVED))))
    assert [(page["name"], page["wer"]) for page in named.pages] == [("x", 0.5), ("y", 0)]
    for folder, pages in [("truth", TRUTHS), ("ocr", OBSERVED)]:
        (tmp_path / folder).mkdir()
        for name, text in zip("xy", pages):
            (tmp_path / folder / f"{name}.txt").write_text(text)
    assert ntd.evaluate(client, tmp_path / "truth", tmp_path / "ocr").wer == 0.25

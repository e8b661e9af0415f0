"""The second release's new Dask calls. This file is never edited; see compatibility/README.md."""

# A later lint or style must not force an edit.
# ruff: noqa
# fmt: off

from pathlib import Path

import dask.dataframe as dd
import noisy_text as nt
import noisy_text.dask as ntd
import pandas as pd
import pytest
from dask import bag
from distributed import Client
from pytest import approx

STORED = Path(__file__).parents[4] / "compatibility/tests/v0_2/stored"
TRUTH = "The old farmer walked through the little garden."
OBSERVED = "The old farmer walked through tbe little garden."

# Warnings are not frozen, and these inputs are small enough to cause many.
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.fixture(scope="module")
def client():
    options = {"n_workers": 1, "threads_per_worker": 2, "dashboard_address": None}
    with Client(processes=False, protocol="tcp://", host="127.0.0.1", **options) as client:
        yield client


@pytest.fixture(scope="module")
def model():
    return nt.Model.load(STORED / "pairs.model")


def test_the_new_names_are_exported():
    assert {"correct", "join", "quality"} <= set(ntd.__all__)


def test_correct_takes_bags_and_files(client, model):
    documents = bag.from_sequence([OBSERVED, TRUTH])
    corrected = ntd.correct(client=client, corrector=nt.Corrector(model), documents=documents)
    assert isinstance(corrected, bag.Bag) and corrected.compute() == [TRUTH, TRUTH]
    pages = ntd.correct(client, model, [STORED / "page.hocr"], format="hocr")
    assert pages.compute() == ["Her mother turned"]


def test_quality_is_that_of_one_machine(client, model):
    corrector = nt.Corrector(model)
    [quality] = ntd.quality(client=client, corrector=corrector, documents=[OBSERVED]).compute()
    assert isinstance(quality, nt.Quality) and quality.cer == approx(
        corrector.quality(OBSERVED).cer
    )
    [page] = ntd.quality(client, model, [STORED / "page.hocr"], format="hocr").compute()
    assert page.characters == 17


def test_find_gives_the_boxes_of_a_file(client):
    [[hit]] = ntd.find(client, nt.Finder(["mother"]), [STORED / "page.hocr"]).compute()
    assert (hit.page, hit.boxes) == (1, ((40, 10, 100, 30),))


def test_join_takes_tables_and_lists(client):
    left = pd.DataFrame({"name": ["Ann Horner", "Bob Stern"]})
    right = dd.from_pandas(pd.DataFrame({"person": ["Bob Stem", "Eve"]}), npartitions=2)
    joined = ntd.join(
        client=client, left=left, right=right, on="name", right_on="person", max_cost=2
    )
    assert joined[["name", "person", "cost"]].values.tolist() == [["Bob Stern", "Bob Stem", 2]]
    [match] = ntd.join(client, ["Smith", "Jones", "Smyth"])
    assert (match.index, match.query_index, match.cost) == (0, 2, 1)


def test_a_dask_data_frame_is_evaluated_and_trained_on(client):
    pairs = pd.DataFrame({"truth": ["a barn", "a cow"], "observed": ["a bam", "a cow"]})
    frame = dd.from_pandas(pairs, npartitions=2)
    assert ntd.evaluate(client, frame, rates_only=True).wer == 0.25
    options = {"kind": "conditional", "max_passes": 1}
    expected = nt.distance("barn", "bam", model=nt.train(pairs, **options))
    assert nt.distance("barn", "bam", model=ntd.train(client, frame, **options)) == approx(expected)


def test_a_corrector_is_trained_with_no_truth(client, tmp_path):
    model = ntd.train(
        client,
        noisy=bag.from_sequence([STORED / "noisy.txt", tmp_path / "missing.txt"]),
        text=STORED / "clean.txt",
        words=["lantern"],
        seed=7,
        encoding="utf-8",
        skip_bad_files=True,
    )
    assert model.noisy.outcome == "learned"
    assert nt.Corrector(model).correct(OBSERVED) == TRUTH

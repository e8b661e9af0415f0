import multiprocessing
import os
import pickle
import signal
import threading
from pathlib import Path

import noisy_text as nt
import pandas as pd
import pytest

CRATES = Path(__file__).parents[2]
PAIRS = [("hello", "he11o"), ("old", "o1d"), ("hand", "hand"), ("lend", "1end")] * 9


@pytest.mark.parametrize("kind", ["dvhmm", "dvhmm4", "dvhmm6", "conditional", "joint"])
def test_a_model_is_trained_saved_and_used(kind, tmp_path):
    passes = []
    model = nt.train(PAIRS, kind=kind, on_pass=lambda *arguments: passes.append(arguments))
    assert passes[0][0] == 1
    assert passes[-1][1] > passes[0][1]
    model.save(tmp_path / "m")
    assert nt.Model.load(tmp_path / "m") == pickle.loads(pickle.dumps(model)) == model
    assert nt.Model.from_json(model.to_json()).kind == kind
    assert pd.DataFrame(model.errors(1)).loc[0, ["truth", "observed"]].tolist() == ["l", "1"]
    assert nt.Dictionary(["head", "held"], model=model).nearest("he1d").entry == "held"
    assert "1" in model.sample("hello old\nlend", seed=1)

    halves = [pickle.loads(pickle.dumps(model.counts(part))) for part in (PAIRS[:5], PAIRS[5:])]
    assert (halves[0] + halves[1]).log_likelihood == pytest.approx(
        model.counts(PAIRS).log_likelihood
    )


def test_frames_tokens_weights_and_frequencies():
    frame = pd.DataFrame(PAIRS, columns=["truth", "observed"])
    model = nt.train(frame[["observed", "truth"]])
    assert model == nt.train(PAIRS)
    weighted = nt.train([("a", "b", 50)])
    assert nt.train({("a", "b"): 50}) == weighted
    assert nt.train(pd.DataFrame({"weight": [50], "truth": ["a"], "observed": ["b"]})) == weighted
    assert nt.Dictionary({"head": 1e15, "held": 1}, model=model).nearest("he1d").entry == "head"
    with pytest.warns(UserWarning, match="pair 1 because its weight is 0"):
        words = nt.train([(["to", "be"], ["to", "he"], 9), (["x"], ["y"], 0)])
    assert nt.distance(["be"], ["he"], model=words) < nt.distance(["be"], ["to"], model=words)


def test_the_model_files_stored_with_the_rust_tests_load():
    files = list(CRATES.glob("*/tests/stored/*.model"))
    assert {nt.Model.load(file).kind for file in files} >= {"dvhmm", "conditional", "joint"}


def test_a_long_call_lets_other_threads_run_and_stops_on_ctrl_c():
    model, texts = nt.train(PAIRS), ["hello old hand " * 9] * 3000
    # A shell starts a background job with SIGINT ignored, and Python then installs no handler.
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        nt.cdist(texts, texts, model=model)
    signal.signal(signal.SIGINT, inherited)
    assert nt.cdist(["a"], ["b"]).tolist() == [[1]]


@pytest.mark.filterwarnings("ignore:.*fork")
def test_it_works_after_a_fork():
    words = ["a", "bb"] * 50
    expected = nt.cdist(words, words).tolist()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(nt.cdist, [words, words]).get(60).tolist() == expected


def test_a_text_that_is_too_long_is_reported_with_its_index():
    model, long = nt.train([("corn", "com")]), "a" * 20_001
    with pytest.raises(ValueError, match=r"entry 1 \(from 0\): a text of 20001"):
        nt.Dictionary(["corn", long], model=model)
    with pytest.raises(ValueError, match=r"query 5000 \(from 0\)"):
        nt.cdist(["corn"], ["com"] * 5000 + [long], model=model)


def test_sampling_keeps_line_ends():
    model = nt.train([("first", "tirs")] * 3)
    noisy = model.sample("first\r\n" * 200)
    assert noisy.count("\r\n") == 200
    assert noisy.replace("\r", "") == model.sample("first\n" * 200)


def test_a_finder_normalises_its_costs_to_nfc():
    finder = nt.Finder(["caf\xe9"], costs={("e\u0301", "e"): 0.125}, max_cost=0.5)
    assert [(hit.text, hit.cost) for hit in finder.find("a cafe")] == [("cafe", 0.125)]

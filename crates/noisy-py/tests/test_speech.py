import pickle
import random
import subprocess
import sys
from pathlib import Path

import jiwer
import noisy_text as nt
import numpy as np
import pandas as pd
import pytest

TRUTHS = ["the mill burned", "nobody was hurt"]
OBSERVED = ["the mill turned", ""]


def random_lines(count, error_rate, seed):
    """Return lines of words, the same for every seed but for their errors."""
    words, errors = random.Random(0), random.Random(seed)
    lines = [
        words.choices(["a", "mill", "burned", "I", "été"], k=words.randrange(2, 12))
        for _ in range(count)
    ]

    def misheard(word):
        return errors.choice(["xx", "the the"]) if errors.random() < error_rate else word

    return [" ".join(map(misheard, line)) for line in lines]


def test_the_rates_alone_are_those_of_evaluate_and_of_jiwer():
    truths, observed = random_lines(200, 0, 0), random_lines(200, 0.2, 1)
    evaluation = nt.evaluate(truths, observed)
    assert nt.wer(truths, observed) == evaluation.wer == jiwer.wer(truths, observed)
    assert nt.cer(pd.Series(truths), np.array(observed)) == evaluation.cer
    assert evaluation.cer == jiwer.cer(truths, observed)
    assert nt.wer("a b", "A c", ignore_case=True) == 0.5
    assert nt.wer({"x": "a b", "y": "c"}, {"y": "c", "x": "a"}) == 1 / 3
    assert nt.wer("", "a") is None and nt.cer([], []) is None
    with pytest.raises(ValueError, match="2 truths and 1"):
        nt.wer(TRUTHS, ["a"])
    with pytest.raises(TypeError, match="page 1 is None"):
        nt.wer(TRUTHS, ["a", None])
    with pytest.warns(UserWarning, match='split_words="mixed"'):
        nt.wer("我们明天去讨论预算", "我们今天去讨论预算")


def test_any_function_normalises(tmp_path):
    def normalize(text):
        return text.replace("turned", "burned")

    assert nt.wer(TRUTHS, OBSERVED, processor=normalize) == 0.5
    (tmp_path / "ref.text").write_text("u1 the mill burned\nu2 it fell\n")
    (tmp_path / "hyp.trn").write_text("it fell (u2)\nthe mill turned (u1)\n")
    files = tmp_path / "ref.text", tmp_path / "hyp.trn"
    assert [page["name"] for page in nt.evaluate(*files).pages] == ["u1", "u2"]
    assert (nt.wer(*files), nt.evaluate(*files, processor=normalize).wer) == (0.2, 0)
    assert nt.wer(*files, word_equivalences={"turned": "burned"}) == 0
    with pytest.raises(TypeError, match="processor returned"):
        nt.wer("a", "b", processor=str.split)


@pytest.mark.filterwarnings("ignore:.*one character")
def test_files_like_jiwer_agree_with_its_command(tmp_path):
    files = [tmp_path / "ref.txt", tmp_path / "hyp.txt"]
    files[0].write_text("I\n\n" + "\n".join(random_lines(30, 0, 0)))
    files[1].write_text(" \n".join(random_lines(30, 0.3, 1)) + "\n\n")
    command = [sys.executable, "-m", "jiwer.cli", "-r", files[0], "-h", files[1]]
    for rate, flags in [(nt.wer, []), (nt.cer, ["--cer"])]:
        expected = float(subprocess.check_output(command + flags))
        assert rate(*files, like="jiwer") == expected
    assert nt.evaluate(*files, like="jiwer").cer == expected


def test_counts_groups_and_aligned_lines():
    evaluation = pickle.loads(pickle.dumps(nt.evaluate(TRUTHS, OBSERVED)))
    words = evaluation.scores["words"]
    assert (words["substitutions"], words["deletions"], words["insertions"]) == (1, 3, 0)
    assert evaluation.scores["utterances"]["rate"] == 1
    assert [page["empty"] for page in evaluation.pages] == [None, "observed"]
    groups = evaluation.totals_by(["bob", "ann"])
    assert [(group["name"], group["wer"]) for group in groups] == [("ann", 1), ("bob", 1 / 3)]
    assert evaluation.totals_by({0: "bob", 1: "ann"}) == groups
    assert "REF: nobody was hurt\nHYP: ****** *** ****\n" in evaluation.aligned_lines()
    rates = nt.evaluate("\n".join(TRUTHS), "the mill turned\n\n", lines=True, rates_only=True)
    assert rates.scores["words"] == words and "tokens" not in rates.scores


def test_series_in_different_orders_give_a_warning():
    truths = pd.Series(TRUTHS)
    for function in (nt.evaluate, nt.wer):
        with pytest.warns(UserWarning, match="different orders"):
            function(truths, truths[::-1])


def assert_agrees_with_numpy(comparison):
    a, b = (pd.DataFrame(system.pages) for system in comparison.systems.values())
    rng = np.random.default_rng(1)
    for row, level in zip(comparison.differences, ["characters", "words"], strict=True):
        gaps = (a[f"{level}.errors"] - b[f"{level}.errors"]).to_numpy()
        lengths = a[f"{level}.truth"].to_numpy()
        draws = (rng.integers(len(a), size=len(a)) for _ in range(10_000))
        resampled = np.array([gaps[draw].sum() / lengths[draw].sum() for draw in draws])
        assert row.difference == pytest.approx(gaps.sum() / lengths.sum())
        interval = np.percentile(resampled, [2.5, 97.5])
        assert row.interval == pytest.approx(interval, abs=0.15 * resampled.std())
        p = 2 * min((resampled <= 0).mean(), (resampled >= 0).mean())
        assert row.p == pytest.approx(p, abs=0.001 + 0.08 * p**0.5)


def test_a_comparison_agrees_with_an_independent_bootstrap():
    truths = random_lines(300, 0, 0)
    systems = {"old": random_lines(300, 0.22, 1), "new": random_lines(300, 0.2, 2)}
    comparison = pickle.loads(pickle.dumps(nt.compare(truths, systems)))
    assert_agrees_with_numpy(comparison)
    assert "differ most" in comparison.to_html() and "old - new" in repr(comparison)
    same = nt.compare(iter(truths), systems["old"], systems["old"]).differences[1]
    assert same == nt.Difference("0", "1", "wer", 0, (0, 0), 1)
    with pytest.raises(ValueError, match="at least two"):
        nt.compare(truths, truths)


SPEECH = Path(__file__).parents[4] / "shared/data/speech"


@pytest.mark.skipif(not SPEECH.is_dir(), reason="needs the earnings calls in ../shared/data")
def test_the_comparison_of_earnings_calls_agrees_with_an_independent_bootstrap():
    files = [SPEECH / f"{name}.text" for name in ["reference", "microsoft", "speechmatics"]]
    assert_agrees_with_numpy(nt.compare(*files, rates_only=True))


def test_groups_in_a_series_follow_their_labels():
    for labels in (["u1", "u2"], [1, 0]):
        evaluation = nt.evaluate(pd.Series(["a", "b"], labels), pd.Series(["x", "b"], labels))
        speakers = pd.Series(["ann", "bob"], labels)
        for groups in (speakers, speakers[::-1]):
            assert [row["wer"] for row in evaluation.totals_by(groups)] == [1, 0]
    by_name = nt.evaluate({"u1": "a", "u2": "b"}, {"u1": "x", "u2": "b"})
    assert by_name.totals_by(pd.Series({"u2": "bob", "u1": "ann"}))[0]["wer"] == 1
    with pytest.raises(TypeError, match="no order"):
        nt.wer({"a", "b"}, ["a", "b"])
    with pytest.warns(UserWarning, match="pathlib"):
        nt.wer(Path(__file__), __file__)


def test_speakers_group_totals_and_comparisons():
    truths = {f"s{index % 2}_{index}": "hello there" for index in range(8)}
    observed = {name: "hello" if name < "s1" else text for name, text in truths.items()}
    assert [row["wer"] for row in nt.evaluate(truths, observed).totals_by("speaker")] == [0.5, 0]
    with pytest.warns(UserWarning, match="2 groups are too few"):
        comparison = nt.compare(truths, {"a": observed, "b": truths}, by="speaker")
    assert comparison.differences[1].interval == (0, 0.5)


def test_lines_with_ids_give_a_warning():
    lines = ["utt1 hello there\n", "utt2 good night\n"]
    with pytest.warns(UserWarning, match="utterance ids"):
        nt.wer(lines, lines[::-1])

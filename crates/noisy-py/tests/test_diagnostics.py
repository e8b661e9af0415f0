"""Errors and warnings name keyword arguments, and keep the user's own text as it is."""

import json
import pickle

import noisy_text as nt
import pytest


def test_a_hint_names_only_the_keywords_of_its_call(tmp_path):
    rtf = tmp_path / "a.rtf"
    rtf.write_text(r"{\rtf1 a}")
    with pytest.raises(ValueError, match='or pass format="text" to read it'):
        nt.read_text(rtf)
    with pytest.raises(ValueError, match=r"PAGE or hOCR$"):
        nt.train(noisy="a", text=rtf)
    with pytest.raises(ValueError, match=r"check format=$"):
        nt.evaluate("<a/>", "<a/>", format="alto")


def test_text_that_looks_like_a_flag_is_quoted_unchanged():
    with pytest.raises(ValueError, match='"see --format x" does not end with an id'):
        nt.evaluate("see --format x", "a (u1)", format="trn")


def test_a_failure_to_write_is_an_os_error(tmp_path):
    with pytest.raises(FileNotFoundError, match="gone"):
        nt.train([("corn", "com")]).save(tmp_path / "gone" / "model")


def test_warnings_survive_pickling_and_those_of_earlier_releases_open():
    with pytest.warns(UserWarning, match="left out"):
        evaluation = nt.evaluate("a (u1)", "a (u1)\nb (u2)", format="trn")
    assert pickle.loads(pickle.dumps(evaluation)).notes == evaluation.notes
    state = json.loads(evaluation.__getstate__()) | {"notes": ["a.txt: plain text"]}
    evaluation.__setstate__(json.dumps(state))
    assert evaluation.notes == ["a.txt: plain text"]

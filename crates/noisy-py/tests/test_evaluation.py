import pickle
import re
from pathlib import Path

import noisy_text as nt
import pandas as pd
import pytest

ROOT = Path(__file__).parents[3]


def test_pages_add_up_and_pickle():
    frame = pd.DataFrame({"truth": ["the barn", "<b>"], "observed": ["the bam", "<b>"]})
    found = pickle.loads(pickle.dumps(nt.evaluate(frame.truth, frame.observed)))
    assert (found.cer, found.wer) == (2 / 11, 1 / 3)
    assert pd.DataFrame(found.pages).cer.tolist() == [0.25, 0]
    assert found.confusions() == [nt.Confusion("rn", "m", 1)]
    assert (nt.evaluate("the barn", "the bam") + nt.evaluate("<b>", "<b>")).scores == found.scores
    assert "Side by side" in found._repr_html_()
    assert repr(nt.evaluate("", "a")) == "<Evaluation CER undefined, WER undefined>"


def test_documents_and_options():
    truth, observed = (nt.Document([[("A", "DT"), ("cat", tag)]]) for tag in ("NN", "VB"))
    assert nt.evaluate(truth, observed).scores["tags"]["f1"] == 0.5
    assert nt.evaluate([["a", "cat"]], [["a", "cot"]]).wer == 0.5
    assert nt.evaluate("Vv", "w", ignore_case=True, equivalences={"Vv": "W"}).cer == 0


def test_files_and_folders():
    assert nt.read_text(ROOT / "examples/alto/page1.xml").startswith("A harbour begins")
    found = nt.evaluate(ROOT / "examples/truth", ROOT / "examples/alto")
    assert (found.scores["characters"]["errors"], found.pages[3]["name"]) == (895, "page4")


def test_like_jiwer_agrees_with_jiwer_on_scanned_lines():
    data = ROOT.parent / "shared/data/old-books"
    if not data.is_dir():
        pytest.skip("reads ../shared/data")
    import jiwer

    rows = [
        row.split("\t")
        for file in data.glob("*-test.tsv")
        for row in file.read_text().split("\n")
        if row
    ]
    truths, observed = (list(side) for side in zip(*rows, strict=True))
    found = nt.evaluate(truths, observed, like="jiwer", keep_text=False)
    assert (found.cer, found.wer) == (jiwer.cer(truths, observed), jiwer.wer(truths, observed))


def test_the_examples_in_the_docs_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pages = [
        "README.md",
        "docs/python.md",
        "docs/layout.md",
        "docs/correction.md",
        "docs/no-truth.md",
        "docs/from-jiwer.md",
        "docs/from-rapidfuzz.md",
    ]
    text = "".join((ROOT / page).read_text() for page in pages)
    blocks = re.findall(r"```python\n(.*?)```", text, re.DOTALL)
    assert len(blocks) >= 2
    for block in blocks:
        exec(block, {"__name__": "__main__"})


def test_mappings_reading_options_and_bad_files(tmp_path):
    assert nt.evaluate({"a": "cat", "b": "x"}, {"b": "x", "a": "cot"}).cer == 0.25
    assert nt.evaluate("har-\nbour", "harbour", dehyphenate=True).wer == 0
    assert nt.evaluate("a_X", "a_Y", format="tagged").scores["tags"]["f1"] == 0
    with pytest.warns(UserWarning, match="left out"):
        found = nt.evaluate(["a", "b"], [tmp_path / "lost", "b"], skip_bad_files=True)
    assert (found.cer, len(found.notes)) == (0, 1)


def test_error_messages_name_keyword_arguments_instead_of_flags(tmp_path):
    (tmp_path / "old.txt").write_bytes("Größe der ".encode() + "Straße".encode("cp1252"))
    with pytest.raises(ValueError, match='pass encoding="'):
        nt.read_text(tmp_path / "old.txt")


def test_files_that_are_left_out_are_listed_in_the_notes_and_the_report(tmp_path):
    for name in ["a.gt.txt", "a.txt", "b.gt.txt", "b.txt", "b.hocr", "lone.gt.txt"]:
        (tmp_path / name).write_text("one")
    with pytest.raises(ValueError, match="share a name"):
        nt.evaluate(tmp_path, tmp_path)
    with pytest.warns(UserWarning):
        found = nt.evaluate(tmp_path, tmp_path, skip_bad_files=True)
    assert len(found.pages) == 1 and len(found.notes) == 2
    assert (
        "lone.gt.txt: this file has no partner" in found.to_html() and "b.hocr" in found.to_html()
    )


def test_each_side_may_have_its_own_format():
    conllu = "1\tRun\trun\tVERB\tVB\t_\t0\troot\t_\t_\n"
    formats = {"truth_format": "conllu", "observed_format": "tagged"}
    for xpos in (False, True):
        assert nt.evaluate(conllu, "Run_VB", xpos=xpos, **formats).scores["tags"]["correct"] == xpos

import pickle

import noisy_text as nt
import noisy_text.dask as ntd
import pytest
from distributed import Client

TRUTH = "the ships left the harbour when the tide turned, and the men went home"
PAIRS = [(TRUTH, TRUTH.replace("th", "tb", line % 4)) for line in range(200)]


@pytest.fixture(scope="module")
def model():
    return nt.train(PAIRS, text="They left the shore.", words=["lantern"])


def test_text_implies_a_corrector_which_reports_its_figures(model):
    assert model.kind == "corrector"
    assert model.held_out.errors_before == 300
    assert model.held_out.errors_after < 30


def test_changes_have_string_offsets_and_make_the_correction(model):
    corrector = nt.Corrector(model)
    text = "☃ men left\n  tbe harbour"
    [change] = corrector.changes(text)
    assert (change.line, change.start, change.observed, change.corrected) == (2, 13, "tbe", "the")
    assert corrector.correct(text) == text.replace("tbe", "the")
    assert corrector.correct(["", text]) == ["", text.replace("tbe", "the")]
    assert [len(changes) for changes in corrector.changes([text, ""])] == [1, 0]


def test_options_survive_pickling_and_the_model_survives_saving(model, tmp_path):
    model.save(tmp_path / "model")
    assert nt.Model.load(tmp_path / "model") == model
    for options in [{"min_confidence": 1}, {"keep": ["tbe"]}]:
        corrector = pickle.loads(pickle.dumps(nt.Corrector(model, **options)))
        assert corrector.correct("left tbe harbour") == "left tbe harbour"


def test_clean_text_comes_from_strings_files_and_folders(model, tmp_path):
    (tmp_path / "clean.txt").write_text("They left the shore.")
    assert nt.train(PAIRS, text=tmp_path, words=["lantern"]) == model
    with pytest.raises(ValueError, match=r"pathlib\.Path"):
        nt.train(PAIRS, text=str(tmp_path))


def test_a_corrector_serves_as_an_error_model(model):
    assert (model.errors()[0].truth, model.errors()[0].observed) == ("h", "b")
    assert nt.Dictionary(["toe", "the"], model=model).nearest("tbe").entry == "the"


def test_mistakes_get_advice(model):
    with pytest.raises(ValueError, match="kind corrector"):
        nt.Corrector(nt.train(PAIRS[:5]))
    with pytest.raises(ValueError, match="Give more pairs"):
        nt.train(PAIRS[:3], kind="corrector")
    with pytest.raises(ValueError, match="only a corrector"):
        nt.train(PAIRS, kind="dvhmm", text="clean")
    with pytest.raises(TypeError, match="item 1 of text"):
        nt.Corrector(model).correct(["tbe", None])


def test_a_cluster_corrects_each_document_as_one_machine_does(model, tmp_path):
    corrector = nt.Corrector(model)
    texts = [observed for _, observed in PAIRS[:9]]
    (tmp_path / "page.txt").write_text(texts[1])
    options = {"host": "127.0.0.1", "dashboard_address": None}
    with Client(n_workers=1, threads_per_worker=2, **options) as client:
        corrected = ntd.correct(client, corrector, [*texts, tmp_path / "page.txt"]).compute()
    assert corrected == [corrector.correct(text) for text in [*texts, texts[1]]]


def test_the_page_of_changes_names_its_texts(model):
    html = nt.Corrector(model).to_html({"log <1>": "left tbe harbour"})
    assert "log &lt;1&gt;" in html
    assert "tbe" in html


def test_blank_clean_text_and_an_empty_word_list_are_refused():
    for options, message in [({"text": " "}, "text is blank"), ({"words": []}, "list is empty")]:
        with pytest.raises(ValueError, match=message):
            nt.train(PAIRS, **options)


def test_a_bad_noisy_file_is_skipped_on_request(tmp_path):
    (tmp_path / "good.txt").write_text("tbe ships left")
    (tmp_path / "bad.xml").write_text("<alto><TextLine>")
    with pytest.raises(ValueError, match=r"bad\.xml"):
        nt.train(PAIRS, noisy=tmp_path, text=TRUTH)
    with pytest.warns(UserWarning) as warned:
        model = nt.train(PAIRS, noisy=tmp_path, text=TRUTH, skip_bad_files=True)
    assert "bad.xml" in str(warned[0].message)
    assert model.held_out.errors_removed > 0.5


def test_pairs_are_read_from_folders_and_a_file_is_not_taken_for_text(model, tmp_path):
    for name, text in [("truth/a.gt.txt", "the men"), ("ocr/a.txt", "tbe men")]:
        (tmp_path / name).parent.mkdir()
        (tmp_path / name).write_text(text)
    assert nt.pairs(tmp_path / "truth", tmp_path / "ocr") == [("the men", "tbe men")]
    with pytest.raises(TypeError, match="read_text"):
        nt.Corrector(model).correct(tmp_path / "ocr/a.txt")
    with pytest.warns(UserWarning, match="not as a path"):
        nt.Corrector(model).quality(str(tmp_path / "ocr/a.txt"))

import random

import noisy_text as nt
import noisy_text.dask as ntd
import pytest
from dask import bag
from distributed import Client

PHRASES = "the ships|left the harbour|when the tide|turned north|and the men|went home|that night"


def page(seed, error_rate=0.0, phrases=60):
    rng = random.Random(seed)
    choices = PHRASES.split("|")
    text = " ".join(f"{rng.choice(choices)} {rng.randrange(100)}" for _ in range(phrases))
    return "".join("b" if c == "h" and rng.random() < error_rate else c for c in text)


CLEAN = page(0, phrases=20_000)
PAGES = [page(seed, 0.1) for seed in range(1, 7)]


@pytest.fixture(scope="module")
def model():
    return nt.train(noisy=PAGES, text=CLEAN)


def test_the_errors_are_learned_from_noisy_text_alone(model):
    assert (model.kind, model.held_out, model.noisy.outcome) == ("corrector", None, "learned")
    assert (model.errors()[0].truth, model.errors()[0].observed) == ("h", "b")
    assert nt.Corrector(model).correct("and tbe men 7 went bome") == "and the men 7 went home"


def test_quality_ranks_texts_and_lines(model):
    corrector = nt.Corrector(model)
    clean, noisy, empty = corrector.quality([page(9), page(9, 0.3), " \n"])
    assert clean.cer < 0.01 < noisy.cer
    assert empty == nt.Quality(0, 0.0, None)
    lines = corrector.line_qualities("the ships\n\nq;x~ zz,w")
    assert [line.characters for line in lines] == [9, 0, 9]
    assert lines[0].cer < 0.3 < lines[2].cer


def test_another_language_gets_a_warning_and_changes_nothing():
    backwards = PAGES[0][::-1]
    with pytest.warns(UserWarning, match="another language"):
        model = nt.train(noisy=backwards, text=CLEAN)
    assert nt.Corrector(model).correct(backwards) == backwards


def test_mistakes_get_advice():
    with pytest.raises(TypeError, match="give pairs, or noisy and text"):
        nt.train(text=CLEAN)
    with pytest.raises(ValueError, match="needs clean text"):
        nt.train(noisy=PAGES)
    with pytest.raises(ValueError, match="only a corrector"):
        nt.train(noisy=PAGES, text=CLEAN, kind="dvhmm")


def test_a_cluster_gives_the_results_of_one_machine(model, tmp_path):
    for number, text in enumerate(PAGES):
        (tmp_path / f"{number}.txt").write_text(text)
    with Client(
        n_workers=1, threads_per_worker=2, host="127.0.0.1", dashboard_address=None
    ) as client:
        for noisy in [tmp_path, bag.from_sequence(PAGES, npartitions=3)]:
            on_cluster = ntd.train(client, noisy=noisy, text=CLEAN)
            assert (on_cluster, on_cluster.noisy) == (model, model.noisy)
        assert ntd.quality(client, model, PAGES).compute() == nt.Corrector(model).quality(PAGES)

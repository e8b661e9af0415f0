import json
import os
import pickle
import signal
from pathlib import Path

import noisy_text as nt
import noisy_text.dask as ntd
import pandas as pd
import pytest
from dask import bag, dataframe
from distributed import Client, LocalCluster

EXAMPLES = Path(__file__).parents[3] / "examples"
TRUTHS = [file.read_text() for file in sorted(EXAMPLES.glob("truth/*"))]
FILES = sorted(EXAMPLES.glob("alto/*"))
WORDS = " ".join(TRUTHS).split()
PAIRS = [(word, word.replace("rn", "m").replace("e", "c", at % 2)) for at, word in enumerate(WORDS)]


@pytest.fixture(scope="module")
def client():
    with (
        LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
        ) as cluster,
        Client(cluster) as client,
    ):
        yield client


def leaves(value):
    """Flatten parsed JSON to a list of its scalar values."""
    if isinstance(value, dict | list):
        return [
            leaf
            for item in (value.values() if isinstance(value, dict) else value)
            for leaf in leaves(item)
        ]
    return [value]


def assert_same_model(found, expected):
    found, expected = (leaves(json.loads(model.to_json())) for model in (found, expected))
    assert found == [
        pytest.approx(leaf, rel=1e-9) if isinstance(leaf, float) else leaf for leaf in expected
    ]


def kill_first_worker(marker):
    """Return an identity function that kills the first of this test's workers to call it."""

    def step(item):
        try:
            marker.touch(exist_ok=False)
        except FileExistsError:
            return item
        os.kill(os.getpid(), signal.SIGKILL)

    return step


@pytest.mark.parametrize("kind", ["dvhmm", "dvhmm6", "conditional", "joint"])
def test_training_gives_the_same_model_as_on_one_machine(client, kind):
    assert_same_model(
        ntd.train(client, PAIRS, kind=kind, max_passes=6), nt.train(PAIRS, kind=kind, max_passes=6)
    )


def test_training_survives_a_killed_worker(client):
    client.wait_for_workers(2)
    before = set(client.run(os.getpid).values())

    def kill(number, _):
        if number == 2:
            os.kill(min(before), signal.SIGKILL)

    assert_same_model(
        ntd.train(client, bag.from_sequence(PAIRS, npartitions=11), on_pass=kill), nt.train(PAIRS)
    )
    client.wait_for_workers(2)
    assert set(client.run(os.getpid).values()) != before


def test_search_and_evaluation_survive_a_killed_worker(client, tmp_path):
    finder = nt.Finder([word for word in WORDS if len(word) > 7])
    expected = [finder.find(nt.read_text(file)) for file in FILES]
    assert ntd.find(client, finder, FILES).compute() == expected
    files = bag.from_sequence(FILES).map(kill_first_worker(tmp_path / "a"))
    assert ntd.find(client, finder, files).compute() == expected

    expected = nt.evaluate(TRUTHS, FILES)
    assert ntd.evaluate(client, TRUTHS, FILES).pages == expected.pages
    found = ntd.evaluate(
        client,
        bag.from_sequence(zip(TRUTHS, FILES, strict=True)).map(kill_first_worker(tmp_path / "b")),
    )
    assert (found.scores, found.confusions()) == (expected.scores, expected.confusions())
    assert len(list(tmp_path.iterdir())) == 2


def test_the_traffic_of_a_pass_does_not_grow_with_the_corpus(client, monkeypatch):
    def bytes_of_a_pass(copies):
        tasks, submit = [], client.submit

        def spy(function, *arguments, **options):
            tasks.append((len(pickle.dumps(arguments)), submit(function, *arguments, **options)))
            return tasks[-1][1]

        with monkeypatch.context() as patch:
            patch.setattr(client, "submit", spy)
            ntd.train(client, bag.from_sequence(PAIRS[:400] * copies, npartitions=2), max_passes=1)
        return sum(sent + len(pickle.dumps(future.result())) for sent, future in tasks)

    small, large = bytes_of_a_pass(50), bytes_of_a_pass(500)
    assert large < 1.05 * small


def test_bad_input_raises_as_it_does_on_one_machine(client):
    with pytest.raises(TypeError, match="a side of pair"):
        ntd.train(client, [("a", 1)])
    with pytest.raises(ValueError, match="nothing to learn"):
        ntd.train(client, [])


def test_an_error_numbers_its_pair_as_one_machine_does(client):
    for bad, error in [(("a", 1), TypeError), (("a", "b", -1), ValueError), ("ab", TypeError)]:
        pairs = [*PAIRS[:37], bad, *PAIRS[:9], bad]
        with pytest.raises(error, match="pair 37"):
            ntd.train(client, bag.from_sequence(pairs, npartitions=6))
    pages = bag.from_sequence([("a", "b")] * 7 + [("a", None)], npartitions=4)
    with pytest.raises(TypeError, match="page 7 is None"):
        ntd.evaluate(client, pages)


def test_training_on_tokens_survives_an_empty_partition(client):
    pairs = [(["the", "barn"], ["the", "bam"]), (["a", "barn"], ["a", "barn"])] * 6
    numbered = bag.from_sequence(enumerate([None] * 4 + pairs), npartitions=4)
    model = ntd.train(client, numbered.pluck(1).filter(bool), max_passes=2)
    assert model.unit == "word"
    assert model.errors(1)[0].count == pytest.approx(
        nt.train(pairs, max_passes=2).errors(1)[0].count
    )


def test_a_bag_computes_on_its_client_and_brings_back_warnings(client, tmp_path):
    (tmp_path / "a.txt").write_bytes("un café au barn".encode("cp1252"))
    options = dict(n_workers=1, processes=False, protocol="inproc", dashboard_address="127.0.0.1:0")
    with Client(**options):  # This one becomes the default.
        found = ntd.find(client, nt.Finder(["barn"]), [tmp_path / "a.txt", "a barn"])
        with pytest.warns(UserWarning, match="windows-1252"):
            assert found.flatten().count().compute() == 2
        on_texts = ntd.find(client, nt.Finder(["barn"]), ["a", "b"])
        processes = on_texts.map(lambda _: os.getpid())
        assert os.getpid() not in [
            *processes.compute(),
            *processes.take(1),
            processes.max().compute(),
        ]


def test_a_column_is_searched_and_a_data_frame_is_refused(client):
    frame = dataframe.from_pandas(pd.DataFrame({"barn": ["a barn", None, "x"]}), npartitions=2)
    finder = nt.Finder(["barn"])
    assert ntd.find(client, finder, frame["barn"]).map(len).compute() == [1, 0, 0]
    with pytest.raises(TypeError, match="choose a column"):
        ntd.find(client, finder, frame)
    pairs = dataframe.from_pandas(pd.DataFrame(PAIRS[:40], columns=["truth", "observed"]), 3)
    assert ntd.evaluate(client, pairs).wer == nt.wer(*map(list, zip(*PAIRS[:40], strict=True)))
    assert ntd.train(client, pairs, max_passes=1).errors(1)[0].truth == "e"


def test_a_join_equals_that_of_one_machine(client):
    left, right = (pd.DataFrame({"word": side}) for side in zip(*PAIRS[:200], strict=True))
    found = ntd.join(client, left, right, on="word", max_cost=1, processor=str.lower)
    assert found.equals(nt.join(left, right, on="word", max_cost=1, processor=str.lower))
    found = ntd.join(client, dataframe.from_pandas(right, npartitions=3), on="word", top=2)
    assert found.to_numpy().tolist() == nt.join(right, on="word", top=2).to_numpy().tolist()
    assert ntd.join(client, ["a"], []) == []

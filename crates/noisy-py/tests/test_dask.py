import json
import os
import pickle
import signal
from pathlib import Path

import noisy_text as nt
import noisy_text.dask as ntd
import pytest
from dask import bag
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
        ntd.train(client, [("a", None)])
    with pytest.raises(ValueError, match="nothing to learn"):
        ntd.train(client, [])

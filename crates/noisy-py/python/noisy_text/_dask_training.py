"""Training on a Dask cluster."""

from collections.abc import Iterable
from functools import partial, reduce
from itertools import accumulate, chain
from operator import add
from typing import Any

from dask import bag
from dask.delayed import delayed
from distributed import Client

from noisy_text._corrector_training import Sampler, Texts, list_texts
from noisy_text._dask_graphs import gather, in_order, partitions, reduce_tree
from noisy_text._documents import emit_notes
from noisy_text._inputs import check_non_negative, pair_rows
from noisy_text._model import Counts, Model, Pairs, Shard, Unit, default_unit
from noisy_text._native import NoisySample, Note
from noisy_text._training import Kind, OnPass, Trainer
from noisy_text._training import train as train_locally

# The passages of a sample of noisy text, the number of characters read, and the warnings.
Sample = tuple[list[str], int, list[Note]]


def _describe_pairs(pairs: list[Any]) -> tuple[int, str | None]:
    """Return a partition's number of pairs, and the unit that it suggests."""
    return len(pairs), default_unit(pairs)


def _describe_shard(shard: Shard) -> tuple[list[str], list[int]]:
    """Return a shard's alphabet, and the numbers of its pairs that have a missing value."""
    return shard.corpus.symbols(), shard.incomplete


def _sum_counts(*counts: Counts) -> Counts:
    return reduce(add, counts)


def _sample_partition(texts: Iterable[Any], sampler: Sampler) -> Sample:
    notes: list[Note] = []
    return *sampler.sample(list(texts), notes).to_part(), notes


def _merge_samples(seed: int, *samples: Sample) -> Sample:
    merged = NoisySample(seed)
    for passages, characters, _ in samples:
        merged.add_part(passages, characters)
    return *merged.to_part(), [note for *_, notes in samples for note in notes]


def _sample(client: Client, noisy: Texts | bag.Bag, sampler: Sampler) -> NoisySample:
    """Return the sample that one machine would take of ``noisy``."""
    check_non_negative("seed", sampler.seed)
    notes: list[Note] = []
    texts = noisy if hasattr(noisy, "to_delayed") else list_texts(noisy, "noisy", notes)
    parts = [
        delayed(_sample_partition)(part, sampler) for part in partitions(client, texts, "noisy")
    ]
    merge = partial(delayed(_merge_samples), sampler.seed)
    merged: Any = client.compute(reduce_tree(merge, parts)).result() if parts else ([], 0, [])
    passages, characters, read_notes = merged
    emit_notes(notes + read_notes)
    sample = NoisySample(sampler.seed)
    sample.add_part(passages, characters)
    return sample


def train(
    client: Client,
    pairs: Pairs | bag.Bag | None = None,
    *,
    kind: Kind | None = None,
    text: Texts | None = None,
    words: Iterable[str] | None = None,
    noisy: Texts | bag.Bag | None = None,
    seed: int = 0,
    encoding: str | None = None,
    skip_bad_files: bool = False,
    unit: Unit | None = None,
    smoothing: float | None = None,
    max_passes: int | None = None,
    on_pass: OnPass | None = None,
) -> Model:
    """Run ``noisy_text.train`` on a cluster. The model is the same, up to rounding.

    With ``noisy``, the workers read and sample that collection, which may be a bag of strings or
    paths. The sample is small, so the corrector is then trained on this machine.
    """
    if noisy is not None:
        sample: Any = _sample(client, noisy, Sampler(seed, encoding, skip_bad_files))
        return train_locally(
            gather(client, pairs),
            kind=kind,
            text=text,
            words=words,
            noisy=sample,
            seed=seed,
            encoding=encoding,
            unit=unit,
            smoothing=smoothing,
            max_passes=max_passes,
            on_pass=on_pass,
        )
    if pairs is None:
        raise TypeError("there is nothing to learn the errors from: give pairs, or noisy and text")
    if kind == "corrector" or text is not None or words is not None:
        raise ValueError("a corrector is trained on pairs on one machine: call noisy_text.train")
    trainer = Trainer(kind or "dvhmm", smoothing, max_passes, 1)
    trainer.native()  # Invalid options should fail before any work is submitted.
    parts = (
        pairs.to_delayed()
        if hasattr(pairs, "to_delayed")
        else partitions(client, pair_rows(pairs), "pairs")
    )
    rows = client.compute([delayed(pair_rows)(part) for part in parts])
    descriptions = in_order(client.map(_describe_pairs, rows))
    *offsets, total = accumulate((size for size, _ in descriptions), initial=0)
    if total == 0:
        raise ValueError("there is nothing to learn from: no pair was given")
    corpus_unit = unit or next((suggested for _, suggested in descriptions if suggested), "char")
    shards = client.map(Shard, rows, [corpus_unit] * len(rows), offsets)
    del rows  # The workers may now free them.
    alphabets, incomplete = zip(*in_order(client.map(_describe_shard, shards)), strict=True)

    def e_step(model: Model) -> Counts:
        parts = [
            client.submit(trainer.expected_counts, model, shard, offset, total, pure=False)
            for shard, offset in zip(shards, offsets, strict=True)
        ]
        counts: Counts = reduce_tree(
            partial(client.submit, _sum_counts, pure=False), parts
        ).result()
        return counts

    symbols = list(dict.fromkeys(symbol for alphabet in alphabets for symbol in alphabet))
    return trainer.train(symbols, corpus_unit, total, e_step, on_pass, list(chain(*incomplete)))

"""Training, correction, rating, search and evaluation on your own ``dask.distributed`` cluster.

Each task uses one thread. Partitions stay on the workers, and if a worker is lost, its partitions
are recomputed from the input.
"""

import os
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial, reduce
from itertools import accumulate
from operator import add
from typing import Any, Unpack

try:
    from dask import bag
    from dask.delayed import delayed
    from distributed import Client
except ImportError as error:
    raise ImportError("noisy_text.dask needs the extra: install 'noisy-text[dask]'") from error

from noisy_text import Corrector, Counts, Evaluation, Finder, Model, Reading, _page, read_text
from noisy_text._corrector_training import Texts, list_texts, sample_noisy
from noisy_text._documents import emit_notes
from noisy_text._evaluation import Options, concatenate, emit_warnings, evaluate_pages, from_notes
from noisy_text._inputs import as_list, check_options, pair_rows
from noisy_text._model import Pairs, Shard, Unit
from noisy_text._pairs import Page, pair_pages
from noisy_text._training import Kind, OnPass, Trainer
from noisy_text._training import train as train_locally

__all__ = ["correct", "evaluate", "find", "quality", "train"]

# The number of partial counts that one task adds up, in the tree that sums them.
_FAN_IN = 8


def _partitions(client: Client, items: Any, name: str) -> list[Any]:
    """Return the partitions of a Dask collection, or split a list into four for each thread."""
    if hasattr(items, "to_delayed"):
        return list(items.to_delayed())
    items = pair_rows(items) if name == "pairs" else as_list(items, name)
    size = -(-len(items) // (4 * max(1, sum(client.nthreads().values())))) or 1
    return [
        delayed(items[index : index + size], traverse=False) for index in range(0, len(items), size)
    ]


def _describe_shard(shard: Shard) -> tuple[int, str | None, list[str]]:
    """Return a shard's number of pairs, its unit and its alphabet."""
    return len(shard.rows), shard.unit, shard.corpus.symbols()


def _sum_counts(*counts: Counts) -> Counts:
    return reduce(add, counts)


def _sample_partition(texts: Iterable[Any], seed: int) -> tuple[list[str], int, list[str]]:
    """Return the chunks of a partition's sample, its number of characters, and its warnings."""
    notes: list[str] = []
    sample = sample_noisy(list(texts), seed, notes)
    return sample.chunks(), sample.characters(), notes


def _merge_samples(
    seed: int, *samples: tuple[list[str], int, list[str]]
) -> tuple[list[str], int, list[str]]:
    chunks, _, _ = _sample_partition((chunk for sample in samples for chunk in sample[0]), seed)
    notes = [note for sample in samples for note in sample[2]]
    return chunks, sum(sample[1] for sample in samples), notes


def _sample(client: Client, noisy: Texts | bag.Bag, seed: int) -> tuple[list[str], int]:
    """Return the sample that one machine would take of ``noisy``, and the number of characters."""
    notes: list[str] = []
    texts = noisy if isinstance(noisy, bag.Bag) else list_texts(noisy, "noisy", notes)
    parts = [delayed(_sample_partition)(part, seed) for part in _partitions(client, texts, "noisy")]
    while len(parts) > 1:
        parts = [
            delayed(_merge_samples)(seed, *parts[index : index + _FAN_IN])
            for index in range(0, len(parts), _FAN_IN)
        ]
    chunks, characters, read_notes = client.compute(parts[0]).result() if parts else ([], 0, [])
    emit_notes(notes + read_notes)
    return chunks, characters


def train(
    client: Client,
    pairs: Pairs | bag.Bag | None = None,
    *,
    kind: Kind | None = None,
    text: Texts | None = None,
    words: Iterable[str] | None = None,
    noisy: Texts | bag.Bag | None = None,
    seed: int = 0,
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
        chunks, characters = _sample(client, noisy, seed)
        model = train_locally(
            client.compute(pairs).result() if isinstance(pairs, bag.Bag) else pairs,
            kind=kind,
            text=text,
            words=words,
            noisy=chunks,
            seed=seed,
            unit=unit,
            smoothing=smoothing,
            max_passes=max_passes,
            on_pass=on_pass,
        )
        model.noisy = model.noisy and replace(model.noisy, characters=characters)
        return model
    if pairs is None:
        raise TypeError("there is nothing to learn the errors from: give pairs, or noisy and text")
    if kind == "corrector" or text is not None or words is not None:
        raise ValueError("a corrector is trained on pairs on one machine: call noisy_text.train")
    trainer = Trainer(kind or "dvhmm", smoothing, max_passes, 1)
    trainer.native()  # Invalid options should fail before any work is submitted.
    shards = client.compute(
        [delayed(Shard)(part, unit) for part in _partitions(client, pairs, "pairs")]
    )
    descriptions = client.gather(client.map(_describe_shard, shards))
    *offsets, total = accumulate((size for size, _, _ in descriptions), initial=0)
    if total == 0:
        raise ValueError("there is nothing to learn from: no pair was given")

    def e_step(model: Model) -> Counts:
        parts = [
            client.submit(trainer.expected_counts, model, shard, offset, total, pure=False)
            for shard, offset in zip(shards, offsets, strict=True)
        ]
        # The order of summation is fixed, so that rounding does not depend on the scheduling.
        while len(parts) > 1:
            parts = [
                client.submit(_sum_counts, *parts[index : index + _FAN_IN], pure=False)
                for index in range(0, len(parts), _FAN_IN)
            ]
        counts: Counts = parts[0].result()
        return counts

    symbols = list(dict.fromkeys(symbol for _, _, alphabet in descriptions for symbol in alphabet))
    corpus_unit = next(shard_unit for _, shard_unit, _ in descriptions if shard_unit)
    return trainer.train(symbols, corpus_unit, total, e_step, on_pass)


def _apply_to_partition(
    documents: Iterable[Any], method: Callable[..., Any], read: Callable[..., Any]
) -> list[Any]:
    texts = (read(item) if isinstance(item, os.PathLike) else item for item in documents)
    return [method(text, threads=1) for text in texts]


def _apply(
    client: Client,
    method: Callable[..., Any],
    documents: Any,
    read: Callable[..., Any],
    options: Reading,
) -> bag.Bag:
    """Return a lazy bag with the result of ``method`` for each document. ``read`` reads a path."""
    check_options(options, Reading)
    shared = delayed(method, traverse=False)
    parts = [
        delayed(_apply_to_partition)(part, shared, partial(read, **options))
        for part in _partitions(client, documents, "documents")
    ]
    results: bag.Bag = bag.from_delayed(parts) if parts else bag.from_sequence([])
    return results


def correct(
    client: Client,
    corrector: Corrector | Model,
    documents: Iterable[str | os.PathLike[str]] | bag.Bag,
    **options: Unpack[Reading],
) -> bag.Bag:
    """Correct documents on a cluster, and return a lazy bag with each one's corrected text.

    Documents are given as to ``find``. Each is corrected by itself, so the result does not depend
    on the partitions. A corrector adapts to its text, so whole books do better than single pages.
    """
    if not isinstance(corrector, Corrector):
        corrector = Corrector(corrector)
    return _apply(client, corrector.correct, documents, read_text, options)


def quality(
    client: Client,
    corrector: Corrector | Model,
    documents: Iterable[str | os.PathLike[str]] | bag.Bag,
    **options: Unpack[Reading],
) -> bag.Bag:
    """Rate documents on a cluster, and return a lazy bag with each one's ``Quality``.

    Documents are given as to ``find``. The results are those of ``Corrector.quality``.
    """
    if not isinstance(corrector, Corrector):
        corrector = Corrector(corrector)
    return _apply(client, corrector.quality, documents, read_text, options)


def find(
    client: Client,
    finder: Finder,
    documents: Iterable[str | os.PathLike[str]] | bag.Bag,
    **options: Unpack[Reading],
) -> bag.Bag:
    """Search documents on a cluster, and return a lazy bag with each one's list of matches.

    A document is a string of text, or a ``pathlib.Path`` that the workers can read. The bag keeps
    the order of the documents.
    """
    return _apply(client, finder.find, documents, _page.Page, options)


def _evaluate_partition(
    pages: Iterable[Any], partition: int, has_several: bool, keep_text: bool, options: Options
) -> Evaluation:
    named: list[Any] = []
    for index, page in enumerate(pages):
        if not isinstance(page, tuple | list) or len(page) not in (2, 3):
            raise TypeError(f"{page!r:.40} is not (truth, observed) or (name, truth, observed)")
        named.append(page if len(page) == 3 else (f"{partition}.{index}", *page))
    return evaluate_pages(named, keep_text, 1, options, is_one_of_many=has_several)


def evaluate(
    client: Client,
    truth: Page | Iterable[Page] | bag.Bag,
    observed: Page | Iterable[Page] | None = None,
    *,
    keep_text: bool = False,
    **options: Unpack[Options],
) -> Evaluation:
    """Run ``noisy_text.evaluate`` on a cluster, with the same result.

    Instead of two sides, it also accepts one bag of ``(truth, observed)`` or ``(name, truth,
    observed)`` tuples.
    """
    check_options(options, Options)
    pages, notes = (truth, []) if observed is None else pair_pages(truth, observed, options)
    partitions = _partitions(client, pages, "pages")
    parts = [
        delayed(_evaluate_partition)(part, index, len(partitions) > 1, keep_text, options)
        for index, part in enumerate(partitions)
    ]
    return emit_warnings(concatenate([from_notes(notes), *client.gather(client.compute(parts))]))

"""Training, correction, search, joins and evaluation on your own ``dask.distributed`` cluster.

Each task uses one thread. Partitions stay on the workers, and if a worker is lost, its partitions
are recomputed from the input.
"""

import os
from collections.abc import Callable, Iterable
from copy import copy
from dataclasses import replace
from functools import partial, reduce
from itertools import accumulate, chain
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
from noisy_text._dask_graphs import bound_bag, in_order, partitions, reduce_tree, split
from noisy_text._documents import emit_notes
from noisy_text._evaluation import Options, concatenate, emit_warnings, evaluate_pages, from_notes
from noisy_text._inputs import check_options, frame_rows, is_frame, is_missing, pair_rows
from noisy_text._join import Columns, JoinJob, JoinOptions, Search
from noisy_text._model import Pairs, Shard, Unit, default_unit
from noisy_text._pairs import Page, pair_pages
from noisy_text._training import Kind, OnPass, Trainer
from noisy_text._training import train as train_locally

__all__ = ["correct", "evaluate", "find", "join", "quality", "train"]


def _describe_pairs(pairs: list[Any]) -> tuple[int, str | None]:
    """Return a partition's number of pairs, and the unit that it suggests."""
    return len(pairs), default_unit(pairs)


def _describe_shard(shard: Shard) -> tuple[list[str], list[int]]:
    """Return a shard's alphabet, and the numbers of its pairs that have a missing value."""
    return shard.corpus.symbols(), shard.incomplete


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
    texts = noisy if hasattr(noisy, "to_delayed") else list_texts(noisy, "noisy", notes)
    parts = [delayed(_sample_partition)(part, seed) for part in partitions(client, texts, "noisy")]
    merge = partial(delayed(_merge_samples), seed)
    sample: Any = client.compute(reduce_tree(merge, parts)).result() if parts else ([], 0, [])
    chunks, characters, read_notes = sample
    emit_notes(notes + read_notes)
    return chunks, characters


def _gather(client: Client, collection: Any) -> Any:
    """Compute a Dask collection. Anything else is returned as it is."""
    return client.compute(collection).result() if hasattr(collection, "to_delayed") else collection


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
            _gather(client, pairs),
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


def _apply_to_partition(
    documents: Iterable[Any], method: Callable[..., Any], read: Callable[..., Any], default: Any
) -> list[Any]:
    texts = (read(item) if isinstance(item, os.PathLike) else item for item in documents)
    return [copy(default) if is_missing(text) else method(text, threads=1) for text in texts]


def _apply(
    client: Client,
    method: Callable[..., Any],
    documents: Any,
    read: Callable[..., Any],
    options: Reading,
    default: Any = None,
) -> bag.Bag:
    """Return a lazy bag with the result of ``method`` for each document.

    ``read`` reads a path, and a missing value gives ``default``.
    """
    check_options(options, Reading)
    parts = partitions(client, documents, "documents")
    shared = delayed(method, traverse=False)
    return bound_bag(client, _apply_to_partition, parts, shared, partial(read, **options), default)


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
    the order of the documents, and computes on ``client``. Of a DataFrame, give one column.
    """
    return _apply(client, finder.find, documents, _page.Page, options, default=[])


def join(
    client: Client,
    left: Any,
    right: Any = None,
    *,
    on: Columns | None = None,
    right_on: Columns | None = None,
    **options: Unpack[JoinOptions],
) -> Any:
    """Run ``noisy_text.join`` on a cluster, with the same result.

    Each worker indexes the left texts, and searches with its share of the right ones. A Dask
    DataFrame or bag is computed first, because the result is assembled on this machine.
    """
    job = JoinJob(_gather(client, left), _gather(client, right), on, right_on, options)
    search = delayed(job.search, traverse=False)
    parts = split(client, job.texts) or [(0, [])]
    tasks = [delayed(Search.run)(search, texts, start, 1) for start, texts in parts]
    return job.result(in_order(client.compute(tasks)))


def _page_rows(pages: Any) -> list[Any]:
    return frame_rows(pages, ["truth", "observed"], []) if is_frame(pages) else list(pages)


def _evaluate_partition(
    pages: Any, names: Callable[[int], str], has_several: bool, keep_text: bool, options: Options
) -> Evaluation:
    """Evaluate pages. ``names`` gives a name to one that has none, from its index."""
    named: list[Any] = []
    for index, page in enumerate(_page_rows(pages)):
        if not isinstance(page, tuple | list) or len(page) not in (2, 3):
            expected = "(truth, observed) or (name, truth, observed)"
            raise TypeError(f"page {names(index)} is {page!r:.40}, not {expected}")
        named.append(page if len(page) == 3 else (names(index), *page))
    return evaluate_pages(named, keep_text, 1, options, is_one_of_many=has_several)


def _count_pages(pages: Any) -> int:
    return len(_page_rows(pages))


def _numbered_from(first: int, index: int) -> str:
    return str(first + index)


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
    observed)`` tuples, or a Dask DataFrame with the columns ``truth`` and ``observed``.
    """
    check_options(options, Options)
    pages, notes = (truth, []) if observed is None else pair_pages(truth, observed, options)
    source: Any = pages
    parts = (
        source.to_delayed()
        if hasattr(source, "to_delayed")
        else partitions(client, source, "pages")
    )

    def submit(number: int, names: Callable[[int], str]) -> Any:
        task = delayed(_evaluate_partition)(
            parts[number], names, len(parts) > 1, keep_text, options
        )
        return client.compute(task)

    futures = [submit(number, f"{number}.{{}}".format) for number in range(len(parts))]
    for number, future in enumerate(futures):
        if future.exception() is not None:
            # The sizes of the earlier partitions are needed only to number the page in the error.
            sizes = client.compute([delayed(_count_pages)(part) for part in parts[:number]])
            submit(number, partial(_numbered_from, sum(in_order(sizes)))).result()
    return emit_warnings(concatenate([from_notes(notes), *in_order(futures)]))

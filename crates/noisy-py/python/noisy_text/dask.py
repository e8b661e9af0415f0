"""Training, correction, search, joins and evaluation on your own ``dask.distributed`` cluster.

Each task uses one thread. Partitions stay on the workers, and if a worker is lost, its partitions
are recomputed from the input.
"""

import os
from collections.abc import Callable, Iterable
from copy import copy
from functools import partial
from typing import Any, Unpack

try:
    from dask import bag
    from dask.delayed import delayed
    from distributed import Client
except ImportError as error:
    raise ImportError("noisy_text.dask needs the extra: install 'noisy-text[dask]'") from error

from noisy_text import Corrector, Evaluation, Finder, Model, Reading, _native, _page, read_text
from noisy_text._dask_graphs import bound_bag, gather, in_order, partitions, split
from noisy_text._dask_training import train
from noisy_text._evaluation import Options, concatenate, emit_warnings, evaluate_pages, from_notes
from noisy_text._inputs import check_options, frame_rows, is_frame, is_missing
from noisy_text._join import Columns, JoinJob, JoinOptions, Pairs, Search
from noisy_text._pairs import Page, pair_pages

__all__ = ["correct", "evaluate", "find", "join", "quality", "train"]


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


def _count_pairs(pairs: Pairs) -> int:
    return len(pairs[0])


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
    job = JoinJob(gather(client, left), gather(client, right), on, right_on, options)
    search = delayed(job.search, traverse=False)
    parts = split(client, job.texts) or [(0, [])]
    tasks = [delayed(Search.run)(search, texts, start, 1) for start, texts in parts]
    found = client.compute(tasks)
    _native.Join.check_size(sum(in_order(client.map(_count_pairs, found))))
    return job.result(in_order(found))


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

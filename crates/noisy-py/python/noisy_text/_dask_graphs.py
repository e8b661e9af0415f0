"""The task graphs of ``noisy_text.dask``: partitions, reductions, and bags bound to a client."""

# The methods that are inherited from Dask have no annotations.
# mypy: allow-untyped-calls

import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from dask import bag
from dask.delayed import delayed
from distributed import Client, get_worker

from noisy_text._documents import collect_notes, emit_notes
from noisy_text._inputs import as_list, is_frame
from noisy_text._native import Note

# The number of partial results that one task combines.
_FAN_IN = 8

# A list is split into this many partitions for each thread of the cluster.
_PARTITIONS_PER_THREAD = 4


def split(client: Client, items: list[Any]) -> list[tuple[int, Any]]:
    """Return the index at which each partition of a list starts, and the partition."""
    threads = max(1, sum(client.nthreads().values()))
    size = -(-len(items) // (_PARTITIONS_PER_THREAD * threads)) or 1
    starts = range(0, len(items), size)
    return [(start, delayed(items[start : start + size], traverse=False)) for start in starts]


def partitions(client: Client, items: Any, name: str) -> list[Any]:
    """Return the partitions of a Dask bag or Series, or those into which a list is split."""
    if is_frame(items):
        raise TypeError(
            f"{name} must be a list, a bag or a column, not a DataFrame: choose a column"
        )
    if hasattr(items, "to_delayed"):
        return list(items.to_delayed())
    return [part for _, part in split(client, as_list(items, name))]


def reduce_tree(combine: Callable[..., Any], parts: list[Any]) -> Any:
    """Combine ``parts`` a few at a time. The order is fixed, so rounding is too."""
    while len(parts) > 1:
        parts = [
            combine(*parts[start : start + _FAN_IN]) for start in range(0, len(parts), _FAN_IN)
        ]
    return parts[0]


def in_order(futures: list[Any]) -> list[Any]:
    """Return the results of ``futures``, or raise the error of the first that failed."""
    return [future.result() for future in futures]


def _run_and_log_notes(topic: str, function: Callable[..., Any], *arguments: Any) -> Any:
    """Call ``function``, and leave its warnings with the scheduler, under ``topic``."""
    try:
        worker = get_worker()
    except ValueError:  # The caller chose a local scheduler, and sees the warnings directly.
        return function(*arguments)
    with collect_notes() as notes:
        result = function(*arguments)
    if notes:
        worker.log_event(topic, [note.to_json() for note in notes])
    return result


def bound_bag(
    client: Client, function: Callable[..., Any], parts: list[Any], *arguments: Any
) -> bag.Bag:
    """Return a lazy bag of ``function(part, *arguments)``, which computes on ``client``.

    So do the bags and reductions that are derived from it. Their ``compute`` emits the warnings
    that the workers gave.
    """
    topic = f"noisy-text-{uuid.uuid4().hex}"
    emitted = 0

    @contextmanager
    def forwarding_notes() -> Iterator[None]:
        nonlocal emitted
        yield
        events: Any = client.get_events(topic)
        emit_notes([Note(note) for _, notes in events[emitted:] for note in notes], stacklevel=4)
        emitted = len(events)

    class Bound:
        __dask_scheduler__ = staticmethod(client.get)

        def compute(self: Any, **options: Any) -> Any:
            with forwarding_notes():
                return super().compute(**{"scheduler": client, **options})  # type: ignore[misc]

        def persist(self: Any, **options: Any) -> Any:
            return super().persist(**{"scheduler": client, **options})  # type: ignore[misc]

    class BoundItem(Bound, bag.Item):
        pass

    class BoundBag(Bound, bag.Bag):
        def reduction(self, *arguments: Any, **options: Any) -> Any:
            result = super().reduction(*arguments, **options)
            return (
                BoundItem(result.dask, result.key) if isinstance(result, bag.Item) else bind(result)
            )

        def map_partitions(self, *arguments: Any, **options: Any) -> Any:
            return bind(super().map_partitions(*arguments, **options))

        def take(
            self, k: int, npartitions: int = 1, compute: bool = True, warn: bool = True
        ) -> Any:
            taken = bind(super().take(k, npartitions, compute=False, warn=warn))
            return tuple(taken.compute()) if compute else taken

        def __reduce__(self) -> tuple[Any, ...]:
            return bag.Bag, (self.dask, self.name, self.npartitions)

    def bind(unbound: Any) -> bag.Bag:
        return BoundBag(unbound.dask, unbound.name, unbound.npartitions)

    tasks = [delayed(_run_and_log_notes)(topic, function, part, *arguments) for part in parts]
    return bind(bag.from_delayed(tasks) if tasks else bag.from_sequence([]))


def gather(client: Client, collection: Any) -> Any:
    """Compute a Dask collection. Anything else is returned as it is."""
    return client.compute(collection).result() if hasattr(collection, "to_delayed") else collection
